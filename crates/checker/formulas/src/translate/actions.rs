//! Sets of labels, as the values of action formulas.

use crate::syntax::{Force, Outcome, defer};
use mucert_models::LabelId;
use std::collections::BTreeSet;

/// The labels that are listed, or all the others. Work on it does not grow with the model.
pub struct Matched {
    pub(super) listed: BTreeSet<LabelId>,
    pub(super) others: bool,
}

impl Matched {
    pub(super) fn of(listed: &[LabelId]) -> Self {
        let (listed, others) = (listed.iter().copied().collect(), false);
        Matched { listed, others }
    }

    pub(super) fn all_if(all: bool) -> Self {
        Matched::of(&[]).negated_if(all)
    }

    pub(super) fn negated_if(mut self, negate: bool) -> Self {
        self.others ^= negate;
        self
    }

    fn and(self, other: Self) -> Self {
        let [mut small, mut large] = [self, other];
        if small.listed.len() > large.listed.len() {
            std::mem::swap(&mut small, &mut large);
        }
        match (small.others, large.others) {
            (true, true) => large.listed.extend(small.listed),
            (true, false) => (small.listed.iter()).for_each(|id| _ = large.listed.remove(id)),
            (false, others) => {
                (small.listed).retain(|id| large.listed.contains(id) != others);
                return small;
            }
        }
        large
    }

    /// Whether it has none of so many labels. `true` has some, even if there are none.
    pub(super) fn is_empty(&self, count: usize) -> bool {
        match self.others {
            true => self.listed.len() == count && count > 0,
            false => self.listed.is_empty(),
        }
    }

    /// An intersection or a union, out of so many labels. It stops once it has no labels, or all,
    /// which absorbs unknowns.
    pub(super) fn combine(
        force: Force,
        operands: impl IntoIterator<Item = Outcome<Matched>>,
        count: usize,
    ) -> Outcome<Matched> {
        let (dual, mut unknown) = (force == Force::Existential, None);
        let mut result = Matched::all_if(true);
        for operand in operands {
            if let Some(operand) = defer(operand, &mut unknown)? {
                result = result.and(operand.negated_if(dual));
            }
            if result.is_empty(count) {
                return Ok(Matched::all_if(dual));
            }
        }
        unknown.map_or(Ok(result.negated_if(dual)), Err)
    }
}
