//! The part of the model that the strategy uses, as a model of its own.
//!
//! It has the same verdict. The winner's chosen transitions are all there, and wherever a play
//! lets the loser take a transition, leaving some out gives the loser no new move.

use super::Explanation;
use super::evidence::Used;
use super::subject::Subject;
use anyhow::{Result, bail, ensure};
use mucert_inputs::formula::{Exploration, Node};
use mucert_inputs::{ErrorKind, Model, ModelBuilder, StateId};
use std::io::{self, Write};
use std::path::Path;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Format {
    Aut,
    Fsm,
}

impl Format {
    /// `.fsm` if the name ends so, and otherwise `.aut`.
    pub(crate) fn of(path: &Path) -> Self {
        match path.extension() {
            Some(ending) if ending.eq_ignore_ascii_case("fsm") => Format::Fsm,
            _ => Format::Aut,
        }
    }
}

impl Explanation<'_> {
    /// What writes the submodel, or why it would not have the same verdict in this format.
    pub(crate) fn submodel(
        &self,
        format: Format,
    ) -> Result<impl FnOnce(&mut dyn Write) -> io::Result<()>> {
        let Subject::Model(model, formula) = &self.subject else {
            bail!("--aut writes a part of a model, and this is a parity game: use --dot or --html");
        };
        if format == Format::Aut && !model.parameters().is_empty() {
            // A test with one answer in all states leaves no node, but still needs its parameter.
            let bare = ModelBuilder::new().build(StateId(0), 1)?;
            let unnamed = formula
                .property
                .instantiate(&bare, Exploration::Guided { all_states: false });
            let mut nodes = formula.core.nodes().iter();
            ensure!(
                !nodes.any(|node| matches!(node, Node::Proposition(_)))
                    && !unnamed.is_err_and(|error| error.kind() == ErrorKind::Invalid),
                "the property reads state parameters, which .aut cannot hold: \
                 give --aut a file name that ends in .fsm"
            );
        }
        Ok(move |out: &mut dyn Write| self.write_submodel(model, format, out))
    }

    fn write_submodel(&self, model: &Model, format: Format, out: &mut dyn Write) -> io::Result<()> {
        let Used { places, mut steps } = self.evidence.used();
        let mut numbers = vec![0; model.state_count()];
        for (&place, number) in places.iter().zip(0_u32..) {
            numbers[place as usize] = number;
        }
        steps.sort_by_key(|step| numbers[step.from as usize]);
        match format {
            Format::Aut => writeln!(out, "des (0,{},{})", steps.len(), places.len())?,
            Format::Fsm => write_states(model, &places, out)?,
        }
        for step in steps {
            let (from, to) = (numbers[step.from as usize], numbers[step.to as usize]);
            let label = self.subject.label(step).unwrap_or_default();
            match format {
                Format::Aut => writeln!(out, "({from},\"{label}\",{to})")?,
                Format::Fsm => writeln!(out, "{} {} \"{label}\"", from + 1, to + 1)?,
            }
        }
        Ok(())
    }
}

/// The first two sections of an `.fsm` file. Its first state is the initial one.
fn write_states(model: &Model, states: &[u32], out: &mut dyn Write) -> io::Result<()> {
    for parameter in model.parameters() {
        let (name, count) = (&parameter.name, parameter.values.len());
        write!(out, "{name}({count}) {}", parameter.sort)?;
        for value in &parameter.values {
            write!(out, " \"{value}\"")?;
        }
        writeln!(out)?;
    }
    writeln!(out, "---")?;
    let count = model.parameters().len();
    for &state in states.iter().filter(|_| count > 0) {
        for index in 0..count {
            let end = if index + 1 == count { '\n' } else { ' ' };
            write!(out, "{}{end}", model.value(StateId(state), index))?;
        }
    }
    writeln!(out, "---")
}
