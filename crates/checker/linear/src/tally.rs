//! Whether the steps of a cycle are fair.

use crate::{Automaton, BitSet, Step, tableau::Pair};
use std::{collections::BTreeSet, ops::Range};

/// What some steps on cycles through one mode have between them. No step drops a pair, so all
/// modes on a cycle have the same pairs.
pub struct Tally<'a> {
    pairs: Vec<&'a Pair>,
    marks: BitSet,
    postponed: Option<BTreeSet<usize>>,
}

impl<'a> Tally<'a> {
    pub(crate) fn new(Automaton { modes, tableau, .. }: &'a Automaton, mode: u32) -> Self {
        let terms = modes[mode as usize].terms.iter();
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

    /// The untils that every step postpones, or `None` before the first step.
    pub fn postponed(&self) -> Option<&BTreeSet<usize>> {
        self.postponed.as_ref()
    }

    /// The requests, and the grants, of the pairs that are requested and not granted.
    pub fn unmet(&self) -> [BitSet; 2] {
        let has = |marks: &Range<usize>| marks.clone().any(|mark| self.marks.contains(mark));
        let mut unmet = [0, 1].map(|_| BitSet(vec![0; self.marks.0.len()]));
        for Pair { requests, grants } in &self.pairs {
            if has(requests) && !has(grants) {
                for (set, marks) in unmet.iter_mut().zip([requests, grants]) {
                    (marks.clone()).for_each(|mark| set.0[mark / 64] |= 1 << (mark % 64));
                }
            }
        }
        unmet
    }

    /// Steps are *fair* if no until is postponed on all of them, and they have a grant for each
    /// pair that they request.
    pub fn is_fair(&self) -> bool {
        self.postponed().is_some_and(BTreeSet::is_empty) && self.unmet()[0].is_empty()
    }
}
