//! The existential player's paths, and the value of a path formula on them.

use crate::{PathFormula, Term, steps};
use mucert_format::{Failure, Reason};
use mucert_models::{Model, StateId};
use mucert_text::{Error, limits};
use std::ops::Range;

/// A state on a path, with the label of the step from it, and the number of the point that follows.
struct Point {
    state: StateId,
    label: u32,
    next: usize,
}

/// Paths of the model that may share their ends. Their points are numbered from 1, and the number 0
/// stands for an end that is left open.
#[derive(Default)]
pub struct Paths {
    points: Vec<Point>,
    /// For each path, the points that it adds.
    paths: Vec<Range<usize>>,
}

impl Paths {
    /// Adds a path from a state. `choose` is given a number of options, and takes one.
    pub fn add(
        &mut self,
        model: &Model,
        mut state: StateId,
        mut choose: impl FnMut(usize) -> Result<usize, Failure>,
    ) -> Result<(), Failure> {
        let fault = |at, what| {
            let number = model.state_number(at);
            Reason::NoSuchMove.because(format!("a path {what} in state {number}"))
        };
        let (first, mut next, mut is_last) = (self.points.len() + 1, 0, false);
        while !is_last {
            let step = steps(model, state).nth(choose(model.successors(state).len().max(1))?);
            let (label, target) = step.ok_or_else(|| fault(state, "takes no step of the model"))?;
            let after = self.points.len() + 2;
            is_last = choose(2)? == 1;
            next = if is_last { choose(after)? } else { after };
            limits::push(&mut self.points, Point { state, label, next })?;
            state = target;
        }
        if next != 0 && self.points.get(next - 1).map(|point| point.state) != Some(state) {
            return Err(fault(state, "joins no point that is"));
        }
        Ok(limits::push(&mut self.paths, first..self.points.len() + 1)?)
    }

    /// For each term and point, whether the term holds on the path from there. At an open end,
    /// every atom and temporal operator counts as false, so what holds does so however it goes on.
    pub fn values(&self, formula: &PathFormula) -> Result<Vec<Vec<bool>>, Error> {
        let (count, mut values) = (self.points.len() + 1, Vec::<Vec<bool>>::new());
        mucert_formulas::limits::SETS.check((count * formula.terms.len()) as u64)?;
        for term in &formula.terms {
            // A release is a greatest fixpoint, and an until is a least one.
            let mut own = limits::filled(matches!(term, Term::Release(..)), count)?;
            own[0] = match term {
                Term::All(all) => all.iter().all(|&operand| values[operand][0]),
                Term::Any(all) => all.iter().any(|&operand| values[operand][0]),
                _ => false,
            };
            // A path leads into an earlier one, or into itself. Then the first pass settles the
            // point at which the loop starts, and the second all others.
            let twice = |path: &Range<usize>| path.clone().rev().chain(path.clone().rev());
            for at in self.paths.iter().flat_map(twice) {
                let Point { state, label, next } = self.points[at - 1];
                let holds = |&operand: &usize| values[operand][at];
                own[at] = match term {
                    Term::States(states) => states.contains(state.0),
                    Term::Steps(labels) => labels.contains(label),
                    Term::All(all) => all.iter().all(holds),
                    Term::Any(all) => all.iter().any(holds),
                    Term::Next(then) => values[*then][next],
                    Term::Until(left, right) => holds(right) || holds(left) && own[next],
                    Term::Release(left, right) => holds(right) && (holds(left) || own[next]),
                };
            }
            values.push(own);
        }
        Ok(values)
    }

    /// The start of the first path that does not satisfy the formula.
    pub(crate) fn unsatisfied(&self, formula: &PathFormula) -> Result<Option<StateId>, Error> {
        let holds = &self.values(formula)?[formula.root];
        let path = self.paths.iter().find(|path| !holds[path.start]);
        Ok(path.map(|path| self.points[path.start - 1].state))
    }
}
