//! Finds invariants that exclude a convex set of markings.

pub mod equation;
mod flows;
pub mod known;
pub mod oracle;
pub mod polytope;
pub mod relaxation;
pub mod traps;
