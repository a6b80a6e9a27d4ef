//! Relaxed plans: the transitions that would meet a goal if no step ever undid another.
//!
//! A *need* is that a place gains tokens, or that it loses some. A transition costs its own weight
//! plus the needs of its guards that fail, and a need costs as much as the cheapest transition that
//! serves it. This is the additive heuristic of classical planning.

use super::goal::{Goal, excess};
use crate::cursor::Cursor;
use mucert_nets::{Link, PlaceId, TransitionId};
use mucert_regions::Constraint;
use mucert_strategies::Work;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

const NEVER: u64 = u64::MAX;
/// Costs can double with each step. They are cut off here, so that no sum of them is taken for `NEVER`.
const DEAREST: u64 = 1 << 30;

/// The number of a need.
pub(super) fn need(place: u32, is_gain: bool) -> usize {
    2 * place as usize + usize::from(is_gain)
}

/// The need of a link that does not let its transition fire.
pub(super) fn need_of(link: &Link, cursor: &Cursor) -> Option<usize> {
    let tokens = cursor.tokens(link.place);
    (!link.allows(tokens)).then(|| need(link.place.0, tokens < link.least))
}

/// The needs that bring a test nearer.
pub(super) fn needs_of(test: &Constraint, cursor: &Cursor) -> impl Iterator<Item = usize> {
    let helps = |&&(place, weight): &&(PlaceId, i32)| weight < 0 || cursor.tokens(place) > 0;
    (test.form.terms().iter().filter(helps)).map(|&(place, weight)| need(place.0, weight < 0))
}

/// The needs that lead to a marking.
pub(super) fn gaps(marking: &[i64], cursor: &Cursor) -> impl Iterator<Item = usize> {
    let pairs = (0..).zip(marking.iter().zip(cursor.marking()));
    pairs
        .filter(|(_, (own, now))| own != now)
        .map(|(place, (own, now))| need(place, own > now))
}

/// The needs that a transition may serve.
pub(super) fn served(transition: TransitionId, cursor: &Cursor) -> impl Iterator<Item = usize> {
    cursor.effects(transition).iter().flat_map(|effect| {
        let gain = (effect.change > 0).then(|| need(effect.place, true));
        let loss = (effect.change < 0 || effect.resets).then(|| need(effect.place, false));
        gain.into_iter().chain(loss)
    })
}

/// Its tables are kept from one plan to the next.
#[derive(Default)]
pub(super) struct Planner {
    /// For each need, its cost and the transition that serves it so.
    needs: Vec<(u64, TransitionId)>,
    /// For each transition, its cost so far and its guards whose need has no cost yet.
    transitions: Vec<(u64, u32)>,
    queue: BinaryHeap<Reverse<(u64, u32)>>,
    /// For each need, what a transition pays for serving it.
    fines: Vec<u64>,
}

impl Planner {
    /// In the next plans, a transition pays a fine if it may undo a test of the goal that is met.
    pub fn protect(&mut self, goal: &Goal, cursor: &Cursor, fine: u64) {
        self.fines.clear();
        self.fines.resize(2 * cursor.marking().len(), 0);
        let parts = match goal {
            Goal::All(all) => &all[..],
            _ => &[],
        };
        for part in parts {
            if let Goal::Test(test) = part
                && test.form.value(|place| cursor.tokens(place)) == test.bound.into()
            {
                for &(place, weight) in test.form.terms() {
                    self.fines[need(place.0, weight > 0)] = fine;
                }
            }
        }
    }

    /// A plan, with its cheapest transition first. There is none only if the goal cannot be reached.
    pub fn plan(
        &mut self,
        goal: &Goal,
        cursor: &Cursor,
        weight: impl Fn(TransitionId) -> u64,
        work: &mut Work,
    ) -> Option<Vec<TransitionId>> {
        self.price(goal, cursor, weight, work);
        let (mut open, mut plan) = (Vec::new(), Vec::new());
        if self.cost(goal, cursor, &mut open) == NEVER {
            return None;
        }
        while let Some(need) = open.pop() {
            let (cost, transition) = self.needs[need];
            if cost != NEVER {
                self.needs[need].0 = NEVER;
                plan.push((cost, transition));
                let links = cursor.net().transition(transition).links.iter();
                open.extend(links.filter_map(|link| need_of(link, cursor)));
            }
        }
        work.spend(100 + 2 * goal.size() + 60 * plan.len() as u64);
        plan.sort_unstable();
        plan.dedup();
        Some(plan.into_iter().map(|(_, transition)| transition).collect())
    }

    /// Goes on only until the goal has a cost.
    fn price(
        &mut self,
        goal: &Goal,
        cursor: &Cursor,
        weight: impl Fn(TransitionId) -> u64,
        work: &mut Work,
    ) {
        self.needs.clear();
        self.needs
            .resize(2 * cursor.marking().len(), (NEVER, TransitionId(0)));
        self.transitions.clear();
        self.transitions
            .extend(cursor.lacking().iter().map(|&lacking| (0, lacking)));
        work.spend((self.needs.len() + self.transitions.len()) as u64);
        for &transition in cursor.enabled() {
            self.offer(transition, weight(transition), cursor, work);
        }
        let (size, mut next_look) = (goal.size(), 0);
        while let Some(Reverse((cost, need))) = self.queue.pop() {
            if work.spent() >= next_look {
                work.spend(2 * size);
                next_look = work.spent() + 16 * size + 1000;
                if self.cost(goal, cursor, &mut Vec::new()) != NEVER {
                    return self.queue.clear();
                }
            }

            if cost > self.needs[need as usize].0 {
                continue;
            }
            let (place, is_gain) = (need / 2, need % 2 == 1);
            let tokens = cursor.tokens(PlaceId(place));
            work.spend(50 + 3 * cursor.guards(place).len() as u64);
            for guard in cursor.guards(place) {
                if guard.is_upper != is_gain && (tokens < guard.threshold) == is_gain {
                    let (id, own) = (
                        TransitionId(guard.transition),
                        &mut self.transitions[guard.transition as usize],
                    );
                    *own = (own.0.saturating_add(cost), own.1 - 1);
                    if let (sum, 0) = *own {
                        self.offer(id, sum.saturating_add(weight(id)), cursor, work);
                    }
                }
            }
        }
    }

    fn offer(&mut self, transition: TransitionId, cost: u64, cursor: &Cursor, work: &mut Work) {
        work.spend(10 + 6 * cursor.effects(transition).len() as u64);
        let fines = served(transition, cursor).map(|need| self.fines[need]);
        let cost = fines.fold(cost, u64::saturating_add).min(DEAREST);
        for need in served(transition, cursor) {
            if cost < self.needs[need].0 {
                self.needs[need] = (cost, transition);
                self.queue.push(Reverse((cost, need as u32)));
            }
        }
    }

    /// The cost of a goal. Its cheapest needs are added to `open`.
    fn cost(&self, goal: &Goal, cursor: &Cursor, open: &mut Vec<usize>) -> u64 {
        match goal {
            Goal::All(all) => all
                .iter()
                .map(|part| self.cost(part, cursor, open))
                .fold(0, u64::saturating_add),
            Goal::Any(all) => {
                let (start, mut least) = (open.len(), NEVER);
                for part in all {
                    let middle = open.len();
                    let cost = self.cost(part, cursor, open);
                    open.drain(if cost < least {
                        start..middle
                    } else {
                        middle..open.len()
                    });
                    least = least.min(cost);
                }
                least
            }
            Goal::Test(test) => match excess(test, cursor) {
                0 => 0,
                excess => {
                    let cheapest = needs_of(test, cursor).min_by_key(|&need| self.needs[need].0);
                    open.extend(cheapest);
                    cheapest.map_or(NEVER, |need| {
                        self.needs[need].0.saturating_mul(excess.min(1 << 16))
                    })
                }
            },
            Goal::Marking(tokens) => {
                let costs = gaps(tokens, cursor)
                    .inspect(|&need| open.push(need))
                    .map(|need| self.needs[need].0);
                costs.fold(0, u64::saturating_add)
            }
            Goal::Deadlock(_) => goal.distance(cursor),
        }
    }
}
