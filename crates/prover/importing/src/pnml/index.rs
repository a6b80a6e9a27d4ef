//! Finds the number of a marking. Many threads may search and add at once.

use super::markings::Markings;
use mucert_inputs::{Error, limits};
use rayon::prelude::*;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// No marking has the highest number.
const EMPTY: u64 = u64::MAX;
const TAG: u64 = u64::MAX << 32;

/// A hash table with linear probing. A slot has half of a marking's hash above its number.
///
/// The markings themselves do not change while threads share it, so it needs no ordering of memory.
#[derive(Default)]
pub(super) struct Index {
    slots: Vec<AtomicU64>,
}

#[inline]
pub(super) fn hash(marking: &[u64]) -> u64 {
    let mix = |word: u64| {
        let product = u128::from(word ^ 0x243f_6a88_85a3_08d3) * 0x9e37_79b9_7f4a_7c15;
        product as u64 ^ (product >> 64) as u64
    };
    mix(marking.iter().fold(0, |hash, word| mix(hash ^ word)))
}

impl Index {
    /// Makes room for `more` markings beside those of the first `states`, which an index either
    /// has already, or gets here if it is new.
    pub fn reserve(
        &mut self,
        markings: &Markings,
        states: usize,
        more: usize,
    ) -> Result<(), Error> {
        let needed = (states + more) * 3 / 2 + 1;
        if needed <= self.slots.len() {
            return Ok(());
        }
        let size = needed.next_power_of_two();
        self.slots = Vec::new();
        limits::reserve(&mut self.slots, size)?;
        (self.slots).par_extend((0..size).into_par_iter().map(|_| AtomicU64::new(EMPTY)));
        (0..states).into_par_iter().for_each(|state| {
            self.claim(hash(markings.get(state)), state as u32, |_| false);
        });
        Ok(())
    }

    /// Starts to fetch the slots of these hashes. The loads depend on nothing, so they overlap.
    pub fn prefetch(&self, hashes: &[u64]) {
        let slot = |&hash: &u64| self.slots[hash as usize & (self.slots.len() - 1)].load(Relaxed);
        std::hint::black_box(hashes.iter().map(slot).fold(0, |all, slot| all ^ slot));
    }

    /// Offers a number for a marking. The lowest offer stays, whichever came first.
    /// Gives the marking's slot, and the number that it has there for now.
    #[inline]
    pub fn claim(&self, hash: u64, offer: u32, is_same: impl Fn(u32) -> bool) -> (usize, u32) {
        let (entry, last) = (hash & TAG | u64::from(offer), self.slots.len() - 1);
        let mut at = hash as usize & last;
        loop {
            let slot = &self.slots[at];
            let mut found = slot.load(Relaxed);
            if found == EMPTY {
                match slot.compare_exchange(EMPTY, entry, Relaxed, Relaxed) {
                    Ok(_) => return (at, offer),
                    Err(other) => found = other,
                }
            }
            if found & TAG == hash & TAG && is_same(found as u32) {
                if entry < found {
                    slot.fetch_min(entry, Relaxed);
                }
                return (at, offer.min(found as u32));
            }
            at = (at + 1) & last;
        }
    }

    pub fn number(&self, slot: usize) -> u32 {
        self.slots[slot].load(Relaxed) as u32
    }

    /// No other thread may use the slot meanwhile.
    pub fn renumber(&self, slot: usize, number: u32) {
        let slot = &self.slots[slot];
        slot.store(slot.load(Relaxed) & TAG | u64::from(number), Relaxed);
    }
}
