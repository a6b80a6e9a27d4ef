//! The kinds of claim about systems whose states are listed.

pub mod comparisons;
pub mod controllers;
pub(crate) mod explicit;
pub mod formulas;
pub mod games;
