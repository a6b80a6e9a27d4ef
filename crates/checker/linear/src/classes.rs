//! Sets of states and of labels, kept small: those that no atom tells apart are one class.

use mucert_formulas::Set;
use mucert_text::{Error, limits};

/// A set of classes, or of marks. Two that are combined must be out of the same things.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct BitSet(pub(crate) Vec<u64>);

impl BitSet {
    /// The indices of those things that pass a test.
    pub(crate) fn of<T>(things: &[T], test: impl Fn(&T) -> bool) -> Self {
        let append = |word, thing| word << 1 | u64::from(test(thing));
        let words = things.chunks(64).map(|some| some.iter().rfold(0, append));
        BitSet(words.collect())
    }

    #[inline]
    pub(crate) fn contains(&self, index: usize) -> bool {
        self.0[index / 64] >> (index % 64) & 1 == 1
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.iter().all(|&word| word == 0)
    }

    pub(crate) fn meets(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).any(|(a, b)| a & b != 0)
    }

    /// Combines two sets, a word at a time.
    pub(crate) fn with(&self, other: &Self, operation: impl Fn(u64, u64) -> u64) -> Self {
        let words = self.0.iter().zip(&other.0);
        BitSet(words.map(|(&a, &b)| operation(a, b)).collect())
    }

    pub(crate) fn without(&self, other: &Self) -> Self {
        self.with(other, |a, b| a & !b)
    }
}

/// A partition of the states, or of the labels.
pub(crate) struct Classes {
    /// The class of each state or label.
    pub of: Vec<u32>,
    /// One member of each class.
    pub members: Vec<u32>,
}

impl Classes {
    /// The coarsest partition of `0..size` in which each of `sets` is a union of classes.
    pub fn new(size: usize, sets: &[&Set]) -> Result<Self, Error> {
        let (mut of, mut members) = (limits::filled(0, size)?, vec![0]);
        for set in sets {
            let mut finer = limits::filled(u32::MAX, 2 * members.len())?;
            members.clear();
            for (member, class) in (0..).zip(&mut of) {
                let new = &mut finer[2 * *class as usize + usize::from(set.contains(member))];
                if *new == u32::MAX {
                    *new = members.len() as u32;
                    members.push(member);
                }
                *class = *new;
            }
        }
        Ok(Classes { of, members })
    }

    /// The classes that make up one of those sets.
    pub fn within(&self, set: &Set) -> BitSet {
        BitSet::of(&self.members, |&member| set.contains(member))
    }
}
