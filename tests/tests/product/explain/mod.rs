//! Counterexamples and explanations.

mod commands;
mod corpus;
mod openings;
mod reasons;
