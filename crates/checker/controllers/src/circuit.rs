//! A circuit in ASCII AIGER. Other tools must find the same gates in it, so only its plainest form
//! is read: single spaces, no blank lines, and the signals in order.

use crate::{AUTOMATON_SIZE, Gates, Literal, hoa::tokens::decimal};
use mucert_text::{Error, ErrorKind, Place, limits};

/// The signals from 1 on are the inputs, the latches and the gates. Every latch starts at 0.
pub struct Circuit<'a> {
    /// The name of each input.
    pub input_names: Vec<&'a str>,
    /// The name of each output.
    pub output_names: Vec<&'a str>,
    /// The value of each latch in the next step.
    pub latches: Vec<Literal>,
    /// The value of each output.
    pub outputs: Vec<Literal>,
    /// The gates, each with two operands.
    pub gates: Gates,
}

impl<'a> Circuit<'a> {
    /// Reads `text` up to its comment section. Messages call it `name`.
    pub fn read(name: &'a str, text: &'a str) -> Result<Self, Error> {
        AUTOMATON_SIZE.check(text.len() as u64)?;
        let place = Place {
            file: name,
            line: 0,
            before: "",
            after: "",
        };
        let lines = text.lines();
        let mut reader = Reader { lines, place };
        let form = "`aag M I L O A`, where M is I + L + A";
        let adds_up = |[m, i, l, _, a]: [u64; 5]| m == i + l + a && m < 1 << 30;
        let is_header = |numbers: [u32; 5]| adds_up(numbers.map(u64::from));
        let [last, inputs, latch_count, output_count, _] = reader.line("aag ", form, is_header)?;
        for signal in 1..=inputs {
            let form = "the next input: 2, 4, 6, …";
            reader.line("", form, |[own]| own == 2 * signal)?;
        }
        let (first_gate, mut latches) = (inputs + latch_count + 1, Vec::new());
        for signal in inputs + 1..first_gate {
            let form = "the next latch and its next value, with no initial value";
            let is_latch = |[own, next]: [u32; 2]| own == 2 * signal && next / 2 <= last;
            limits::push(&mut latches, Literal(reader.line("", form, is_latch)?[1]))?;
        }
        let (mut outputs, mut gates) = (Vec::new(), Gates::new(first_gate as usize));
        for _ in 0..output_count {
            let [output] = reader.line("", "the literal of an output", |[own]| own / 2 <= last)?;
            limits::push(&mut outputs, Literal(output))?;
        }
        for signal in first_gate..=last {
            let is_gate = |[own, a, b]: [u32; 3]| own == 2 * signal && a.max(b) < own;
            let [_, a, b] = reader.line("", "the next gate and two earlier literals", is_gate)?;
            gates.and(&[Literal(a), Literal(b)])?;
        }
        let circuit = Circuit {
            input_names: reader.names('i', inputs)?,
            output_names: reader.names('o', output_count)?,
            latches,
            outputs,
            gates,
        };
        match reader.next() {
            None | Some("c") => Ok(circuit),
            _ => Err(reader.expected("`c`, which starts the comment section")),
        }
    }

    /// The name of an output that gates connect to an input, with no latch between them.
    pub(crate) fn immediate_output(&self) -> Option<&'a str> {
        let mut is_immediate = vec![false; self.gates.signals().start];
        is_immediate[1..=self.input_names.len()].fill(true);
        for signal in self.gates.signals() {
            let mut operands = self.gates.operands(signal).iter();
            is_immediate.push(operands.any(|operand| is_immediate[operand.signal()]));
        }
        let index = (self.outputs.iter()).position(|output| is_immediate[output.signal()])?;
        Some(self.output_names[index])
    }
}

struct Reader<'a> {
    lines: std::str::Lines<'a>,
    /// The start of the line that was taken last.
    place: Place<'a>,
}

impl<'a> Reader<'a> {
    fn next(&mut self) -> Option<&'a str> {
        let line = self.lines.next();
        (self.place.line, self.place.after) = (self.place.line + 1, line.unwrap_or_default());
        line
    }

    /// Takes a line that has `prefix`, and then just `N` numbers that are as they should be.
    fn line<const N: usize>(
        &mut self,
        prefix: &str,
        form: &str,
        are_right: impl Fn([u32; N]) -> bool,
    ) -> Result<[u32; N], Error> {
        let words = self.next().and_then(|line| line.strip_prefix(prefix));
        let numbers = words.unwrap_or_default().splitn(N, ' ').map_while(decimal);
        match Vec::from_iter(numbers).as_array() {
            Some(&numbers) if are_right(numbers) => Ok(numbers),
            _ => Err(self.expected(form)),
        }
    }

    fn names(&mut self, kind: char, count: u32) -> Result<Vec<&'a str>, Error> {
        let name = |prefix: String| {
            let name = self.next().and_then(|line| line.strip_prefix(&prefix));
            name.ok_or_else(|| self.expected(&format!("`{prefix}NAME`")))
        };
        let prefixes = (0..count).map(|index| format!("{kind}{index} "));
        prefixes.map(name).collect()
    }

    fn expected(&self, form: &str) -> Error {
        let place = Place { ..self.place };
        Error::at(ErrorKind::Invalid, place, format!("expected {form}"))
    }
}
