//! One equation, applied from left to right.

use super::compare::{equal, has_sort};
use super::evaluate::Evaluate;
use super::expression::{Equation, Kind, Pattern, Variable};
use super::value::{Head, Value};
use crate::formula::syntax::fault::Outcome;

/// The variables of an equation that have a value so far.
type Matched = Vec<(Variable, Value)>;

/// The right side, if the equation applies to these arguments.
pub fn rewrite<'a>(
    it: &mut impl Evaluate<'a>,
    equation: &Equation,
    values: &[Value],
) -> Outcome<Option<Value>> {
    it.budget().spend(equation.right.span, 1)?;
    let mut env = Vec::new();
    let mut applies = all_match(it, &equation.patterns, values, &mut env)?;
    if let Some(condition) = &equation.condition {
        applies = applies && it.holds(condition, &env)?;
    }
    applies.then(|| it.value(&equation.right, &env)).transpose()
}

/// Matches from left to right, up to the first that fails.
fn all_match<'a>(
    it: &mut impl Evaluate<'a>,
    patterns: &[Pattern],
    values: &[Value],
    env: &mut Matched,
) -> Outcome<bool> {
    let mut all = patterns.len() == values.len();
    for (pattern, value) in patterns.iter().zip(values) {
        all = all && matches(it, pattern, value, env)?;
    }
    Ok(all)
}

fn matches<'a>(
    it: &mut impl Evaluate<'a>,
    pattern: &Pattern,
    value: &Value,
    env: &mut Matched,
) -> Outcome<bool> {
    // Otherwise the equation is for another overload, whatever it may use.
    let signature = it.signature();
    let may_give = |name| {
        let mut overloads = signature.functions(name).iter();
        overloads.any(|function| signature.resembles(value, &function.range))
    };
    match pattern {
        Pattern::Bind(binding) => {
            let place = env.partition_point(|bound| bound.0 < binding.variable);
            env.insert(place, (binding.variable, value.clone()));
            has_sort(it, value, &binding.sort, binding.span)
        }
        Pattern::Constructor(name, patterns, span) => match (value, value.parts()) {
            _ if !may_give(name) => Ok(false),
            (Value::Generic(generic), _) => it.domains().undecidable(generic.place, *span),
            (_, Some((Head::Constructor(own), values))) if own == name => {
                (it.budget()).nested(*span, || all_match(it, patterns, values, env))
            }
            _ => Ok(false),
        },
        Pattern::Value(expression) => match &expression.kind {
            Kind::Call(name, None) if !may_give(name) => Ok(false),
            Kind::Refused(_) => Ok(false),
            _ => {
                let wanted = it.value(expression, env)?;
                equal(it, &wanted, value, expression.span)
            }
        },
    }
}
