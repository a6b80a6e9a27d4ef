//! Solves a game component by component, racing the algorithms in each.

use super::board::{Board, Mark};
use super::components::{Lists, Search};
use super::learner::Learner;
use super::subgame::{Numbering, Subgame};
use super::zielonka::Zielonka;
use super::{Arena, Regions};
use mucert_inputs::{Error, Player};

/// Passes that Zielonka's algorithm makes alone: most small components need no more.
const HEAD_START: u64 = 4;

struct Race<'a> {
    /// Holds what is decided.
    board: Board<'a, Subgame>,
    /// The components to solve. The last has no edge to a free vertex outside it.
    todo: Lists,
    search: Search,
    found: Lists,
}

pub(super) fn solve(game: &Subgame) -> Result<Regions, Error> {
    let mut race = Race {
        board: Board::new(game)?,
        todo: Lists::default(),
        search: Search::new(game.len())?,
        found: Lists::default(),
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
        let mut zielonka = Zielonka::new(part)?;
        zielonka.run(HEAD_START)?;
        if zielonka.is_done() {
            self.record(part, &zielonka, None);
            return Ok(());
        }
        let mut learner = Learner::new(part, true)?;
        let mut checkpoint = zielonka.board.work;
        let mut held = None;
        loop {
            while !zielonka.is_done() && !learner.is_done() && learner.work() < checkpoint {
                if 2 * zielonka.board.work < learner.work() {
                    zielonka.step()?;
                } else {
                    learner.step()?;
                }
            }
            self.record(part, &zielonka, Some(&learner));
            let is_news = held != Some(self.board.held());
            held = Some(self.board.held());
            if is_news && self.split(part.originals(), part.len() / 4 * 3)? {
                return Ok(());
            }
            checkpoint = checkpoint.saturating_mul(2);
        }
    }

    /// Copies the dominions found in `part`. Where they overlap, the choices that came first stay:
    /// they never lead out of what was decided then.
    fn record(&mut self, part: &Subgame, zielonka: &Zielonka<Subgame>, learner: Option<&Learner>) {
        for player in [Player::Even, Player::Odd] {
            let decided = zielonka.decided().0[player as usize] as usize;
            for &v in &zielonka.board.taken_since(player, Mark::default())[..decided] {
                part.copy_back(&mut self.board, v, player, zielonka.board.choice(v));
            }
        }
        for &(v, winner, choice) in learner.iter().flat_map(|learner| &learner.decisions) {
            part.copy_back(&mut self.board, v, winner, choice);
        }
        self.board.attract(Player::Even);
        self.board.attract(Player::Odd);
    }
}
