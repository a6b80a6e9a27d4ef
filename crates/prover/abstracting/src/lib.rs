//! Invariants of a Petri net, and proofs on regions that rest on them.
//!
//! Linear programs in floating point only give hints. Each invariant and multiplier is rounded and
//! verified in integers, and the checker trusts none of it.
//!
//! | file | job |
//! |---|---|
//! | `arithmetic.rs` | exact sums and quotients of constraints |
//! | `program.rs` | linear programs, and rounding |
//! | `proof.rs`, `obvious.rs` | proofs as trees; the leaves that need no words |
//! | `invariants/` | flows, siphons, traps and the state equation exclude a convex set |
//! | `knowledge.rs` | all that is proved so far |
//! | `cases/` | proves a node by case splits |
//! | `facts/` | chooses the nodes to prove, for the search |
//! | `pruning.rs` | writes the lemmas that a certificate needs |

mod arithmetic;
mod cases;
mod facts;
mod invariants;
mod knowledge;
mod obvious;
mod program;
mod proof;
mod pruning;
#[cfg(test)]
mod tests;

pub use facts::deduction::Deduction;
pub use knowledge::{Knowledge, Refutation};
pub use program::{Optimum, Program, whole};
pub use proof::Proof;
