//! Place/transition nets in PNML, and their reachability graphs.

use super::conversion::{Conversion, Options};
use anyhow::{Result, bail};
use indicatif::ProgressBar;

/// Explores the net in a file's bytes. `progress` counts the states found.
pub(super) fn convert(
    name: &str,
    _bytes: &[u8],
    _options: &Options,
    _progress: &ProgressBar,
) -> Result<Conversion> {
    bail!("{name}: PNML is not read yet")
}
