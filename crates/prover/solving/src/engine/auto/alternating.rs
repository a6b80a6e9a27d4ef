//! What is left of an alternating block, as an implicit game for the parity solver.
//!
//! Every move out of the open positions is lost for the player who takes it, and each of them has
//! a move to another. So they form a parity game of their own.

use super::equations::{Block, Equation, Link};
use super::row::{Row, VERTEX};
use super::view::{States, View, fetch_reversed};
use crate::parity::{self, Arena};
use mucert_graphs::Adjacency;
use mucert_inputs::{Error, Player, Transition, limits};

/// Decides the block's open positions, and returns the winner's move from each as a vertex.
pub(super) fn solve(
    all: &[Equation],
    block: &Block,
    view: &View,
    rows: &mut [Row],
) -> Result<Vec<u32>, Error> {
    let mut positions = Vec::new();
    for &index in &block.members {
        let mut from = 0;
        while let Some(state) = rows[index].open.next_from(from) {
            from = state + 1;
            limits::STORED_POSITIONS.check(positions.len() as u64)?;
            rows[index].set_cell(state, VERTEX + positions.len() as u32)?;
            limits::push(&mut positions, (index as u32, state))?;
        }
    }
    if positions.is_empty() {
        return Ok(Vec::new());
    }
    let reversed = view.reversed()?;
    let regions = parity::solve(&Open {
        all,
        view,
        reversed,
        rows,
        positions: &positions,
    })?;
    for (&(index, state), &winner) in positions.iter().zip(&regions.winner) {
        rows[index as usize].decide(state, winner)?;
    }
    Ok(regions.choice)
}

struct Open<'a> {
    all: &'a [Equation],
    view: &'a View<'a>,
    reversed: &'a Adjacency<Transition>,
    rows: &'a [Row],
    /// The equation and the state of each vertex.
    positions: &'a [(u32, u32)],
}

impl Open<'_> {
    #[inline]
    fn position(&self, vertex: u32) -> (&Equation, u32) {
        let (index, state) = self.positions[vertex as usize];
        (&self.all[index as usize], state)
    }

    #[inline]
    fn neighbours<'a>(
        &'a self,
        links: &'a [Link],
        state: u32,
        transitions: &'a [Transition],
    ) -> Neighbours<'a> {
        Neighbours {
            rows: self.rows,
            links: links.iter(),
            state,
            transitions,
            row: &self.rows[0],
            states: States::Same(None),
        }
    }
}

impl Arena for Open<'_> {
    fn len(&self) -> usize {
        self.positions.len()
    }

    #[inline]
    fn owner(&self, vertex: u32) -> Player {
        self.position(vertex).0.owner
    }

    #[inline]
    fn priority(&self, vertex: u32) -> u32 {
        self.position(vertex).0.priority
    }

    #[inline]
    fn successors(&self, vertex: u32) -> impl Iterator<Item = u32> {
        let (equation, state) = self.position(vertex);
        self.neighbours(&equation.inner, state, self.view.successors(state))
    }

    #[inline]
    fn predecessors(&self, vertex: u32) -> impl Iterator<Item = u32> {
        let (equation, state) = self.position(vertex);
        self.neighbours(&equation.users, state, self.reversed.of(state))
    }

    fn fetch(&self, vertices: &[u32]) {
        let state = |&vertex: &u32| self.positions[vertex as usize].1;
        fetch_reversed(self.reversed, vertices.iter().map(state));
    }
}

/// The open positions that some links lead to from one state.
struct Neighbours<'a> {
    rows: &'a [Row],
    links: std::slice::Iter<'a, Link>,
    state: u32,
    transitions: &'a [Transition],
    /// The row and the remaining states of the current link.
    row: &'a Row,
    states: States<'a>,
}

impl Iterator for Neighbours<'_> {
    type Item = u32;

    #[inline(always)]
    fn next(&mut self) -> Option<u32> {
        loop {
            for state in &mut self.states {
                if let Some(vertex) = self.row.cell(state).checked_sub(VERTEX) {
                    return Some(vertex);
                }
            }
            let link = self.links.next()?;
            self.row = &self.rows[link.target];
            self.states = link.states(self.state, self.transitions);
        }
    }
}
