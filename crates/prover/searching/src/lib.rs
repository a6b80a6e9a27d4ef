//! Searches a Petri net from its initial marking, until one player has a winning strategy.

mod board;
mod graph;
mod search;

pub use search::Search;
