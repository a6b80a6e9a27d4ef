//! How one claim turned out. It may pass between processes.

use mucert_vocabulary::doubt::{Doubt, Doubted};
use serde::{Deserialize, Serialize};
use std::fmt;
use std::time::Duration;

/// What was certified.
#[derive(Serialize, Deserialize)]
pub struct Verdict {
    /// `holds`, `fails`, or the sizes of a game's regions.
    pub text: String,
    /// Whether the certificate is that of an earlier run.
    pub kept: bool,
    /// The lines that state the claim.
    pub statement: String,
    /// Why the verdict is so, if it is not the expected one.
    pub surprise: Option<String>,
    pub(crate) warnings: Vec<Doubt>,
    /// What was ignored, and what a search left undecided.
    pub notes: Vec<String>,
}

impl Verdict {
    /// `kept` or `proved`.
    pub fn origin(&self) -> &'static str {
        if self.kept { "kept" } else { "proved" }
    }
}

/// An error that several claims may share, or that occurred in another process.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Fault {
    message: String,
    /// How grave it is.
    pub exit_code: u8,
    /// All those of a claim that was stopped by one.
    warnings: Vec<Doubt>,
}

impl From<anyhow::Error> for Fault {
    fn from(error: anyhow::Error) -> Self {
        error.downcast().unwrap_or_else(|error| Fault {
            message: format!("{error:#}"),
            exit_code: mucert_claims::exit_code(&error),
            warnings: (error.downcast_ref()).map_or(Vec::new(), |Doubted { all, .. }| all.clone()),
        })
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Fault {}

/// The end of the work on a claim.
pub struct Outcome {
    /// What was certified, or why nothing was.
    pub verdict: Result<Verdict, Fault>,
    /// How long it took.
    pub time: Duration,
}

impl Outcome {
    /// Those that were waived, and those that made the claim an error.
    pub fn warnings(&self) -> &[Doubt] {
        match &self.verdict {
            Ok(Verdict { warnings, .. }) | Err(Fault { warnings, .. }) => warnings,
        }
    }
}
