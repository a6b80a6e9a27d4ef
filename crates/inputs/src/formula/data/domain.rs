//! The values that a quantifier ranges over.
//!
//! A finite sort is enumerated. For an infinite sort the body is instantiated with a *generic*
//! value. `compare.rs` answers a test on a generic as almost all values would, and *logs* the
//! finitely many that would answer otherwise. A logged value gets an instance of its own.
//! Every other value answers every test as the generic does, so it has the generic's instance;
//! and there is such a value, because the sort is infinite.

use super::budget::Budget;
use super::expression::Binding;
use super::extent::{Extent, Extents, STORED};
use super::signature::Signature;
use super::sort::{INT, Sort};
use super::value::{Generic, Role, Value};
use crate::formula::syntax::fault::{HERE, Outcome, Span};
use crate::formula::syntax::tree::Force;
use std::collections::HashSet;
use std::sync::Arc;

/// One instance of a quantifier.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct DomainId(usize);

struct Domain {
    force: Force,
    binding: Binding,
    values: HashSet<Value>,
    untried: Vec<Value>,
    /// Whether it belongs to a state formula, and so is never closed.
    lasting: bool,
}

pub struct Domains<'a> {
    budget: &'a Budget,
    extents: Extents<'a>,
    domains: Vec<Domain>,
    /// The lasting domains that may have new values.
    grown: Vec<DomainId>,
    logs: usize,
}

impl<'a> Domains<'a> {
    pub fn new(signature: &'a Signature<'a>, budget: &'a Budget) -> Self {
        Domains {
            budget,
            extents: Extents::new(signature, budget),
            domains: Vec::new(),
            grown: Vec::new(),
            logs: 0,
        }
    }

    pub fn open(&mut self, force: Force, binding: &Binding, lasting: bool) -> Outcome<DomainId> {
        let (place, sort) = (self.domains.len(), &binding.sort);
        let generic = |role| {
            let sort = sort.clone();
            Value::Generic(Arc::new(Generic { place, role, sort }))
        };
        let values = match self.extents.of(sort, binding.span)? {
            Extent::Listed(values) => values,
            _ if *sort == INT => vec![generic(Role::Usual), generic(Role::Negative)],
            _ => vec![generic(Role::Usual)],
        };
        self.domains.push(Domain {
            force,
            binding: binding.clone(),
            values: HashSet::new(),
            untried: Vec::new(),
            lasting,
        });
        values.into_iter().try_for_each(|it| self.log(place, it))?;
        Ok(DomainId(place))
    }

    /// A value that has not been tried yet.
    pub fn next(&mut self, domain: DomainId) -> Outcome<Option<Value>> {
        Ok(self.domains[domain.0].untried.pop())
    }

    /// Forgets a domain that does not last. It is the one that was opened last.
    pub fn close(&mut self, domain: DomainId) {
        self.domains.truncate(domain.0);
    }

    /// A lasting domain that may have a new value.
    pub fn grown(&mut self) -> Option<DomainId> {
        self.grown.pop()
    }

    pub fn log(&mut self, place: usize, value: Value) -> Outcome<()> {
        let domain = &mut self.domains[place];
        self.logs += 1;
        if domain.values.insert(value.clone()) {
            (self.budget).spend(domain.binding.span, STORED + value.size() / 4)?;
            domain.untried.push(value);
            self.grown.extend(domain.lasting.then_some(DomainId(place)));
        }
        Ok(())
    }

    /// Logs the numbers of a range.
    pub fn log_all(&mut self, place: usize, all: std::ops::Range<i128>, span: Span) -> Outcome<()> {
        let x = &self.domains[place].binding.name;
        let paid = (self.budget).spend(span, all.size_hint().0.saturating_mul(STORED));
        paid.map_err(|fault| fault.blame(format!("{HERE} leaves too many values of `{x}`")))?;
        all.into_iter()
            .try_for_each(|it| self.log(place, Value::Number(it as i64)))
    }

    /// For warnings: how often a value was logged.
    pub fn logs(&self) -> usize {
        self.logs
    }

    /// For messages: a variable that has many values.
    pub fn widest(&self) -> Option<&str> {
        let wide = self.domains.iter().find(|it| it.values.len() > 1000);
        wide.map(|domain| &*domain.binding.name)
    }

    /// The fault for an operation on a generic that is no test.
    pub fn undecidable<T>(&self, place: usize, span: Span) -> Outcome<T> {
        let Domain { force, binding, .. } = &self.domains[place];
        let (x, sort) = (&binding.name, &binding.sort);
        let guard = match sort {
            Sort::Number(None) => format!("-10 < {x} && {x} < 10"),
            Sort::Number(_) => format!("{x} < 10"),
            _ => format!("{x} == …"),
        };
        let (quantifier, connective) = force.pick(("forall", "=>"), ("exists", "&&"));
        span.unknown(format!(
            "cannot decide {HERE} for infinitely many values of `{x}`: match `{x}` in an action \
             first, or bound it, as in `{quantifier} {x}: {sort}. val({guard}) {connective} …`"
        ))
    }
}
