//! Writes the transitions of an `.aut` file faster than mucert reads them, which `write!` does not.

use std::io::{self, Write};

const CHUNK: usize = 1 << 16;
/// Room after a chunk for the line that fills it, and for the bytes that a number writes past itself.
const SLACK: usize = 128;

pub struct Lines<W> {
    out: W,
    chunk: Vec<u8>,
    used: usize,
    /// The four digits of each number below 10,000, the first in the lowest byte.
    quads: Vec<u32>,
}

impl<W: Write> Lines<W> {
    pub fn new(out: W) -> Self {
        let quad =
            |n: u32| u32::from_le_bytes([1000, 100, 10, 1].map(|unit| (n / unit % 10) as u8));
        Lines {
            out,
            chunk: vec![0; CHUNK + SLACK],
            used: 0,
            quads: (0..10_000).map(quad).collect(),
        }
    }

    /// States have at most twelve digits, and a label at most 64 bytes.
    #[inline(always)]
    pub fn transition(&mut self, from: u64, label: &str, to: u64) -> io::Result<()> {
        let at = self.text(self.used, "(");
        let at = self.number(at, from);
        let at = self.text(at, ",\"");
        let at = self.text(at, label);
        let at = self.text(at, "\",");
        let at = self.number(at, to);
        self.used = self.text(at, ")\n");
        if self.used >= CHUNK {
            self.flush()
        } else {
            Ok(())
        }
    }

    pub fn flush(&mut self) -> io::Result<()> {
        let used = std::mem::take(&mut self.used);
        self.out.write_all(&self.chunk[..used])
    }

    #[inline(always)]
    fn text(&mut self, at: usize, text: &str) -> usize {
        self.chunk[at..at + text.len()].copy_from_slice(text.as_bytes());
        at + text.len()
    }

    /// Always stores sixteen bytes, as a copy of a varying length costs more than the digits do.
    #[inline(always)]
    fn number(&mut self, at: usize, number: u64) -> usize {
        let quad = |index: u64| u128::from(self.quads[index as usize]);
        let digits = quad(number / 100_000_000)
            | quad(number / 10_000 % 10_000) << 32
            | quad(number % 10_000) << 64;
        let zeros = (digits.trailing_zeros() / 8).min(11);
        let text = digits >> (8 * zeros) | u128::from_le_bytes([b'0'; 16]);
        self.chunk[at..at + 16].copy_from_slice(&text.to_le_bytes());
        at + 12 - zeros as usize
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_of_every_length_are_written_as_formatting_would() {
        let (mut text, mut expected) = (Vec::new(), String::new());
        let mut lines = Lines::new(&mut text);
        for power in (0..12).map(|exponent| 10u64.pow(exponent)) {
            for (from, to) in [
                (power - 1, power),
                (987_654_321_098 / power, 10 * power - 1),
            ] {
                lines.transition(from, "a", to).unwrap();
                expected += &format!("({from},\"a\",{to})\n");
            }
        }
        lines.flush().unwrap();
        assert_eq!(String::from_utf8(text).unwrap(), expected);
    }
}
