//! The values that a quantifier ranges over, and the tests that are exact on all of them.
//!
//! A finite sort is enumerated. For an infinite sort the body is instantiated with a *generic*
//! value. The functions here answer a test on a generic as almost all values would, and *log*
//! the finitely many that would answer otherwise. A logged value gets an instance of its own.
//! Every other value answers every test as the generic does, so it has the generic's instance;
//! and there is such a value, because the sort is infinite.

use super::core::NodeId;
use super::evaluate::Evaluator;
use super::fault::Outcome;
use super::signature::{INT, Sort};
use super::syntax::Tree;
use super::value::Value;
use std::collections::BTreeSet;

/// The steps that a stored value costs.
pub const STORED: usize = 8;

pub struct Domain<'a> {
    pub quantifier: &'a Tree,
    pub sort: Sort<'a>,
    /// The node of a state quantifier.
    pub node: Option<NodeId>,
    pub values: BTreeSet<Value>,
    pub untried: Vec<Value>,
}

impl Domain<'_> {
    pub fn advice(&self, tree: &Tree) -> String {
        let (quantifier, declaration) = (&self.quantifier.text, &self.quantifier.operands[0]);
        let x = &declaration.text;
        let guard = match self.sort {
            INT => format!("-10 < {x} && {x} < 10"),
            Sort::Number(_) => format!("{x} < 10"),
            _ => format!("{x} == …"),
        };
        let connective = if quantifier == "forall" { "=>" } else { "&&" };
        format!(
            "cannot decide `{tree}` for infinitely many values of `{x}`: match `{x}` in an action \
             first, or bound it, as in `{quantifier} {declaration}. val({guard}) {connective} …`"
        )
    }
}

impl<'a> Evaluator<'a> {
    /// Starts the domain of one instance of a quantifier.
    pub fn open(&mut self, quantifier: &'a Tree, node: Option<NodeId>) -> Outcome<usize> {
        let variable = &quantifier.operands[0];
        let (sort, domain) = (self.signature.sort(variable), self.domains.len());
        let generic = |negative| Value::Generic { domain, negative };
        let values = match self.enumerate(sort, variable.span)? {
            Some(values) => values,
            None if sort == INT => vec![generic(false), generic(true)],
            None => vec![generic(false)],
        };
        self.domains.push(Domain {
            quantifier,
            sort,
            node,
            values: BTreeSet::new(),
            untried: Vec::new(),
        });
        values.into_iter().for_each(|value| self.log(domain, value));
        Ok(domain)
    }

    fn log(&mut self, index: usize, value: Value) {
        let domain = &mut self.domains[index];
        if domain.values.insert(value.clone()) {
            self.steps += STORED + value.size() / 4;
            domain.untried.push(value);
            self.grown.extend(domain.node.map(|_| index));
        }
    }

    /// Equality. Two values that differ only where one has a generic are unequal as long as
    /// the first such generic is unequal to its counterpart, which is logged.
    pub fn equal(&mut self, a: &Value, b: &Value, tree: &Tree) -> Outcome<bool> {
        let mut first = None;
        if !unifiable(a, b, &mut first) {
            return Ok(false);
        }
        let Some((domain, value)) = first else {
            return Ok(true);
        };
        // A value can be logged only if it is fixed before the quantifier is reached.
        if let Some(inner) = value.innermost().filter(|&inner| inner >= domain) {
            return self.undecidable(tree, inner);
        }
        if self.has_sort(value, self.domains[domain].sort, tree)? {
            self.log(domain, value.clone());
        }
        Ok(false)
    }

    /// For warnings, after `equal`: whether the first generic can take its counterpart's value.
    pub fn may_fit(&self, a: &Value, b: &Value) -> bool {
        let mut first = None;
        unifiable(a, b, &mut first)
            && first.is_some_and(|(x, v)| self.domains[x].values.contains(v))
    }

    /// The order of two values of one sort. A generic number lies beyond every other.
    pub fn less(&mut self, a: &Value, b: &Value, tree: &Tree) -> Outcome<bool> {
        match (a, b) {
            _ if a == b => Ok(false),
            (&Value::Generic { domain, negative }, &Value::Number(bound)) => {
                self.below(domain, negative, bound.into(), tree)
            }
            (&Value::Number(bound), &Value::Generic { domain, negative }) => {
                Ok(!self.below(domain, negative, i128::from(bound) + 1, tree)?)
            }
            (Value::Generic { domain, .. }, _) | (_, Value::Generic { domain, .. }) => {
                self.undecidable(tree, *domain)
            }
            (Value::Term(left), Value::Term(right)) => {
                let [(i, j)] = self.ranks(a, b)[..] else {
                    let message = format!("`{a}` and `{b}` have no order: they need a single sort");
                    return tree.span.invalid(message);
                };
                for (a, b) in left.arguments.iter().zip(&right.arguments) {
                    if i == j && !self.equal(a, b, tree)? {
                        return self.less(a, b, tree);
                    }
                }
                Ok(i < j)
            }
            _ => Ok(a < b),
        }
    }

    /// Whether a generic is less than `bound`. Logs the values for which it is otherwise.
    fn below(&mut self, domain: usize, negative: bool, bound: i128, tree: &Tree) -> Outcome<bool> {
        let exceptions = match self.domains[domain].sort {
            _ if negative => bound..0,
            Sort::Number(Some(lowest)) => lowest.into()..bound,
            _ => 0..bound,
        };
        let x = &self.domains[domain].quantifier.operands[0].text;
        let paid = self.spend(tree.span, exceptions.size_hint().0.saturating_mul(STORED));
        paid.map_err(|fault| fault.blame(format!("`{tree}` leaves too many values of `{x}`")))?;
        exceptions.for_each(|number| self.log(domain, Value::Number(number as i64)));
        Ok(negative)
    }
}

/// Whether two values agree wherever neither has a generic. `first` gets the first generic
/// that differs from its counterpart; of two generics, that of the inner quantifier.
fn unifiable<'v>(a: &'v Value, b: &'v Value, first: &mut Option<(usize, &'v Value)>) -> bool {
    if let (Value::Term(a), Value::Term(b)) = (a, b) {
        let mut pairs = a.arguments.iter().zip(&b.arguments);
        let alike = a.name == b.name && a.arguments.len() == b.arguments.len();
        return alike && pairs.all(|(a, b)| unifiable(a, b, first));
    }
    match (a.max(b), a.min(b)) {
        _ if a == b => true,
        (&Value::Generic { domain, .. }, other) | (other, &Value::Generic { domain, .. }) => {
            first.get_or_insert((domain, other));
            true
        }
        _ => false,
    }
}
