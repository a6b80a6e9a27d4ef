//! Solves a block that is open in much of a large model, on plain rows of bits.

mod attractor;
mod region;
mod zielonka;

use super::equations::{Block, Equation, Staying, Target};
use super::row::Row;
use super::view::View;
use attractor::{Attractor, Member};
use mucert_inputs::formula::Set;
use mucert_inputs::{Error, Player, Transition};
use region::{Region, states_in};
use zielonka::Zielonka;

/// Decides the block's positions. Those that stay open are left to whoever wins by staying, or to
/// the parity solver.
pub(super) fn solve(
    all: &[Equation],
    block: &Block,
    (view, outside): (&View, Player),
    rows: &mut [Row],
) -> Result<(), Error> {
    let mut rest = Region::empty(block.members.len(), view.state_count())?;
    let mut won = [rest.blank()?, rest.blank()?];
    for (member, &index) in block.members.iter().enumerate() {
        let equation = &all[index];
        rows[index].open.copy_to(rest.row_mut(member));
        if let Some(state) = view.outside().filter(|&it| rest.contains(member, it)) {
            rest.set(member, state, false);
            won[outside as usize].set(member, state, true);
        }
        let own = won[equation.owner as usize].row_mut(member);
        let exits = Exits {
            view,
            open: rest.row_mut(member),
            won: own,
        };
        exits.take(equation, all, rows, outside)?;
    }

    let member = |&index: &usize| Member::new(&all[index], block);
    let mut members = Vec::from_iter(block.members.iter().map(member));
    let attracting = match block.staying {
        Staying::Impossible => {
            won[members[0].owner.other() as usize].add(&rest);
            rest = rest.blank()?;
            vec![]
        }
        Staying::Wins(player) => vec![player.other()],
        Staying::Alternates => vec![Player::Even, Player::Odd],
    };
    for player in attracting {
        let candidates = rest.copy()?;
        // A move to what the other player has won is a way out.
        rest.add(&won[player.other() as usize]);
        let attractor = Attractor {
            members: &mut members,
            view,
            player,
            won: &mut won[player as usize],
            rest: &mut rest,
            candidates,
        };
        attractor.run()?;
        rest.remove(&won[player.other() as usize]);
    }
    if block.staying == Staying::Alternates
        && let Some(regions) = Zielonka::new(&mut members, view).solve(rest.copy()?)?
    {
        won.iter_mut().zip(&regions).for_each(|it| it.0.add(it.1));
        rest = rest.blank()?;
    }

    for (member, (&index, own)) in block.members.iter().zip(members).enumerate() {
        let row = &mut rows[index];
        row.open.copy_from(rest.row(member))?;
        row.won[0].copy_from(won[0].row(member))?;
        row.won[1].copy_from(won[1].row(member))?;
        row.moves = own.moves;
    }
    Ok(())
}

/// The states of one equation in which its owner can leave the block and win.
struct Exits<'a> {
    view: &'a View<'a>,
    open: &'a mut [u64],
    won: &'a mut [u64],
}

impl Exits<'_> {
    fn take(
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
                Some(labels) => self.win_by_step(|it| {
                    labels.contains(it.label.0) & targets.contains(0, it.target.0)
                }),
            }
        }
        if !ending.is_empty() {
            let is_ending = |label| ending.iter().any(|labels| labels.contains(label));
            let labels = Set::of_those(view.label_count(), is_ending);
            self.win_by_step(|it| labels.contains(it.label.0));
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
            states_in(index, open).fold(0, |word, state| {
                word | u64::from(view.successors(state).iter().any(&wins)) << (state % 64)
            })
        });
    }
}
