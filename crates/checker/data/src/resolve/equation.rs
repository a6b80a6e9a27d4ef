//! Binds the names in an equation, and decides what it is: a rule, a law or a lemma.

use super::{expression::Resolver, names::Setting};
use crate::evaluate::{Binding, Equation, Equations, Expression, Function, Kind};
use crate::evaluate::{Pattern, Placed, Purpose, Signature, Sort};
use crate::syntax::{Connective, Force, Key, Operator, Outcome, WrittenEquation};
use std::collections::BTreeSet;

/// Drops the variables that an equation does not use. Returns the names that it mentions, and
/// those on its left side.
pub fn survey<'a>(equation: &mut WrittenEquation<'a>) -> Outcome<[Vec<Key<'a>>; 2]> {
    let (signature, mut used) = (Signature::default(), BTreeSet::new());
    let mut resolver = Resolver::new(&signature, Setting::Equation, &equation.cut_off);
    let all = std::mem::take(&mut equation.variables);
    for variable in &all {
        resolver.bind(variable)?;
    }
    resolver.mentions.keys.clear();
    resolver.resolve(&equation.left, false)?.free(&mut used);
    for variable in &used {
        resolver.mentions.sort(&all[variable.0].sort.kind);
    }
    let on_left = resolver.mentions.keys.clone();
    for part in equation.condition.iter().chain([&equation.right]) {
        resolver.resolve(part, false)?.free(&mut used);
    }
    equation.variables = used.iter().map(|each| all[each.0].clone()).collect();
    equation.variables.sort_by_key(|variable| variable.name);
    for variable in &equation.variables {
        resolver.mentions.sort(&variable.sort.kind);
    }
    Ok([resolver.mentions.keys, on_left])
}

pub fn add(written: &WrittenEquation, signature: &Signature, all: &mut Equations) -> Outcome<()> {
    let mut resolver = Resolver::new(signature, Setting::Equation, &written.cut_off);
    let variables = written.variables.iter().map(|each| resolver.bind(each));
    let variables = variables.collect::<Outcome<Vec<_>>>()?;
    let mut resolve = |tree| resolver.resolve(tree, false);
    let (mut left, mut arguments) = (resolve(&written.left)?, Vec::new());
    let condition = written.condition.as_ref().map(&mut resolve).transpose()?;
    let right = resolve(&written.right)?;
    // `f(x)(y)` has the patterns `x` and `y`.
    while let (Kind::Apply, Some(_)) = (&left.kind, written.function()) {
        arguments.splice(..0, left.operands.split_off(1));
        left = left.operands.remove(0);
    }
    arguments.splice(..0, left.operands);
    let mut unbound: Vec<_> = variables.iter().cloned().map(Some).collect();
    let Some(patterns) = patterns(arguments, &mut unbound, signature) else {
        // A lemma, such as `other(other(d)) = d`. It cannot be matched against values.
        return Ok(());
    };
    let whole = resolve(&written.left)?;
    let mut equation = Equation {
        overloads: Vec::new(),
        patterns,
        condition,
        right,
    };
    let is_unknown = |name| signature.functions(name).is_empty() && Operator::named(name).is_none();
    match left.kind {
        Kind::Call(callee, _) if callee.overloads.is_empty() => {
            let message = format!("no declaration of `{}` fits this equation", callee.name);
            return whole.span.invalid(message);
        }
        Kind::Call(callee, _) => {
            equation.overloads = callee.overloads;
            all.functions.entry(callee.name).or_default().push(equation);
        }
        Kind::Operator(operator) if is_rule(operator, &whole, signature) => {
            all.operators.entry(operator).or_default().push(equation);
        }
        // Its name is refused wherever it is used.
        Kind::Refused(_) if written.function().is_some_and(is_unknown) => {}
        // Nothing is ever concluded about such a value, so nothing can contradict the equation.
        _ if whole.operands.iter().any(|part| is_opaque(part, signature)) => {}
        _ => all.laws.push(law(whole, equation, variables)),
    }
    Ok(())
}

/// Whether the equations for an operator are applied wherever the operator is. The others have
/// their meaning in more places: in matching labels, in quantifiers, in sets.
fn is_rule(operator: Operator, left: &Expression, signature: &Signature) -> bool {
    use Operator::*;
    let is_cons = |each: &Function| each.purpose == Purpose::Constructor(None);
    let has_cons = |sort| signature.constructors(sort).iter().any(is_cons);
    match operator {
        Less | AtMost => has_cons(&left.operands[0].sort),
        Not | Connective(_) | If | List | Cons | Set | Bag | Update => false,
        _ => !operator.is_comparison(),
    }
}

fn is_opaque(expression: &Expression, signature: &Signature) -> bool {
    matches!(&expression.kind, Kind::Call(callee, _) if !signature.has_equations(&callee.name)
        && signature.functions(&callee.name).iter().all(|each| each.purpose == Purpose::Map))
}

/// `forall variables. condition => left == right`
fn law(left: Expression, equation: Equation, variables: Vec<Binding>) -> Expression {
    let (span, implies) = (left.span, Operator::Connective(Connective::Implies));
    let make = |kind, operands| Expression::new(kind, operands, Sort::Bool, span);
    let mut law = make(Kind::Operator(Operator::Equal), vec![left, equation.right]);
    if let Some(condition) = equation.condition {
        law = make(Kind::Operator(implies), vec![condition, law]);
    }
    let quantify = |body, variable| make(Kind::Quantifier(Force::Universal, variable), vec![body]);
    variables.into_iter().rev().fold(law, quantify)
}

/// `unbound` has, by variable, those that no pattern has bound yet. `None` if a value needs one.
fn patterns(
    arguments: Vec<Expression>,
    unbound: &mut [Option<Binding>],
    signature: &Signature,
) -> Option<Vec<Placed>> {
    let constructs = |all: &[Function]| all.iter().any(Function::is_constructor);
    let mut pattern = |left: Expression| match left.kind {
        Kind::Call(callee, _)
            if !left.operands.is_empty() && constructs(signature.functions(&callee.name)) =>
        {
            let inner = patterns(left.operands, unbound, signature)?;
            Some(Pattern::Constructor(callee, inner))
        }
        Kind::Operator(operator @ (Operator::List | Operator::Cons)) => {
            let inner = patterns(left.operands, unbound, signature)?;
            Some(Pattern::List(inner, operator == Operator::Cons))
        }
        Kind::Variable(x) if unbound[x.0].is_some() => unbound[x.0].take().map(Pattern::Bind),
        Kind::Refused(_) => Some(Pattern::Value(left)),
        _ => {
            let mut free = BTreeSet::new();
            left.free(&mut free);
            let is_bound = free.iter().all(|x| unbound[x.0].is_none());
            is_bound.then_some(Pattern::Value(left))
        }
    };
    let placed = |left: Expression| Some(left.span).zip(pattern(left));
    arguments.into_iter().map(placed).collect()
}
