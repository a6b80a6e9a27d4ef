//! The states that evidence is in: those of a model, or the markings that the plays on a net pass.
//! Every `String` from here is safe to print.

use super::evidence::{Point, Step};
use super::findings::Test;
use super::net::{Tokens, Trail};
use super::parameters::{Valuation, state_name};
use mucert_inputs::{Model, StateId};
use std::borrow::Cow;

pub(super) enum Space<'a> {
    /// All states are known. Those of a net have their markings too.
    Listed(Cow<'a, Model>, Option<Box<Tokens<'a>>>),
    /// Only the markings of the evidence are known, so nothing can be said of all states.
    Played(Box<Trail<'a>>),
}

impl<'a> Space<'a> {
    pub fn of(model: &'a Model) -> Self {
        Space::Listed(Cow::Borrowed(model), None)
    }

    pub fn model(&self) -> Option<&Model> {
        match self {
            Space::Listed(model, _) => Some(model),
            Space::Played(_) => None,
        }
    }

    pub fn tokens(&self) -> Option<&Tokens<'a>> {
        match self {
            Space::Listed(_, tokens) => tokens.as_deref(),
            Space::Played(trail) => Some(&trail.tokens),
        }
    }

    /// What tells a state from the others in a drawing or a page. In a model it is the file's number.
    pub fn key(&self, state: u32) -> u32 {
        match self {
            Space::Listed(model, _) => model.state_number(StateId(state)),
            Space::Played(_) => state + 1,
        }
    }

    /// What follows the word "state".
    pub fn name(&self, state: u32) -> String {
        match self {
            Space::Listed(model, _) => state_name(model, StateId(state)),
            Space::Played(trail) => trail.number(state).to_string(),
        }
    }

    /// All labels, by their index.
    pub fn labels(&self) -> Box<dyn Iterator<Item = &str> + '_> {
        match self {
            Space::Listed(model, _) => Box::new(model.labels().iter().map(String::as_str)),
            Space::Played(trail) => {
                let transitions = trail.tokens.net().transitions().iter();
                Box::new(transitions.map(|transition| &*transition.id))
            }
        }
    }

    /// The label of a step as in the file. Of several in a row, it is the first.
    pub fn label(&self, step: Step) -> &str {
        match self {
            Space::Listed(model, _) => {
                let transition = model.successors(StateId(step.from))[step.successor as usize];
                &model.labels()[transition.label.0 as usize]
            }
            Space::Played(trail) => &trail.tokens.net().transition(trail.first(step)).id,
        }
    }

    /// What a step on a net does, in the names that its author sees.
    pub fn caption(&self, step: Step) -> Option<String> {
        match self {
            Space::Listed(_, tokens) => tokens.as_ref().map(|tokens| {
                (tokens.names).transition(tokens.enabled(step.from)[step.successor as usize])
            }),
            Space::Played(trail) => Some(trail.action(step)),
        }
    }

    /// The number of transitions that a step stands for.
    pub fn length(&self, step: Step) -> u128 {
        match self {
            Space::Listed(..) => 1,
            Space::Played(trail) => trail.stretch(step).map_or(1, |stretch| stretch.length),
        }
    }

    /// The values that a `val(…)` with this text reads.
    pub fn read_by(&self, state: u32, text: &str) -> Valuation {
        match self {
            Space::Listed(model, _) => Valuation::read_by(model, StateId(state), text),
            Space::Played(trail) => trail.tokens.read_by(state, text),
        }
    }

    pub fn is_deadlock(&self, state: u32) -> bool {
        match self {
            Space::Listed(model, _) => model.successors(StateId(state)).is_empty(),
            Space::Played(trail) => trail.tokens.enabled(state).is_empty(),
        }
    }

    pub fn passes(&self, state: u32, test: &Test) -> bool {
        match (self, test) {
            (Space::Listed(..), Test::Among(_, states)) => states.contains(state),
            (Space::Listed(model, _), Test::Enables(labels)) => {
                let mut transitions = model.successors(StateId(state)).iter();
                transitions.any(|transition| labels.contains(transition.label.0))
            }
            (Space::Played(trail), Test::Among(node, _)) => trail.holds(state, *node),
            (Space::Played(trail), Test::Enables(labels)) => {
                (trail.tokens.enabled(state).iter()).any(|transition| labels.contains(transition.0))
            }
        }
    }

    /// Whether a point has no moves because a region takes the play over.
    pub fn hands_over(&self, point: Point) -> bool {
        matches!(self, Space::Played(trail) if trail.hands_over(point))
    }
}
