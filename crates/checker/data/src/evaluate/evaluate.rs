//! What the operations of this folder need from the evaluator, which in turn calls them.

use super::budget::Budget;
use super::domain::Domains;
use super::expression::{Binding, Env, Expression};
use super::memo::Memo;
use super::signature::Signature;
use super::value::{Head, Value};
use crate::syntax::{Force, HERE, Operator, Outcome, Span, defer};

pub type Machine<'a> = dyn Evaluate<'a> + 'a;

pub trait Evaluate<'a> {
    fn signature(&self) -> &'a Signature<'a>;
    fn budget(&self) -> &'a Budget;
    fn domains(&mut self) -> &mut Domains<'a>;
    fn memo(&mut self) -> &mut Memo;
    fn value(&mut self, expression: &Expression, env: &Env) -> Outcome<Value>;

    /// The result of a function, or the count that a set or bag has of a value.
    fn apply(&mut self, function: &Value, arguments: &[Value], span: Span) -> Outcome<Value>;

    /// The result that the equations for an operator give.
    fn defined(
        &mut self,
        operator: Operator,
        values: &[Value],
        span: Span,
    ) -> Outcome<Option<Value>>;

    /// Fails on a value that cannot be looked into: one that is generic or opaque.
    fn known(&mut self, value: &Value, span: Span) -> Outcome<()> {
        match value {
            Value::Generic(generic) => {
                self.domains().split(generic.place)?;
                self.domains().undecidable(generic.place, span)
            }
            _ if value.is_opaque() => {
                let cause = match value.parts() {
                    Some((Head::Call(..), _)) => "no equation gives it one",
                    _ => "it is undefined, a real, or no data that mucert reads",
                };
                span.unknown(format!("{HERE} needs the value of `{value}`, but {cause}"))
            }
            _ => Ok(()),
        }
    }

    fn values(&mut self, all: &[Expression], env: &Env) -> Outcome<Vec<Value>> {
        all.iter().map(|it| self.value(it, env)).collect()
    }

    fn holds(&mut self, expression: &Expression, env: &Env) -> Outcome<bool> {
        match self.value(expression, env)? {
            Value::Bool(value) => Ok(value),
            value if value.is_opaque() => self.known(&value, expression.span).map(|()| false),
            _ => (expression.span).invalid(format!("{HERE} is not of sort Bool")),
        }
    }
}

/// The outcome of `body` for each value of a quantifier. Every value is tried, so that what
/// is logged for outer quantifiers does not depend on the order.
pub fn cases<'a, E: Evaluate<'a> + ?Sized, T>(
    it: &mut E,
    force: Force,
    binding: &Binding,
    mut body: impl FnMut(&mut E, Value) -> Outcome<T>,
) -> Outcome<Vec<Outcome<T>>> {
    let (domain, mut outcomes) = (it.domains().open(force, binding, false)?, Vec::new());
    while let Some(value) = it.domains().next(domain)? {
        let mut unknown = None;
        let known = defer(body(it, value.clone()), &mut unknown)?;
        outcomes.extend(known.map(Ok).or(unknown.map(Err)).map(|it| (value, it)));
    }
    outcomes.retain(|(value, _)| !it.domains().is_replaced(domain, value));
    it.domains().close(domain);
    Ok(outcomes.into_iter().map(|(_, outcome)| outcome).collect())
}

/// A conjunction or disjunction. It stops at an operand that decides it, which absorbs unknowns.
pub fn junction(force: Force, operands: impl IntoIterator<Item = Outcome<bool>>) -> Outcome<bool> {
    let (neutral, mut unknown) = (force == Force::Universal, None);
    for operand in operands {
        if defer(operand, &mut unknown)? == Some(!neutral) {
            return Ok(!neutral);
        }
    }
    unknown.map_or(Ok(neutral), Err)
}
