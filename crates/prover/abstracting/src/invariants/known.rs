//! The invariants that are known, and the transitions that they disable.

use crate::Proof;
use crate::proof::Sum;
use mucert_nets::{Net, PlaceId, TransitionId};
use mucert_regions::{Arena, Constraint, Form, Rules};
use mucert_strategies::Work;
use rustc_hash::FxHashMap;

/// Each has an index, and rests only on those before it.
pub struct Invariants<'a> {
    net: &'a Net,
    rules: Rules<'a>,
    /// The lowest bound on each form.
    known: FxHashMap<Form, i64>,
    /// For each invariant, how far the initial marking is below its bound.
    slacks: Vec<f64>,
    /// For each place, the invariants that have it, with its weight.
    occurrences: Vec<Vec<(u32, i32)>>,
    /// For each place, the invariants that lowered its bound, with the new one.
    tightenings: Vec<Vec<(usize, i64)>>,
    /// For a dead transition: the number of invariants by then, and why its guards never hold.
    dead: Vec<Option<(usize, Proof)>>,
    /// Why a transition does not break an invariant, where that is neither plain nor by its death.
    kept: FxHashMap<(usize, TransitionId), Proof>,
}

impl<'a> Invariants<'a> {
    pub fn new(arena: &'a Arena<'a>) -> Self {
        let net = arena.net();
        Invariants {
            net,
            rules: Rules::new(arena),
            known: FxHashMap::default(),
            slacks: Vec::new(),
            occurrences: vec![Vec::new(); net.places().len()],
            tightenings: vec![Vec::new(); net.places().len()],
            dead: vec![None; net.transitions().len()],
            kept: FxHashMap::default(),
        }
    }

    pub fn net(&self) -> &'a Net {
        self.net
    }

    pub fn rules(&self) -> &Rules<'a> {
        &self.rules
    }

    pub fn all(&self) -> &[Constraint] {
        self.rules.invariants()
    }

    pub fn slacks(&self) -> &[f64] {
        &self.slacks
    }

    pub fn with_place(&self, place: PlaceId) -> &[(u32, i32)] {
        &self.occurrences[place.0 as usize]
    }

    pub fn most(&self, place: PlaceId) -> Option<i64> {
        self.rules.bounds().most(place)
    }

    /// The bound of a place by the first so many invariants, after the index of the one that set it.
    pub fn bound_before(&self, place: PlaceId, count: usize) -> Option<(usize, i64)> {
        let mut newest_first = self.tightenings[place.0 as usize].iter().rev().copied();
        newest_first.find(|&(index, _)| index < count)
    }

    /// Adds a constraint that holds initially, and that plainly no live transition breaks.
    /// Returns whether it is new.
    pub fn add(&mut self, invariant: Constraint, work: &mut Work) -> bool {
        let (index, terms) = (self.all().len(), invariant.form.terms());
        work.spend(200 + 60 * terms.len() as u64);
        let is_idle = invariant.bound >= 0 && terms.iter().all(|term| term.1 < 0);
        if is_idle || (self.known.get(&invariant.form)).is_some_and(|&old| old <= invariant.bound) {
            return false;
        }
        self.known.insert(invariant.form.clone(), invariant.bound);
        let initial = (invariant.form).value(|place| self.net.places()[place.0 as usize].tokens);
        (self.slacks).push((i128::from(invariant.bound) - initial) as f64);
        self.rules.assume(invariant.clone());
        for &(place, weight) in terms {
            self.occurrences[place.0 as usize].push((index as u32, weight));
            let old = self.bound_before(place, index).map(|(_, most)| most);
            if let Some(most) = self.most(place).filter(|&most| Some(most) != old) {
                self.tightenings[place.0 as usize].push((index, most));
            }
        }
        true
    }

    /// Why a transition does not break an invariant. `None` if that is plain.
    pub fn why_kept(&self, index: usize, transition: TransitionId) -> Option<&Proof> {
        let dead = self.dead[transition.0 as usize].as_ref();
        let dead = dead.filter(|(count, _)| *count <= index);
        (self.kept.get(&(index, transition))).or(dead.map(|(_, proof)| proof))
    }

    /// Why a transition is never enabled, if that is known.
    pub fn why_dead(&self, transition: TransitionId) -> Option<&Proof> {
        let dead = self.dead[transition.0 as usize].as_ref();
        dead.map(|(_, proof)| proof)
    }

    /// For each transition, whether it is not known to be dead.
    pub fn live(&self) -> Vec<bool> {
        self.dead.iter().map(Option::is_none).collect()
    }

    /// Records a proof that the guards of a transition never hold.
    pub fn bury(&mut self, transition: TransitionId, proof: Proof) {
        self.dead[transition.0 as usize] = Some((self.all().len(), proof));
    }

    /// Buries the transitions that a bound or a single invariant disables. Returns whether there are any.
    pub fn bury_plainly_dead(&mut self, work: &mut Work) -> bool {
        let is_positive = |own: &Constraint| own.form.terms().iter().all(|term| term.1 > 0);
        let is_positive = Vec::from_iter(self.all().iter().map(is_positive));
        let mut has_buried = false;
        for (transition, id) in self.net.transitions().iter().zip((0..).map(TransitionId)) {
            if self.why_dead(id).is_some() {
                continue;
            }
            let (mut needs, mut proof) = (FxHashMap::<usize, i128>::default(), None);
            for link in &transition.links {
                let mosts = link.most.into_iter().chain(self.most(link.place));
                if mosts.min().is_some_and(|most| most < link.least) {
                    proof = Some(Proof::PLAIN);
                    break;
                }
                work.spend(10 + 15 * self.with_place(link.place).len() as u64);
                for &(index, weight) in self.with_place(link.place) {
                    let index = index as usize;
                    if is_positive[index] && proof.is_none() {
                        let need = needs.entry(index).or_default();
                        *need += i128::from(weight) * i128::from(link.least);
                        if *need > self.all()[index].bound.into() {
                            let (invariants, own) = (vec![(index, 1)], Vec::new());
                            proof = Some(Proof::sum(Sum { invariants, own }));
                        }
                    }
                }
            }
            if let Some(proof) = proof {
                self.bury(id, proof);
                has_buried = true;
            }
        }
        has_buried
    }
}

/// The transitions on which a form may gain, in the order of [`Rules::breaches`].
pub fn gaining(net: &Net, form: &Form) -> Vec<TransitionId> {
    let touching = form.terms().iter().flat_map(|term| net.neighbours(term.0));
    let mut touching = Vec::from_iter(touching.copied());
    touching.sort_unstable();
    touching.dedup();
    touching.retain(|&id| form.gain(net.transition(id)).is_none_or(|gain| gain > 0));
    touching
}
