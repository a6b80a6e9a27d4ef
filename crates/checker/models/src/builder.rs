//! Collects transitions in any order, and sorts them by source.

use crate::{Column, LabelId, Model, Parameter, StateId, Transition};
use mucert_text::limits::Limit;
use mucert_text::{Error, ErrorKind, limits};
use std::collections::HashMap;

/// State numbers below the highest one that no transition can account for.
pub const UNUSED_STATES: Limit = Limit::new("unused state numbers", 1 << 24);
/// Distinct labels in a model.
pub const LABELS: Limit = Limit::new("distinct labels", 1 << 24);
/// Bytes in a label.
pub const LABEL_LENGTH: Limit = Limit::new("bytes in a label", 1 << 20);

/// Builds a [`Model`] in memory.
///
/// ```
/// use mucert_models::{ModelBuilder, StateId};
///
/// let mut builder = ModelBuilder::new();
/// builder.transition(StateId(0), "coin", StateId(1))?;
/// builder.transition(StateId(1), "tea", StateId(0))?;
/// builder.proposition("paid", &[false, true]);
/// let model = builder.build(StateId(0), 2)?;
/// assert_eq!(model.labels(), ["coin", "tea"]);
/// assert_eq!(model.successors(StateId(1))[0].target, StateId(0));
/// # Ok::<(), mucert_text::Error>(())
/// ```
#[derive(Debug, Default)]
pub struct ModelBuilder {
    pub(crate) labels: Vec<String>,
    pub(crate) label_ids: HashMap<Vec<u8>, LabelId>,
    pub(crate) transitions: Vec<Transition>,
    /// The source and the length of each run of transitions with one source.
    runs: Vec<(StateId, u32)>,
    /// The highest state in any transition.
    pub(crate) highest: StateId,
    pub(crate) parameters: Vec<Parameter>,
    pub(crate) values: Vec<Column>,
}

impl ModelBuilder {
    /// A model without transitions.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a transition.
    pub fn transition(
        &mut self,
        source: StateId,
        label: &str,
        target: StateId,
    ) -> Result<(), Error> {
        let label = self.label(label)?;
        self.push(source, Transition { label, target })
    }

    /// Adds a Boolean state parameter, with its value in each state.
    pub fn proposition(&mut self, name: &str, holds: &[bool]) {
        self.parameters.push(Parameter {
            name: name.to_owned(),
            sort: "Bool".to_owned(),
            values: vec!["false".to_owned(), "true".to_owned()],
        });
        let indices = holds.iter().copied().map(u8::from);
        self.values.push(Column::Narrow(indices.collect()));
    }

    pub(crate) fn label(&mut self, label: &str) -> Result<LabelId, Error> {
        if let Some(&id) = self.label_ids.get(label.as_bytes()) {
            return Ok(id);
        }
        LABEL_LENGTH.check(label.len() as u64)?;
        LABELS.check(self.labels.len() as u64 + 1)?;
        let id = LabelId(self.labels.len() as u32);
        limits::push(&mut self.labels, label.to_owned())?;
        self.label_ids.insert(label.into(), id);
        Ok(id)
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, source: StateId, transition: Transition) -> Result<(), Error> {
        limits::TRANSITIONS.check(self.transitions.len() as u64 + 1)?;
        self.highest = self.highest.max(source).max(transition.target);
        match self.runs.last_mut() {
            Some((last, length)) if *last == source => *length += 1,
            _ => limits::push(&mut self.runs, (source, 1))?,
        }
        limits::push(&mut self.transitions, transition)
    }

    /// The model whose states are `0..states`.
    pub fn build(self, initial: StateId, states: usize) -> Result<Model, Error> {
        let invalid = |message: String| Err(Error::new(ErrorKind::Invalid, message));
        limits::STATES.check(states as u64)?;
        if self.highest.max(initial).0 as usize >= states {
            return invalid(format!(
                "a state is used that is not among the {states} states"
            ));
        }
        for (index, Parameter { name, values, .. }) in self.parameters.iter().enumerate() {
            if self.values[index].len() != states && !values.is_empty() {
                return invalid(format!(
                    "{name} needs a value in each of the {states} states"
                ));
            }
            if self.parameters[..index]
                .iter()
                .any(|other| other.name == *name)
            {
                return invalid(format!(
                    "two state parameters are called {name}: rename one"
                ));
            }
        }
        // A few bytes of input must not claim gigabytes of memory.
        let accounted = 2 * self.transitions.len() + self.values.first().map_or(0, Column::len);
        UNUSED_STATES.check(states.saturating_sub(accounted) as u64)?;

        let (offsets, transitions) = sort_by_source(self.runs, self.transitions, states)?;
        Ok(Model {
            initial,
            parameters: self.parameters,
            values: self.values,
            first_number: 0,
            ..Model::listed(self.labels, offsets, transitions)
        })
    }
}

/// A stable counting sort, which moves nothing if the runs are in order.
fn sort_by_source(
    mut runs: Vec<(StateId, u32)>,
    mut transitions: Vec<Transition>,
    states: usize,
) -> Result<(Vec<u32>, Vec<Transition>), Error> {
    let mut offsets = limits::filled(0, states + 1)?;
    for &(source, length) in &runs {
        offsets[source.0 as usize + 1] += length;
    }
    for state in 0..states {
        offsets[state + 1] += offsets[state];
    }
    if runs.is_sorted_by_key(|&(source, _)| source) {
        transitions.shrink_to_fit();
        return Ok((offsets, transitions));
    }
    // Each run's source gives way to its place, last run first, which leaves each offset at its
    // state's start. With that in a pass of its own, no cache miss below waits for another.
    offsets.copy_within(1.., 0);
    for (StateId(source), length) in runs.iter_mut().rev() {
        offsets[*source as usize] -= *length;
        *source = offsets[*source as usize];
    }
    let mut sorted = limits::filled(Transition::default(), transitions.len())?;
    let mut given = transitions.into_iter();
    for (StateId(place), length) in runs {
        for (place, transition) in (place..place + length).zip(&mut given) {
            sorted[place as usize] = transition;
        }
    }
    Ok((offsets, sorted))
}
