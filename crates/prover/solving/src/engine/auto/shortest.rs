//! Looks for the shortest win along one path, such as a counterexample to safety.
//!
//! The search is breadth-first in transitions. It passes a position of the loser's only if all
//! moves but one are side conditions, which end within a bounded number of steps.

use super::blocks::Solved;
use super::equations::{Equations, Move, Target, Term};
use super::view::View;
use crate::engine::paged::StateSet;
use mucert_inputs::{Error, Player, limits};
use std::collections::HashMap;

/// The moves of a shortest finite win. Empty if the evidence has to loop or branch.
#[derive(Debug, Default)]
pub(super) struct Trace {
    /// By equation and state.
    pub moves: HashMap<(u32, u32), Move>,
    /// The number of transitions taken.
    pub steps: usize,
}

/// A position that the search has reached, by `by` from the visit with index `from`.
#[derive(Clone, Copy)]
struct Visit {
    equation: u32,
    state: u32,
    from: u32,
    by: Move,
}

struct Search<'a> {
    equations: &'a Equations,
    view: &'a View<'a>,
    solved: &'a Solved,
    winner: Player,
    seen: Vec<StateSet>,
    visits: Vec<Visit>,
}

pub(super) fn search(
    equations: &Equations,
    view: &View,
    solved: &Solved,
    winner: Player,
) -> Result<Trace, Error> {
    let may_end = equations
        .all
        .iter()
        .zip(&solved.rows)
        .any(|(equation, row)| {
            let is_end = |term: &Term| match term.target {
                Target::Won(player) => player == winner,
                Target::Proposition(_) => true,
                Target::Equation(_) => false,
            };
            let may_end = equation.owner != winner || equation.terms.iter().any(is_end);
            may_end && !row.won[winner as usize].is_empty()
        });
    let (Target::Equation(root), true) = (&equations.root, may_end) else {
        return Ok(Trace::default());
    };
    let seen = vec![StateSet::new(view.state_count()); equations.all.len()];
    let mut search = Search {
        equations,
        view,
        solved,
        winner,
        seen,
        visits: Vec::new(),
    };
    search.visit(*root, view.initial(), 0, Move::default())?;
    let (mut level, mut steps) = (0, 0);
    while level < search.visits.len() {
        // All that is so many steps away must be seen before any transition is taken.
        let mut index = level;
        while index < search.visits.len() {
            if let Some(last) = search.expand(index, false)? {
                return Ok(search.trace(index, last, steps));
            }
            index += 1;
        }
        steps += 1;
        for index in std::mem::replace(&mut level, index)..index {
            if let Some(last) = search.expand(index, true)? {
                return Ok(search.trace(index, last, steps));
            }
        }
    }
    Ok(Trace::default())
}

impl Search<'_> {
    #[inline]
    fn visit(&mut self, equation: usize, state: u32, from: usize, by: Move) -> Result<(), Error> {
        if self.seen[equation].insert(state)? {
            limits::STORED_POSITIONS.check(self.visits.len() as u64)?;
            let (equation, from) = (equation as u32, from as u32);
            limits::push(
                &mut self.visits,
                Visit {
                    equation,
                    state,
                    from,
                    by,
                },
            )?;
        }
        Ok(())
    }

    /// Takes the moves that are transitions, or the others. Returns a move that ends the play.
    fn expand(&mut self, index: usize, modal: bool) -> Result<Option<Move>, Error> {
        let Visit {
            equation, state, ..
        } = self.visits[index];
        let (equations, view) = (self.equations, self.view);
        let equation = &equations.all[equation as usize];
        let transitions = view.successors(state);
        if equation.owner == self.winner {
            for (term_index, term) in equation.terms.iter().enumerate() {
                if term.labels.is_some() != modal {
                    continue;
                }
                for (nth, next) in term.states(state, transitions).enumerate() {
                    if self.solved.winner(&term.target, next, view) == Some(self.winner) {
                        let by = Move::new(term_index, nth);
                        let Target::Equation(target) = term.target else {
                            return Ok(Some(by));
                        };
                        self.visit(target, next, index, by)?;
                    }
                }
            }
            return Ok(None);
        }

        // The loser's moves to equations: [not recursive, recursive], as a count and the last.
        let (mut found, mut any_step) = ([(0, None); 2], false);
        for term in &equation.terms {
            for next in term.states(state, transitions) {
                any_step |= term.labels.is_some();
                if let Target::Equation(target) = term.target {
                    let (count, last) = &mut found[usize::from(equations.all[target].recursive)];
                    let this = Some((target, next, term.labels.is_some()));
                    *count += usize::from(*last != this);
                    *last = this;
                }
            }
        }
        match found {
            [_, (1, Some((target, next, step)))] | [(1, Some((target, next, step))), (0, _)] => {
                if step == modal {
                    self.visit(target, next, index, Move::default())?;
                }
                Ok(None)
            }
            [_, (0, _)] => Ok((any_step == modal).then(Move::default)),
            _ => Ok(None),
        }
    }

    fn trace(&self, mut index: usize, mut by: Move, steps: usize) -> Trace {
        let mut moves = HashMap::new();
        loop {
            let visit = self.visits[index];
            if self.equations.all[visit.equation as usize].owner == self.winner {
                moves.insert((visit.equation, visit.state), by);
            }
            if index == 0 {
                return Trace { moves, steps };
            }
            (index, by) = (visit.from as usize, visit.by);
        }
    }
}
