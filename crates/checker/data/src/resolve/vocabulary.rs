//! The names in the part of a model that a formula may be about: some labels, and some state
//! parameters.

use crate::syntax::{Reader, Shape, Span, shape};
use mucert_formulas::translate::Labels;
use mucert_models::{Model, Parameter, Role};
use std::collections::{BTreeSet, HashMap, HashSet};

#[derive(Default)]
pub struct Vocabulary<'a> {
    pub model: Option<&'a Model>,
    /// The state parameters that the formula names, with their indices in the model.
    /// They are the first variables of the formula, in this order.
    parameters: Vec<(usize, &'a Parameter)>,
    /// By name, the position among `parameters`.
    positions: HashMap<&'a str, usize>,
    /// Those of the labels, with their numbers of arguments.
    actions: HashSet<(&'a str, usize)>,
    in_labels: HashSet<&'a str>,
    in_parameters: HashSet<&'a str>,
    /// The names in the labels that a multi-action of the formula may match.
    in_matched: HashSet<&'a str>,
}

impl<'a> Vocabulary<'a> {
    /// `shapes` are those of the formula's multi-actions, and `free` its names that nothing binds.
    pub fn new(
        model: Option<&'a Model>,
        labels: &Labels<'a>,
        shapes: &HashMap<Shape, Span>,
        free: &HashSet<&str>,
    ) -> Self {
        let mut this = Vocabulary {
            model,
            ..Vocabulary::default()
        };
        let named: HashSet<_> = shapes.keys().flatten().map(|action| action.0).collect();
        for (_, label) in &labels.written {
            let shape = shape(&label.actions);
            let may_match = shapes.contains_key(&shape);
            this.actions.extend(shape);
            let actions = label
                .actions
                .iter()
                .filter(|action| named.contains(action.0));
            for name in actions
                .flat_map(|action| &action.1)
                .flat_map(|text| Reader::new(text).names())
            {
                this.in_labels.insert(name);
                this.in_matched.extend(may_match.then_some(name));
            }
        }
        for (index, parameter) in model.map_or(&[][..], Model::parameters).iter().enumerate() {
            if free.contains(&*parameter.name) {
                let position = this.parameters.len();
                this.positions.insert(&parameter.name, position);
                this.parameters.push((index, parameter));
                for value in &parameter.values {
                    this.in_parameters.extend(Reader::new(value).names());
                }
            }
        }
        this
    }

    pub fn parameters(&self) -> &[(usize, &'a Parameter)] {
        &self.parameters
    }

    pub fn parameter(&self, name: &str) -> Option<(usize, &'a Parameter)> {
        (self.positions.get(name)).map(|&position| (position, self.parameters[position].1))
    }

    pub fn has_action(&self, name: &str, arguments: usize) -> bool {
        let is_word = |model: &Model| model.meaning(Role::Action, name).is_some();
        self.actions.contains(&(name, arguments))
            || arguments == 0 && self.model.is_some_and(is_word)
    }

    /// Whether a name is in an argument of an action that the formula names.
    pub fn in_labels(&self, name: &str) -> bool {
        self.in_labels.contains(name)
    }

    /// Whether a name is in a value of a state parameter that the formula names.
    pub fn in_parameters(&self, name: &str) -> bool {
        self.in_parameters.contains(name)
    }

    /// The names in the values that the formula may meet.
    pub fn names(&self) -> BTreeSet<&'a str> {
        let names = self.in_matched.union(&self.in_parameters);
        names.copied().collect()
    }
}
