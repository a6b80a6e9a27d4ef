//! The two players.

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
