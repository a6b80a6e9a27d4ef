//! The formula of a certificate for "fails", in the user's terms.

use super::spelling::{first_texts, formula_text};
use anyhow::{Context, Result};
use mucert_check::Certificate;
use mucert_check::compare::{Difference, Formula, TAU};
use mucert_inputs::{Model, escape};
use mucert_vocabulary::conventions::{ACCEPTING, OUTPUT};
use mucert_vocabulary::{clip, count};
use serde::Serialize;

/// The steps that are shown at each end of a long trace, and the characters of a long formula.
const BRIEF_STEPS: usize = 10;
const BRIEF_TEXT: usize = 600;

/// What tells two models apart.
pub struct Distinction {
    /// Whether the formula says that LEFT can do something, and not that RIGHT can.
    pub is_of_left: bool,
    /// The actions, if all that the formula says is that one model has this trace.
    trace: Option<Vec<String>>,
    is_weak: bool,
    formula: Option<String>,
    nodes: usize,
}

/// A [`Distinction`] as the field `counterexample` of JSON.
#[derive(Serialize)]
pub struct Counterexample<'a> {
    trace: Option<&'a [String]>,
    trace_of: Option<String>,
    formula: Option<&'a str>,
}

impl Distinction {
    /// The certificate must say that its comparison fails. This checks nothing.
    pub fn new(certificate: &Certificate, models: [&Model; 2]) -> Result<Self> {
        let comparison = certificate.comparison()?;
        let (union, relation) = (
            &crate::union(models, comparison.hidden())?,
            comparison.relation(),
        );
        let mut witness = certificate.choices[0].clone();
        let formula = &Formula::read(&mut witness, &comparison, union.action_count())?;
        let texts = super::hiding::texts(union, comparison.hidden())?;
        let (names, is_weak) = (first_texts(union, &texts), relation.passes_silence());
        let named = |actions: Vec<u32>| {
            let shown = actions
                .into_iter()
                .filter(|&action| !is_weak || action != TAU);
            shown
                .map(|action| names[action as usize].to_owned())
                .collect()
        };
        Ok(Distinction {
            is_of_left: formula.root.affirmed,
            trace: trace(formula).map(named),
            is_weak,
            formula: formula_text(&Difference { union, formula }, &texts),
            nodes: formula.nodes.len(),
        })
    }

    /// It holds in LEFT and fails in RIGHT, after hiding.
    pub fn formula(&self) -> Result<&str> {
        self.formula.as_deref().with_context(|| {
            let nodes = self.nodes;
            format!(
                "the formula has {nodes} nodes, and its text would be past the limits on a formula"
            )
        })
    }

    fn sides(&self) -> [&'static str; 2] {
        match self.is_of_left {
            true => ["LEFT", "RIGHT"],
            false => ["RIGHT", "LEFT"],
        }
    }

    /// With `is_brief`, a screenful.
    pub fn text(&self, is_brief: bool) -> String {
        let mut text = String::new();
        if let Some(trace) = &self.trace {
            let ([owner, other], length) = (self.sides(), count(trace.len(), "step", "steps"));
            let silence = if self.is_weak {
                ", without the silent ones"
            } else {
                ""
            };
            text += &format!("{owner} has a trace that {other} has not ({length}{silence}):\n");
            let hidden = trace.len().saturating_sub(2 * BRIEF_STEPS);
            let gap = BRIEF_STEPS..BRIEF_STEPS + if is_brief && hidden > 1 { hidden } else { 0 };
            for (index, action) in trace.iter().enumerate() {
                if !gap.contains(&index) {
                    text += &format!("{:>4}. {}\n", index + 1, step(action));
                } else if index == gap.start {
                    text += &format!("      … {hidden} more steps; `mucert explain` lists all\n");
                }
            }
        }
        text + &match self.formula() {
            Ok(formula) => {
                let formula = clip(formula, if is_brief { BRIEF_TEXT } else { usize::MAX });
                format!("this formula holds in LEFT and fails in RIGHT:\n  {formula}\n")
            }
            Err(error) => format!("{error}\n"),
        }
    }

    /// The same as data.
    pub fn json(&self) -> Counterexample<'_> {
        Counterexample {
            trace: self.trace.as_deref(),
            trace_of: self.trace.as_ref().map(|_| self.sides()[0].to_lowercase()),
            formula: self.formula.as_deref(),
        }
    }
}

/// An action of a trace, or what it shows of the state that the trace has reached.
fn step(action: &str) -> String {
    match action.strip_prefix(OUTPUT) {
        Some(output) => format!("(here the output is \"{}\")", escape(output.trim_start())),
        None if action == ACCEPTING => "(here it accepts)".to_owned(),
        None => escape(action),
    }
}

/// The actions of a formula that is one chain of steps.
fn trace(formula: &Formula) -> Option<Vec<u32>> {
    let (mut actions, mut next) = (Vec::new(), formula.root.node);
    loop {
        let node = &formula.nodes[next as usize];
        actions.push(node.action.filter(|_| node.guards.is_empty())?);
        match node.sequel[..] {
            [] => return Some(actions),
            [only] if only.affirmed => next = only.node,
            _ => return None,
        }
    }
}
