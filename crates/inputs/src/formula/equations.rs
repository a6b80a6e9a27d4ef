//! One equation, applied from left to right.

use super::declarations::Declaration;
use super::evaluate::Evaluator;
use super::fault::Outcome;
use super::functions::is_built_in;
use super::syntax::{Kind, Tree, Variable};
use super::value::{Value, lookup};

/// The variables of an equation, and the values that they have so far.
struct Match<'a> {
    variables: &'a [Tree],
    env: Vec<(Variable, Value)>,
}

impl<'a> Evaluator<'a> {
    /// The right side, if the equation applies to these arguments.
    pub fn rewrite(&mut self, rule: &'a Declaration, values: &[Value]) -> Outcome<Option<Value>> {
        let within_another = std::mem::replace(&mut self.rewriting, true);
        let result = self.right_side(rule, values);
        self.rewriting = within_another;
        result.map_err(|fault| match within_another {
            true => fault,
            false => fault.blame(format!("the equations for `{}` may not end", rule.name)),
        })
    }

    fn right_side(&mut self, rule: &'a Declaration, values: &[Value]) -> Outcome<Option<Value>> {
        let (conditions, sides) = rule.parts.split_at(rule.parts.len() - 2);
        let (variables, env) = (&rule.variables[..], Vec::new());
        let mut it = Match { variables, env };
        let mut applies = self.all_match(&sides[0], values, &mut it)?;
        for condition in conditions {
            applies = applies && self.holds(condition, &it.env)?;
        }
        applies.then(|| self.value(&sides[1], &it.env)).transpose()
    }

    /// Matches the operands of a pattern from left to right, up to the first that fails.
    fn all_match(&mut self, tree: &'a Tree, values: &[Value], it: &mut Match<'a>) -> Outcome<bool> {
        self.spend(tree.span, 1 + it.variables.len())?;
        let mut matches = tree.operands.len() == values.len();
        for (pattern, value) in tree.operands.iter().zip(values) {
            matches = matches && self.matches(pattern, value, it)?;
        }
        Ok(matches)
    }

    fn matches(&mut self, pattern: &'a Tree, value: &Value, it: &mut Match<'a>) -> Outcome<bool> {
        if let Kind::Variable(x) = pattern.kind
            && lookup(&it.env, x).is_none()
            && let Some(declaration) = it.variables.iter().find(|tree| tree.span.start == x)
        {
            let place = it.env.partition_point(|binding| binding.0 < x);
            it.env.insert(place, (x, value.clone()));
            return self.has_sort(value, self.signature.sort(declaration), pattern);
        }
        // The equation is for another overload, whatever it may use.
        let mut heads = self.signature.functions.get(&*pattern.text).iter();
        if pattern.kind == Kind::Function
            && !is_built_in(pattern)
            && heads.all(|head| self.rank(value, head.2).is_none())
        {
            return Ok(false);
        }
        let constructors = self.signature.constructors.get(&*pattern.text);
        if pattern.operands.is_empty() || constructors.is_empty() {
            let wanted = self.value(pattern, &it.env)?;
            return self.equal(&wanted, value, pattern);
        }
        match value {
            Value::Term(term) if term.name == pattern.text => {
                let values = &term.arguments;
                self.nested(pattern.span, |this| this.all_match(pattern, values, it))
            }
            Value::Generic { domain, .. } => self.undecidable(pattern, *domain),
            _ => Ok(false),
        }
    }
}
