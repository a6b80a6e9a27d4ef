//! Finds the nodes that a player wins from all markings of a region which no step leaves.

mod closure;
pub mod deduction;
mod plan;
mod samples;
mod shape;
mod study;
mod walk;
