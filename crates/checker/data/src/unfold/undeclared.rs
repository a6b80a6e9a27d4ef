//! Warns where a label is passed over because a name in it is not declared. It might be a
//! constant of the sort that the formula asks for. No verdict depends on this file.

use super::patterns::Patterns;
use crate::WithData;
use crate::evaluate::{Expression, GIVE_DATA, Head, Kind, Signature, Sort, Value};
use crate::syntax::{Warnings, join};
use mucert_models::Model;
use std::collections::HashSet;

pub fn warn(bound: &WithData, patterns: &Patterns, model: &Model) -> Warnings {
    let (mut seen, mut warnings) = (HashSet::new(), Warnings::new());
    for (span, text) in &bound.resolved.normal.mentions.actions {
        let label = &bound.resolved.multi_actions[span];
        let own = label.actions.iter();
        if !seen.insert(join(own.clone().map(|(name, all)| outline(name, all)), "|")) {
            continue;
        }
        let (plain, others) = (patterns.like(label, true), patterns.like(label, false));
        for (id, actions) in plain.iter().chain(others) {
            let doubt = own.clone().find_map(|(name, all)| {
                (actions.iter()).find_map(|action| within(&bound.signature, name, all, action))
            });
            if let Some(doubt) = doubt {
                let other = &model.labels()[id.0 as usize];
                let taken = format!("`{text}` is taken not to match the label \"{other:.200}\"");
                let message = format!("{taken}, but {doubt}: {GIVE_DATA} [undeclared-name]");
                warnings.push((*span, message));
                break;
            }
        }
    }
    warnings
}

/// Two actions with the same outline pass over the same labels.
fn outline(name: &str, patterns: &[Expression]) -> String {
    let of =
        |each: &Expression| outline(constructor(each), &each.operands) + &each.sort.to_string();
    format!("{name}({})", join(patterns.iter().map(of), ", "))
}

/// The name that a pattern may be built with. It is empty if there is none.
fn constructor(pattern: &Expression) -> &str {
    match &pattern.kind {
        Kind::Term(name) => name,
        Kind::Call(callee, _) if !pattern.operands.is_empty() => &callee.name,
        _ => "",
    }
}

/// The doubt about a term, where `name(patterns)` has a value of a known sort.
fn within(known: &Signature, name: &str, patterns: &[Expression], term: &Value) -> Option<String> {
    term.constructor().filter(|&own| own == name)?;
    let doubt = |(pattern, value): (&Expression, _)| {
        let inner = within(known, constructor(pattern), &pattern.operands, value);
        let is_sorted = pattern.sort.is_known() && !matches!(pattern.sort, Sort::Unsupported(_));
        inner.or_else(|| undeclared(known, value, &pattern.sort).filter(|_| is_sorted))
    };
    patterns.iter().zip(term.arguments()).find_map(doubt)
}

/// The doubt about an undeclared name that keeps a value from being of a sort.
fn undeclared(known: &Signature, value: &Value, sort: &Sort) -> Option<String> {
    let (builders, mut parts) = (known.builders(value), value.arguments().iter());
    match (value.head()?, sort) {
        (Head::Constructor(_), _) if builders.is_empty() => {
            let question = format!("whether `{value}` is of sort {sort}");
            Some(format!("no declaration tells {question}"))
        }
        (Head::List | Head::Table(_), Sort::Container(.., element)) => {
            parts.find_map(|part| undeclared(known, part, element))
        }
        _ => {
            let builder = builders.iter().find(|each| each.fields().1 == sort)?;
            let mut fields = parts.zip(builder.fields().0);
            fields.find_map(|(part, sort)| undeclared(known, part, sort))
        }
    }
}
