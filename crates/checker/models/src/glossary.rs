//! What the words of a formula mean on a model that was made from a design with names of its own.

use crate::{Column, LabelId, Model, Parameter, StateId, Transition};
use std::collections::HashMap;

/// How a word stands in a formula.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    /// A name without arguments, a label in its quotes, or `like` and a pattern in its quotes.
    Action,
    /// A name with arguments, or one in a multi-action.
    Term,
    /// A name in a test.
    Parameter,
}

/// For each word that the design knows, the labels that it means, or why it is refused.
pub type Glossary = HashMap<(Role, String), Result<Vec<LabelId>, String>>;

impl Model {
    /// A model that starts in its first state. `offsets` says where the transitions of each state
    /// start, and then where those of the last one end.
    pub fn listed(labels: Vec<String>, offsets: Vec<u32>, transitions: Vec<Transition>) -> Self {
        Model {
            initial: StateId(0),
            labels,
            offsets,
            transitions,
            parameters: Vec::new(),
            values: Vec::new(),
            glossary: Glossary::new(),
            first_number: 1,
            warnings: Vec::new(),
        }
    }

    /// Replaces the state parameters, and the glossary. That does not count in the digest.
    pub fn set_words(&mut self, parameters: Vec<(Parameter, Column)>, glossary: Glossary) {
        (self.parameters, self.values) = parameters.into_iter().unzip();
        self.glossary = glossary;
    }

    /// What the glossary says of a word. An action also has the labels that it fits by their text.
    pub fn meaning(&self, role: Role, word: &str) -> Option<&Result<Vec<LabelId>, String>> {
        self.glossary.get(&(role, word.to_owned()))
    }
}
