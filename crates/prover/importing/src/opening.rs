//! Opens a model, a game or a design from another tool, and tells which it is.

use super::design::Design;
use super::recognition::{HEAD, Language, is_model};
use anyhow::{Context, Result};
use indicatif::ProgressBar;
use mucert_files::input;
use std::io::{Cursor, Read};
use std::path::Path;

/// An input, once its language is known.
pub enum Opened {
    /// The name for messages, and text for the checker's reader.
    Plain(String, Box<dyn Read>),
    /// One that has to be converted first.
    Design(Design),
}

/// `progress` counts the bytes of the file itself.
pub fn open(path: &Path, progress: &ProgressBar) -> Result<Opened> {
    let (name, mut input) = input::open(path, progress)?;
    let unreadable = || format!("cannot read {name}");
    let mut bytes = Vec::new();
    let head = input.by_ref().take(HEAD as u64).read_to_end(&mut bytes);
    head.with_context(unreadable)?;
    let Some(language) = Language::of(path, &bytes) else {
        let whole = Box::new(Cursor::new(bytes).chain(input));
        return Ok(Opened::Plain(name, whole));
    };
    input.read_to_end(&mut bytes).with_context(unreadable)?;
    Ok(Opened::Design(Design {
        name,
        language,
        bytes,
    }))
}

/// Whether a file looks like a model, to tell the user that two arguments are swapped.
pub fn starts_as_model(path: &Path) -> bool {
    let mut head = Vec::new();
    let opened = path
        .is_file()
        .then(|| input::open(path, &ProgressBar::hidden()).ok())
        .flatten();
    if let Some((_, input)) = opened {
        let _ = input.take(HEAD as u64).read_to_end(&mut head);
    }
    is_model(path, &head)
}
