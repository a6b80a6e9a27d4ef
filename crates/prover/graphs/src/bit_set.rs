//! Sets of small numbers, as a bit for each.

use mucert_inputs::{Error, limits};

/// A set out of `0..size`. Bit `n` of word `w` stands for `64 * w + n`, and those from `size` on
/// are 0. Sets that are combined have one size.
#[derive(Debug, PartialEq, Eq)]
pub struct BitSet {
    words: Vec<u64>,
    size: usize,
}

impl BitSet {
    /// None of `0..size`.
    pub fn empty(size: usize) -> Result<Self, Error> {
        let words = limits::filled(0, size.div_ceil(64))?;
        Ok(BitSet { words, size })
    }

    /// All of `0..size`.
    pub fn full(size: usize) -> Result<Self, Error> {
        let words = limits::filled(u64::MAX, size.div_ceil(64))?;
        let mut set = BitSet { words, size };
        set.trim();
        Ok(set)
    }

    /// The number that all members are below.
    #[inline]
    pub fn size(&self) -> usize {
        self.size
    }

    /// Whether a number is a member.
    #[inline(always)]
    pub fn contains(&self, number: usize) -> bool {
        self.words[number / 64] >> (number % 64) & 1 == 1
    }

    /// Adds or removes a number.
    #[inline(always)]
    pub fn set(&mut self, number: usize, is_member: bool) {
        let word = &mut self.words[number / 64];
        *word = *word & !(1 << (number % 64)) | u64::from(is_member) << (number % 64);
    }

    /// Whether it has no member.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.words.iter().all(|&word| word == 0)
    }

    /// The members in ascending order. They must fit in 32 bits.
    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = u32> {
        let words = self.words.iter().enumerate();
        words.flat_map(|(index, &word)| members_of_word(index, word))
    }

    /// The words, for work on 64 numbers at once.
    #[inline(always)]
    pub fn words(&self) -> &[u64] {
        &self.words
    }

    /// The same, to change them. The bits from the size on must stay 0.
    #[inline(always)]
    pub fn words_mut(&mut self) -> &mut [u64] {
        &mut self.words
    }

    /// Adds every number below the size.
    pub fn fill(&mut self) {
        self.words.fill(u64::MAX);
        self.trim();
    }

    /// Adds the members of another set.
    pub fn add(&mut self, other: &BitSet) {
        self.combine(other, |own, other| own | other);
    }

    /// Removes the members of another set.
    pub fn remove(&mut self, other: &BitSet) {
        self.combine(other, |own, other| own & !other);
    }

    /// Keeps just the members of another set.
    pub fn intersect(&mut self, other: &BitSet) {
        self.combine(other, |own, other| own & other);
    }

    /// Keeps just the members that pass a test. They must fit in 32 bits.
    #[inline]
    pub fn retain(&mut self, test: impl Fn(u32) -> bool) {
        for (index, word) in self.words.iter_mut().enumerate() {
            for member in members_of_word(index, *word) {
                *word &= !(u64::from(!test(member)) << (member % 64));
            }
        }
    }

    /// Removes the lowest member. The words before `cursor` must be 0, and it moves on past others.
    #[inline]
    pub fn take_lowest(&mut self, cursor: &mut usize) -> Option<u32> {
        while *self.words.get(*cursor)? == 0 {
            *cursor += 1;
        }
        let word = &mut self.words[*cursor];
        let lowest = *cursor as u32 * 64 + word.trailing_zeros();
        *word &= *word - 1;
        Some(lowest)
    }

    fn combine(&mut self, other: &BitSet, operator: impl Fn(u64, u64) -> u64) {
        for (word, &other) in self.words.iter_mut().zip(&other.words) {
            *word = operator(*word, other);
        }
    }

    /// Clears the bits from the size on, in a last word that is full.
    fn trim(&mut self) {
        if let Some(last) = self.words.last_mut() {
            *last >>= self.size.next_multiple_of(64) - self.size;
        }
    }
}

/// The members in the word with this index, in ascending order.
#[inline(always)]
pub fn members_of_word(index: usize, mut word: u64) -> impl Iterator<Item = u32> {
    std::iter::from_fn(move || {
        let bit = (word != 0).then(|| word.trailing_zeros())?;
        word &= word - 1;
        Some(index as u32 * 64 + bit)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_full_set_ends_at_its_size() {
        for size in [0, 1, 63, 64, 65, 128] {
            let (mut set, mut cursor) = (BitSet::full(size).unwrap(), 0);
            assert!(std::iter::from_fn(|| set.take_lowest(&mut cursor)).eq(0..size as u32));
            assert!(set.is_empty());
            set.fill();
            set.retain(|member| member % 3 == 0);
            assert!(set.iter().eq((0..size as u32).step_by(3)));
        }
    }
}
