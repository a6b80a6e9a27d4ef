//! Petri nets.

mod commands;
mod corpus;
