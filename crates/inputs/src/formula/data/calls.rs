//! A declared function applied to values: from a `struct`, or by equations.

use super::compare::{have_sorts, require};
use super::equations::rewrite;
use super::evaluate::Evaluate;
use super::expression::Equation;
use super::signature::{Function, Role};
use super::sort::{INT, Sort};
use super::value::Value;
use crate::formula::syntax::fault::{Cause, Outcome, Span};
use crate::formula::syntax::tree::applied;

/// Every declaration and equation that applies is tried, and all must agree.
/// `None` if no declaration fits the values.
pub fn call<'a>(
    it: &mut impl Evaluate<'a>,
    (name, equations): (&str, &[Equation]),
    values: &[Value],
    span: Span,
) -> Outcome<Option<Value>> {
    let (signature, real) = (it.signature(), Sort::Unsupported("Real".into()));
    let (declared, left_out) = (signature.functions(name), signature.left_out(name));
    (it.budget()).spend(span, 1 + declared.len() + name.len() / 16)?;
    let fits = |(value, sort)| signature.resembles(value, if sort == &real { &INT } else { sort });
    let mut candidates: Vec<_> = (declared.iter())
        .filter(|f| f.domain.len() == values.len() && values.iter().zip(&f.domain).all(fits))
        .collect();
    let (fitting, text) = (candidates.len(), || applied(name, values));
    candidates.retain(|function| !function.domain.contains(&real));
    // mCRL2 picks an overload by the sort that a number is written with, which we do not know.
    // So all must agree, and we must be able to compute them all.
    if fitting > 1 && (candidates.len() < fitting || left_out.is_some()) {
        let reason = "it is overloaded, in part on reals or by unsupported equations";
        let message = format!("`{}` has no value: {reason}", text());
        return span.fail(Cause::Unsupported, message);
    } else if candidates.is_empty() {
        return Ok(None);
    }
    let mut results = Vec::new();
    for function in candidates {
        if !have_sorts(it, values, &function.domain, span)? {
            continue;
        }
        results.extend(structural(it, function, values, span)?);
        signature.supported(&function.range, span)?;
        for equation in equations {
            if let Some(result) = rewrite(it, equation, values)? {
                require(it, &result, &function.range, span)?;
                results.push(result);
            }
        }
    }
    results.dedup();
    match (
        &results[..],
        values.iter().find_map(Value::innermost),
        left_out,
    ) {
        ([result], ..) => Ok(Some(result.clone())),
        ([], _, Some(fault)) => fault.span.unknown(&fault.message),
        (_, Some(place), _) => it.domains().undecidable(place, span),
        ([], ..) => {
            let reason = "no declaration or equation covers it";
            span.unknown(format!("`{}` has no value: {reason}", text()))
        }
        ([a, b, ..], ..) => {
            let reason = format!("its declarations and equations give both {a} and {b}");
            span.invalid(format!("`{}` is ambiguous: {reason}", text()))
        }
    }
}

/// What a constructor, projection or recogniser gives without equations.
fn structural<'a>(
    it: &mut impl Evaluate<'a>,
    function: &Function,
    values: &[Value],
    span: Span,
) -> Outcome<Option<Value>> {
    let built_by = |rank| {
        let mut builders = it.signature().builders(&values[0]).into_iter();
        builders.any(|f| f.range == function.domain[0] && f.role == Role::Constructor(rank))
    };
    Ok(match (function.role, values) {
        (Role::Map, _) => None,
        (Role::Constructor(_), _) => Some(Value::named(function.name.clone(), values.to_vec())),
        (_, [Value::Generic(generic)]) => return it.domains().undecidable(generic.place, span),
        (Role::Recogniser(rank), _) => Some(Value::Bool(built_by(rank))),
        (Role::Projection(rank, index), _) => {
            let parts = values[0].parts().filter(|_| built_by(rank));
            parts.map(|(_, arguments)| arguments[index].clone())
        }
    })
}
