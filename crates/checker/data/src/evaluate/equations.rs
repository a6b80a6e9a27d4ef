//! One equation, applied from left to right.

use super::{Callee, Container, Equation, Evaluator, Head, Kind, Pattern, Placed, Sort, Value};
use crate::syntax::Outcome;

/// The variables of an equation that have a value so far.
type Matched = Vec<(super::Variable, Value)>;

impl Evaluator<'_> {
    /// The result, if the equation applies to these values or to the first of them.
    pub(super) fn rewrite(&mut self, rule: &Equation, values: &[Value]) -> Outcome<Option<Value>> {
        let (mut env, span) = (Vec::new(), rule.right.span);
        self.budget.spend(span, 1)?;
        let (values, rest) = values.split_at(values.len().min(rule.patterns.len()));
        if !self.all_match(&rule.patterns, values, &mut env)? {
            return Ok(None);
        } else if let Some(condition) = &rule.condition
            && !self.holds(condition, &env)?
        {
            return Ok(None);
        }
        match self.value(&rule.right, &env)? {
            result if rest.is_empty() => Ok(Some(result)),
            function => self.at(span, |this| this.apply(&function, rest)).map(Some),
        }
    }

    /// Matches from left to right, up to the first that fails.
    fn all_match(&mut self, all: &[Placed], values: &[Value], env: &mut Matched) -> Outcome<bool> {
        let mut fits = all.len() == values.len();
        for ((span, pattern), value) in all.iter().zip(values) {
            fits = fits && self.at(*span, |this| this.matches(pattern, value, env))?;
        }
        Ok(fits)
    }

    fn matches(&mut self, pattern: &Pattern, value: &Value, env: &mut Matched) -> Outcome<bool> {
        let signature = self.signature;
        // Otherwise the equation is for another overload, whatever it may use.
        let may_give = |callee: &Callee, arguments| {
            let functions = signature.functions(&callee.name).iter();
            let mut stages = functions.filter_map(|function| function.after(arguments));
            stages.any(|(_, range)| signature.resembles(value, range))
        };
        let is_list = || signature.resembles(value, &Container::List.of(Sort::Any));
        match pattern {
            Pattern::Bind(binding) => {
                let place = env.partition_point(|bound| bound.0 < binding.variable);
                env.insert(place, (binding.variable, value.clone()));
                self.has_sort(value, &binding.sort)
            }
            Pattern::Constructor(callee, inner) if may_give(callee, inner.len()) => {
                self.known(value)?;
                let match_parts = |this: &mut Self| this.all_match(inner, value.arguments(), env);
                Ok(value.constructor() == Some(&callee.name) && self.nested(match_parts)?)
            }
            Pattern::List(inner, open) if is_list() => {
                self.known(value)?;
                let mut values = value.arguments().to_vec();
                self.spend(values.len() / 4)?;
                if *open && values.len() >= inner.len() - 1 {
                    let rest = values.split_off(inner.len() - 1);
                    values.push(Value::term(Head::List, rest));
                }
                self.nested(|this| this.all_match(inner, &values, env))
            }
            Pattern::Value(wanted) => match &wanted.kind {
                Kind::Call(callee, None) if !may_give(callee, wanted.operands.len()) => Ok(false),
                _ => match self.value(wanted, env)? {
                    // As in mCRL2, a constant without a value matches only itself.
                    wanted if wanted.is_opaque() => Ok(wanted == *value),
                    wanted => self.equal(&wanted, value),
                },
            },
            Pattern::Constructor(..) | Pattern::List(..) => Ok(false),
        }
    }
}
