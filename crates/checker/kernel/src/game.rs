//! What the checker needs to know of a game.

/// A player. In model checking, `Even` is the proponent and `Odd` the opponent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Player {
    /// Player 0, who wins a play that an even priority decides.
    Even,
    /// Player 1, who wins a play that an odd priority decides.
    Odd,
}

impl Player {
    /// The player whom a priority favours.
    #[inline]
    pub fn of(priority: u32) -> Player {
        match priority % 2 {
            0 => Player::Even,
            _ => Player::Odd,
        }
    }

    /// The other player.
    #[inline]
    pub fn other(self) -> Player {
        match self {
            Player::Even => Player::Odd,
            Player::Odd => Player::Even,
        }
    }
}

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
