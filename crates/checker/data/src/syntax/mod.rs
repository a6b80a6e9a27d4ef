//! Text → sorts, expressions and declarations, and their canonical text. No name has a meaning
//! yet. With the trees of `mucert-formulas`, this is the syntax of the whole language.
//!
//! | file | job |
//! |---|---|
//! | `sort.rs`, `operator.rs`, `data.rs` | sorts and data expressions |
//! | `declaration.rs`, `specification.rs` | the sections of a specification |

mod data;
mod declaration;
pub(crate) mod operator;
pub mod sort;
mod specification;

pub use data::Data;
pub use declaration::{Declaration, Section, WrittenEquation};
pub use mucert_formulas::syntax::*;
pub use mucert_labels::{Reader, Shape, Written, shape};
pub use operator::Operator;
pub use sort::{Sort, Typed};
pub use specification::{Entry, Key, SECTIONS, Specification};

#[cfg(test)]
pub(crate) mod tests;
