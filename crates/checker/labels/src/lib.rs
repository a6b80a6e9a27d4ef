//! The actions in the labels of a model, as formulas and comparisons both read them.
//!
//! A label such as `send(1)|log` is a *multi-action*. Any other label is plain text, and has no
//! actions. Nothing is evaluated here: an argument is handed on as text.
//!
//! | file | job |
//! |---|---|
//! | `tokens.rs` | names, numbers and symbols |
//! | `actions.rs` | a label → its actions, and their arguments |
#![forbid(unsafe_code)]
#![warn(clippy::let_underscore_must_use)]

mod actions;
mod tokens;

pub use actions::{Shape, Written, shape};
pub use tokens::{Reader, is_name, is_number, number, token_length};
