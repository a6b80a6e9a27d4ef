//! Models, nets, formulas, parity games and specifications, and their readers. This crate is trusted: the
//! checker certifies a claim about what these readers make of the user's files.
//!
//! Each reader is a crate of its own, which a Cargo feature selects. This one gathers their names.
//! [`System`], in `system.rs`, asks each reader whether a file is in its format.
#![forbid(unsafe_code)]
#![warn(clippy::let_underscore_must_use)]

#[cfg(feature = "formulas")]
pub mod formula;
#[cfg(feature = "default")]
pub mod limits;
mod system;

#[cfg(feature = "controllers")]
pub use mucert_controllers::{self as synthesis, Specification};
#[cfg(feature = "games")]
pub use mucert_games::{ParityGame, Solution, SolutionEntry, VertexId};
pub use mucert_kernel::Player;
#[cfg(feature = "models")]
pub use mucert_models::{LabelId, Model, ModelBuilder, Parameter, StateId, Transition};
#[cfg(feature = "nets")]
pub use mucert_nets::Net;
pub use mucert_text::{Error, ErrorKind, escape, open};
#[cfg(feature = "formulas")]
pub use mucert_text::{Source, escape_formula};
pub use system::System;
