//! Solves a game component by component, with a race in each.

use super::board::Board;
use super::promotion::Promotion;
use super::racers::{Racers, record_promotion};
use super::subgame::{Numbering, Subgame};
use super::{Arena, Regions};
use crate::components::{Lists, Search};
use mucert_inputs::Error;

/// Passes that priority promotion makes alone: most small components need no more.
const HEAD_START: u64 = 2;

struct Race<'a> {
    /// Holds what is decided.
    board: Board<'a, Subgame>,
    /// The components to solve. The last has no edge to a free vertex outside it.
    todo: Lists,
    search: Search,
    found: Lists,
    parallel: bool,
}

pub(super) fn solve(game: &Subgame, parallel: bool) -> Result<Regions, Error> {
    let mut race = Race {
        board: Board::new(game)?,
        todo: Lists::default(),
        search: Search::new(game.len())?,
        found: Lists::default(),
        parallel,
    };
    race.split(&race.board.free_vertices()?, usize::MAX)?;
    let (mut numbering, mut vertices) = (Numbering::new(game)?, Vec::new());
    while race.todo.pop_into(&mut vertices)? {
        vertices.retain(|&v| race.board.is_free(v));
        if !vertices.is_empty() {
            vertices.sort_unstable();
            let vertices = std::mem::take(&mut vertices);
            race.run(&Subgame::new(game, vertices, &mut numbering)?)?;
        }
    }
    race.board.into_regions()
}

impl Race<'_> {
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
        let mut racers = Racers::new(part, promotion)?;
        // The part may have fallen apart since it was queued.
        let mut held = None;
        loop {
            racers.run(&mut self.board, self.parallel)?;
            let now = Some(self.board.mark().held());
            if now > held && self.split(part.originals(), part.len() / 4 * 3)? {
                return Ok(());
            }
            held = now;
        }
    }
}
