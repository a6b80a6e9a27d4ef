//! Two models as one system, with actions in place of labels.

use crate::{Hiding, NumberValues, number_actions};
use mucert_models::{Model, StateId};
use mucert_text::{Error, escape};

/// The silent action.
pub const TAU: u32 = 0;

/// A transition, as seen from its source.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Step {
    /// The number of its action.
    pub action: u32,
    /// The state that it leads to.
    pub target: u32,
}

/// The targets of those of some sorted steps that have one action, ascending.
#[inline]
pub fn targets(steps: &[Step], action: u32) -> impl Iterator<Item = u32> + Clone {
    let from = &steps[steps.partition_point(|step| step.action < action)..];
    (from.iter()).map_while(move |step| (step.action == action).then_some(step.target))
}

/// The states of LEFT, and then those of RIGHT, numbered through.
#[derive(Clone)]
pub struct Union<'a> {
    /// LEFT and RIGHT.
    pub models: [&'a Model; 2],
    hiding: Hiding<'a>,
    values: NumberValues,
    /// The action of each of LEFT's labels, and then of each of RIGHT's.
    pub actions: Vec<u32>,
}

impl<'a> Union<'a> {
    /// LEFT and RIGHT, with the actions of some names hidden.
    pub fn new(
        models: [&'a Model; 2],
        hidden: &'a [String],
        values: NumberValues,
    ) -> Result<Self, Error> {
        let mut hiding = Hiding::new(hidden);
        let labels = models.into_iter().flat_map(Model::labels);
        let rests: Result<Vec<_>, _> = labels.map(|label| hiding.rest(label)).collect();
        Ok(Union {
            models,
            hiding,
            values,
            actions: number_actions(&rests?, values)?,
        })
    }

    /// FOR STORED CERTIFICATES: a label that is no multi-action, such as `ch.put(1)`, is hidden only
    /// by its whole text.
    pub(crate) fn hiding_less(&self) -> Result<Self, Error> {
        let mut this = self.clone();
        let labels = self.models.into_iter().flat_map(Model::labels);
        let rests = labels.map(|label| this.hiding.rest_of_actions(label));
        this.actions = number_actions(&rests.collect::<Result<Vec<_>, _>>()?, self.values)?;
        Ok(this)
    }

    /// The number of states of both models.
    pub fn state_count(&self) -> u32 {
        (self.models[0].state_count() + self.models[1].state_count()) as u32
    }

    /// The number of actions. The silent one always counts.
    pub fn action_count(&self) -> u32 {
        self.actions.iter().max().unwrap_or(&TAU) + 1
    }

    /// The initial states of LEFT and RIGHT.
    pub fn initial(&self) -> [u32; 2] {
        let [left, right] = self.models.map(|model| model.initial().0);
        [left, self.models[0].state_count() as u32 + right]
    }

    /// The steps from a state, in the order of its model.
    #[inline]
    pub fn steps(&self, state: u32) -> impl ExactSizeIterator<Item = Step> + Clone {
        let [left, right] = self.models;
        let (model, first_state, actions) = match left.state_count() as u32 {
            count if state < count => (left, 0, &self.actions[..]),
            count => (right, count, &self.actions[left.labels().len()..]),
        };
        let transitions = model.successors(StateId(state - first_state));
        transitions.iter().map(move |transition| Step {
            action: actions[transition.label.0 as usize],
            target: first_state + transition.target.0,
        })
    }

    /// A state in the user's terms.
    pub(crate) fn describe(&self, state: u32) -> String {
        let [left, right] = self.models;
        match state.checked_sub(left.state_count() as u32) {
            None => format!("LEFT's state {}", left.state_number(StateId(state))),
            Some(own) => format!("RIGHT's state {}", right.state_number(StateId(own))),
        }
    }

    /// Reasons to doubt that the silent steps are those that were meant.
    pub fn warnings(&self) -> Vec<String> {
        let has = |model: &Model, text: &str| model.labels().iter().any(|label| label == text);
        let is_cadp = |model: &&Model| has(model, "i") && !has(model, "tau");
        let mut warnings = Vec::new();
        if self.models.iter().any(is_cadp) && !self.hiding.clone().hides("i") {
            let doubt = "a model has the label `i` and no `tau`: if `i` is silent, add --tau i";
            warnings.push(format!("{doubt} [visible-i]"));
        }
        for name in self.hiding.idle().filter(|&name| name != "tau").map(escape) {
            let doubt = "hides nothing: no action has that name";
            warnings.push(format!("--tau {name} {doubt} [hides-nothing={name}]"));
        }
        warnings
    }
}
