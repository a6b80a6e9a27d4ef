//! Markings that may be reachable. What a player does not win in one of them is not worth a proof.

use super::walk::Walk;
use mucert_strategies::Work;
use std::ops::{BitAnd, BitOr};

const WORDS: usize = 8;
/// Walks add at most so many samples. The others are points that linear programs find.
const WALKED: usize = 400;
/// Of these, so many are taken by chance, and the rest where some probe has a new value.
const BY_CHANCE: u64 = 64;

/// A set of samples. Those that are not taken yet are in the sets of all probes and their negations.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Set([u64; WORDS]);

impl Set {
    pub const ALL: Set = Set([u64::MAX; WORDS]);
    pub const NONE: Set = Set([0; WORDS]);

    /// Without the first sample, which stands for a marking that was too hard to find or to exclude.
    pub fn doubted(mut self) -> Set {
        self.0[0] &= !1;
        self
    }
}

impl BitAnd for Set {
    type Output = Set;

    fn bitand(self, other: Set) -> Set {
        Set(std::array::from_fn(|word| self.0[word] & other.0[word]))
    }
}

impl BitOr for Set {
    type Output = Set;

    fn bitor(self, other: Set) -> Set {
        Set(std::array::from_fn(|word| self.0[word] | other.0[word]))
    }
}

pub struct Samples {
    /// For each probe, where it is false and where it is true.
    sets: Vec<[Set; 2]>,
    count: usize,
}

impl Samples {
    pub fn new(walk: &Walk) -> Self {
        Samples {
            sets: vec![[Set::ALL; 2]; walk.probes()],
            count: 1,
        }
    }

    /// Where a probe has a value.
    pub fn with(&self, probe: usize, value: bool) -> Set {
        self.sets[probe][usize::from(value)]
    }

    /// Adds the marking at which a walk is. Returns whether there was room.
    pub fn take(&mut self, walk: &Walk, work: &mut Work) -> bool {
        if self.count == 64 * WORDS {
            return false;
        }
        work.spend(5 * self.sets.len() as u64);
        for (probe, sets) in self.sets.iter_mut().enumerate() {
            sets[usize::from(!walk.holds(probe))].0[self.count / 64] &= !(1 << (self.count % 64));
        }
        self.count += 1;
        true
    }

    /// Takes samples on walks from a marking, with about so much work.
    pub fn gather(&mut self, walk: &mut Walk, origin: &[i64], effort: u64, work: &mut Work) {
        let (start, mut random) = (work.spent(), fastrand::Rng::with_seed(effort));
        let (mut taken, mut walks, mut steps_left) = (0, 0_u32, 0);
        while work.spent() - start < effort && self.count < WALKED && !work.is_stopped() {
            if steps_left == 0 || !walk.step(&mut random, walks % 2 == 0, work) {
                walk.jump(origin, work);
                walks += 1;
                steps_left = 64_u64 << (walks / 2).min(20);
            }
            steps_left -= 1;
            let is_due = (work.spent() - start) / (1 + effort / BY_CHANCE) >= taken;
            let is_new = |&probe: &usize| self.with(probe, !walk.holds(probe)) == Set::ALL;
            work.spend(10 + 4 * walk.changed.len() as u64);
            if is_due || walk.changed.iter().any(is_new) {
                taken += u64::from(is_due);
                self.take(walk, work);
            }
            walk.changed.clear();
        }
    }
}
