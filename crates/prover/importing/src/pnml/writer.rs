//! A reachability graph as `.fsm` or `.aut` text.

use super::graph::Graph;
use super::values::Parameter;
use crate::conversion::StateSpace;
use crate::format::Format;
use mucert_inputs::limits;
use rayon::ThreadPool;
use std::io::{self, BufWriter, Write};
use std::ops::Range;

/// One thread makes at most so many bytes at a time, or else one line.
const PIECE: usize = 1 << 20;
/// No index of a state or value has more digits.
const DIGITS: usize = 10;

pub(super) struct Writer {
    graph: Graph,
    parameters: Vec<Parameter>,
    /// For each transition, its label in quotes.
    labels: Vec<String>,
    pool: ThreadPool,
}

impl StateSpace for Writer {
    fn size(&self) -> (u64, u64) {
        (
            self.graph.states() as u64,
            self.graph.steps.entries().len() as u64,
        )
    }

    fn has_parameters(&self) -> bool {
        !self.parameters.is_empty()
    }

    fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        let (states, steps) = (self.graph.states(), self.graph.steps.entries().len());
        let mut out = BufWriter::with_capacity(1 << 16, out);
        if format == Format::Aut {
            writeln!(out, "des (0,{steps},{states})")?;
        } else {
            (self.parameters.iter()).try_for_each(|parameter| parameter.declare(&mut out))?;
            writeln!(out, "---")?;
            // A net without places has one state, which needs no line.
            let lines = if self.parameters.is_empty() {
                0
            } else {
                states
            };
            let longest = self.parameters.len() * (DIGITS + 1);
            self.lines(lines, longest, &mut out, |range, text| {
                self.states(range, text)
            })?;
            writeln!(out, "---")?;
        }
        let longest = self.labels.iter().map(String::len).max().unwrap_or(0) + 2 * DIGITS + 5;
        self.lines(steps, longest, &mut out, |range, text| {
            self.steps(format, range, text)
        })?;
        out.flush()
    }
}

impl Writer {
    pub fn new(
        graph: Graph,
        parameters: Vec<Parameter>,
        labels: &[&str],
        pool: ThreadPool,
    ) -> Self {
        let labels = labels.iter().map(|label| format!("\"{label}\"")).collect();
        Writer {
            graph,
            parameters,
            labels,
            pool,
        }
    }

    /// Writes lines of at most `longest` bytes. The pool makes the next ones meanwhile.
    fn lines(
        &self,
        count: usize,
        longest: usize,
        out: &mut impl Write,
        make: impl Fn(Range<usize>, &mut Vec<u8>) + Sync,
    ) -> io::Result<()> {
        let size = (PIECE / longest.max(1)).clamp(1, count.max(1));
        let mut pieces = (0..count)
            .step_by(size)
            .map(|start| start..count.min(start + size));
        let at_once = pieces.len().min(2 * self.pool.current_num_threads());
        let [mut ready, mut next] = [(); 2].map(|()| vec![Vec::new(); at_once]);
        for text in ready.iter_mut().chain(&mut next) {
            limits::reserve(text, size * longest).map_err(io::Error::other)?;
        }
        loop {
            next.iter_mut().for_each(Vec::clear);
            self.pool.in_place_scope(|scope| {
                for (shared, piece) in next.iter_mut().zip(&mut pieces) {
                    scope.spawn(|_| {
                        // The lengths of neighbouring texts share a cache line.
                        let mut text = std::mem::take(shared);
                        make(piece, &mut text);
                        *shared = text;
                    });
                }
                ready.iter().try_for_each(|text| out.write_all(text))
            })?;
            if next.iter().all(Vec::is_empty) {
                return Ok(());
            }
            std::mem::swap(&mut ready, &mut next);
        }
    }

    fn states(&self, states: Range<usize>, text: &mut Vec<u8>) {
        let (markings, fields) = (&self.graph.markings, self.graph.markings.fields());
        let zeros: Option<Vec<u64>> = self.parameters.iter().map(Parameter::digit_zero).collect();
        for state in states {
            let marking = markings.get(state);
            if let Some(zeros) = &zeros {
                let start = text.len();
                text.resize(start + 2 * fields.len(), b' ');
                let digits = text[start..].iter_mut().step_by(2);
                for ((digit, field), zero) in digits.zip(fields).zip(zeros) {
                    *digit = b'0' + (field.tokens(marking) - zero) as u8;
                }
            } else {
                for (field, parameter) in fields.iter().zip(&self.parameters) {
                    number(parameter.index(field.tokens(marking)) as u32, b' ', text);
                }
            }
            text.pop();
            text.push(b'\n');
        }
    }

    fn steps(&self, format: Format, range: Range<usize>, text: &mut Vec<u8>) {
        for (source, step) in self.graph.steps.entries_at(range) {
            let label = self.labels[step.transition as usize].as_bytes();
            if format == Format::Aut {
                text.push(b'(');
                number(source, b',', text);
                text.extend_from_slice(label);
                text.push(b',');
                number(step.state, b')', text);
            } else {
                number(source + 1, b' ', text);
                number(step.state + 1, b' ', text);
                text.extend_from_slice(label);
            }
            text.push(b'\n');
        }
    }
}

#[inline]
fn number(value: u32, after: u8, text: &mut Vec<u8>) {
    match value {
        0..10 => text.push(b'0' + value as u8),
        _ => text.extend_from_slice(itoa::Buffer::new().format(value).as_bytes()),
    }
    text.push(after);
}
