//! Comparisons and reductions.

mod commands;
mod corpus;
