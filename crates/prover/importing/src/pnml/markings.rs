//! Markings, packed so that each place takes only about the bits that it has needed so far.

use super::net::{self, MOST_TOKENS};
use mucert_inputs::{Error, limits};
use mucert_nets::Net;
use rayon::prelude::*;

const WIDEST: u32 = MOST_TOKENS.ilog2() + 1;

/// The bits of one place. They lie in one word.
#[derive(Clone, Copy)]
pub(super) struct Field {
    pub word: usize,
    pub shift: u32,
    pub width: u32,
}

impl Field {
    /// The most tokens that it can hold.
    pub fn most(self) -> u64 {
        (1 << self.width) - 1
    }

    pub fn mask(self) -> u64 {
        self.most() << self.shift
    }

    #[inline]
    pub fn tokens(self, marking: &[u64]) -> u64 {
        (marking[self.word] >> self.shift) & self.most()
    }
}

/// The marking of each state.
pub(super) struct Markings {
    fields: Vec<Field>,
    /// Words in a marking: at least one.
    length: usize,
    words: Vec<u64>,
    /// How many markings have been packed anew.
    repacked: usize,
    /// The width that a field gets at least when it grows.
    likely: u32,
}

impl Markings {
    /// Has the initial marking. Each field can hold what any one step adds to it.
    pub fn new(net: &Net) -> Self {
        let mut most = Vec::from_iter(net.places().iter().map(|place| place.tokens.max(1) as u64));
        for link in net
            .transitions()
            .iter()
            .flat_map(|transition| &transition.links)
        {
            most[net::place(link)] = most[net::place(link)].max(link.change.max(0) as u64);
        }
        let (fields, length) = lay_out(most.iter().map(|tokens| tokens.ilog2() + 1));
        let mut words = vec![0; length];
        pack(
            &fields,
            net.places().iter().map(|place| place.tokens as u64),
            &mut words,
        );
        // A few tokens that start in one place often gather in another.
        let likely = fields
            .iter()
            .map(|field| field.width)
            .max()
            .unwrap_or(1)
            .min(8);
        Markings {
            fields,
            length,
            words,
            repacked: 0,
            likely,
        }
    }

    pub fn fields(&self) -> &[Field] {
        &self.fields
    }

    /// The words in a marking.
    pub fn length(&self) -> usize {
        self.length
    }

    #[inline]
    pub fn get(&self, state: usize) -> &[u64] {
        &self.words[state * self.length..][..self.length]
    }

    #[inline]
    pub fn tokens(&self, state: usize, place: usize) -> u64 {
        self.fields[place].tokens(self.get(state))
    }

    /// The tokens of each place.
    pub fn unpack(&self, state: usize) -> Vec<u64> {
        let marking = self.get(state);
        self.fields
            .iter()
            .map(|field| field.tokens(marking))
            .collect()
    }

    pub fn push(&mut self, marking: &[u64]) -> Result<(), Error> {
        limits::reserve(&mut self.words, marking.len())?;
        self.words.extend_from_slice(marking);
        Ok(())
    }

    pub fn can_widen(&self, place: usize) -> bool {
        self.fields[place].width < WIDEST
    }

    /// At least doubles the bits of a place, and packs every marking anew.
    pub fn widen(&mut self, place: usize) -> Result<(), Error> {
        let states = self.words.len() / self.length;
        self.repacked += states;
        // Places that fill up one after another would take quadratic time, so past a budget all
        // fields of the same width grow together.
        let together = self.repacked > 8 * states + (1 << 22) / self.fields.len();
        let full = self.fields[place].width;
        let widths = self.fields.iter().enumerate().map(|(index, field)| {
            match index == place || together && field.width == full {
                true => (2 * full).clamp(self.likely, WIDEST),
                false => field.width,
            }
        });
        let (fields, length) = lay_out(widths);
        let mut words = limits::filled(0, states * length)?;
        let pairs = (words.par_chunks_mut(length)).zip(self.words.par_chunks(self.length));
        pairs.for_each(|(new, old)| {
            pack(
                &fields,
                self.fields.iter().map(|field| field.tokens(old)),
                new,
            );
        });
        (self.fields, self.length, self.words) = (fields, length, words);
        Ok(())
    }
}

/// Fields of these widths, and the words that they take.
fn lay_out(widths: impl Iterator<Item = u32>) -> (Vec<Field>, usize) {
    let (mut word, mut used) = (0, 0);
    let fields = Vec::from_iter(widths.map(|width| {
        if used + width > u64::BITS {
            (word, used) = (word + 1, 0);
        }
        used += width;
        let shift = used - width;
        Field { word, shift, width }
    }));
    (fields, word + 1)
}

fn pack(fields: &[Field], tokens: impl Iterator<Item = u64>, zeros: &mut [u64]) {
    for (field, tokens) in fields.iter().zip(tokens) {
        zeros[field.word] |= tokens << field.shift;
    }
}
