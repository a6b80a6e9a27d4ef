//! A transition system in flat arrays, with each cycle of silent steps contracted to one state.

use crate::components::{Lists, Search};
use mucert_check::compare::{Relation, Step, TAU, Union};
use mucert_inputs::{Error, limits};
use std::ops::Range;

/// The action of a loop that stands for a contracted cycle, where divergence counts.
pub(super) const DIVERGENCE: u32 = u32::MAX - 1;

/// It is written down one state at a time.
pub(super) struct Lts {
    offsets: Vec<u32>,
    pub steps: Vec<Step>,
    /// Whether it has silent steps that are passed. Each of these leads to a lower state.
    pub is_silent: bool,
}

impl Lts {
    pub fn new() -> Self {
        Lts {
            offsets: vec![0],
            steps: Vec::new(),
            is_silent: false,
        }
    }

    /// The steps added since the last call are those of the next state.
    #[inline]
    pub fn end_state(&mut self) -> Result<(), Error> {
        limits::TRANSITIONS.check(self.steps.len() as u64)?;
        limits::push(&mut self.offsets, self.steps.len() as u32)
    }

    pub fn state_count(&self) -> usize {
        self.offsets.len() - 1
    }

    /// The places of a state's steps among all.
    #[inline]
    pub fn range(&self, state: u32) -> Range<usize> {
        self.offsets[state as usize] as usize..self.offsets[state as usize + 1] as usize
    }

    #[inline]
    pub fn steps(&self, state: u32) -> &[Step] {
        &self.steps[self.range(state)]
    }

    /// The system to refine for a relation, and the state in it of each state of the models.
    pub fn of_union(union: &Union, relation: Relation) -> Result<(Self, Vec<u32>), Error> {
        let (mut lts, mut order) = (Lts::new(), Vec::new());
        let transitions = union.models.iter().map(|it| it.transition_count()).sum();
        limits::reserve(&mut lts.steps, transitions)?;
        limits::reserve(&mut order, union.state_count() as usize)?;
        order.extend(0..union.state_count());
        if !relation.passes_silence() || !union.alphabet.actions.contains(&TAU) {
            for &state in &order {
                lts.steps.extend(union.steps(state));
                lts.end_state()?;
            }
            return Ok((lts, order));
        }

        let (search, cycles) = silent_cycles(union, &order)?;
        let (mut numbers, mut count) = (order, 0);
        for members in components(search.finished(), &cycles) {
            members.iter().for_each(|&it| numbers[it as usize] = count);
            count += 1;
        }
        for (own, members) in (0..).zip(components(search.finished(), &cycles)) {
            let mut diverges = false;
            for step in members.iter().flat_map(|&state| union.steps(state)) {
                let target = numbers[step.target as usize];
                match (step.action, target) == (TAU, own) {
                    true => diverges = true,
                    false => lts.steps.push(Step { target, ..step }),
                }
            }
            if diverges && relation == Relation::DivergentBranching {
                let (action, target) = (DIVERGENCE, own);
                lts.steps.push(Step { action, target });
            }
            lts.end_state()?;
        }
        lts.is_silent = true;
        Ok((lts, numbers))
    }
}

/// A finished search of the silent steps, and the components of two or more states that it found.
fn silent_cycles(union: &Union, states: &[u32]) -> Result<(Search, Lists), Error> {
    // The search jumps about, so it gets a compact copy of just what it needs.
    let (mut targets, mut offsets) = (Vec::new(), vec![0]);
    for &state in states {
        for step in union.steps(state).filter(|step| step.action == TAU) {
            limits::push(&mut targets, step.target)?;
        }
        limits::TRANSITIONS.check(targets.len() as u64)?;
        limits::push(&mut offsets, targets.len() as u32)?;
    }
    let edge = |state: u32, index: usize| {
        let place = offsets[state as usize] as usize + index;
        (place < offsets[state as usize + 1] as usize).then(|| targets[place])
    };
    let (mut search, mut cycles) = (Search::new(states.len())?, Lists::default());
    search.run(states, edge, |_| true, &mut cycles)?;
    Ok((search, cycles))
}

/// All components, each after those that it reaches.
fn components<'a>(mut finished: &'a [u32], cycles: &'a Lists) -> impl Iterator<Item = &'a [u32]> {
    let mut cycles = cycles.iter().peekable();
    std::iter::from_fn(move || {
        let first = finished.first()?;
        let length = cycles.next_if(|it| it[0] == *first).map_or(1, <[_]>::len);
        finished.split_off(..length)
    })
}
