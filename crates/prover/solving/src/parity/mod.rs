//! Solves parity games: both winning regions, with both strategies.
//!
//! Zielonka's algorithm gets a few passes over the whole game, which is all that most games need.
//! Fixpoint iteration with justifications gets a few over what it leaves. Failing that, the rest is
//! split into strongly connected components, and in each of those a portfolio takes turns: strategy
//! improvement, priority promotion and tangle learning. Every switch is made on counted work, so the
//! result is deterministic.
//!
//! | file | job |
//! |---|---|
//! | `board/` | who holds which vertex; attractors |
//! | `zielonka.rs` | Zielonka's algorithm |
//! | `subgame.rs` | compact copies of a part of a game |
//! | `justification.rs` | fixpoint iteration with justifications |
//! | `valuation.rs`, `improvement.rs` | the order of plays, and strategy improvement |
//! | `promotion.rs` | priority promotion |
//! | `tangles.rs`, `learner.rs` | tangles, and how they are learned |
//! | `decomposition.rs`, `portfolio.rs` | go through the components; share the work between the algorithms |
//! | `file_game.rs`, `listed.rs` | a game from a file, or from lists, as an [`Arena`] |

mod board;
mod decomposition;
mod file_game;
mod improvement;
mod justification;
mod learner;
mod listed;
mod portfolio;
mod promotion;
mod subgame;
mod tangles;
#[cfg(test)]
mod tests;
mod valuation;
mod zielonka;

use decomposition::Decomposition;
use file_game::FileGame;
pub use listed::Listed;
use mucert_graphs::threads;
use mucert_inputs::{Error, ParityGame, Player};
use subgame::Subgame;
use zielonka::{Start, Zielonka};

/// The work that Zielonka's algorithm may spend alone, in passes over the game.
const HEAD_START: u64 = 8;
/// The passes that fixpoint iteration with justifications may spend on what is left.
const JUSTIFYING: u64 = 10;

/// A max-parity game on the vertices `0..len`. Parallel edges and self-loops may occur. A player
/// who cannot move loses.
#[allow(clippy::len_without_is_empty)]
pub trait Arena: Sync {
    /// The number of vertices.
    fn len(&self) -> usize;
    /// Who moves at a vertex.
    fn owner(&self, v: u32) -> Player;
    /// The priority of a vertex.
    fn priority(&self, v: u32) -> u32;
    /// The targets of its edges.
    fn successors(&self, v: u32) -> impl Iterator<Item = u32>;
    /// Each edge occurs here as often as among the successors.
    fn predecessors(&self, v: u32) -> impl Iterator<Item = u32>;

    /// A hint that the predecessors of these are needed soon. It reads without branching on what
    /// it finds, so that the cache misses overlap.
    fn fetch(&self, vertices: &[u32]) {
        let first = |&v: &u32| self.predecessors(v).next().unwrap_or(0);
        mucert_graphs::fetch(vertices.iter().map(first));
    }
}

/// The solution of a game.
pub struct Regions {
    /// By vertex.
    pub winner: Vec<Player>,
    /// The successor taken where the winner owns the vertex; meaningless elsewhere.
    pub choice: Vec<u32>,
}

/// A vertex with its winner, and the winner's choice.
type Decision = (u32, Player, u32);

/// Solves a game, on one thread.
pub fn solve(arena: &impl Arena) -> Result<Regions, Error> {
    solve_after(arena, Start::new(arena)?, HEAD_START, false)
}

/// A game from a file, with the tables that solving starts from.
pub struct Prepared<'a> {
    arena: FileGame<'a>,
    start: Start,
}

impl<'a> Prepared<'a> {
    /// Uses two threads if `parallel`.
    pub fn new(game: &'a ParityGame, min_parity: bool, parallel: bool) -> Result<Self, Error> {
        let (start, arena) = threads::both(
            parallel,
            || Start::new(&FileGame::without_predecessors(game, min_parity)),
            || FileGame::new(game, min_parity),
        );
        let (start, arena) = (start?, arena?);
        Ok(Prepared { arena, start })
    }

    /// If `parallel`, a hard game gets two threads. The result is the same.
    pub fn solve(self, parallel: bool) -> Result<Regions, Error> {
        solve_after(&self.arena, self.start, HEAD_START, parallel)
    }
}

fn solve_after(
    arena: &impl Arena,
    start: Start,
    head_start: u64,
    parallel: bool,
) -> Result<Regions, Error> {
    let mut zielonka = Zielonka::new(arena, start)?;
    zielonka.run(head_start)?;
    let mut board = zielonka.into_decided();
    let undecided = board.free_vertices()?;
    if !undecided.is_empty() {
        let rest = Subgame::new(arena, undecided, &mut subgame::Numbering::new(arena)?)?;
        let (decomposition, justified) = threads::both(
            parallel && rest.size_from(0) >= portfolio::WORTH_A_THREAD,
            || Decomposition::new(&rest, parallel),
            || justification::solve(&rest, JUSTIFYING),
        );
        let solved = justified?.map_or_else(|| decomposition?.solve(), Ok)?;
        for (v, &winner) in solved.winner.iter().enumerate() {
            rest.copy_back(&mut board, v as u32, winner, solved.choice[v]);
        }
    }
    board.into_regions()
}
