//! Orders of the enabled transitions that know no goal.

use crate::cursor::{Cursor, Firing, scatter};
use fastrand::Rng;
use mucert_nets::TransitionId;
use mucert_strategies::{Hint, Work};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Rule {
    Uniform,
    /// At random, but with weights that differ widely.
    Weighted,
    /// By a fixed rank. Parts of the net then stand still, so that cycles close.
    Ranked,
    /// As in the file, from some point and in some direction. Like steps of like parts tend to stand
    /// together there.
    Written,
    /// First the one that was enabled last, which follows a token.
    Newest,
    /// First the one that has waited longest.
    Oldest,
    /// First the one that this walk has fired least.
    Rarest,
}

const RULES: [Rule; 9] = {
    use Rule::*;
    [
        Uniform, Weighted, Weighted, Ranked, Ranked, Written, Newest, Oldest, Rarest,
    ]
};

/// Under a hint, the transitions of which it leaves a firing come before all others.
pub(super) struct Order {
    pub rule: Rule,
    salt: u64,
    /// For each transition, its firings on the path less those of the hint.
    counts: Vec<i64>,
    is_hinted: bool,
}

impl Order {
    pub fn new(random: &mut Rng, transitions: usize, hint: Option<&Hint>) -> Self {
        let mut counts = vec![0; transitions];
        for &(transition, times) in hint.iter().flat_map(|hint| &hint.firings) {
            counts[transition.0 as usize] = -times;
        }
        Order {
            rule: RULES[random.usize(..RULES.len())],
            salt: random.u64(..),
            counts,
            is_hinted: hint.is_some(),
        }
    }

    /// A fixed number below 2²⁴.
    #[inline]
    pub fn rank(&self, transition: TransitionId) -> u64 {
        scatter(self.salt ^ u64::from(transition.0)) >> 40
    }

    /// How often a transition is on the path, beyond the hint.
    #[inline]
    pub fn uses(&self, transition: TransitionId) -> u32 {
        self.counts[transition.0 as usize].clamp(0, u32::MAX.into()) as u32
    }

    /// The firings of a transition that the hint leaves, if there is a hint.
    #[inline]
    pub fn left(&self, transition: TransitionId) -> Option<i64> {
        (self.is_hinted).then(|| self.counts[transition.0 as usize].saturating_neg().max(0))
    }

    #[inline]
    pub fn is_spent(&self, transition: TransitionId) -> bool {
        self.left(transition) == Some(0)
    }

    /// A firing is added to the path or, with a negative count, taken back.
    #[inline]
    pub fn note(&mut self, (transition, times): Firing) {
        let count = &mut self.counts[transition.0 as usize];
        *count = count.saturating_add(if self.is_hinted {
            times
        } else {
            times.signum()
        });
    }

    /// The first by a rule that is allowed.
    #[inline]
    pub fn first(
        &self,
        rule: Rule,
        (all, cursor): (&[TransitionId], &Cursor),
        is_allowed: impl Fn(TransitionId, &mut Work) -> bool,
        random: &mut Rng,
        work: &mut Work,
    ) -> Option<TransitionId> {
        if rule == Rule::Uniform && !self.is_hinted {
            return rotated(all, random).find(|&id| is_allowed(id, work));
        }
        work.spend(4 * all.len() as u64);
        let start = (self.salt >> 32) as u32 % self.counts.len().max(1) as u32;
        let mut best = (u64::MAX, None);
        for &id in all {
            let first = match rule {
                Rule::Uniform => random.u32(..),
                Rule::Weighted => random.u32(..) >> (self.rank(id) % 8),
                Rule::Ranked => 0,
                Rule::Written => id.0.wrapping_sub(start) ^ (self.salt as u32 & 1).wrapping_neg(),
                Rule::Newest => cursor.age(id),
                Rule::Oldest => !cursor.age(id),
                Rule::Rarest => self.uses(id),
            };
            let score = u64::from(self.is_spent(id)) << 56 | u64::from(first) << 24 | self.rank(id);
            if score < best.0 && is_allowed(id, work) {
                best = (score, Some(id));
            }
        }
        best.1
    }
}

/// All of them, from one that is drawn at random.
#[inline]
pub(super) fn rotated<'s>(
    all: &'s [TransitionId],
    random: &mut Rng,
) -> impl Iterator<Item = TransitionId> + use<'s> {
    let (before, after) = all.split_at(random.usize(..all.len().max(1)));
    after.iter().chain(before).copied()
}
