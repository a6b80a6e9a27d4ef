//! Weak bisimulation, as strong bisimulation of the weak steps between branching classes.

use super::classes::Classes;
use super::lts::Lts;
use super::refine::{Partition, refine};
use mucert_check::compare::{COMPARED_POSITIONS, Quotient, Step, TAU, Turn, targets};
use mucert_inputs::{Error, limits};

pub(super) struct Weak {
    /// A step for each `tau*.a.tau*` and each `tau*`. Those of a state are sorted.
    pub lts: Lts,
    partition: Partition,
}

impl Weak {
    pub fn new(quotient: &Quotient, classes: &Classes) -> Result<Self, Error> {
        let mut order: Vec<u32> = (0..quotient.state_count() as u32).collect();
        order.sort_unstable_by_key(|&class| classes.height(class));
        let mut total = 0;
        let mut settled = |mut steps: Vec<Step>| {
            steps.sort_unstable();
            steps.dedup();
            total += steps.len() as u64;
            COMPARED_POSITIONS.check(total)?;
            Ok::<_, Error>(steps.into_boxed_slice())
        };
        // Silent steps lead to lower classes, whose lists are ready.
        let mut silent = limits::filled(Box::default(), order.len())?;
        for &class in &order {
            let (action, target) = (TAU, class);
            let mut steps = vec![Step { action, target }];
            for next in quotient.after(class, TAU) {
                steps.extend_from_slice(&silent[next as usize]);
            }
            silent[class as usize] = settled(steps)?;
        }
        let mut visible = limits::filled(Box::default(), order.len())?;
        for &class in &order {
            let mut steps = Vec::new();
            for &Step { action, target } in quotient.steps(class) {
                let onward = silent[target as usize].iter();
                match action {
                    TAU => steps.extend_from_slice(&visible[target as usize]),
                    _ => steps.extend(onward.map(|&step| Step { action, ..step })),
                }
            }
            visible[class as usize] = settled(steps)?;
        }

        let mut lts = Lts::with_room(total as usize)?;
        for (silent, visible) in silent.into_iter().zip(visible) {
            lts.steps
                .entries_mut()
                .extend(silent.into_iter().chain(visible));
            lts.steps.end_list()?;
        }
        let partition = refine(&lts, false)?;
        Ok(Weak { lts, partition })
    }

    /// The round in which two classes were parted, unless they are weakly bisimilar.
    pub fn parted(&self, first: u32, second: u32) -> Option<u32> {
        let [first, second] = [first, second].map(|class| self.partition.of[class as usize]);
        self.partition.parted(first, second)
    }

    /// The index of a move that wins. One that can end in Odd's own class also ends the play.
    pub fn choose(&self, moves: &[Turn]) -> Option<usize> {
        let can_end = |turn: &Turn, is_exact: bool| match *turn {
            Turn::Pair(goal, at) => goal == at || !is_exact && self.parted(goal, at).is_none(),
            Turn::Answer(target, at, owed) => {
                let (steps, action) = (self.lts.steps(at), owed.unwrap_or(TAU));
                if is_exact {
                    return steps.binary_search(&Step { action, target }).is_ok();
                }
                let block = |class: u32| self.partition.of[class as usize];
                targets(steps, action).any(|end| block(end) == block(target))
            }
        };
        let first = |is_exact| moves.iter().position(|turn| can_end(turn, is_exact));
        first(true).or_else(|| first(false))
    }
}
