//! Both winning regions of a parity game.

use super::explicit;
use crate::manifest::{Entry, Listed};
use crate::{Age, Claim, Explain, Explained, Inspection, Json, Kind, Lines, Log};
use crate::{Profile, Question, Settings, Subject, Table};
use anyhow::{Context, Result, ensure};
use mucert_check::{Certificate, Certified, Checker, Failure, Parity};
use mucert_explaining::{Explanation, Opening, VertexNames};
use mucert_inputs::{ParityGame, Player, System, VertexId};
use mucert_proving::{Proof, Prover, check_game};
use serde::Serialize;

/// The kind of claim of `mucert solve` and `[[game]]`.
pub struct Games;

impl Kind for Games {
    fn profile(&self) -> Profile {
        Profile {
            table: Some(Table {
                name: "game",
                keys: &["file", "min_parity"],
            }),
            ..Profile::named("game")
        }
    }

    fn list(&self, entry: &Entry) -> Result<Vec<Listed>> {
        let parity = parity(entry.get("min_parity")?.unwrap_or(false));
        let claim = |game| Listed {
            topic: Some(condition(parity)),
            expected: None,
            title: condition(parity),
            ..game
        };
        let games = entry.claims(&Games, &entry.require("file")?)?;
        Ok(games.into_iter().map(claim).collect())
    }

    fn load<'a>(&self, question: Question<'a>, _: &mut Log) -> Result<Box<dyn Claim + 'a>> {
        let parity = parity(question.topic == Some(&condition(Parity::Min)));
        let claim = Regions::new(question.subject, parity, question.settings)?;
        Ok(Box::new(claim))
    }

    fn owns(&self, certificate: &Certificate) -> bool {
        matches!(certificate.kind, mucert_check::Kind::Game(_))
    }

    fn inspect(&self, certificate: &Certificate) -> Result<Inspection> {
        let (parity, [even, odd]) = (stated_parity(certificate), Inspection::regions(certificate));
        let (all, condition) = (even + odd, condition(parity));
        Ok(Inspection {
            kind: match parity {
                Parity::Max => "max-parity-game",
                Parity::Min => "min-parity-game",
            },
            subject: "game",
            claim: format!("even wins {even} and odd wins {odd} of {all} vertices, {condition}"),
            ..Inspection::default()
        })
    }

    fn explain(
        &self,
        certificate: &Certificate,
        request: &Explain,
        log: &mut Log,
    ) -> Result<Explained> {
        let mut reading = request.open(self)?;
        let names = VertexNames::read(&reading.peek(u64::MAX)?);
        // A game has no use for `--data`, but a file that cannot be read is still an error.
        reading.data(request.data)?;
        let input = reading.load(&request.settings.options, log)?;
        let Some(System::Game(game)) = input.system.explicit() else {
            return Err(explicit::rejection(certificate, input.subject()));
        };
        let parity = stated_parity(certificate);
        log.working("checking", || {
            Checker::new().game(certificate, game, parity)
        })?;
        ensure!(
            request.expected.is_none(),
            "--expect is for properties, and this is a parity game: leave it out"
        );
        let from = (request.from).map_or(Ok(VertexId(0)), |place| vertex(game, &names, place))?;
        let explain = || Explanation::of_game(certificate, (game, names), parity, from);
        let explanation = log.working("explaining", explain)?;

        let winner = ["Even", "Odd"][explanation.winner() as usize];
        let start = explanation.scope();
        let opening = Opening {
            title: format!("{winner} wins from {start}"),
            facts: vec![
                ("game", Opening::name(request.model)),
                ("condition", condition(parity)),
            ],
            ..Opening::default()
        };
        request.write_evidence(&explanation, opening, log)?;
        let certified = format!("certified: {} wins from {start}\n", winner.to_lowercase());
        let lines = Lines {
            claim: game_line(game, parity) + &certified,
            answer: explanation.text(),
        };
        Ok(Explained { lines, holds: None })
    }
}

/// The convention that `--min-parity` and `min_parity` choose.
pub fn parity(is_min: bool) -> Parity {
    if is_min { Parity::Min } else { Parity::Max }
}

fn stated_parity(certificate: &Certificate) -> Parity {
    parity(certificate.kind == mucert_check::Kind::Game(Parity::Min))
}

fn convention(parity: Parity) -> &'static str {
    match parity {
        Parity::Max => "max",
        Parity::Min => "min",
    }
}

fn condition(parity: Parity) -> String {
    format!("{}-parity", convention(parity))
}

fn game_line(game: &ParityGame, parity: Parity) -> String {
    let (vertices, condition) = (game.vertex_count(), condition(parity));
    format!("game: {vertices} vertices, {condition}\n")
}

fn vertex(game: &ParityGame, names: &VertexNames, place: &str) -> Result<VertexId> {
    let by_id = place.parse().ok().and_then(|id| game.vertex(id));
    (by_id.or_else(|| game.vertex(names.id(place)?))).with_context(|| {
        format!("the game has no vertex {place}: give --from an id or a name in the file")
    })
}

#[derive(Serialize)]
struct Solved {
    vertices: usize,
    parity: &'static str,
    won_by_even: usize,
    won_by_odd: usize,
    even_region: Vec<u32>,
    odd_region: Vec<u32>,
}

/// The claim that names the winner of each vertex.
pub struct Regions<'a> {
    /// The game that it is about.
    pub game: &'a ParityGame,
    parity: Parity,
}

impl<'a> Regions<'a> {
    /// Fails unless `subject` is a parity game.
    pub fn new(subject: Subject<'a>, parity: Parity, settings: &Settings) -> Result<Self> {
        match subject.system.explicit() {
            Some(System::Game(game)) => Ok(Regions { game, parity }),
            _ => Err(explicit::misplaced(subject, settings.written)),
        }
    }

    fn region(&self, proof: &Proof, player: Player) -> impl Iterator<Item = u32> {
        let won = (proof.winners().iter().zip(0..)).filter(move |&(&winner, _)| winner == player);
        won.map(|(_, vertex)| self.game.id(VertexId(vertex)))
    }
}

impl Claim for Regions<'_> {
    fn activity(&self) -> &'static str {
        "solving"
    }

    fn decide(&self, prover: Prover) -> Result<Proof> {
        Ok(prover.solve(self.game, self.parity)?)
    }

    fn check(
        &self,
        checker: Checker,
        certificate: &Certificate,
        age: Age,
    ) -> Result<Certified, Failure> {
        match age {
            Age::Fresh => check_game(checker, certificate, self.game, self.parity),
            Age::Earlier => checker.game(certificate, self.game, self.parity),
        }
    }

    fn state(&self) -> String {
        String::new()
    }

    fn outcome(&self, proof: &Proof) -> String {
        let even = self.region(proof, Player::Even).count();
        let odd = proof.winners().len() - even;
        format!("even wins {even}, odd wins {odd}")
    }

    fn explain(&self, proof: &Proof) -> Result<String> {
        Ok(format!("solved: {}\n", self.outcome(proof)))
    }

    fn text(&self, proof: &Proof, _: &mut Log) -> Result<Lines> {
        Ok(Lines {
            claim: game_line(self.game, self.parity),
            answer: self.explain(proof)?,
        })
    }

    fn json(&self, proof: &Proof, _: &mut Log) -> Result<Json> {
        let [even_region, odd_region] =
            [Player::Even, Player::Odd].map(|player| Vec::from_iter(self.region(proof, player)));
        Json::of(Solved {
            vertices: self.game.vertex_count(),
            parity: convention(self.parity),
            won_by_even: even_region.len(),
            won_by_odd: odd_region.len(),
            even_region,
            odd_region,
        })
    }
}
