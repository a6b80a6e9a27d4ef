//! Sorts, values and evaluation. Nothing here knows of modalities or of the model.
//!
//! | file | job |
//! |---|---|
//! | `sort.rs`, `value.rs`, `expression.rs` | sorts, values, and expressions whose names are bound |
//! | `signature.rs` | what the declarations declare |
//! | `evaluator.rs` | the value of an expression. The files below are more of its methods |
//! | `domain.rs`, `extent.rs` | the values of a quantifier, and why they are enough |
//! | `compare.rs`, `membership.rs`, `pointwise.rs` | equality, order and sorts of values |
//! | `operators.rs`, `lists.rs`, `tables.rs` | what is built in: numbers; lists; sets, bags and functions |
//! | `calls.rs`, `equations.rs` | what is declared |
//! | `memo.rs` | a cache |

mod calls;
mod compare;
mod domain;
mod equations;
mod evaluator;
mod expression;
mod extent;
mod lists;
mod membership;
mod memo;
mod operators;
mod pointwise;
mod signature;
mod sort;
mod tables;
mod value;

pub use domain::DomainId;
pub use evaluator::{Evaluator, all_or_any};
pub use expression::*;
pub use mucert_formulas::Budget;
pub use operators::arithmetic;
pub use signature::*;
pub use sort::*;
pub use value::*;
