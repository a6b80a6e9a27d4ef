//! A set of states as bits, which takes no memory while it is empty.

use mucert_inputs::{Error, limits};

#[derive(Clone, Debug)]
pub(crate) struct StateSet {
    words: Vec<u64>,
    states: usize,
}

impl StateSet {
    /// The empty set of states below `states`.
    pub fn new(states: usize) -> Self {
        let words = Vec::new();
        StateSet { words, states }
    }

    #[inline]
    pub fn contains(&self, state: u32) -> bool {
        let word = self.words.get(state as usize / 64);
        word.is_some_and(|word| word >> (state % 64) & 1 == 1)
    }

    /// Says whether the state is new.
    #[inline]
    pub fn insert(&mut self, state: u32) -> Result<bool, Error> {
        if self.words.is_empty() {
            self.allocate()?;
        }
        let (word, bit) = (&mut self.words[state as usize / 64], 1 << (state % 64));
        let new = *word & bit == 0;
        *word |= bit;
        Ok(new)
    }

    #[cold]
    fn allocate(&mut self) -> Result<(), Error> {
        self.words = limits::filled(0, self.states.div_ceil(64))?;
        Ok(())
    }

    #[inline]
    pub fn remove(&mut self, state: u32) {
        self.words[state as usize / 64] &= !(1 << (state % 64));
    }

    /// Moves all states of `other` into this set.
    pub fn absorb(&mut self, other: &mut StateSet) {
        if self.words.is_empty() {
            self.words = std::mem::take(&mut other.words);
        }
        for (word, more) in self.words.iter_mut().zip(std::mem::take(&mut other.words)) {
            *word |= more;
        }
    }

    /// The least member that is `from` or above.
    #[inline]
    pub fn next_from(&self, from: u32) -> Option<u32> {
        let mut index = from as usize / 64;
        let mut word = self.words.get(index)? & (u64::MAX << (from % 64));
        while word == 0 {
            index += 1;
            word = *self.words.get(index)?;
        }
        Some(index as u32 * 64 + word.trailing_zeros())
    }
}
