//! Sorts, values and evaluation. Nothing here knows of modalities or of the model.
//!
//! | file | job |
//! |---|---|
//! | `sort.rs`, `value.rs`, `expression.rs` | sorts, values, and expressions whose names are bound |
//! | `signature.rs` | what the declarations declare |
//! | `extent.rs`, `domain.rs` | the values of a quantifier, and why they are enough |
//! | `compare.rs`, `membership.rs`, `pointwise.rs` | equality, order and sorts of values |
//! | `operators.rs`, `equations.rs`, `calls.rs` | built-in and declared functions |
//! | `lists.rs`, `tables.rs` | lists; sets, bags and functions |
//! | `evaluate.rs`, `evaluator.rs` | the value of an expression |
//! | `budget.rs`, `memo.rs`, `multimap.rs` | the limits on evaluation; a cache; a container |

mod budget;
mod calls;
mod compare;
mod domain;
mod equations;
mod evaluate;
mod evaluator;
mod expression;
mod extent;
mod lists;
mod membership;
mod memo;
mod multimap;
mod operators;
mod pointwise;
mod signature;
mod sort;
mod tables;
mod value;

pub use budget::Budget;
pub use compare::equal;
pub use domain::{DomainId, Domains};
pub use evaluate::{Evaluate, cases, junction};
pub use evaluator::Evaluator;
pub use expression::{
    Binding, Callee, Env, Equation, Equations, Expression, Kind, Lambda, Pattern, Variable,
    extended, lookup,
};
pub use membership::require;
pub use multimap::Multimap;
pub use operators::arithmetic;
pub use signature::{GIVE_DATA, Purpose, Signature};
pub use sort::{Container, INT, NAT, POS, Sort};
pub use value::{Head, Value};
