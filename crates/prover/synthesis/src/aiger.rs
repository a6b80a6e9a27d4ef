//! A circuit, and its text in ASCII AIGER.

use crate::witness;
use mucert_check::synthesis::MARK;
use mucert_inputs::synthesis::Literal;
use mucert_inputs::{Player, Specification, escape};
use mucert_solving::writer::BitString;
use std::collections::HashMap;

/// Bytes of the certificate in a line of the comment section.
const LINE: usize = 40;

const ADVICE: &str = "c\n\
    The lines below prove that this circuit meets its specification. To check them, run\n\
    mucert-check CIRCUIT SPECIFICATION\n";

/// The signals from 1 on are the inputs, the latches and the gates, as in AIGER.
pub(super) struct Wiring {
    pub inputs: usize,
    /// The value of each latch in the next step.
    pub latches: Vec<Literal>,
    pub outputs: Vec<Literal>,
    pub gates: Vec<[Literal; 2]>,
}

impl Wiring {
    pub fn size(&self) -> usize {
        self.latches.len() + self.gates.len()
    }

    /// The circuit without what no output depends on, and the indices of the latches that are left.
    pub fn swept(&self) -> (Wiring, Vec<usize>) {
        let (first_latch, first_gate) = (1 + self.inputs, 1 + self.inputs + self.latches.len());
        let mut is_used = vec![false; first_gate + self.gates.len()];
        is_used[..first_latch].fill(true);
        let mut waiting = self.outputs.clone();
        while let Some(signal) = waiting.pop().map(Literal::signal) {
            match std::mem::replace(&mut is_used[signal], true) {
                true => {}
                false if signal < first_gate => waiting.push(self.latches[signal - first_latch]),
                false => waiting.extend(self.gates[signal - first_gate]),
            }
        }
        let mut count = 0;
        let numbers = Vec::from_iter(is_used.iter().map(|&is_used| {
            count += usize::from(is_used);
            count - 1
        }));
        let renumber = |literal: Literal| {
            Literal::of(numbers[literal.signal()]).negated_if(literal.is_negated())
        };
        let latches =
            Vec::from_iter((0..self.latches.len()).filter(|latch| is_used[first_latch + latch]));
        let gates = self.gates.iter().zip(&is_used[first_gate..]);
        let swept = Wiring {
            inputs: self.inputs,
            latches: latches
                .iter()
                .map(|&latch| renumber(self.latches[latch]))
                .collect(),
            outputs: self
                .outputs
                .iter()
                .map(|&output| renumber(output))
                .collect(),
            gates: Vec::from_iter(
                gates
                    .filter(|&(_, is_used)| *is_used)
                    .map(|(gate, _)| gate.map(renumber)),
            ),
        };
        (swept, latches)
    }

    /// The file up to its comment section.
    pub fn text(&self, specification: &Specification) -> String {
        let (inputs, latches, gates) = (self.inputs, self.latches.len(), self.gates.len());
        let (last, outputs) = (inputs + self.size(), self.outputs.len());
        let mut text = format!("aag {last} {inputs} {latches} {outputs} {gates}\n");
        text.extend((1..=inputs).map(|signal| format!("{}\n", 2 * signal)));
        for (signal, next) in (inputs + 1..).zip(&self.latches) {
            text += &format!("{} {}\n", 2 * signal, next.0);
        }
        text.extend(self.outputs.iter().map(|output| format!("{}\n", output.0)));
        for (signal, [one, other]) in (inputs + latches + 1..).zip(&self.gates) {
            text += &format!("{} {} {}\n", 2 * signal, one.0, other.0);
        }
        for (kind, names) in [
            ('i', specification.inputs()),
            ('o', specification.outputs()),
        ] {
            let names = names.into_iter().enumerate();
            text.extend(names.map(|(index, name)| format!("{kind}{index} {name}\n")));
        }
        text
    }
}

/// A circuit with a comment section that holds its certificate, and nothing else.
pub fn carrying(circuit: &str, digest: [u8; 32], bits: [BitString; 2]) -> String {
    let certificate = witness::certificate("", digest, Player::Even, bits);
    let lines = circuit.lines().take_while(|&line| line != "c");
    let mut text = String::from_iter(lines.flat_map(|line| [line, "\n"])) + ADVICE;
    for line in certificate.chunks(LINE) {
        text += MARK;
        let digits = line.iter().flat_map(|byte| [byte >> 4, byte & 15]);
        text.extend(digits.filter_map(|digit| char::from_digit(digit.into(), 16)));
        text.push('\n');
    }
    text
}

/// What Yosys will make of the circuit's names, if it will not keep them. Its `read_aiger` takes the
/// first word of a name, and two wires with one name are an error or are joined.
pub fn notes_on_names(specification: &Specification) -> Vec<String> {
    let names = [specification.inputs(), specification.outputs()].concat();
    let first_word = |name: &str| name.split(' ').next().unwrap_or_default().to_owned();
    let mut words = HashMap::new();
    let clash =
        (names.iter()).find_map(|&name| Some((words.insert(first_word(name), name)?, name)));
    let advice =
        "it cuts a name at its first space. Rename the propositions in `AP:` without spaces";
    let mut notes = Vec::new();
    if let Some((one, other)) = clash {
        notes.push(format!(
            "Yosys will not load the circuit as it is, but take \"{one}\" and \"{other}\" for one wire: {advice}"
        ));
    } else if let Some(name) = names.iter().find(|name| name.contains(' ')) {
        let word = first_word(name);
        notes.push(format!(
            "Yosys will call \"{name}\" just \"{word}\": {advice}"
        ));
    }
    if words.contains_key("clock") {
        let note = "Yosys will not load the circuit with `-clk_name clock`, which is the name of a \
            proposition: give the clock another";
        notes.push(note.to_owned());
    }
    notes.iter().map(|note| escape(note)).collect()
}
