//! The states that a sweep has to look at.

use crate::lts::Lts;
use mucert_check::compare::{Step, TAU};
use mucert_graphs::{Adjacency, BitSet};
use mucert_inputs::Error;

/// The sources of the steps into each state, in two lists: those of passed silent steps come first.
struct Predecessors(Adjacency);

impl Predecessors {
    fn new(lts: &Lts) -> Result<Self, Error> {
        let is_silent = lts.is_silent;
        let list = move |step: &Step| {
            2 * step.target as usize + usize::from(!is_silent || step.action != TAU)
        };
        let steps_from = |state| lts.steps(state).iter().map(move |step| (list(step), state));
        let steps = (0..lts.state_count() as u32).flat_map(steps_from);
        let lists = lts.steps.entries().iter().map(list);
        Adjacency::grouped(2 * lts.state_count(), lists, steps).map(Predecessors)
    }

    /// Those of the first list of a state, or of both.
    #[inline]
    fn of(&self, state: u32, lists: usize) -> &[u32] {
        let first = 2 * state as usize;
        self.0.of_all(first..first + lists)
    }
}

/// They are all states while many move. The steps are reversed only once few do.
pub(super) struct Suspects {
    states: BitSet,
    /// The word before which all are 0.
    cursor: usize,
    is_everyone: bool,
    predecessors: Option<Predecessors>,
}

impl Suspects {
    pub fn everyone(states: usize) -> Result<Self, Error> {
        Ok(Suspects {
            states: BitSet::full(states)?,
            cursor: 0,
            is_everyone: true,
            predecessors: None,
        })
    }

    /// Starts again with the states that have moved, and those with a step to one.
    pub fn restart(&mut self, lts: &Lts, moved: &[u32]) -> Result<(), Error> {
        (self.cursor, self.is_everyone) = (0, 4 * moved.len() > self.states.size());
        if self.is_everyone {
            self.states.fill();
            return Ok(());
        }
        let predecessors = match &mut self.predecessors {
            Some(known) => known,
            unknown => unknown.insert(Predecessors::new(lts)?),
        };
        for state in moved {
            for &suspect in predecessors.of(*state, 2).iter().chain([state]) {
                self.states.set(suspect as usize, true);
            }
        }
        Ok(())
    }

    /// Adds the states with a passed silent step to one that was just taken. They are higher.
    #[inline]
    pub fn add_above(&mut self, state: u32) {
        if let Some(predecessors) = self.predecessors.as_ref().filter(|_| !self.is_everyone) {
            for &suspect in predecessors.of(state, 1) {
                self.states.set(suspect as usize, true);
            }
        }
    }

    /// Removes the lowest.
    #[inline]
    pub fn take(&mut self) -> Option<u32> {
        self.states.take_lowest(&mut self.cursor)
    }
}
