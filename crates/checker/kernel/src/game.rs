//! What the checker needs to know of a game.

use crate::Player;

/// A position, as its [`Game`] numbers it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position(pub u64);

/// A max-parity game in which a player who cannot move loses.
pub trait Game {
    /// Every position is below this number.
    fn position_bound(&self) -> u64;

    /// Who moves at a position.
    fn owner(&self, position: Position) -> Player;

    /// The priority of a position.
    fn priority(&self, position: Position) -> u32;

    /// Appends the positions one move away. A choice is an index into these.
    fn moves(&self, position: Position, moves: &mut Vec<Position>);

    /// A position in the user's terms.
    fn describe(&self, position: Position) -> String;

    /// Whether a position is remembered, so that it is explored only once. This may be false
    /// only if the priority is 0 and every cycle through the position also has a junction.
    fn is_junction(&self, _position: Position) -> bool {
        true
    }

    /// A hint that the moves of a position are needed soon. It changes nothing but speed.
    fn prefetch(&self, _position: Position) {}

    /// May be false only if no cycle through the position has a largest priority of `loser`'s.
    fn may_cycle_for(&self, _loser: Player, _position: Position) -> bool {
        true
    }
}
