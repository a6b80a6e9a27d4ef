//! Subsets of S as bit sets, with the preimage and the weakest precondition.

use mucert_graphs::BitSet;
use mucert_inputs::formula::Set;
use mucert_inputs::{Error, Model, StateId};

/// A subset of S, with the operations as the paper writes them.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct States(BitSet);

impl States {
    /// ∅.
    pub fn none(model: &Model) -> Result<Self, Error> {
        BitSet::empty(model.state_count()).map(States)
    }

    /// S.
    pub fn all(model: &Model) -> Result<Self, Error> {
        BitSet::full(model.state_count()).map(States)
    }

    #[inline]
    pub fn contains(&self, state: StateId) -> bool {
        self.0.contains(state.0 as usize)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The members, in ascending order.
    pub fn iter(&self) -> impl Iterator<Item = StateId> {
        self.0.iter().map(StateId)
    }

    pub fn union(mut self, other: &States) -> Self {
        self.insert_all(other);
        self
    }

    pub fn insert_all(&mut self, other: &States) {
        self.0.add(&other.0);
    }

    pub fn intersection(mut self, other: &States) -> Self {
        self.0.intersect(&other.0);
        self
    }

    pub fn difference(mut self, other: &States) -> Self {
        self.0.remove(&other.0);
        self
    }

    /// The members that pass a test.
    pub fn filter(mut self, test: impl Fn(StateId) -> bool) -> Self {
        self.0.retain(|state| test(StateId(state)));
        self
    }

    /// The members that are in pre(a)(U): some `a`-successor is in `u`.
    pub fn pre(self, model: &Model, a: &Set, u: &States) -> Self {
        self.filter(|state| successors(model, a, state).any(|next| u.contains(next)))
    }

    /// The members that are in the weakest precondition: every `a`-successor is in `u`.
    pub fn pre_tilde(self, model: &Model, a: &Set, u: &States) -> Self {
        self.filter(|state| successors(model, a, state).all(|next| u.contains(next)))
    }
}

/// The targets of the transitions with a label in `a`, in the order of the game's moves.
#[inline]
pub(super) fn successors(model: &Model, a: &Set, state: StateId) -> impl Iterator<Item = StateId> {
    let transitions = model.successors(state).iter();
    transitions.filter_map(|step| a.contains(step.label.0).then_some(step.target))
}
