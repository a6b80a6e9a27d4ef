//! What every importer is given, and what it gives back.

use anyhow::Result;
use mucert_inputs::limits::STATES;
use mucert_inputs::{Source, escape};
use std::io::{self, Write};
use std::num::{NonZeroU64, NonZeroUsize};
use std::path::Path;

/// The user's choices for a conversion.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Options {
    /// The node at which a DOT graph starts.
    pub initial: Option<String>,
    pub max_states: Option<NonZeroU64>,
    /// By default, the cores present. The model does not depend on it.
    pub threads: Option<NonZeroUsize>,
}

impl Options {
    /// The most states that a model may have.
    pub(super) fn most_states(&self) -> u64 {
        let given = self.max_states.map_or(u64::MAX, NonZeroU64::get);
        given.min(STATES.most())
    }

    /// Fails if the design in the file `name` has been seen to have too many states.
    pub(crate) fn admit(&self, name: &str, states: u64) -> Result<()> {
        let (name, most) = (escape(name), self.most_states());
        let advice = match most < STATES.most() {
            true => "raise --max-states, or make the design smaller",
            false => "make the design smaller",
        };
        anyhow::ensure!(
            states <= most,
            "{name}: past the limit of {most} states, and a part gives no verdict: {advice}"
        );
        Ok(())
    }
}

/// The two formats that the checker reads.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Format {
    Aut,
    Fsm,
}

impl Format {
    /// The format that a file's extension names.
    pub(crate) fn named_by(path: &Path) -> Option<Self> {
        match &path.extension()?.to_str()?.to_ascii_lowercase()[..] {
            "aut" => Some(Format::Aut),
            "fsm" => Some(Format::Fsm),
            _ => None,
        }
    }
}

/// A state space that can be written for the checker.
pub(crate) trait StateSpace: Send + Sync {
    /// The numbers of states and of transitions.
    fn size(&self) -> (u64, u64);

    /// Writes it in large pieces. `.aut` has the same states and transitions, without parameters.
    fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<()>;
}

/// A design as a model.
pub(crate) struct Conversion {
    pub space: Box<dyn StateSpace>,
    /// What the file was taken for, as in "a Petri net".
    pub origin: &'static str,
    /// Doubts whether the model is what was meant, ready to print. `--strict` refuses them.
    pub warnings: Vec<String>,
    /// What else the user should know, ready to print.
    pub notes: Vec<String>,
    /// The declarations of the data in its labels and states, if the design has any.
    pub data: Option<Source>,
}
