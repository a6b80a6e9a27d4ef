//! Solves a game component by component, with a portfolio of solvers in each.

use super::board::Board;
use super::improvement::Improvement;
use super::portfolio::{Portfolio, record, record_promotion};
use super::promotion::Promotion;
use super::subgame::{Numbering, Subgame};
use super::{Arena, Regions};
use mucert_graphs::{Adjacency, ComponentSearch};
use mucert_inputs::{Error, Player};

/// Passes that priority promotion makes alone: most small components need no more.
const HEAD_START: u64 = 2;
/// Passes that Even's strategy improvement then makes alone. They take less time than it does to
/// set up the other solvers.
const IMPROVING: u64 = 12;

pub(super) struct Decomposition<'a> {
    /// Holds what is decided.
    board: Board<'a, Subgame>,
    /// The components to solve. The last has no edge to a free vertex outside it.
    todo: Adjacency,
    search: ComponentSearch,
    found: Adjacency,
    parallel: bool,
}

impl<'a> Decomposition<'a> {
    pub fn new(game: &'a Subgame, parallel: bool) -> Result<Self, Error> {
        let mut decomposition = Decomposition {
            board: Board::new(game)?,
            todo: Adjacency::default(),
            search: ComponentSearch::new(game.len())?,
            found: Adjacency::default(),
            parallel,
        };
        decomposition.split(&decomposition.board.free_vertices()?, usize::MAX)?;
        Ok(decomposition)
    }

    pub fn solve(mut self) -> Result<Regions, Error> {
        let game = self.board.arena;
        let (mut numbering, mut vertices) = (Numbering::new(game)?, Vec::new());
        while self.todo.pop_into(&mut vertices)? {
            vertices.retain(|&v| self.board.is_free(v));
            if !vertices.is_empty() {
                vertices.sort_unstable();
                let vertices = std::mem::take(&mut vertices);
                self.run(&Subgame::new(game, vertices, &mut numbering)?)?;
            }
        }
        self.board.into_regions()
    }

    /// Queues the components of the free `vertices`, unless one has more than `most` vertices.
    /// A vertex on no cycle is left out: an attractor decides it.
    fn split(&mut self, vertices: &[u32], most: usize) -> Result<bool, Error> {
        let edge = |v, index| self.board.arena.forward.of(v).get(index).copied();
        let inside = |v| self.board.is_free(v);
        self.search.run(vertices, edge, inside, &mut self.found)?;
        if self.found.iter().any(|component| component.len() > most) {
            return Ok(false);
        }
        for component in self.found.iter().rev() {
            self.todo.push(component)?;
        }
        Ok(true)
    }

    /// Solves `part`, or enough of it that the rest falls into clearly smaller components. Only
    /// then is it worth giving up what the algorithms have found out about the rest.
    fn run(&mut self, part: &Subgame) -> Result<(), Error> {
        let mut promotion = Promotion::new(part)?;
        if promotion.run(HEAD_START * promotion.board.size) {
            record_promotion(&promotion, &mut self.board);
            return Ok(());
        }
        let mut improver = Improvement::new(part, Player::Even)?;
        if improver.run(IMPROVING * promotion.board.size) {
            record(part, &improver.decisions, &mut self.board);
            return Ok(());
        }
        let mut portfolio = Portfolio::new(promotion, improver)?;
        // The part may have fallen apart since it was queued.
        let mut held = None;
        loop {
            portfolio.run(&mut self.board, self.parallel)?;
            let now = Some(self.board.mark().held());
            if now > held && self.split(part.originals(), part.len() / 4 * 3)? {
                return Ok(());
            }
            held = now;
        }
    }
}
