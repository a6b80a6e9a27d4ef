//! The kinds of claim that come with mucert.

pub mod comparisons;
pub mod controllers;
pub(crate) mod explicit;
pub mod formulas;
pub mod games;
pub mod nets;
mod properties;
