//! Sets of the positions of one block, as plain bits.

use mucert_inputs::{Error, limits};

/// A row of words for each member of the block, end to end.
pub(super) struct Region {
    words: Vec<u64>,
    /// The words in a row.
    width: usize,
}

impl Region {
    pub fn empty(members: usize, states: usize) -> Result<Self, Error> {
        let width = states.div_ceil(64);
        let words = limits::filled(0, members * width)?;
        Ok(Region { words, width })
    }

    /// An empty region of the same block.
    pub fn blank(&self) -> Result<Self, Error> {
        let words = limits::filled(0, self.words.len())?;
        Ok(Region { words, ..*self })
    }

    pub fn copy(&self) -> Result<Self, Error> {
        let mut copy = self.blank()?;
        copy.add(self);
        Ok(copy)
    }

    pub fn width(&self) -> usize {
        self.width
    }

    #[inline(always)]
    pub fn row(&self, member: usize) -> &[u64] {
        &self.words[member * self.width..][..self.width]
    }

    pub fn row_mut(&mut self, member: usize) -> &mut [u64] {
        &mut self.words[member * self.width..][..self.width]
    }

    #[inline(always)]
    pub fn word(&self, member: usize, index: usize) -> u64 {
        self.words[member * self.width + index]
    }

    #[inline(always)]
    pub fn contains(&self, member: usize, state: u32) -> bool {
        self.word(member, state as usize / 64) >> (state % 64) & 1 == 1
    }

    #[inline(always)]
    pub fn set(&mut self, member: usize, state: u32, is_in: bool) {
        let word = &mut self.words[member * self.width + state as usize / 64];
        *word = *word & !(1 << (state % 64)) | u64::from(is_in) << (state % 64);
    }

    pub fn add(&mut self, other: &Region) {
        (self.words.iter_mut().zip(&other.words)).for_each(|(own, other)| *own |= other);
    }

    pub fn remove(&mut self, other: &Region) {
        (self.words.iter_mut().zip(&other.words)).for_each(|(own, other)| *own &= !other);
    }

    pub fn is_empty(&self) -> bool {
        self.words.iter().all(|&word| word == 0)
    }

    pub fn has_any(&self, member: usize) -> bool {
        self.row(member).iter().any(|&word| word != 0)
    }

    /// The states of one member, in ascending order.
    pub fn states(&self, member: usize) -> impl Iterator<Item = u32> {
        (self.row(member).iter().enumerate()).flat_map(|(index, &word)| states_in(index, word))
    }
}

/// The states in the word with this index, in ascending order.
#[inline(always)]
pub(super) fn states_in(index: usize, mut word: u64) -> impl Iterator<Item = u32> {
    std::iter::from_fn(move || {
        let bit = (word != 0).then(|| word.trailing_zeros())?;
        word &= word - 1;
        Some(index as u32 * 64 + bit)
    })
}
