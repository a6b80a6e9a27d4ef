//! Equality, order and sorts of values: the tests that are exact on a generic too.

use super::evaluate::Evaluate;
use super::signature::Role::Constructor;
use super::sort::Sort;
use super::value::{Generic, Role, Value};
use crate::formula::syntax::fault::{HERE, Outcome, Span};

/// Two values that differ only where one has a generic are unequal as long as the first such
/// generic is unequal to its counterpart, which is logged.
pub fn equal<'a>(it: &mut impl Evaluate<'a>, a: &Value, b: &Value, span: Span) -> Outcome<bool> {
    let mut first = None;
    if !unifiable(a, b, &mut first) {
        return Ok(false);
    }
    let Some((generic, value)) = first else {
        return Ok(true);
    };
    // A value can be logged only if it is fixed before the quantifier is reached.
    if let Some(inner) = value.innermost().filter(|&inner| inner >= generic.place) {
        return it.domains().undecidable(inner, span);
    }
    if has_sort(it, value, &generic.sort, span)? {
        it.domains().log(generic.place, value.clone())?;
    }
    Ok(false)
}

/// Whether two values agree wherever neither has a generic. `first` gets the first generic
/// that differs from its counterpart; of two generics, the inner one.
fn unifiable<'v>(a: &'v Value, b: &'v Value, first: &mut Option<(&'v Generic, &'v Value)>) -> bool {
    if let (Some((f, left)), Some((g, right))) = (a.parts(), b.parts()) {
        let mut pairs = left.iter().zip(right);
        return f == g && left.len() == right.len() && pairs.all(|(a, b)| unifiable(a, b, first));
    }
    match (a.max(b), a.min(b)) {
        _ if a == b => true,
        (Value::Generic(generic), other) | (other, Value::Generic(generic)) => {
            first.get_or_insert((generic, other));
            true
        }
        _ => false,
    }
}

/// The order of two values of one sort. A generic number lies beyond every other.
pub fn less<'a>(it: &mut impl Evaluate<'a>, a: &Value, b: &Value, span: Span) -> Outcome<bool> {
    match (a, b) {
        _ if a == b => Ok(false),
        (Value::Generic(x), &Value::Number(bound)) => below(it, x, bound.into(), span),
        (&Value::Number(bound), Value::Generic(x)) => {
            Ok(!below(it, x, i128::from(bound) + 1, span)?)
        }
        (Value::Generic(x), _) | (_, Value::Generic(x)) => it.domains().undecidable(x.place, span),
        _ => match (a.parts(), b.parts()) {
            (Some((_, left)), Some((_, right))) => {
                let (i, j) = ranks(it, a, b, span)?;
                for (a, b) in left.iter().zip(right) {
                    if i == j && !equal(it, a, b, span)? {
                        return less(it, a, b, span);
                    }
                }
                Ok(i < j)
            }
            _ => Ok(a < b),
        },
    }
}

/// The ranks of two constructors in the one sort that has both.
fn ranks<'a>(it: &impl Evaluate<'a>, a: &Value, b: &Value, span: Span) -> Outcome<(usize, usize)> {
    let mut ranks = Vec::new();
    for f in it.signature().builders(a) {
        for g in it.signature().builders(b) {
            if let (Constructor(i), Constructor(j), true) = (f.role, g.role, f.range == g.range) {
                ranks.push((i, j));
            }
        }
    }
    match ranks[..] {
        [ranks] => Ok(ranks),
        _ => span.invalid(format!(
            "`{a}` and `{b}` have no order: they need a single sort"
        )),
    }
}

/// Whether a generic is less than `bound`. Logs the values for which it is otherwise.
fn below<'a>(it: &mut impl Evaluate<'a>, x: &Generic, bound: i128, span: Span) -> Outcome<bool> {
    let exceptions = match (x.role, &x.sort) {
        (Role::Negative, _) => bound..0,
        (_, &Sort::Number(Some(lowest))) => lowest.into()..bound,
        _ => 0..bound,
    };
    it.domains().log_all(x.place, exceptions, span)?;
    Ok(x.role == Role::Negative)
}

pub fn has_sort<'a>(
    it: &mut impl Evaluate<'a>,
    value: &Value,
    sort: &Sort,
    span: Span,
) -> Outcome<bool> {
    it.budget().spend(span, 1)?;
    let signature = it.signature();
    match (value, sort, value.parts()) {
        (Value::Oversized, Sort::Number(_) | Sort::Named(_), _) => span.unknown(format!(
            "overflow: {HERE} meets a label with too large a value"
        )),
        _ if !signature.resembles(value, sort) => Ok(false),
        (_, _, Some((_, arguments))) => {
            let own = signature
                .builders(value)
                .into_iter()
                .find(|f| f.range == *sort);
            own.map_or(Ok(false), |f| have_sorts(it, arguments, &f.domain, span))
        }
        (_, &Sort::Number(Some(low)), _) => Ok(!less(it, value, &Value::Number(low), span)?),
        _ => Ok(true),
    }
}

/// Tests from left to right, up to the first that fails.
pub fn have_sorts<'a, 's>(
    it: &mut impl Evaluate<'a>,
    values: &[Value],
    sorts: impl IntoIterator<Item = &'s Sort>,
    span: Span,
) -> Outcome<bool> {
    let mut have = true;
    for (value, sort) in values.iter().zip(sorts) {
        have = have && has_sort(it, value, sort, span)?;
    }
    Ok(have)
}

/// Fails unless a value has the sort that it is declared with.
pub fn require<'a>(
    it: &mut impl Evaluate<'a>,
    value: &Value,
    sort: &Sort,
    span: Span,
) -> Outcome<()> {
    it.signature().supported(sort, span)?;
    let message = match value {
        _ if has_sort(it, value, sort, span)? => return Ok(()),
        Value::Generic(_) => format!("{HERE} takes values that are not of sort {sort}"),
        _ => format!("{HERE} is {value}, which is not of sort {sort}"),
    };
    match it.signature().resembles(value, sort) {
        true => span.unknown(message),
        false => span.invalid(message),
    }
}
