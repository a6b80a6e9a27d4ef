//! The built-in operators and functions, applied to values.

use super::compare::{equal, less};
use super::evaluate::Machine;
use super::membership::has_sort;
use super::signature::{GIVE_DATA, Signature};
use super::sort::{Container, INT, NAT, POS, Sort};
use super::value::Value;
use super::{lists, tables};
use crate::syntax::Operator::{self, *};
use crate::syntax::{Outcome, Span};

/// A built-in function on numbers: `None` if there is no such function, and `Some(None)` if
/// it has no value here.
#[inline]
pub fn arithmetic(operator: Operator, numbers: &[i64]) -> Option<Option<i64>> {
    Some(match (operator, numbers) {
        (Plus, &[a, b]) => a.checked_add(b),
        (Minus, &[a, b]) => a.checked_sub(b),
        (Times, &[a, b]) => a.checked_mul(b),
        (Div, &[a, b]) => (b > 0).then(|| a.div_euclid(b)),
        (Mod, &[a, b]) => (b > 0).then(|| a.rem_euclid(b)),
        (Min, &[a, b]) => Some(a.min(b)),
        (Max, &[a, b]) => Some(a.max(b)),
        (Exp, &[a, b]) => (0..1 << 32)
            .contains(&b)
            .then(|| a.checked_pow(b as u32))
            .flatten(),
        (Negate, &[a]) => a.checked_neg(),
        (Abs, &[a]) => a.checked_abs(),
        (Succ, &[a]) => a.checked_add(1),
        (Pred, &[a]) => a.checked_sub(1),
        (Sqrt, &[a]) => a.checked_isqrt(),
        (Int2Nat | Nat2Int, &[a]) => (a >= 0).then_some(a),
        (Int2Pos | Nat2Pos | Pos2Nat | Pos2Int, &[a]) => (a > 0).then_some(a),
        _ => return None,
    })
}

/// `call` is the text of a function with these values.
pub fn ill_sorted<T>(signature: &Signature, call: String, all: &[Value], span: Span) -> Outcome<T> {
    let mut message = format!("the sorts do not fit in `{call}`");
    if let Some(unknown) = all.iter().find(|it| signature.sorts(it).is_empty()) {
        message += &format!("; `{unknown}` is not declared: {GIVE_DATA}");
    }
    span.invalid(message)
}

pub fn apply(it: &mut Machine, operator: Operator, values: &[Value], span: Span) -> Outcome<Value> {
    let signature = it.signature();
    let has_counts = |value| {
        let counts =
            |sort: &_| matches!(sort, Sort::Container(Container::Set | Container::Bag, ..));
        signature.sorts(value).iter().any(counts)
    };
    let result = match (operator, values) {
        (_, [a, b]) if operator.is_comparison() => {
            compare(it, operator, a, b, span)?.map(|it| Some(Value::Bool(it)))
        }
        (Not | Set | Bag | Update | Count | Pick | Set2Bag | Bag2Set, _) => {
            tables::apply(it, operator, values, span)?
        }
        (In | Size | Plus | Minus | Times, [.., last]) if has_counts(last) => {
            tables::apply(it, operator, values, span)?
        }
        _ if operator.is_for_collections() => lists::apply(it, operator, values, span)?,
        _ => numeric(it, operator, values, span)?,
    };
    let call = || operator.show(values, Value::to_string);
    match result {
        Some(Some(value)) => Ok(value),
        Some(None) if operator.is_for_collections() => {
            span.unknown(format!("`{}` has no value", call()))
        }
        Some(None) => span.unknown(format!(
            "`{}` has no value: it is undefined, or overflows 64 bits",
            call()
        )),
        None => ill_sorted(signature, call(), values, span),
    }
}

/// `None` if the sorts do not fit.
fn compare(
    it: &mut Machine,
    operator: Operator,
    a: &Value,
    b: &Value,
    span: Span,
) -> Outcome<Option<bool>> {
    let undeclared = |value| it.signature().sorts(value).is_empty();
    Ok(Some(match operator {
        _ if !(it.signature().alike(a, b) || undeclared(a) && undeclared(b)) => return Ok(None),
        Equal | Unequal => equal(it, a, b, span)? == (operator == Equal),
        Less | AtMost => less(it, [a, b], operator == AtMost, span)?,
        _ => less(it, [b, a], operator == AtLeast, span)?,
    }))
}

/// `None` if the sorts do not fit, and `Some(None)` if it has no value here.
fn numeric(
    it: &mut Machine,
    operator: Operator,
    values: &[Value],
    span: Span,
) -> Outcome<Option<Option<Value>>> {
    let number = |value: &Value| match *value {
        Value::Number(number) => Some(number),
        _ => it.signature().resembles(value, &INT).then_some(0),
    };
    let numbers: Option<Vec<_>> = values.iter().map(number).collect();
    let Some(result) = numbers.and_then(|numbers| arithmetic(operator, &numbers)) else {
        return Ok(None);
    };
    let converts_to = match operator {
        Int2Nat | Nat2Int => Some(NAT),
        Int2Pos | Nat2Pos | Pos2Nat | Pos2Int => Some(POS),
        _ => None,
    };
    if let (Some(sort), [x @ Value::Generic(_)], true) =
        (converts_to, values, it.domains().is_cautious())
    {
        return Ok(Some(has_sort(it, x, &sort, span)?.then(|| x.clone())));
    }
    values.iter().try_for_each(|value| it.known(value, span))?;
    Ok(Some(result.map(Value::Number)))
}
