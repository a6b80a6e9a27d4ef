//! A declared function applied to values: from a `struct` or a `cons`, or by equations.

use super::equations::rewrite;
use super::evaluate::Machine;
use super::expression::{Callee, Equation};
use super::membership::{have_sorts, require};
use super::signature::{Function, Purpose};
use super::sort::Sort;
use super::value::{Head, Value};
use crate::syntax::{Outcome, Span, applied, defer};

/// Every declaration and equation that applies is tried, and all must agree.
/// `None` if no declaration fits the values.
pub fn call(
    it: &mut Machine,
    (callee, equations): (&Callee, &[Equation]),
    values: &[Value],
    span: Span,
) -> Outcome<Option<Value>> {
    let (signature, name) = (it.signature(), &callee.name);
    let generic = values.iter().find_map(Value::innermost);
    let (mut results, mut unanswered, mut fits) = (Vec::new(), Vec::new(), false);
    for (overload, function) in signature.functions(name).iter().enumerate() {
        it.budget().spend(span, 1)?;
        let Some((domain, range)) = function.after(values.len()) else {
            continue;
        };
        let pairs = values[values.len() - domain.len()..].iter().zip(domain);
        // The format has a generic tested against all overloads, for the values that they log.
        let meant = callee.overloads.contains(&overload);
        if !(meant || generic.is_some()) || !pairs.clone().all(|it| signature.resembles(it.0, it.1))
        {
            continue;
        } else if meant && domain.contains(&Sort::Real) {
            return span.unsupported("reals");
        }
        fits |= meant;
        if !have_sorts(it, pairs, span)? {
            continue;
        }
        if meant {
            results.extend(structural(it, function, values, span)?);
            signature.supported(range, span)?;
            // A function stands for itself, and so does what is declared without any equation.
            let is_free = function.purpose == Purpose::Map && !signature.has_equations(name);
            let stands = matches!(range, Sort::Function(..)) || is_free && generic.is_none();
            unanswered.extend(stands.then(|| Head::Call(name.clone(), overload, range.clone())));
        }
        for equation in equations {
            if meant && equation.overloads.contains(&overload) {
                let result = rewrite(it, equation, values)?;
                result
                    .iter()
                    .try_for_each(|result| require(it, result, range, span))?;
                results.extend(result);
            } else if generic.is_some() && equation.patterns.len() == values.len() {
                defer(rewrite(it, equation, values), &mut None)?;
            }
        }
    }
    let text = || applied(name, values);
    match (
        agreed(it, results, (&text, generic), span)?,
        &unanswered[..],
        generic,
    ) {
        (None, [head], _) => Ok(Some(Value::term(head.clone(), values.to_vec()))),
        (None, _, Some(place)) if fits => it.domains().undecidable(place, span),
        (None, ..) if fits => span.unknown(format!(
            "`{}` has no value: no declaration or equation covers it",
            text()
        )),
        (result, ..) => Ok(result),
    }
}

/// The one result of a call, if it has any. `generic` is the place of one in its arguments.
pub fn agreed(
    it: &mut Machine,
    mut results: Vec<Value>,
    (text, generic): (&dyn Fn() -> String, Option<usize>),
    span: Span,
) -> Outcome<Option<Value>> {
    results.dedup();
    match (&results[..], generic) {
        ([] | [_], _) => Ok(results.pop()),
        (_, Some(place)) => it.domains().undecidable(place, span),
        ([a, b, ..], _) => {
            let reason = format!("its declarations and equations give both {a} and {b}");
            span.invalid(format!("`{}` is ambiguous: {reason}", text()))
        }
    }
}

/// What a constructor, projection or recogniser gives without equations.
fn structural(
    it: &mut Machine,
    function: &Function,
    values: &[Value],
    span: Span,
) -> Outcome<Option<Value>> {
    let (signature, (fields, _)) = (it.signature(), function.fields());
    let mut built_by = |rank| {
        it.known(&values[0], span)?;
        let mut builders = signature.builders(&values[0]).into_iter();
        Ok(builders
            .any(|f| *f.fields().1 == fields[0] && f.purpose == Purpose::Constructor(Some(rank))))
    };
    Ok(match function.purpose {
        _ if values.len() != fields.len() => None,
        Purpose::Map => None,
        Purpose::Constructor(_) => Some(Value::named(function.name.clone(), values.to_vec())),
        Purpose::Recogniser(rank) => Some(Value::Bool(built_by(rank)?)),
        Purpose::Projection(rank, index) => {
            let parts = built_by(rank)?.then(|| values[0].parts()).flatten();
            parts.map(|(_, arguments)| arguments[index].clone())
        }
    })
}
