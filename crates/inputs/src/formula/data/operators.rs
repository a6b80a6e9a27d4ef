//! The built-in operators and functions, applied to values.

use super::compare::{equal, less};
use super::evaluate::Evaluate;
use super::signature::{GIVE_DATA, Signature};
use super::sort::INT;
use super::value::Value;
use crate::formula::syntax::fault::{Outcome, Span};
use crate::formula::syntax::operator::Operator::{self, *};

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
        (Exp, &[a, b]) => u32::try_from(b).ok().and_then(|b| a.checked_pow(b)),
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

pub fn show(operator: Operator, values: &[Value]) -> String {
    operator.show(&values.iter().map(Value::to_string).collect::<Vec<_>>())
}

/// `call` is the text of a function with these values.
pub fn ill_sorted<T>(signature: &Signature, call: String, all: &[Value], span: Span) -> Outcome<T> {
    let mut message = format!("the sorts do not fit in `{call}`");
    if let Some(unknown) = all.iter().find(|it| signature.sorts(it).is_empty()) {
        message += &format!("; `{unknown}` is not declared: {GIVE_DATA}");
    }
    span.invalid(message)
}

pub fn apply<'a>(
    it: &mut impl Evaluate<'a>,
    operator: Operator,
    values: &[Value],
    span: Span,
) -> Outcome<Value> {
    let result = match values {
        [a, b] if operator.is_comparison() => compare(it, operator, a, b, span)?.map(Value::Bool),
        _ => numeric(it, operator, values, span)?,
    };
    result.map_or_else(
        || ill_sorted(it.signature(), show(operator, values), values, span),
        Ok,
    )
}

/// `None` if the sorts do not fit.
fn compare<'a>(
    it: &mut impl Evaluate<'a>,
    operator: Operator,
    a: &Value,
    b: &Value,
    span: Span,
) -> Outcome<Option<bool>> {
    let [left, right] = [a, b].map(|value| it.signature().sorts(value));
    let alike = |sort| right.iter().any(|other| other.resembles(sort));
    Ok(Some(match operator {
        _ if !left.iter().any(alike) && left.len() + right.len() > 0 => return Ok(None),
        Equal => equal(it, a, b, span)?,
        Unequal => !equal(it, a, b, span)?,
        Less => less(it, a, b, span)?,
        Greater => less(it, b, a, span)?,
        AtMost => !less(it, b, a, span)?,
        _ => !less(it, a, b, span)?,
    }))
}

/// `None` if the sorts do not fit.
fn numeric<'a>(
    it: &mut impl Evaluate<'a>,
    operator: Operator,
    values: &[Value],
    span: Span,
) -> Outcome<Option<Value>> {
    let number = |value: &Value| match *value {
        Value::Number(number) => Some(number),
        _ => it.signature().resembles(value, &INT).then_some(0),
    };
    let numbers: Option<Vec<_>> = values.iter().map(number).collect();
    let result = numbers.and_then(|numbers| arithmetic(operator, &numbers));
    match (result, values.iter().find_map(Value::innermost)) {
        (None, _) => Ok(None),
        (_, Some(place)) => it.domains().undecidable(place, span),
        (Some(Some(number)), _) => Ok(Some(Value::Number(number))),
        (Some(None), _) => {
            let (call, reason) = (
                show(operator, values),
                "it is undefined, or overflows 64 bits",
            );
            span.unknown(format!("`{call}` has no value: {reason}"))
        }
    }
}
