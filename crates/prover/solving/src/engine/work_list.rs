//! Positions, as equation or node and state, whose consequences are still to be drawn.

use mucert_inputs::{Error, limits};
use std::collections::vec_deque::{Iter, VecDeque};

/// So many entries of the work list have their transitions fetched at once.
const BATCH: usize = 64;
/// Fewer than these gain nothing by it.
const FEW: usize = 8;

/// The states of the positions that come next.
pub(super) struct Soon<'a>(Iter<'a, (u32, u32)>);

impl Iterator for Soon<'_> {
    type Item = u32;

    #[inline]
    fn next(&mut self) -> Option<u32> {
        self.0.next().map(|&(_, state)| state)
    }
}

#[derive(Default)]
pub(super) struct WorkList {
    positions: VecDeque<(u32, u32)>,
    /// So many at the front have had their transitions fetched.
    fetched: usize,
}

impl WorkList {
    pub fn is_empty(&self) -> bool {
        self.positions.is_empty()
    }

    pub fn iter(&self) -> impl Iterator<Item = (usize, u32)> {
        self.positions
            .iter()
            .map(|&(equation, state)| (equation as usize, state))
    }

    #[inline]
    pub fn push(&mut self, equation: usize, state: u32) -> Result<(), Error> {
        (self.positions.try_reserve(1)).map_err(limits::out_of_memory)?;
        self.positions.push_back((equation as u32, state));
        Ok(())
    }

    /// Takes the first position. Now and then, `fetch` is given the states that come next.
    #[inline]
    pub fn pop(&mut self, fetch: impl FnOnce(Soon)) -> Option<(usize, u32)> {
        let (equation, state) = self.positions.pop_front()?;
        if self.fetched == 0 && self.positions.len() >= FEW {
            self.fetched = self.positions.len().min(BATCH);
            fetch(Soon(self.positions.range(..self.fetched)));
        }
        self.fetched = self.fetched.saturating_sub(1);
        Some((equation as usize, state))
    }
}
