//! Warns where a label is passed over because a name in it is not declared. It might be a
//! constant of the sort that the formula asks for. No verdict depends on this file.

use super::patterns::Patterns;
use crate::evaluate::{Expression, GIVE_DATA, Head, Kind, Signature, Sort, Value};
use crate::resolve::{Bound, Label};
use crate::syntax::Warnings;
use mucert_models::{LabelId, Model};
use std::collections::HashSet;

/// The value that is not declared, and the sort that was asked for.
type Doubt<'v> = Option<(&'v Value, &'v Sort)>;

pub fn warn(bound: &Bound, patterns: &Patterns, model: &Model, warnings: &mut Warnings) {
    let mut seen = HashSet::new();
    for label in bound
        .resolved
        .labels
        .iter()
        .filter(|it| seen.insert(outline(it)))
    {
        let mut like = patterns
            .like(label, true)
            .iter()
            .chain(patterns.like(label, false));
        let doubt = |(id, actions): &'_ (_, Vec<_>)| {
            let (value, sort) = passed_over(label, actions, &bound.signature)?;
            Some((
                *id,
                format!("no declaration tells whether `{value}` is of sort {sort}"),
            ))
        };
        if let Some((LabelId(id), doubt)) = like.find_map(doubt) {
            let (text, other) = (&label.text, &model.labels()[id as usize]);
            let taken = format!("`{text}` is taken not to match the label \"{other:.200}\"");
            let message = format!("{taken}, but {doubt}: {GIVE_DATA} [undeclared-name]");
            warnings.add(label.span, message);
        }
    }
}

/// Two multi-actions with the same outline pass over the same labels.
fn outline(label: &Label) -> String {
    fn of(expression: &Expression) -> String {
        let inner = expression.operands.iter().map(of).collect::<String>();
        format!(
            "{}({}{inner})",
            expression.sort,
            constructor(expression).unwrap_or_default()
        )
    }
    let each = label
        .actions
        .iter()
        .map(|it| it.0.to_string() + &it.1.iter().map(of).collect::<String>());
    each.collect()
}

fn constructor(expression: &Expression) -> Option<&str> {
    match &expression.kind {
        Kind::Term(name) => Some(name),
        Kind::Call(callee, _) if !expression.operands.is_empty() => Some(&callee.name),
        _ => None,
    }
}

/// An undeclared name in one of the actions, where the multi-action has a value of a known sort.
fn passed_over<'v>(label: &'v Label, actions: &'v [Value], signature: &'v Signature) -> Doubt<'v> {
    let mut pairs = label
        .actions
        .iter()
        .flat_map(|it| actions.iter().map(move |action| (it, action)));
    pairs.find_map(|((name, patterns), action)| within((name, patterns), action, signature))
}

fn within<'v>(
    (name, patterns): (&str, &'v [Expression]),
    term: &'v Value,
    signature: &'v Signature,
) -> Doubt<'v> {
    let (_, values) = term
        .parts()
        .filter(|it| matches!(it.0, Head::Constructor(own) if &**own == name))?;
    patterns.iter().zip(values).find_map(|(pattern, value)| {
        let inner = constructor(pattern)
            .and_then(|name| within((name, &pattern.operands), value, signature));
        let is_sorted = pattern.sort.is_known() && !matches!(pattern.sort, Sort::Unsupported(_));
        inner.or_else(|| undeclared(value, &pattern.sort, signature).filter(|_| is_sorted))
    })
}

/// An undeclared name that keeps a value from being of a sort.
fn undeclared<'v>(value: &'v Value, sort: &'v Sort, signature: &'v Signature) -> Doubt<'v> {
    let ((head, arguments), builders) = (value.parts()?, signature.builders(value));
    match (head, sort) {
        (Head::Constructor(_), _) if builders.is_empty() => Some((value, sort)),
        (Head::List | Head::Table(_), Sort::Container(.., element)) => arguments
            .iter()
            .find_map(|it| undeclared(it, element, signature)),
        _ => {
            let (fields, _) = builders
                .iter()
                .map(|it| it.fields())
                .find(|it| it.1 == sort)?;
            arguments
                .iter()
                .zip(fields)
                .find_map(|(it, sort)| undeclared(it, sort, signature))
        }
    }
}
