//! Reads models and games, compressed or not, and the other inputs.

use super::members::Members;
use anyhow::{Context, Result};
use bzip2::bufread::BzDecoder;
use flate2::bufread::GzDecoder;
use indicatif::ProgressBar;
use std::io::{BufReader, Cursor, Read};
use std::path::Path;

/// Opens a file, or standard input for `-`, and expands it if its first bytes say so.
/// `progress` counts the bytes of the file itself. Returns the name for messages too.
pub fn open(path: &Path, progress: &ProgressBar) -> Result<(String, Box<dyn Read>)> {
    let (name, mut input) = mucert_inputs::open(path)?;
    let mut head = Vec::new();
    let read = input.by_ref().take(6).read_to_end(&mut head);
    read.with_context(|| format!("cannot read {name}"))?;
    let whole = progress.wrap_read(Cursor::new(head.clone()).chain(input));
    // Each format allows several streams in a row, as parallel compressors write them.
    let expanded: Box<dyn Read> = match head[..] {
        [0x1f, 0x8b, ..] => Box::new(Members::new(
            BufReader::with_capacity(1 << 15, whole),
            GzDecoder::new,
            GzDecoder::into_inner,
        )),
        [b'B', b'Z', b'h', ..] => Box::new(Members::new(
            BufReader::with_capacity(1 << 15, whole),
            BzDecoder::new,
            BzDecoder::into_inner,
        )),
        [0xfd, b'7', b'z', b'X', b'Z', 0] => {
            Box::new(liblzma::read::XzDecoder::new_multi_decoder(whole))
        }
        [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => {
            let mut decoder = zstd::Decoder::new(whole)?;
            decoder.window_log_max(31)?;
            Box::new(decoder)
        }
        _ => Box::new(whole),
    };
    Ok((name, expanded))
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
