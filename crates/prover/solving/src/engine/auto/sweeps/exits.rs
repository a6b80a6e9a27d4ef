//! The states of one equation in which its owner can leave the block and win.

use super::region::Region;
use crate::engine::auto::equations::{Equation, Target};
use crate::engine::auto::row::Row;
use crate::engine::auto::view::View;
use mucert_graphs::members_of_word;
use mucert_inputs::formula::Set;
use mucert_inputs::{Error, Player, Transition};

pub(super) struct Exits<'a> {
    pub view: &'a View<'a>,
    pub open: &'a mut [u64],
    pub won: &'a mut [u64],
}

impl Exits<'_> {
    /// Moves those states from `open` to `won`.
    pub fn take(
        mut self,
        equation: &Equation,
        all: &[Equation],
        rows: &[Row],
        outside: Player,
    ) -> Result<(), Error> {
        let (view, owner) = (self.view, equation.owner);
        let (mut targets, mut ending) = (Region::empty(1, view.state_count())?, Vec::new());
        // What needs no transition comes first, as it costs next to nothing.
        let mut terms = Vec::from_iter(&equation.terms);
        terms.sort_by_key(|term| term.labels.is_some());
        for term in terms {
            match &term.target {
                Target::Won(player) if *player != owner => continue,
                Target::Won(_) if term.labels.is_some() => {
                    ending.extend(&term.labels);
                    continue;
                }
                Target::Won(_) => targets.row_mut(0).fill(u64::MAX),
                Target::Proposition(set) => {
                    for (index, word) in targets.row_mut(0).iter_mut().enumerate() {
                        let states = index * 64..view.state_count().min(index * 64 + 64);
                        *word = states.rfold(0, |word, state| {
                            word << 1 | u64::from(view.winner(set, state as u32, outside) == owner)
                        });
                    }
                }
                Target::Equation(target) if all[*target].block == equation.block => continue,
                Target::Equation(target) => {
                    rows[*target].won[owner as usize].copy_to(targets.row_mut(0));
                }
            }
            match &term.labels {
                None => self.win(|index, _| targets.word(0, index)),
                Some(_) if targets.is_empty() => {}
                Some(labels) => self.win_by_step(|step| {
                    labels.contains(step.label.0) & targets.contains(0, step.target.0)
                }),
            }
        }
        if !ending.is_empty() {
            let is_ending = |label| ending.iter().any(|labels| labels.contains(label));
            let labels = Set::of_those(view.label_count(), is_ending);
            self.win_by_step(|step| labels.contains(step.label.0));
        }
        Ok(())
    }

    /// `winning` is given the index of a word and its open states.
    #[inline]
    fn win(&mut self, winning: impl Fn(usize, u64) -> u64) {
        for (index, (open, won)) in self.open.iter_mut().zip(&mut *self.won).enumerate() {
            let new = *open & winning(index, *open);
            (*open, *won) = (*open & !new, *won | new);
        }
    }

    #[inline]
    fn win_by_step(&mut self, wins: impl Fn(&Transition) -> bool) {
        let view = self.view;
        self.win(|index, open| {
            members_of_word(index, open).fold(0, |word, state| {
                word | u64::from(view.successors(state).iter().any(&wins)) << (state % 64)
            })
        });
    }
}
