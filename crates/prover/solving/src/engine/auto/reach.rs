//! Opens the positions that a play can reach, unless its last mover could have won at once.
//!
//! An equation that is reached in many states of a large model is opened in all of them. Solving
//! the others too costs less than finding out that they are not needed.

use super::equations::{Equation, Target};
use super::row::Row;
use super::view::View;
use crate::engine::work_list::WorkList;
use mucert_inputs::{Error, Player};

/// Each equation that is opened everywhere makes the next look larger than it is. Among the
/// thousands that data can give, that must not go on.
const MOST_FILLED: usize = 128;

/// After so many states, a scan asks whether it can still open anything.
const STRETCH: u32 = 256;

struct Reach<'a> {
    all: &'a [Equation],
    view: &'a View<'a>,
    outside: Player,
    rows: &'a mut [Row],
    work: WorkList,
    /// By equation, the number of open states.
    counts: Vec<usize>,
    /// The equations that were opened everywhere, in that order, and by equation whether it was.
    filled: Vec<usize>,
    is_filled: Vec<bool>,
}

/// Returns the number of open states of each equation.
pub(super) fn open(
    all: &[Equation],
    (view, outside): (&View, Player),
    rows: &mut [Row],
    root: usize,
    starts: impl IntoIterator<Item = u32>,
) -> Result<Vec<usize>, Error> {
    let mut reach = Reach {
        all,
        view,
        outside,
        rows,
        work: WorkList::default(),
        counts: vec![0; all.len()],
        filled: Vec::new(),
        is_filled: vec![false; all.len()],
    };
    for state in starts {
        reach.open(root, state)?;
    }
    let mut scanned = 0;
    loop {
        if let Some(&index) = reach.filled.get(scanned) {
            reach.scan(index)?;
            scanned += 1;
        } else if let Some((index, state)) = reach.work.pop(|soon| view.fetch(soon)) {
            if !reach.is_filled[index] {
                reach.expand(index, state)?;
            }
        } else {
            return Ok(reach.counts);
        }
    }
}

impl Reach<'_> {
    #[inline(always)]
    fn open(&mut self, index: usize, state: u32) -> Result<(), Error> {
        if !self.rows[index].open.insert(state)? {
            return Ok(());
        }
        self.counts[index] += 1;
        if self.view.is_many(self.counts[index]) && self.filled.len() < MOST_FILLED {
            return self.fill(index);
        }
        self.work.push(index, state)
    }

    #[cold]
    fn fill(&mut self, index: usize) -> Result<(), Error> {
        self.counts[index] = self.view.state_count();
        self.filled.push(index);
        self.is_filled[index] = true;
        self.rows[index].open.fill(self.view.state_count())
    }

    /// Expands a filled equation in every state.
    fn scan(&mut self, index: usize) -> Result<(), Error> {
        for state in 0..self.view.state_count() as u32 {
            let is_done = |target: &Target| match target {
                Target::Equation(target) => self.is_filled[*target],
                _ => true,
            };
            if state % STRETCH == 0
                && self.all[index]
                    .terms
                    .iter()
                    .all(|term| is_done(&term.target))
            {
                break;
            }
            self.expand(index, state)?;
        }
        Ok(())
    }

    #[inline]
    fn expand(&mut self, index: usize, state: u32) -> Result<(), Error> {
        let (equation, view) = (&self.all[index], self.view);
        let transitions = view.successors(state);
        let (mut local, mut modal) = (true, true);
        for term in &equation.terms {
            let mut states = term.states(state, transitions);
            let settled = match &term.target {
                Target::Won(player) => *player == equation.owner && states.next().is_some(),
                Target::Proposition(set) => {
                    states.any(|next| view.winner(set, next, self.outside) == equation.owner)
                }
                Target::Equation(_) => false,
            };
            // After a win in one step, a move in this state may still make a shorter trace.
            modal &= !settled;
            local &= !settled || term.labels.is_some();
        }
        for term in &equation.terms {
            if let Target::Equation(target) = term.target
                && (if term.labels.is_some() { modal } else { local })
                && !self.is_filled[target]
            {
                for next in term.states(state, transitions) {
                    self.open(target, next)?;
                }
            }
        }
        Ok(())
    }
}
