//! A manifest as a kind of claim sees it: entries, their files, and the claims that they make.

mod entry;
mod file;
mod globs;

pub use entry::{Entry, Manifest};
pub use file::{File, plain_file};
pub use toml::Spanned;

use crate::Kind;
use mucert_importing::Options;

/// A claim of a manifest. None of its files has been read.
#[derive(Clone)]
pub struct Listed {
    /// The kind that decides it.
    pub kind: &'static dyn Kind,
    /// The model, game, specification or design, or LEFT.
    pub system: File,
    /// RIGHT, in a claim about two.
    pub right: Option<File>,
    /// The formula.
    pub formula: Option<File>,
    /// The formula's data specification.
    pub data: Option<File>,
    /// As in a [`Question`](crate::Question).
    pub topic: Option<String>,
    /// The expected verdict. `None` if the claim has no verdict, as for a game.
    pub expected: Option<bool>,
    /// What reports call it, safe to print.
    pub title: String,
    /// For a design, on either side.
    pub options: Options,
}
