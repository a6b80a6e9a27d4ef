//! Proofs as trees.

use mucert_regions::{Constraint, Rule};
use std::sync::Arc;

/// Shows a goal. It names constraints by their value and not by their position in a region, so it also
/// shows every goal with a smaller region, and stays valid when invariants are added. Clones are shallow.
#[derive(Clone, Debug, Default)]
pub struct Proof(Option<Arc<Inference>>);

#[derive(Debug)]
struct Inference {
    step: Step,
    parts: Vec<Proof>,
    size: usize,
    depth: usize,
}

/// The first step of a proof.
#[derive(Debug)]
pub(crate) enum Step {
    Rule(Rule),
    Sum(Sum),
}

/// Multiples of constraints whose sum is absurd within the box of a region.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sum {
    /// By their index in the knowledge.
    pub invariants: Vec<(usize, u32)>,
    /// The region has each of these, or one with the same form and a lower bound.
    pub own: Vec<(Constraint, u32)>,
}

static PLAIN: Proof = Proof::PLAIN;

impl Proof {
    /// The region is plainly empty, or would be if its constraints came in another order, or it has
    /// two constraints that are opposed.
    pub const PLAIN: Proof = Proof(None);

    /// Any rule but [`Rule::Sum`], and a proof for each goal that it leaves. The last part also serves
    /// for all further goals. Without parts, all are [plain](Proof::PLAIN).
    pub fn by(rule: Rule, parts: Vec<Proof>) -> Self {
        Proof::of(Step::Rule(rule), parts)
    }

    fn of(step: Step, parts: Vec<Proof>) -> Self {
        let size = (parts.iter()).fold(1 + parts.len() / 4, |size, part| {
            size.saturating_add(part.size())
        });
        let depth = 1 + parts.iter().map(Proof::depth).max().unwrap_or(0);
        Proof(Some(Arc::new(Inference {
            step,
            parts,
            size,
            depth,
        })))
    }

    /// One proof for the markings that meet a constraint, and one for the others.
    pub fn split(constraint: Constraint, within: Proof, without: Proof) -> Self {
        Proof::by(Rule::Split(constraint), vec![within, without])
    }

    /// The region plainly lies within that of a claim.
    pub fn cover(claim: usize) -> Self {
        Proof::by(Rule::Cover(claim), Vec::new())
    }

    /// The number of its rules. One with many parts counts for more.
    pub fn size(&self) -> usize {
        self.0.as_ref().map_or(0, |inference| inference.size)
    }

    /// The most rules on one branch.
    pub(crate) fn depth(&self) -> usize {
        self.0.as_ref().map_or(0, |inference| inference.depth)
    }

    pub(crate) fn sum(sum: Sum) -> Self {
        Proof::of(Step::Sum(sum), Vec::new())
    }

    pub(crate) fn step(&self) -> Option<&Step> {
        self.0.as_ref().map(|inference| &inference.step)
    }

    /// The proof of one of the goals that its first rule leaves.
    pub(crate) fn part(&self, index: usize) -> &Proof {
        let parts = self.0.as_ref().map_or(&[][..], |own| &own.parts);
        parts.get(index).or(parts.last()).unwrap_or(&PLAIN)
    }
}

/// A long chain of splits must not be dropped by recursion.
impl Drop for Inference {
    fn drop(&mut self) {
        while let Some(part) = self.parts.pop() {
            if let Some(mut inference) = part.0.and_then(Arc::into_inner) {
                self.parts.append(&mut inference.parts);
            }
        }
    }
}
