//! Models, formulas and parity games, and their readers. This crate is trusted.
#![forbid(unsafe_code)]

mod error;
pub mod formula;
pub mod limits;
mod model;
mod source;

pub use error::{Error, ErrorKind, escape};
pub use source::Source;
