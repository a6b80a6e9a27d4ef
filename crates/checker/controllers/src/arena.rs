//! The game in which the claimed loser picks the cases. The winner's choices are already made.

use crate::{Situation, Specification};
use mucert_kernel::{Game, Player, Position};

/// A transition that some case takes, between two situations.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Move {
    pub from: usize,
    pub to: usize,
    pub priority: u32,
}

/// Its positions are the situations, and after them the moves, which bear the priorities.
pub struct Arena<'a> {
    pub specification: &'a Specification,
    pub situations: &'a [Situation],
    /// In the order of `from`.
    pub moves: Vec<Move>,
    pub loser: Player,
}

impl Arena<'_> {
    fn as_move(&self, position: Position) -> Option<Move> {
        let index = (position.0 as usize).checked_sub(self.situations.len())?;
        Some(self.moves[index])
    }
}

impl Game for Arena<'_> {
    fn position_bound(&self) -> u64 {
        (self.situations.len() + self.moves.len()) as u64
    }

    fn owner(&self, _: Position) -> Player {
        self.loser
    }

    fn priority(&self, position: Position) -> u32 {
        self.as_move(position).map_or(0, |taken| taken.priority)
    }

    fn moves(&self, position: Position, moves: &mut Vec<Position>) {
        if let Some(taken) = self.as_move(position) {
            return moves.push(Position(taken.to as u64));
        }
        let before = |from| self.moves.partition_point(|any| (any.from as u64) < from);
        let own = before(position.0)..before(position.0 + 1);
        moves.extend(own.map(|index| Position((self.situations.len() + index) as u64)));
    }

    fn describe(&self, position: Position) -> String {
        match self.as_move(position) {
            Some(taken) => self.specification.mark(taken.priority),
            None => (self.specification).title(self.situations[position.0 as usize].state),
        }
    }
}
