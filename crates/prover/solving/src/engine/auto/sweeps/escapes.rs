//! For each state, the number of moves that still keep a player out of an attractor.

use mucert_inputs::{Error, limits};
use rustc_hash::FxHashMap;

/// The work list jumps all over these, so each is a byte. The few large ones are kept apart.
pub(super) struct Escapes {
    small: Vec<u8>,
    /// Those whose byte is full.
    large: FxHashMap<u32, usize>,
}

impl Escapes {
    pub fn new(states: usize) -> Result<Self, Error> {
        let (small, large) = (limits::filled(0, states)?, FxHashMap::default());
        Ok(Escapes { small, large })
    }

    #[inline]
    pub fn set(&mut self, state: u32, count: usize) {
        self.small[state as usize] = u8::try_from(count).unwrap_or(u8::MAX);
        if count >= u8::MAX.into() {
            self.large.insert(state, count);
        }
    }

    /// Takes one away, and says whether it was the last.
    #[inline(always)]
    pub fn close_one(&mut self, state: u32) -> bool {
        let small = &mut self.small[state as usize];
        if *small < u8::MAX {
            *small -= 1;
            return *small == 0;
        }
        let large = self.large.entry(state).or_default();
        *large -= 1;
        *large == 0
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_count_of_any_size_runs_out_with_its_last_move() {
        let mut escapes = super::Escapes::new(2).unwrap();
        for count in [1, 254, 255, 256, 1000] {
            escapes.set(1, count);
            assert_eq!((1..).find(|_| escapes.close_one(1)), Some(count));
        }
    }
}
