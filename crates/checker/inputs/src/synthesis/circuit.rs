//! A circuit in ASCII AIGER. Other tools must find the same gates in it, so only its plainest form
//! is read: single spaces, no blank lines, and the signals in order.

use super::gates::{Gates, Literal};
use crate::{Error, ErrorKind, limits};
use mucert_text::Place;

/// The signals from 1 on are the inputs, the latches and the gates. Every latch starts at 0.
#[derive(Clone, Debug)]
pub struct Circuit<'a> {
    pub input_names: Vec<&'a str>,
    pub output_names: Vec<&'a str>,
    /// The value of each latch in the next step.
    pub latches: Vec<Literal>,
    pub outputs: Vec<Literal>,
    pub gates: Gates,
}

impl<'a> Circuit<'a> {
    /// Reads `text` up to its comment section.
    pub fn read(name: &'a str, text: &'a str) -> Result<Self, Error> {
        limits::AUTOMATON_SIZE.check(text.len() as u64)?;
        let mut reader = Reader {
            name,
            lines: text.lines(),
            number: 0,
            line: "",
        };
        let form = "`aag M I L O A`, where M is I + L + A";
        let [last, inputs, latches, outputs, _] =
            reader.numbers("aag ", form, |[m, i, l, _, a]| {
                u64::from(m) == u64::from(i) + u64::from(l) + u64::from(a) && m < 1 << 30
            })?;
        for signal in 1..=inputs {
            reader.numbers("", "the next input: 2, 4, 6, …", |[own]| {
                own == 2 * signal
            })?;
        }
        let (first_gate, mut nexts, mut literals) = (inputs + latches + 1, Vec::new(), Vec::new());
        for signal in inputs + 1..first_gate {
            let form = "the next latch and its next value, with no initial value";
            let is_latch = |[own, next]: [u32; 2]| own == 2 * signal && next / 2 <= last;
            limits::push(&mut nexts, Literal(reader.numbers("", form, is_latch)?[1]))?;
        }
        for _ in 0..outputs {
            let [output] = reader.numbers("", "the literal of an output", |[it]| it / 2 <= last)?;
            limits::push(&mut literals, Literal(output))?;
        }
        let mut gates = Gates::new(first_gate as usize);
        for signal in first_gate..=last {
            let is_gate = |[own, a, b]: [u32; 3]| own == 2 * signal && a.max(b) < own;
            let [_, a, b] =
                reader.numbers("", "the next gate and two earlier literals", is_gate)?;
            gates.and(&[Literal(a), Literal(b)])?;
        }
        let (input_names, output_names) = (reader.names('i', inputs)?, reader.names('o', outputs)?);
        if reader.next().is_some_and(|line| line != "c") {
            return Err(reader.expected("`c`, which starts the comment section"));
        }
        Ok(Circuit {
            input_names,
            output_names,
            latches: nexts,
            outputs: literals,
            gates,
        })
    }

    /// The name of an output that gates connect to an input, with no latch between them.
    pub fn immediate_output(&self) -> Option<&'a str> {
        let inputs = 1..=self.input_names.len();
        let sources = 0..self.gates.signals().start;
        let mut is_immediate = Vec::from_iter(sources.map(|signal| inputs.contains(&signal)));
        for signal in self.gates.signals() {
            let mut operands = self.gates.operands(signal).iter();
            is_immediate.push(operands.any(|it| is_immediate[it.signal()]));
        }
        let index = self
            .outputs
            .iter()
            .position(|it| is_immediate[it.signal()])?;
        Some(self.output_names[index])
    }
}

struct Reader<'a> {
    name: &'a str,
    lines: std::str::Lines<'a>,
    number: u64,
    line: &'a str,
}

impl<'a> Reader<'a> {
    fn next(&mut self) -> Option<&'a str> {
        let line = self.lines.next();
        (self.number, self.line) = (self.number + 1, line.unwrap_or_default());
        line
    }

    /// Takes a line that has `prefix`, and then just `N` numbers that are as they should be.
    fn numbers<const N: usize>(
        &mut self,
        prefix: &str,
        form: &str,
        are_right: impl Fn([u32; N]) -> bool,
    ) -> Result<[u32; N], Error> {
        let words = self.next().and_then(|line| line.strip_prefix(prefix));
        #[expect(clippy::disallowed_methods, reason = "the line is refused below")]
        let number = |word: &str| word.parse().ok().filter(|it: &u32| it.to_string() == word);
        let numbers = words.unwrap_or_default().splitn(N, ' ').map(number);
        let numbers = numbers
            .collect::<Option<Vec<u32>>>()
            .and_then(|it| it.as_array().copied());
        numbers
            .filter(|&it| are_right(it))
            .ok_or_else(|| self.expected(form))
    }

    fn names(&mut self, kind: char, count: u32) -> Result<Vec<&'a str>, Error> {
        let name = |index| {
            let prefix = format!("{kind}{index} ");
            let name = self.next().and_then(|line| line.strip_prefix(&prefix));
            name.ok_or_else(|| self.expected(&format!("`{prefix}NAME`")))
        };
        (0..count).map(name).collect()
    }

    fn expected(&self, form: &str) -> Error {
        let place = Place {
            file: self.name,
            line: self.number,
            before: "",
            after: self.line,
        };
        Error::at(ErrorKind::Invalid, place, format!("expected {form}"))
    }
}
