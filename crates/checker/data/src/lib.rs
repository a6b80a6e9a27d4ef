//! mCRL2's data language, for formulas: quantifiers, fixpoints with parameters, and declarations.
//!
//! # What is claimed
//!
//! [`WithData`] gives the pipeline of `mucert-formulas` atoms and binders that have mCRL2's
//! meaning. Whatever has no exact meaning is refused with its place and cause.
//! `docs/reference/translation.md` specifies each step, and `evaluate/domain.rs` says why finitely
//! many values are enough for a quantifier.
//!
//! # Reading order
//!
//! | file | job |
//! |---|---|
//! | `limits.rs` | the limits |
//! | `syntax/` | text → sorts, expressions and declarations, and their canonical text |
//! | `evaluate/` | sorts, values and evaluation |
//! | `resolve/` | every name is bound once, and checked |
//! | `unfold/` | the instances of subformulas, as far as they are reached |
//! | `alphabet.rs` | the values in labels, for comparing two models |
#![forbid(unsafe_code)]
#![warn(clippy::let_underscore_must_use)]

mod alphabet;
mod evaluate;
pub mod limits;
mod resolve;
pub mod syntax;
mod unfold;

pub use alphabet::number_values;
pub use resolve::WithData;

#[cfg(test)]
mod tests;
