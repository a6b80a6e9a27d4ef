//! A state space that is held as a model, and its text.

use super::conversion::StateSpace;
use super::format::{Format, declare};
use indexmap::IndexSet;
use mucert_inputs::{Error, Model, ModelBuilder, Parameter, StateId, Transition};
use mucert_vocabulary::start;
use std::borrow::Borrow;
use std::io::{self, BufWriter, Write};

/// A state parameter with its value in each state.
pub(super) struct Column {
    parameter: Parameter,
    indices: Vec<u32>,
}

impl Column {
    /// No value may hold a quote or a line end.
    pub fn new(name: &str, sort: &str, values: impl IntoIterator<Item = String>) -> Self {
        let mut distinct = IndexSet::new();
        let index = |value| distinct.insert_full(value).0 as u32;
        let indices = values.into_iter().map(index).collect();
        let parameter = Parameter {
            name: name.to_owned(),
            sort: sort.to_owned(),
            values: distinct.into_iter().collect(),
        };
        Column { parameter, indices }
    }

    /// Lists a value that no state has.
    pub fn list(&mut self, value: String) {
        self.parameter.values.push(value);
    }
}

/// A model, and further parameters of its states.
pub struct Listing<M = Model> {
    model: M,
    columns: Vec<Column>,
    /// What to write for each label, if not the label.
    labels: Option<Vec<String>>,
}

/// The source, the label and the target of a transition.
pub(super) type Edge<'a> = (usize, &'a str, usize);

impl<M: Borrow<Model>> From<M> for Listing<M> {
    fn from(model: M) -> Self {
        let (columns, labels) = (Vec::new(), None);
        Listing {
            model,
            columns,
            labels,
        }
    }
}

impl Listing {
    /// The start that is added to so many states, if several of them are initial.
    pub(super) fn added_start(states: usize) -> usize {
        states
    }

    /// A model with the states `0..states`. If several are initial, a start is added after them.
    pub(super) fn new(
        states: usize,
        initial: &[usize],
        mut edges: Vec<Edge>,
        mut columns: Vec<Column>,
    ) -> Result<Self, Error> {
        let mut first = initial[0];
        if initial.len() > 1 {
            // With the values of a real state, no expression gets a new way to be undefined.
            (columns.iter_mut()).for_each(|column| column.indices.push(column.indices[first]));
            first = Self::added_start(states);
            edges.extend(initial.iter().map(|&to| (first, start::LABEL, to)));
        }
        edges.sort_by_key(|edge| edge.0);
        let mut builder = ModelBuilder::new();
        for (from, label, to) in edges {
            builder.transition(StateId(from as u32), label, StateId(to as u32))?;
        }
        let model = builder.build(StateId(first as u32), states.max(first + 1))?;
        Ok(Listing {
            columns,
            ..Listing::from(model)
        })
    }

    /// The same with another text for each label.
    pub fn relabelled(self, labels: Vec<String>) -> Self {
        let labels = Some(labels);
        Listing { labels, ..self }
    }
}

impl<M: Borrow<Model>> Listing<M> {
    /// The model that is listed.
    pub fn model(&self) -> &Model {
        self.model.borrow()
    }

    fn states(&self) -> impl Iterator<Item = StateId> + Clone + use<M> {
        (0..self.model().state_count() as u32).map(StateId)
    }

    /// The first two sections of `.fsm`.
    fn write_states(&self, out: &mut impl Write) -> io::Result<()> {
        let further = self.columns.iter().map(|column| &column.parameter);
        (self.model().parameters().iter().chain(further))
            .try_for_each(|parameter| declare(out, parameter))?;
        writeln!(out, "---")?;
        for state in self.states() {
            let own =
                (0..self.model().parameters().len()).map(|index| self.model().value(state, index));
            let further =
                (self.columns.iter()).map(|column| column.indices[state.0 as usize] as usize);
            let mut indices = own.chain(further);
            // Without parameters, a line with any number stands for a state.
            write!(out, "{}", indices.next().unwrap_or(0))?;
            indices.try_for_each(|index| write!(out, " {index}"))?;
            writeln!(out)?;
        }
        writeln!(out, "---")
    }

    /// The digest of a model covers the order in which its labels first occur. If listing the
    /// states in turn would change that, these are the transitions to list first: for each label,
    /// a state and how many of its transitions it takes to get to that label.
    fn introductions(&self) -> Vec<(StateId, usize)> {
        let mut firsts = vec![None; self.model().labels().len()];
        for state in self.states() {
            let mut highest = None;
            for (index, Transition { label, .. }) in
                self.model().successors(state).iter().enumerate()
            {
                if Some(label) > highest {
                    highest = Some(label);
                    firsts[label.0 as usize].get_or_insert((state, index + 1));
                }
            }
        }
        let firsts: Vec<_> = firsts.into_iter().flatten().collect();
        let mut seen = 0;
        let mut all = self
            .states()
            .flat_map(|state| self.model().successors(state));
        let in_order = all.all(|transition| {
            seen += u32::from(transition.label.0 == seen);
            transition.label.0 < seen
        });
        if in_order { Vec::new() } else { firsts }
    }
}

impl<M: Borrow<Model> + Send + Sync> StateSpace for Listing<M> {
    fn size(&self) -> (u64, u64) {
        let (states, transitions) = (self.model().state_count(), self.model().transition_count());
        (states as u64, transitions as u64)
    }

    fn has_parameters(&self) -> bool {
        !self.columns.is_empty() || !self.model().parameters().is_empty()
    }

    fn has_added_start(&self) -> bool {
        start::is_added(self.model())
    }

    fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        let (model, mut out) = (self.model(), BufWriter::with_capacity(1 << 16, out));
        let ((states, transitions), initial) = (self.size(), model.initial().0);
        match format {
            Format::Aut => writeln!(out, "des ({initial},{transitions},{states})")?,
            Format::Fsm => self.write_states(&mut out)?,
        }
        let labels = self.labels.as_deref().unwrap_or(model.labels());
        let mut written = vec![0_u32; model.state_count()];
        let whole = self
            .states()
            .map(|state| (state, model.successors(state).len()));
        for (state, end) in self.introductions().into_iter().chain(whole) {
            let start = std::mem::replace(&mut written[state.0 as usize], end as u32);
            for transition in &model.successors(state)[start as usize..end] {
                let label = &labels[transition.label.0 as usize];
                format.transition(&mut out, state.0, label, transition.target.0)?;
            }
        }
        if format == Format::Fsm && initial != 0 {
            writeln!(out, "---\n{}", initial + 1)?;
        }
        out.flush()
    }
}
