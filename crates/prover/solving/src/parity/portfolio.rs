//! The solvers that take turns on one component, and their shares of the work.

use super::board::{Board, Mark};
use super::improvement::Improvement;
use super::learner::Learner;
use super::promotion::Promotion;
use super::subgame::Subgame;
use super::{Arena, Decision};
use mucert_graphs::threads;
use mucert_inputs::{Error, Player};

/// A number for each solver: Even's and Odd's strategy improvement, promotion, tangle learning.
type Each<T> = [T; 4];

/// The solvers take at least so many turns in a period. Each period is twice as long as the last.
const TURNS: u64 = 8;
/// The passes of one share in a turn. Whoever has solved the game waits for the turn to end.
const LONGEST_TURN: u64 = 2;
/// The passes of each solver in the first period.
const FIRST_SHARES: Each<u64> = [4; 4];
/// Unless a game is easy for one improver, both need about as long, so one of them gets little.
/// Tangle learning gets about as much as keeps its thread busy for a turn of the others.
const USUAL_SHARES: Each<u64> = [14, 2, 1, 12];
/// Where strategy improvement does well, it needs far fewer passes than there are vertices. Once it
/// has had a pass for every so many vertices, tangle learning gets most of the work.
const PATIENCE: u64 = 32;
const LATE_SHARES: Each<u64> = [5, 1, 1, 14];
/// A turn with less work than this is not worth a thread.
pub(super) const WORTH_A_THREAD: u64 = 1 << 17;

pub(super) struct Portfolio<'a> {
    improvers: [Improvement<'a>; 2],
    promotion: Promotion<'a>,
    learner: Learner<'a>,
    /// The work of one share in the next period.
    period: u64,
    shares: Each<u64>,
    budgets: Each<u64>,
    decided: Each<usize>,
}

impl<'a> Portfolio<'a> {
    /// Promotion and Even's improver go on where they are.
    pub fn new(promotion: Promotion<'a>, even: Improvement<'a>) -> Result<Self, Error> {
        let game = promotion.board.arena;
        Ok(Portfolio {
            budgets: [even.work, 0, 0, 0],
            improvers: [even, Improvement::new(game, Player::Odd)?],
            learner: Learner::new(game, true)?,
            period: promotion.board.size,
            promotion,
            shares: FIRST_SHARES,
            decided: [0; 4],
        })
    }

    /// Runs a period, or until it grows late or one solver has solved the game. Gives what is decided
    /// to its winners on `board`, which has the game that this one is a part of.
    pub fn run(&mut self, board: &mut Board<impl Arena>, parallel: bool) -> Result<(), Error> {
        let (part, size) = (self.promotion.board.arena, self.promotion.board.size);
        let turn = (self.period.div_ceil(TURNS)).min(LONGEST_TURN * size.max(WORTH_A_THREAD));
        let parallel = parallel && turn * self.shares.iter().sum::<u64>() >= WORTH_A_THREAD;
        let was_late = self.is_late();
        for _ in 0..self.period.div_ceil(turn) {
            for (budget, share) in self.budgets.iter_mut().zip(self.shares) {
                *budget += turn * share;
            }
            // Neither side stops the other within a turn, so threads make no difference.
            let ([even, odd], budgets) = (&mut self.improvers, self.budgets);
            let (others, learned) = threads::both(
                parallel,
                || even.run(budgets[0]) || odd.run(budgets[1]) || self.promotion.run(budgets[2]),
                || self.learner.run(budgets[3]),
            );
            if learned? || others || self.is_late() != was_late {
                break;
            }
        }

        // Where dominions overlap, the choices that came first stay: they never lead out of what
        // was decided then.
        let [even, odd] = &self.improvers;
        record_promotion(&self.promotion, board);
        for decisions in [&self.learner.decisions, &even.decisions, &odd.decisions] {
            record(part, decisions, board);
        }
        let decided = [
            even.decisions.len(),
            odd.decisions.len(),
            self.promotion.decided().held(),
            self.learner.decisions.len(),
        ];
        let usual = match self.is_late() {
            true => LATE_SHARES,
            false => USUAL_SHARES,
        };
        self.shares = share_out(usual, self.decided, decided);
        self.decided = decided;
        self.period *= 2;
        Ok(())
    }

    fn is_late(&self) -> bool {
        let board = &self.promotion.board;
        self.budgets[0] / board.size >= board.arena.len() as u64 / PATIENCE
    }
}

/// Copies the dominions that promotion has found to the board of the larger game.
pub(super) fn record_promotion(promotion: &Promotion, board: &mut Board<impl Arena>) {
    let part = promotion.board.arena;
    for player in [Player::Even, Player::Odd] {
        let decided = promotion.decided().height(player);
        for &v in &promotion.board.taken_since(player, Mark::default())[..decided] {
            part.copy_back(board, v, player, promotion.board.choice(v));
        }
        board.attract(player);
    }
}

pub(super) fn record(part: &Subgame, decisions: &[Decision], board: &mut Board<impl Arena>) {
    for &(v, winner, choice) in decisions {
        part.copy_back(board, v, winner, choice);
    }
    board.attract(Player::Even);
    board.attract(Player::Odd);
}

/// A solver that has decided the most vertices, and is still deciding more, gets most of the next
/// period.
fn share_out(usual: Each<u64>, before: Each<usize>, now: Each<usize>) -> Each<u64> {
    let leads = |&solver: &usize| {
        now[solver] > before[solver]
            && now
                .iter()
                .filter(|&&decided| decided >= now[solver])
                .count()
                == 1
    };
    let Some(leader) = (0..now.len()).find(leads) else {
        return usual;
    };
    let mut shares = usual.map(|share| share.div_ceil(4));
    shares[leader] = 14;
    shares
}
