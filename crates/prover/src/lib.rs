//! The prover.

#[allow(dead_code)]
mod parity;
