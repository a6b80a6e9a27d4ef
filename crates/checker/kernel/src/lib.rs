//! The kernel of mucert's checker. It has no dependencies, and no input or output.
//!
//! # What is claimed
//!
//! [`check_strategy`] succeeds only if a player wins a max-parity [`Game`] from each of some
//! positions. Every kind of claim is put as such a game, or ends in [`check_cycles`].
//!
//! # Why that is sound
//!
//! Owners, moves and priorities come from the game. The strategy supplies only choices. From the
//! claimed positions we follow the winner's choices and all of the loser's moves. A play that ends
//! is lost by the player who is stuck, and we reject if that is ever the winner. A play that goes
//! on for ever ends up walking cycles, and we reject if the largest priority on any cycle is the
//! loser's. Otherwise the winner wins every play, whoever made the choices.
//!
//! # Reading order
//!
//! | file | job |
//! |---|---|
//! | `player.rs`, `game.rs` | what a game is |
//! | `fault.rs` | every way to fail |
//! | `memory.rs`, `table.rs` | large tables that fail without aborting |
//! | `plays.rs` | follows a strategy |
//! | `components.rs`, `cycles.rs` | look for a losing cycle |
//!
//! `game.rs`, `table.rs` and `plays.rs` come with the feature `plays`. A claim about a parity game
//! does without them, as its closed regions leave nothing to explore.
#![forbid(unsafe_code)]
#![warn(clippy::let_underscore_must_use)]

mod components;
mod cycles;
mod fault;
#[cfg(feature = "plays")]
mod game;
pub mod memory;
mod player;
#[cfg(feature = "plays")]
mod plays;
#[cfg(feature = "plays")]
mod table;

pub use components::{Graph, Search};
pub use cycles::check_cycles;
pub use fault::{Exhausted, Fault};
pub use player::Player;
#[cfg(feature = "plays")]
pub use {game::Game, game::Position, plays::check_strategy, table::Table};
