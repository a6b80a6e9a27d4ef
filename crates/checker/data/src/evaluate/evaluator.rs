//! The value of an expression.

use super::budget::Budget;
use super::domain::Domains;
use super::equations::rewrite;
use super::evaluate::{Evaluate, cases, junction};
use super::expression::{Callee, Env, Equations, Expression, Kind, Lambda, extended, lookup};
use super::extent::{key, table};
use super::membership::require;
use super::memo::Memo;
use super::signature::Signature;
use super::sort::Sort;
use super::value::{Head, Value};
use super::{calls, operators, tables};
use crate::syntax::{Cause, Connective, Force, HERE, Operator, Outcome, Span, applied, defer};
use std::collections::HashMap;
use std::sync::Arc;

pub struct Evaluator<'a> {
    signature: &'a Signature<'a>,
    equations: &'a Equations,
    budget: &'a Budget,
    domains: Domains<'a>,
    /// By their texts.
    lambdas: HashMap<Arc<str>, Arc<Lambda>>,
    memo: Memo,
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
            equations,
            budget,
            domains: Domains::new(signature, budget, cautious),
            lambdas: HashMap::new(),
            memo: Memo::default(),
        }
    }

    /// Refuses an equation that would change the meaning of what is built in.
    pub fn check_laws(&mut self) -> Outcome<()> {
        for law in &self.equations.laws {
            let cause = match self.budget.apart(|| self.holds(law, &[])) {
                Ok(true) => continue,
                Ok(false) => "contradicts",
                // The equation is refused for any fault.
                Err(_) => "may contradict",
            };
            return law.span.fail(
                Cause::Unsupported,
                format!(
                    "the equation for {HERE} {cause} the built-in meaning, in which different \
                 constructors give different values: use a function with a name of its own"
                ),
            );
        }
        Ok(())
    }

    /// The value, for a caller that concludes nothing from a fault. This is the only place where
    /// a fault of evaluation is set aside, whatever its cause. The caches keep nothing that rests
    /// on failed work, so the fault is met again wherever a verdict needs the value.
    #[expect(
        clippy::disallowed_methods,
        reason = "the fault is met again where it matters"
    )]
    pub fn attempt(&mut self, expression: &Expression, env: &Env) -> Option<Value> {
        self.budget.apart(|| self.value(expression, env)).ok()
    }

    /// Whether an operator has its built-in meaning alone.
    pub fn is_built_in(&self, operator: Operator) -> bool {
        operator.is_comparison() || self.equations.operators.get(&operator).is_empty()
    }

    fn compute(&mut self, expression: &Expression, env: &Env) -> Outcome<Value> {
        let (operands, span) = (&expression.operands[..], expression.span);
        match (&expression.kind, operands) {
            (Kind::Constant(value), _) => Ok(value.clone()),
            (Kind::Refused(fault), _) => Err(fault.clone()),
            (Kind::Variable(variable), _) => match lookup(env, *variable) {
                Some(value) => Ok(value.clone()),
                None => span.unknown(format!(
                    "{HERE} has no value: no pattern binds it, or its `whr` is undefined"
                )),
            },
            (&Kind::Operator(Operator::Connective(operator)), _) => {
                let each = (0..).zip(operands);
                let each = each.map(|(i, it)| Ok(self.holds(it, env)? != operator.negates(i)));
                junction(Force::of(operator == Connective::And), each).map(Value::Bool)
            }
            (Kind::Operator(Operator::If), [condition, yes, no]) => {
                let branch = if self.holds(condition, env)? { yes } else { no };
                self.value(branch, env)
            }
            (Kind::Quantifier(force, binding), _) => {
                let cases = cases(self, *force, binding, |this, value| {
                    this.budget.spend(span, env.len())?;
                    this.holds(&operands[0], &extended(env, binding.variable, value))
                })?;
                junction(*force, cases).map(Value::Bool)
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
            _ => {
                let values = self.values(operands, env)?;
                let value = self.strict(expression, values)?;
                self.budget.admit(&value, span).map(|()| value)
            }
        }
    }

    /// An expression that needs the values of all its operands.
    fn strict(&mut self, expression: &Expression, values: Vec<Value>) -> Outcome<Value> {
        let span = expression.span;
        match (&expression.kind, &values[..], &expression.sort) {
            (Kind::Operator(Operator::Not), [Value::Bool(value)], _) => Ok(Value::Bool(!value)),
            (Kind::Operator(operator), ..) => self.operator(*operator, &values, span),
            (Kind::Term(name), ..) => Ok(Value::named(name.clone(), values)),
            (Kind::Call(callee, built_in), ..) => self.call(callee, *built_in, values, span),
            (Kind::Lambda(lambda), _, sort) => {
                self.lambdas
                    .entry(lambda.text.clone())
                    .or_insert_with(|| lambda.clone());
                Ok(Value::term(
                    Head::Lambda(lambda.text.clone(), sort.clone()),
                    values,
                ))
            }
            (Kind::Comprehension, [base], Sort::Container(kind, ..)) => {
                Ok(table(Some(*kind), base, []))
            }
            _ => self.apply(&values[0], &values[1..], span),
        }
    }

    /// The built-in meaning and the equations must agree, but either may have no value.
    fn operator(&mut self, operator: Operator, values: &[Value], span: Span) -> Outcome<Value> {
        let own = operators::apply(self, operator, values, span);
        if self.is_built_in(operator) {
            return own;
        }
        let known = defer(own.clone(), &mut None)?;
        let results = known
            .into_iter()
            .chain(self.defined(operator, values, span)?)
            .collect();
        let text = || operator.show(values, Value::to_string);
        let generic = values.iter().find_map(Value::innermost);
        calls::agreed(self, results, (&text, generic), span)?.map_or(own, Ok)
    }

    fn call(
        &mut self,
        callee: &Callee,
        built_in: Option<Operator>,
        values: Vec<Value>,
        span: Span,
    ) -> Outcome<Value> {
        let (name, equations) = (&callee.name, self.equations.functions.get(&callee.name));
        let call = (callee.clone(), values);
        if let Some(known) = self.memo.result(&call) {
            return Ok(known);
        }
        let values = &call.1;
        let result = calls::call(self, (callee, equations), values, span).map_err(|fault| {
            match equations.is_empty() || fault.message.ends_with("may not end") {
                true => fault,
                false => fault.blame(format!("the equations for `{name}` may not end")),
            }
        })?;
        match (result, built_in) {
            (Some(result), _) => {
                self.memo.note_result(call, &result);
                Ok(result)
            }
            (None, Some(operator)) => self.operator(operator, values, span),
            _ => operators::ill_sorted(self.signature, applied(name, values), values, span),
        }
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

    fn memo(&mut self) -> &mut Memo {
        &mut self.memo
    }

    fn value(&mut self, expression: &Expression, env: &Env) -> Outcome<Value> {
        (self.budget).nested(expression.span, || self.compute(expression, env))
    }

    fn apply(&mut self, function: &Value, arguments: &[Value], span: Span) -> Outcome<Value> {
        self.known(function, span)?;
        match (function.parts(), arguments) {
            (Some((Head::Table(Some(_)), _)), [key]) => {
                tables::count(self, function, key, span).map(Value::Number)
            }
            (Some((Head::Table(None), [base, ..])), _) => {
                let listed = tables::at(self, function, &key(arguments), span)?;
                listed.map_or_else(|| self.apply(base, arguments, span), Ok)
            }
            (Some((Head::Lambda(text, Sort::Function(domain, _)), free)), _)
                if domain.len() == arguments.len() =>
            {
                let lambda = self.lambdas[text].clone();
                let mut env: Vec<_> = lambda.free.iter().copied().zip(free.to_vec()).collect();
                for (parameter, value) in lambda.parameters.iter().zip(arguments) {
                    require(self, value, &parameter.sort, parameter.span)?;
                    env.push((parameter.variable, value.clone()));
                }
                self.value(&lambda.body, &env)
            }
            (Some((Head::Call(name, overload, _), earlier)), _) => {
                let (name, overloads) = (name.clone(), vec![*overload]);
                let all = [earlier, arguments].concat();
                (self.budget).nested(span, || {
                    self.call(&Callee { name, overloads }, None, all, span)
                })
            }
            _ if *function == Value::Foreign => span.unknown(format!("{HERE} has no value")),
            _ => operators::ill_sorted(
                self.signature,
                applied(&function.to_string(), arguments),
                std::slice::from_ref(function),
                span,
            ),
        }
    }

    fn defined(
        &mut self,
        operator: Operator,
        values: &[Value],
        span: Span,
    ) -> Outcome<Option<Value>> {
        let mut results = Vec::new();
        for equation in self.equations.operators.get(&operator) {
            if equation.patterns.len() == values.len() {
                results.extend(rewrite(self, equation, values)?);
            }
        }
        let text = || operator.show(values, Value::to_string);
        calls::agreed(
            self,
            results,
            (&text, values.iter().find_map(Value::innermost)),
            span,
        )
    }
}
