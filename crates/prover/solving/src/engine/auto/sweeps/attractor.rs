//! The positions from which a player can force the play into a region.
//!
//! A sweep looks at each undecided position once, in the order of the states, and uses what it
//! has found so far. Generators number states breadth-first, so a few sweeps mostly find all, with
//! memory read in sequence and no edge reversed. If they do not, a work list does the rest.

use super::escapes::Escapes;
use super::member::Member;
use super::region::Region;
use crate::engine::auto::view::{View, fetch_reversed};
use crate::engine::work_list::WorkList;
use mucert_graphs::members_of_word;
use mucert_inputs::{Error, Player, Transition};

/// The work list costs about as much as so many sweeps,
const WORK_LIST: usize = 3;
/// and reversing the edges for it as so many passes over the model.
const REVERSAL: usize = 5;

pub(super) struct Attractor<'a> {
    pub members: &'a mut [Member],
    pub view: &'a View<'a>,
    pub player: Player,
    /// It grows at the cost of `rest`. A move to neither is left out.
    pub won: &'a mut Region,
    pub rest: &'a mut Region,
    /// The part of `rest` that may be attracted.
    pub candidates: Region,
}

struct Sweep {
    work: usize,
    /// The number of positions attracted.
    gain: usize,
    /// Whether another sweep would attract nothing.
    is_last: bool,
}

impl Attractor<'_> {
    pub fn run(mut self) -> Result<(), Error> {
        let has_no_end = |member: &Member| member.links.iter().any(|link| link.labels.is_none());
        let mut others = self
            .members
            .iter()
            .filter(|member| member.owner != self.player);
        if self.won.is_empty() && others.all(has_no_end) {
            return Ok(());
        }
        let reversal = if self.view.is_reversed() { 0 } else { REVERSAL };
        let (size, mut sweeps, mut spent) = (self.view.size(), Vec::<Sweep>::new(), 0);
        loop {
            let sweep = match sweeps.len() % 2 {
                0 => self.sweep::<true>(sweeps.is_empty())?,
                _ => self.sweep::<false>(false)?,
            };
            if sweep.is_last {
                return Ok(());
            }
            spent += sweep.work;
            let budget = WORK_LIST * sweeps.first().unwrap_or(&sweep).work + reversal * size;
            // A costly sweep that gains little, and hardly less than the last in its direction,
            // has many like it to come.
            let is_stalled = sweep.work > size / 2
                && sweep.gain < sweep.work / 1000
                && (sweeps.iter().nth_back(1)).is_some_and(|earlier| sweep.gain > earlier.gain / 2);
            if is_stalled || spent > budget {
                return self.work_list();
            }
            sweeps.push(sweep);
        }
    }

    fn sweep<const DOWNWARDS: bool>(&mut self, is_first: bool) -> Result<Sweep, Error> {
        let (width, count) = (self.candidates.width(), self.members.len());
        let (mut work, mut gains) = (width * count, vec![0; count]);
        // Such a member can only gain right after a later one has, in the same state.
        let follows = |(index, member): (usize, &Member)| {
            !is_first
                && (member.links.iter()).all(|link| link.labels.is_none() && link.target > index)
        };
        let follows = Vec::from_iter(self.members.iter().enumerate().map(follows));
        for step in 0..width {
            let index = if DOWNWARDS { width - 1 - step } else { step };
            let words = (0..count).map(|member| self.candidates.word(member, index));
            let word = words.fold(0, |all, word| all | word);
            for state in members_of_word(index, if DOWNWARDS { word.reverse_bits() } else { word })
            {
                let state = if DOWNWARDS { state ^ 63 } else { state };
                let (transitions, mut has_gained) = (self.view.successors(state), false);
                // An equation mostly comes before its operands.
                for member in (0..count).rev() {
                    if (has_gained || !follows[member]) && self.candidates.contains(member, state) {
                        work += 1 + transitions.len();
                        if self.attracts(member, state, transitions)? {
                            self.take(member, state);
                            gains[member] += 1;
                            has_gained = true;
                        }
                    }
                }
            }
        }
        // A gain has been used if only earlier members in the same state depend on it.
        let is_last =
            (self.members.iter().zip(&gains).enumerate()).all(|(index, (member, &gain))| {
                gain == 0
                    || (member.users.iter())
                        .all(|user| user.labels.is_none() && user.target < index)
            });
        let gain = gains.iter().sum();
        Ok(Sweep {
            work,
            gain,
            is_last,
        })
    }

    /// Whether a candidate is won by what is known. If that takes a move, it is chosen.
    #[inline(always)]
    fn attracts(&mut self, index: usize, state: u32, steps: &[Transition]) -> Result<bool, Error> {
        let member = &mut self.members[index];
        if member.owner != self.player {
            return Ok(member.find(state, steps, self.rest).is_none());
        }
        match member.find(state, steps, self.won) {
            Some(found) => member.choose(state, found, self.view).map(|()| true),
            None => Ok(false),
        }
    }

    #[inline(always)]
    fn take(&mut self, member: usize, state: u32) {
        self.candidates.set(member, state, false);
        self.rest.set(member, state, false);
        self.won.set(member, state, true);
    }

    fn work_list(mut self) -> Result<(), Error> {
        let (view, mut work) = (self.view, WorkList::default());
        let mut escapes = self.count_escapes(&mut work)?;
        work.iter()
            .for_each(|(member, state)| self.take(member, state));
        let reversed = view.reversed()?;
        let users = Vec::from_iter(self.members.iter().map(|member| member.users.clone()));
        let is_local = |member: &Member| member.links.iter().all(|link| link.labels.is_none());
        let is_local = Vec::from_iter(self.members.iter().map(is_local));
        while let Some((index, state)) = work.pop(|soon| fetch_reversed(reversed, soon)) {
            for user in &users[index] {
                for source in user.states(state, reversed.of(state)) {
                    if !self.candidates.contains(user.target, source) {
                        continue;
                    }
                    let is_won = match &mut escapes[user.target] {
                        Some(escapes) => escapes.close_one(source),
                        None if is_local[user.target] => self.attracts(user.target, source, &[])?,
                        None => self.attracts(user.target, source, view.successors(source))?,
                    };
                    if is_won {
                        self.take(user.target, source);
                        work.push(user.target, source)?;
                    }
                }
            }
        }
        Ok(())
    }

    /// For each member of the other player's, its moves into `rest` by state. The candidates that
    /// are won already are put on `work`.
    fn count_escapes(&mut self, work: &mut WorkList) -> Result<Vec<Option<Escapes>>, Error> {
        let (view, mut escapes) = (self.view, Vec::new());
        for index in 0..self.members.len() {
            let is_other = self.members[index].owner != self.player;
            let mut counts = is_other
                .then(|| Escapes::new(view.state_count()))
                .transpose()?;
            for word in 0..self.candidates.width() {
                for state in members_of_word(word, self.candidates.word(index, word)) {
                    let steps = view.successors(state);
                    let is_won = if let Some(counts) = &mut counts {
                        let count = self.members[index].count(state, steps, self.rest);
                        counts.set(state, count);
                        count == 0
                    } else {
                        self.attracts(index, state, steps)?
                    };
                    if is_won {
                        work.push(index, state)?;
                    }
                }
            }
            escapes.push(counts);
        }
        Ok(escapes)
    }
}
