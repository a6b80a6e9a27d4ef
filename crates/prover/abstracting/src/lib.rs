//! Invariants of a Petri net, and proofs on regions.

mod arithmetic;
mod deduction;
mod equation;
mod flows;
mod invariants;
mod knowledge;
mod obvious;
mod oracle;
mod polytope;
mod program;
mod proof;
mod pruning;
mod relaxation;
mod traps;

pub use deduction::Deduction;
pub use knowledge::{Knowledge, Refutation};
pub use program::{Optimum, Program, whole};
pub use proof::Proof;
