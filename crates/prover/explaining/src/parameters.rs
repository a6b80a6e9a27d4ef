//! The names and parameters of states, as they are shown. Every `String` from here is safe to print.

use mucert_importing::Captions;
use mucert_inputs::{Model, Parameter, StateId, escape};
use mucert_vocabulary::conventions::{NODE, NODE_NAME, WHOLE};
use mucert_vocabulary::start;
use std::collections::HashSet;

/// A state with more zeros than this, such as a marking of a net, only counts them.
const ZEROS: usize = 8;

/// The values of some parameters in one state, each as `name = value`.
#[derive(Default)]
pub(super) struct Valuation {
    pub values: Vec<String>,
    /// The names of those that are 0, if they are too many to list among the others.
    pub zeros: Vec<String>,
}

impl Valuation {
    pub fn of(model: &Model, state: StateId, is_wanted: impl Fn(usize) -> bool) -> Self {
        let wanted = shown(model).filter(|&index| is_wanted(index));
        let all: Vec<_> = wanted.map(|it| pair(model, state, it)).collect();
        let is_sparse = all.iter().filter(|it| it.1 == "0").count() > ZEROS;
        let (zeros, others): (Vec<_>, _) = all.into_iter().partition(|it| is_sparse && it.1 == "0");
        Valuation {
            values: others.into_iter().map(assignment).collect(),
            zeros: zeros.into_iter().map(|it| escape(it.0)).collect(),
        }
    }

    /// Those that the text of a formula names, or their parts.
    pub fn read_by(model: &Model, state: StateId, formula: &str) -> Self {
        let names = names_in(formula);
        let is_named = |it: &&Parameter| names.contains(&*it.name);
        let wholes = model
            .parameters()
            .iter()
            .filter(is_named)
            .filter(|it| it.sort == WHOLE);
        let stems = Vec::from_iter(wholes.map(|it| format!("{}_", it.name.trim_end_matches('\''))));
        Valuation::of(model, state, |index| {
            let it = &model.parameters()[index];
            is_named(&it) || stems.iter().any(|stem| it.name.starts_with(stem))
        })
    }

    /// Those that a step changes.
    pub fn changed(model: &Model, from: StateId, to: StateId) -> Self {
        let changed = shown(model).filter(|&it| model.value(from, it) != model.value(to, it));
        Valuation {
            values: changed.map(|it| assignment(pair(model, to, it))).collect(),
            zeros: Vec::new(),
        }
    }

    /// The same, with the parameters as the design shows them.
    pub fn with(mut self, captions: &Captions) -> Self {
        for item in self.values.iter_mut().chain(&mut self.zeros) {
            let name = item.split(' ').next().unwrap_or_default();
            if let Some(caption) = captions.of_parameter(name) {
                item.replace_range(..name.len(), &escape(caption));
            }
        }
        self
    }

    /// What stands for the zeros.
    pub fn rest(&self) -> Option<String> {
        let which = if self.values.is_empty() {
            "all"
        } else {
            "the other"
        };
        (!self.zeros.is_empty()).then(|| format!("{which} {} are 0", self.zeros.len()))
    }

    pub fn items(self) -> Vec<String> {
        let rest = self.rest();
        self.values.into_iter().chain(rest).collect()
    }
}

/// The parameter that holds the names of a model's states, if it is from a DOT graph. That is
/// `state`, unless some names had to be respelt there.
fn names(model: &Model) -> Option<usize> {
    let all = model.parameters();
    all.first()
        .filter(|it| it.name == "state" && it.sort == NODE)?;
    let real = model.state_count() - usize::from(start::is_added(model));
    let written = all.iter().position(|it| it.name == NODE_NAME);
    (written.into_iter().chain([0])).find(|&it| all[it].values.len() >= real)
}

/// The name of a state as the file has it.
pub(super) fn own_name(model: &Model, state: StateId) -> Option<&str> {
    names(model).map(|index| pair(model, state, index).1)
}

/// What follows the word "state": its name, or else its number in the file.
pub(super) fn state_name(model: &Model, state: StateId) -> String {
    own_name(model, state).map_or_else(|| model.state_number(state).to_string(), escape)
}

pub fn state_named(model: &Model, name: &str) -> Option<StateId> {
    let (index, mut states) = (names(model)?, (0..model.state_count() as u32).map(StateId));
    states.find(|&state| pair(model, state, index).1 == name)
}

pub(super) fn names_in(formula: &str) -> HashSet<&str> {
    start::words(formula).collect()
}

/// The parameters that have a value, and are not internal, the state's name, or shown by their parts.
fn shown(model: &Model) -> impl Iterator<Item = usize> {
    let is_shown =
        |it: &Parameter| !(it.values.is_empty() || it.name.starts_with("__") || it.sort == WHOLE);
    let first = usize::from(names(model).is_some());
    (first..model.parameters().len()).filter(move |&index| is_shown(&model.parameters()[index]))
}

fn pair(model: &Model, state: StateId, index: usize) -> (&str, &str) {
    let Parameter { name, values, .. } = &model.parameters()[index];
    (name, &values[model.value(state, index)])
}

fn assignment((name, value): (&str, &str)) -> String {
    escape(&format!("{name} = {value}"))
}
