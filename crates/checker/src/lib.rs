//! The trusted checker of mucert.
//!
//! # What is claimed
//!
//! A [`Certified`] says who wins a game from each of some positions. The game is a parity game, or
//! that of a model or net and a property, of two models and a relation, or of a controller and its
//! specification. Only this crate can make one.
//!
//! # Why the check is sound
//!
//! The game comes from the user's own files. The certificate supplies only the claimed winners and
//! a witness, which [`mucert_kernel`] follows up. Each kind of claim has a crate with its rules and
//! the reason for them, and a Cargo feature that selects it. Digests and checksums only help to name
//! a fault: no verdict rests on them.
//!
//! # Reading order
//!
//! | file | job |
//! |---|---|
//! | `kinds/mod.rs` | the table of the kinds of claim |
//! | `certificate.rs`, `checker.rs` | what all kinds share |
//! | `kinds/*.rs` | from a certificate to a verdict, for one kind each |
//! | `arguments.rs`, `report.rs`, `command.rs` | the command line |
//! | `archive/` | a folder of claims |
//! | `core_text.rs` | the core formula as text, for another checker |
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
// A build without all features leaves some of what the kinds share unused.
#![cfg_attr(not(feature = "default"), allow(dead_code, unused_variables))]

#[cfg(feature = "archives")]
mod archive;
mod arguments;
mod certificate;
mod checker;
mod command;
#[cfg(feature = "data")]
mod core_text;
mod kinds;
mod report;

#[cfg(feature = "archives")]
pub use archive::check_archive;
pub use certificate::Certificate;
pub use checker::{Certified, Checker};
pub use command::run;
pub use kinds::Kind;
#[cfg(feature = "controllers")]
pub use mucert_controllers as synthesis;
pub use mucert_format::{Bits, FORMAT_VERSION, Failure, MAGIC, Reason};
#[cfg(feature = "games")]
pub use mucert_games::{Parity, game_digest};
#[cfg(feature = "formulas")]
pub use mucert_inputs::formula::Product;
#[cfg(feature = "formulas")]
pub use mucert_kernel::{Game, Position, check_strategy};
#[cfg(feature = "linear")]
pub use mucert_linear as linear;
#[cfg(any(feature = "formulas", feature = "comparisons"))]
pub use mucert_models::model_digest;
pub use report::Report;
#[cfg(feature = "comparisons")]
pub use {
    kinds::comparisons::pair_digest,
    mucert_comparisons::{self as compare, Comparison},
};
