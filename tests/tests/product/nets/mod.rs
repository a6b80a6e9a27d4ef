//! Petri nets.

mod commands;
mod contest;
mod corpus;
mod proving;
