//! The part of a model that a formula may be about: some labels, and some state parameters.

use super::mentions::Mentions;
use crate::formula::syntax::label::{self, Reader, Written};
use crate::{LabelId, Model, Parameter};
use std::collections::HashSet;

pub struct Vocabulary<'a> {
    labels: Vec<(LabelId, Vec<Written<'a>>)>,
    parameters: Vec<(usize, &'a Parameter)>,
    in_labels: HashSet<&'a str>,
    in_parameters: HashSet<&'a str>,
}

impl<'a> Vocabulary<'a> {
    pub fn new(model: &'a Model, mentions: &Mentions) -> Self {
        let (mut labels, mut in_labels) = (Vec::new(), HashSet::new());
        for (id, label) in (0..).map(LabelId).zip(model.labels()) {
            let is_named = |name| mentions.actions.contains(name);
            if !mentions.actions.is_empty()
                && let Some(actions) = label::actions(label)
                && actions.iter().any(|action| is_named(action.0))
            {
                let named = actions.iter().filter(|action| is_named(action.0));
                in_labels.extend(
                    named
                        .flat_map(|it| &it.1)
                        .flat_map(|it| Reader::new(it).names()),
                );
                labels.push((id, actions));
            }
        }
        let all = model.parameters().iter().enumerate();
        let parameters: Vec<_> = all
            .filter(|it| mentions.free.contains(&*it.1.name))
            .collect();
        let values = parameters.iter().flat_map(|(_, it)| &it.values);
        Vocabulary {
            labels,
            in_labels,
            in_parameters: values.flat_map(|it| Reader::new(it).names()).collect(),
            parameters,
        }
    }

    /// The multi-actions in which the formula names an action.
    pub fn labels(&self) -> &[(LabelId, Vec<Written<'a>>)] {
        &self.labels
    }

    /// The state parameters that the formula names, with their indices in the model.
    /// They are the first variables of the formula, in this order.
    pub fn parameters(&self) -> &[(usize, &'a Parameter)] {
        &self.parameters
    }

    /// Whether a name is in an argument of an action that the formula names.
    pub fn in_labels(&self, name: &str) -> bool {
        self.in_labels.contains(name)
    }

    /// Whether a name is in a value of a state parameter that the formula names.
    pub fn in_parameters(&self, name: &str) -> bool {
        self.in_parameters.contains(name)
    }
}
