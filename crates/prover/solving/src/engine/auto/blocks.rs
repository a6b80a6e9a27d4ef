//! Solves the blocks bottom-up: by `sweeps` if they are open in much of a large model, and else
//! with counters and a work list.
//!
//! Outside an alternating block, each position is decided once and each move is looked at a fixed
//! number of times. So the time is linear in model × formula, however long the paths are.

use super::equations::{Block, Equation, Equations, Staying, Target};
use super::row::Row;
use super::view::{View, fetch_reversed};
use super::{alternating, reach, sweeps};
use crate::engine::work_list::WorkList;
use mucert_inputs::{Error, Player, limits};

/// The winner of every position that matters to the starting states.
#[derive(Debug)]
pub(super) struct Solved {
    /// By equation.
    pub rows: Vec<Row>,
    /// By block: the parity solver's move from each vertex.
    pub parity_choices: Vec<Vec<u32>>,
    /// Who wins a play that leaves the view.
    outside: Player,
}

impl Solved {
    pub fn new(
        equations: &Equations,
        view: &View,
        starts: impl IntoIterator<Item = u32>,
        outside: Player,
    ) -> Result<Self, Error> {
        let row = |_| Row::new(view.state_count());
        let mut solved = Solved {
            rows: equations.all.iter().map(row).collect(),
            parity_choices: Vec::new(),
            outside,
        };
        let (all, mut work) = (&equations.all[..], WorkList::default());
        let Target::Equation(root) = equations.root else {
            return Ok(solved);
        };
        let counts = reach::open(all, (view, outside), &mut solved.rows, root, starts)?;
        for block in &equations.blocks {
            let open: usize = block.members.iter().map(|&member| counts[member]).sum();
            if view.is_many(open / block.members.len()) {
                sweeps::solve(all, block, (view, outside), &mut solved.rows)?;
            } else {
                solved.seed(all, block, view, &mut work)?;
                solved.propagate(all, view, &mut work)?;
            }
            let choices = solved.finish(all, block, view)?;
            solved.parity_choices.push(choices);
        }
        Ok(solved)
    }

    /// Who wins a position, or `None` if it is open or was never needed.
    #[inline]
    pub fn winner(&self, target: &Target, state: u32, view: &View) -> Option<Player> {
        match target {
            Target::Won(player) => Some(*player),
            Target::Proposition(states) => Some(view.winner(states, state, self.outside)),
            Target::Equation(index) => match &self.rows[*index].won {
                [even, _] if even.contains(state) => Some(Player::Even),
                [_, odd] => odd.contains(state).then_some(Player::Odd),
            },
        }
    }

    /// Decides the positions whose owner can leave the block and win, or cannot stay in it.
    fn seed(
        &mut self,
        all: &[Equation],
        block: &Block,
        view: &View,
        work: &mut WorkList,
    ) -> Result<(), Error> {
        for &index in &block.members {
            let equation = &all[index];
            let exits: Vec<_> = (equation.terms.iter())
                .filter(|term| match term.target {
                    Target::Won(player) => player == equation.owner,
                    Target::Proposition(_) => true,
                    Target::Equation(target) => all[target].block != equation.block,
                })
                .collect();
            let mut from = 0;
            while let Some(state) = self.rows[index].open.next_from(from) {
                from = state + 1;
                let (owner, transitions) = (equation.owner, view.successors(state));
                let winner = if Some(state) == view.outside() {
                    self.outside
                } else if exits.iter().any(|term| {
                    let mut states = term.states(state, transitions);
                    states.any(|next| self.winner(&term.target, next, view) == Some(owner))
                }) {
                    owner
                } else if (equation.inner.iter())
                    .all(|link| link.states(state, transitions).next().is_none())
                {
                    owner.other()
                } else {
                    continue;
                };
                self.rows[index].decide(state, winner)?;
                // Who wins by staying gets all that is left anyway.
                if block.staying != Staying::Impossible && block.staying != Staying::Wins(winner) {
                    work.push(index, state)?;
                }
            }
        }
        Ok(())
    }

    /// Decides the positions from which a player can force the play into one already won.
    fn propagate(
        &mut self,
        all: &[Equation],
        view: &View,
        work: &mut WorkList,
    ) -> Result<(), Error> {
        if work.is_empty() {
            return Ok(());
        }
        let reversed = view.reversed()?;
        let mut time = 0;
        while let Some((index, state)) = work.pop(|soon| fetch_reversed(reversed, soon)) {
            let odd = self.rows[index].won[Player::Odd as usize].contains(state);
            let winner = Player::of(odd.into());
            for user in &all[index].users {
                let (equation, row) = (&all[user.target], &mut self.rows[user.target]);
                for source in user.states(state, reversed.of(state)) {
                    if !row.open.contains(source) {
                        continue;
                    }
                    if equation.owner != winner {
                        let left = match row.cell(source) {
                            0 => inner_moves(equation, source, view)?,
                            counted => counted,
                        };
                        if left > 1 {
                            row.set_cell(source, left - 1)?;
                            continue;
                        }
                    }
                    time += 1;
                    limits::STORED_POSITIONS.check(time)?;
                    row.set_cell(source, time as u32)?;
                    row.decide(source, winner)?;
                    work.push(user.target, source)?;
                }
            }
        }
        Ok(())
    }

    /// Decides the positions from which neither player can force the play out of the block.
    fn finish(&mut self, all: &[Equation], block: &Block, view: &View) -> Result<Vec<u32>, Error> {
        match block.staying {
            Staying::Alternates => return alternating::solve(all, block, view, &mut self.rows),
            Staying::Impossible => {}
            Staying::Wins(player) => {
                for &index in &block.members {
                    let row = &mut self.rows[index];
                    row.won[player as usize].absorb(&mut row.open)?;
                }
            }
        }
        Ok(Vec::new())
    }
}

fn inner_moves(equation: &Equation, state: u32, view: &View) -> Result<u32, Error> {
    let transitions = view.successors(state);
    let counts = equation
        .inner
        .iter()
        .map(|link| link.states(state, transitions).count());
    let moves = counts.sum::<usize>() as u64;
    limits::STORED_POSITIONS.check(moves).map(|()| moves as u32)
}
