//! Whether the steps of a cycle are fair.

use crate::{BitSet, Runs, Step, tableau::Pair};
use std::{collections::BTreeSet, ops::Range};

/// What some steps on cycles through one mode have between them. No step drops a pair, so all
/// modes on a cycle have the same pairs.
pub struct Tally<'a> {
    pairs: Vec<&'a Pair>,
    marks: BitSet,
    /// The untils that every step postpones, or `None` before the first step.
    pub postponed: Option<BTreeSet<usize>>,
}

impl<'a> Tally<'a> {
    /// An empty tally for the cycles through a vertex.
    pub fn new(runs: &Runs<'a>, vertex: u32) -> Self {
        let (tableau, (_, mode)) = (&runs.automaton.tableau, runs.vertices[vertex as usize]);
        let terms = runs.automaton.modes[mode as usize].terms.iter();
        Tally {
            pairs: terms.filter_map(|term| tableau.pairs.get(term)).collect(),
            marks: BitSet(vec![0; tableau.marks.len().div_ceil(64)]),
            postponed: None,
        }
    }

    /// Counts a step in.
    #[inline]
    pub fn add(&mut self, step: Step) {
        let untils = (self.postponed).get_or_insert_with(|| step.branch.postponed.clone());
        if !untils.is_empty() {
            untils.retain(|until| step.postpones(until));
        }
        if !self.pairs.is_empty() {
            (self.marks.0.iter_mut().zip(step.marks())).for_each(|(own, more)| *own |= more);
        }
    }

    /// The marks on one side of the pairs that are requested and not granted.
    pub fn unmet(&self, side: impl Fn(&Pair) -> &Range<usize>) -> BitSet {
        let has = |marks: &Range<usize>| marks.clone().any(|mark| self.marks.contains(mark));
        let is_unmet = |pair: &&Pair| has(&pair.requests) && !has(&pair.grants);
        let mut unmet = BitSet(vec![0; self.marks.0.len()]);
        for pair in self.pairs.iter().copied().filter(is_unmet) {
            (side(pair).clone()).for_each(|mark| unmet.0[mark / 64] |= 1 << (mark % 64));
        }
        unmet
    }

    /// Steps are *fair* if no until is postponed on all of them, and they have a grant for each
    /// pair that they request.
    pub fn is_fair(&self) -> bool {
        let is_fulfilled = self.postponed.as_ref().is_some_and(BTreeSet::is_empty);
        is_fulfilled && self.unmet(|pair| &pair.requests).is_empty()
    }
}
