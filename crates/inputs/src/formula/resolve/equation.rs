//! Binds the names in an equation, and turns its left side into patterns.

use super::expression::{Resolver, Setting};
use super::mentions::Mentions;
use crate::formula::data::expression::{Binding, Equation, Expression, Kind, Pattern};
use crate::formula::data::signature::{Role, Signature};
use crate::formula::syntax::declaration;
use crate::formula::syntax::fault::Outcome;
use std::collections::BTreeSet;

/// Drops the variables that an equation does not use. Returns what it mentions.
pub fn survey<'a>(equation: &mut declaration::Equation<'a>) -> Outcome<Mentions<'a>> {
    let signature = Signature::default();
    let mut resolver = Resolver::new(&signature, Setting::Equation, &equation.cut_off);
    for variable in &equation.variables {
        resolver.bind(variable)?;
    }
    resolver.mentions().keys.clear();
    let mut used = BTreeSet::new();
    for part in equation
        .condition
        .iter()
        .chain([&equation.left, &equation.right])
    {
        resolver.expression(part)?.free(&mut used);
    }
    let (_, mut mentions, _) = resolver.finish();
    equation.variables = used
        .iter()
        .map(|it| equation.variables[it.0].clone())
        .collect();
    equation.variables.sort_by_key(|variable| variable.name);
    equation
        .variables
        .iter()
        .for_each(|it| mentions.sort(&it.sort.kind));
    Ok(mentions)
}

pub fn resolve(written: &declaration::Equation, signature: &Signature) -> Outcome<Equation> {
    let mut resolver = Resolver::new(signature, Setting::Equation, &written.cut_off);
    let variables = written
        .variables
        .iter()
        .map(|it| resolver.bind(it).map(Some));
    let mut unbound = variables.collect::<Outcome<Vec<_>>>()?;
    let arguments = resolver.expression(&written.left)?.operands.into_iter();
    Ok(Equation {
        patterns: arguments
            .map(|it| pattern(it, &mut unbound, signature))
            .collect(),
        condition: (written.condition.as_ref().map(|it| resolver.expression(it))).transpose()?,
        right: resolver.expression(&written.right)?,
    })
}

/// `unbound` has, by variable, those that no pattern has bound yet.
fn pattern(left: Expression, unbound: &mut [Option<Binding>], signature: &Signature) -> Pattern {
    let constructs = |name| {
        let mut functions = signature.functions(name).iter();
        functions.any(|it| matches!(it.role, Role::Constructor(_)))
    };
    match &left.kind {
        Kind::Variable(variable) => match unbound[variable.0].take() {
            Some(binding) => Pattern::Bind(Binding {
                span: left.span,
                ..binding
            }),
            None => Pattern::Value(left),
        },
        Kind::Call(name, _) if !left.operands.is_empty() && constructs(name) => {
            let inner = left
                .operands
                .into_iter()
                .map(|it| pattern(it, unbound, signature));
            Pattern::Constructor(name.clone(), inner.collect(), left.span)
        }
        _ => Pattern::Value(left),
    }
}
