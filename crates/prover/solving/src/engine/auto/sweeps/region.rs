//! Sets of the positions of one block, as plain bits.

use mucert_graphs::{BitSet, members_of_word};
use mucert_inputs::Error;

/// A row of whole words for each member of the block, end to end.
pub(super) struct Region {
    bits: BitSet,
    row_bits: usize,
}

impl Region {
    pub fn empty(members: usize, states: usize) -> Result<Self, Error> {
        let row_bits = states.next_multiple_of(64);
        let bits = BitSet::empty(members * row_bits)?;
        Ok(Region { bits, row_bits })
    }

    /// An empty region of the same block.
    pub fn blank(&self) -> Result<Self, Error> {
        let bits = BitSet::empty(self.bits.size())?;
        Ok(Region { bits, ..*self })
    }

    pub fn copy(&self) -> Result<Self, Error> {
        let mut copy = self.blank()?;
        copy.add(self);
        Ok(copy)
    }

    /// The words in a row.
    #[inline(always)]
    pub fn width(&self) -> usize {
        self.row_bits / 64
    }

    #[inline(always)]
    pub fn row(&self, member: usize) -> &[u64] {
        &self.bits.words()[member * self.width()..][..self.width()]
    }

    pub fn row_mut(&mut self, member: usize) -> &mut [u64] {
        let width = self.width();
        &mut self.bits.words_mut()[member * width..][..width]
    }

    #[inline(always)]
    pub fn word(&self, member: usize, index: usize) -> u64 {
        self.bits.words()[member * self.width() + index]
    }

    #[inline(always)]
    pub fn contains(&self, member: usize, state: u32) -> bool {
        self.bits.contains(self.index(member, state))
    }

    #[inline(always)]
    pub fn set(&mut self, member: usize, state: u32, is_in: bool) {
        self.bits.set(self.index(member, state), is_in);
    }

    #[inline(always)]
    fn index(&self, member: usize, state: u32) -> usize {
        member * self.row_bits + state as usize
    }

    pub fn add(&mut self, other: &Region) {
        self.bits.add(&other.bits);
    }

    pub fn remove(&mut self, other: &Region) {
        self.bits.remove(&other.bits);
    }

    pub fn is_empty(&self) -> bool {
        self.bits.is_empty()
    }

    pub fn has_any(&self, member: usize) -> bool {
        self.row(member).iter().any(|&word| word != 0)
    }

    /// The states of one member, in ascending order.
    pub fn states(&self, member: usize) -> impl Iterator<Item = u32> {
        (self.row(member).iter().enumerate())
            .flat_map(|(index, &word)| members_of_word(index, word))
    }
}
