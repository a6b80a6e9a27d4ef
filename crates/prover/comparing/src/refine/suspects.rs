//! The states that a sweep has to look at.

use crate::lts::Lts;
use mucert_check::compare::TAU;
use mucert_inputs::{Error, limits};

/// The sources of the steps into each state, those of passed silent steps first.
struct Predecessors {
    /// Two for each state, and an end.
    offsets: Vec<u32>,
    sources: Vec<u32>,
}

impl Predecessors {
    fn new(lts: &Lts) -> Result<Self, Error> {
        let list = |action: u32, target: u32| {
            2 * target as usize + usize::from(!lts.is_silent || action != TAU)
        };
        let mut offsets = limits::filled(0, 2 * lts.state_count() + 1)?;
        (lts.steps.iter()).for_each(|it| offsets[list(it.action, it.target)] += 1);
        (1..offsets.len()).for_each(|index| offsets[index] += offsets[index - 1]);
        let mut sources = limits::filled(0, lts.steps.len())?;
        for state in 0..lts.state_count() as u32 {
            for step in lts.steps(state) {
                let place = &mut offsets[list(step.action, step.target)];
                *place -= 1;
                sources[*place as usize] = state;
            }
        }
        Ok(Predecessors { offsets, sources })
    }

    /// Those of the first list of a state, or of both.
    #[inline]
    fn of(&self, state: u32, lists: usize) -> &[u32] {
        let first = 2 * state as usize;
        &self.sources[self.offsets[first] as usize..self.offsets[first + lists] as usize]
    }
}

/// They are all states while many move. The steps are reversed only once few do.
pub(super) struct Suspects {
    words: Vec<u64>,
    /// The word before which all are 0.
    cursor: usize,
    states: usize,
    is_everyone: bool,
    predecessors: Option<Predecessors>,
}

impl Suspects {
    pub fn everyone(states: usize) -> Result<Self, Error> {
        Ok(Suspects {
            words: limits::filled(u64::MAX, states.div_ceil(64))?,
            cursor: 0,
            states,
            is_everyone: true,
            predecessors: None,
        })
    }

    /// Starts again with the states that have moved, and those with a step to one.
    pub fn restart(&mut self, lts: &Lts, moved: &[u32]) -> Result<(), Error> {
        (self.cursor, self.is_everyone) = (0, 4 * moved.len() > self.states);
        if self.is_everyone {
            self.words.fill(u64::MAX);
            return Ok(());
        }
        let predecessors = match &mut self.predecessors {
            Some(known) => known,
            unknown => unknown.insert(Predecessors::new(lts)?),
        };
        for state in moved {
            for &suspect in predecessors.of(*state, 2).iter().chain([state]) {
                self.words[suspect as usize / 64] |= 1 << (suspect % 64);
            }
        }
        Ok(())
    }

    /// Adds the states with a passed silent step to one that was just taken. They are higher.
    #[inline]
    pub fn add_above(&mut self, state: u32) {
        if let Some(predecessors) = self.predecessors.as_ref().filter(|_| !self.is_everyone) {
            for &suspect in predecessors.of(state, 1) {
                self.words[suspect as usize / 64] |= 1 << (suspect % 64);
            }
        }
    }

    /// Removes the lowest.
    #[inline]
    pub fn take(&mut self) -> Option<u32> {
        while *self.words.get(self.cursor)? == 0 {
            self.cursor += 1;
        }
        let word = &mut self.words[self.cursor];
        let state = 64 * self.cursor + word.trailing_zeros() as usize;
        *word &= if state < self.states { *word - 1 } else { 0 };
        (state < self.states).then_some(state as u32)
    }
}
