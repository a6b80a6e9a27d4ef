//! Turns solved blocks into the moves of the checker's game, one position at a time.

use super::blocks::Solved;
use super::equations::{Equation, Equations, Move, Staying, Target};
use super::row::VERTEX;
use super::shortest::Trace;
use super::view::View;
use crate::engine::Strategies;
use crate::engine::paged::StateSet;
use mucert_inputs::formula::NodeId;
use mucert_inputs::{Player, StateId, Transition};

pub(super) struct Choices<'a> {
    equations: Equations,
    view: View<'a>,
    solved: Solved,
    trace: Trace,
    /// By equation, the states in which a winner who may stay for ever has been before.
    used: Vec<StateSet>,
    /// By equation, the last state asked about and the move there. The nodes of one equation
    /// are asked about in one state before any in the next, and must get answers that agree.
    last: Vec<Option<(u32, Move)>>,
}

impl<'a> Choices<'a> {
    pub fn new(equations: Equations, view: View<'a>, solved: Solved, trace: Trace) -> Self {
        let used = vec![StateSet::new(view.state_count()); equations.all.len()];
        let last = vec![None; equations.all.len()];
        Choices {
            equations,
            view,
            solved,
            trace,
            used,
            last,
        }
    }

    /// The winning move that costs least. Ending the play is best, then leaving the block.
    fn best(&mut self, index: usize, state: u32) -> Move {
        let (all, view, solved) = (&self.equations.all, &self.view, &self.solved);
        let (equation, transitions) = (&all[index], view.successors(state));
        let may_stay =
            self.equations.blocks[equation.block].staying == Staying::Wins(equation.owner);
        let vertex = solved.rows[index]
            .cell(state)
            .checked_sub(VERTEX)
            .filter(|_| !may_stay);
        let ordered = vertex.map(|v| VERTEX + solved.parity_choices[equation.block][v as usize]);
        if let (None, Some(swept @ 1..)) = (vertex, solved.rows[index].moves.get(state as usize)) {
            return inner_move(all, equation, *swept as usize - 1, transitions);
        } else if may_stay {
            // Without memory for this hint, the cycle is only longer.
            let _ = self.used[index].insert(state);
        }
        let mut best = (u64::MAX, Move::default());
        for (term_index, term) in equation.terms.iter().enumerate() {
            for (nth, next) in term.states(state, transitions).enumerate() {
                if solved.winner(&term.target, next, view) != Some(equation.owner) {
                    continue;
                }
                let (class, rank) = match term.target {
                    Target::Won(_) | Target::Proposition(_) => return Move::new(term_index, nth),
                    Target::Equation(target) if all[target].block != equation.block => {
                        (0, all[target].block as u32)
                    }
                    // Going back, or towards the low numbers near the start, closes a cycle soon.
                    Target::Equation(target) if may_stay => {
                        (2 - u64::from(self.used[target].contains(next)), next)
                    }
                    Target::Equation(target) => match solved.rows[target].cell(next) {
                        cell if ordered.is_some_and(|ordered| ordered != cell) => continue,
                        time => (1, time),
                    },
                };
                let cost = class << 32 | u64::from(rank);
                if cost < best.0 {
                    best = (cost, Move::new(term_index, nth));
                }
            }
        }
        best.1
    }
}

/// The move with this index among those that stay in the block.
#[inline]
fn inner_move(all: &[Equation], own: &Equation, mut nth: usize, steps: &[Transition]) -> Move {
    let mut links = own.inner.len();
    for (index, term) in own.terms.iter().enumerate() {
        if matches!(term.target, Target::Equation(target) if all[target].block == own.block) {
            links -= 1;
            match (links > 0).then(|| term.states(0, steps).take(nth + 1).count()) {
                Some(count) if count <= nth => nth -= count,
                _ => return Move::new(index, nth),
            }
        }
    }
    unreachable!("a move was chosen, so some term stays in the block")
}

impl Strategies for Choices<'_> {
    fn winner(&self, state: StateId) -> Player {
        let winner = self
            .solved
            .winner(&self.equations.root, self.view.local(state), &self.view);
        winner.expect("every claimed state is solved")
    }

    fn choose(&mut self, state: StateId, node: NodeId) -> usize {
        let state = self.view.local(state);
        let index = self.equations.placements[node.0 as usize].equation;
        let chosen = match self.last[index] {
            Some((last, chosen)) if last == state => chosen,
            _ => match self.trace.moves.get(&(index as u32, state)) {
                Some(&chosen) => chosen,
                None => self.best(index, state),
            },
        };
        self.last[index] = Some((state, chosen));
        match &self.equations.placements[node.0 as usize].ends[..] {
            [] => chosen.nth as usize,
            ends => ends.partition_point(|&end| end <= chosen.term as usize),
        }
    }
}
