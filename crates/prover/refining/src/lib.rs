//! Symmetric abstraction refinement for Petri nets.
//!
//! The markings are divided into cells, at first only one. On these the game is played twice: each
//! player in turn has only *must* moves, against all *may* moves of the other. Whoever wins that harder
//! game, with ranks to leave cycles, has won. Elsewhere each player has a hopeful strategy, which is
//! a spurious counterexample or a dubious witness. The cells are split where those rely on luck.
//!
//! | file | job |
//! |---|---|
//! | `partition.rs` | the cells, and the tree of cuts that makes them |
//! | `abstraction.rs` | what holds in a cell, and where its steps lead |
//! | `game.rs` | the game on cells, as far as plays reach |
//! | `solution.rs` | the hard game of one player |
//! | `measure.rs`, `ranks.rs` | find ranks; win by strategies under which one runs out |
//! | `proofs.rs` | a winning strategy as claims |
//! | `cuts.rs` | where to split |

mod abstraction;
mod cuts;
mod game;
mod measure;
mod partition;
mod proofs;
mod ranks;
mod solution;

use abstraction::Abstraction;
use game::Game;
use mucert_abstracting::Knowledge;
use mucert_format::Failure;
use mucert_kernel::Player;
use mucert_regions::Arena;
use mucert_strategies::{Fact, Work};
use ranks::Ranks;
use solution::Solution;

/// It gives up on a game with more vertices.
const MOST_VERTICES: usize = 1 << 21;
/// Besides the one for the whole formula, the search is told of at most so many wins.
const MOST_FACTS: usize = 256;

/// The loop of refinement, from the initial marking.
pub struct Refinement<'a> {
    abstraction: Abstraction<'a>,
    /// The game of this round, as far as it is built.
    game: Option<Game>,
    ranks: Ranks,
    facts: usize,
    is_idle: bool,
}

impl<'a> Refinement<'a> {
    /// With all markings in one cell.
    pub fn new(arena: &'a Arena<'a>) -> Self {
        Refinement {
            abstraction: Abstraction::new(arena),
            game: None,
            ranks: Ranks::default(),
            facts: 0,
            is_idle: false,
        }
    }

    /// The number of cells.
    pub fn regions(&self) -> usize {
        self.abstraction.partition.leaves()
    }

    /// Whether it has decided the formula, or given up.
    pub fn is_idle(&self) -> bool {
        self.is_idle
    }

    /// Goes on while work is left, and returns what it has proved meanwhile.
    pub fn advance(
        &mut self,
        knowledge: &mut Knowledge,
        work: &mut Work,
    ) -> Result<Vec<Fact>, Failure> {
        let mut facts = Vec::new();
        while work.is_left() && !self.is_idle {
            knowledge.rules().work.take();
            let mut game = match self.game.take() {
                Some(game) => game,
                None => Game::new(&mut self.abstraction),
            };
            let is_built = game.grow(&mut self.abstraction, knowledge, work)?;
            if game.len() > MOST_VERTICES {
                self.is_idle = true;
            } else if is_built {
                self.play(&game, knowledge, work, &mut facts)?;
            } else {
                self.game = Some(game);
            }
        }
        Ok(facts)
    }

    /// Solves a game for both players, keeps what they win, and splits cells for the next round.
    fn play(
        &mut self,
        game: &Game,
        knowledge: &mut Knowledge,
        work: &mut Work,
        facts: &mut Vec<Fact>,
    ) -> Result<(), Failure> {
        let mut even = Solution::new(game, Player::Even, work)?;
        let mut odd = Solution::new(game, Player::Odd, work)?;
        self.ranks
            .extend(game, self.abstraction.arena.net(), &mut even, &odd, work)?;
        self.ranks
            .extend(game, self.abstraction.arena.net(), &mut odd, &even, work)?;
        let (solutions, initial) = ([even, odd], self.abstraction.arena.net().initial());
        for solution in &solutions {
            let roots = game.first_won(&solutions, solution.player, &self.abstraction);
            let proved = proofs::prove(
                game,
                solution,
                &roots,
                &mut self.abstraction,
                knowledge,
                work,
            )?;
            for fact in proved {
                self.is_idle |= fact.settles(&initial);
                let is_useful = self.abstraction.arena.priority(fact.node) > 0;
                if self.is_idle || is_useful && self.facts < MOST_FACTS {
                    self.facts += 1;
                    facts.push(fact);
                }
            }
        }
        if !self.is_idle {
            let cuts = cuts::choose(game, &solutions, &mut self.abstraction, knowledge, work)?;
            self.is_idle = cuts.is_empty();
            for (cell, constraint) in cuts {
                self.abstraction
                    .partition
                    .split(cell, constraint, knowledge.rules().bounds());
            }
        }
        Ok(())
    }
}
