//! Splits one block at a time, at the cost of the smaller part.
//!
//! The bottoms of a block that have the same moves are a *cell*, and its steps that give the same
//! move are a *slice*. An unstable block is split by one of its cells. *Below* are the states whose
//! inert steps lead only to that cell, past no other move than the cell has. *Above* are the rest.
//! Both sets are sought backwards along inert steps, with budgets that double, and the one that is
//! found first moves out.
//!
//! A state that is alone in its block is never looked at again, so nothing is kept up for it.

use super::buckets::Buckets;
use super::counters::Counters;
use super::partition::Partition;
use crate::lts::Lts;
use mucert_check::compare::TAU;
use mucert_graphs::{Adjacency, table};
use mucert_inputs::{Error, limits};
use rustc_hash::FxHashSet;
use std::collections::VecDeque;

/// Refines a partition until every block is stable.
pub(super) fn finish(lts: &Lts, partition: &mut Partition) -> Result<(), Error> {
    let mut splits = Splits::new(lts, partition)?;
    while let Some(block) = splits.waiting.pop_front() {
        splits.is_waiting[block as usize] = false;
        if let Some(part) = splits.smaller_part(block) {
            splits.move_out(block, &part)?;
        }
    }
    Ok(())
}

/// The steps of a system, from their other end. A step is known by its place among all.
struct Incoming {
    steps: Adjacency,
    sources: Vec<u32>,
}

impl Incoming {
    fn new(lts: &Lts) -> Result<Self, Error> {
        let targets = || (lts.steps.entries().iter()).map(|step| step.target as usize);
        let steps = Adjacency::grouped(lts.state_count(), targets(), targets().zip(0..))?;
        let mut sources = table(lts.step_count())?;
        for state in 0..lts.state_count() as u32 {
            sources.resize(lts.range(state).end, state);
        }
        Ok(Incoming { steps, sources })
    }

    /// The steps into a state, the last first, each with its source.
    fn of(&self, state: u32) -> impl ExactSizeIterator<Item = (u32, u32)> {
        let steps = self.steps.of(state).iter().rev();
        steps.map(|&step| (step, self.sources[step as usize]))
    }
}

/// A search for one part of a block, which gives up when its budget is spent.
struct Attempt {
    budget: usize,
    found: Vec<u32>,
    /// For each state, how many inert steps into `found` have been seen; `FOUND` if it is there.
    marks: Vec<u32>,
    marked: Vec<u32>,
}

const FOUND: u32 = u32::MAX;

impl Attempt {
    fn restart(&mut self, budget: usize) {
        self.marked
            .drain(..)
            .for_each(|state| self.marks[state as usize] = 0);
        self.found.clear();
        self.budget = budget;
    }

    fn spend(&mut self, cost: usize) -> Option<()> {
        self.budget = self.budget.checked_sub(cost)?;
        Some(())
    }

    fn mark(&mut self, state: u32) -> &mut u32 {
        if self.marks[state as usize] == 0 {
            self.marked.push(state);
        }
        &mut self.marks[state as usize]
    }

    fn add(&mut self, state: u32) -> Option<()> {
        if std::mem::replace(self.mark(state), FOUND) != FOUND {
            self.found.push(state);
        }
        self.spend(1)
    }
}

struct Splits<'a> {
    lts: &'a Lts,
    partition: &'a mut Partition,
    incoming: Incoming,
    counters: Counters,
    /// For each state, the number of its inert steps.
    inert: Vec<u32>,
    cells: Buckets<[u64; 2]>,
    /// The inert steps of a block have a slice too.
    slices: Buckets<(u32, u32)>,
    waiting: VecDeque<u32>,
    is_waiting: Vec<bool>,
    attempt: Option<Attempt>,
}

impl<'a> Splits<'a> {
    fn new(lts: &'a Lts, partition: &'a mut Partition) -> Result<Self, Error> {
        let states = lts.state_count();
        let attempt = Attempt {
            budget: 0,
            found: Vec::new(),
            marks: limits::filled(0, states)?,
            marked: Vec::new(),
        };
        let mut splits = Splits {
            lts,
            incoming: Incoming::new(lts)?,
            counters: Counters::new(lts, partition)?,
            partition,
            inert: limits::filled(0, states)?,
            cells: Buckets::new(states)?,
            slices: Buckets::new(lts.step_count())?,
            waiting: VecDeque::new(),
            is_waiting: limits::filled(false, states)?,
            attempt: Some(attempt),
        };
        for state in 0..states as u32 {
            splits.place_steps(state)?;
            splits.place_state(state)?;
        }
        Ok(splits)
    }

    fn block(&self, state: u32) -> u32 {
        self.partition.of[state as usize]
    }

    fn is_alone(&self, state: u32) -> bool {
        self.partition.size(self.block(state)) == 1
    }

    fn is_passed(&self, step: u32) -> bool {
        self.lts.is_silent && self.lts.step(step as usize).action == TAU
    }

    /// Puts the steps of a state in their slices, and counts the inert ones.
    fn place_steps(&mut self, state: u32) -> Result<(), Error> {
        let (block, is_alone) = (self.block(state), self.is_alone(state));
        self.inert[state as usize] = 0;
        for (number, step) in self.lts.range(state).zip(self.lts.steps(state)) {
            let (number, goal) = (number as u32, self.block(step.target));
            self.inert[state as usize] += u32::from(self.is_passed(number) && goal == block);
            match is_alone {
                true => self.slices.remove(number)?,
                false => self.slices.insert(number, block, (step.action, goal))?,
            }
        }
        Ok(())
    }

    /// Puts a bottom in its cell. The block of the state may now be unstable.
    fn place_state(&mut self, state: u32) -> Result<(), Error> {
        let (block, sum) = (self.block(state), self.counters.sums[state as usize]);
        if self.is_alone(state) {
            return self.cells.remove(state);
        }
        self.wake(block);
        match self.inert[state as usize] {
            0 => (self.cells).insert(state, block, [sum as u64, (sum >> 64) as u64]),
            _ => self.cells.remove(state),
        }
    }

    fn wake(&mut self, block: u32) {
        if !std::mem::replace(&mut self.is_waiting[block as usize], true) {
            self.waiting.push_back(block);
        }
    }

    /// The states to move out of a block, unless it is stable.
    fn smaller_part(&mut self, block: u32) -> Option<Vec<u32>> {
        let has_choice = self.partition.size(block) > 1;
        let cell = self.cells.buckets(block).next().filter(|_| has_choice)?;
        let bottom = self.cells.items(cell).next()?;
        let inert = (self.slices.find(block, (TAU, block))).filter(|_| self.lts.is_silent);
        let moves = self.slices.count(block) - u32::from(inert.is_some());
        if self.cells.count(block) == 1 && self.counters.sizes[bottom as usize] == moves {
            return None;
        }
        let own = self
            .lts
            .range(bottom)
            .map(|step| self.slices.bucket_of(step as u32));
        let allowed: FxHashSet<u32> = own.chain(inert).collect();
        let mut attempt = self.attempt.take()?;
        for budget in (4..).map(|power| 1 << power) {
            attempt.restart(budget);
            if self.below(cell, &allowed, &mut attempt).is_some() {
                break;
            }
            attempt.restart(budget);
            if self.above((block, cell), &allowed, &mut attempt).is_some() {
                break;
            }
        }
        let part = std::mem::take(&mut attempt.found);
        self.attempt = Some(attempt);
        Some(part)
    }

    fn below(&self, cell: u32, allowed: &FxHashSet<u32>, attempt: &mut Attempt) -> Option<()> {
        self.cells
            .items(cell)
            .try_for_each(|state| attempt.add(state))?;
        self.climb(attempt, |attempt, source| {
            let seen = attempt.mark(source);
            *seen += 1;
            if *seen < self.inert[source as usize] {
                return Some(());
            }
            let mut steps = self.lts.range(source);
            attempt.spend(steps.len())?;
            match steps.all(|step| allowed.contains(&self.slices.bucket_of(step as u32))) {
                true => attempt.add(source),
                false => Some(()),
            }
        })
    }

    fn above(
        &self,
        (block, cell): (u32, u32),
        allowed: &FxHashSet<u32>,
        attempt: &mut Attempt,
    ) -> Option<()> {
        for other in self.cells.buckets(block).filter(|&other| other != cell) {
            self.cells
                .items(other)
                .try_for_each(|state| attempt.add(state))?;
        }
        for slice in (self.slices.buckets(block)).filter(|slice| !allowed.contains(slice)) {
            let mut steps = self.slices.items(slice);
            steps.try_for_each(|step| attempt.add(self.incoming.sources[step as usize]))?;
        }
        self.climb(attempt, Attempt::add)
    }

    /// Shows `visit` the source of each inert step into a state that is found, now or by `visit`.
    /// Each such state costs what moving it would.
    fn climb(
        &self,
        attempt: &mut Attempt,
        visit: impl Fn(&mut Attempt, u32) -> Option<()>,
    ) -> Option<()> {
        let mut done = 0;
        while let Some(&state) = attempt.found.get(done) {
            done += 1;
            attempt.spend(self.incoming.of(state).len() + self.lts.range(state).len())?;
            for (step, source) in self.incoming.of(state) {
                if self.is_passed(step) && self.block(source) == self.block(state) {
                    visit(attempt, source)?;
                }
            }
        }
        Some(())
    }

    fn move_out(&mut self, old: u32, part: &[u32]) -> Result<(), Error> {
        self.partition.next_round();
        let new = self.partition.split_off(old, part.len() as u32)?;
        (part.iter()).for_each(|&state| self.partition.of[state as usize] = new);
        let mut touched = part.to_vec();
        for &state in part {
            self.place_steps(state)?;
            for (step, source) in self.incoming.of(state) {
                if self.is_alone(source) {
                    continue;
                }
                let (action, block) = (self.lts.step(step as usize).action, self.block(source));
                self.counters.redirect((step, source, action), [old, new])?;
                if block != new {
                    self.inert[source as usize] -= u32::from(block == old && self.is_passed(step));
                    self.slices.insert(step, block, (action, new))?;
                    limits::push(&mut touched, source)?;
                }
            }
        }
        self.counters.end_split()?;
        self.wake(old);
        touched
            .into_iter()
            .try_for_each(|state| self.place_state(state))
    }
}
