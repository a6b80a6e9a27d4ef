//! A function applied to values: one from a `struct` or a `cons`, one with equations, or a value.

use super::{Callee, Evaluator, Function, Head, Purpose, Sort, Value};
use crate::syntax::{HERE, Operator, Outcome, applied, defer};

impl Evaluator<'_> {
    /// The result of a function, or the count that a set or bag has of a value.
    pub(super) fn apply(&mut self, function: &Value, arguments: &[Value]) -> Outcome<Value> {
        self.known(function)?;
        match (function.parts(), arguments) {
            (Some((Head::Table(Some(_)), _)), [key]) => {
                self.count(function, key).map(Value::Number)
            }
            (Some((Head::Table(None), [base, ..])), _) => {
                let listed = self.listed(function, &Value::key(arguments))?;
                listed.map_or_else(|| self.apply(base, arguments), Ok)
            }
            (Some((Head::Lambda(text, Sort::Function(domain, _)), free)), _)
                if domain.len() == arguments.len() =>
            {
                let lambda = self.lambdas[text].clone();
                let mut env: Vec<_> = lambda.free.iter().copied().zip(free.to_vec()).collect();
                for (parameter, value) in lambda.parameters.iter().zip(arguments) {
                    self.require(value, &parameter.sort, parameter.span)?;
                    env.push((parameter.variable, value.clone()));
                }
                self.value(&lambda.body, &env)
            }
            (Some((Head::Call(name, overload, _), earlier)), _) => {
                let (name, overloads) = (name.clone(), vec![*overload]);
                let all = [earlier, arguments].concat();
                self.nested(|this| this.call(&Callee { name, overloads }, None, all))
            }
            _ if *function == Value::Foreign => self.unknown(format!("{HERE} has no value")),
            _ => {
                let call = applied(&function.to_string(), arguments);
                self.ill_sorted(call, std::slice::from_ref(function))
            }
        }
    }

    /// A declared function or, if no declaration fits the values, the built-in one of its name.
    pub(super) fn call(
        &mut self,
        callee: &Callee,
        built_in: Option<Operator>,
        values: Vec<Value>,
    ) -> Outcome<Value> {
        let (name, call) = (&callee.name, (callee.clone(), values));
        if let Some(known) = self.memo.results.get(&call) {
            return Ok(known.clone());
        }
        let has_equations = self.equations.functions.contains_key(name);
        match (self.declared(callee, &call.1), built_in) {
            (Ok(Some(result)), _) => Ok(self.memo.note_result(call, result)),
            (Ok(None), Some(operator)) => self.operator(operator, &call.1),
            (Ok(None), None) => self.ill_sorted(applied(name, &call.1), &call.1),
            (Err(fault), _) if !has_equations || fault.message.ends_with("not end") => Err(fault),
            (Err(fault), _) => Err(fault.blame(format!("the equations for `{name}` may not end"))),
        }
    }

    /// Every declaration and equation that applies is tried, and all must agree.
    /// `None` if no declaration fits the values.
    fn declared(&mut self, callee: &Callee, values: &[Value]) -> Outcome<Option<Value>> {
        let (signature, name) = (self.signature, &callee.name);
        let equations = self.equations.functions.get(name);
        let generic = values.iter().find_map(Value::innermost);
        let (mut results, mut unanswered, mut fits) = (Vec::new(), Vec::new(), false);
        for (overload, function) in signature.functions(name).iter().enumerate() {
            self.spend(1)?;
            let Some((domain, range)) = function.after(values.len()) else {
                continue;
            };
            let pairs = values[values.len() - domain.len()..].iter().zip(domain);
            let resembles = |(value, sort)| signature.resembles(value, sort);
            // The format has a generic tested against all overloads, for the values that they log.
            let meant = callee.overloads.contains(&overload);
            if !(meant || generic.is_some()) || !pairs.clone().all(resembles) {
                continue;
            } else if meant && domain.contains(&Sort::Real) {
                return self.span.unsupported("reals");
            }
            fits |= meant;
            if !self.have_sorts(pairs)? {
                continue;
            } else if meant {
                results.extend(self.structural(function, values)?);
                signature.supported(range, self.span)?;
                // A function stands for itself, and so does what is declared without any equation.
                let is_free = function.purpose == Purpose::Map && !signature.has_equations(name);
                if matches!(range, Sort::Function(..)) || is_free && generic.is_none() {
                    unanswered.push(Head::Call(name.clone(), overload, range.clone()));
                }
            }
            for equation in equations.into_iter().flatten() {
                if meant && equation.overloads.contains(&overload) {
                    if let Some(result) = self.rewrite(equation, values)? {
                        self.require(&result, range, self.span)?;
                        results.push(result);
                    }
                } else if generic.is_some() && equation.patterns.len() == values.len() {
                    defer(self.rewrite(equation, values), &mut None)?;
                }
            }
        }
        let text = || applied(name, values);
        let result = self.agreed(results, values, &text)?;
        let cause = "no declaration or equation covers it";
        match (result, &unanswered[..], generic) {
            (None, [head], _) => Ok(Some(Value::term(head.clone(), values.to_vec()))),
            (None, _, Some(place)) if fits => self.undecidable(place),
            (None, ..) if fits => self.unknown(format!("`{}` has no value: {cause}", text())),
            (result, ..) => Ok(result),
        }
    }

    /// What a constructor, projection or recogniser gives without equations.
    fn structural(&mut self, function: &Function, values: &[Value]) -> Outcome<Option<Value>> {
        let fields = function.fields().0;
        let mut built_by = |rank| {
            self.known(&values[0])?;
            let purpose = Purpose::Constructor(Some(rank));
            let is_it = |f: &Function| *f.fields().1 == fields[0] && f.purpose == purpose;
            Ok(self.signature.builders(&values[0]).into_iter().any(is_it))
        };
        Ok(match function.purpose {
            _ if values.len() != fields.len() => None,
            Purpose::Map => None,
            Purpose::Constructor(_) => Some(Value::named(function.name.clone(), values.to_vec())),
            Purpose::Recogniser(rank) => Some(Value::Bool(built_by(rank)?)),
            Purpose::Projection(rank, i) => {
                built_by(rank)?.then(|| values[0].arguments()[i].clone())
            }
        })
    }

    /// The one result of a call with these values, if it has any.
    pub(super) fn agreed(
        &self,
        mut results: Vec<Value>,
        values: &[Value],
        text: &dyn Fn() -> String,
    ) -> Outcome<Option<Value>> {
        results.dedup();
        let [a, b, ..] = &results[..] else {
            return Ok(results.pop());
        };
        if let Some(place) = values.iter().find_map(Value::innermost) {
            return self.undecidable(place);
        }
        let cause = format!("its declarations and equations give both {a} and {b}");
        self.invalid(format!("`{}` is ambiguous: {cause}", text()))
    }
}
