//! The positions of one equation.

use crate::engine::paged::{Paged, StateSet};
use mucert_inputs::{Error, Player};

/// A cell at or above this is a vertex of the parity game that was left of an alternating block.
pub(super) const VERTEX: u32 = 1 << 31;

/// What is known about one equation in each state.
#[derive(Debug)]
pub(super) struct Row {
    /// Reached and not yet decided.
    pub open: StateSet,
    /// By player.
    pub won: [StateSet; 2],
    /// While open: the moves in the block that may still be good for the owner, or 0 if they
    /// are not counted yet. Once won: the time at which that was found, or `VERTEX` + its vertex.
    /// A winner who always moves to an earlier time leaves the block.
    cells: Paged<u32, 256>,
    /// Sweeps keep no times, but 1 + the index of the winner's move among those in the block.
    pub moves: Vec<u32>,
}

impl Row {
    pub fn new(states: usize) -> Self {
        Row {
            open: StateSet::new(states),
            won: [StateSet::new(states), StateSet::new(states)],
            cells: Paged::new(states),
            moves: Vec::new(),
        }
    }

    #[inline]
    pub fn cell(&self, state: u32) -> u32 {
        self.cells.get(state as usize)
    }

    #[inline(always)]
    pub fn set_cell(&mut self, state: u32, value: u32) -> Result<(), Error> {
        *self.cells.entry(state as usize)? = value;
        Ok(())
    }

    #[inline(always)]
    pub fn decide(&mut self, state: u32, winner: Player) -> Result<(), Error> {
        self.open.remove(state)?;
        self.won[winner as usize].insert(state).map(drop)
    }
}
