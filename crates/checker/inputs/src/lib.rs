//! Models, formulas, parity games and specifications, and their readers. This crate is trusted: the checker
//! certifies a claim about what these readers make of the user's files.
//!
//! In reading order:
//!
//! | file | job |
//! |---|---|
//! | `error.rs`, `limits.rs` | errors, safe printing, limits |
//! | `encoding.rs`, `lines.rs`, `source.rs` | bytes → text |
//! | `system.rs` | tells the formats apart |
//! | `model/` | text → [`Model`] |
//! | `game/` | text → [`ParityGame`], [`Solution`] |
//! | `formula/` | text → [`Property`](formula::Property) → [`Core`](formula::Core) |
//! | `synthesis/` | text → [`Specification`], and a circuit |
#![forbid(unsafe_code)]
#![warn(clippy::let_underscore_must_use)]

pub mod formula;
pub mod limits;
mod system;

pub use mucert_controllers as synthesis;
pub use mucert_games::{ParityGame, Solution, SolutionEntry, VertexId};
pub use mucert_kernel::Player;
pub use mucert_models::{LabelId, Model, ModelBuilder, Parameter, StateId, Transition};
pub use mucert_text::{Error, ErrorKind, Source, escape, escape_formula, open};
pub use synthesis::Specification;
pub use system::System;
