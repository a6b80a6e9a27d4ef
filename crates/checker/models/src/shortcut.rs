//! Reads the usual lines of a model, without the cursor that names the place of a fault.
//!
//! This is only a shortcut. It takes a line of the form `(1,"known label",2)`, with at most a
//! space after each comma. A known label came from a line, so it holds no line end, and the
//! comma after it is the last on this line. So `aut::transition` would read the same transition.
//! Every other line, and so every error and every new label, is left to that function.
//!
//! Likewise it takes the `.fsm` line `1 2 "known label"`, if both states exist. That label has no
//! quote in it, so it is not several. And it takes the state `0 3 1`, if it has a listed value for
//! each parameter, and one space between two.

use crate::{LabelId, ModelBuilder, StateId, Transition};
use mucert_text::Error;
use mucert_text::Lines;
use mucert_text::words::{comma, line_end, number};

/// 1 in each byte.
const WIDE_ONES: u128 = u128::MAX / 255;

pub(crate) struct Shortcut {
    /// The label that was last seen with each hash. It is a guess, which is always compared: with
    /// the word here, if that holds the whole label and its closing quote, and is not 0.
    recent: Vec<(u128, u32)>,
    /// Room for the states in one buffer, before their values go to the columns.
    rows: Vec<u32>,
}

impl Shortcut {
    pub fn new() -> Self {
        let (recent, rows) = (vec![(0, 0); 1 << 14], Vec::new());
        Shortcut { recent, rows }
    }

    /// Takes `.aut` lines for as long as they have the usual form and are in the buffer.
    pub fn read(&mut self, lines: &mut Lines, builder: &mut ModelBuilder) -> Result<(), Error> {
        take(lines, builder, aut_source, |text, builder| {
            let (label, text) = self.label(text, builder)?;
            let (target, text) = number(comma(text)?)?;
            Some((label, target, line_end(text.strip_prefix(b")")?)?))
        })
    }

    /// The same for the transitions of an `.fsm`, whose states go from 1 to `last`.
    pub fn read_fsm(
        &mut self,
        lines: &mut Lines,
        builder: &mut ModelBuilder,
        last: u32,
    ) -> Result<(), Error> {
        take(
            lines,
            builder,
            |text| state(text, last),
            |text, builder| {
                let (target, text) = state(text, last)?;
                let (label, text) = self.label(text.strip_prefix(b"\"")?, builder)?;
                Some((label, target, line_end(text)?))
            },
        )
    }

    /// The same for the states of an `.fsm` that has parameters.
    pub fn read_vectors(
        &mut self,
        lines: &mut Lines,
        builder: &mut ModelBuilder,
    ) -> Result<(), Error> {
        let counts = Vec::from_iter(builder.parameters.iter().map(|own| own.values.len() as u32));
        let mut text = lines.buffered();
        self.rows.resize(text.len() / 2, 0);
        let rows = self.rows.chunks_exact_mut(counts.len());
        let read = rows.map_while(|row| vector(text, &counts, row).map(|rest| text = rest));
        let taken = read.count();
        let rows = self.rows[..taken * counts.len()].chunks_exact(counts.len());
        for (index, column) in builder.values.iter_mut().enumerate() {
            column.extend(rows.clone().map(|row| row[index]))?;
        }
        lines.pass(taken, text.len());
        Ok(())
    }

    /// The known label before the next quote, and what follows the quote.
    #[inline(always)]
    fn label<'a>(&mut self, text: &'a [u8], builder: &ModelBuilder) -> Option<(LabelId, &'a [u8])> {
        let (mut length, mut hash) = (0, 0u64);
        let end = loop {
            let word = u128::from_le_bytes(*text[length..].first_chunk()?);
            // The lowest bit set is the top bit of the first byte that is a quote.
            let others = word ^ (WIDE_ONES * u128::from(b'"'));
            let quotes = others.wrapping_sub(WIDE_ONES) & !others & (WIDE_ONES << 7);
            let up_to_quote = word & (quotes ^ quotes.wrapping_sub(1));
            let folded = up_to_quote as u64 ^ ((up_to_quote >> 64) as u64).rotate_left(13);
            hash = (hash.rotate_left(26) ^ folded).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            length += quotes.trailing_zeros() as usize / 8;
            if quotes != 0 {
                break up_to_quote;
            }
        };
        let (known, id) = &mut self.recent[(hash >> 50) as usize];
        if length >= 16 || *known != end {
            let label = &text[..length];
            if builder.labels.get(*id as usize)?.as_bytes() != label {
                *id = builder.label_ids.get(label)?.0;
            }
            *known = if length < 16 { end } else { 0 };
        }
        Some((LabelId(*id), &text[length + 1..]))
    }
}

#[inline]
fn vector<'a>(mut text: &'a [u8], counts: &[u32], row: &mut [u32]) -> Option<&'a [u8]> {
    let (last, others) = row.split_last_mut()?;
    for index in others {
        (*index, text) = match text {
            [digit @ b'0'..=b'9', b' ', rest @ ..] => (u32::from(digit - b'0'), rest),
            _ => number(text).and_then(|(index, rest)| Some((index, rest.strip_prefix(b" ")?)))?,
        };
    }
    (*last, text) = number(text)?;
    let is_listed =
        (row.iter().zip(counts)).fold(true, |all, (index, count)| all & (index < count));
    line_end(text).filter(|_| is_listed)
}

/// The start of an `.aut` line, up to the quote that opens its label.
#[inline(always)]
fn aut_source(text: &[u8]) -> Option<(u32, &[u8])> {
    let (source, text) = number(text.strip_prefix(b"(")?)?;
    Some((source, comma(text)?.strip_prefix(b"\"")?))
}

/// A state of an `.fsm`, and the space after it.
#[inline(always)]
fn state(text: &[u8], last: u32) -> Option<(u32, &[u8])> {
    let (state, text) = number(text).filter(|(state, _)| (1..=last).contains(state))?;
    Some((state - 1, text.strip_prefix(b" ")?))
}

/// `head` reads the source at the start of a line, and `tail` the label and the target after it.
/// Lines that start with the same bytes as the one before have its source.
#[inline]
fn take(
    lines: &mut Lines,
    builder: &mut ModelBuilder,
    head: impl Fn(&[u8]) -> Option<(u32, &[u8])>,
    mut tail: impl for<'a> FnMut(&'a [u8], &ModelBuilder) -> Option<(LabelId, u32, &'a [u8])>,
) -> Result<(), Error> {
    let (mut text, before) = (lines.buffered(), builder.transitions.len());
    'lines: while let Some((source, rest)) = head(text) {
        let length = text.len() - rest.len();
        let mask = (1 << (8 * length)) - 1;
        let start = |text: &[u8]| Some(u128::from_le_bytes(*text.first_chunk()?) & mask);
        let Some(first) = start(text) else { break };
        loop {
            let Some((label, target, rest)) = tail(&text[length..], builder) else {
                break 'lines;
            };
            let target = StateId(target);
            builder.push(StateId(source), Transition { label, target })?;
            text = rest;
            if start(text) != Some(first) {
                break;
            }
        }
    }
    lines.pass(builder.transitions.len() - before, text.len());
    Ok(())
}

#[cfg(test)]
mod tests;
