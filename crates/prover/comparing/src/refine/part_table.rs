//! The number of each part, by its fingerprint. It is one flat table, so that a place can be
//! fetched before it is needed.

use mucert_inputs::{Error, limits};

/// Three words of a fingerprint, and its number. The number 0 marks a free slot.
type Slot = [u32; 4];

const FREE: Slot = [0; 4];

pub(super) struct PartTable {
    /// A power of two of them, of which at most half are taken.
    slots: Vec<Slot>,
    taken: usize,
}

impl PartTable {
    pub fn new() -> Self {
        let (slots, taken) = (vec![FREE; 64], 0);
        PartTable { slots, taken }
    }

    /// Forgets all numbers, and makes room for about so many.
    pub fn restart(&mut self, expected: usize) -> Result<(), Error> {
        let size = (2 * expected).next_power_of_two().max(64);
        self.slots.clear();
        limits::reserve(&mut self.slots, size)?;
        self.slots.resize(size, FREE);
        self.taken = 0;
        Ok(())
    }

    /// Reads the slots of some fingerprints without branching, so that the cache misses overlap.
    #[inline]
    pub fn fetch(&self, fingerprints: &[u128]) {
        let word = |&sum: &u128| self.slots[sum as usize & (self.slots.len() - 1)][3];
        mucert_graphs::fetch(fingerprints.iter().map(word));
    }

    /// The number of a fingerprint, which is `next` if it had none.
    #[inline]
    pub fn number(&mut self, fingerprint: u128, next: u32) -> Result<u32, Error> {
        let [a, b, c] = [0, 32, 64].map(|shift| (fingerprint >> shift) as u32);
        let place = self.place([a, b, c, next]);
        if self.slots[place][3] != 0 {
            return Ok(self.slots[place][3]);
        }
        self.slots[place] = [a, b, c, next];
        self.taken += 1;
        if 2 * self.taken > self.slots.len() {
            self.grow()?;
        }
        Ok(next)
    }

    /// The slot with the same fingerprint, or else the free one for it.
    #[inline]
    fn place(&self, slot: Slot) -> usize {
        let mask = self.slots.len() - 1;
        let mut place = (u64::from(slot[1]) << 32 | u64::from(slot[0])) as usize & mask;
        while self.slots[place][3] != 0 && self.slots[place][..3] != slot[..3] {
            place = (place + 1) & mask;
        }
        place
    }

    #[cold]
    fn grow(&mut self) -> Result<(), Error> {
        let larger = limits::filled(FREE, 2 * self.slots.len())?;
        for slot in std::mem::replace(&mut self.slots, larger) {
            if slot[3] != 0 {
                let place = self.place(slot);
                self.slots[place] = slot;
            }
        }
        Ok(())
    }
}
