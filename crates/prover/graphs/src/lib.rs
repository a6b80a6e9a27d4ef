//! What the algorithms of the prover are built from.

pub mod components;
pub mod tables;
pub mod threads;
