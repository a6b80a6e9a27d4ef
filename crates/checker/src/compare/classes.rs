//! Validates classes of states as a strong or branching bisimulation, which gives the quotient.

use super::{Relation, Step, TAU, Union};
use crate::components::{Graph, Search};
use crate::{Bits, Failure, Reason};
use mucert_inputs::limits;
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
        let groups = Groups::new(union, is_inert)?;
        let count = classes.iter().max().map_or(0, |&last| last as usize + 1);
        let mut quotient = Quotient {
            initial: union.initial().map(class),
            ranges: limits::filled(None, count)?,
            moves: Vec::new(),
        };
        // The first bottom of a class says what its moves are. Every class has one.
        let mut moves = Vec::new();
        for bottoms in [true, false] {
            groups.each(bottoms, |members, has_cycle| {
                let own = class(members[0]);
                moves.clear();
                for &state in members {
                    for step in union.steps(state).filter(|&step| !is_inert(state, step)) {
                        let target = class(step.target);
                        limits::push(&mut moves, Step { target, ..step })?;
                    }
                }
                if has_cycle && relation == Relation::DivergentBranching {
                    let (action, target) = (TAU, own);
                    moves.push(Step { action, target });
                }
                moves.sort_unstable();
                moves.dedup();
                let all = quotient.define(own, &moves)?;
                let fits = match bottoms {
                    true => moves == all,
                    false => moves.iter().all(|it| all.binary_search(it).is_ok()),
                };
                fits.then_some(()).ok_or_else(|| {
                    let state = union.describe(members[0]);
                    let detail = format!("{state} and another in its class differ in their moves");
                    Reason::WrongClasses.because(detail)
                })
            })?;
        }
        Ok(quotient)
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
        let steps = self.steps(class);
        let from = &steps[steps.partition_point(|step| step.action < action)..];
        (from.iter()).map_while(move |step| (step.action == action).then_some(step.target))
    }
}

/// The strongly connected components of the inert transitions.
struct Groups {
    inert: Graph,
    /// The groups that have a cycle. Every other state is a group on its own.
    cycles: Vec<Vec<u32>>,
    /// For each state, the length of `cycles` once its group was added, or else 0.
    numbers: Vec<u32>,
}

impl Groups {
    fn new(union: &Union, is_inert: impl Fn(u32, Step) -> bool) -> Result<Self, Failure> {
        let (mut inert, mut sources, mut cycles) = (Graph::new(), Vec::new(), Vec::new());
        for state in 0..union.state_count() {
            for step in union.steps(state).filter(|&step| is_inert(state, step)) {
                limits::push(&mut inert.edges, step.target)?;
            }
            inert.end_vertex()?;
            if !inert.successors(state).is_empty() {
                limits::push(&mut sources, state)?;
            }
        }
        let mut numbers = limits::filled(0, union.state_count() as usize)?;
        Search::new(&inert)?.cyclic_components(&sources, |members| {
            limits::push(&mut cycles, members.to_vec())?;
            for &state in members {
                numbers[state as usize] = cycles.len() as u32;
            }
            Ok(())
        })?;
        Ok(Groups {
            inert,
            cycles,
            numbers,
        })
    }

    /// Shows `visit` the bottoms, or else the other groups, and whether each has a cycle.
    fn each(
        &self,
        bottoms: bool,
        mut visit: impl FnMut(&[u32], bool) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        for (state, &number) in (0..).zip(&self.numbers) {
            if number == 0 && self.inert.successors(state).is_empty() == bottoms {
                visit(&[state], false)?;
            }
        }
        for (number, members) in (1..).zip(&self.cycles) {
            let mut targets = members.iter().flat_map(|&it| self.inert.successors(it));
            if targets.all(|&it| self.numbers[it as usize] == number) == bottoms {
                visit(members, true)?;
            }
        }
        Ok(())
    }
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
