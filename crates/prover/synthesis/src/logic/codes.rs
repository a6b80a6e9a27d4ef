//! The values of the latches in each mode. Mode 0 has them all at 0, as a circuit starts.

use super::netlist::{Word, get};
use crate::machine::Target;
use fastrand::Rng;
use rustc_hash::FxHashMap;

/// A signal is worth a latch if it tells apart this share of the modes that still look alike.
const WORTH: f64 = 0.15;
/// The most modes that are given a latch each.
const ONE_EACH: usize = 300;

#[derive(Clone, PartialEq)]
pub(crate) struct Codes {
    pub latches: usize,
    /// Bit `n` is latch `n`. They all differ. Empty if each mode but the first has its own latch.
    of_mode: Vec<u64>,
}

impl Codes {
    /// The fewest latches: each mode has its number.
    pub fn counted(modes: usize) -> Self {
        Codes::blank(modes).completed()
    }

    /// A latch for each mode but the first.
    pub fn one_each(modes: usize) -> Option<Self> {
        (3..=ONE_EACH).contains(&modes).then(|| Codes {
            latches: modes - 1,
            of_mode: Vec::new(),
        })
    }

    /// Latches that each follow an input or output of the step before, as far as those tell the
    /// modes apart. `columns` has their values in the rows, and `targets` the mode after each row.
    pub fn following<'a>(
        modes: usize,
        columns: impl Iterator<Item = &'a [Word]>,
        targets: &[Target],
    ) -> Self {
        let mut majorities =
            Vec::from_iter(columns.map(|column| Majority::new(modes, column, targets)));
        let mut codes = Codes::blank(modes);
        while codes.latches < 32 {
            let scores = majorities
                .iter()
                .map(|majority| majority.purity.powi(4) * codes.parted_by(&majority.values));
            let best = scores
                .enumerate()
                .max_by(|one, other| one.1.total_cmp(&other.1));
            let Some((best, _)) = best.filter(|&(_, score)| score > WORTH) else {
                break;
            };
            let values = majorities.swap_remove(best).values;
            for (code, &value) in codes.of_mode.iter_mut().zip(&values) {
                *code |= u64::from(value != values[0]) << codes.latches;
            }
            codes.latches += 1;
        }
        codes.completed()
    }

    pub fn value(&self, mode: u32, latch: usize) -> bool {
        match self.of_mode.get(mode as usize) {
            Some(code) => code >> latch & 1 == 1,
            None => mode as usize == latch + 1,
        }
    }

    pub fn can_mutate(&self) -> bool {
        self.latches > 1 && !self.of_mode.is_empty()
    }

    /// Gives a mode a code that is one bit off, or any code. Its owner takes the old one.
    pub fn mutate(&mut self, random: &mut Rng) {
        let mode = random.usize(..self.of_mode.len());
        let old = self.of_mode[mode];
        let new = match random.bool() {
            true => old ^ 1 << random.usize(..self.latches),
            false => self.of_mode[random.usize(..self.of_mode.len())],
        };
        (self.of_mode.iter_mut().filter(|code| **code == new)).for_each(|code| *code = old);
        self.of_mode[mode] = new;
        let first = self.of_mode[0];
        self.of_mode.iter_mut().for_each(|code| *code ^= first);
    }

    fn blank(modes: usize) -> Self {
        Codes {
            latches: 0,
            of_mode: vec![0; modes],
        }
    }

    /// Numbers the modes that have one code, in more latches.
    fn completed(mut self) -> Self {
        let mut counts = FxHashMap::<u64, u64>::default();
        for code in &mut self.of_mode {
            let count = counts.entry(*code).or_default();
            *code |= *count << self.latches;
            *count += 1;
        }
        let most = counts.into_values().max().unwrap_or(1);
        self.latches += most.next_power_of_two().ilog2() as usize;
        self
    }

    /// Of the pairs of modes with one code, the share that `values` tells apart.
    fn parted_by(&self, values: &[bool]) -> f64 {
        let mut counts = FxHashMap::<u64, [u64; 2]>::default();
        for (&code, &value) in self.of_mode.iter().zip(values) {
            counts.entry(code).or_default()[usize::from(value)] += 1;
        }
        let parted: u64 = counts.values().map(|[a, b]| a * b).sum();
        let pairs: u64 = counts
            .values()
            .map(|[a, b]| (a + b) * (a + b - 1) / 2)
            .sum();
        parted as f64 / pairs.max(1) as f64
    }
}

/// For each mode, the value that a signal has in most rows that lead there.
struct Majority {
    values: Vec<bool>,
    /// The share of the rows that have it, in the mean over the modes.
    purity: f64,
}

impl Majority {
    fn new(modes: usize, column: &[Word], targets: &[Target]) -> Self {
        let mut counts = vec![[0u32; 3]; modes];
        for (row, target) in targets.iter().enumerate() {
            if let Some(mode) = target {
                counts[*mode as usize][get(column, row).map_or(2, usize::from)] += 1;
            }
        }
        let share = |[no, yes, open]: &[u32; 3]| {
            (f64::from(*no.max(yes)) + f64::from(*open) / 2.0) / f64::from(no + yes + open).max(1.0)
        };
        Majority {
            values: counts.iter().map(|[no, yes, _]| yes > no).collect(),
            purity: counts.iter().map(share).sum::<f64>() / modes as f64,
        }
    }
}
