//! Equality and order. On a generic they answer as almost all values would, and log the others.

use super::evaluate::Machine;
use super::evaluate::junction;
use super::extent::{STORED, rows, table};
use super::membership::{below, has_sort};
use super::pointwise::everywhere;
use super::signature::Purpose::Constructor;
use super::sort::Sort;
use super::value::{Generic, Head, Role, Value};
use crate::syntax::{Force, Operator, Outcome, Span};

/// The places at which two values may or may not be equal.
#[derive(Default)]
struct Open<'v> {
    /// The first generic that is not its counterpart; of two generics, the inner one.
    generic: Option<(&'v Generic, &'v Value)>,
    others: Vec<[&'v Value; 2]>,
}

impl<'v> Open<'v> {
    /// Whether two values agree at all other places.
    fn unify(&mut self, a: &'v Value, b: &'v Value) -> bool {
        match (a, b, a.parts(), b.parts()) {
            _ if a == b => {}
            _ if a.is_plain() && b.is_plain() => return false,
            (Value::Generic(x), Value::Generic(y), ..) if x < y => {
                _ = self.generic.get_or_insert((y, a))
            }
            (Value::Generic(x), other, ..) | (other, Value::Generic(x), ..) => {
                self.generic.get_or_insert((x, other));
            }
            _ if a.is_opaque() || b.is_opaque() => self.others.push([a, b]),
            (.., Some((f @ (Head::Constructor(_) | Head::List), left)), Some((g, right))) => {
                let mut pairs = left.iter().zip(right);
                return f == g && left.len() == right.len() && pairs.all(|(a, b)| self.unify(a, b));
            }
            (.., None, _) | (.., None | Some((Head::Constructor(_) | Head::List, _))) => {
                return false;
            }
            _ => self.others.push([a, b]),
        }
        true
    }
}

pub fn equal(it: &mut Machine, a: &Value, b: &Value, span: Span) -> Outcome<bool> {
    let mut open = Open::default();
    if !open.unify(a, b) {
        return Ok(false);
    } else if let Some((generic, value)) = open.generic {
        return exclude(it, generic, value, span).map(|()| false);
    }
    let others = open.others.into_iter().map(|[a, b]| {
        if !it.signature().alike(a, b) {
            return Ok(false);
        }
        it.known(a, span).and(it.known(b, span))?;
        everywhere(it, [a, b], equal, span)
    });
    junction(Force::Universal, others)
}

/// Makes it true that a generic is not this value.
fn exclude(it: &mut Machine, x: &Generic, value: &Value, span: Span) -> Outcome<()> {
    // A value can be logged only if it is fixed before the quantifier is reached.
    if let Some(inner) = value.innermost().filter(|&inner| inner >= x.place) {
        it.domains().split(x.place)?;
        return it.domains().undecidable(inner, span);
    }
    match (&x.sort, value) {
        // Two sorts may share a constructor.
        (Sort::Named(_), Value::Generic(y))
            if x.sort != y.sort && matches!(y.sort, Sort::Named(_)) =>
        {
            it.domains().undecidable(x.place, span)
        }
        _ if !has_sort(it, value, &x.sort, span)? => Ok(()),
        (_, Value::Generic(_) | Value::Term(_)) if x.role == Role::Length => {
            it.domains().undecidable(x.place, span)
        }
        _ => it.domains().log(x, value, span),
    }
}

/// `a < b`, or `a <= b`, for two values of one sort. A generic number lies beyond every other.
pub fn less(it: &mut Machine, [a, b]: [&Value; 2], or_equal: bool, span: Span) -> Outcome<bool> {
    let more = i128::from(or_equal);
    match (a, b, a.parts(), b.parts()) {
        _ if a == b => Ok(or_equal),
        (Value::Bool(_), Value::Bool(_), ..) | (Value::Number(_), Value::Number(_), ..) => {
            Ok(a < b)
        }
        (Value::Generic(x), &Value::Number(n), ..) => below(it, x, i128::from(n) + more, span),
        (&Value::Number(n), Value::Generic(x), ..) => {
            Ok(!below(it, x, i128::from(n) + 1 - more, span)?)
        }
        (Value::Generic(x), .., Some((&Head::Table(kind @ Some(_)), [Value::Number(0), ..])))
            if b.is_plain() =>
        {
            // Only finitely many sets or bags are within a finite one.
            let (base, entries) = b.table();
            let mut counts = Vec::new();
            for [_, count] in entries {
                let most = if let Value::Number(most) = *count {
                    most
                } else {
                    0
                };
                it.budget()
                    .spend(span, (most as usize).saturating_mul(STORED))?;
                counts.push((0..=most).map(Value::Number).collect());
            }
            for row in rows(&counts, it.budget(), span)? {
                let keys = entries.iter().map(|entry| entry[0].clone());
                exclude(it, x, &table(kind, base, keys.zip(row)), span)?;
            }
            Ok(false)
        }
        _ => {
            let both = it.known(a, span).and(it.known(b, span));
            both.and_then(|()| {
                it.budget()
                    .nested(span, || terms(it, [a, b], or_equal, span))
            })
        }
    }
}

fn terms(it: &mut Machine, [a, b]: [&Value; 2], or_equal: bool, span: Span) -> Outcome<bool> {
    let (signature, mut sorts) = (it.signature(), Vec::new());
    for f in signature.builders(a) {
        let same = signature
            .builders(b)
            .into_iter()
            .filter(|g| f.fields().1 == g.fields().1);
        sorts.extend(same.map(|g| (f.purpose, g.purpose)));
    }
    let (left, right) = match (a.parts(), b.parts(), &sorts[..]) {
        (Some((Head::List, left)), Some((Head::List, right)), _) => (left, right),
        (Some((Head::Table(Some(f)), _)), Some((Head::Table(Some(g)), _)), _) if f == g => {
            let at_most =
                |it: &mut Machine, a: &Value, b: &Value, span| less(it, [a, b], true, span);
            return Ok(
                everywhere(it, [a, b], at_most, span)? && (or_equal || !equal(it, a, b, span)?)
            );
        }
        (.., [(Constructor(Some(i)), Constructor(Some(j)))]) if i != j => return Ok(i < j),
        (Some((_, left)), Some((_, right)), [(Constructor(Some(_)), Constructor(Some(_)))]) => {
            (left, right)
        }
        // A sort with `cons` is ordered by its equations alone.
        (.., [_]) if equal(it, a, b, span)? => return Ok(or_equal),
        (.., [_]) => {
            let operator = if or_equal {
                Operator::AtMost
            } else {
                Operator::Less
            };
            return match it.defined(operator, &[a.clone(), b.clone()], span)? {
                Some(Value::Bool(result)) => Ok(result),
                _ => span.unknown(format!("no equation gives the order of `{a}` and `{b}`")),
            };
        }
        _ => {
            return span.invalid(format!(
                "`{a}` and `{b}` have no order: they need a single sort"
            ));
        }
    };
    for (a, b) in left.iter().zip(right) {
        if !equal(it, a, b, span)? {
            return less(it, [a, b], or_equal, span);
        }
    }
    Ok(left.len() < right.len() + usize::from(or_equal))
}
