//! Evaluates a test on state parameters for many states at once.
//!
//! This is only a shortcut. It gives up unless every part of the test has a value in every state,
//! so it gives what the evaluator would give for each state, and leaves every fault to that.
//! It cannot report one itself: it also evaluates parts that a connective or an `if` would skip.

use super::states::States;
use crate::evaluate::{Env, Evaluator, Expression, Kind, Value, arithmetic};
use crate::syntax::Connective::{And, Implies, Or};
use crate::syntax::Operator::{self, *};
use mucert_models as model;
use std::borrow::Cow;
use std::collections::BTreeSet;
use std::ops::Range;

/// So many states are evaluated together.
const BLOCK: usize = 2048;

/// A number for each state. `false` is 0 and `true` is 1.
struct Column<'a> {
    is_boolean: bool,
    source: Source<'a>,
}

enum Source<'a> {
    Constant(i64),
    /// The numbers, and the index of one for each state.
    Table(Vec<i64>, Cow<'a, model::Column>),
    Operator(Operator, Vec<Column<'a>>),
}

/// Whether the test holds, for each state.
pub fn holds(
    it: &mut Evaluator,
    states: &States,
    test: &Expression,
    env: &Env,
) -> Option<Vec<bool>> {
    // On a generic, what is logged depends on which parts are evaluated.
    let fixed = env.iter().all(|(_, value)| value.innermost().is_none());
    let column = fixed
        .then(|| compile(it, states, test, env))?
        .filter(|it| it.is_boolean)?;
    let mut holds = Vec::with_capacity(states.count());
    for start in (0..states.count()).step_by(BLOCK) {
        let block = column.numbers(start..states.count().min(start + BLOCK))?;
        holds.extend(block.into_iter().map(|number| number == 1));
    }
    Some(holds)
}

fn compile<'a>(
    it: &mut Evaluator,
    states: &States<'a>,
    expression: &Expression,
    env: &Env,
) -> Option<Column<'a>> {
    let operator = match expression.kind {
        Kind::Operator(operator) if it.is_built_in(operator) && !operator.is_for_collections() => {
            operator
        }
        _ => return leaf(it, states, expression, env),
    };
    let operands = expression
        .operands
        .iter()
        .map(|operand| compile(it, states, operand, env));
    let Some(operands) = operands.collect::<Option<Vec<_>>>() else {
        // Values of any sort can be compared.
        return operator
            .is_comparison()
            .then(|| leaf(it, states, expression, env))?;
    };
    let booleans: Vec<_> = operands.iter().map(|it| it.is_boolean).collect();
    let is_boolean = match (operator, &booleans[..]) {
        (Not | Connective(_), all) => all.iter().all(|&it| it).then_some(true)?,
        (If, &[true, a, b]) => (a == b).then_some(a)?,
        (_, [a, b]) if operator.is_comparison() => (a == b).then_some(true)?,
        (_, all) => arithmetic(operator, &vec![1; all.len()])
            .filter(|_| !all.contains(&true))
            .map(|_| false)?,
    };
    let source = Source::Operator(operator, operands);
    Some(Column { is_boolean, source })
}

/// Asks the evaluator once for each value, or each class of states.
fn leaf<'a>(
    it: &mut Evaluator,
    states: &States<'a>,
    expression: &Expression,
    env: &Env,
) -> Option<Column<'a>> {
    let (mut reads, mut kinds) = (BTreeSet::new(), BTreeSet::new());
    expression.free(&mut reads);
    reads.retain(|&variable| states.parameter(variable).is_some());
    let mut number = |env: &Env| {
        let value = it.attempt(expression, env)?;
        kinds.insert(matches!(value, Value::Bool(_)));
        match value {
            Value::Bool(value) => Some(value.into()),
            Value::Number(number) => Some(number),
            _ => None,
        }
    };
    let source = match reads.first() {
        None => Source::Constant(number(env)?),
        Some(&variable) if reads.len() == 1 => {
            let (values, column) = states.parameter(variable)?;
            let each = values
                .iter()
                .map(|it| number(&[&[(variable, it.clone())], env].concat()));
            Source::Table(each.collect::<Option<_>>()?, Cow::Borrowed(column))
        }
        _ => {
            let classes = states.classes(&reads);
            let each = classes
                .firsts
                .iter()
                .map(|&state| number(&states.env(&reads, state, env)));
            let numbers = each.collect::<Option<_>>()?;
            Source::Table(numbers, Cow::Owned(model::Column::Wide(classes.of_state)))
        }
    };
    let is_boolean = kinds.pop_first().filter(|_| kinds.is_empty())?;
    Some(Column { is_boolean, source })
}

impl Column<'_> {
    fn numbers(&self, states: Range<usize>) -> Option<Vec<i64>> {
        let (operator, operands) = match &self.source {
            Source::Constant(number) => return Some(vec![*number; states.len()]),
            Source::Table(numbers, indices) => {
                return Some(states.map(|it| numbers[indices.get(it) as usize]).collect());
            }
            Source::Operator(operator, operands) => (*operator, operands),
        };
        let mut each = operands.iter().map(|it| it.numbers(states.clone()));
        let first = each.next()??;
        match (operator, operands.len()) {
            (Not, _) => Some(first.into_iter().map(|it| 1 - it).collect()),
            (If, _) => {
                let branches = each.next()??.into_iter().zip(each.next()??);
                Some(
                    first
                        .iter()
                        .zip(branches)
                        .map(|(&c, (a, b))| if c == 1 { a } else { b })
                        .collect(),
                )
            }
            (_, 1) => first
                .into_iter()
                .map(|it| arithmetic(operator, &[it])?)
                .collect(),
            _ => each.try_fold(first, |mut left, right| {
                for (a, b) in left.iter_mut().zip(right?) {
                    *a = binary(operator, *a, b)?;
                }
                Some(left)
            }),
        }
    }
}

#[inline]
fn binary(operator: Operator, a: i64, b: i64) -> Option<i64> {
    Some(match operator {
        Connective(And) => a & b,
        Connective(Or) => a | b,
        Connective(Implies) | AtMost => (a <= b).into(),
        Equal => (a == b).into(),
        Unequal => (a != b).into(),
        Less => (a < b).into(),
        Greater => (a > b).into(),
        AtLeast => (a >= b).into(),
        _ => arithmetic(operator, &[a, b])??,
    })
}
