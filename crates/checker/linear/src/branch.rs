//! The branches of a tableau, and their conjunction. A list of branches stands for their "or".

use crate::{AUTOMATON, BitSet};
use mucert_text::Error;
use std::collections::{BTreeMap, BTreeSet};

/// Longer lists of branches are not searched for those that others make needless.
const COMPARED: usize = 256;

/// One way in which a term can hold: what is asked of this step, and of the rest of the path.
#[derive(Clone)]
pub struct Branch {
    /// The classes of the states, and of the labels, that this step may have.
    pub states: BitSet,
    pub labels: BitSet,
    /// The terms that must hold from the next state on, with those that they ask for.
    pub next: BTreeSet<usize>,
    /// The untils that this branch does not fulfil, but puts off.
    pub postponed: BTreeSet<usize>,
}

impl Branch {
    /// Whether some step from some state fits both.
    pub fn meets(&self, other: &Branch) -> bool {
        self.states.meets(&other.states) && self.labels.meets(&other.labels)
    }

    /// Whether it leaves no more to the rest of the path than another does.
    fn asks_no_more(&self, other: &Branch) -> bool {
        self.next.is_subset(&other.next) && self.postponed.is_subset(&other.postponed)
    }
}

/// Combines branches, and counts the steps that this takes against [`AUTOMATON`].
#[derive(Default)]
pub struct Work(pub usize);

impl Work {
    /// The branches in which one of `left` and one of `right` both hold.
    pub fn product(&mut self, left: &[Branch], right: &[Branch]) -> Result<Vec<Branch>, Error> {
        let mut branches = Vec::new();
        for (a, b) in left.iter().flat_map(|a| right.iter().map(move |b| (a, b))) {
            if !a.meets(b) {
                self.spend(a, 1)?;
                continue;
            }
            let both = Branch {
                states: a.states.with(&b.states, |a, b| a & b),
                labels: a.labels.with(&b.labels, |a, b| a & b),
                next: &a.next | &b.next,
                postponed: &a.postponed | &b.postponed,
            };
            self.spend(&both, 32)?;
            branches.push(both);
        }
        self.reduce(branches)
    }

    /// Merges the branches that differ only in their states, and takes from each branch the
    /// states, or the labels, in which another one asks less.
    pub fn reduce(&mut self, mut branches: Vec<Branch>) -> Result<Vec<Branch>, Error> {
        branches.retain(|branch| !branch.states.is_empty() && !branch.labels.is_empty());
        let mut merged = BTreeMap::<_, Branch>::new();
        for new in branches {
            self.spend(&new, 32)?;
            (merged.entry((new.next.clone(), new.postponed.clone(), new.labels.clone())))
                .and_modify(|old| old.states = old.states.with(&new.states, |a, b| a | b))
                .or_insert(new);
        }
        let mut branches = Vec::from_iter(merged.into_values());
        let count = branches.len();
        if count > COMPARED {
            return Ok(branches);
        }
        for (easy, hard) in (0..count).flat_map(|a| (0..count).map(move |b| (a, b))) {
            let (a, b) = (&branches[easy], &branches[hard]);
            self.0 += 1;
            if easy != hard && a.meets(b) && a.asks_no_more(b) {
                let (states, labels) = (b.states.without(&a.states), b.labels.without(&a.labels));
                if labels.is_empty() {
                    self.spend(a, 0)?;
                    branches[hard].states = states;
                } else if states.is_empty() && !b.asks_no_more(a) {
                    // Among equals this would only keep `hard` from making `easy` needless.
                    branches[hard].labels = labels;
                }
            }
        }
        branches.retain(|branch| !branch.states.is_empty());
        Ok(branches)
    }

    fn spend(&mut self, branch: &Branch, more: usize) -> Result<(), Error> {
        let words = branch.states.0.len() + branch.labels.0.len();
        self.0 += words / 8 + branch.next.len() / 4 + more;
        let advice = "split the property, or write assumptions as `WF`, `SF` or `GF p => GF q`";
        let message = |error| format!("{error} for a path formula: {advice}");
        (AUTOMATON.check(self.0 as u64)).map_err(|error| Error::new(error.kind(), message(error)))
    }
}
