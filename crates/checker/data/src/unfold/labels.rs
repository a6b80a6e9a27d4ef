//! The labels that a multi-action, a quoted text or a `like` matches.

use super::multimap::Multimap;
use super::patterns::Patterns;
use crate::evaluate::{Env, Evaluator};
use crate::resolve::{Bound, Label};
use crate::syntax::{Outcome, Shape, assumed, shape};
use mucert_models::{LabelId, Model};
use std::collections::{HashMap, HashSet};

/// Only the labels that the formula may name are filed.
pub struct Labels<'a> {
    count: usize,
    /// By their texts in quotes, and by each `like` that they match.
    quoted: Multimap<String, LabelId>,
    shaped: Multimap<Shape<'a>, LabelId>,
    patterns: Patterns<'a>,
    /// For each multi-action that was evaluated, by its offset, whether it ever fitted a label.
    fitted: HashMap<usize, bool>,
}

impl<'a> Labels<'a> {
    pub fn new(model: &'a Model, bound: &Bound<'a>, it: &mut Evaluator) -> Self {
        let (mut quoted, mut shaped) = (Multimap::default(), Multimap::default());
        let wanted = bound
            .resolved
            .labels
            .iter()
            .filter(|it| it.actions.is_empty());
        let wanted: HashSet<_> = wanted.map(|label| &label.text).collect();
        let patterns = wanted
            .iter()
            .filter_map(|text| Some((*text, text.strip_prefix("like ")?)));
        let patterns: Vec<_> = patterns
            .map(|(text, it)| (text, it[1..it.len() - 1].replace("\"\"", "\"")))
            .collect();
        for (id, label) in (0..).zip(model.labels()).filter(|_| !wanted.is_empty()) {
            let text = format!("\"{}\"", label.replace('"', "\"\""));
            let likes = patterns.iter().filter(|it| is_like(label, &it.1));
            for text in likes.map(|it| it.0).chain(wanted.get(&text).copied()) {
                quoted.add(text.clone(), LabelId(id));
            }
        }
        for (id, label) in bound.vocabulary.labels() {
            shaped.add(shape(&label.actions), *id);
        }
        Labels {
            count: model.labels().len(),
            quoted,
            shaped,
            patterns: Patterns::new(model, bound, it),
            fitted: HashMap::new(),
        }
    }

    /// The number of all labels.
    pub fn count(&self) -> usize {
        self.count
    }

    pub fn patterns(&self) -> &Patterns<'a> {
        &self.patterns
    }

    /// With `assume`, that is what counts for a label that may or may not match.
    pub fn matching(
        &mut self,
        it: &mut Evaluator,
        label: &Label,
        env: &Env,
        assume: Option<bool>,
    ) -> Outcome<Vec<LabelId>> {
        let (logs, shape) = (it.logs, label.shape());
        let shaped: &Multimap<Shape, _> = &self.shaped;
        let ids = if shape.is_empty() {
            self.quoted.get(&label.text).to_vec()
        } else if shape.iter().all(|&(_, arguments)| arguments == 0) {
            shaped.get(&shape).to_vec()
        } else {
            match self.patterns.matching(it, label, env, assume) {
                Ok(ids) => ids,
                Err(fault) => match assumed(Err(fault), assume)? {
                    true => shaped.get(&shape).to_vec(),
                    false => Vec::new(),
                },
            }
        };
        let may_fit = it.logs > logs || assume.is_some() && !shaped.get(&shape).is_empty();
        *self.fitted.entry(label.span.start).or_default() |= may_fit || !ids.is_empty();
        Ok(ids)
    }

    /// For warnings: whether it was evaluated and never fitted a label, or is a text that none has.
    pub fn lack(&self, label: &Label) -> bool {
        self.fitted.get(&label.span.start) == Some(&false)
            || label.actions.is_empty() && self.quoted.get(&label.text).is_empty()
    }
}

/// Whether a whole text fits a pattern in which `*` is any text.
fn is_like(text: &str, pattern: &str) -> bool {
    let Some((first, rest)) = pattern.split_once('*') else {
        return text == pattern;
    };
    let (middle, last) = rest.rsplit_once('*').unwrap_or(("", rest));
    let inner = text
        .strip_prefix(first)
        .and_then(|it| it.strip_suffix(last));
    let after = |text| {
        middle
            .split('*')
            .try_fold(text, |it: &str, piece| Some(it.split_once(piece)?.1))
    };
    inner.and_then(after).is_some()
}
