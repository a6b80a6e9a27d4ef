//! Decides whether a specification is realizable, and builds the controller.
//!
//! | file | job |
//! |---|---|
//! | `sets.rs`, `labels.rs` | labels as decision diagrams; refuses an overlap |
//! | `game.rs` | the parity game, and its winner |
//! | `permissive.rs` | a permissive strategy: the transitions that the controller may take |
//! | `moore.rs` | the same, if it must set its outputs first |
//! | `machine.rs` | merges states into modes |
//! | `table.rs` | splits the inputs of each mode into rows |
//! | `logic/`, `aiger.rs` | the circuit |
//! | `cases.rs`, `witness.rs` | the certificate |
//! | `counter_strategy.rs`, `explanation.rs` | a certificate, in the user's terms |

mod aiger;
mod bounds;
mod cases;
mod counter_strategy;
mod explanation;
mod game;
mod labels;
mod logic;
mod machine;
mod moore;
mod permissive;
mod sets;
mod table;
mod witness;

pub use aiger::{carrying, notes_on_names};
pub use counter_strategy::{Answer, Reply, Turn};
pub use explanation::{CounterStrategy, memory};
pub use witness::certificate;

use mucert_inputs::{Error, Player, Specification};
use mucert_solving::writer::BitString;

/// The verdict on a specification, and what its certificate says.
pub struct Decision {
    /// The controller, without a comment section. `None` if there is none.
    pub circuit: Option<String>,
    /// The situations, and the splits into cases.
    pub bits: [BitString; 2],
}

/// Decides whether some controller meets a specification, and builds one if so.
pub fn decide(specification: &Specification) -> Result<Decision, Error> {
    let sets = &mut sets::Sets::new(specification)?;
    let labels = &mut labels::labels(specification, sets)?;
    let solved = &game::Solved::new(specification, labels, sets)?;
    if solved.winner(specification.header().start as u32) == Some(Player::Odd) {
        let bits = match specification.header().is_moore {
            true => witness::of_replies(specification, labels, solved, sets)?,
            false => witness::of_environment(specification, labels, solved, sets)?,
        };
        return Ok(Decision {
            circuit: None,
            bits,
        });
    }
    let permitted = &match specification.header().is_moore {
        true => moore::fix_outputs(specification, labels, solved, sets)?,
        false => permissive::permitted(specification, labels, solved)?,
    };
    let machine = machine::Machine::new(specification, labels, permitted, sets)?;
    let design = logic::design(specification, &machine, sets)?;
    Ok(Decision {
        circuit: Some(design.wiring().text(specification)),
        bits: witness::of_controller(specification, permitted, &design)?,
    })
}
