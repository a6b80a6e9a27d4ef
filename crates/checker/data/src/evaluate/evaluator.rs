//! The value of an expression.

use super::{Budget, DomainId, Env, Equations, Expression, Head, Kind, Lambda, Signature, Sort};
use super::{Value, domain, extended, extent::Extent, lookup, memo::Memo};
use crate::limits;
use crate::syntax::{Cause, Connective, Force, HERE, Operator, Outcome, Span, defer};
use std::collections::HashMap;
use std::sync::Arc;

pub struct Evaluator<'a> {
    pub signature: &'a Signature<'a>,
    pub budget: &'a Budget,
    pub(super) equations: &'a Equations,
    /// Only a cautious translation looks into a generic.
    pub(super) cautious: bool,
    /// The text that is being worked on, which is the place of any fault.
    pub(super) span: Span,
    pub(super) domains: Vec<domain::Domain>,
    pub(super) places: Vec<domain::Place>,
    /// The lasting domains that may have new values.
    pub grown: Vec<DomainId>,
    /// For warnings: how often a value was logged.
    pub logs: usize,
    pub(super) extents: HashMap<Sort, Extent>,
    /// By their texts.
    pub(super) lambdas: HashMap<Arc<str>, Arc<Lambda>>,
    pub(super) memo: Memo,
}

impl<'a> Evaluator<'a> {
    pub fn new(
        signature: &'a Signature<'a>,
        equations: &'a Equations,
        budget: &'a Budget,
        cautious: bool,
    ) -> Self {
        Evaluator {
            signature,
            budget,
            equations,
            cautious,
            span: Span::default(),
            domains: Vec::new(),
            places: Vec::new(),
            grown: Vec::new(),
            logs: 0,
            extents: HashMap::new(),
            lambdas: HashMap::new(),
            memo: Memo::default(),
        }
    }

    /// Refuses an equation that would change the meaning of what is built in.
    pub fn check_laws(&mut self) -> Outcome<()> {
        for law in &self.equations.laws {
            let cause = match self.attempt(law, &[]) {
                Some(Value::Bool(true)) => continue,
                Some(_) => "contradicts",
                None => "may contradict",
            };
            let message = format!(
                "the equation for {HERE} {cause} the built-in meaning, in which different \
                 constructors give different values: use a function with a name of its own"
            );
            return law.span.fail(Cause::Unsupported, message);
        }
        Ok(())
    }

    /// The value, for a caller that concludes nothing from a fault. This is the only place where
    /// a fault of evaluation is set aside, whatever its cause. The caches keep nothing that rests
    /// on failed work, so the fault is met again wherever a verdict needs the value.
    #[expect(clippy::disallowed_methods, reason = "it is met again if it matters")]
    pub fn attempt(&mut self, expression: &Expression, env: &Env) -> Option<Value> {
        self.budget.apart(|| self.value(expression, env)).ok()
    }

    pub fn value(&mut self, expression: &Expression, env: &Env) -> Outcome<Value> {
        let compute = |this: &mut Self| this.compute(expression, env);
        self.at(expression.span, |this| this.nested(compute))
    }

    pub fn values(&mut self, all: &[Expression], env: &Env) -> Outcome<Vec<Value>> {
        all.iter().map(|each| self.value(each, env)).collect()
    }

    pub fn holds(&mut self, test: &Expression, env: &Env) -> Outcome<bool> {
        match self.value(test, env)? {
            Value::Bool(value) => return Ok(value),
            value if value.is_opaque() => self.at(test.span, |this| this.known(&value))?,
            _ => {}
        }
        test.span.invalid(format!("{HERE} is not of sort Bool"))
    }

    fn compute(&mut self, expression: &Expression, env: &Env) -> Outcome<Value> {
        match (&expression.kind, &expression.operands[..]) {
            (Kind::Constant(value), _) => Ok(value.clone()),
            (Kind::Refused(fault), _) => Err(fault.clone()),
            (Kind::Variable(variable), _) => {
                let cause = "no pattern binds it, or its `whr` is undefined";
                let unbound = || self.unknown(format!("{HERE} has no value: {cause}"));
                lookup(env, *variable).cloned().map_or_else(unbound, Ok)
            }
            (&Kind::Operator(Operator::Connective(connective)), operands) => {
                let holds = |(i, test)| Ok(self.holds(test, env)? != connective.negates(i));
                let force = Force::of(connective == Connective::And);
                all_or_any(force, operands.iter().enumerate().map(holds)).map(Value::Bool)
            }
            (Kind::Operator(Operator::If), [condition, yes, no]) => {
                let branch = if self.holds(condition, env)? { yes } else { no };
                self.value(branch, env)
            }
            (Kind::Quantifier(force, binding), operands) => {
                let cases = Self::cases(self, binding, |this, value| {
                    this.spend(env.len())?;
                    this.holds(&operands[0], &extended(env, binding.variable, value))
                })?;
                all_or_any(*force, cases).map(Value::Bool)
            }
            // An unknown does no harm unless its variable is read.
            (Kind::Where(bindings), [values @ .., body]) => {
                let mut inner = env.to_vec();
                for (binding, value) in bindings.iter().zip(values) {
                    let value = defer(self.value(value, env), &mut None)?;
                    inner.extend(value.map(|value| (binding.variable, value)));
                }
                self.value(body, &inner)
            }
            (_, operands) => {
                let values = self.values(operands, env)?;
                let value = self.strict(expression, values)?;
                self.admit(&value).map(|()| value)
            }
        }
    }

    /// An expression that needs the values of all its operands.
    fn strict(&mut self, expression: &Expression, values: Vec<Value>) -> Outcome<Value> {
        match (&expression.kind, &values[..], &expression.sort) {
            (Kind::Operator(Operator::Not), [Value::Bool(value)], _) => Ok(Value::Bool(!value)),
            (Kind::Operator(operator), ..) => self.operator(*operator, &values),
            (Kind::Term(name), ..) => Ok(Value::named(name.clone(), values)),
            (Kind::Call(callee, built_in), ..) => self.call(callee, *built_in, values),
            (Kind::Lambda(lambda), _, sort) => {
                let head = Head::Lambda(lambda.text.clone(), sort.clone());
                let entry = self.lambdas.entry(lambda.text.clone());
                entry.or_insert_with(|| lambda.clone());
                Ok(Value::term(head, values))
            }
            (Kind::Comprehension, _, Sort::Container(kind, ..)) => {
                Ok(Value::term(Head::Table(Some(*kind)), values))
            }
            _ => self.apply(&values[0], &values[1..]),
        }
    }

    /// Fails on a value that cannot be looked into: one that is generic or opaque.
    pub(super) fn known(&mut self, value: &Value) -> Outcome<()> {
        let cause = match (value, value.head()) {
            (Value::Generic(x), _) => return self.split(x.place).and(self.undecidable(x.place)),
            _ if !value.is_opaque() => return Ok(()),
            (_, Some(Head::Call(..))) => "no equation gives it one",
            _ => "it is undefined, a real, or no data that mucert reads",
        };
        self.unknown(format!("{HERE} needs the value of `{value}`, but {cause}"))
    }

    /// Works on another stretch of text, and then returns to this one.
    pub fn at<T>(&mut self, span: Span, work: impl FnOnce(&mut Self) -> T) -> T {
        let (outer, result) = (std::mem::replace(&mut self.span, span), work(self));
        self.span = outer;
        result
    }

    pub(super) fn unknown<T>(&self, message: String) -> Outcome<T> {
        self.span.unknown(message)
    }

    pub(super) fn invalid<T>(&self, message: String) -> Outcome<T> {
        self.span.invalid(message)
    }

    pub(super) fn spend(&self, steps: usize) -> Outcome<()> {
        self.budget.spend(self.span, steps)
    }

    /// Every recursion that the syntax tree does not bound passes through here.
    pub(super) fn nested<T>(&mut self, work: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        self.budget.nested(self.span, || work(self))
    }

    /// Pays for a new value, which must not be too large.
    pub(super) fn admit(&self, value: &Value) -> Outcome<()> {
        self.span.within(limits::VALUE_SIZE, value.size())?;
        self.span.within(limits::NESTING, value.depth())?;
        self.spend((value.arguments().len() / 4).max(value.size() / 16))
    }
}

/// Whether all tests hold, or any. It stops at one that decides this, which absorbs unknowns.
pub fn all_or_any(force: Force, tests: impl IntoIterator<Item = Outcome<bool>>) -> Outcome<bool> {
    let (neutral, mut unknown) = (force == Force::Universal, None);
    for test in tests {
        if defer(test, &mut unknown)? == Some(!neutral) {
            return Ok(!neutral);
        }
    }
    unknown.map_or(Ok(neutral), Err)
}
