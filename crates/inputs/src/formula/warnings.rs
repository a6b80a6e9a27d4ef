//! Warnings. No verdict depends on this file.

use super::evaluate::Evaluator;
use super::fault::Span;
use super::syntax::{Kind, Tree};
use super::vocabulary::unquote;
use crate::Source;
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
    let labels = evaluator.vocabulary.model.labels();
    for tree in [formula.all(Kind::MultiAction), formula.all(Kind::Quoted)].concat() {
        let never_fitted = evaluator.fitted.get(&tree.span.start) == Some(&false);
        if (never_fitted || !evaluator.vocabulary.knows(tree)) && seen.insert(tree.to_string()) {
            warnings.add(tree.span, || {
                format!("`{tree}` never occurs in the model{}", hint(tree, labels))
            });
        }
    }
    warnings
}

fn hint(tree: &Tree, labels: &[String]) -> String {
    let text = match tree.kind {
        Kind::Quoted => unquote(tree),
        _ => tree.to_string(),
    };
    for (missing, present) in [("tau", "i"), ("i", "tau")] {
        if text == missing && labels.iter().any(|label| label == present) {
            return format!(", but `{present}` does: `i` and `tau` are different labels");
        }
    }
    let nearest = labels
        .iter()
        .take(20_000)
        .min_by_key(|label| distance(&text, label));
    nearest.map_or(String::new(), |label| {
        format!("; the nearest label is \"{label:.200}\"")
    })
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
