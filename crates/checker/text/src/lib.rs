//! From the bytes of a file to lines of text, for every reader of mucert's checker.
//!
//! The readers see exactly the characters of the file. What is not text is refused at its place,
//! and whatever is printed of a file is [escaped](escape), so that it cannot pass for a verdict.
//!
//! | file | job |
//! |---|---|
//! | `error.rs` | errors, places and safe printing |
//! | `limits.rs` | limits, and large tables |
//! | `encoding.rs` | bytes → text |
//! | `lines.rs` | a cursor in a stream of lines |
//! | `words.rs` | numbers, eight bytes at a time |
//! | `source.rs` | a whole text; only with the feature `sources`, as a game has none |
#![forbid(unsafe_code)]
#![warn(clippy::let_underscore_must_use)]

mod encoding;
mod error;
pub mod limits;
mod lines;
#[cfg(feature = "sources")]
mod source;
pub mod words;

pub use encoding::{open, read_all, unreadable};
pub use error::{Error, ErrorKind, Place, escape};
pub use lines::Lines;
#[cfg(feature = "sources")]
pub use source::{Source, escape_formula};
