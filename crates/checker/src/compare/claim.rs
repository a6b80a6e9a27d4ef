//! What is asked of two models.

use mucert_inputs::{Error, ErrorKind};
use std::fmt;

/// A relation, without its direction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Bisim,
    Branching,
    DivergentBranching,
    WeakBisim,
    Sim,
    Trace,
    WeakTrace,
}

const RELATIONS: [(&str, &str, Relation); 9] = [
    ("equivalence", "bisim", Relation::Bisim),
    ("equivalence", "branching-bisim", Relation::Branching),
    (
        "equivalence",
        "dpbranching-bisim",
        Relation::DivergentBranching,
    ),
    ("equivalence", "weak-bisim", Relation::WeakBisim),
    ("equivalence", "trace", Relation::Trace),
    ("equivalence", "weak-trace", Relation::WeakTrace),
    ("preorder", "sim", Relation::Sim),
    ("preorder", "trace", Relation::Trace),
    ("preorder", "weak-trace", Relation::WeakTrace),
];

impl Relation {
    /// Whether silent steps are passed, and do not count as others do.
    pub fn passes_silence(self) -> bool {
        !matches!(self, Relation::Bisim | Relation::Sim | Relation::Trace)
    }

    pub fn is_branching(self) -> bool {
        matches!(self, Relation::Branching | Relation::DivergentBranching)
    }

    pub fn is_of_traces(self) -> bool {
        matches!(self, Relation::Trace | Relation::WeakTrace)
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
        let Some(row) = RELATIONS.iter().position(|it| (it.0, it.1) == (kind, name)) else {
            let names = RELATIONS.iter().filter(|it| it.0 == kind).map(|it| it.1);
            let names = names.collect::<Vec<_>>().join(", ");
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
    #[expect(
        clippy::disallowed_methods,
        reason = "`None` says that it is no such text"
    )]
    pub fn parse(text: &str) -> Option<Self> {
        let (kind, rest) = text.split_once(' ')?;
        let comparison = match rest.split_once(" hiding ") {
            Some((name, hidden)) => Comparison::named(kind, name).ok()?.hiding(hidden),
            None => Comparison::named(kind, rest),
        };
        comparison.ok().filter(|it| it.to_string() == text)
    }

    /// `equivalence` or `preorder`.
    pub fn kind(&self) -> &'static str {
        RELATIONS[self.row].0
    }

    /// The name of the relation.
    pub fn name(&self) -> &'static str {
        RELATIONS[self.row].1
    }

    /// The names of the hidden actions, sorted.
    pub fn hidden(&self) -> &[String] {
        &self.hidden
    }

    #[doc(hidden)]
    pub fn relation(&self) -> Relation {
        RELATIONS[self.row].2
    }

    #[doc(hidden)]
    pub fn is_equivalence(&self) -> bool {
        self.kind() == "equivalence"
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
