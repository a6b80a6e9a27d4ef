//! Sets of labels and of states.

use super::Node;
use crate::limits;
use crate::syntax::{Outcome, Span};
use std::collections::HashSet;
use std::sync::Arc;

/// A set of labels or of states, by index.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Set(Arc<[u64]>);

impl Set {
    /// Whether the label or state with this index is a member.
    #[inline]
    pub fn contains(&self, index: u32) -> bool {
        self.0[index as usize / 64] >> (index % 64) & 1 == 1
    }

    /// Its members, ascending.
    pub fn members(&self) -> impl Iterator<Item = u32> {
        let words = (0..).step_by(64).zip(&*self.0).filter(|word| *word.1 != 0);
        (words.flat_map(|(first, _)| first..first + 64)).filter(|&index| self.contains(index))
    }

    /// Out of `0..size`, those that are listed, or else all the `others`. None is listed twice.
    pub fn of(size: usize, others: bool, listed: impl IntoIterator<Item = u32>) -> Set {
        let mut words = vec![if others { u64::MAX } else { 0 }; size.div_ceil(64)];
        if let Some(last) = words.last_mut() {
            *last >>= size.next_multiple_of(64) - size;
        }
        for index in listed {
            words[index as usize / 64] ^= 1 << (index % 64);
        }
        Set(words.into())
    }

    /// Out of `0..size`, those that pass a test.
    pub fn of_those(size: usize, test: impl Fn(u32) -> bool) -> Set {
        let word = |first: usize| {
            let indices = first..size.min(first + 64);
            indices.fold(0, |word, i| word | u64::from(test(i as u32)) << (i % 64))
        };
        Set((0..size).step_by(64).map(word).collect())
    }
}

/// Keeps each set once, within a limit on their memory.
#[derive(Default)]
pub struct Sets {
    known: HashSet<Set>,
    bytes: usize,
}

impl Sets {
    /// Fails unless so many more sets out of `0..size` fit.
    pub fn make_room(&self, sets: usize, size: usize, span: Span) -> Outcome<()> {
        let bytes = sets.saturating_mul(size.div_ceil(8));
        span.within(limits::SETS, self.bytes.saturating_add(bytes))?;
        let trial = mucert_text::limits::filled(0_u8, bytes + size / 4);
        span.allocated(trial).map(drop)
    }

    /// The set out of `0..size` that `make` gives.
    pub fn keep(&mut self, size: usize, span: Span, make: impl FnOnce() -> Set) -> Outcome<Set> {
        self.make_room(1, size, span)?;
        let set = make();
        if self.known.insert(set.clone()) {
            self.bytes += size.div_ceil(8);
        }
        Ok(self.known.get(&set).cloned().unwrap_or(set))
    }

    /// The node of a test, given whether it holds in each state. It is a constant if it can be.
    pub fn test(&mut self, holds: &[bool], span: Span) -> Outcome<Node> {
        if !holds.contains(&!holds[0]) {
            return Ok(Node::connective(holds[0], Vec::new()));
        }
        let states = || Set::of_those(holds.len(), |state| holds[state as usize]);
        self.keep(holds.len(), span, states).map(Node::Proposition)
    }
}
