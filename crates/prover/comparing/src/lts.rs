//! A transition system in flat arrays, with each cycle of silent steps contracted to one state.

use mucert_check::compare::{Relation, Step, TAU, Union};
use mucert_graphs::{Adjacency, ComponentSearch, table, threads};
use mucert_inputs::{Error, limits};
use std::ops::Range;

/// The action of a loop that stands for a contracted cycle, where divergence counts.
pub(super) const DIVERGENCE: u32 = u32::MAX - 1;

/// With fewer transitions than this, starting a thread costs more than it saves.
const SMALL: usize = 1 << 16;

/// The states whose steps are fetched together.
const BATCH: usize = 64;

/// It is written down one state at a time.
pub(super) struct Lts {
    pub steps: Adjacency<Step>,
    /// Whether it has silent steps that are passed. Each of these leads to a lower state.
    pub is_silent: bool,
}

impl Lts {
    pub fn with_room(steps: usize) -> Result<Self, Error> {
        Ok(Lts {
            steps: Adjacency::with_room(0, steps)?,
            is_silent: false,
        })
    }

    pub fn state_count(&self) -> usize {
        self.steps.len()
    }

    pub fn step_count(&self) -> usize {
        self.steps.entries().len()
    }

    /// The step at a place among all.
    #[inline]
    pub fn step(&self, place: usize) -> Step {
        self.steps.entries()[place]
    }

    /// The places of a state's steps among all.
    #[inline]
    pub fn range(&self, state: u32) -> Range<usize> {
        self.steps.places(state)
    }

    #[inline]
    pub fn steps(&self, state: u32) -> &[Step] {
        self.steps.of(state)
    }

    /// The system to refine for a relation, and the state in it of each state of the models.
    pub fn of_union(
        union: &Union,
        relation: Relation,
        parallel: bool,
    ) -> Result<(Self, Vec<u32>), Error> {
        let transitions = union
            .models
            .iter()
            .map(|model| model.transition_count())
            .sum();
        let (mut lts, mut order) = (
            Lts::with_room(transitions)?,
            table(union.state_count() as usize)?,
        );
        order.extend(0..union.state_count());
        if !relation.passes_silence() || !union.actions.contains(&TAU) {
            for &state in &order {
                lts.steps.entries_mut().extend(union.steps(state));
                lts.steps.end_list()?;
            }
            return Ok((lts, order));
        }

        let (search, cycles) = silent_cycles(union, &order, transitions)?;
        let (mut numbers, mut count) = (order, 0);
        for members in search.all(&cycles) {
            members
                .iter()
                .for_each(|&member| numbers[member as usize] = count);
            count += 1;
        }
        // The halves are cut between two components.
        let (finished, number) = (search.finished(), |&state: &u32| numbers[state as usize]);
        let middle = number(&finished[finished.len() / 2]);
        let (early, late) =
            finished.split_at(finished.partition_point(|state| number(state) < middle));
        let diverges = relation == Relation::DivergentBranching;
        let (late, early) = threads::both(
            parallel && transitions > SMALL,
            || Lts::with_room(transitions)?.with_contracted(union, late, &numbers, diverges),
            || lts.with_contracted(union, early, &numbers, diverges),
        );
        let (mut lts, late) = (early?, late?);
        lts.steps.append(&late.steps)?;
        lts.is_silent = true;
        Ok((lts, numbers))
    }

    /// Adds a state for each run of `states` that have one number.
    fn with_contracted(
        mut self,
        union: &Union,
        states: &[u32],
        numbers: &[u32],
        diverges: bool,
    ) -> Result<Self, Error> {
        let number = |state: u32| numbers[state as usize];
        let (mut batches, mut fetched) = (states.chunks(BATCH), 0);
        for members in states.chunk_by(|&a, &b| number(a) == number(b)) {
            let (own, mut has_loop) = (number(members[0]), false);
            for &state in members {
                if fetched % BATCH == 0 {
                    fetch(union, batches.next().unwrap_or_default());
                }
                fetched += 1;
                let steps = union.steps(state).map(|step| {
                    let target = number(step.target);
                    let is_loop = (step.action == TAU) & (target == own);
                    has_loop |= is_loop;
                    (Step { target, ..step }, !is_loop)
                });
                extend_with_kept(self.steps.entries_mut(), steps)?;
            }
            if has_loop && diverges {
                let (action, target) = (DIVERGENCE, own);
                limits::push(self.steps.entries_mut(), Step { action, target })?;
            }
            self.steps.end_list()?;
        }
        Ok(self)
    }
}

/// Reads the steps of some states without branching on them, so that the cache misses overlap.
fn fetch(union: &Union, states: &[u32]) {
    let first = |&state: &u32| union.steps(state).next().map_or(0, |step| step.target);
    mucert_graphs::fetch(states.iter().map(first));
}

/// Appends the entries that are marked to be kept. It does not branch on the marks, which follow
/// no pattern.
#[inline(always)]
fn extend_with_kept<T: Copy + Default>(
    table: &mut Vec<T>,
    entries: impl ExactSizeIterator<Item = (T, bool)>,
) -> Result<(), Error> {
    let mut length = table.len();
    limits::reserve(table, entries.len())?;
    table.resize(length + entries.len(), T::default());
    for (entry, is_kept) in entries {
        table[length] = entry;
        length += usize::from(is_kept);
    }
    table.truncate(length);
    Ok(())
}

/// A finished search of the silent steps, and the components of two or more states that it found.
fn silent_cycles(
    union: &Union,
    states: &[u32],
    transitions: usize,
) -> Result<(ComponentSearch, Adjacency), Error> {
    // The search jumps about, so it gets a compact copy of just what it needs.
    let mut targets = Adjacency::with_room(states.len(), transitions)?;
    for &state in states {
        let steps = union
            .steps(state)
            .map(|step| (step.target, step.action == TAU));
        extend_with_kept(targets.entries_mut(), steps)?;
        targets.end_list()?;
    }
    let edge = |state: u32, index: usize| targets.of(state).get(index).copied();
    let (mut search, mut cycles) = (ComponentSearch::new(states.len())?, Adjacency::default());
    search.run(states, edge, |_| true, &mut cycles)?;
    Ok((search, cycles))
}
