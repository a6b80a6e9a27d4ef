//! The value of an expression.

use super::budget::Budget;
use super::domain::Domains;
use super::evaluate::{Evaluate, junction};
use super::expression::{Env, Equations, Expression, Kind, extended, lookup};
use super::signature::Signature;
use super::value::Value;
use super::{calls, operators};
use crate::formula::syntax::fault::{Cause, HERE, Outcome};
use crate::formula::syntax::operator::Operator;
use crate::formula::syntax::tree::{Connective, Force, applied};
use crate::limits;

pub struct Evaluator<'a> {
    signature: &'a Signature<'a>,
    equations: &'a Equations,
    budget: &'a Budget,
    domains: Domains<'a>,
    /// Calls that are under way.
    calls: usize,
}

impl<'a> Evaluator<'a> {
    pub fn new(signature: &'a Signature<'a>, equations: &'a Equations, budget: &'a Budget) -> Self {
        Evaluator {
            signature,
            equations,
            budget,
            domains: Domains::new(signature, budget),
            calls: 0,
        }
    }

    fn compute(&mut self, expression: &Expression, env: &Env) -> Outcome<Value> {
        let (operands, span) = (&expression.operands[..], expression.span);
        Ok(match (&expression.kind, operands) {
            (Kind::Constant(value), _) => value.clone(),
            (Kind::Refused(fault), _) => return Err(fault.clone()),
            (Kind::Variable(variable), _) => match lookup(env, *variable) {
                Some(value) if value.size() as u64 > limits::VALUE_SIZE.most() => {
                    let what = "lists, sets, bags, reals and very large values";
                    let message = format!("{HERE} has a value that is not supported: {what}");
                    return span.fail(Cause::Unsupported, message);
                }
                Some(value) => value.clone(),
                None => return span.invalid(format!("no constructor pattern binds {HERE}")),
            },
            (Kind::Operator(Operator::Not), [operand]) => Value::Bool(!self.holds(operand, env)?),
            (&Kind::Operator(Operator::Connective(operator)), _) => {
                let each = (0..).zip(operands);
                let each = each.map(|(i, it)| Ok(self.holds(it, env)? != operator.negates(i)));
                Value::Bool(junction(Force::of(operator == Connective::And), each)?)
            }
            (Kind::Operator(Operator::If), [condition, yes, no]) => {
                let branch = if self.holds(condition, env)? { yes } else { no };
                self.value(branch, env)?
            }
            (Kind::Quantifier(force, binding), _) => {
                let cases = self.cases(*force, binding, |this, value| {
                    this.budget.spend(span, env.len())?;
                    this.holds(&operands[0], &extended(env, binding.variable, value))
                })?;
                Value::Bool(junction(*force, cases)?)
            }
            (Kind::Operator(operator), _) => {
                let values = self.values(operands, env)?;
                operators::apply(self, *operator, &values, span)?
            }
            (Kind::Term(name), _) => Value::named(name.clone(), self.values(operands, env)?),
            (Kind::Call(name, built_in), _) => {
                let values = self.values(operands, env)?;
                self.calls += 1;
                let result = calls::call(self, (name, self.equations.get(name)), &values, span);
                self.calls -= 1;
                let outermost = self.calls == 0 && self.signature.has_equations(name);
                let result = result.map_err(|fault| match outermost {
                    true => fault.blame(format!("the equations for `{name}` may not end")),
                    false => fault,
                })?;
                match (result, built_in) {
                    (Some(result), _) => result,
                    (None, Some(operator)) => operators::apply(self, *operator, &values, span)?,
                    _ => operators::ill_sorted(
                        self.signature,
                        applied(name, &values),
                        &values,
                        span,
                    )?,
                }
            }
        })
    }
}

impl<'a> Evaluate<'a> for Evaluator<'a> {
    fn signature(&self) -> &'a Signature<'a> {
        self.signature
    }

    fn budget(&self) -> &'a Budget {
        self.budget
    }

    fn domains(&mut self) -> &mut Domains<'a> {
        &mut self.domains
    }

    fn value(&mut self, expression: &Expression, env: &Env) -> Outcome<Value> {
        let span = expression.span;
        let value = self.budget.nested(span, || self.compute(expression, env))?;
        span.within(limits::VALUE_SIZE, value.size())?;
        self.budget.spend(span, value.size() / 4)?;
        Ok(value)
    }
}
