//! Reads the usual lines of a model, without the cursor that names the place of a fault.
//!
//! This is only a shortcut. It takes a line of the form `(1,"known label",2)`, with at most a
//! space after each comma. A known label came from a line, so it holds no line end, and the
//! comma after it is the last on this line. So `aut::read_line` would read the same transition.
//! Every other line, and so every error and every new label, is left to `aut::read_line`.
//!
//! Likewise it takes the `.fsm` line `1 2 "known label"`, if both states exist. That label has no
//! quote in it, so it is not several. And it takes the state `0 3 1`, if it has a listed value for
//! each parameter, and one space between two.

use crate::{LabelId, ModelBuilder, StateId, Transition};
use mucert_text::Error;
use mucert_text::Lines;
use mucert_text::words::{comma, number};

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
        take(
            lines,
            builder,
            |text| {
                let (source, text) = number(text.strip_prefix(b"(")?)?;
                Some((source, comma(text)?.strip_prefix(b"\"")?))
            },
            |text, builder| {
                let (label, text) = self.label(text, builder)?;
                let (target, text) = number(comma(text)?)?;
                Some((label, target, line_end(text.strip_prefix(b")")?)?))
            },
        )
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
        let counts = Vec::from_iter(builder.parameters.iter().map(|it| it.values.len() as u32));
        let mut text = lines.buffered();
        self.rows.resize(text.len() / 2, 0);
        let rows = self.rows.chunks_exact_mut(counts.len());
        let read = rows.map_while(|row| vector(text, &counts, row).map(|rest| text = rest));
        let taken = read.count();
        let rows = self.rows[..taken * counts.len()].chunks_exact(counts.len());
        for (index, column) in builder.values.iter_mut().enumerate() {
            column.extend(rows.clone().map(|row| row[index]))?;
        }
        lines.skip(lines.buffered().len() - text.len(), taken as u64);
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
                #[expect(
                    clippy::disallowed_methods,
                    reason = "the line is left to the reader, which reports it"
                )]
                let label = str::from_utf8(label).ok()?;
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
            _ => number(text).and_then(|it| Some((it.0, it.1.strip_prefix(b" ")?)))?,
        };
    }
    (*last, text) = number(text)?;
    let is_listed =
        (row.iter().zip(counts)).fold(true, |all, (index, count)| all & (index < count));
    line_end(text).filter(|_| is_listed)
}

#[inline]
fn line_end(text: &[u8]) -> Option<&[u8]> {
    (text.strip_prefix(b"\n")).or_else(|| text.strip_prefix(b"\r\n"))
}

/// A state of an `.fsm`, and the space after it.
#[inline(always)]
fn state(text: &[u8], last: u32) -> Option<(u32, &[u8])> {
    let (state, text) = number(text).filter(|it| (1..=last).contains(&it.0))?;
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
    let count = builder.transitions.len() - before;
    lines.skip(lines.buffered().len() - text.len(), count as u64);
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Column, Parameter};

    /// A shortcut that took nothing would change no result, and pass every other test.
    #[test]
    fn it_takes_the_usual_lines_and_no_more() {
        let labels = ["a", "b", "", "a long label 1", "a long label 2", "é#!"];
        let mut builder = ModelBuilder::new();
        let mut text = String::new();
        for label in labels {
            builder.transition(StateId(0), label, StateId(0)).unwrap();
            text += &format!("(123456789,\"{label}\",90)\n(7, \"{label}\", 654)\r\n");
        }
        text += "(0,\"new\",0)\n";
        let mut shortcut = Shortcut::new();
        for _ in 0..2 {
            let mut lines = Lines::new("model", text.as_bytes()).unwrap();
            lines.peek().unwrap();
            shortcut.read(&mut lines, &mut builder).unwrap();
            assert_eq!(lines.buffered(), b"(0,\"new\",0)\n");
            // The second time, each label is found by its hash alone.
            builder.label_ids.clear();
        }
        assert_eq!(builder.highest, StateId(123_456_789));
        let last = builder.transitions.last().unwrap();
        assert_eq!((last.label, last.target), (LabelId(5), StateId(654)));
    }

    #[test]
    fn it_takes_the_usual_states_with_listed_values() {
        for other in [
            "2 0 0", "0 300 0", "0 0 11", "0 0", "0 0 0 0", "0  0 0", "---",
        ] {
            let mut builder = ModelBuilder::new();
            for count in [2, 300, 11] {
                let (name, sort, values) =
                    (String::new(), String::new(), vec![String::new(); count]);
                builder.parameters.push(Parameter { name, sort, values });
                builder.values.push(Column::new(count));
            }
            let rest = format!("{other}\n{}", "0 0 0\n".repeat(4));
            let text = format!("1 299 0\r\n0 7 10\n{rest}");
            let mut lines = Lines::new("model", text.as_bytes()).unwrap();
            lines.peek().unwrap();
            (Shortcut::new().read_vectors(&mut lines, &mut builder)).unwrap();
            assert_eq!((lines.buffered(), lines.taken), (rest.as_bytes(), 2));
            let columns = builder.values.iter();
            let columns =
                columns.map(|it| Vec::from_iter((0..it.len()).map(|state| it.get(state))));
            assert!(columns.eq([[1, 0], [299, 7], [0, 10]]));
        }
    }

    #[test]
    fn it_takes_the_usual_fsm_lines_between_states_that_exist() {
        for other in [
            "0 1 \"a\"",
            "1 4 \"a\"",
            "1 2 \"a\" \"a\"",
            "1 2 \"b\"",
            "---",
        ] {
            let mut builder = ModelBuilder::new();
            builder.transition(StateId(0), "a", StateId(0)).unwrap();
            let rest = format!("{other}\n{}", "1 1 \"a\"\n".repeat(4));
            let text = format!("1 2 \"a\"\r\n2 3 \"a\"\n{rest}");
            let mut lines = Lines::new("model", text.as_bytes()).unwrap();
            lines.peek().unwrap();
            Shortcut::new()
                .read_fsm(&mut lines, &mut builder, 3)
                .unwrap();
            assert_eq!(lines.buffered(), rest.as_bytes());
            let targets = builder.transitions.iter().map(|it| it.target.0);
            assert!(targets.eq([0, 1, 2]));
        }
    }
}
