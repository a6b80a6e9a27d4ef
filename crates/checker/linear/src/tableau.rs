//! The branches of each term of a path formula, built from those of its operands.

use crate::branch::{Branch, Work};
use crate::{BitSet, Classes, FALSE, PathFormula, TRUE, Term};
use mucert_text::Error;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

/// `GF requests => GF grants`. Each side is some of the marks, and asks for a step with one.
pub struct Pair {
    pub requests: Range<usize>,
    pub grants: Range<usize>,
}

#[derive(Default)]
pub struct Tableau<'a> {
    terms: &'a [Term],
    /// By term. That of `TRUE` is the one branch that asks nothing.
    branches: Vec<Vec<Branch>>,
    /// The terms that a branch may leave to the next state: untils, releases and operands of `X`.
    lasting: BTreeSet<usize>,
    /// By term, the lasting ones that it *asks for*: each of its branches includes one of each of
    /// these. So the links of a chain such as `!(a W (b W c))` are nested sets, and not any sets.
    asked: Vec<BTreeSet<usize>>,
    /// Untils `q U (p && q)` where one step settles `p`, with the branches of `p`. Any step with
    /// `p` fulfils such an until, whatever its branch says. So no branch need tell those apart.
    pub stops: BTreeMap<usize, Vec<Branch>>,
    /// The terms that are left to the cycle check. No finite part of a path bears on them.
    pub pairs: BTreeMap<usize, Pair>,
    /// A *mark* is a request or a grant. A step has it if the step fits this branch.
    pub marks: Vec<Branch>,
    work: Work,
}

impl<'a> Tableau<'a> {
    pub fn new(formula: &'a PathFormula, [states, labels]: &[Classes; 2]) -> Result<Self, Error> {
        let free = Branch {
            states: BitSet::of(&states.members, |_| true),
            labels: BitSet::of(&labels.members, |_| true),
            next: BTreeSet::new(),
            postponed: BTreeSet::new(),
        };
        let lasting = |(index, term): (usize, &Term)| match *term {
            Term::Until(..) | Term::Release(..) => Some(index),
            Term::Next(then) => Some(then),
            _ => None,
        };
        let terms = &formula.terms;
        let mut this = Tableau {
            terms,
            branches: vec![vec![free.clone()], Vec::new()],
            lasting: terms.iter().enumerate().filter_map(lasting).collect(),
            asked: vec![BTreeSet::new(); terms.len()],
            ..Tableau::default()
        };
        for (index, term) in terms.iter().enumerate().skip(FALSE + 1) {
            let mut branches = vec![free.clone()];
            if let Some(pair) = this.pair(index)? {
                this.pairs.insert(index, pair);
                branches[0].next.insert(index);
                this.branches.push(branches);
                continue;
            }
            match term {
                Term::States(set) => branches[0].states = states.within(set),
                Term::Steps(set) => branches[0].labels = labels.within(set),
                Term::Next(then) => branches[0].next = this.with_asked(*then),
                Term::All(all) => {
                    all.iter().for_each(|&part| this.ask(index, part));
                    branches = this.all(all)?;
                }
                Term::Any(all) => {
                    let each = all.iter().flat_map(|&part| &this.branches[part]);
                    branches = each.cloned().collect();
                }
                Term::Until(left, right) | Term::Release(left, right) => {
                    branches = this.repeating(index, *left, *right)?;
                }
            }
            this.branches.push(this.work.reduce(branches)?);
        }
        Ok(this)
    }

    /// The branches of an until or a release. Each is `always && (stop || go && X itself)`.
    fn repeating(&mut self, term: usize, left: usize, right: usize) -> Result<Vec<Branch>, Error> {
        let is_until = matches!(self.terms[term], Term::Until(..));
        let [always, stop, go] = match (is_until, &self.terms[right]) {
            // `p W q` is `q R (p || q)`. Were its `q` taken twice, the branches would be squared.
            (false, Term::Any(both)) if both.get(1..) == Some(&[left]) => [TRUE, left, both[0]],
            (true, Term::All(both)) if both.get(1..) == Some(&[left]) => [left, both[0], TRUE],
            (false, _) => [right, left, TRUE],
            (true, _) => [TRUE, right, left],
        };
        self.ask(term, always);
        if is_until && always != TRUE && self.is_one_step(stop) {
            self.stops.insert(term, self.branches[stop].clone());
        }
        let mut again = self.branches[TRUE][0].clone();
        again.next = self.with_asked(term);
        let is_put_off = |&next: &usize| next == term && is_until || self.stops.contains_key(&next);
        again.postponed = again.next.iter().copied().filter(is_put_off).collect();
        let mut either = self.work.product(&[again], &self.branches[go])?;
        either.extend_from_slice(&self.branches[stop]);
        let either = self.work.reduce(either)?;
        self.work.product(&either, &self.branches[always])
    }

    /// Whether the first step of a path settles a term.
    fn is_one_step(&self, term: usize) -> bool {
        (self.branches[term].iter()).all(|branch| branch.next.is_empty())
    }

    /// Notes that each branch of a term includes one of `part`. A pair must stay in its modes.
    fn ask(&mut self, term: usize, part: usize) {
        if part != TRUE && !self.pairs.contains_key(&part) {
            let mut more = self.asked[part].clone();
            more.extend(self.lasting.get(&part));
            self.work.0 += more.len();
            self.asked[term].extend(more);
        }
    }

    fn with_asked(&self, term: usize) -> BTreeSet<usize> {
        self.asked[term].iter().copied().chain([term]).collect()
    }

    /// The branches in which all these terms hold.
    pub fn all(&mut self, terms: &[usize]) -> Result<Vec<Branch>, Error> {
        let and = |so_far: Vec<_>, &term: &usize| self.work.product(&so_far, &self.branches[term]);
        terms.iter().try_fold(self.branches[TRUE].clone(), and)
    }

    /// Those of some terms that no other one asks for anyway, ascending.
    pub fn essential(&self, mut terms: BTreeSet<usize>) -> Vec<usize> {
        let mut kept = Vec::new();
        while let Some(term) = terms.pop_last() {
            (self.asked[term].iter()).for_each(|asked| _ = terms.remove(asked));
            kept.push(term);
        }
        kept.into_iter().rev().collect()
    }

    /// The pair that a term is: a disjunction of any `GF grant` and at most one `FG !request`.
    fn pair(&mut self, term: usize) -> Result<Option<Pair>, Error> {
        let parts = match &self.terms[term] {
            Term::Any(parts) => &parts[..],
            _ => &[term],
        };
        let (mut grants, mut calm) = (Vec::new(), None);
        for &part in parts {
            if let Term::Release(FALSE, inner) = self.terms[part]
                && let Term::Until(TRUE, grant) = self.terms[inner]
                && self.is_one_step(grant)
            {
                grants.extend_from_slice(&self.branches[grant]);
            } else if let Term::Until(TRUE, inner) = self.terms[part]
                && let Term::Release(FALSE, quiet) = self.terms[inner]
                && self.is_one_step(quiet)
                && calm.is_none()
            {
                calm = Some(quiet);
            } else {
                return Ok(None);
            }
        }
        // A step is a request unless it fits some branch of `!request`.
        let free = &self.branches[TRUE][0];
        let mut requests = vec![free.clone()];
        for branch in &self.branches[calm.unwrap_or(FALSE)] {
            let mut others = [free.clone(), free.clone()];
            others[0].states = free.states.without(&branch.states);
            others[1].labels = free.labels.without(&branch.labels);
            requests = self.work.product(&requests, &others)?;
        }
        let [requests, grants] = [requests, grants].map(|more| {
            let first = self.marks.len();
            self.marks.extend(more);
            first..self.marks.len()
        });
        Ok(Some(Pair { requests, grants }))
    }
}
