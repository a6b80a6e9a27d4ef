//! Counterexamples and explanations.

mod commands;
mod corpus;
mod nets;
mod openings;
mod reasons;
