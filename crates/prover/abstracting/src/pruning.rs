//! Keeps only the lemmas that some claims need, and writes their proofs as the checker reads them.
//!
//! The proofs are replayed twice. The first time the rules know no invariant, which shows what each
//! proof takes from the bounds. The second time they know just the invariants that are kept.

use crate::arithmetic::total;
use crate::invariants::known::{Invariants, gaining};
use crate::obvious::Glance;
use crate::proof::{Step, Sum};
use crate::{Knowledge, Proof};
use mucert_format::{Failure, Reason};
use mucert_kernel::Player;
use mucert_nets::PlaceId;
use mucert_regions::{Bounds, Claim, Goal, Invariant, Lemmas, Premise, Region, Rule, Rules};
use std::collections::{BTreeMap, BTreeSet};

/// An invariant or a claim, by its number in the knowledge.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Lemma {
    Invariant(usize),
    Claim(usize),
}

struct Replay<'k, 'a> {
    knowledge: &'k Knowledge<'a>,
    invariants: &'k Invariants<'a>,
    winner: Player,
    none: Bounds,
}

/// See [`Knowledge::lemmas`].
pub fn pruned(
    knowledge: &Knowledge,
    winner: Player,
    facts: &BTreeSet<usize>,
) -> Result<(Lemmas, BTreeMap<usize, usize>), Failure> {
    let replay = Replay {
        knowledge,
        invariants: knowledge.oracle.invariants(),
        winner,
        none: Bounds::new(knowledge.arena.net().places().len()),
    };
    let (mut invariants, mut claims) = (Vec::new(), Vec::new());
    for lemma in replay.needs(facts)? {
        match lemma {
            Lemma::Invariant(index) => invariants.push(index),
            Lemma::Claim(id) => claims.push(id),
        }
    }
    claims.sort_by_key(|&id| knowledge.grounds[id].batch);
    let mut numbers = BTreeMap::from_iter(claims.iter().map(|&id| Lemma::Claim(id)).zip(0..));
    numbers.extend(invariants.iter().map(|&id| Lemma::Invariant(id)).zip(0..));
    let (mut rules, mut lemmas) = (Rules::new(knowledge.arena), Lemmas::default());
    for index in invariants {
        let proof = replay.written(&rules, Lemma::Invariant(index), &numbers)?;
        let constraint = replay.invariants.all()[index].clone();
        rules.assume(constraint.clone());
        lemmas.invariants.push(Invariant { constraint, proof });
    }
    for &id in &claims {
        let proof = replay.written(&rules, Lemma::Claim(id), &numbers)?;
        let claim = knowledge.claims()[id].clone();
        lemmas.claims.push(Claim { proof, ..claim });
    }
    for batch in BTreeSet::from_iter(claims.iter().map(|&id| knowledge.grounds[id].batch)) {
        lemmas.ranks.extend_from_slice(&knowledge.ranks[batch]);
    }
    let number = |&id: &usize| (id, numbers[&Lemma::Claim(id)]);
    Ok((lemmas, facts.iter().map(number).collect()))
}

fn gap() -> Failure {
    Reason::OpenRegion.because("a proof does not show that a region is empty")
}

impl<'k> Replay<'k, '_> {
    /// The goals of a lemma, each with its proof, the last one first.
    fn goals(
        &self,
        rules: &Rules,
        lemma: Lemma,
    ) -> Result<Vec<(Goal, Option<&'k Proof>)>, Failure> {
        match lemma {
            Lemma::Claim(id) => {
                let (claim, grounds) = (&self.knowledge.claims()[id], &self.knowledge.grounds[id]);
                if grounds.winner != self.winner {
                    return Err(Reason::OpenRegion.because("a claim is the other player's"));
                }
                Ok(vec![(
                    rules.goal(claim.node, &claim.region)?,
                    Some(&grounds.proof),
                )])
            }
            Lemma::Invariant(index) => {
                let constraint = &self.invariants.all()[index];
                let transitions = gaining(self.invariants.net(), &constraint.form);
                let proofs =
                    (transitions.into_iter()).map(|id| self.invariants.why_kept(index, id));
                let goals = rules.breaches(constraint)?.into_iter();
                Ok(goals.zip(proofs).rev().collect())
            }
        }
    }

    /// Visits each goal that is not plainly empty in the checker's order, with its step if it has one.
    fn walk(
        &self,
        rules: &Rules,
        lemma: Lemma,
        mut visit: impl FnMut(&Region, Option<&Step>) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        let mut open = self.goals(rules, lemma)?;
        while let Some((goal, proof)) = open.pop() {
            if goal.region.is_empty() {
                continue;
            }
            let proof = proof.map(|proof| self.past_idle_splits(&goal.region, proof));
            let step = proof.and_then(Proof::step);
            visit(&goal.region, step)?;
            if let (Some(proof), Some(Step::Rule(rule))) = (proof, step) {
                let left = rules.apply(self.winner, self.knowledge.claims(), &goal, rule)?;
                let left = left.into_iter().enumerate().rev();
                open.extend(left.map(|(index, goal)| (goal, Some(proof.part(index)))));
            }
        }
        Ok(())
    }

    /// Skips the splits on a place that the region's own interval decides.
    fn past_idle_splits<'p>(&self, region: &Region, mut proof: &'p Proof) -> &'p Proof {
        while let Some(Step::Rule(Rule::Split(own))) = proof.step()
            && own.form.terms().len() == 1
            && let Some(empty) = [own, &own.negated()]
                .iter()
                .position(|side| region.refutes(side, &self.none))
        {
            proof = proof.part(1 - empty);
        }
        proof
    }

    /// All lemmas on which some claims rest.
    fn needs(&self, facts: &BTreeSet<usize>) -> Result<BTreeSet<Lemma>, Failure> {
        let (rules, invariants) = (Rules::new(self.knowledge.arena), self.invariants);
        let mut waiting = Vec::from_iter(facts.iter().map(|&id| Lemma::Claim(id)));
        let (mut needed, mut setters) = (BTreeSet::new(), BTreeSet::new());
        while let Some(lemma) = waiting.pop() {
            if !needed.insert(lemma) {
                continue;
            }
            let count = match lemma {
                Lemma::Invariant(index) => index,
                Lemma::Claim(id) => self.knowledge.grounds[id].invariants,
            };
            let mut bounded: Vec<(PlaceId, usize)> = Vec::new();
            rules.work.take();
            self.walk(&rules, lemma, |region, step| {
                let most = |place| Some(invariants.bound_before(place, count)?.1);
                let none = &self.none;
                let glance = Glance { region, none, most };
                let places = match step {
                    None => glance.absurdity().map(|(_, places)| places),
                    Some(Step::Sum(sum)) => {
                        waiting.extend(sum.invariants.iter().map(|own| Lemma::Invariant(own.0)));
                        let shared = sum.invariants.iter();
                        let shared = shared.map(|&(id, factor)| (&invariants.all()[id], factor));
                        let own = sum.own.iter().map(|(own, factor)| (own, *factor));
                        total(shared.chain(own)).and_then(|total| glance.refutes(&total))
                    }
                    Some(Step::Rule(rule)) => {
                        if let Rule::Cover(id) = rule {
                            waiting.push(Lemma::Claim(*id));
                        }
                        Some(Vec::new())
                    }
                };
                bounded.extend(places.ok_or_else(gap)?.into_iter().map(|at| (at, count)));
                Ok(())
            })?;
            // An invariant sets bounds only from those of its places with negative weights.
            while let Some((place, count)) = bounded.pop() {
                let (index, _) = invariants.bound_before(place, count).ok_or_else(gap)?;
                if setters.insert(index) {
                    waiting.push(Lemma::Invariant(index));
                    let terms = invariants.all()[index].form.terms().iter();
                    bounded.extend(terms.filter(|term| term.1 < 0).map(|term| (term.0, index)));
                }
            }
        }
        Ok(needed)
    }

    /// The rules of a lemma in a certificate whose lemmas have these numbers.
    fn written(
        &self,
        rules: &Rules,
        lemma: Lemma,
        numbers: &BTreeMap<Lemma, usize>,
    ) -> Result<Vec<Rule>, Failure> {
        let number = |lemma| numbers.get(&lemma).copied().ok_or_else(gap);
        let of_sum = |region: &Region, sum: &Sum| {
            let mut premises = Vec::new();
            for &(index, factor) in &sum.invariants {
                premises.push((Premise::Invariant(number(Lemma::Invariant(index))?), factor));
            }
            for (own, factor) in &sum.own {
                let mut sums = region.sums().iter();
                let index = sums.rposition(|sum| sum.bound <= own.bound && sum.form == own.form);
                premises.push((Premise::Own(index.ok_or_else(gap)?), *factor));
            }
            Ok::<_, Failure>(Rule::Sum(premises.into()))
        };
        let mut written = Vec::new();
        self.walk(rules, lemma, |region, step| {
            let (none, most) = (&self.none, |place| rules.bounds().most(place));
            written.push(match step {
                None => {
                    let (sum, _) = (Glance { region, none, most })
                        .absurdity()
                        .ok_or_else(gap)?;
                    of_sum(region, &sum)?
                }
                Some(Step::Sum(sum)) => of_sum(region, sum)?,
                Some(Step::Rule(Rule::Cover(id))) => Rule::Cover(number(Lemma::Claim(*id))?),
                Some(Step::Rule(rule)) => rule.clone(),
            });
            Ok(())
        })?;
        Ok(written)
    }
}
