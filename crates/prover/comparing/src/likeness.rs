//! The classes of a certificate for "holds", in the user's terms.

use anyhow::Result;
use mucert_check::Certificate;
use mucert_check::compare::{Relation, read_classes};
use mucert_inputs::{Model, StateId};
use mucert_vocabulary::count;

/// The classes that are listed, and the states of each model that are listed for one.
const LISTED_CLASSES: u32 = 20;
const LISTED_STATES: usize = 8;

/// Why a relation holds. The certificate must have been checked.
pub fn likeness(certificate: &Certificate, models: [&Model; 2]) -> Result<String> {
    let comparison = certificate.comparison()?;
    let (union, relation) = (
        crate::union(models, comparison.hidden())?,
        comparison.relation(),
    );
    let classes = read_classes(&union, &mut certificate.choices[0].clone())?;
    let total = classes.iter().max().map_or(0, |last| last + 1);
    let kind = match relation {
        Relation::DivergentBranching => "branching bisimilar, and agree on divergence",
        _ if relation.passes_silence() => "branching bisimilar",
        _ => "bisimilar",
    };
    let all = count(total as usize, "class", "classes");
    let mut text = format!("The states fall into {all}. Those of one class are {kind}:\n");
    let (left, right) = classes.split_at(models[0].state_count());
    for class in 0..total.min(LISTED_CLASSES) {
        let (left, right) = (
            members(models[0], left, class),
            members(models[1], right, class),
        );
        text += &format!("{class:>4}. LEFT {left}; RIGHT {right}\n");
    }
    if total > LISTED_CLASSES {
        text += &format!("      … {} more\n", total - LISTED_CLASSES);
    }
    let [first, second] = union.initial().map(|state| classes[state as usize]);
    if first == second {
        return Ok(text + &format!("Both models start in class {first}.\n"));
    }
    let rest = match (relation, comparison.is_equivalence()) {
        (Relation::Sim, _) => "answers each step of LEFT with one of RIGHT, again and again",
        (Relation::WeakBisim, _) => {
            "answers each step of either with the same, between silent ones"
        }
        (_, false) => "follows each trace of LEFT to the classes that RIGHT can then be in",
        (_, true) => "follows each trace of either to the classes that the other can then be in",
    };
    Ok(text
        + &format!(
            "LEFT starts in class {first} and RIGHT in class {second}.\nFrom there the certificate {rest}.\n"
        ))
}

/// The numbers of a model's states in a class.
fn members(model: &Model, classes: &[u32], class: u32) -> String {
    let mut states = (0..).zip(classes).filter(|&(_, own)| *own == class);
    let number = |(state, _)| model.state_number(StateId(state)).to_string();
    let listed: Vec<String> = states.by_ref().take(LISTED_STATES).map(number).collect();
    match states.count() {
        0 if listed.is_empty() => "none".to_owned(),
        0 => listed.join(", "),
        more => format!("{} and {more} more", listed.join(", ")),
    }
}
