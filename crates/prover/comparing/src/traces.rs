//! Inclusion of traces, by a subset construction that passes over sets with a known subset.

use mucert_check::Failure;
use mucert_check::compare::{Quotient, Sets, TAU, check_cover};
use mucert_inputs::{Error, limits};
use mucert_solving::writer::BitString;
use rustc_hash::FxHashMap;

/// So many of a state's sets are tried as subsets. Trying all would take quadratic time.
const TRIED: usize = 16;

/// A trace that the first state of a start has, and the second has not.
pub(super) struct Trace {
    /// The index of that start.
    pub start: usize,
    pub actions: Vec<u32>,
}

/// The place of each set among those of a state.
#[derive(Default)]
struct Places(FxHashMap<(u32, u32), u32>);

impl Places {
    /// The place of a known set that is within `set`. If none is found, `set` takes the next place.
    fn cover(
        &mut self,
        sets: &mut Sets,
        (state, set): (u32, u32),
        known: &[u32],
    ) -> Result<Option<usize>, Error> {
        if let Some(&place) = self.0.get(&(state, set)) {
            return Ok(Some(place as usize));
        }
        for (place, &other) in known.iter().enumerate().take(TRIED) {
            if sets.members(other).len() < sets.members(set).len() && sets.is_within(other, set)? {
                return Ok(Some(place));
            }
        }
        self.0.try_reserve(1).map_err(limits::out_of_memory)?;
        self.0.insert((state, set), known.len() as u32);
        Ok(None)
    }
}

/// A state and a set, with the visit before it and the action between them.
#[derive(Clone, Copy)]
struct Visit {
    state: u32,
    set: u32,
    from: Result<(usize, u32), usize>,
}

/// A shortest trace that refutes an inclusion. With `weak`, silent steps are left out and are free.
pub(super) fn shortest(
    sets: &mut Sets,
    weak: bool,
    starts: &[[u32; 2]],
) -> Result<Option<Trace>, Error> {
    let (quotient, mut places) = (sets.quotient, Places::default());
    let mut known = limits::filled(Vec::new(), quotient.state_count())?;
    let (mut visits, mut level, mut next) = (Vec::new(), Vec::new(), Vec::new());
    for (index, &[state, other]) in starts.iter().enumerate() {
        let (set, from) = (sets.closure(vec![other])?, Err(index));
        next.push(Visit { state, set, from });
    }
    while !next.is_empty() {
        level.extend(next.drain(..).rev());
        while let Some(visit @ Visit { state, set, .. }) = level.pop() {
            sets.spend(2)?;
            let own: &mut Vec<u32> = &mut known[state as usize];
            let is_member = sets.members(set).binary_search(&state).is_ok();
            if is_member || places.cover(sets, (state, set), own)?.is_some() {
                continue;
            }
            sets.spend(8)?;
            limits::push(own, set)?;
            limits::push(&mut visits, visit)?;
            for step in quotient.steps(state) {
                let (state, set) = (step.target, sets.after(set, step.action)?);
                let from = Ok((visits.len() - 1, step.action));
                if sets.members(set).is_empty() {
                    return Ok(Some(retrace(&visits, from, weak)));
                }
                let is_free = weak && step.action == TAU;
                let queue = if is_free { &mut level } else { &mut next };
                limits::push(queue, Visit { state, set, from })?;
            }
        }
    }
    Ok(None)
}

fn retrace(visits: &[Visit], mut from: Result<(usize, u32), usize>, weak: bool) -> Trace {
    let mut actions = Vec::new();
    loop {
        match from {
            Ok((visit, action)) => {
                actions.extend(Some(action).filter(|&action| !weak || action != TAU));
                from = visits[visit].from;
            }
            Err(start) => {
                actions.reverse();
                return Trace { start, actions };
            }
        }
    }
}

/// The answers for inclusions that hold.
pub(super) fn answers(quotient: &Quotient, is_equivalence: bool) -> Result<BitString, Failure> {
    let (mut bits, mut places) = (BitString::default(), Places::default());
    let choose = |sets: &mut Sets, state, set, known: &[u32]| {
        let choice = (places.cover(sets, (state, set), known)?).map_or(0, |place| place + 1);
        bits.push(choice, known.len() + 1);
        Ok(choice)
    };
    check_cover(quotient, is_equivalence, choose)?;
    Ok(bits)
}
