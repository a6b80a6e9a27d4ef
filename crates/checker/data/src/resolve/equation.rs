//! Binds the names in an equation, and decides what it is: a rule, a law or a lemma.

use super::expression::Resolver;
use super::mentions::Mentions;
use super::names::Setting;
use crate::evaluate::{
    Binding, Equation, Equations, Expression, Kind, Pattern, Purpose, Signature, Sort,
};
use crate::syntax::{Connective, Force, Key, Operator, Outcome, WrittenEquation};
use std::collections::BTreeSet;

/// Drops the variables that an equation does not use. Returns what it mentions, and the names
/// on its left side.
pub fn survey<'a>(equation: &mut WrittenEquation<'a>) -> Outcome<(Mentions<'a>, Vec<Key<'a>>)> {
    let signature = Signature::default();
    let mut resolver = Resolver::new(&signature, Setting::Equation, &equation.cut_off);
    for variable in &equation.variables {
        resolver.bind(variable)?;
    }
    resolver.mentions().keys.clear();
    let mut used = BTreeSet::new();
    resolver.resolve(&equation.left, false)?.free(&mut used);
    used.iter().for_each(|it| {
        resolver
            .mentions()
            .sort(&equation.variables[it.0].sort.kind)
    });
    let on_left = resolver.mentions().keys.clone();
    for part in equation.condition.iter().chain([&equation.right]) {
        resolver.resolve(part, false)?.free(&mut used);
    }
    let (mut mentions, _) = resolver.finish();
    equation.variables = used
        .iter()
        .map(|it| equation.variables[it.0].clone())
        .collect();
    equation.variables.sort_by_key(|variable| variable.name);
    equation
        .variables
        .iter()
        .for_each(|it| mentions.sort(&it.sort.kind));
    Ok((mentions, on_left))
}

pub fn add(written: &WrittenEquation, signature: &Signature, all: &mut Equations) -> Outcome<()> {
    let mut resolver = Resolver::new(signature, Setting::Equation, &written.cut_off);
    let variables = written.variables.iter().map(|it| resolver.bind(it));
    let variables = variables.collect::<Outcome<Vec<_>>>()?;
    let mut resolve = |tree| resolver.resolve(tree, false);
    let (mut left, mut later) = (resolve(&written.left)?, Vec::new());
    let condition = written.condition.as_ref().map(&mut resolve).transpose()?;
    let right = resolve(&written.right)?;
    // `f(x)(y)` has the patterns `x` and `y`.
    while let (Kind::Apply, Some(_)) = (&left.kind, written.function()) {
        later.splice(..0, left.operands.split_off(1));
        left = left.operands.remove(0);
    }
    let arguments = left.operands.drain(..).chain(later);
    let mut unbound: Vec<_> = variables.iter().cloned().map(Some).collect();
    let patterns = arguments.map(|it| pattern(it, &mut unbound, signature));
    let Some(patterns) = patterns.collect::<Option<Vec<_>>>() else {
        // A lemma, such as `other(other(d)) = d`. It cannot be matched against values.
        return Ok(());
    };
    let again = resolve(&written.left)?;
    let mut equation = Equation {
        overloads: Vec::new(),
        patterns,
        condition,
        right,
    };
    match left.kind {
        Kind::Call(callee, _) => {
            equation.overloads = callee.overloads;
            if equation.overloads.is_empty() {
                return again.span.invalid(format!(
                    "no declaration of `{}` fits this equation",
                    callee.name
                ));
            }
            all.functions.add(callee.name, equation);
        }
        Kind::Operator(operator) if is_rule(operator, &again, signature) => {
            all.operators.add(operator, equation)
        }
        // Its name is refused wherever it is used.
        Kind::Refused(_)
            if written.function().is_some_and(|it| {
                signature.functions(it).is_empty() && Operator::named(it).is_none()
            }) => {}
        // Nothing is ever concluded about such a value, so nothing can contradict the equation.
        _ if again.operands.iter().any(|it| is_opaque(it, signature)) => {}
        _ => all.laws.push(law(again, equation, variables)),
    }
    Ok(())
}

/// Whether the equations for an operator are applied wherever the operator is. The others have
/// their meaning in more places: in matching labels, in quantifiers, in sets.
fn is_rule(operator: Operator, left: &Expression, signature: &Signature) -> bool {
    use Operator::*;
    match operator {
        Less | AtMost => {
            let mut constructors = signature.constructors(&left.operands[0].sort).iter();
            constructors.any(|it| it.purpose == Purpose::Constructor(None))
        }
        Not | Connective(_) | If | List | Cons | Set | Bag | Update => false,
        _ => !operator.is_comparison(),
    }
}

fn is_opaque(expression: &Expression, signature: &Signature) -> bool {
    matches!(&expression.kind, Kind::Call(callee, _) if !signature.has_equations(&callee.name)
        && signature.functions(&callee.name).iter().all(|it| it.purpose == Purpose::Map))
}

/// `forall variables. condition => left == right`
fn law(left: Expression, equation: Equation, variables: Vec<Binding>) -> Expression {
    let span = left.span;
    let make = |kind, operands| Expression::new(kind, operands, Sort::Bool, span);
    let mut law = make(Kind::Operator(Operator::Equal), vec![left, equation.right]);
    if let Some(condition) = equation.condition {
        law = make(
            Kind::Operator(Operator::Connective(Connective::Implies)),
            vec![condition, law],
        );
    }
    let quantify = |body, variable| make(Kind::Quantifier(Force::Universal, variable), vec![body]);
    variables.into_iter().rev().fold(law, quantify)
}

/// `unbound` has, by variable, those that no pattern has bound yet. `None` if this needs one.
fn pattern(
    left: Expression,
    unbound: &mut [Option<Binding>],
    signature: &Signature,
) -> Option<Pattern> {
    let (span, mut free) = (left.span, BTreeSet::new());
    let mut inner = |all: Vec<_>| {
        all.into_iter()
            .map(|it| pattern(it, unbound, signature))
            .collect::<Option<_>>()
    };
    let constructs = |name| {
        signature
            .functions(name)
            .iter()
            .any(|it| matches!(it.purpose, Purpose::Constructor(_)))
    };
    match left.kind {
        Kind::Call(callee, _) if !left.operands.is_empty() && constructs(&callee.name) => {
            Some(Pattern::Constructor(callee, inner(left.operands)?, span))
        }
        Kind::Operator(it @ (Operator::List | Operator::Cons)) => Some(Pattern::List(
            inner(left.operands)?,
            it == Operator::Cons,
            span,
        )),
        Kind::Variable(variable) if unbound[variable.0].is_some() => unbound[variable.0]
            .take()
            .map(|it| Pattern::Bind(Binding { span, ..it })),
        Kind::Refused(_) => Some(Pattern::Value(left)),
        _ => {
            left.free(&mut free);
            free.iter()
                .all(|it| unbound[it.0].is_none())
                .then_some(Pattern::Value(left))
        }
    }
}
