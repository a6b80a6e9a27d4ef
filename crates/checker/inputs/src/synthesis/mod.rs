//! Specifications in extended HOA, and circuits in ASCII AIGER.
//!
//! | file | job |
//! |---|---|
//! | `gates.rs` | conjunctions, of which labels and circuits are both made |
//! | `tokens.rs`, `expression.rs` | the words and the Boolean expressions of HOA |
//! | `acceptance.rs` | an acceptance condition → priorities |
//! | `header.rs`, `body.rs`, `specification.rs` | text → [`Specification`] |
//! | `circuit.rs` | text → [`Circuit`] |
//!
//! The checker and the prover share these types. Only the documented part of [`Specification`] is
//! a stable interface.

#![allow(missing_docs)]

mod acceptance;
mod body;
mod circuit;
mod expression;
mod gates;
mod header;
mod specification;
mod tokens;

pub use body::{Edge, State};
pub use circuit::Circuit;
pub use gates::{Gates, Literal};
pub use specification::Specification;
