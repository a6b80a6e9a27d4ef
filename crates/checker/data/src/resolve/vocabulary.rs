//! The part of a model that a formula may be about: some labels, and some state parameters.

use super::mentions::Mentions;
use crate::syntax::{Cause, Outcome, Reader, Written, shape};
use mucert_models::{LabelId, Model, Parameter};
use std::collections::{HashMap, HashSet};

#[derive(Default)]
pub struct Vocabulary<'a> {
    labels: Vec<(LabelId, Written<'a>)>,
    parameters: Vec<(usize, &'a Parameter)>,
    /// By name, the position among `parameters`.
    positions: HashMap<&'a str, usize>,
    /// Those of `labels`, with their numbers of arguments.
    actions: HashSet<(&'a str, usize)>,
    in_labels: HashSet<&'a str>,
    in_parameters: HashSet<&'a str>,
    /// The names in the labels that a multi-action of the formula may match.
    in_matched: HashSet<&'a str>,
}

/// The names in the arguments of the actions that pass a test.
fn names_in<'a>(label: &Written<'a>, test: impl Fn(&str) -> bool) -> impl Iterator<Item = &'a str> {
    let actions = label.actions.iter().filter(move |action| test(action.0));
    (actions.flat_map(|action| &action.1)).flat_map(|text| Reader::new(text).names())
}

impl<'a> Vocabulary<'a> {
    pub fn new(model: &'a Model, mentions: &Mentions) -> Outcome<Self> {
        let mut this = Vocabulary::default();
        let names: HashSet<_> = mentions.shapes.keys().flatten().map(|it| it.0).collect();
        for (id, text) in (0..).zip(model.labels()).filter(|_| !names.is_empty()) {
            let is_named = |it: &Written| it.actions.iter().any(|it| names.contains(it.0));
            let Some(label) = Written::read(text).filter(is_named) else {
                continue;
            };
            let shape = shape(&label.actions);
            match (mentions.shapes.get(&shape), label.timed) {
                (Some(span), true) => {
                    let message = format!(
                        "timed models are not supported: this may be about the label \"{text:.200}\""
                    );
                    return span.fail(Cause::Unsupported, message);
                }
                (Some(_), false) => this.in_matched.extend(names_in(&label, |_| true)),
                (None, true) => continue,
                (None, false) => {}
            }
            this.actions.extend(shape);
            this.in_labels
                .extend(names_in(&label, |name| names.contains(name)));
            this.labels.push((LabelId(id), label));
        }
        for (index, parameter) in model.parameters().iter().enumerate() {
            if mentions.free.contains(&*parameter.name) {
                this.positions
                    .insert(&parameter.name, this.parameters.len());
                this.parameters.push((index, parameter));
                let values = parameter.values.iter();
                this.in_parameters
                    .extend(values.flat_map(|it| Reader::new(it).names()));
            }
        }
        Ok(this)
    }

    /// The multi-actions in which the formula names an action.
    pub fn labels(&self) -> &[(LabelId, Written<'a>)] {
        &self.labels
    }

    /// The state parameters that the formula names, with their indices in the model.
    /// They are the first variables of the formula, in this order.
    pub fn parameters(&self) -> &[(usize, &'a Parameter)] {
        &self.parameters
    }

    pub fn parameter(&self, name: &str) -> Option<(usize, &'a Parameter)> {
        (self.positions.get(name)).map(|&position| (position, self.parameters[position].1))
    }

    pub fn has_action(&self, name: &str, arguments: usize) -> bool {
        self.actions.contains(&(name, arguments))
    }

    /// Whether a name is in an argument of an action that the formula names.
    pub fn in_labels(&self, name: &str) -> bool {
        self.in_labels.contains(name)
    }

    /// Whether a name is in a value of a state parameter that the formula names.
    pub fn in_parameters(&self, name: &str) -> bool {
        self.in_parameters.contains(name)
    }

    /// The names in the values that the formula may meet, sorted.
    pub fn names(&self) -> Vec<&'a str> {
        let mut names: Vec<_> = self
            .in_matched
            .union(&self.in_parameters)
            .copied()
            .collect();
        names.sort_unstable();
        names
    }
}
