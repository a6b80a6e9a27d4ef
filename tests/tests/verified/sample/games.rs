//! Certificates and solutions of random games, with dead ends and gaps between their ids.

use super::forging::Claim;
use super::{Case, FORGED, prover};
use crate::dice::Dice;
use mucert::Proof;
use mucert_check::Parity;
use mucert_inputs::{ParityGame, Solution, SolutionEntry};
use mucert_tests::Scratch;

struct Vertex {
    id: u32,
    priority: usize,
    owner: usize,
    successors: Vec<u32>,
}

struct Game {
    /// In the order of the file.
    vertices: Vec<Vertex>,
    parity: Parity,
}

impl Game {
    fn random(dice: &mut Dice) -> Game {
        let (most, gap) = (dice.pick(&[4, 8, 8, 30]), dice.pick(&[1, 1, 3, 1_000_000]));
        let priorities = dice.pick(&[2, 4, 4, 9, 1_000_000_000]);
        let size = 1 + dice.below(most);
        let ids = Vec::from_iter((0..size).map(|rank| (rank * gap + dice.below(gap)) as u32));
        let mut vertices = Vec::new();
        for &id in &ids {
            let degree = dice.pick(&[0, 1, 1, 1, 2, 2, 2, 2, 2, 3, 3, 3, 5]);
            let vertex = Vertex {
                id,
                priority: dice.below(priorities),
                owner: dice.below(2),
                successors: (0..degree).map(|_| dice.pick(&ids)).collect(),
            };
            vertices.insert(dice.below(vertices.len() + 1), vertex);
        }
        if dice.flip() {
            vertices.sort_by_key(|vertex| vertex.id);
        }
        let parity = dice.pick(&[Parity::Max, Parity::Min]);
        Game { vertices, parity }
    }

    fn text(&self) -> String {
        let line = |it: &Vertex| {
            let successors = Vec::from_iter(it.successors.iter().map(u32::to_string)).join(",");
            let name = if it.priority == 3 { " \"a; name\"" } else { "" };
            format!(
                "{} {} {} {successors}{name};\n",
                it.id, it.priority, it.owner
            )
        };
        let highest = self.vertices.iter().map(|it| it.id).max().unwrap();
        format!(
            "parity {highest};\n{}",
            String::from_iter(self.vertices.iter().map(line))
        )
    }

    fn solve(&self) -> (Proof, Solution) {
        let game = ParityGame::read("game", self.text().as_bytes()).unwrap();
        let proof = prover().solve(&game, self.parity).unwrap();
        let solution = proof.solution(&game);
        (proof, solution)
    }

    fn other_parity(&mut self) {
        self.parity = match self.parity {
            Parity::Max => Parity::Min,
            Parity::Min => Parity::Max,
        };
    }

    fn change(&mut self, dice: &mut Dice) {
        let [at, other] = [(); 2].map(|()| dice.below(self.vertices.len()));
        let (target, vertex) = (self.vertices[other].id, &mut self.vertices[at]);
        match dice.below(6) {
            0 => vertex.owner ^= 1,
            1 if !vertex.successors.is_empty() => _ = vertex.successors.pop(),
            2 if !vertex.successors.is_empty() => vertex.successors[0] = target,
            3 => vertex.successors.push(target),
            _ => vertex.priority += dice.pick(&[1, 3, 9]),
        }
    }

    fn change_solution(&self, dice: &mut Dice, entries: &mut Vec<SolutionEntry>) {
        let at = dice.below(entries.len());
        let (entry, other) = (entries[at], dice.pick(entries).vertex);
        let successors = &self
            .vertices
            .iter()
            .find(|it| it.id == entry.vertex)
            .unwrap()
            .successors;
        let edge = (!successors.is_empty()).then(|| dice.pick(successors));
        match dice.below(12) {
            0 => _ = entries.remove(at),
            1 => entries.push(entry),
            2 => entries[at].vertex += 1,
            3 if entry.choice.is_some() => entries[at].choice = None,
            4 => entries[at].choice = Some(other),
            5..9 if edge != entry.choice => entries[at].choice = edge,
            _ => (entries[at].winner, entries[at].choice) = (entry.winner.other(), edge),
        }
    }

    fn case(&self, claim: &[&str], content: &[u8], is_forged: bool, sort: &'static str) -> Case {
        let here = Scratch::empty();
        here.write("game", self.text());
        here.write("claim", content);
        let parity = (self.parity == Parity::Min).then_some("--min-parity");
        let arguments = claim.iter().copied().chain(["game"]).chain(parity);
        Case {
            here,
            arguments: arguments.map(String::from).collect(),
            is_forged,
            start: None,
            sorts: vec![sort],
        }
    }
}

pub fn certificate(dice: &mut Dice) -> Case {
    let mut game = Game::random(dice);
    let (proof, _) = game.solve();
    let mut claim = Claim::of(&game.text(), proof.certificate());
    match dice.percent(FORGED).then(|| dice.below(20)) {
        None => {}
        Some(0) => claim.kind ^= dice.pick(&[1, 2, 4, 16]),
        Some(1..4) => {
            game.other_parity();
            claim.kind ^= 1;
        }
        Some(4..9) => {
            game.change(dice);
            claim.input = game.text();
        }
        Some(_) => claim.change_bits(dice),
    }
    let bytes = claim.written().bytes();
    let sort = if game.parity == Parity::Min {
        "min-parity"
    } else {
        "max-parity"
    };
    game.case(&["claim"], &bytes, bytes != proof.certificate(), sort)
}

pub fn solution(dice: &mut Dice) -> Case {
    let mut game = Game::random(dice);
    let ((_, Solution { mut entries }), is_forged) = (game.solve(), dice.percent(FORGED));
    match is_forged.then(|| dice.below(8)) {
        None => {}
        Some(0) => game.other_parity(),
        Some(1 | 2) => game.change(dice),
        Some(_) => game.change_solution(dice, &mut entries),
    }
    if dice.flip() {
        entries.reverse();
    }
    let line = |entry: &SolutionEntry| {
        let choice = entry.choice.map_or(String::new(), |it| format!(" {it}"));
        format!("{} {}{choice};\n", entry.vertex, entry.winner as u8)
    };
    let header = dice.pick(&["", "paritysol 7;\n"]);
    let text = header.to_owned() + &String::from_iter(entries.iter().map(line));
    game.case(
        &["--solution", "claim"],
        text.as_bytes(),
        is_forged,
        "solution",
    )
}
