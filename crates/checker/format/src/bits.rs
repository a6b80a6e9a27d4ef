//! Strings of bits, and the choices in them.

use crate::{Failure, Reason};

/// The unread part of a string of bits. The lowest bit of each byte comes first.
#[derive(Clone, Debug)]
pub struct Bits<'a> {
    bytes: &'a [u8],
    unread: std::ops::Range<usize>,
}

impl<'a> Bits<'a> {
    /// The string ends before the highest 1 of the last byte.
    pub(crate) fn new(bytes: &'a [u8]) -> Option<Self> {
        let end_mark = bytes.last()?.checked_ilog2()? as usize;
        let unread = 0..(bytes.len() - 1) * 8 + end_mark;
        Some(Bits { bytes, unread })
    }

    /// Reads a choice among `moves` moves: a number in the fewest bits that can hold
    /// `moves - 1`, lowest bit first. It may still be too large.
    #[inline]
    pub fn choice(&mut self, moves: usize) -> Result<usize, Failure> {
        let missing = || Reason::ChoiceMissing.because("the choices end before the plays do");
        let mut choice = 0;
        for place in 0..moves.next_power_of_two().ilog2() {
            choice += usize::from(self.next().ok_or_else(missing)?) << place;
        }
        Ok(choice)
    }

    /// Reads one bit.
    #[inline]
    pub fn flag(&mut self) -> Result<bool, Failure> {
        Ok(self.choice(2)? == 1)
    }

    /// Reads a choice among `count` things, and rejects one that is too large.
    #[inline]
    pub fn index(&mut self, count: usize, thing: &str) -> Result<usize, Failure> {
        match self.choice(count)? {
            index if index < count => Ok(index),
            index => Err(Reason::NoSuchMove.because(format!("there is no {thing} {index}"))),
        }
    }

    /// Rejects unless every bit has been read.
    pub fn finish(&self) -> Result<(), Failure> {
        match self.unread.len() {
            0 => Ok(()),
            left => {
                Err(Reason::ChoicesLeftOver
                    .because(format!("{left} bits of choices are left over")))
            }
        }
    }
}

impl Iterator for Bits<'_> {
    type Item = bool;

    #[inline]
    fn next(&mut self) -> Option<bool> {
        let index = self.unread.next()?;
        Some(self.bytes[index / 8] >> (index % 8) & 1 == 1)
    }
}
