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

mod encoding;
mod error;
pub mod formula;
mod game;
pub mod limits;
mod lines;
mod model;
mod source;
#[doc(hidden)]
pub mod synthesis;
mod system;

pub use encoding::open;
pub use error::{Error, ErrorKind, escape, escape_formula};
pub use game::{ParityGame, Player, Solution, SolutionEntry, VertexId};
pub use model::{LabelId, Model, ModelBuilder, Parameter, StateId, Transition};
pub use source::Source;
pub use synthesis::Specification;
pub use system::System;
