//! Reads models and games, compressed or not, and the other inputs.

use anyhow::{Context, Result};
use indicatif::ProgressBar;
use std::io::{Cursor, Read};
use std::path::Path;

/// Opens a file, or standard input for `-`, and expands it if its first bytes say so.
/// `progress` counts the bytes of the file itself. Returns the name for messages too.
pub fn open(path: &Path, progress: &ProgressBar) -> Result<(String, Box<dyn Read>)> {
    let (name, mut input) = mucert_inputs::open(path)?;
    let mut head = Vec::new();
    let read = input.by_ref().take(6).read_to_end(&mut head);
    read.with_context(|| format!("cannot read {name}"))?;
    let whole = progress.wrap_read(Cursor::new(head.clone()).chain(input));
    #[cfg(feature = "decompression")]
    let whole = crate::decompression::expanded(&head, whole)?;
    #[cfg(not(feature = "decompression"))]
    let whole = Box::new(whole);
    Ok((name, whole))
}

/// Reads a whole file, such as a certificate.
pub fn bytes(path: &Path) -> Result<Vec<u8>> {
    let (name, mut input) = mucert_inputs::open(path)?;
    let mut bytes = Vec::new();
    input
        .read_to_end(&mut bytes)
        .with_context(|| format!("cannot read {name}"))?;
    Ok(bytes)
}
