//! What the prover returns.

use mucert_inputs::{ParityGame, Player, Solution, SolutionEntry, VertexId};
use std::time::Duration;

/// An answer with its certificate.
#[derive(Clone, Debug)]
pub struct Proof {
    pub(crate) certificate: Vec<u8>,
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
