//! The part of the model that the strategy uses, as a model of its own.
//!
//! It has the same verdict. The winner's chosen transitions are all there, and wherever a play
//! lets the loser take a transition, leaving some out gives the loser no new move.
//!
//! A path formula may also ask what is enabled along a path, or what holds beside it. So there the
//! part is widened until it gives the same verdict.

use super::Explanation;
use super::evidence::{Step, Used};
use super::net;
use super::parameters::names_in;
use super::space::Space;
use super::subformulas::Subformulas;
use super::subject::Subject;
use anyhow::{Result, bail, ensure};
use mucert_importing as import;
use mucert_importing::Format;
use mucert_inputs::formula::{Exploration, Node, Property};
use mucert_inputs::{ErrorKind, Model, ModelBuilder, Player, StateId};
use mucert_proving::Prover;
use std::collections::HashSet;
use std::io::{self, Write};

pub(super) const NEEDS_PARAMETERS: &str = "the property reads state parameters, which .aut cannot \
    hold: give --aut a file name that ends in .fsm";

type Writer<'a> = Box<dyn FnOnce(&mut dyn Write) -> io::Result<()> + 'a>;

impl Explanation<'_> {
    /// What writes the submodel, or why it would not have the same verdict in this format.
    pub fn submodel(&self, format: Format) -> Result<Writer<'_>> {
        if let Subject::Model(space, formula) = &self.subject
            && let Some(tokens) = space.tokens()
        {
            let text = net::part_text((space, tokens), &self.evidence, &formula.property, format)?;
            return Ok(Box::new(move |out| out.write_all(&text)));
        }
        let Subject::Model(Space::Listed(model, _), formula) = &self.subject else {
            bail!("--aut writes a part of a model, and this is a parity game: use --dot or --html");
        };
        if format == Format::Aut && !model.parameters().is_empty() {
            ensure!(!reads_parameters(model, formula)?, NEEDS_PARAMETERS);
        }
        let mut used = self.evidence.used();
        // The property that was proved steps over the added start, so the file needs that too.
        let (from, to) = (self.asked, self.evidence.start());
        if from != to {
            let mut first = model.successors(StateId(from)).iter().zip(0..);
            let step = first.find(|(transition, _)| transition.target.0 == to);
            used.places.insert(0, from);
            used.steps.extend(step.map(|(_, successor)| Step {
                from,
                successor,
                to,
            }));
        }
        for to_the_end in [false, true] {
            if formula.ends.is_empty() || self.has_same_verdict(model, &formula.property, &used)? {
                break;
            }
            used = widened(model, used.places, to_the_end);
        }
        Ok(Box::new(move |out| {
            self.write_submodel((model, &used), format, out)
        }))
    }

    fn has_same_verdict(&self, model: &Model, property: &Property, used: &Used) -> Result<bool> {
        let mut text = Vec::new();
        self.write_submodel((model, used), Format::Fsm, &mut text)?;
        has_verdict(&text, property, self.winner())
    }

    fn write_submodel(
        &self,
        (model, used): (&Model, &Used),
        format: Format,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let (places, mut steps) = (&used.places, used.steps.clone());
        let mut numbers = vec![0; model.state_count()];
        for (&place, number) in places.iter().zip(0_u32..) {
            numbers[place as usize] = number;
        }
        steps.sort_by_key(|step| numbers[step.from as usize]);
        match format {
            Format::Aut => writeln!(out, "des (0,{},{})", steps.len(), places.len())?,
            Format::Fsm => write_states(model, places, out)?,
        }
        for step in steps {
            let (from, to) = (numbers[step.from as usize], numbers[step.to as usize]);
            let label = self.subject.label(step).unwrap_or_default();
            format.transition(out, from, label, to)?;
        }
        Ok(())
    }
}

/// Whether a player wins a property on the model that has this text.
pub(super) fn has_verdict(text: &[u8], property: &Property, winner: Player) -> Result<bool> {
    let proof = Prover::new().prove(&Model::read("the evidence", text)?, property);
    Ok(proof.is_ok_and(|proof| proof.holds() == Some(winner == Player::Even)))
}

/// In a path formula, a parameter that is gone would be taken for an action.
fn reads_parameters(model: &Model, formula: &Subformulas) -> Result<bool> {
    let Subformulas { property, core, .. } = formula;
    if core.is_extended() {
        let names = names_in(property.formula());
        return Ok(model
            .parameters()
            .iter()
            .any(|parameter| names.contains(&*parameter.name)));
    }
    // A test with one answer in all states leaves no node, but still needs its parameter.
    let bare = ModelBuilder::new().build(StateId(0), 1)?;
    let misses = match property.instantiate(&bare, Exploration::Guided { all_states: false }) {
        Ok(unnamed) => unnamed.is_extended(),
        Err(error) => error.kind() == ErrorKind::Invalid,
    };
    Ok(misses
        || core
            .nodes()
            .iter()
            .any(|node| matches!(node, Node::Proposition(_))))
}

/// Some states with all their transitions and, if `to_the_end`, with all that these reach.
fn widened(model: &Model, mut places: Vec<u32>, to_the_end: bool) -> Used {
    let (mut seen, given): (HashSet<u32>, _) = (places.iter().copied().collect(), places.len());
    let (mut steps, mut done) = (Vec::new(), 0);
    while let Some(&from) = places.get(done).filter(|_| to_the_end || done < given) {
        for (transition, successor) in model.successors(StateId(from)).iter().zip(0..) {
            let to = transition.target.0;
            places.extend(seen.insert(to).then_some(to));
            steps.push(Step {
                from,
                successor,
                to,
            });
        }
        done += 1;
    }
    Used { places, steps }
}

/// The first two sections of an `.fsm` file. Its first state is the initial one.
fn write_states(model: &Model, states: &[u32], out: &mut dyn Write) -> io::Result<()> {
    (model.parameters().iter()).try_for_each(|parameter| import::declare(out, parameter))?;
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
