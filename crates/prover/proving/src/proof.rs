//! What the prover returns.

use mucert_check::Certified;
use mucert_inputs::{ParityGame, Player, Solution, SolutionEntry, VertexId};
use std::time::Duration;

/// An answer with its certificate.
#[derive(Clone, Debug)]
pub struct Proof {
    pub(crate) certificate: Vec<u8>,
    /// That of what it is about, which spares the self-check another pass.
    pub(crate) digest: Option<[u8; 32]>,
    pub(crate) winners: Vec<Player>,
    pub(crate) holds: Option<bool>,
    /// For a game, the successor to take from each vertex that its winner owns.
    pub(crate) choices: Vec<u32>,
    pub(crate) warnings: Vec<String>,
    pub(crate) notes: Vec<String>,
    /// A controller that carries the certificate.
    pub(crate) circuit: Option<String>,
    pub(crate) timings: [Duration; 3],
}

impl Proof {
    /// One with a single verdict, that has not been checked. `digest` is that of what it is
    /// about, and `timings` are the time taken to solve and to encode.
    pub fn new(
        certificate: Vec<u8>,
        digest: [u8; 32],
        holds: bool,
        timings: [Duration; 2],
    ) -> Self {
        Proof {
            certificate,
            digest: Some(digest),
            winners: vec![if holds { Player::Even } else { Player::Odd }],
            holds: Some(holds),
            choices: Vec::new(),
            warnings: Vec::new(),
            notes: Vec::new(),
            circuit: None,
            timings: [timings[0], timings[1], Duration::ZERO],
        }
    }

    /// A stored certificate, with what the checker made of it. It has no solution and no circuit.
    pub fn kept(certificate: Vec<u8>, certified: &Certified) -> Self {
        Proof {
            certificate,
            digest: None,
            winners: certified.winners().to_vec(),
            holds: certified.holds(),
            choices: Vec::new(),
            warnings: certified.warnings().to_vec(),
            notes: Vec::new(),
            circuit: None,
            timings: [Duration::ZERO; 3],
        }
    }

    /// The bytes of the certificate.
    pub fn certificate(&self) -> &[u8] {
        &self.certificate
    }

    /// Whether the property holds in the initial state, the relation does, or the specification
    /// is realizable. `None` for a game.
    pub fn holds(&self) -> Option<bool> {
        self.holds
    }

    /// The winner of the initial state, of every state, or of every vertex.
    /// A property holds where [`Player::Even`] wins.
    pub fn winners(&self) -> &[Player] {
        &self.winners
    }

    /// The controller for a realizable specification, as ASCII AIGER with the certificate in its
    /// comment section.
    pub fn circuit(&self) -> Option<&str> {
        self.circuit.as_deref()
    }

    /// Reasons to doubt that the property says what was meant, ready to print.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// What else the user should know, ready to print.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The time taken to solve, to encode and to check.
    pub fn timings(&self) -> [Duration; 3] {
        self.timings
    }

    /// The regions and strategies in the ids of `game`, which is the game that was solved.
    /// Empty if this proof is about a model.
    pub fn solution(&self, game: &ParityGame) -> Solution {
        let entry = |(index, (&winner, &choice)): (usize, (&Player, &u32))| {
            let vertex = VertexId(index as u32);
            let choice = (game.owner(vertex) == winner).then(|| game.id(VertexId(choice)));
            SolutionEntry {
                vertex: game.id(vertex),
                winner,
                choice,
            }
        };
        let entries = self
            .winners
            .iter()
            .zip(&self.choices)
            .enumerate()
            .map(entry)
            .collect();
        Solution { entries }
    }
}
