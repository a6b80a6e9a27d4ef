//! The start that is added to a design with several initial states.
//!
//! A certificate is about one initial state. So such a model gets a new one, with a transition to
//! each of the design's, and a property φ is proved as `[__start](φ)`.

use crate::doubt::{Doubt, Kind};
use crate::formula::tokens;
use crate::labels::quoted;
use anyhow::Result;
use mucert_inputs::formula::Property;
use mucert_inputs::{Model, Source};

/// The label of the transitions from an added start. No other transition may have it.
pub const LABEL: &str = "__start";

/// Whether the initial state of a model is an added start.
pub fn is_added(model: &Model) -> bool {
    let first = model.successors(model.initial());
    first.len() > 1 && (first.iter()).all(|step| model.labels()[step.label.0 as usize] == LABEL)
}

/// A warning if only one of two models that are compared has an added start.
pub fn doubt_about_pair([left, right]: [&Model; 2]) -> Option<Doubt> {
    let side = if is_added(left) { "LEFT" } else { "RIGHT" };
    (is_added(left) != is_added(right)).then(|| {
        let text = format!(
            "only {side} has several initial states, so only it starts with a step `{LABEL}`"
        );
        Doubt::new(Kind::SeveralStarts, text)
    })
}

/// Whether a part of a formula is one of those that `in_every_initial_state` adds.
pub fn is_added_part(text: &str) -> bool {
    text == LABEL || text == format!("<{LABEL}>true")
}

/// The text of a formula that says at an added start that a property holds in every initial state.
/// With `all_states`, it also means the property itself in every other state. `None` if the
/// property names the added start, and so is about it already.
pub fn in_every_initial_state(property: &Property, all_states: bool) -> Option<String> {
    let formula = property.formula();
    let is_start = |token| token == LABEL || token == quoted(LABEL);
    let names_start = formula.contains(LABEL) && tokens(formula).any(is_start);
    (!names_start).then(|| match all_states {
        true => format!("[{LABEL}*](<{LABEL}>true || ({formula}))"),
        false => format!("[{LABEL}]({formula})"),
    })
}

/// The property to prove in place of one that has its declarations for this model, if they differ.
pub fn pose(model: &Model, property: &Property, all_states: bool) -> Result<Option<Property>> {
    let Some(text) = in_every_initial_state(property, all_states).filter(|_| is_added(model))
    else {
        return Ok(None);
    };
    let formula = Source::new("the property for all initial states", &text);
    let data = Source::new("its declarations", property.declarations());
    Ok(Some(
        Property::parse(&formula, Some(&data))?.for_model(model)?,
    ))
}
