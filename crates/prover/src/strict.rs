//! What becomes of warnings under `--strict`.

use crate::statement::count;
use std::fmt;

/// The error of a strict claim, with its warnings.
#[derive(Debug)]
pub(crate) struct Doubted(pub Vec<String>);

impl fmt::Display for Doubted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let warnings = count(self.0.len(), "warning", "warnings");
        write!(
            f,
            "a strict claim has {warnings}, so it may not say what was meant"
        )
    }
}

impl std::error::Error for Doubted {}

/// Fails if the claim is strict and has warnings.
pub(crate) fn enforce(strict: bool, warnings: &[String]) -> Result<(), Doubted> {
    match strict && !warnings.is_empty() {
        true => Err(Doubted(warnings.to_vec())),
        false => Ok(()),
    }
}
