//! From the arcs between a place and a transition to their link.

use crate::{Link, PlaceId};

/// What an arc does with its weight.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ArcKind {
    /// Takes so many tokens from a place, or gives them to it.
    Normal,
    /// Needs so many tokens, and leaves them.
    Read,
    /// Needs fewer.
    Inhibitor,
    /// Empties the place, after tokens are taken and before they are given.
    Reset,
}

/// All arcs between one place and one transition.
#[derive(Default)]
pub struct Bundle {
    takes: i64,
    gives: i64,
    reads: i64,
    most: Option<i64>,
    resets: bool,
}

impl Bundle {
    /// Adds an arc, which starts at the place if `is_input`. No weight is negative.
    pub fn add(&mut self, kind: ArcKind, weight: i64, is_input: bool) -> Result<(), &'static str> {
        const TOO_MUCH: &str = "the weights of the arcs between these two nodes add up to too much";
        let plus = |sum: i64| sum.checked_add(weight).ok_or(TOO_MUCH);
        match kind {
            ArcKind::Normal if is_input => self.takes = plus(self.takes)?,
            ArcKind::Normal => self.gives = plus(self.gives)?,
            ArcKind::Read => self.reads = self.reads.max(weight),
            ArcKind::Inhibitor if !is_input => {
                return Err("an inhibitor arc must start at a place");
            }
            ArcKind::Inhibitor if weight == 0 => {
                return Err("editors differ on an inhibitor arc of weight 0: give it 1 or more");
            }
            ArcKind::Inhibitor => self.most = self.most.into_iter().chain([weight - 1]).min(),
            ArcKind::Reset if weight > 1 => return Err("a reset arc cannot have a weight"),
            ArcKind::Reset => self.resets = true,
        }
        Ok(())
    }

    /// The link to a place. Its `capacity` bounds what it has after the step.
    pub fn link(&self, place: PlaceId, capacity: Option<i64>) -> Link {
        let change = self.gives - if self.resets { 0 } else { self.takes };
        let room = capacity.filter(|_| change > 0).map(|most| most - change);
        let mut link = Link {
            place,
            least: self.takes.max(self.reads),
            most: self.most,
            resets: self.resets,
            change,
        };
        match room {
            // No number of tokens is both.
            Some(..0) => (link.least, link.most) = (link.least.max(1), Some(0)),
            _ if self.resets => {}
            _ => link.most = link.most.into_iter().chain(room).min(),
        }
        link
    }
}
