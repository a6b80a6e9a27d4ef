//! A claim, as every command prints it.

use crate::doubt::{self, Doubt};
use mucert_check::{Certificate, Comparison, Failure};
use mucert_inputs::{Specification, escape, escape_formula};
pub(crate) use mucert_vocabulary::{clip, count};

/// The lines that state a property.
pub(crate) fn property_lines(formula: &str, declarations: &str) -> String {
    let data = declarations
        .lines()
        .map(|line| format!("data: {}\n", escape(line)));
    data.collect::<String>() + &format!("property: {}\n", escape_formula(formula))
}

/// The line that names the warnings that were waived, if there are any.
pub(crate) fn waived_line(warnings: &[Doubt]) -> String {
    match warnings {
        [] => String::new(),
        _ => format!("waived: {}\n", doubt::names(warnings).join(", ")),
    }
}

/// The lines that state a comparison.
pub(crate) fn comparison_lines(comparison: &Comparison) -> String {
    let hidden = match comparison.hidden() {
        [] => "(none)".to_owned(),
        names => escape(&names.join(",")),
    };
    let (kind, name) = (comparison.kind(), comparison.name());
    format!("relation: {kind} {name}\nhidden: {hidden}\n")
}

/// The lines that tell what a specification is about.
pub(crate) fn specification_lines(specification: &Specification) -> String {
    let list = |names: Vec<&str>| match names[..] {
        [] => "(none)".to_owned(),
        _ => escape(&names.join(", ")),
    };
    let states = count(specification.state_count(), "state", "states");
    let (inputs, outputs) = (list(specification.inputs()), list(specification.outputs()));
    let kind = match specification.is_moore() {
        true => ", for a Moore controller",
        false => "",
    };
    format!("specification: {states}{kind}\ninputs: {inputs}\noutputs: {outputs}\n")
}

#[derive(Clone, Copy)]
pub(crate) struct CircuitSize {
    pub latches: usize,
    pub gates: usize,
}

impl CircuitSize {
    /// The size of the circuit in a claim about a specification, if it has one.
    pub fn of(certificate: &Certificate) -> Result<Option<Self>, Failure> {
        let circuit = mucert_check::synthesis::circuit(certificate)?;
        Ok(circuit.map(|circuit| CircuitSize {
            latches: circuit.latches.len(),
            gates: circuit.gates.signals().len(),
        }))
    }

    pub fn text(self) -> String {
        let latches = count(self.latches, "latch", "latches");
        format!("{latches}, {}", count(self.gates, "gate", "gates"))
    }

    pub fn line(self) -> String {
        format!("circuit: {}\n", self.text())
    }
}
