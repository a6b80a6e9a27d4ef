//! A function or operator applied to values: built in, from a `struct`, or by equations.

use super::declarations::Declaration;
use super::evaluate::Evaluator;
use super::fault::{Cause, Outcome};
use super::signature::{Function, GIVE_DATA, INT, Role, Sort};
use super::syntax::{Kind, Tree, Variable, join};
use super::value::{Value, lookup};

/// The named functions that mCRL2 has built in, and we too.
pub const BUILT_IN: [&str; 14] = [
    "if", "min", "max", "abs", "succ", "pred", "exp", "sqrt", "Pos2Nat", "Pos2Int", "Nat2Pos",
    "Nat2Int", "Int2Pos", "Int2Nat",
];

/// Refuses, by name, a function of mCRL2 that we lack.
pub fn refuse_unsupported(tree: &Tree) -> Outcome<()> {
    match tree.text.as_str() {
        _ if tree.operands.is_empty() => Ok(()),
        "head" | "tail" | "rhead" | "rtail" => tree.span.unsupported("lists"),
        "Set2Bag" | "Bag2Set" => tree.span.unsupported("sets and bags"),
        "floor" | "ceil" | "round" | "Pos2Real" | "Nat2Real" | "Int2Real" | "Real2Pos"
        | "Real2Nat" | "Real2Int" => tree.span.unsupported("reals"),
        _ => Ok(()),
    }
}

/// A built-in function on numbers: `None` if there is no such function, and `Some(None)` if
/// it has no value here.
fn arithmetic(name: &str, numbers: &[i64]) -> Option<Option<i64>> {
    Some(match (name, numbers) {
        ("+", &[a, b]) => a.checked_add(b),
        ("-", &[a, b]) => a.checked_sub(b),
        ("*", &[a, b]) => a.checked_mul(b),
        ("div", &[a, b]) => (b > 0).then(|| a.div_euclid(b)),
        ("mod", &[a, b]) => (b > 0).then(|| a.rem_euclid(b)),
        ("min", &[a, b]) => Some(a.min(b)),
        ("max", &[a, b]) => Some(a.max(b)),
        ("exp", &[a, b]) => u32::try_from(b).ok().and_then(|b| a.checked_pow(b)),
        ("-", &[a]) => a.checked_neg(),
        ("abs", &[a]) => a.checked_abs(),
        ("succ", &[a]) => a.checked_add(1),
        ("pred", &[a]) => a.checked_sub(1),
        ("sqrt", &[a]) => a.checked_isqrt(),
        ("Int2Nat" | "Nat2Int", &[a]) => (a >= 0).then_some(a),
        ("Int2Pos" | "Nat2Pos" | "Pos2Nat" | "Pos2Int", &[a]) => (a > 0).then_some(a),
        _ => return None,
    })
}

/// `tree` with values for its operands.
fn show(tree: &Tree, arguments: &[Value]) -> String {
    match tree.kind {
        Kind::Infix => join(arguments, &format!(" {} ", tree.text)),
        _ => Value::term(&tree.text, arguments.to_vec()).to_string(),
    }
}

impl<'a> Evaluator<'a> {
    pub fn apply(&mut self, tree: &'a Tree, arguments: Vec<Value>) -> Outcome<Value> {
        let name = tree.text.as_str();
        let declared = self
            .signature
            .functions
            .get(name)
            .map_or(&[][..], Vec::as_slice);
        self.spend(tree.span, declared.len() + name.len() / 16)?;
        let fits = |f: &&Function| {
            let mut pairs = arguments.iter().zip(&f.domain);
            f.domain.len() == arguments.len() && pairs.all(|(v, &sort)| self.resembles(v, sort))
        };
        let candidates: Vec<_> = declared.iter().filter(fits).collect();
        match (name, &arguments[..]) {
            _ if !candidates.is_empty() => self.declared(tree, &candidates, &arguments),
            ("==" | "!=" | "<" | "<=" | ">" | ">=", [a, b]) => {
                self.compare(tree, a, b).map(Value::Bool)
            }
            _ if matches!(tree.kind, Kind::Infix | Kind::Prefix)
                || BUILT_IN.contains(&name) && !arguments.is_empty() =>
            {
                self.built_in(tree, &arguments)
            }
            _ if !declared.is_empty() => self.ill_sorted(tree, &arguments),
            _ if self.rewriting.is_some() => {
                refuse_unsupported(tree)?;
                tree.span
                    .invalid(format!("`{name}` is not declared by `map` or `struct`"))
            }
            _ => match self.vocabulary.parameter(tree, self.state)? {
                Some(value) => Ok(value),
                None => Ok(Value::term(name, arguments)),
            },
        }
    }

    fn ill_sorted<T>(&self, tree: &Tree, arguments: &[Value]) -> Outcome<T> {
        let mut message = format!("the sorts do not fit in `{}`", show(tree, arguments));
        if let Some(unknown) = arguments.iter().find(|value| self.sorts(value).is_empty()) {
            message += &format!("; `{unknown}` is not declared: {GIVE_DATA}");
        }
        tree.span.invalid(message)
    }

    fn compare(&mut self, tree: &Tree, a: &Value, b: &Value) -> Outcome<bool> {
        let undeclared = self.sorts(a).is_empty() && self.sorts(b).is_empty();
        if self.common_sorts(a, b).next().is_none() && !undeclared {
            return self.ill_sorted(tree, &[a.clone(), b.clone()]);
        }
        match tree.text.as_str() {
            "==" => self.equal(a, b, tree),
            "!=" => Ok(!self.equal(a, b, tree)?),
            "<" => self.less(a, b, tree),
            ">" => self.less(b, a, tree),
            "<=" => Ok(!self.less(b, a, tree)?),
            _ => Ok(!self.less(a, b, tree)?),
        }
    }

    fn built_in(&mut self, tree: &Tree, arguments: &[Value]) -> Outcome<Value> {
        let number = |value: &Value| match *value {
            Value::Number(number) => Some(number),
            _ => self.resembles(value, INT).then_some(0),
        };
        let numbers: Option<Vec<_>> = arguments.iter().map(number).collect();
        let result = numbers.and_then(|numbers| arithmetic(&tree.text, &numbers));
        match (result, arguments.iter().find_map(Value::innermost)) {
            (None, _) => self.ill_sorted(tree, arguments),
            (_, Some(domain)) => self.undecidable(tree, domain),
            (Some(Some(number)), _) => Ok(Value::Number(number)),
            (Some(None), _) => {
                let message = format!(
                    "`{}` has no value: it is undefined, or overflows 64 bits",
                    show(tree, arguments)
                );
                tree.span.fail(Cause::Unknown, message)
            }
        }
    }

    /// Every declaration and equation that applies is tried, and all must agree.
    fn declared(
        &mut self,
        tree: &'a Tree,
        candidates: &[&Function<'a>],
        arguments: &[Value],
    ) -> Outcome<Value> {
        let mut results = Vec::new();
        for function in candidates {
            if !self.have_sorts(arguments, &function.domain, tree)? {
                continue;
            }
            let rank = || self.rank(&arguments[0], function.domain[0]);
            match (function.role, arguments) {
                (Role::Constructor(_), _) => {
                    results.push(Value::term(function.name, arguments.to_vec()))
                }
                (Role::Map, _) => results.extend(self.rewrite(tree, function.range, arguments)?),
                (_, &[Value::Generic { domain, .. }]) => return self.undecidable(tree, domain),
                (Role::Recogniser(wanted), _) => results.push(Value::Bool(rank() == Some(wanted))),
                (Role::Projection(wanted, index), [Value::Term(term)])
                    if rank() == Some(wanted) =>
                {
                    results.push(term.arguments[index].clone());
                }
                _ => {}
            }
        }
        results.dedup();
        let generic = arguments.iter().find_map(Value::innermost);
        match (
            &results[..],
            generic,
            self.declarations.left_out.get(&tree.text),
        ) {
            ([result], ..) => Ok(result.clone()),
            ([], _, Some(fault)) => fault.span.fail(Cause::Unknown, &fault.message),
            (_, Some(domain), _) => self.undecidable(tree, domain),
            ([], ..) => {
                let message = format!(
                    "`{}` has no value: no declaration or equation covers it",
                    show(tree, arguments)
                );
                tree.span.fail(Cause::Unknown, message)
            }
            ([a, b, ..], ..) => tree.span.invalid(format!(
                "`{}` is ambiguous: its declarations and equations give both {a} and {b}",
                show(tree, arguments)
            )),
        }
    }

    /// The results of all equations that apply.
    fn rewrite(
        &mut self,
        tree: &'a Tree,
        range: Sort<'a>,
        arguments: &[Value],
    ) -> Outcome<Vec<Value>> {
        self.signature.supported(range, tree.span)?;
        let outer = self.rewriting.replace(&tree.text);
        let equations = self
            .signature
            .equations
            .get(tree.text.as_str())
            .into_iter()
            .flatten();
        let results: Outcome<Vec<_>> = equations
            .filter_map(|it| self.equation(it, arguments).transpose())
            .collect();
        self.rewriting = outer;
        let results = results.map_err(|mut fault| {
            if fault.cause == Cause::Limit && outer.is_none() {
                fault.message += &format!(": the equations for `{}` may not terminate", tree.text);
            }
            fault
        })?;
        results
            .iter()
            .try_for_each(|value| self.require(value, range, tree))?;
        Ok(results)
    }

    fn equation(
        &mut self,
        equation: &'a Declaration,
        arguments: &[Value],
    ) -> Outcome<Option<Value>> {
        let (conditions, sides) = equation.parts.split_at(equation.parts.len() - 2);
        let mut bound = Vec::new();
        let mut applies = self.all_match(equation, &sides[0], arguments, &mut bound)?;
        for condition in conditions {
            applies = applies && self.holds(condition, &bound)?;
        }
        applies.then(|| self.value(&sides[1], &bound)).transpose()
    }

    /// Matches the operands of `pattern`, from left to right, and binds their variables.
    fn all_match(
        &mut self,
        equation: &'a Declaration,
        pattern: &'a Tree,
        values: &[Value],
        bound: &mut Vec<(Variable, Value)>,
    ) -> Outcome<bool> {
        self.spend(pattern.span, 1 + equation.variables.len())?;
        let mut matches = pattern.operands.len() == values.len();
        for (pattern, value) in pattern.operands.iter().zip(values) {
            matches = matches && self.matches(equation, pattern, value, bound)?;
        }
        Ok(matches)
    }

    fn matches(
        &mut self,
        equation: &'a Declaration,
        pattern: &'a Tree,
        value: &Value,
        bound: &mut Vec<(Variable, Value)>,
    ) -> Outcome<bool> {
        if let Kind::Variable(x) = pattern.kind
            && lookup(bound, x).is_none()
            && let Some(declaration) = equation.variables.iter().find(|it| it.span.start == x)
        {
            bound.insert(bound.partition_point(|it| it.0 < x), (x, value.clone()));
            return self.has_sort(value, self.signature.sort(declaration), pattern);
        }
        let mut functions = self
            .signature
            .functions
            .get(pattern.text.as_str())
            .into_iter()
            .flatten();
        let constructs = !pattern.operands.is_empty()
            && functions.any(|f| matches!(f.role, Role::Constructor(_)));
        match value {
            _ if !constructs => {
                let wanted = self.value(pattern, bound)?;
                self.equal(&wanted, value, pattern)
            }
            Value::Term(term) if term.name == pattern.text => {
                self.all_match(equation, pattern, &term.arguments, bound)
            }
            Value::Generic { domain, .. } => self.undecidable(pattern, *domain),
            _ => Ok(false),
        }
    }
}
