//! The state equation: each reachable marking is the origin plus multiples of the transitions' effects.

use crate::arithmetic::{capped, reduced};
use crate::program::TOLERANCE;
use mucert_nets::{Link, Net, PlaceId, TransitionId};
use mucert_regions::{Constraint, Form};
use mucert_strategies::Work;
use rustc_hash::{FxHashMap, FxHashSet};

/// What some transitions add to each place. A reset takes the fewest tokens that it can, and the
/// place has an effect without transitions that takes any more.
pub struct Effect {
    pub changes: Vec<(PlaceId, i64)>,
    pub transitions: Vec<TransitionId>,
}

/// The distinct effects of the transitions that may fire from some marking on.
pub struct Equation {
    origin: Vec<i64>,
    live: Vec<bool>,
    effects: Vec<Effect>,
    /// For each place, the effects on it, ascending, each with its change.
    by_place: Vec<Vec<(u32, i64)>>,
}

impl Equation {
    /// `live` says for each transition whether it may fire.
    pub fn new(net: &Net, origin: Vec<i64>, live: Vec<bool>, work: &mut Work) -> Self {
        let (mut effects, mut numbers) = (Vec::<Effect>::new(), FxHashMap::default());
        let mut add = |changes: Vec<(PlaceId, i64)>, transition: Option<TransitionId>| {
            let number = *numbers.entry(changes).or_insert_with_key(|changes| {
                let (changes, transitions) = (changes.clone(), Vec::new());
                effects.push(Effect {
                    changes,
                    transitions,
                });
                effects.len() - 1
            });
            effects[number].transitions.extend(transition);
        };
        let change = |link: &Link| link.change - if link.resets { link.least } else { 0 };
        for id in (0..live.len() as u32).filter(|&id| live[id as usize]) {
            let links = &net.transition(TransitionId(id)).links;
            work.spend(200 + 30 * links.len() as u64);
            let changes = links.iter().map(|link| (link.place, change(link)));
            let changes = changes.filter(|&(_, change)| change != 0);
            add(changes.collect(), Some(TransitionId(id)));
            for link in links.iter().filter(|link| link.resets) {
                add(vec![(link.place, -1)], None);
            }
        }
        let mut by_place = vec![Vec::new(); origin.len()];
        for (effect, number) in effects.iter().zip(0..) {
            for &(place, change) in &effect.changes {
                by_place[place.0 as usize].push((number, change));
            }
        }
        Equation {
            origin,
            live,
            effects,
            by_place,
        }
    }

    pub fn origin(&self) -> &[i64] {
        &self.origin
    }

    pub fn live(&self) -> &[bool] {
        &self.live
    }

    pub fn effects(&self) -> &[Effect] {
        &self.effects
    }

    /// The effects on a place, ascending, each with its change.
    pub fn on(&self, place: PlaceId) -> &[(u32, i64)] {
        &self.by_place[place.0 as usize]
    }

    /// A transition for each of some effects, with its multiple rounded up.
    pub fn firings(&self, taken: &[(u32, f64)]) -> Vec<(TransitionId, i64)> {
        let firing = |&(effect, multiple): &(u32, f64)| {
            let times = (multiple - TOLERANCE).ceil() as i64;
            Some((*self.effects[effect as usize].transitions.first()?, times))
        };
        (taken.iter().filter_map(firing).filter(|own| own.1 > 0)).collect()
    }

    /// Invariants by which a constraint that no solution meets stays false. They are verified, so there
    /// are none if the constraint came of an error in rounding.
    pub fn against(&self, constraint: &Constraint, work: &mut Work) -> Vec<Constraint> {
        let form = constraint.negated().form;
        match self.never_raises(&form, work) {
            true => self.parts(&form),
            false => Vec::new(),
        }
    }

    /// Whether no effect raises a form.
    fn never_raises(&self, form: &Form, work: &mut Work) -> bool {
        let mut gains = FxHashMap::<u32, i128>::default();
        for &(place, weight) in form.terms() {
            work.spend(20 * self.on(place).len() as u64);
            for &(effect, change) in self.on(place) {
                *gains.entry(effect).or_default() += i128::from(weight) * i128::from(change);
            }
        }
        gains.values().all(|&gain| gain <= 0)
    }

    /// For a form that no effect raises, the invariants of its parts that share no effect.
    fn parts(&self, form: &Form) -> Vec<Constraint> {
        let (mut parts, mut seen) = (Vec::new(), FxHashSet::default());
        for &(first, _) in form.terms() {
            let mut waiting = Vec::from_iter(seen.insert(first).then_some(first));
            let mut terms = Vec::new();
            while let Some(place) = waiting.pop() {
                terms.push((place, form.weight(place) as i64));
                for &(effect, _) in self.on(place) {
                    let others = self.effects[effect as usize]
                        .changes
                        .iter()
                        .map(|own| own.0);
                    waiting.extend(others.filter(|&at| form.weight(at) != 0 && seen.insert(at)));
                }
            }
            let part = Form::new(terms).ok().filter(|own| !own.terms().is_empty());
            parts.extend(part.and_then(|part| capped(part, &self.origin)));
        }
        parts.iter().map(reduced).collect()
    }
}
