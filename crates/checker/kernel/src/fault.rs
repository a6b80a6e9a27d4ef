//! Every way in which the kernel fails.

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
    /// The winner has no move in some `place`.
    pub fn stuck(place: &str) -> Self {
        let detail = format!("the claimed winner is stuck, and so loses, in {place}");
        Fault::Stuck(detail)
    }

    /// The winner's `choice` is not among the `count` moves of some `place`.
    pub fn no_such_move(place: &str, choice: usize, count: usize) -> Self {
        let moves = format!("{place} has {count} moves, counted from 0");
        Fault::NoSuchMove(format!("move {choice} does not exist: {moves}"))
    }
}

impl From<Exhausted> for Fault {
    fn from(cause: Exhausted) -> Self {
        Fault::Exhausted(cause)
    }
}
