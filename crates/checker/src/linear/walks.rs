//! The runner's paths, and the value of a path formula on them.

use super::formula::{PathFormula, Term, steps};
use crate::{Bits, Failure, Reason};
use mucert_inputs::{Error, Model, StateId, limits};
use std::ops::Range;

/// A state on a path, with the label of the step from it, and the point that follows.
struct Point {
    state: StateId,
    label: u32,
    next: usize,
}

/// Paths of the model that may share their ends. Point 0 stands for an end that is left open.
pub struct Walks {
    points: Vec<Point>,
    walks: Vec<Range<usize>>,
}

impl Default for Walks {
    fn default() -> Self {
        let (state, label, next) = (StateId(0), 0, 0);
        let (points, walks) = (vec![Point { state, label, next }], Vec::new());
        Walks { points, walks }
    }
}

impl Walks {
    /// Adds a walk from a state. `choose` is given a number of options, and takes one.
    pub fn add(
        &mut self,
        model: &Model,
        mut state: StateId,
        mut choose: impl FnMut(usize) -> Result<usize, Failure>,
    ) -> Result<(), Failure> {
        let first = self.points.len();
        let fault = |at, what| {
            let number = model.state_number(at);
            Reason::NoSuchMove.because(format!("a path {what} in state {number}"))
        };
        loop {
            let choice = choose(model.successors(state).len().max(1))?;
            let step = steps(model, state).nth(choice);
            let (label, target) = step.ok_or_else(|| fault(state, "takes no step of the model"))?;
            let (count, is_last) = (self.points.len() + 1, choose(2)? == 1);
            let next = if is_last { choose(count)? } else { count };
            limits::push(&mut self.points, Point { state, label, next })?;
            state = target;
            if is_last {
                self.walks.push(first..count);
                return match next == 0 || self.points.get(next).is_some_and(|it| it.state == state)
                {
                    true => Ok(()),
                    false => Err(fault(state, "joins no point that is")),
                };
            }
        }
    }

    /// For each term and point, whether the term holds on the path from there. At an open end,
    /// every atom and temporal operator counts as false, so what holds does so on any way to go on.
    pub fn values(&self, formula: &PathFormula) -> Result<Vec<Vec<bool>>, Error> {
        let (count, mut values) = (self.points.len(), Vec::<Vec<bool>>::new());
        limits::SETS.check((count * formula.terms().len()) as u64)?;
        for term in formula.terms() {
            // A release is a greatest fixpoint, and an until is a least one.
            let mut own = limits::filled(matches!(term, Term::Release(..)), count)?;
            own[0] = match term {
                Term::All(all) => all.iter().all(|&it| values[it][0]),
                Term::Any(all) => all.iter().any(|&it| values[it][0]),
                _ => false,
            };
            // A walk leads into an earlier one, or into itself. Then the first pass settles the
            // point at which the loop starts, and the second all others.
            let twice = |walk: &Range<usize>| walk.clone().rev().chain(walk.clone().rev());
            for at in self.walks.iter().flat_map(twice) {
                let Point { state, label, next } = self.points[at];
                own[at] = match *term {
                    Term::States(ref states) => states.contains(state.0),
                    Term::Steps(ref labels) => labels.contains(label),
                    Term::All(ref all) => all.iter().all(|&it| values[it][at]),
                    Term::Any(ref all) => all.iter().any(|&it| values[it][at]),
                    Term::Next(then) => values[then][next],
                    Term::Until(left, right) => values[right][at] || values[left][at] && own[next],
                    Term::Release(left, right) => {
                        values[right][at] && (values[left][at] || own[next])
                    }
                };
            }
            values.push(own);
        }
        Ok(values)
    }
}

/// Succeeds only if the certificate has a path from each of `starts` that satisfies the formula.
pub(super) fn check(
    model: &Model,
    (formula, quoted): (&PathFormula, &str),
    starts: impl Iterator<Item = StateId>,
    bits: &mut Bits,
) -> Result<(), Failure> {
    let mut all = Walks::default();
    for state in starts {
        all.add(model, state, |options| bits.choice(options))?;
    }
    let holds = &all.values(formula)?[formula.root()];
    match all.walks.iter().find(|walk| !holds[walk.start]) {
        None => Ok(()),
        Some(walk) => Err(Reason::WrongPath.because(format!(
            "the path from state {} does not give `{quoted}` the claimed verdict",
            model.state_number(all.points[walk.start].state)
        ))),
    }
}
