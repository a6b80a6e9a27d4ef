//! Parity games, their reader, and the rules for a claim about one.
//!
//! A claim names a winner for every vertex, and a move for each vertex that its winner owns. It is
//! right if no play that keeps to a player's moves leaves that player's region, ends where the
//! player is stuck, or has a cycle that the player loses.
//!
//! | file | job |
//! |---|---|
//! | `game.rs` | what a game is |
//! | `pgsolver.rs`, `shortcut.rs` | text → [`ParityGame`] |
//! | `solution.rs` | text → [`Solution`] |
//! | `regions.rs` | the rules |
//! | `digest.rs` | tells games apart |
#![forbid(unsafe_code)]
#![warn(clippy::let_underscore_must_use)]

mod digest;
mod game;
mod pgsolver;
mod regions;
mod shortcut;
mod solution;

pub use digest::game_digest;
use game::Vertex;
pub use game::{ParityGame, VertexId};
use mucert_text::limits::Limit;
pub use pgsolver::read as read_pgsolver;
pub use regions::{Parity, Regions};
pub use solution::{Solution, SolutionEntry};

/// A priority or a vertex id in a game. It is even.
pub const GAME_NUMBER: Limit = Limit::new("for a priority or vertex id", 4_000_000_000);
