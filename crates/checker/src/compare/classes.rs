//! Validates classes of states as a strong or branching bisimulation, which gives the quotient.

use super::{Relation, Step, TAU, Union, targets};
use crate::{Bits, Failure, Reason};
use mucert_inputs::limits;
use mucert_kernel::{Graph, Search};
use std::ops::Range;

/// A state for each class, which is bisimilar to its members.
pub struct Quotient {
    /// The classes of the initial states.
    pub initial: [u32; 2],
    /// For each class, its part of `moves`.
    ranges: Vec<Option<Range<usize>>>,
    moves: Vec<Step>,
}

impl Quotient {
    /// Rejects unless each bottom has every move of its class.
    pub fn new(union: &Union, relation: Relation, classes: &[u32]) -> Result<Self, Failure> {
        let class = |state: u32| classes[state as usize];
        let passes_silence = relation.passes_silence();
        let is_inert = |source: u32, step: Step| {
            passes_silence && step.action == TAU && class(step.target) == class(source)
        };
        let moves_of = |state: u32| {
            let steps = union
                .steps(state)
                .filter(move |&step| !is_inert(state, step));
            steps.map(|step| Step {
                target: class(step.target),
                ..step
            })
        };
        let divergence = |state: u32| {
            let (action, target) = (TAU, class(state));
            (relation == Relation::DivergentBranching).then_some(Step { action, target })
        };
        let differs = |state: u32| {
            let state = union.describe(state);
            Reason::WrongClasses.because(format!(
                "{state} and another in its class differ in their moves"
            ))
        };
        let count = classes.iter().max().map_or(0, |&last| last as usize + 1);
        let mut quotient = Quotient {
            initial: union.initial().map(class),
            ranges: limits::filled(None, count)?,
            moves: Vec::new(),
        };

        // The first bottom of a class says what its moves are. Every class has one.
        let (mut moves, mut others) = (Vec::new(), Vec::new());
        let mut is_in_bottom = limits::filled(false, classes.len())?;
        groups(union, is_inert, |members, has_cycle, is_bottom| {
            let divergence = divergence(members[0]).filter(|_| has_cycle);
            if !is_bottom {
                others.extend(divergence.map(|step| (members[0], step)));
                return Ok(());
            }
            moves.clear();
            moves.extend(divergence);
            for &state in members {
                is_in_bottom[state as usize] = true;
                moves_of(state).try_for_each(|step| limits::push(&mut moves, step))?;
            }
            moves.sort_unstable();
            moves.dedup();
            let fits = quotient.define(class(members[0]), &moves)? == moves;
            fits.then_some(()).ok_or_else(|| differs(members[0]))
        })?;
        let rest = (0..union.state_count()).filter(|&state| !is_in_bottom[state as usize]);
        let rest = rest.flat_map(|state| moves_of(state).map(move |step| (state, step)));
        #[expect(
            clippy::disallowed_methods,
            reason = "a search that finds nothing is no error"
        )]
        let is_missing =
            |it: &(u32, Step)| quotient.steps(class(it.0)).binary_search(&it.1).is_err();
        match rest.chain(others).find(is_missing) {
            Some((state, _)) => Err(differs(state)),
            None => Ok(quotient),
        }
    }

    /// The moves of a class, which are `moves` if it had none yet.
    fn define(&mut self, class: u32, moves: &[Step]) -> Result<&[Step], Failure> {
        if self.ranges[class as usize].is_none() {
            let start = self.moves.len();
            limits::reserve(&mut self.moves, moves.len())?;
            self.moves.extend_from_slice(moves);
            self.ranges[class as usize] = Some(start..self.moves.len());
        }
        Ok(self.steps(class))
    }

    pub fn state_count(&self) -> usize {
        self.ranges.len()
    }

    pub fn step_count(&self) -> usize {
        self.moves.len()
    }

    /// Sorted, and without repeats.
    #[inline]
    pub fn steps(&self, class: u32) -> &[Step] {
        &self.moves[self.ranges[class as usize].clone().unwrap_or_default()]
    }

    /// The targets of the steps with one action, ascending.
    pub fn after(&self, class: u32, action: u32) -> impl Iterator<Item = u32> + Clone {
        targets(self.steps(class), action)
    }
}

/// Shows `visit` each group that has a cycle or is a bottom, and which of the two it is.
fn groups(
    union: &Union,
    is_inert: impl Fn(u32, Step) -> bool,
    mut visit: impl FnMut(&[u32], bool, bool) -> Result<(), Failure>,
) -> Result<(), Failure> {
    let (mut inert, mut sources) = (Graph::new(), Vec::new());
    for state in 0..union.state_count() {
        for step in union.steps(state).filter(|&step| is_inert(state, step)) {
            limits::push(&mut inert.edges, step.target)?;
        }
        inert.end_vertex()?;
        match inert.successors(state) {
            [] => visit(&[state], false, true)?,
            _ => limits::push(&mut sources, state)?,
        }
    }
    let mut is_member = limits::filled(false, union.state_count() as usize)?;
    Search::new(&inert)?.cyclic_components(&sources, |members| {
        members.iter().for_each(|&it| is_member[it as usize] = true);
        let mut targets = members.iter().flat_map(|&it| inert.successors(it));
        let is_bottom = targets.all(|&it| is_member[it as usize]);
        members
            .iter()
            .for_each(|&it| is_member[it as usize] = false);
        visit(members, true, is_bottom)
    })
}

/// The class of each state.
pub fn read_classes(union: &Union, bits: &mut Bits) -> Result<Vec<u32>, Failure> {
    let (mut classes, mut count) = (Vec::new(), 0);
    limits::reserve(&mut classes, union.state_count() as usize)?;
    for model in union.models {
        let mut next = 0;
        for _ in 0..model.state_count() {
            let class = match bits.flag()? {
                false => next,
                true => bits.index(count + 1, "class")?,
            };
            next = next.max(class + 1);
            count = count.max(next);
            classes.push(class as u32);
        }
    }
    Ok(classes)
}
