//! The game of simulation, and of weak bisimulation: Odd takes a step, and Even matches it.
//!
//! If Even wins, the pairs that are reached are such a relation, with each class paired to itself.

use crate::{Quotient, Rules, TAU};
use mucert_kernel::Player;

/// A position of the matching game.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Turn {
    /// Even claims that the second class matches the first.
    Pair(u32, u32),
    /// Odd has gone to the first class. Even is at the second, and may still owe an action.
    Answer(u32, u32, Option<u32>),
}

/// The game that Even wins if RIGHT matches LEFT: by weak bisimulation if the quotient is weak, and
/// else by simulation.
impl Rules for Quotient {
    type Place = Turn;

    fn starts(&self) -> Vec<Turn> {
        vec![Turn::Pair(self.initial[0], self.initial[1])]
    }

    /// An answer that never ends is lost.
    #[inline]
    fn owner_and_priority(&self, turn: Turn) -> (Player, u32) {
        match turn {
            Turn::Pair(..) => (Player::Odd, 2),
            Turn::Answer(..) => (Player::Even, 1),
        }
    }

    fn moves(&self, turn: Turn, mut add: impl FnMut(Turn)) {
        let is_passed = |action| self.is_weak && action == TAU;
        match turn {
            Turn::Pair(first, second) if first == second => {}
            Turn::Pair(first, second) => {
                let sides = [(first, second), (second, first)];
                for &(mover, other) in &sides[..1 + usize::from(self.is_weak)] {
                    for step in self.steps(mover) {
                        let owed = Some(step.action).filter(|&action| !is_passed(action));
                        add(Turn::Answer(step.target, other, owed));
                    }
                }
            }
            Turn::Answer(goal, at, owed) => {
                if owed.is_none() {
                    add(Turn::Pair(goal, at));
                }
                for step in self.steps(at) {
                    if Some(step.action) == owed {
                        add(Turn::Answer(goal, step.target, None));
                    } else if is_passed(step.action) {
                        add(Turn::Answer(goal, step.target, owed));
                    }
                }
            }
        }
    }

    fn describe(&self, turn: Turn) -> String {
        let (Turn::Pair(first, second) | Turn::Answer(first, second, _)) = turn;
        format!("class {second}, which is to match class {first}")
    }
}
