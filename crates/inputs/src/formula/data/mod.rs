//! Sorts, values and evaluation. Nothing here knows of modalities or of the model.
//!
//! | file | job |
//! |---|---|
//! | `sort.rs`, `value.rs`, `expression.rs` | sorts, values, and expressions whose names are bound |
//! | `signature.rs` | what the declarations declare |
//! | `extent.rs`, `domain.rs` | the values of a quantifier, and why they are enough |
//! | `compare.rs` | equality, order and sorts of values |
//! | `operators.rs`, `equations.rs`, `calls.rs` | built-in and declared functions |
//! | `evaluate.rs`, `evaluator.rs` | the value of an expression |
//! | `budget.rs`, `multimap.rs` | the limits on evaluation; a container |

pub mod budget;
mod calls;
pub mod compare;
pub mod domain;
mod equations;
pub mod evaluate;
pub mod evaluator;
pub mod expression;
mod extent;
pub mod multimap;
pub mod operators;
pub mod signature;
pub mod sort;
pub mod value;
