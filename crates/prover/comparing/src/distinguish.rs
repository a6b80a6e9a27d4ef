//! A small formula that holds in one class and not in another.
//!
//! Two classes that are apart have a *challenge*: a step of one of them, each of whose *responses*
//! by the other passes a pair that was parted earlier. Its node has a conjunct against each response
//! that those before do not exclude, and loses any that the others make needless.

use super::truth::Truth;
use mucert_check::compare::{
    COMPARED_POSITIONS, Difference, Formula, Literal, Modality, Quotient, Relation, Step, TAU,
    Union, targets,
};
use mucert_inputs::Error;
use rustc_hash::{FxHashMap, FxHashSet};

/// When a pair was parted: the round, and within that the heights of both classes.
pub(super) type Rank = (u32, u64);

/// The steps between classes, and the pairs that are known to be apart.
pub(super) struct Apartness<'a, 's> {
    /// They are sorted. For weak bisimulation, these are the weak steps.
    pub steps: &'a dyn Fn(u32) -> &'s [Step],
    pub rank: &'a dyn Fn(u32, u32) -> Option<Rank>,
}

/// The classes before and after the action of a response.
type Response = [u32; 2];

struct Challenge {
    /// The pair that it parts, and whether the step is the first one's.
    pair: (u32, u32),
    affirmed: bool,
    action: Option<u32>,
    /// The source and the target of the step.
    ends: Response,
    /// Each with the end at which it is apart earliest, and the rank there. The latest come first.
    responses: Vec<(Rank, usize, Response)>,
    excluded: usize,
    /// The guards, with the end 0, and the sequel, with the end 1.
    conjuncts: Vec<(usize, Literal)>,
}

pub(super) struct Distinguisher<'a, 's, 'q> {
    union: &'a Union<'a>,
    relation: Relation,
    apartness: Apartness<'a, 's>,
    truth: &'a mut Truth<'q>,
    formula: Formula,
    numbers: FxHashMap<Modality, u32>,
    work: u64,
}

/// The formula for the initial classes, which must be apart. It may have nodes that it does not use.
pub(super) fn distinguish<'a>(
    (union, quotient, relation): (&'a Union<'a>, &Quotient, Relation),
    apartness: Apartness<'a, '_>,
    truth: &'a mut Truth,
) -> Result<Formula, Error> {
    let (nodes, node, affirmed) = (Vec::new(), 0, true);
    let root = Literal { node, affirmed };
    let mut this = Distinguisher {
        union,
        relation,
        apartness,
        truth,
        formula: Formula {
            relation,
            nodes,
            root,
        },
        numbers: FxHashMap::default(),
        work: 0,
    };
    let [left, right] = quotient.initial;
    let (mut open, mut told) = (vec![this.challenge((left, right))?], FxHashMap::default());
    while let Some(mut challenge) = open.pop() {
        match this.exclude(&mut challenge, &told)? {
            Some(pair) => open.extend([challenge, this.challenge(pair)?]),
            None => drop(told.insert(challenge.pair, this.node(challenge)?)),
        }
    }
    this.formula.root = told[&(left, right)];
    Ok(this.formula)
}

impl Distinguisher<'_, '_, '_> {
    /// The challenge whose responses are apart earliest, and then the one with the fewest.
    fn challenge(&mut self, pair: (u32, u32)) -> Result<Challenge, Error> {
        let (own, mut best) = ((self.apartness.rank)(pair.0, pair.1), None::<Challenge>);
        let cost = |challenge: &Challenge| {
            (
                challenge.responses.first().map(|latest| latest.0.0),
                challenge.responses.len(),
            )
        };
        let sides = [(pair.0, pair.1, true), (pair.1, pair.0, false)];
        for &(mover, other, affirmed) in &sides[..1 + usize::from(self.relation != Relation::Sim)] {
            let sources = self.sources(other)?;
            for step in (self.apartness.steps)(mover) {
                let is_loop = self.relation.is_branching() && *step == silent_loop(mover);
                let (action, ends) = ((!is_loop).then_some(step.action), [mover, step.target]);
                let responses = self.responses(&sources, action)?.into_iter();
                let ranked = responses.map(|response| {
                    let rank = |end: usize| (self.apartness.rank)(ends[end], response[end]);
                    let guard = rank(0).filter(|_| self.relation.is_branching());
                    let sequel = rank(1).filter(|_| !is_loop);
                    let both = [(sequel, 1), (guard, 0)].into_iter();
                    let apart = both.filter_map(|(rank, end)| Some((rank?, end, response)));
                    apart
                        .min_by_key(|&(rank, _, _)| rank)
                        .filter(|&(rank, _, _)| Some(rank) < own)
                });
                let Some(mut responses) = ranked.collect::<Option<Vec<_>>>() else {
                    continue;
                };
                responses.sort_unstable_by(|a, b| b.cmp(a));
                let found = Challenge {
                    pair,
                    affirmed,
                    action,
                    ends,
                    responses,
                    excluded: 0,
                    conjuncts: Vec::new(),
                };
                if best.as_ref().is_none_or(|best| cost(&found) < cost(best)) {
                    best = Some(found);
                }
            }
        }
        Ok(best.expect("what parted the pair is a challenge"))
    }

    /// The classes from which one may respond.
    fn sources(&mut self, class: u32) -> Result<Vec<u32>, Error> {
        let (mut found, mut seen, mut done) = (vec![class], FxHashSet::from_iter([class]), 0);
        while self.relation.is_branching() && done < found.len() {
            let silent = targets((self.apartness.steps)(found[done]), TAU);
            found.extend(silent.filter(|&target| seen.insert(target)));
            done += 1;
        }
        self.spend(found.len())?;
        Ok(found)
    }

    fn responses(&mut self, sources: &[u32], action: Option<u32>) -> Result<Vec<Response>, Error> {
        let mut responses = Vec::new();
        for &source in sources {
            let steps = (self.apartness.steps)(source);
            let Some(action) = action else {
                let diverges = steps.binary_search(&silent_loop(source)).is_ok();
                responses.extend(diverges.then_some([source; 2]));
                continue;
            };
            let may_stay = self.relation.is_branching() && action == TAU;
            responses.extend(may_stay.then_some([source; 2]));
            responses.extend(targets(steps, action).map(|target| [source, target]));
        }
        self.spend(sources.len() + responses.len())?;
        Ok(responses)
    }

    fn spend(&mut self, steps: usize) -> Result<(), Error> {
        self.work += steps as u64;
        COMPARED_POSITIONS.check(self.work / 4)
    }

    /// Adds conjuncts until every response is excluded, or returns a pair that must be told first.
    fn exclude(
        &mut self,
        challenge: &mut Challenge,
        told: &FxHashMap<(u32, u32), Literal>,
    ) -> Result<Option<(u32, u32)>, Error> {
        while let Some(&(_, end, response)) = challenge.responses.get(challenge.excluded) {
            if !self.excludes(&challenge.conjuncts, response)? {
                let pair = (challenge.ends[end], response[end]);
                let Some(&literal) = told.get(&pair) else {
                    return Ok(Some(pair));
                };
                challenge.conjuncts.push((end, literal));
            }
            challenge.excluded += 1;
        }
        Ok(None)
    }

    fn excludes(
        &mut self,
        conjuncts: &[(usize, Literal)],
        response: Response,
    ) -> Result<bool, Error> {
        self.spend(conjuncts.len())?;
        let game = Difference {
            union: self.union,
            formula: &self.formula,
        };
        for &(end, literal) in conjuncts {
            if !self.truth.holds(&game, response[end], literal)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// What holds in the first class of a challenge's pair, and not in the second.
    fn node(&mut self, challenge: Challenge) -> Result<Literal, Error> {
        /// With more conjuncts, finding the needless ones costs more than they do.
        const PRUNED: usize = 32;
        let mut conjuncts = challenge.conjuncts;
        // The last one excludes a response that no other does.
        for index in (0..conjuncts.len().min(PRUNED)).rev().skip(1) {
            let others = [&conjuncts[..index], &conjuncts[index + 1..]].concat();
            let mut left = challenge
                .responses
                .iter()
                .map(|&(_, _, response)| self.excludes(&others, response));
            if left
                .find(|excluded| *excluded != Ok(true))
                .transpose()?
                .is_none()
            {
                conjuncts = others;
            }
        }
        conjuncts.sort_unstable();
        let at = |end| {
            conjuncts
                .iter()
                .filter(move |conjunct| conjunct.0 == end)
                .map(|&(_, literal)| literal)
        };
        let modality = Modality {
            action: challenge.action,
            guards: at(0).collect(),
            sequel: at(1).collect(),
        };
        let (nodes, affirmed) = (&mut self.formula.nodes, challenge.affirmed);
        let node = *self.numbers.entry(modality).or_insert_with_key(|modality| {
            nodes.push(modality.clone());
            nodes.len() as u32 - 1
        });
        Ok(Literal { node, affirmed })
    }
}

fn silent_loop(target: u32) -> Step {
    let action = TAU;
    Step { action, target }
}
