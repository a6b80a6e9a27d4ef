//! Every way in which the kernel fails.

use crate::{Game, Position};

/// A check is too large. This says nothing about the strategy.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exhausted {
    /// A large table does not fit in memory.
    Memory,
    /// There are more positions or moves than [`MOST_STORED`](crate::memory::MOST_STORED).
    Positions,
}

/// Why a strategy is not shown to win. Each text has the place, in the user's terms.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fault {
    /// The check could not be finished.
    Exhausted(Exhausted),
    /// A play ends where the claimed winner cannot move.
    Stuck(String),
    /// A choice is not a move of the game.
    NoSuchMove(String),
    /// A play can repeat a cycle whose largest priority is the loser's.
    LosingCycle(String),
}

impl Fault {
    /// The winner has no move at a position.
    pub fn stuck(game: &impl Game, position: Position) -> Self {
        let place = game.describe(position);
        Fault::Stuck(format!(
            "the claimed winner is stuck, and so loses, in {place}"
        ))
    }

    /// The winner's `choice` is not among the `count` moves of a position.
    pub fn no_such_move(game: &impl Game, at: Position, choice: usize, count: usize) -> Self {
        let place = game.describe(at);
        Fault::NoSuchMove(format!(
            "move {choice} does not exist: {place} has {count} moves, counted from 0"
        ))
    }
}

impl From<Exhausted> for Fault {
    fn from(cause: Exhausted) -> Self {
        Fault::Exhausted(cause)
    }
}
