//! The labels that a multi-action or a quoted text matches.

use crate::formula::data::compare::equal;
use crate::formula::data::evaluate::Evaluate;
use crate::formula::data::evaluator::Evaluator;
use crate::formula::data::expression::Env;
use crate::formula::data::multimap::Multimap;
use crate::formula::data::value::{Head, Value};
use crate::formula::resolve::formula::{Label, Resolved};
use crate::formula::resolve::vocabulary::Vocabulary;
use crate::formula::resolve::written;
use crate::formula::syntax::fault::Outcome;
use crate::{LabelId, Model};
use std::collections::{HashMap, HashSet};

/// The name of an action, and perhaps one of its arguments with its position.
type Key = (Head, Option<(usize, Value)>);

/// Only the labels that the formula may name are filed.
#[derive(Default)]
pub struct Labels {
    /// By sorted multi-action. A quoted text counts as the name of an action.
    ids: Multimap<Vec<Value>, LabelId>,
    /// The actions within labels, under each of their `keys`.
    actions: Multimap<Key, Value>,
    /// For each multi-action that was evaluated, by its offset, whether it ever fitted a label.
    fitted: HashMap<usize, bool>,
}

/// An action can fit a pattern only if it has all the keys of the pattern.
fn keys(action: &Value) -> Vec<Key> {
    let mut keys = Vec::new();
    if let Some((name, arguments)) = action.parts() {
        let known = (0..).zip(arguments).filter(|it| it.1.innermost().is_none());
        keys.extend(known.map(|(index, value)| (name.clone(), Some((index, value.clone())))));
        keys.push((name.clone(), None));
    }
    keys
}

impl Labels {
    pub fn new(model: &Model, vocabulary: &Vocabulary, formula: &Resolved) -> Self {
        let mut this = Labels::default();
        let quoted = formula.labels.iter().filter(|it| it.actions.is_empty());
        let quoted: HashSet<_> = quoted.map(|label| &label.text).collect();
        for (id, label) in (0..).zip(model.labels()).filter(|_| !quoted.is_empty()) {
            let text = format!("\"{}\"", label.replace('"', "\"\""));
            if quoted.contains(&text) {
                this.ids.add(vec![Value::named(text, vec![])], LabelId(id));
            }
        }
        // Only a generic is looked up by argument.
        let indexed = !formula.mentions.variables.is_empty();
        for (id, written) in vocabulary.labels() {
            let mut actions = Vec::new();
            for (name, arguments) in written {
                let arguments = arguments.iter().map(|it| written::argument(it)).collect();
                actions.push(Value::named(*name, arguments));
            }
            actions.sort();
            for action in &actions {
                for key in keys(action)
                    .into_iter()
                    .filter(|key| indexed || key.1.is_none())
                {
                    this.actions.add(key, action.clone());
                }
            }
            this.ids.add(actions, *id);
        }
        this
    }

    pub fn matching(
        &mut self,
        it: &mut Evaluator,
        label: &Label,
        env: &Env,
    ) -> Outcome<&[LabelId]> {
        let (mut actions, span) = (Vec::new(), label.span);
        if label.actions.is_empty() {
            actions.push(Value::named(&*label.text, Vec::new()));
        }
        for (name, arguments) in &label.actions {
            actions.push(Value::named(name.clone(), it.values(arguments, env)?));
        }
        // With a generic in it, it matches no label: the values for which it might are logged.
        let logs = it.domains().logs();
        if let Some(pattern) = actions.iter().find(|action| action.innermost().is_some()) {
            let keys = keys(pattern);
            let lists = keys.iter().map(|key| self.actions.get(key));
            for action in lists.min_by_key(|list| list.len()).unwrap_or_default() {
                it.budget().spend(span, pattern.size())?;
                equal(it, pattern, action, span)?;
            }
        }
        actions.sort();
        let ids = self.ids.get(&actions);
        *self.fitted.entry(span.start).or_default() |=
            it.domains().logs() > logs || !ids.is_empty();
        Ok(ids)
    }

    /// For warnings: whether no label fits. What was never evaluated is judged by its names alone.
    pub fn lack(&self, label: &Label) -> bool {
        if label.actions.is_empty() {
            return self
                .ids
                .get(&[Value::named(&*label.text, vec![])][..])
                .is_empty();
        }
        let mut names = label
            .actions
            .iter()
            .map(|it| Head::Constructor(it.0.clone()));
        self.fitted.get(&label.span.start) == Some(&false)
            || names.any(|name| self.actions.get(&(name, None)).is_empty())
    }
}
