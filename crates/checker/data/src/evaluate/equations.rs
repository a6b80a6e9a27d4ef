//! One equation, applied from left to right.

use super::compare::equal;
use super::evaluate::Machine;
use super::expression::{Callee, Equation, Kind, Pattern, Variable};
use super::membership::has_sort;
use super::sort::{Container, Sort};
use super::value::{Head, Value};
use crate::syntax::Outcome;

/// The variables of an equation that have a value so far.
type Matched = Vec<(Variable, Value)>;

/// The result, if the equation applies to these arguments or to the first of them.
pub fn rewrite(it: &mut Machine, equation: &Equation, values: &[Value]) -> Outcome<Option<Value>> {
    let (mut env, span) = (Vec::new(), equation.right.span);
    it.budget().spend(span, 1)?;
    let Some((values, rest)) = values.split_at_checked(equation.patterns.len()) else {
        return Ok(None);
    };
    let mut applies = all_match(it, &equation.patterns, values, &mut env)?;
    if let Some(condition) = &equation.condition {
        applies = applies && it.holds(condition, &env)?;
    }
    match applies
        .then(|| it.value(&equation.right, &env))
        .transpose()?
    {
        Some(function) if !rest.is_empty() => it.apply(&function, rest, span).map(Some),
        result => Ok(result),
    }
}

/// Matches from left to right, up to the first that fails.
fn all_match(
    it: &mut Machine,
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

fn matches(it: &mut Machine, pattern: &Pattern, value: &Value, env: &mut Matched) -> Outcome<bool> {
    // Otherwise the equation is for another overload, whatever it may use.
    let signature = it.signature();
    let may_give = |callee: &Callee, arguments| {
        let mut stages = signature
            .functions(&callee.name)
            .iter()
            .filter_map(|it| it.after(arguments));
        stages.any(|(_, range)| signature.resembles(value, range))
    };
    match pattern {
        Pattern::Bind(binding) => {
            let place = env.partition_point(|bound| bound.0 < binding.variable);
            env.insert(place, (binding.variable, value.clone()));
            has_sort(it, value, &binding.sort, binding.span)
        }
        Pattern::Constructor(callee, patterns, _) if !may_give(callee, patterns.len()) => Ok(false),
        Pattern::Constructor(callee, patterns, span) => {
            match it.known(value, *span).map(|()| value.parts())? {
                Some((Head::Constructor(name), values)) if *name == callee.name => {
                    (it.budget()).nested(*span, || all_match(it, patterns, values, env))
                }
                _ => Ok(false),
            }
        }
        Pattern::List(..)
            if !signature.resembles(value, &Sort::container(Container::List, false, Sort::Any)) =>
        {
            Ok(false)
        }
        Pattern::List(patterns, open, span) => {
            it.known(value, *span)?;
            let mut values = value.parts().map_or(&[][..], |it| it.1).to_vec();
            it.budget().spend(*span, values.len() / 4)?;
            if *open && values.len() >= patterns.len() - 1 {
                let rest = values.split_off(patterns.len() - 1);
                values.push(Value::term(Head::List, rest));
            }
            (it.budget()).nested(*span, || all_match(it, patterns, &values, env))
        }
        Pattern::Value(expression) => match &expression.kind {
            Kind::Call(callee, None) if !may_give(callee, expression.operands.len()) => Ok(false),
            _ => {
                let wanted = it.value(expression, env)?;
                // As in mCRL2, a constant without a value matches only itself.
                match wanted.is_opaque() {
                    true => Ok(wanted == *value),
                    false => equal(it, &wanted, value, expression.span),
                }
            }
        },
    }
}
