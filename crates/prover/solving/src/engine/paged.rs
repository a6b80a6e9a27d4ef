//! Tables by state that take memory only near the states in use. A formula with data may have
//! thousands of equations, each of which matters in a small part of the model.

use mucert_inputs::{Error, limits};

/// An array in pages of `N` entries, all of which start as 0.
#[derive(Clone, Debug)]
pub(super) struct Paged<T, const N: usize> {
    length: usize,
    /// For each range of `N` entries, 1 + the index of its page, or 0. Empty until first used.
    directory: Vec<u32>,
    pages: Vec<[T; N]>,
}

impl<T: Copy + Default, const N: usize> Paged<T, N> {
    pub fn new(length: usize) -> Self {
        Paged {
            length,
            directory: Vec::new(),
            pages: Vec::new(),
        }
    }

    /// The index in `pages` of an entry's page. It is past the end if there is no such page.
    #[inline(always)]
    fn page(&self, index: usize) -> usize {
        let number = self.directory.get(index / N).copied().unwrap_or(0);
        (number as usize).wrapping_sub(1)
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> T {
        let page = self.pages.get(self.page(index));
        page.map_or(T::default(), |page| page[index % N])
    }

    #[inline(always)]
    pub fn entry(&mut self, index: usize) -> Result<&mut T, Error> {
        let mut page = self.page(index);
        if page >= self.pages.len() {
            page = self.add_page(index)?;
        }
        Ok(&mut self.pages[page][index % N])
    }

    #[cold]
    fn add_page(&mut self, index: usize) -> Result<usize, Error> {
        if self.directory.is_empty() {
            self.directory = limits::filled(0, self.length.div_ceil(N))?;
            self.pages
                .try_reserve_exact(1)
                .map_err(limits::out_of_memory)?;
        }
        limits::push(&mut self.pages, [T::default(); N])?;
        self.directory[index / N] = self.pages.len() as u32;
        Ok(self.pages.len() - 1)
    }
}

/// Words in a page of a [`StateSet`].
const WORDS: usize = 32;

/// A set of states, as bits. It is not a [`BitSet`](mucert_graphs::BitSet), which takes memory for
/// every state: with one page for all of a ring of 262,000 states, a formula of 5,000 equations
/// needed 517 MB in place of 42 MB.
#[derive(Clone, Debug)]
pub(super) struct StateSet(Paged<u64, WORDS>);

impl StateSet {
    /// The empty set of states below `states`.
    pub fn new(states: usize) -> Self {
        StateSet(Paged::new(states.div_ceil(64)))
    }

    #[inline(always)]
    pub fn contains(&self, state: u32) -> bool {
        self.0.get(state as usize / 64) >> (state % 64) & 1 == 1
    }

    /// Says whether the state is new.
    #[inline(always)]
    pub fn insert(&mut self, state: u32) -> Result<bool, Error> {
        let (word, bit) = (self.0.entry(state as usize / 64)?, 1 << (state % 64));
        let new = *word & bit == 0;
        *word |= bit;
        Ok(new)
    }

    #[inline(always)]
    pub fn remove(&mut self, state: u32) -> Result<(), Error> {
        *self.0.entry(state as usize / 64)? &= !(1 << (state % 64));
        Ok(())
    }

    /// Adds all states below `states`.
    pub fn fill(&mut self, states: usize) -> Result<(), Error> {
        for word in 0..states.div_ceil(64) {
            *self.0.entry(word)? = u64::MAX >> (64 * (word + 1)).saturating_sub(states);
        }
        Ok(())
    }

    pub fn copy_to(&self, words: &mut [u64]) {
        (words.iter_mut().enumerate()).for_each(|(index, word)| *word = self.0.get(index));
    }

    pub fn copy_from(&mut self, words: &[u64]) -> Result<(), Error> {
        self.0 = Paged::new(self.0.length);
        for (index, &word) in words.iter().enumerate().filter(|&(_, word)| *word != 0) {
            *self.0.entry(index)? = word;
        }
        Ok(())
    }

    pub fn is_empty(&self) -> bool {
        self.next_from(0).is_none()
    }

    /// Moves all states of `other` into this set.
    pub fn absorb(&mut self, other: &mut StateSet) -> Result<(), Error> {
        let mut from = 0;
        while let Some(state) = other.next_from(from) {
            let word = state as usize / 64;
            *self.0.entry(word)? |= other.0.get(word);
            from = (word as u32 + 1) * 64;
        }
        other.0 = Paged::new(other.0.length);
        Ok(())
    }

    /// The least member that is `from` or above.
    #[inline]
    pub fn next_from(&self, from: u32) -> Option<u32> {
        let mut index = from as usize / 64;
        let mut word = self.0.get(index) & (u64::MAX << (from % 64));
        while word == 0 {
            index += 1;
            while *self.0.directory.get(index / WORDS)? == 0 {
                index = (index + 1).next_multiple_of(WORDS);
            }
            word = self.0.get(index);
        }
        Some(index as u32 * 64 + word.trailing_zeros())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn members_come_in_order_across_pages_and_gaps() {
        let (mut set, mut other) = (StateSet::new(100_000), StateSet::new(100_000));
        for state in [99_999, 0, 2047, 63, 7] {
            assert!(set.insert(state).unwrap());
        }
        for state in [2048, 64, 50_000, 63] {
            assert!(other.insert(state).unwrap());
        }
        assert!(!set.insert(7).unwrap());
        set.remove(7).unwrap();
        set.absorb(&mut other).unwrap();
        let members = std::iter::successors(set.next_from(0), |last| set.next_from(last + 1));
        assert_eq!(
            members.collect::<Vec<_>>(),
            [0, 63, 64, 2047, 2048, 50_000, 99_999]
        );
        assert_eq!((set.0.pages.len(), other.next_from(0)), (4, None));
    }
}
