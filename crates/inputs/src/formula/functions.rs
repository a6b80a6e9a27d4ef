//! A function or operator applied to values: built in, from a `struct`, or by equations.

use super::evaluate::Evaluator;
use super::fault::{Cause, Outcome};
use super::signature::{Function, GIVE_DATA, INT, Role, Sort};
use super::syntax::{Kind, Tree, join};
use super::value::Value;

/// Whether a tree applies an operator or function that is built in.
pub fn is_built_in(tree: &Tree) -> bool {
    let known = |numbers: &[i64]| arithmetic(&tree.text, numbers).is_some();
    !tree.operands.is_empty() && (tree.text == "if" || known(&[0]) || known(&[0, 0]))
}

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

fn no_value<T>(tree: &Tree, arguments: &[Value], reason: &str) -> Outcome<T> {
    let message = format!("`{}` has no value: {reason}", show(tree, arguments));
    tree.span.unknown(message)
}

impl<'a> Evaluator<'a> {
    pub fn apply(&mut self, tree: &'a Tree, values: Vec<Value>) -> Outcome<Value> {
        let name = tree.text.as_str();
        match (name, &values[..]) {
            ("==" | "!=" | "<" | "<=" | ">" | ">=", [a, b]) => {
                return self.compare(tree, a, b).map(Value::Bool);
            }
            _ if matches!(tree.kind, Kind::Infix | Kind::Prefix) => {
                return self.built_in(tree, &values);
            }
            _ => {}
        }
        let declared = self.signature.functions.get(name);
        self.spend(tree.span, 1 + declared.len() + name.len() / 16)?;
        let real = Sort::Unsupported("Real");
        let fits = |(v, &sort)| {
            self.rank(v, if sort == real { INT } else { sort })
                .is_some()
        };
        let mut candidates: Vec<_> = (declared.iter())
            .filter(|it| it.1.len() == values.len() && values.iter().zip(&it.1).all(fits))
            .collect();
        let fitting = candidates.len();
        candidates.retain(|it| !it.1.contains(&real));
        // mCRL2 picks an overload by the sort that a number is written with, which we do not know.
        // So all must agree, and we must be able to compute them all. This is no unknown, which
        // could be absorbed: a certificate does not store the equations that are left out.
        if fitting > 1 && (candidates.len() < fitting || self.signature.left_out.contains_key(name))
        {
            let reason = "it is overloaded, in part on reals or by unsupported equations";
            let message = format!("`{}` has no value: {reason}", show(tree, &values));
            tree.span.fail(Cause::Unsupported, message)
        } else if !candidates.is_empty() {
            self.declared(tree, &candidates, &values)
        } else if is_built_in(tree) || !declared.is_empty() {
            self.built_in(tree, &values)
        } else if self.rewriting || !self.signature.equations.get(name).is_empty() {
            refuse_unsupported(tree)?;
            let message = format!("`{name}` is not declared by `map` or `struct`");
            tree.span.invalid(message)
        } else {
            let parameter = self.vocabulary.parameter(tree, self.state)?;
            Ok(parameter.unwrap_or_else(|| Value::term(name, values)))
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
        if self.ranks(a, b).is_empty() && !undeclared {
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
            _ => self.rank(value, INT).map(|_| 0),
        };
        let numbers: Option<Vec<_>> = arguments.iter().map(number).collect();
        let result = numbers.and_then(|numbers| arithmetic(&tree.text, &numbers));
        match (result, arguments.iter().find_map(Value::innermost)) {
            (None, _) => self.ill_sorted(tree, arguments),
            (_, Some(domain)) => self.undecidable(tree, domain),
            (Some(Some(number)), _) => Ok(Value::Number(number)),
            (Some(None), _) => no_value(tree, arguments, "it is undefined, or overflows 64 bits"),
        }
    }

    /// Every declaration and equation that applies is tried, and all must agree.
    fn declared(&mut self, tree: &Tree, all: &[&Function<'a>], values: &[Value]) -> Outcome<Value> {
        let mut results = Vec::new();
        for Function(role, domain, range) in all {
            if !self.have_sorts(values, domain, tree)? {
                continue;
            }
            let built_by = |rank| self.rank(&values[0], domain[0]) == Some(rank);
            results.extend(match (*role, values) {
                (Role::Map, _) => None,
                (Role::Constructor, _) => Some(Value::term(&tree.text, values.to_vec())),
                (_, &[Value::Generic { domain, .. }]) => return self.undecidable(tree, domain),
                (Role::Recogniser(rank), _) => Some(Value::Bool(built_by(rank))),
                (Role::Projection(rank, index), [Value::Term(term)]) if built_by(rank) => {
                    Some(term.arguments[index].clone())
                }
                _ => None,
            });
            self.signature.supported(*range, tree.span)?;
            for equation in self.signature.equations.get(&*tree.text) {
                if let Some(result) = self.rewrite(equation, values)? {
                    self.require(&result, *range, tree)?;
                    results.push(result);
                }
            }
        }
        results.dedup();
        let generic = values.iter().find_map(Value::innermost);
        let left_out = self.signature.left_out.get(&tree.text);
        match (&results[..], generic, left_out) {
            ([result], ..) => Ok(result.clone()),
            ([], _, Some(fault)) => fault.span.unknown(&fault.message),
            (_, Some(domain), _) => self.undecidable(tree, domain),
            ([], ..) => no_value(tree, values, "no declaration or equation covers it"),
            ([a, b, ..], ..) => {
                let reason = format!("its declarations and equations give both {a} and {b}");
                let message = format!("`{}` is ambiguous: {reason}", show(tree, values));
                tree.span.invalid(message)
            }
        }
    }
}
