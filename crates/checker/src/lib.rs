//! The trusted checker of mucert.
//!
//! # What is claimed
//!
//! A [`Certified`] says who wins a parity game from each of some positions. The game is either
//! a [`ParityGame`](mucert_inputs::ParityGame), or the [`Product`] of a model and a property, in
//! which the proponent wins from a state exactly if the property holds there.
//!
//! # Why the check is sound
//!
//! Owners, moves and priorities come from the user's own files. The certificate supplies only
//! the claimed winners and their choices. From the claimed positions we follow the winner's
//! choices and all of the loser's moves. A play that ends is lost by the player who is stuck,
//! and we reject if that is ever the winner. A play that goes on for ever ends up walking
//! cycles, and we reject if the largest priority on any cycle is the loser's. Otherwise the
//! winner wins every play, whoever made the choices. Digests and checksums only help to name a
//! fault: none of this rests on them.
//!
//! A formula with `A[…]` or `E[…]` around a path formula is split at these, as [`linear`] says.
//! A claim that two models are related, or are not, has the rules in `compare/`.
//! One that a circuit meets a specification, or that none does, has those in `synthesis/`.
//!
//! # Reading order
//!
//! | file | job |
//! |---|---|
//! | `failure.rs` | every reason to reject |
//! | `game.rs` | what a game is |
//! | `product.rs` | the game of a model and a formula |
//! | `plays.rs`, `table.rs` | follow a strategy |
//! | `components.rs`, `cycles.rs` | look for a losing cycle |
//! | `regions.rs` | both regions of a parity game |
//! | `compare/` | equivalences and preorders |
//! | `synthesis/` | controllers, and their absence |
//! | `certificate.rs`, `bits.rs`, `digest.rs` | the format |
//! | `checker.rs` | from a certificate to a verdict |
//! | `archive/` | a folder of claims |
//! | `core_text.rs` | the core formula as text, for another checker |
//! | `bin/` | the command line |
//!
//! # Example
//!
//! The crate `mucert` shows how to make certificates. A solution needs no prover:
//!
//! ```
//! use mucert_check::{Checker, Parity};
//! use mucert_inputs::{ParityGame, Player, Solution};
//!
//! let game = ParityGame::read("game", "0 1 0 0,1; 1 2 0 1;".as_bytes())?;
//! let right = Solution::read("right", "0 0 1; 1 0 1;".as_bytes())?;
//! let certified = Checker::new().solution(&right, &game, Parity::Max)?;
//! assert_eq!(certified.winners(), [Player::Even, Player::Even]);
//!
//! let dawdling = Solution::read("wrong", "0 0 0; 1 0 1;".as_bytes())?;
//! let failure = Checker::new().solution(&dawdling, &game, Parity::Max).unwrap_err();
//! assert_eq!(failure.reason(), Some(mucert_check::Reason::LosingCycle));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
#![forbid(unsafe_code)]
#![warn(clippy::let_underscore_must_use)]

mod archive;
mod certificate;
mod checker;
mod core_text;

pub use archive::{Archive, Claim};
pub use certificate::{Certificate, Kind};
pub use checker::{Certified, Checker};
pub use compare::Comparison;
#[doc(hidden)]
pub use core_text::core_text;
pub use mucert_comparisons as compare;
pub use mucert_controllers as synthesis;
pub use mucert_format::{Bits, FORMAT_VERSION, Failure, MAGIC, Reason, pair_digest};
pub use mucert_games::{Parity, game_digest};
pub use mucert_inputs::formula::Product;
pub use mucert_kernel::{Game, Position, check_strategy};
pub use mucert_linear as linear;
pub use mucert_models::model_digest;
