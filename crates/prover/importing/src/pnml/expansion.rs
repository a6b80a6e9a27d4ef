//! The steps from a run of states, and the markings to which they lead: one thread's work.

use super::firing::Rules;
use super::graph::Step;
use super::index::hash;
use super::markings::Markings;
use mucert_graphs::Adjacency;
use mucert_inputs::{Error, limits};
use std::ops::Range;

/// Why states could not be expanded.
pub(super) enum Obstacle {
    NarrowField { place: usize },
    Memory(Error),
}

impl From<Error> for Obstacle {
    fn from(error: Error) -> Self {
        Obstacle::Memory(error)
    }
}

/// Its tables are used again in each round. Two expansions lie in different cache lines.
///
/// Neighbouring states have many targets in common. Each is listed once, so that only the first
/// step to it costs a search in the index of all markings.
#[derive(Default)]
#[repr(align(128))]
pub(super) struct Expansion {
    /// If there is one, the rest means nothing.
    pub obstacle: Option<Obstacle>,
    /// Those of each source. They lead to positions among the targets.
    pub steps: Adjacency<Step>,
    /// For each target, its hash and the first step to it.
    pub hashes: Vec<u64>,
    pub arrivals: Vec<Step>,
    /// The targets, in the order of these steps, each of `length` words.
    words: Vec<u64>,
    length: usize,
    enabled: Vec<u32>,
    /// A hash table of the targets.
    slots: Vec<u32>,
}

impl Expansion {
    #[inline]
    pub fn target(&self, position: usize) -> &[u64] {
        &self.words[position * self.length..][..self.length]
    }

    pub fn expand(&mut self, sources: Range<usize>, markings: &Markings, rules: &Rules) {
        self.length = markings.length();
        let fired = self.fire(sources.clone(), markings, rules);
        self.obstacle = fired.and_then(|()| Ok(self.merge(sources)?)).err();
    }

    /// Gives each step a target of its own.
    fn fire(
        &mut self,
        sources: Range<usize>,
        markings: &Markings,
        rules: &Rules,
    ) -> Result<(), Obstacle> {
        self.steps.clear();
        self.words.clear();
        for source in sources {
            let marking = markings.get(source);
            rules.enabled(marking, &mut self.enabled);
            let start = self.words.len();
            limits::reserve(&mut self.words, self.enabled.len() * self.length)?;
            limits::reserve(self.steps.entries_mut(), self.enabled.len())?;
            match *marking {
                // To call for a copy of one word takes longer than firing.
                [word] => self.words.resize(start + self.enabled.len(), word),
                _ => (self.enabled.iter()).for_each(|_| self.words.extend_from_slice(marking)),
            }
            let targets = self.words[start..].chunks_exact_mut(self.length);
            for (&transition, target) in self.enabled.iter().zip(targets) {
                let fired = rules.fire(transition, target);
                fired.map_err(|place| Obstacle::NarrowField { place })?;
                self.steps.entries_mut().push(Step {
                    transition,
                    state: 0,
                });
            }
            self.steps.end_list()?;
        }
        Ok(())
    }

    /// Keeps the first of equal targets.
    fn merge(&mut self, sources: Range<usize>) -> Result<(), Error> {
        const EMPTY: u32 = u32::MAX;
        let steps = self.steps.entries().len();
        let (length, size) = (self.length, (2 * steps).next_power_of_two());
        self.hashes.clear();
        self.arrivals.clear();
        self.slots.clear();
        limits::reserve(&mut self.hashes, steps)?;
        limits::reserve(&mut self.arrivals, steps)?;
        limits::reserve(&mut self.slots, size)?;
        self.slots.resize(size, EMPTY);
        for (source, list) in sources.zip(0..) {
            for step in self.steps.places(list) {
                let hash = hash(self.target(step));
                let is_other = |known: usize| {
                    self.hashes[known] != hash || self.target(known).iter().ne(self.target(step))
                };
                let mut at = hash as usize & (size - 1);
                while self.slots[at] != EMPTY && is_other(self.slots[at] as usize) {
                    at = (at + 1) & (size - 1);
                }
                if self.slots[at] == EMPTY {
                    let (position, state) = (self.hashes.len(), source as u32);
                    self.slots[at] = position as u32;
                    for word in 0..length {
                        self.words[position * length + word] = self.words[step * length + word];
                    }
                    self.hashes.push(hash);
                    self.arrivals.push(Step {
                        state,
                        ..self.steps.entries()[step]
                    });
                }
                self.steps.entries_mut()[step].state = self.slots[at];
            }
        }
        Ok(())
    }
}
