//! The set of actions and target blocks of each state, kept up at a constant cost for each step
//! whose target moves. As in Paige and Tarjan's algorithm, the steps that are alike share a counter.

use super::partition::{Partition, fingerprint};
use crate::lts::Lts;
use mucert_inputs::{Error, limits};

const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Counter {
    steps: u32,
    /// During a split, the counter for those of its steps that now lead to the new block.
    twin: u32,
}

pub(super) struct Counters {
    /// For each state, the sum of the fingerprints in its set, and the size of that.
    pub sums: Vec<u128>,
    pub sizes: Vec<u32>,
    counter_of: Vec<u32>,
    counters: Vec<Counter>,
    twinned: Vec<u32>,
    unused: Vec<u32>,
}

impl Counters {
    pub fn new(lts: &Lts, partition: &Partition) -> Result<Self, Error> {
        let mut counters = Counters {
            sums: limits::filled(0, lts.state_count())?,
            sizes: limits::filled(0, lts.state_count())?,
            counter_of: limits::filled(NONE, lts.step_count())?,
            counters: Vec::new(),
            twinned: Vec::new(),
            unused: Vec::new(),
        };
        let key = |&step: &usize| {
            let step = lts.step(step);
            (step.action, partition.of[step.target as usize])
        };
        let mut steps = Vec::new();
        for state in 0..lts.state_count() {
            steps.clear();
            steps.extend(lts.range(state as u32));
            steps.sort_unstable_by_key(key);
            for alike in steps.chunk_by(|a, b| key(a) == key(b)) {
                let counter = counters.open(state, key(&alike[0]))?;
                counters.counters[counter as usize].steps = alike.len() as u32;
                alike
                    .iter()
                    .for_each(|&step| counters.counter_of[step] = counter);
            }
        }
        Ok(counters)
    }

    /// Adds to the set of a state, and returns a counter that is 0.
    fn open(&mut self, state: usize, (action, block): (u32, u32)) -> Result<u32, Error> {
        self.sums[state] = self.sums[state].wrapping_add(fingerprint(action, block));
        self.sizes[state] += 1;
        if let Some(counter) = self.unused.pop() {
            return Ok(counter);
        }
        let (steps, twin) = (0, NONE);
        limits::push(&mut self.counters, Counter { steps, twin })?;
        Ok(self.counters.len() as u32 - 1)
    }

    /// Notes that the target of a step has moved from the block `old` to `new`.
    pub fn redirect(
        &mut self,
        (step, source, action): (u32, u32, u32),
        [old, new]: [u32; 2],
    ) -> Result<(), Error> {
        let (counter, source) = (self.counter_of[step as usize] as usize, source as usize);
        if self.counters[counter].twin == NONE {
            self.counters[counter].twin = self.open(source, (action, new))?;
            limits::push(&mut self.twinned, counter as u32)?;
        }
        let twin = self.counters[counter].twin;
        self.counter_of[step as usize] = twin;
        self.counters[twin as usize].steps += 1;
        self.counters[counter].steps -= 1;
        if self.counters[counter].steps == 0 {
            self.sums[source] = self.sums[source].wrapping_sub(fingerprint(action, old));
            self.sizes[source] -= 1;
        }
        Ok(())
    }

    /// Must be called once all steps into a new block are redirected.
    pub fn end_split(&mut self) -> Result<(), Error> {
        for counter in self.twinned.drain(..) {
            self.counters[counter as usize].twin = NONE;
            if self.counters[counter as usize].steps == 0 {
                limits::push(&mut self.unused, counter)?;
            }
        }
        Ok(())
    }
}
