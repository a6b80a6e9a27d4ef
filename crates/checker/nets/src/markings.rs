//! Numbers the markings of a net as they are met, and keeps each once.

use crate::{Net, PlaceId, TransitionId};
use mucert_models::StateId;
use mucert_text::Error;
use mucert_text::limits::{self, Limit};

/// Bytes in the markings that are kept at one time.
pub const MARKINGS: Limit = Limit::new("bytes in stored markings", 1 << 33);

/// Markings, packed into words. The initial one is `StateId(0)`.
pub struct Markings<'a> {
    net: &'a Net,
    /// The bits for each place: a power of two, which is doubled when some place needs more.
    width: usize,
    /// The words for each marking.
    stride: usize,
    words: Vec<u64>,
    /// A hash table. A slot is 0, or has a hash in its high half and 1 + a state in its low half.
    slots: Vec<u64>,
    /// Markings that are about to be numbered, and the hash of each.
    pending: Vec<u64>,
    hashes: Vec<u64>,
    /// Each transition is filed under one place in which it needs tokens, or else last.
    watchers: Vec<Vec<TransitionId>>,
}

/// 32 bits.
#[inline]
fn hash(packed: &[u64]) -> u64 {
    let mix =
        |hash: u64, word: &u64| (hash.rotate_left(29) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    mix(packed.iter().fold(0, mix), &0) >> 32
}

impl<'a> Markings<'a> {
    /// Has only the initial marking.
    pub fn new(net: &'a Net) -> Result<Self, Error> {
        let count = net.places().len();
        let mut watchers = vec![Vec::new(); count + 1];
        for (transition, id) in net.transitions().iter().zip(0..) {
            let needed = transition.links.iter().filter(|link| link.least > 0);
            let rarest = needed.min_by_key(|link| net.neighbours(link.place).len());
            watchers[rarest.map_or(count, |link| link.place.0 as usize)].push(TransitionId(id));
        }
        let mut markings = Markings {
            net,
            width: 1,
            stride: count / 64 + 1,
            words: Vec::new(),
            slots: vec![0; 16],
            pending: Vec::new(),
            hashes: Vec::new(),
            watchers,
        };
        markings.add(&net.initial())?;
        Ok(markings)
    }

    /// The net.
    pub fn net(&self) -> &'a Net {
        self.net
    }

    /// The number of markings so far.
    #[inline]
    pub fn count(&self) -> usize {
        self.words.len() / self.stride
    }

    /// The memory that they take.
    pub fn bytes(&self) -> usize {
        8 * (self.words.len() + self.slots.len())
    }

    /// The tokens in one place.
    #[inline]
    pub fn tokens(&self, state: StateId, place: PlaceId) -> i64 {
        let bit = place.0 as usize * self.width;
        (self.words[state.0 as usize * self.stride + bit / 64] >> (bit % 64) & self.mask()) as i64
    }

    /// The tokens in each place.
    pub fn get(&self, state: StateId) -> Vec<i64> {
        let places = (0..self.net.places().len() as u32).map(PlaceId);
        places.map(|place| self.tokens(state, place)).collect()
    }

    /// Replaces `enabled` by the transitions that can fire, ascending.
    pub fn enabled(&self, state: StateId, enabled: &mut Vec<TransitionId>) {
        enabled.clear();
        let tokens = |place| self.tokens(state, place);
        let mut try_all = |some: &[TransitionId]| {
            enabled.extend((some.iter()).filter(|&&id| self.net.transition(id).is_enabled(tokens)));
        };
        try_all(&self.watchers[self.net.places().len()]);
        for (index, mut word) in self.packed(state.0 as usize).iter().copied().enumerate() {
            while word != 0 {
                let bit = word.trailing_zeros() as usize & !(self.width - 1);
                word &= !(self.mask() << bit);
                try_all(&self.watchers[(64 * index + bit) >> self.width.ilog2()]);
            }
        }
        enabled.sort_unstable();
    }

    /// The state that an enabled transition leads to.
    #[inline]
    pub fn fire(&mut self, state: StateId, transition: TransitionId) -> Result<StateId, Error> {
        self.prepare(&[(state, transition)])?;
        self.number(0)
    }

    /// Fires several steps in turn, which is faster, and gives each with its target to `found`.
    pub(crate) fn fire_all(
        &mut self,
        steps: &[(StateId, TransitionId)],
        mut found: impl FnMut(TransitionId, StateId) -> Result<(), Error>,
    ) -> Result<(), Error> {
        self.prepare(steps)?;
        // These reads do not wait for each other, and bring the slots into the cache.
        let slot = |&hash: &u64| self.slots[hash as usize & (self.slots.len() - 1)];
        std::hint::black_box(self.hashes.iter().map(slot).max());
        (0..steps.len()).try_for_each(|index| found(steps[index].1, self.number(index)?))
    }

    /// Makes the targets of some enabled steps the pending markings.
    #[inline]
    fn prepare(&mut self, steps: &[(StateId, TransitionId)]) -> Result<(), Error> {
        self.pending.clear();
        self.hashes.clear();
        limits::reserve(&mut self.pending, steps.len() * self.stride)?;
        for &(state, transition) in steps {
            let (from, start) = (state.0 as usize * self.stride, self.pending.len());
            (self.pending).extend_from_slice(&self.words[from..from + self.stride]);
            for link in &self.net.transition(transition).links {
                let tokens = link.after(self.tokens(state, link.place))?;
                if tokens as u64 > self.mask() {
                    self.widen()?;
                    return self.prepare(steps);
                }
                self.set(start, link.place, tokens);
            }
            self.hashes.push(hash(&self.pending[start..]));
        }
        Ok(())
    }

    /// The state with these tokens in each place. None is negative.
    pub fn add(&mut self, marking: &[i64]) -> Result<StateId, Error> {
        while marking.iter().any(|&tokens| tokens as u64 > self.mask()) {
            self.widen()?;
        }
        self.pending.clear();
        self.pending.resize(self.stride, 0);
        for (place, &tokens) in (0..).map(PlaceId).zip(marking) {
            self.set(0, place, tokens);
        }
        self.hashes.clear();
        self.hashes.push(hash(&self.pending));
        self.number(0)
    }

    #[inline]
    fn mask(&self) -> u64 {
        u64::MAX >> (64 - self.width)
    }

    #[inline]
    fn packed(&self, state: usize) -> &[u64] {
        &self.words[state * self.stride..][..self.stride]
    }

    /// Writes to the pending marking that starts at a word.
    #[inline]
    fn set(&mut self, start: usize, place: PlaceId, tokens: i64) {
        let (bit, mask) = (place.0 as usize * self.width, self.mask());
        let word = &mut self.pending[start + bit / 64];
        *word = *word & !(mask << (bit % 64)) | (tokens as u64) << (bit % 64);
    }

    /// The number of a pending marking, which is kept if it is new.
    #[inline]
    fn number(&mut self, index: usize) -> Result<StateId, Error> {
        let (marking, hash) = (
            &self.pending[index * self.stride..][..self.stride],
            self.hashes[index],
        );
        let mut at = hash as usize & (self.slots.len() - 1);
        while let slot @ 1.. = self.slots[at] {
            let old = slot as u32 - 1;
            if slot >> 32 == hash && self.packed(old as usize).iter().eq(marking) {
                return Ok(StateId(old));
            }
            at = (at + 1) & (self.slots.len() - 1);
        }
        let new = self.count();
        limits::reserve(&mut self.words, self.stride)?;
        self.words.extend_from_slice(marking);
        self.slots[at] = hash << 32 | (new as u64 + 1);
        MARKINGS.check(self.bytes() as u64)?;
        if 2 * new > self.slots.len() {
            self.grow()?;
        }
        Ok(StateId(new as u32))
    }

    #[cold]
    fn grow(&mut self) -> Result<(), Error> {
        let mut slots = limits::filled(0, 2 * self.slots.len())?;
        for &slot in self.slots.iter().filter(|&&slot| slot != 0) {
            let mut at = (slot >> 32) as usize & (slots.len() - 1);
            while slots[at] != 0 {
                at = (at + 1) & (slots.len() - 1);
            }
            slots[at] = slot;
        }
        self.slots = slots;
        Ok(())
    }

    /// Doubles the bits for each place. The states keep their numbers.
    #[cold]
    fn widen(&mut self) -> Result<(), Error> {
        let mut wider = Markings {
            net: self.net,
            width: 2 * self.width,
            stride: 2 * self.width * self.net.places().len() / 64 + 1,
            words: Vec::new(),
            slots: limits::filled(0, self.slots.len())?,
            pending: Vec::new(),
            hashes: Vec::new(),
            watchers: self.watchers.clone(),
        };
        for state in 0..self.count() as u32 {
            wider.add(&self.get(StateId(state)))?;
        }
        *self = wider;
        Ok(())
    }
}
