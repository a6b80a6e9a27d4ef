//! The words that the crates of the prover share.

pub mod conventions;
pub mod doubt;
pub mod mealy;
mod phrases;
pub mod start;
pub mod tokens;

pub use phrases::{clip, count};
