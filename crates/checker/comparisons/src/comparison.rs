//! What is asked of two models.

use Relation::*;
use mucert_text::{Error, ErrorKind};
use std::fmt;

/// A relation, without its direction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    /// Strong bisimulation.
    Bisim,
    /// Branching bisimulation.
    Branching,
    /// Branching bisimulation that preserves divergence.
    DivergentBranching,
    /// Weak bisimulation.
    WeakBisim,
    /// Strong simulation.
    Sim,
    /// The traces, with their silent steps.
    Trace,
    /// The traces, without their silent steps.
    WeakTrace,
}

/// The kind, the name and the meaning of each comparison.
const RELATIONS: [(&str, &str, Relation); 9] = [
    ("equivalence", "bisim", Bisim),
    ("equivalence", "branching-bisim", Branching),
    ("equivalence", "dpbranching-bisim", DivergentBranching),
    ("equivalence", "weak-bisim", WeakBisim),
    ("equivalence", "trace", Trace),
    ("equivalence", "weak-trace", WeakTrace),
    ("preorder", "sim", Sim),
    ("preorder", "trace", Trace),
    ("preorder", "weak-trace", WeakTrace),
];

impl Relation {
    /// Whether silent steps are passed, and do not count as others do.
    pub fn passes_silence(self) -> bool {
        !matches!(self, Bisim | Sim | Trace)
    }

    /// Whether the states along a silent path count too.
    pub fn is_branching(self) -> bool {
        matches!(self, Branching | DivergentBranching)
    }
}

/// A relation between two models, LEFT and RIGHT, with the actions that are hidden in both.
/// The names and their meanings are those of mCRL2's `ltscompare`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Comparison {
    row: usize,
    hidden: Vec<String>,
}

impl Comparison {
    /// `bisim`, `branching-bisim`, `dpbranching-bisim`, `weak-bisim`, `trace` or `weak-trace`.
    pub fn equivalence(name: &str) -> Result<Self, Error> {
        Comparison::named("equivalence", name)
    }

    /// LEFT is included in RIGHT, by `sim`, `trace` or `weak-trace`.
    pub fn preorder(name: &str) -> Result<Self, Error> {
        Comparison::named("preorder", name)
    }

    fn named(kind: &str, name: &str) -> Result<Self, Error> {
        let Some(row) = (RELATIONS.iter()).position(|row| (row.0, row.1) == (kind, name)) else {
            let names = RELATIONS.iter().filter(|row| row.0 == kind);
            let names = Vec::from_iter(names.map(|row| row.1)).join(", ");
            let message = format!("there is no {kind} called `{name}`: take one of {names}");
            return Err(Error::new(ErrorKind::Invalid, message));
        };
        let hidden = Vec::new();
        Ok(Comparison { row, hidden })
    }

    /// Also hides the actions with these names, which have commas between them.
    pub fn hiding(mut self, names: &str) -> Result<Self, Error> {
        for name in names.split(',').map(str::trim_ascii) {
            if name.is_empty() || name.contains(char::is_control) {
                let message = format!("`{names}` is no list of actions to hide, as `a,b` is");
                return Err(Error::new(ErrorKind::Invalid, message));
            }
            self.hidden.push(name.to_owned());
        }
        self.hidden.sort();
        self.hidden.dedup();
        Ok(self)
    }

    /// Reads the text that a comparison is displayed as, and no other.
    #[expect(clippy::disallowed_methods, reason = "`None` is the error")]
    pub fn parse(text: &str) -> Option<Self> {
        let (kind, rest) = text.split_once(' ')?;
        let comparison = match rest.split_once(" hiding ") {
            Some((name, hidden)) => Comparison::named(kind, name).ok()?.hiding(hidden),
            None => Comparison::named(kind, rest),
        };
        comparison.ok().filter(|found| found.to_string() == text)
    }

    /// `equivalence` or `preorder`.
    pub fn kind(&self) -> &'static str {
        RELATIONS[self.row].0
    }

    /// The name of the relation.
    pub fn name(&self) -> &'static str {
        RELATIONS[self.row].1
    }

    /// The relation.
    pub fn relation(&self) -> Relation {
        RELATIONS[self.row].2
    }

    /// Whether the relation is asked both ways.
    pub fn is_equivalence(&self) -> bool {
        self.kind() == "equivalence"
    }

    /// The names of the hidden actions, sorted.
    pub fn hidden(&self) -> &[String] {
        &self.hidden
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.kind(), self.name())?;
        match &self.hidden[..] {
            [] => Ok(()),
            names => write!(f, " hiding {}", names.join(",")),
        }
    }
}
