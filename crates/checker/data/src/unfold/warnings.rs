//! Warnings. No verdict depends on this file.

use super::labels::Labels;
use super::undeclared;
use crate::resolve::Bound;
use crate::syntax::Warnings;
use mucert_models::Model;
use std::cmp::Reverse;
use std::collections::HashSet;

/// Warns of the actions that no label fits. One that was never evaluated is judged by its names.
pub fn about_labels(bound: &Bound, labels: &Labels, model: &Model) -> Warnings {
    let (mut warnings, mut seen) = (Warnings::default(), HashSet::new());
    let written = bound
        .vocabulary
        .labels()
        .iter()
        .flat_map(|it| &it.1.actions);
    let names: HashSet<_> = written.map(|action| action.0).collect();
    let mut all: Vec<_> = bound.resolved.labels.iter().collect();
    all.sort_by_key(|label| label.actions.is_empty());
    for label in all {
        let (text, mut own) = (&label.text, label.actions.iter());
        let (is_absent, bare) = (labels.lack(label), text.trim_matches('"'));
        let is_absent = is_absent || own.any(|it| !names.contains(&*it.0));
        // A model may well have no silent step, unless it has the other spelling of one.
        let is_usual =
            || other_silent(bare).is_some_and(|it| !model.labels().iter().any(|label| label == it));
        if is_absent && seen.insert(text) && !is_usual() {
            let hint = (seen.len() <= Warnings::DETAILED).then(|| hint(bare, model.labels()));
            let hint = hint.unwrap_or_default();
            let message =
                format!("`{text}` never occurs in the model{hint} [absent-action={text}]");
            warnings.add(label.span, message);
        }
    }
    undeclared::warn(bound, labels.patterns(), model, &mut warnings);
    warnings
}

/// Warns if no state but the initial one can be reached, although there are transitions.
pub fn about_start(model: &Model) -> Option<String> {
    let is_cut_off = model.successors(model.initial()).is_empty() && model.transition_count() > 0;
    let number = model.state_number(model.initial());
    is_cut_off.then(|| {
        format!(
            "the initial state, {number}, has no transitions although other states have, so \
             nothing else is reachable: check the initial state and the numbering of the states \
             [unreached]"
        )
    })
}

fn other_silent(text: &str) -> Option<&'static str> {
    match text {
        "tau" => Some("i"),
        "i" => Some("tau"),
        _ => None,
    }
}

fn hint(text: &str, labels: &[String]) -> String {
    if let Some(present) = other_silent(text) {
        return format!(", but `{present}` does: `i` and `tau` are different labels");
    } else if text.contains(".*") {
        return "; a text is no regular expression: in `like \"PUT*\"`, only `*` is special".into();
    }
    let text = text
        .strip_prefix("like \"")
        .map_or(text, |it| it.trim_matches('*'));
    let some = labels.iter().take(20_000);
    let has = |label: &str| [label.starts_with(text), label.contains(text)];
    match some.min_by_key(|label| (Reverse(has(label)), distance(text, label))) {
        Some(label) => format!("; the nearest label is \"{label:.200}\""),
        None => String::new(),
    }
}

/// The edit distance between the beginnings of two texts.
fn distance(a: &str, b: &str) -> usize {
    const BEGINNING: usize = 48;
    let b: Vec<_> = b.chars().take(BEGINNING).collect();
    let mut row: Vec<_> = (0..=b.len()).collect();
    for x in a.chars().take(BEGINNING) {
        let mut diagonal = row[0];
        row[0] += 1;
        for (j, &y) in b.iter().enumerate() {
            let best = (row[j].min(row[j + 1]) + 1).min(diagonal + usize::from(x != y));
            diagonal = std::mem::replace(&mut row[j + 1], best);
        }
    }
    row[b.len()]
}
