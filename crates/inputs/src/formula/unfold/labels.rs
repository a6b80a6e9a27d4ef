//! The labels that a multi-action or a quoted text matches.

use super::patterns::Patterns;
use crate::formula::data::{Env, Evaluate, Evaluator, Multimap};
use crate::formula::resolve::{Bound, Label};
use crate::formula::syntax::{Outcome, Shape, assumed};
use crate::{LabelId, Model};
use std::collections::{HashMap, HashSet};

/// Only the labels that the formula may name are filed.
pub struct Labels<'a> {
    count: usize,
    /// By their texts in quotes.
    quoted: HashMap<String, LabelId>,
    shaped: Multimap<Shape<'a>, LabelId>,
    patterns: Patterns<'a>,
    /// For each multi-action that was evaluated, by its offset, whether it ever fitted a label.
    fitted: HashMap<usize, bool>,
}

impl<'a> Labels<'a> {
    pub fn new(model: &'a Model, bound: &Bound<'a>, it: &mut Evaluator) -> Self {
        let (mut quoted, mut shaped) = (HashMap::new(), Multimap::default());
        let wanted = bound
            .resolved
            .labels
            .iter()
            .filter(|it| it.actions.is_empty());
        let wanted: HashSet<_> = wanted.map(|label| &label.text).collect();
        for (id, label) in (0..).zip(model.labels()).filter(|_| !wanted.is_empty()) {
            let text = format!("\"{}\"", label.replace('"', "\"\""));
            quoted.extend(wanted.contains(&text).then_some((text, LabelId(id))));
        }
        for (id, label) in bound.vocabulary.labels() {
            shaped.add(label.shape(), *id);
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
        let (logs, shape) = (it.domains().logs(), label.shape());
        let shaped: &Multimap<Shape, _> = &self.shaped;
        let ids = if shape.is_empty() {
            Vec::from_iter(self.quoted.get(&label.text).copied())
        } else if shape.iter().all(|&(_, arguments)| arguments == 0) {
            shaped.get(&shape).to_vec()
        } else {
            match self.patterns.matching(it, label, env, assume) {
                Ok(ids) => ids,
                Err(fault) if assumed(Err(fault.clone()), assume)? => shaped.get(&shape).to_vec(),
                Err(_) => Vec::new(),
            }
        };
        let may_fit =
            it.domains().logs() > logs || assume.is_some() && !shaped.get(&shape).is_empty();
        *self.fitted.entry(label.span.start).or_default() |= may_fit || !ids.is_empty();
        Ok(ids)
    }

    /// For warnings: whether it was evaluated and never fitted a label, or is a text that none has.
    pub fn lack(&self, label: &Label) -> bool {
        self.fitted.get(&label.span.start) == Some(&false)
            || label.actions.is_empty() && !self.quoted.contains_key(&label.text)
    }
}
