//! The built-in operators and functions, applied to values.

use super::{Evaluator, GIVE_DATA, INT, NAT, POS, Sort, Value};
use crate::syntax::Operator::{self, *};
use crate::syntax::{Outcome, defer};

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
        (Exp, &[a, b @ 0..=0xffff_ffff]) => a.checked_pow(b as u32),
        (Exp, [_, _]) => None,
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

impl Evaluator<'_> {
    /// Whether an operator has its built-in meaning alone.
    pub fn is_built_in(&self, operator: Operator) -> bool {
        operator.is_comparison() || !self.equations.operators.contains_key(&operator)
    }

    /// The built-in meaning and the equations must agree, but either may have no value.
    pub(super) fn operator(&mut self, operator: Operator, values: &[Value]) -> Outcome<Value> {
        let own = self.built_in(operator, values);
        if self.is_built_in(operator) {
            return own;
        }
        let known = defer(own.clone(), &mut None)?;
        self.defined(operator, values, known)?.map_or(own, Ok)
    }

    /// The result that the equations for an operator give. It must agree with `own`.
    pub(super) fn defined(
        &mut self,
        operator: Operator,
        values: &[Value],
        own: Option<Value>,
    ) -> Outcome<Option<Value>> {
        let (mut results, equations) = (Vec::from_iter(own), &self.equations.operators);
        for equation in equations.get(&operator).into_iter().flatten() {
            if equation.patterns.len() == values.len() {
                results.extend(self.rewrite(equation, values)?);
            }
        }
        self.agreed(results, values, &|| operator.show(values, Value::to_string))
    }

    fn built_in(&mut self, operator: Operator, values: &[Value]) -> Outcome<Value> {
        let signature = self.signature;
        let is_undeclared = |value| signature.sorts(value).is_empty();
        let has_counts = |value| signature.sorts(value).iter().any(Sort::has_counts);
        match (operator, values) {
            (_, [a, b]) if operator.is_comparison() => Ok(Value::Bool(match operator {
                _ if !(signature.alike(a, b) || is_undeclared(a) && is_undeclared(b)) => {
                    return self.misfit(operator, values);
                }
                Equal | Unequal => self.equal(a, b)? == (operator == Equal),
                Less | AtMost => self.less(a, b, operator == AtMost)?,
                _ => self.less(b, a, operator == AtLeast)?,
            })),
            (Set | Bag | Update, _) => self.new_table(operator, values),
            (Not | Count | Pick | Set2Bag | Bag2Set, _) => self.on_counts(operator, values),
            (In | Size | Plus | Minus | Times, [.., last]) if has_counts(last) => {
                self.on_counts(operator, values)
            }
            _ if operator.is_for_collections() => self.on_lists(operator, values),
            _ => self.on_numbers(operator, values),
        }
    }

    fn on_numbers(&mut self, operator: Operator, values: &[Value]) -> Outcome<Value> {
        // A generic or opaque number counts as 0 here, only to learn whether the sorts fit.
        let other = |value| self.signature.resembles(value, &INT).then_some(0);
        let number = |value| Value::number(value).or_else(|| other(value));
        let numbers: Option<Vec<_>> = values.iter().map(number).collect();
        let Some(result) = numbers.and_then(|numbers| arithmetic(operator, &numbers)) else {
            return self.misfit(operator, values);
        };
        let converts_to = match operator {
            Int2Nat | Nat2Int => Some(NAT),
            Int2Pos | Nat2Pos | Pos2Nat | Pos2Int => Some(POS),
            _ => None,
        };
        let result = match (converts_to, values) {
            (Some(sort), [x @ Value::Generic(_)]) if self.cautious => {
                self.has_sort(x, &sort)?.then(|| x.clone())
            }
            _ => {
                values.iter().try_for_each(|value| self.known(value))?;
                result.map(Value::Number)
            }
        };
        result.map_or_else(|| self.undefined(operator, values), Ok)
    }

    /// The fault for an operator that has no value here.
    pub(super) fn undefined(&self, operator: Operator, values: &[Value]) -> Outcome<Value> {
        let mut message = format!("`{}` has no value", operator.show(values, Value::to_string));
        if !operator.is_for_collections() {
            message += ": it is undefined, or overflows 64 bits";
        }
        self.unknown(message)
    }

    /// The fault for an operator that does not take values of these sorts.
    pub(super) fn misfit(&self, operator: Operator, values: &[Value]) -> Outcome<Value> {
        self.ill_sorted(operator.show(values, Value::to_string), values)
    }

    /// The same for any function. `call` is its text with these values.
    pub(super) fn ill_sorted(&self, call: String, values: &[Value]) -> Outcome<Value> {
        let mut message = format!("the sorts do not fit in `{call}`");
        let is_undeclared = |value: &&Value| self.signature.sorts(value).is_empty();
        if let Some(value) = values.iter().find(is_undeclared) {
            message += &format!("; `{value}` is not declared: {GIVE_DATA}");
        }
        self.invalid(message)
    }
}
