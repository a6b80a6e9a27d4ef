//! The ways in which a term can hold: what is asked of this step, and what of the rest of the path.

use super::formula::{FALSE, PathFormula, TRUE, Term};
use super::guards::{Classes, Guard};
use mucert_inputs::{Error, limits};
use std::collections::{BTreeMap, BTreeSet};

/// Longer lists of ways are not searched for those that others make needless.
const COMPARED: usize = 256;

#[derive(Clone)]
pub(super) struct Way {
    pub states: Guard,
    pub steps: Guard,
    /// The terms that must hold from the next state on.
    pub next: BTreeSet<usize>,
    /// The untils that this way does not fulfil, but puts off.
    pub postponed: BTreeSet<usize>,
}

/// `GF requests => GF grants`, where each side asks for one of some ways to take a single step.
pub(super) struct Pair {
    pub requests: Vec<Way>,
    pub grants: Vec<Way>,
}

pub(super) struct Tableau<'a> {
    terms: &'a [Term],
    /// By term.
    ways: Vec<Vec<Way>>,
    /// The terms that are left to the cycle check. No finite part of a path bears on them.
    pub pairs: BTreeMap<usize, Pair>,
    /// The way that asks nothing.
    free: Way,
    work: u64,
}

impl<'a> Tableau<'a> {
    pub fn new(
        formula: &'a PathFormula,
        states: &Classes,
        labels: &Classes,
    ) -> Result<Self, Error> {
        let free = Way {
            states: states.guard(|_| true),
            steps: labels.guard(|_| true),
            next: BTreeSet::new(),
            postponed: BTreeSet::new(),
        };
        let (terms, ways, pairs) = (formula.terms(), Vec::new(), BTreeMap::new());
        let mut this = Tableau {
            terms,
            ways,
            pairs,
            free,
            work: 0,
        };
        for (index, term) in terms.iter().enumerate() {
            let mut way = this.free.clone();
            if let Some(pair) = this.pair(index)? {
                this.pairs.insert(index, pair);
                way.next.insert(index);
                this.ways.push(vec![way]);
                continue;
            }
            match *term {
                Term::States(ref set) => way.states = states.guard(|it| set.contains(it)),
                Term::Steps(ref set) => way.steps = labels.guard(|it| set.contains(it)),
                Term::Next(then) => way.next = [then].into(),
                Term::Until(..) => (way.next, way.postponed) = ([index].into(), [index].into()),
                Term::Release(..) => way.next = [index].into(),
                Term::All(_) | Term::Any(_) => {}
            }
            let ways = match *term {
                Term::All(ref all) => this.all(all)?,
                Term::Any(ref all) => all.iter().flat_map(|&it| &this.ways[it]).cloned().collect(),
                // `right || (left && X itself)`
                Term::Until(left, right) => {
                    [this.and(&[way], left)?, this.ways[right].clone()].concat()
                }
                // `right && (left || X itself)`
                Term::Release(left, right) => {
                    this.and(&[&[way], &this.ways[left][..]].concat(), right)?
                }
                _ => vec![way],
            };
            let ways = this.reduce(ways)?;
            this.ways.push(ways);
        }
        Ok(this)
    }

    /// The ways in which all these terms hold.
    pub fn all(&mut self, terms: &[usize]) -> Result<Vec<Way>, Error> {
        let free = vec![self.free.clone()];
        terms
            .iter()
            .try_fold(free, |ways, &term| self.and(&ways, term))
    }

    /// The terms to keep of `next`. A release asks for its right operand anyway.
    pub fn essential(&self, next: &BTreeSet<usize>) -> Vec<usize> {
        let mut kept = next.clone();
        for &term in next {
            if let Term::Release(_, right) = self.terms[term]
                && !self.pairs.contains_key(&term)
                && !self.pairs.contains_key(&right)
            {
                kept.remove(&right);
            }
        }
        kept.into_iter().collect()
    }

    fn and(&mut self, ways: &[Way], term: usize) -> Result<Vec<Way>, Error> {
        let others = self.ways[term].clone();
        self.product(ways, &others)
    }

    fn product(&mut self, left: &[Way], right: &[Way]) -> Result<Vec<Way>, Error> {
        let mut ways = Vec::new();
        for (a, b) in left.iter().flat_map(|a| right.iter().map(move |b| (a, b))) {
            let way = Way {
                states: a.states.with(&b.states, |a, b| a & b),
                steps: a.steps.with(&b.steps, |a, b| a & b),
                next: &a.next | &b.next,
                postponed: &a.postponed | &b.postponed,
            };
            self.spend(&way, 32)?;
            ways.push(way);
        }
        self.reduce(ways)
    }

    /// Merges the ways that differ only in their states, and takes from each way the states in
    /// which another one asks less.
    fn reduce(&mut self, ways: Vec<Way>) -> Result<Vec<Way>, Error> {
        let mut merged = BTreeMap::new();
        for way in ways
            .into_iter()
            .filter(|it| !it.states.is_empty() && !it.steps.is_empty())
        {
            self.spend(&way, 32)?;
            (merged.entry((way.next.clone(), way.postponed.clone(), way.steps.clone())))
                .and_modify(|old: &mut Way| old.states = old.states.with(&way.states, |a, b| a | b))
                .or_insert(way);
        }
        let mut ways: Vec<Way> = merged.into_values().collect();
        let count = if ways.len() <= COMPARED {
            ways.len()
        } else {
            0
        };
        for (easy, hard) in (0..count).flat_map(|a| (0..count).map(move |b| (a, b))) {
            let (a, b) = (&ways[easy], &ways[hard]);
            self.work += 1;
            if easy != hard
                && a.next.is_subset(&b.next)
                && a.postponed.is_subset(&b.postponed)
                && b.steps.without(&a.steps).is_empty()
            {
                self.spend(a, 0)?;
                ways[hard].states = b.states.without(&a.states);
            }
        }
        ways.retain(|way| !way.states.is_empty());
        Ok(ways)
    }

    fn spend(&mut self, way: &Way, more: usize) -> Result<(), Error> {
        let words = way.states.words() + way.steps.words();
        self.work += (words / 8 + way.next.len() + more) as u64;
        limits::AUTOMATON.check(self.work).map_err(|error| {
            let advice = "split the property, or write assumptions as `WF`, `SF` or `GF p => GF q`";
            Error::new(
                error.kind(),
                format!("{error} for a path formula: {advice}"),
            )
        })
    }

    /// The pair that a term is: a disjunction of any `GF grant` and at most one `FG !request`.
    fn pair(&mut self, index: usize) -> Result<Option<Pair>, Error> {
        let parts = match &self.terms[index] {
            Term::Any(parts) if index != FALSE => &parts[..],
            _ => &[index],
        };
        let (mut grants, mut calm) = (Vec::new(), None);
        for &part in parts {
            let (inner, recurs) = match self.terms[part] {
                Term::Release(FALSE, inner) => (inner, true),
                Term::Until(TRUE, inner) => (inner, false),
                _ => return Ok(None),
            };
            let ways = match (&self.terms[inner], recurs) {
                (&Term::Until(TRUE, it), true) | (&Term::Release(FALSE, it), false) => {
                    &self.ways[it]
                }
                _ => return Ok(None),
            };
            if ways.iter().any(|way| !way.next.is_empty()) {
                return Ok(None);
            } else if recurs {
                grants.extend(ways.clone());
            } else if calm.replace(ways.clone()).is_some() {
                return Ok(None);
            }
        }
        let mut requests = vec![self.free.clone()];
        for way in calm.unwrap_or_default() {
            let mut others = [self.free.clone(), self.free.clone()];
            others[0].states = self.free.states.without(&way.states);
            others[1].steps = self.free.steps.without(&way.steps);
            requests = self.product(&requests, &others)?;
        }
        Ok(Some(Pair { requests, grants }))
    }
}
