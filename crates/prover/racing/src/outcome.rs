//! Answers, progress, and what was tried in vain.

use mucert_format::Failure;
use mucert_models::Model;
use mucert_strategies::Witness;
use std::fmt;

/// How a race ended well.
#[derive(Debug)]
pub enum Settled {
    /// A player has won.
    Witness(Witness),
    /// All reachable markings are listed, and the claim is still to be decided on them.
    Listed(Model),
}

impl Settled {
    /// The reachable markings, if they are listed.
    pub fn model(&self) -> Option<&Model> {
        match self {
            Settled::Listed(model) => Some(model),
            Settled::Witness(_) => None,
        }
    }
}

/// How far each engine has come. One that does not take part has `None`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Progress {
    /// The markings that the search has stored.
    pub searched: Option<usize>,
    /// The markings that are listed.
    pub listed: Option<usize>,
    /// The invariants that are proved.
    pub invariants: Option<usize>,
    /// The regions of the abstraction.
    pub regions: Option<usize>,
    /// The clock of the first lane.
    pub work: u64,
}

impl fmt::Display for Progress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let counts = [
            (self.searched, "marking", "searched"),
            (self.invariants, "invariant", "proved"),
            (self.regions, "region", "refined"),
            (self.listed, "marking", "listed"),
        ];
        let phrases = counts.into_iter().filter_map(|(count, thing, verb)| {
            let plural = if count? == 1 { "" } else { "s" };
            Some(format!("{verb} {} {thing}{plural}", count?))
        });
        f.write_str(&Vec::from_iter(phrases).join(", "))
    }
}

/// Why a race ended without an answer.
#[derive(Clone, Debug)]
pub enum Cause {
    /// The time is up.
    Time,
    /// The counted work is spent.
    Work,
    /// There are more markings than may be stored.
    States(u64),
    /// The markings do not fit in these bytes.
    Memory(u64),
    /// The engines have nothing left to try.
    Exhausted,
    /// Some other limit was met, or an engine has a fault.
    Failed(Failure),
}

impl<E: Into<Failure>> From<E> for Cause {
    fn from(error: E) -> Self {
        Cause::Failed(error.into())
    }
}

/// A race without an answer. This says nothing about the claim.
#[derive(Clone, Debug)]
pub struct Undecided {
    /// Why it ended.
    pub cause: Cause,
    /// What was tried.
    pub progress: Progress,
}

impl fmt::Display for Undecided {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("not decided: ")?;
        match &self.cause {
            Cause::Time => f.write_str("the time is up"),
            Cause::Work => f.write_str("the work that was allowed is spent"),
            Cause::States(most) => write!(f, "past the limit of {most} states"),
            Cause::Memory(bytes) => write!(f, "the markings do not fit in {} MB", bytes >> 20),
            Cause::Exhausted => {
                f.write_str("no invariant, region or rank was found that settles it")
            }
            Cause::Failed(Failure::Input(error)) => write!(f, "{error}"),
            Cause::Failed(fault) => write!(f, "an engine of mucert has a fault: {fault}"),
        }?;
        match self.progress.to_string() {
            tried if tried.is_empty() => Ok(()),
            tried => write!(f, ". Tried: {tried}"),
        }
    }
}

impl std::error::Error for Undecided {}
