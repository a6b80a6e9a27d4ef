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
use std::ops::RangeInclusive;

/// The steps that a stored value costs.
pub const STORED: usize = 8;

pub struct Domain<'a> {
    variable: &'a Tree,
    pub sort: Sort<'a>,
    universal: bool,
    /// The node of a state quantifier.
    pub node: Option<NodeId>,
    values: BTreeSet<Value>,
    pub untried: Vec<Value>,
}

impl Domain<'_> {
    pub fn advice(&self, tree: &Tree) -> String {
        let (declaration, x) = (self.variable, &self.variable.text);
        let guard = match self.sort {
            INT => format!("-10 < {x} && {x} < 10"),
            Sort::Number(_) => format!("{x} < 10"),
            _ => format!("{x} == …"),
        };
        let (quantifier, connective) = match self.universal {
            true => ("forall", "=>"),
            false => ("exists", "&&"),
        };
        format!(
            "cannot decide `{tree}` for infinitely many values of `{x}`: match `{x}` in an action \
             first, or bound it, as in `{quantifier} {declaration}. val({guard}) {connective} …`"
        )
    }
}

impl<'a> Evaluator<'a> {
    /// Starts the domain of one instance of a quantifier.
    pub fn open(
        &mut self,
        variable: &'a Tree,
        universal: bool,
        node: Option<NodeId>,
    ) -> Outcome<usize> {
        let (sort, domain) = (self.signature.sort(variable), self.domains.len());
        let generic = |negative| Value::Generic { domain, negative };
        let values = match self.enumerate(sort, variable.span)? {
            Some(values) => values,
            None if sort == INT => vec![generic(false), generic(true)],
            None => vec![generic(false)],
        };
        self.domains.push(Domain {
            variable,
            sort,
            universal,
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

    /// The order of two values of one sort. A generic number lies beyond every other.
    pub fn less(&mut self, a: &Value, b: &Value, tree: &Tree) -> Outcome<bool> {
        match (a, b) {
            _ if a == b => Ok(false),
            (&Value::Generic { domain, negative }, &Value::Number(bound)) => {
                let exceptions = if negative {
                    bound..=-1
                } else {
                    0..=bound.max(0) - 1
                };
                self.log_range(domain, exceptions, tree).map(|()| negative)
            }
            (&Value::Number(bound), &Value::Generic { domain, negative }) => {
                let exceptions = if negative {
                    bound.min(0) + 1..=-1
                } else {
                    0..=bound
                };
                self.log_range(domain, exceptions, tree).map(|()| !negative)
            }
            (Value::Generic { domain, .. }, _) | (_, Value::Generic { domain, .. }) => {
                self.undecidable(tree, *domain)
            }
            (Value::Term(left), Value::Term(right)) => {
                let ranks: Vec<_> = self
                    .common_sorts(a, b)
                    .map(|sort| [a, b].map(|v| self.rank(v, sort)))
                    .collect();
                let [[i, j]] = ranks[..] else {
                    return tree.span.invalid(format!(
                        "`{a}` and `{b}` have no order: exactly one declared sort must have both"
                    ));
                };
                for (a, b) in left
                    .arguments
                    .iter()
                    .zip(&right.arguments)
                    .filter(|_| i == j)
                {
                    if !self.equal(a, b, tree)? {
                        return self.less(a, b, tree);
                    }
                }
                Ok(i < j)
            }
            _ => Ok(a < b),
        }
    }

    fn log_range(&mut self, domain: usize, range: RangeInclusive<i64>, tree: &Tree) -> Outcome<()> {
        let lowest = match self.domains[domain].sort {
            Sort::Number(Some(lowest)) => lowest,
            _ => i64::MIN,
        };
        let range = lowest.max(*range.start())..=*range.end();
        if let Err(mut fault) = self.spend(tree.span, range.size_hint().0.saturating_mul(STORED)) {
            fault.message += &format!(
                ": `{tree}` leaves too many values of `{}`",
                self.domains[domain].variable.text
            );
            return Err(fault);
        }
        range.for_each(|number| self.log(domain, Value::Number(number)));
        Ok(())
    }
}

/// Whether two values agree wherever neither has a generic. `first` gets the first generic
/// that differs from its counterpart; of two generics, that of the inner quantifier.
pub fn unifiable<'v>(a: &'v Value, b: &'v Value, first: &mut Option<(usize, &'v Value)>) -> bool {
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
