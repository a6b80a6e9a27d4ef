//! The labels that a multi-action matches.

use super::multimap::Multimap;
use crate::WithData;
use crate::evaluate::{Env, Evaluator, Head, Value, all_or_any};
use crate::resolve::{Label, written};
use crate::syntax::{Force, HERE, Outcome, Shape, Span, assumed, defer, shape};
use mucert_models::{LabelId, Model};

/// The name of an action, and perhaps one of its arguments with its position.
type Key = (Head, Option<(usize, Value)>);

/// A label with its actions, sorted.
pub type Valued = (LabelId, Vec<Value>);

#[derive(Default)]
pub struct Patterns<'a> {
    texts: &'a [String],
    ids: Multimap<Vec<Value>, LabelId>,
    /// By their shape, and by whether all their values are plain.
    shaped: Multimap<(Shape<'a>, bool), Valued>,
    /// The plain actions within labels, under each of their `keys`.
    actions: Multimap<Key, Value>,
    /// The other actions, under the key of their name.
    loose: Multimap<Key, Value>,
}

/// A plain action can fit a pattern only if it has all the keys of the pattern.
/// The key of the name alone is first.
fn keys(action: &Value) -> Vec<Key> {
    let mut keys = Vec::new();
    if let Some((name, arguments)) = action.parts() {
        keys.push((name.clone(), None));
        let known = (0..).zip(arguments).filter(|(_, value)| value.is_plain());
        keys.extend(known.map(|(index, value)| (name.clone(), Some((index, value.clone())))));
    }
    keys
}

impl<'a> Patterns<'a> {
    pub fn new(model: &'a Model, bound: &'a WithData, evaluator: &mut Evaluator) -> Self {
        let (texts, mentions) = (model.labels(), &bound.resolved.mentions);
        let mut this = Patterns {
            texts,
            ..Patterns::default()
        };
        for (id, label) in &bound.labels.written {
            if !mentions.has_data && label.actions.iter().any(|action| !action.1.is_empty()) {
                continue;
            }
            let mut actions = Vec::new();
            for (name, arguments) in &label.actions {
                let arguments = arguments
                    .iter()
                    .map(|text| written::argument(evaluator, text));
                actions.push(Value::named(*name, arguments.collect()));
            }
            actions.sort();
            // Only a generic is looked up by these.
            for action in actions.iter().filter(|_| !mentions.variables.is_empty()) {
                let mut keys = keys(action);
                match action.is_plain() {
                    true => keys
                        .drain(..)
                        .for_each(|key| this.actions.add(key, action.clone())),
                    false => this.loose.add(keys.remove(0), action.clone()),
                }
            }
            let plain = actions.iter().all(Value::is_plain);
            this.shaped
                .add((shape(&label.actions), plain), (*id, actions.clone()));
            this.ids.add(actions, *id);
        }
        this
    }

    /// The labels that have the shape of a multi-action: the plain ones, or the others.
    pub fn like<'s>(&'s self, label: &'s Label, plain: bool) -> &'s [Valued] {
        let shaped: &Multimap<(Shape<'s>, bool), _> = &self.shaped;
        shaped.get(&(label.shape(), plain))
    }

    pub fn matching(
        &self,
        evaluator: &mut Evaluator,
        label: &Label,
        env: &Env,
        assume: Option<bool>,
    ) -> Outcome<Vec<LabelId>> {
        let (mut actions, span) = (Vec::new(), label.span);
        for (name, arguments) in &label.actions {
            actions.push(Value::named(
                name.clone(),
                evaluator.values(arguments, env)?,
            ));
        }
        // The values for which a generic would make it match are logged. So it matches no label,
        // unless the generic is in a function that does not depend on evaluator.
        if let Some(pattern) = actions.iter().find(|action| action.innermost().is_some()) {
            let keys = keys(pattern);
            let lists = keys.iter().map(|key| self.actions.get(key));
            let plain = lists.min_by_key(|list| list.len()).unwrap_or_default();
            let mut fits = false;
            for action in plain.iter().chain(self.loose.get(&keys[0])) {
                evaluator.budget.spend(span, pattern.size())?;
                fits |= evaluator.at(span, |this| this.equal(pattern, action))?;
            }
            if !fits {
                return Ok(Vec::new());
            }
        }
        actions.sort();
        let (mut ids, compared) = match actions.iter().all(Value::is_plain) {
            true => (self.ids.get(&actions).to_vec(), &[][..]),
            false => (Vec::new(), self.like(label, true)),
        };
        for (id, others) in compared.iter().chain(self.like(label, false)) {
            let same = same(evaluator, &actions, others, span).map_err(|mut fault| {
                let why = fault.message.replace(HERE, "that");
                let text = &self.texts[id.0 as usize];
                fault.message =
                    format!("{HERE} may or may not be the label \"{text:.200}\": {why}");
                fault
            });
            ids.extend(assumed(same, assume)?.then_some(*id));
        }
        Ok(ids)
    }
}

/// Whether two lists of one length have equal actions, in some order.
fn same(evaluator: &mut Evaluator, left: &[Value], right: &[Value], span: Span) -> Outcome<bool> {
    let ([first, left @ ..], budget) = (left, evaluator.budget) else {
        return Ok(true);
    };
    let each = (0..right.len()).map(|index| {
        let here = budget.nested(span, || {
            evaluator.at(span, |this| this.equal(first, &right[index]))
        });
        if defer(here.clone(), &mut None)? == Some(false) {
            return here;
        }
        let rest = [&right[..index], &right[index + 1..]].concat();
        let others = budget.nested(span, || same(evaluator, left, &rest, span));
        all_or_any(Force::Universal, [here, others])
    });
    all_or_any(Force::Existential, each)
}
