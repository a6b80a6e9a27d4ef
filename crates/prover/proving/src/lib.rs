//! From a claim to its checked certificate.

mod proof;
mod prover;

pub use mucert_solving::{Engine, Error};
pub use proof::Proof;
pub use prover::{Prover, check_game};
