//! Warnings. No verdict depends on this file.

use super::evaluate::Evaluator;
use super::fault::Span;
use super::syntax::{Kind, Tree};
use super::value::Value;
use crate::Source;
use std::cmp::Reverse;
use std::collections::HashSet;

#[derive(Default)]
pub struct Warnings(Vec<(Span, String)>);

impl Warnings {
    /// Only the first few are kept.
    pub fn add(&mut self, span: Span, message: impl FnOnce() -> String) {
        if self.0.len() < 20 {
            self.0.push((span, message()));
        }
    }

    pub fn show(&self, formula: &Source) -> Vec<String> {
        let show = |(span, message): &(Span, String)| formula.place(span.start).show(message);
        self.0.iter().map(show).collect()
    }
}

/// Warns of the actions that no label fits.
pub fn absent_actions(formula: &Tree, evaluator: &Evaluator) -> Warnings {
    let (mut warnings, mut seen) = (Warnings::default(), HashSet::new());
    let vocabulary = evaluator.vocabulary;
    let unknown = |it: &Tree| vocabulary.actions.get(&(it.text.clone(), None)).is_empty();
    for tree in [formula.all(Kind::MultiAction), formula.all(Kind::Quoted)].concat() {
        let quoted = [Value::term(&tree.text, Vec::new())];
        // An action that was never evaluated is judged by its names alone.
        let absent = match evaluator.fitted.get(&tree.span.start) {
            _ if tree.kind == Kind::Quoted => vocabulary.labels.get(&quoted[..]).is_empty(),
            fitted => fitted == Some(&false) || tree.operands.iter().any(unknown),
        };
        let text = tree.to_string();
        if absent && seen.insert(text.clone()) {
            let hint = || hint(text.trim_matches('"'), vocabulary.model.labels());
            let message = || format!("`{text}` never occurs in the model{}", hint());
            warnings.add(tree.span, message);
        }
    }
    warnings
}

fn hint(text: &str, labels: &[String]) -> String {
    for (missing, present) in [("tau", "i"), ("i", "tau")] {
        if text == missing && labels.iter().any(|label| label == present) {
            return format!(", but `{present}` does: `i` and `tau` are different labels");
        }
    }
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
