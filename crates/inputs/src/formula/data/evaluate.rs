//! What the operations of this folder need from the evaluator, which in turn calls them.

use super::budget::Budget;
use super::domain::Domains;
use super::expression::{Binding, Env, Expression};
use super::signature::Signature;
use super::value::Value;
use crate::formula::syntax::fault::{HERE, Outcome, defer};
use crate::formula::syntax::tree::Force;

pub trait Evaluate<'a>: Sized {
    fn signature(&self) -> &'a Signature<'a>;
    fn budget(&self) -> &'a Budget;
    fn domains(&mut self) -> &mut Domains<'a>;
    fn value(&mut self, expression: &Expression, env: &Env) -> Outcome<Value>;

    fn values(&mut self, all: &[Expression], env: &Env) -> Outcome<Vec<Value>> {
        all.iter().map(|it| self.value(it, env)).collect()
    }

    fn holds(&mut self, expression: &Expression, env: &Env) -> Outcome<bool> {
        match self.value(expression, env)? {
            Value::Bool(value) => Ok(value),
            _ => (expression.span).invalid(format!("{HERE} is not of sort Bool")),
        }
    }

    /// The outcome of `body` for each value of a quantifier. Every value is tried, so that what
    /// is logged for outer quantifiers does not depend on the order.
    fn cases<T>(
        &mut self,
        force: Force,
        binding: &Binding,
        mut body: impl FnMut(&mut Self, Value) -> Outcome<T>,
    ) -> Outcome<Vec<Outcome<T>>> {
        let (domain, mut outcomes) = (self.domains().open(force, binding, false)?, Vec::new());
        while let Some(value) = self.domains().next(domain)? {
            let mut unknown = None;
            let known = defer(body(self, value), &mut unknown)?;
            outcomes.extend(known.map(Ok).or(unknown.map(Err)));
        }
        self.domains().close(domain);
        Ok(outcomes)
    }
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
