//! Solves a game component by component, racing priority promotion and tangle learning in each.

use super::board::{Board, Mark};
use super::learner::Learner;
use super::promotion::Promotion;
use super::subgame::{Numbering, Subgame};
use super::{Arena, Regions};
use crate::components::{Lists, Search};
use mucert_inputs::{Error, Player};

/// Passes that priority promotion makes alone: most small components need no more.
const HEAD_START: u64 = 2;
/// How often the algorithms take turns in a period. Each period is twice as long as the last.
const TURNS: u64 = 8;
/// The passes of each algorithm in the first period.
const EVEN_SHARES: [u64; 2] = [4, 4];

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
        let mut promotion = Promotion::new(part)?;
        let pass = promotion.board.size;
        promotion.run(HEAD_START * pass);
        if promotion.is_done() {
            self.record_promotion(part, &promotion);
            return Ok(());
        }
        let mut learner = Learner::new(part, true)?;
        let (mut period, mut shares) = (pass, EVEN_SHARES);
        let (mut budgets, mut decided) = ([0; 2], [0; 2]);
        loop {
            for _ in 0..TURNS {
                budgets = [0, 1].map(|racer| budgets[racer] + period * shares[racer] / TURNS);
                if learner.run(budgets[1])? || promotion.run(budgets[0]) {
                    break;
                }
            }
            let held = self.board.mark().held();
            self.record_promotion(part, &promotion);
            self.record_learner(part, &learner);
            let is_news = self.board.mark().held() > held || period == pass;
            if is_news && self.split(part.originals(), part.len() / 4 * 3)? {
                return Ok(());
            }
            let before = decided;
            decided = [promotion.decided().held(), learner.decisions.len()];
            shares = share_out(before, decided);
            period *= 2;
        }
    }

    /// Copies the dominions found in `part`. Where they overlap, the choices that came first stay:
    /// they never lead out of what was decided then.
    fn record_promotion(&mut self, part: &Subgame, promotion: &Promotion) {
        for player in [Player::Even, Player::Odd] {
            let decided = promotion.decided().height(player);
            for &v in &promotion.board.taken_since(player, Mark::default())[..decided] {
                part.copy_back(&mut self.board, v, player, promotion.board.choice(v));
            }
            self.board.attract(player);
        }
    }

    fn record_learner(&mut self, part: &Subgame, learner: &Learner) {
        for &(v, winner, choice) in &learner.decisions {
            part.copy_back(&mut self.board, v, winner, choice);
        }
        self.board.attract(Player::Even);
        self.board.attract(Player::Odd);
    }
}

/// An algorithm that has decided the most vertices, and is still deciding more, gets most of the
/// next period.
fn share_out(before: [usize; 2], now: [usize; 2]) -> [u64; 2] {
    let leads = |racer: usize| now[racer] > before[racer] && now[racer] > now[1 - racer];
    match [leads(0), leads(1)] {
        [true, _] => [7, 1],
        [_, true] => [1, 7],
        _ => EVEN_SHARES,
    }
}
