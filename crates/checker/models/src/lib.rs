//! Labelled transition systems, and their readers. A claim is certified of the [`Model`] that
//! these make of the user's file, so a line is either understood or refused.
//!
//! | file | job |
//! |---|---|
//! | `model.rs`, `column.rs` | what a model is |
//! | `builder.rs` | transitions in any order → [`Model`] |
//! | `aut.rs`, `fsm.rs`, `shortcut.rs` | text → transitions |
//! | `glossary.rs` | the words of a formula, for a model that is made from a net |
//! | `digest.rs` | tells models apart |
#![forbid(unsafe_code)]
#![warn(clippy::let_underscore_must_use)]

mod aut;
mod builder;
mod column;
mod digest;
mod fsm;
mod glossary;
mod model;
mod shortcut;

pub use builder::{LABEL_LENGTH, LABELS, ModelBuilder, UNUSED_STATES};
pub use column::Column;
pub use digest::model_digest;
pub use fsm::starts as starts_fsm;
pub use glossary::{Glossary, Role};
pub use model::{LabelId, Model, Parameter, StateId, Transition};
