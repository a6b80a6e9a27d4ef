//! The names and parameters of states, as they are shown. Every `String` from here is safe to print.

use mucert_inputs::{Model, Parameter, StateId, escape};
use mucert_vocabulary::conventions::{NODE_NAME, WHOLE, is_drawn};
use mucert_vocabulary::labels::words;
use mucert_vocabulary::start;
use std::collections::HashSet;

/// A state with more zeros than this, such as a marking of a net, only counts them.
pub(super) const ZEROS: usize = 8;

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
        let all: Vec<_> = wanted.map(|index| pair(model, state, index)).collect();
        let is_sparse = all.iter().filter(|(_, value)| *value == "0").count() > ZEROS;
        let (zeros, others): (Vec<_>, _) = all
            .into_iter()
            .partition(|(_, value)| is_sparse && *value == "0");
        Valuation {
            values: others.into_iter().map(assignment).collect(),
            zeros: zeros.into_iter().map(|(name, _)| escape(name)).collect(),
        }
    }

    /// Those that the text of a formula names, or their parts.
    pub fn read_by(model: &Model, state: StateId, formula: &str) -> Self {
        let names = names_in(formula);
        let is_named = |parameter: &&Parameter| names.contains(&*parameter.name);
        let wholes = model
            .parameters()
            .iter()
            .filter(is_named)
            .filter(|parameter| parameter.sort == WHOLE);
        let stems =
            Vec::from_iter(wholes.map(|whole| format!("{}_", whole.name.trim_end_matches('\''))));
        Valuation::of(model, state, |index| {
            let parameter = &model.parameters()[index];
            is_named(&parameter) || stems.iter().any(|stem| parameter.name.starts_with(stem))
        })
    }

    /// Those that a step changes.
    pub fn changed(model: &Model, from: StateId, to: StateId) -> Self {
        let changed =
            shown(model).filter(|&index| model.value(from, index) != model.value(to, index));
        Valuation {
            values: changed
                .map(|index| assignment(pair(model, to, index)))
                .collect(),
            zeros: Vec::new(),
        }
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
    let all = is_drawn(model).then(|| model.parameters())?;
    let real = model.state_count() - usize::from(start::is_added(model));
    let written = all.iter().position(|parameter| parameter.name == NODE_NAME);
    (written.into_iter().chain([0])).find(|&index| all[index].values.len() >= real)
}

/// The name of a state as the file has it.
pub(super) fn own_name(model: &Model, state: StateId) -> Option<&str> {
    names(model).map(|index| pair(model, state, index).1)
}

/// What follows the word "state": its name, or else its number in the file.
pub(super) fn state_name(model: &Model, state: StateId) -> String {
    own_name(model, state).map_or_else(|| model.state_number(state).to_string(), escape)
}

/// The state that a converted design calls by this name.
pub fn state_named(model: &Model, name: &str) -> Option<StateId> {
    let (index, mut states) = (names(model)?, (0..model.state_count() as u32).map(StateId));
    states.find(|&state| pair(model, state, index).1 == name)
}

pub(super) fn names_in(formula: &str) -> HashSet<&str> {
    words(formula).collect()
}

/// The parameters that have a value, and are not internal, the state's name, or shown by their parts.
fn shown(model: &Model) -> impl Iterator<Item = usize> {
    let is_shown = |parameter: &Parameter| {
        !(parameter.values.is_empty()
            || parameter.name.starts_with("__")
            || parameter.sort == WHOLE)
    };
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
