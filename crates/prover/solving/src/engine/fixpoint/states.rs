//! Subsets of S as bit sets, with the preimage and the weakest precondition.

use mucert_inputs::formula::Set;
use mucert_inputs::{Error, Model, StateId, limits};

/// A set of states. The bits past the last state are 0.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct States(Vec<u64>);

impl States {
    /// ∅.
    pub fn none(model: &Model) -> Result<Self, Error> {
        limits::filled(0, model.state_count().div_ceil(64)).map(States)
    }

    /// S.
    pub fn all(model: &Model) -> Result<Self, Error> {
        let count = model.state_count();
        let mut words = limits::filled(u64::MAX, count.div_ceil(64))?;
        if let Some(last) = words.last_mut() {
            *last >>= count.next_multiple_of(64) - count;
        }
        Ok(States(words))
    }

    #[inline]
    pub fn contains(&self, state: StateId) -> bool {
        self.0[state.0 as usize / 64] >> (state.0 % 64) & 1 == 1
    }

    pub fn is_empty(&self) -> bool {
        self.0.iter().all(|&word| word == 0)
    }

    /// The members, in ascending order.
    pub fn iter(&self) -> impl Iterator<Item = StateId> {
        let words = self.0.iter().enumerate();
        words.flat_map(|(index, &word)| members(index, word))
    }

    pub fn union(mut self, other: &States) -> Self {
        self.insert_all(other);
        self
    }

    pub fn insert_all(&mut self, other: &States) {
        self.combine(other, |a, b| a | b);
    }

    pub fn intersection(mut self, other: &States) -> Self {
        self.combine(other, |a, b| a & b);
        self
    }

    pub fn difference(mut self, other: &States) -> Self {
        self.combine(other, |a, b| a & !b);
        self
    }

    fn combine(&mut self, other: &States, operator: impl Fn(u64, u64) -> u64) {
        for (word, &other) in self.0.iter_mut().zip(&other.0) {
            *word = operator(*word, other);
        }
    }

    /// The members that pass a test.
    pub fn filter(mut self, test: impl Fn(StateId) -> bool) -> Self {
        for (index, word) in self.0.iter_mut().enumerate() {
            for state in members(index, *word) {
                *word &= !(u64::from(!test(state)) << (state.0 % 64));
            }
        }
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

#[inline]
fn members(index: usize, mut word: u64) -> impl Iterator<Item = StateId> {
    std::iter::from_fn(move || {
        let bit = word.trailing_zeros();
        word &= word.checked_sub(1)?;
        Some(StateId(index as u32 * 64 + bit))
    })
}

/// The targets of the transitions with a label in `a`, in the order of the game's moves.
#[inline]
pub(super) fn successors(model: &Model, a: &Set, state: StateId) -> impl Iterator<Item = StateId> {
    let transitions = model.successors(state).iter();
    transitions.filter_map(|it| a.contains(it.label.0).then_some(it.target))
}
