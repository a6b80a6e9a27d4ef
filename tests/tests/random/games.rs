//! Parity games, against trying every pair of positional strategies.

use crate::assert_share;
use crate::dice::{Dice, cases};
use mucert::Prover;
use mucert_check::{Checker, Parity};
use mucert_inputs::{ParityGame, Player, Solution, SolutionEntry};

#[derive(Debug)]
struct Vertex {
    owner: Player,
    priority: usize,
    successors: Vec<usize>,
}

#[derive(Debug)]
struct Game {
    vertices: Vec<Vertex>,
    parity: Parity,
}

/// For each vertex, the moves that are left.
type Moves = Vec<Vec<usize>>;

/// Every way to leave at most one move at each of `vertices`.
fn strategies(moves: &Moves, vertices: impl Iterator<Item = usize>) -> Vec<Moves> {
    let mut all = vec![moves.clone()];
    for v in vertices.filter(|&v| moves[v].len() > 1) {
        for partial in std::mem::take(&mut all) {
            for &next in &moves[v] {
                all.push(partial.clone());
                all.last_mut().unwrap()[v] = vec![next];
            }
        }
    }
    all
}

impl Game {
    fn random(dice: &mut Dice) -> Game {
        let (size, priorities) = (1 + dice.below(7), dice.pick(&[2, 4, 9]));
        let vertex = |_| Vertex {
            owner: dice.pick(&[Player::Even, Player::Odd]),
            priority: dice.below(priorities),
            successors: (0..dice.pick(&[0, 1, 1, 2, 2, 2, 2, 2, 3, 3]))
                .map(|_| dice.below(size))
                .collect(),
        };
        Game {
            vertices: (0..size).map(vertex).collect(),
            parity: dice.pick(&[Parity::Max, Parity::Min]),
        }
    }

    fn read(&self) -> ParityGame {
        let line = |(id, vertex): (usize, &Vertex)| {
            let successors: Vec<_> = vertex.successors.iter().map(usize::to_string).collect();
            let owner = u8::from(vertex.owner == Player::Odd);
            format!(
                "{id} {} {owner} {};\n",
                vertex.priority,
                successors.join(",")
            )
        };
        let text: String = self.vertices.iter().enumerate().map(line).collect();
        ParityGame::read("game", text.as_bytes()).unwrap()
    }

    fn moves(&self) -> Moves {
        self.vertices
            .iter()
            .map(|it| it.successors.clone())
            .collect()
    }

    /// The vertices and the winner of the play in which each vertex has at most one move.
    fn play(&self, moves: &Moves, start: usize) -> (Vec<usize>, Player) {
        let mut play = vec![start];
        loop {
            let last = play[play.len() - 1];
            let Some(next) = moves[last].first() else {
                return (play, self.vertices[last].owner.other());
            };
            if let Some(index) = play.iter().position(|v| v == next) {
                let cycle = play[index..].iter().map(|&v| self.vertices[v].priority);
                let decisive = if self.parity == Parity::Max {
                    cycle.max()
                } else {
                    cycle.min()
                };
                return (play, [Player::Even, Player::Odd][decisive.unwrap() % 2]);
            }
            play.push(*next);
        }
    }

    fn winner(&self, start: usize) -> Player {
        let all = || 0..self.vertices.len();
        let evens = all().filter(|&v| self.vertices[v].owner == Player::Even);
        let wins = |even: &Moves| {
            strategies(even, all())
                .iter()
                .all(|both| self.play(both, start).1 == Player::Even)
        };
        match strategies(&self.moves(), evens).iter().any(wins) {
            true => Player::Even,
            false => Player::Odd,
        }
    }

    /// Each vertex is claimed once, and each play stays in its region and is won as claimed.
    fn is_solved_by(&self, solution: &Solution) -> bool {
        let (mut entries, size) = (solution.entries.clone(), self.vertices.len());
        entries.sort_by_key(|entry| entry.vertex);
        if !entries
            .iter()
            .map(|entry| entry.vertex as usize)
            .eq(0..size)
        {
            return false;
        }
        let mut moves = self.moves();
        for (v, entry) in entries.iter().enumerate() {
            match entry.choice.map(|next| next as usize) {
                Some(next) if !moves[v].contains(&next) => return false,
                _ if self.vertices[v].owner != entry.winner => {}
                Some(next) => moves[v] = vec![next],
                None => return false,
            }
        }
        strategies(&moves, 0..size).iter().all(|both| {
            (0..size).all(|start| {
                let (play, winner) = self.play(both, start);
                play.iter().all(|&v| entries[v].winner == winner)
            })
        })
    }

    fn change(&self, solution: &mut Solution, dice: &mut Dice) {
        let entries = &mut solution.entries;
        let (size, v) = (entries.len(), dice.below(entries.len()));
        let Vertex {
            owner, successors, ..
        } = &self.vertices[v];
        let edge = (!successors.is_empty()).then(|| dice.pick(successors) as u32);
        match dice.below(12) {
            0 => _ = entries.remove(v),
            1 => entries.push(entries[v]),
            2 => entries[v].vertex = dice.below(size + 1) as u32,
            3 => entries[v].choice = None,
            4 => entries[v].choice = Some(dice.below(size + 1) as u32),
            5 | 6 => {
                let winner = entries[v].winner.other();
                let choice = edge.filter(|_| winner == *owner);
                entries[v] = SolutionEntry {
                    winner,
                    choice,
                    ..entries[v]
                };
            }
            _ => entries[v].choice = edge,
        }
    }
}

#[test]
fn winners_are_those_of_brute_force() {
    let case = |mut dice| {
        let game = Game::random(&mut dice);
        let proof = Prover::new().solve(&game.read(), game.parity).unwrap();
        let winners: Vec<_> = (0..game.vertices.len()).map(|v| game.winner(v)).collect();
        assert_eq!(proof.winners(), winners, "{game:?}");
        assert!(game.is_solved_by(&proof.solution(&game.read())), "{game:?}");
        winners.contains(&Player::Even) && winners.contains(&Player::Odd)
    };
    assert_share(
        "have two regions",
        &Vec::from_iter(cases(500).map(case)),
        25,
    );
}

#[test]
fn a_changed_solution_is_accepted_exactly_if_it_is_still_right() {
    let mut accepted = Vec::new();
    for mut dice in cases(300) {
        let game = Game::random(&mut dice);
        let read = game.read();
        let right = Prover::new()
            .solve(&read, game.parity)
            .unwrap()
            .solution(&read);
        for _ in 0..12 {
            let mut changed = right.clone();
            game.change(&mut changed, &mut dice);
            if changed != right {
                let outcome = Checker::new().solution(&changed, &read, game.parity);
                let expected = game.is_solved_by(&changed);
                assert_eq!(
                    outcome.is_ok(),
                    expected,
                    "{outcome:?}\n{changed:?}\n{game:?}"
                );
                accepted.push(expected);
            }
        }
    }
    assert_share("are accepted", &accepted, 10);
    let rejected: Vec<bool> = accepted.iter().map(|accepted| !accepted).collect();
    assert_share("are rejected", &rejected, 30);
}
