//! The operators on lists.

use super::compare::equal;
use super::evaluate::{Machine, junction};
use super::sort::{Container, NAT, Sort};
use super::value::{Generic, Head, Role, Value};
use crate::syntax::{Force, Operator, Outcome, Span};
use std::sync::Arc;

/// `None` if the sorts do not fit, and `Some(None)` if it has no value here.
pub fn apply(
    it: &mut Machine,
    operator: Operator,
    values: &[Value],
    span: Span,
) -> Outcome<Option<Option<Value>>> {
    let list = |parts: &[&[Value]]| Value::term(Head::List, parts.concat());
    let (subject, other) = match (operator, values) {
        (Operator::List, _) => return Ok(Some(Some(list(&[values])))),
        (Operator::Size, [Value::Generic(x)])
            if matches!(x.sort, Sort::Container(Container::List, ..)) =>
        {
            let (place, role) = (x.place, Role::Length);
            return Ok(Some(Some(Value::Generic(Arc::new(Generic {
                place,
                role,
                sort: NAT,
            })))));
        }
        (Operator::In | Operator::Cons, [other @ .., subject]) | (_, [subject, other @ ..]) => {
            (subject, other)
        }
        _ => return Ok(None),
    };
    it.known(subject, span)?;
    if let (Operator::Append | Operator::At, [second]) = (operator, other) {
        it.known(second, span)?;
    }
    let Some((Head::List, all)) = subject.parts() else {
        return Ok(None);
    };
    Ok(Some(match (operator, other) {
        (Operator::In, [wanted]) => {
            it.budget().spend(span, all.len() / 4)?;
            let each = all.iter().map(|element| equal(it, wanted, element, span));
            Some(Value::Bool(junction(Force::Existential, each)?))
        }
        (Operator::Size, []) => Some(Value::Number(all.len() as i64)),
        (Operator::Cons, [_]) => Some(list(&[other, all])),
        (Operator::Snoc, [_]) => Some(list(&[all, other])),
        (Operator::Append, [second]) => match second.parts() {
            Some((Head::List, more)) => Some(list(&[all, more])),
            _ => return Ok(None),
        },
        (Operator::At, &[Value::Number(index)]) => (0..all.len() as i64)
            .contains(&index)
            .then(|| all[index as usize].clone()),
        (Operator::Head, []) => all.first().cloned(),
        (Operator::Rhead, []) => all.last().cloned(),
        (Operator::Tail, []) => all.split_first().map(|(_, rest)| list(&[rest])),
        (Operator::Rtail, []) => all.split_last().map(|(_, rest)| list(&[rest])),
        _ => return Ok(None),
    }))
}
