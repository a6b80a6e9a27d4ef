//! The markings and steps that some evidence uses, as the text of a model.
//!
//! A path formula may ask what else is enabled, and a region stands for markings that the evidence
//! does not have. So the part is widened until it gives the same verdict.

use super::tokens::Tokens;
use crate::evidence::Evidence;
use crate::space::Space;
use crate::submodel::{NEEDS_PARAMETERS, has_verdict};
use anyhow::{Result, bail, ensure};
use indexmap::IndexSet;
use mucert_importing::{Format, declare};
use mucert_inputs::Parameter;
use mucert_inputs::formula::{Property, is_like};
use mucert_nets::{Markings, Net, PlaceId, StateId, Transition, TransitionId};
use mucert_vocabulary::formula::tokens;
use mucert_vocabulary::labels::words;
use std::collections::{BTreeSet, HashMap};
use std::io::Write;

/// Of a net that is not listed, the steps times the size of the net are at most so many.
const EFFORT: usize = 30_000_000;

struct Part<'a> {
    /// The net's initial marking is the first, even if the evidence does not have it.
    markings: Markings<'a>,
    states: IndexSet<StateId>,
    steps: BTreeSet<(usize, TransitionId, usize)>,
    /// The steps that may still be added.
    left: usize,
}

pub(crate) fn text(
    (space, known): (&Space, &Tokens),
    evidence: &Evidence,
    property: &Property,
    format: Format,
) -> Result<Vec<u8>> {
    let (net, formula) = (known.net(), property.formula());
    let reads_places =
        formula.contains("val(") && words(formula).any(|word| net.place(word).is_some());
    ensure!(format == Format::Fsm || !reads_places, NEEDS_PARAMETERS);
    let mut part = Part {
        markings: Markings::new(net)?,
        states: IndexSet::new(),
        steps: BTreeSet::new(),
        left: match space {
            Space::Listed(..) => usize::MAX,
            Space::Played(_) => EFFORT / (1 + net.places().len() + net.transitions().len()),
        },
    };
    let used = evidence.used();
    for &place in &used.places {
        let from = part.markings.add(&known.get(place))?;
        let from = part.states.insert_full(from).0;
        for &step in used.steps_from(place) {
            match space {
                Space::Played(trail) => trail
                    .transitions(step)
                    .try_fold(from, |from, own| part.add(from, own))?,
                Space::Listed(..) => {
                    part.add(from, known.enabled(place)[step.successor as usize])?
                }
            };
        }
    }
    if matches!(space, Space::Played(trail) if !trail.claims.is_empty()) {
        part.widen(usize::MAX)?;
    }
    for states in [0, part.states.len(), usize::MAX] {
        part.widen(states)?;
        let text = part.text(formula, format)?;
        if has_verdict(&text, property, evidence.winner)? {
            return Ok(text);
        }
    }
    bail!(
        "--aut writes one label for each transition, and the formula needs both names and ids: \
         use --dot or --html, or spell the formula with ids alone"
    )
}

impl Part<'_> {
    /// Returns the index of the target.
    fn add(&mut self, from: usize, transition: TransitionId) -> Result<usize> {
        ensure!(
            self.left > 0,
            "--aut writes single states, and this evidence stands for too many: use --dot or \
             --html, or prove the claim with --engine listed"
        );
        let to = self.markings.fire(self.states[from], transition)?;
        let to = self.states.insert_full(to).0;
        self.steps.insert((from, transition, to));
        self.left -= 1;
        Ok(to)
    }

    /// Adds all steps from so many states.
    fn widen(&mut self, states: usize) -> Result<()> {
        let (mut enabled, mut from) = (Vec::new(), 0);
        while let Some(&state) = self.states.get_index(from).filter(|_| from < states) {
            self.markings.enabled(state, &mut enabled);
            for &transition in &enabled {
                self.add(from, transition)?;
            }
            from += 1;
        }
        Ok(())
    }

    /// Labels and parameters are the ids, unless the formula has other words for them.
    fn text(&self, formula: &str, format: Format) -> Result<Vec<u8>> {
        let (net, mut out) = (self.markings.net(), Vec::new());
        match format {
            Format::Aut => writeln!(out, "des (0,{},{})", self.steps.len(), self.states.len())?,
            Format::Fsm => self.write_states(formula, &mut out)?,
        }
        let labels = labels(net, formula);
        for &(from, transition, to) in &self.steps {
            format.transition(
                &mut out,
                from as u32,
                labels[transition.0 as usize],
                to as u32,
            )?;
        }
        Ok(out)
    }

    fn write_states(&self, formula: &str, out: &mut Vec<u8>) -> Result<()> {
        let net = self.markings.net();
        let named = words(formula).filter_map(|word| Some((net.place(word)?, word)));
        let (named, mut columns) = (HashMap::<_, _>::from_iter(named), Vec::new());
        for place in (0..net.places().len() as u32).map(PlaceId) {
            let all = self
                .states
                .iter()
                .map(|&state| self.markings.tokens(state, place));
            let values = Vec::from_iter(BTreeSet::from_iter(all));
            let parameter = Parameter {
                name: named
                    .get(&place)
                    .copied()
                    .unwrap_or(net.word(place))
                    .to_owned(),
                sort: "Nat".to_owned(),
                values: values.iter().map(i64::to_string).collect(),
            };
            declare(out, &parameter)?;
            columns.push(values);
        }
        writeln!(out, "---")?;
        for &state in &self.states {
            for (index, tokens) in self.markings.get(state).into_iter().enumerate() {
                let end = if index + 1 == columns.len() {
                    '\n'
                } else {
                    ' '
                };
                write!(
                    out,
                    "{}{end}",
                    columns[index].partition_point(|&value| value < tokens)
                )?;
            }
        }
        Ok(writeln!(out, "---")?)
    }
}

/// For each transition, its name if the formula has that, and else its id.
fn labels<'a>(net: &'a Net, formula: &str) -> Vec<&'a str> {
    let unquoted = |token: &str| match token
        .strip_prefix('"')
        .and_then(|rest| rest.strip_suffix('"'))
    {
        Some(text) => text.replace("\"\"", "\""),
        None => token.to_owned(),
    };
    let all = Vec::from_iter(tokens(formula));
    let patterns = all.windows(2).filter(|pair| pair[0] == "like");
    let patterns = Vec::from_iter(patterns.map(|pair| unquoted(pair[1])));
    let texts = BTreeSet::from_iter(all.into_iter().map(unquoted));
    let is_named = |name: &&str| {
        texts.contains(*name) || patterns.iter().any(|pattern| is_like(name, pattern))
    };
    let label = |own: &'a Transition| {
        let mut names = [Some(own.shown()), own.name.as_deref()]
            .into_iter()
            .flatten();
        names.find(is_named).unwrap_or(&own.id)
    };
    net.transitions().iter().map(label).collect()
}
