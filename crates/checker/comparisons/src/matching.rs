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

/// The game that Even wins if RIGHT matches LEFT.
pub struct Matching<'a> {
    /// Where it is played.
    pub quotient: &'a Quotient,
    /// Whether it is weak bisimulation, and not simulation.
    pub weak: bool,
}

impl Rules for Matching<'_> {
    type Place = Turn;

    fn starts(&self) -> Vec<Turn> {
        let [left, right] = self.quotient.initial();
        vec![Turn::Pair(left, right)]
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
        let is_passed = |action| self.weak && action == TAU;
        match turn {
            Turn::Pair(first, second) if first == second => {}
            Turn::Pair(first, second) => {
                let sides = [(first, second), (second, first)];
                for &(mover, other) in &sides[..1 + usize::from(self.weak)] {
                    for step in self.quotient.steps(mover) {
                        let owed = Some(step.action).filter(|&action| !is_passed(action));
                        add(Turn::Answer(step.target, other, owed));
                    }
                }
            }
            Turn::Answer(goal, at, owed) => {
                if owed.is_none() {
                    add(Turn::Pair(goal, at));
                }
                for step in self.quotient.steps(at) {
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
