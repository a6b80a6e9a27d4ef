//! Inclusion of traces, by a *cover*: pairs of a state and a set, each of which claims that every
//! trace of the state is one of some member.
//!
//! Each step from a pair must lead to a set that is not empty, and that has the new state itself or
//! includes the set of one of its pairs. By induction on the length of a trace, all claims hold.

use crate::{Quotient, TAU, classes::has};
use mucert_format::{Failure, Reason};
use mucert_text::{Error, limits, limits::Limit};
use std::collections::{BTreeSet, HashMap, VecDeque};
use std::rc::Rc;

/// Work in comparing traces: about one step for each state that is put in a set or looked up there.
/// It counts beyond 64 steps for each state and transition of the reduced models.
pub const SUBSET_STEPS: Limit = Limit::new("steps in a subset construction", 1 << 28);

/// Steps that are counted for storing a set or a result.
const STORING: usize = 16;

/// Sets of states of the quotient, each under a number. If it is weak, every set is closed under
/// silent steps.
pub struct Sets<'a> {
    /// Whose states they are.
    pub quotient: &'a Quotient,
    members: Vec<Rc<[u32]>>,
    numbers: HashMap<Rc<[u32]>, u32>,
    after: HashMap<(u32, u32), u32>,
    steps: usize,
}

impl<'a> Sets<'a> {
    /// No sets yet.
    pub fn new(quotient: &'a Quotient) -> Self {
        Sets {
            quotient,
            members: Vec::new(),
            numbers: HashMap::new(),
            after: HashMap::new(),
            steps: 0,
        }
    }

    /// Counts work, against a limit that a system with one state in each set never reaches.
    #[inline]
    pub fn spend(&mut self, steps: usize) -> Result<(), Error> {
        self.steps += steps;
        let free = 4 * STORING * (self.quotient.state_count() + self.quotient.moves.len());
        SUBSET_STEPS.check(self.steps.saturating_sub(free) as u64)
    }

    /// The members of a set, ascending.
    #[inline]
    pub fn members(&self, set: u32) -> &[u32] {
        &self.members[set as usize]
    }

    /// The set of some states, and of those that passed steps lead to.
    pub fn closure(&mut self, mut waiting: Vec<u32>) -> Result<u32, Error> {
        let mut members = BTreeSet::new();
        while let Some(state) = waiting.pop() {
            self.spend(1)?;
            if members.insert(state) && self.quotient.is_weak {
                waiting.extend(self.quotient.after(state, TAU));
            }
        }
        let (members, next) = (Rc::from_iter(members), self.members.len() as u32);
        self.numbers.try_reserve(1).map_err(limits::out_of_memory)?;
        let set = *self.numbers.entry(members.clone()).or_insert(next);
        if set == next {
            limits::push(&mut self.members, members)?;
        }
        Ok(set)
    }

    /// Where the members of a set can be after an action.
    pub fn after(&mut self, set: u32, action: u32) -> Result<u32, Error> {
        if self.quotient.is_weak && action == TAU {
            return Ok(set);
        } else if let Some(&known) = self.after.get(&(set, action)) {
            return Ok(known);
        }
        self.spend(STORING + self.members(set).len())?;
        let targets = |&state: &u32| self.quotient.after(state, action);
        let result = self.closure(self.members(set).iter().flat_map(targets).collect())?;
        self.after.try_reserve(1).map_err(limits::out_of_memory)?;
        self.after.insert((set, action), result);
        Ok(result)
    }

    /// Whether each member of `part` is one of `whole`.
    pub fn is_within(&mut self, part: u32, whole: u32) -> Result<bool, Error> {
        let is_in = |&&state: &&u32| part != whole && has(self.members(whole), state);
        let found = self.members(part).iter().take_while(is_in).count();
        self.spend(1 + found)?;
        Ok(part == whole || found == self.members(part).len())
    }
}

/// Succeeds only if each trace of LEFT is one of RIGHT and, for an equivalence, the reverse too.
///
/// `choose` is given a state, a set, and the sets of the pairs that the state has so far. It
/// returns 0 to add a pair, or else the place of one that stands for it, counted from 1.
pub fn check_cover(
    quotient: &Quotient,
    is_equivalence: bool,
    mut choose: impl FnMut(&mut Sets, u32, u32, &[u32]) -> Result<usize, Failure>,
) -> Result<(), Failure> {
    let (sets, [left, right]) = (&mut Sets::new(quotient), quotient.initial);
    let mut known = limits::filled(Vec::new(), quotient.state_count())?;
    let mut reach = |sets: &mut Sets, waiting: &mut VecDeque<_>, state: u32, set: u32| {
        sets.spend(2)?;
        if sets.members(set).is_empty() {
            let trace = format!("a trace that leads to class {state}");
            return Err(Reason::Stuck.because(trace + " is not one of the other model"));
        } else if has(sets.members(set), state) {
            return Ok(());
        }
        let own: &mut Vec<u32> = &mut known[state as usize];
        let choice = choose(sets, state, set, own)?;
        if choice == 0 {
            limits::push(own, set)?;
            waiting.try_reserve(1).map_err(limits::out_of_memory)?;
            waiting.push_back((state, set));
        } else if !sets.is_within(own[choice - 1], set)? {
            let detail = format!("a pair for class {state} has a state that a trace misses");
            return Err(Reason::NoSuchMove.because(detail));
        }
        Ok(())
    };
    let mut waiting = VecDeque::new();
    for &[state, other] in &[[left, right], [right, left]][..1 + usize::from(is_equivalence)] {
        let set = sets.closure(vec![other])?;
        reach(sets, &mut waiting, state, set)?;
    }
    while let Some((state, set)) = waiting.pop_front() {
        for step in quotient.steps(state) {
            let next = sets.after(set, step.action)?;
            reach(sets, &mut waiting, step.target, next)?;
        }
    }
    Ok(())
}
