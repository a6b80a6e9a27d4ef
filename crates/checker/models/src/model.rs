//! A labelled transition system in flat adjacency arrays.

use crate::{Column, Glossary, aut, fsm};
use mucert_text::{Error, Lines, open};
use std::io::Read;
use std::path::Path;

pub(crate) const PROBABILISTIC: &str =
    "probabilistic models are not supported: replace each distribution by plain transitions";

/// A state, counted from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StateId(pub u32);

/// An index into [`Model::labels`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LabelId(pub u32);

/// A transition, as seen from its source.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Transition {
    /// Its label.
    pub label: LabelId,
    /// The state that it leads to.
    pub target: StateId,
}

/// A state parameter. One of sort `Bool` is a proposition.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parameter {
    /// Its name.
    pub name: String,
    /// Its sort, as the file writes it but without white space.
    pub sort: String,
    /// The values that it takes, as the file writes them. With none, its value is unknown.
    pub values: Vec<String>,
}

/// A finite labelled transition system with an initial state. See [`ModelBuilder`](crate::ModelBuilder).
#[derive(Clone, Debug)]
pub struct Model {
    pub(crate) initial: StateId,
    pub(crate) labels: Vec<String>,
    /// State `s` has `transitions[offsets[s]..offsets[s + 1]]`, in the order given.
    pub(crate) offsets: Vec<u32>,
    pub(crate) transitions: Vec<Transition>,
    pub(crate) parameters: Vec<Parameter>,
    /// For each parameter, the index of its value in each state. Empty without state vectors.
    pub(crate) values: Vec<Column>,
    pub(crate) glossary: Glossary,
    /// The number that the file gives to `StateId(0)`.
    pub(crate) first_number: u32,
    pub(crate) warnings: Vec<String>,
}

impl Model {
    /// Reads an `.aut` or `.fsm` file, or standard input for `-`.
    pub fn open(path: &Path) -> Result<Self, Error> {
        let (name, input) = open(path)?;
        Model::read(&name, input)
    }

    /// Reads `.aut` or `.fsm` text from a stream that messages call `name`.
    pub fn read(name: &str, input: impl Read) -> Result<Self, Error> {
        let mut lines = Lines::new(name, input)?;
        lines.next()?;
        let model = Model::recognise(&mut lines)?;
        model.ok_or_else(|| lines.file_error("not a model in the format .aut or .fsm"))
    }

    /// Reads a model, if the first line, at whose start the cursor is, is that of one.
    pub fn recognise(lines: &mut Lines) -> Result<Option<Self>, Error> {
        // A state parameter may be called `des`, so .fsm is tried first.
        match fsm::starts(lines) {
            true => fsm::read(lines).map(Some),
            false => (lines.starts_with("des").then(|| aut::read(lines))).transpose(),
        }
    }

    /// What was odd about the file, ready to print.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The number of states.
    pub fn state_count(&self) -> usize {
        self.offsets.len() - 1
    }

    /// The number of transitions.
    pub fn transition_count(&self) -> usize {
        self.transitions.len()
    }

    /// The initial state.
    pub fn initial(&self) -> StateId {
        self.initial
    }

    /// The labels, in the order of their first use.
    pub fn labels(&self) -> &[String] {
        &self.labels
    }

    /// The transitions from a state, in the order given.
    #[inline]
    pub fn successors(&self, state: StateId) -> &[Transition] {
        let state = state.0 as usize;
        &self.transitions[self.offsets[state] as usize..self.offsets[state + 1] as usize]
    }

    /// The state parameters.
    pub fn parameters(&self) -> &[Parameter] {
        &self.parameters
    }

    /// The state parameter with this name.
    pub fn parameter(&self, name: &str) -> Option<&Parameter> {
        self.parameters.iter().find(|own| own.name == name)
    }

    /// The index into [`Parameter::values`] of a parameter's value in a state.
    #[inline]
    pub fn value(&self, state: StateId, parameter: usize) -> usize {
        match &self.values[parameter] {
            column if column.len() == 0 => 0,
            column => column.get(state.0 as usize) as usize,
        }
    }

    /// The same for all states.
    pub fn column(&self, parameter: usize) -> &Column {
        &self.values[parameter]
    }

    /// The number that the file gives to a state: `.aut` counts from 0, `.fsm` from 1.
    pub fn state_number(&self, state: StateId) -> u32 {
        state.0 + self.first_number
    }
}
