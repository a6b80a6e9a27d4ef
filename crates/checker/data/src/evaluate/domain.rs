//! The values that a quantifier ranges over.
//!
//! A finite sort is enumerated. For an infinite sort the body is instantiated with a *generic*
//! value. `compare.rs` answers a test on a generic as almost all values would, and *logs* the
//! finitely many that would answer otherwise. A logged value gets an instance of its own.
//! Every other value answers every test as the generic does, so it has the generic's instance;
//! and there is such a value, because the sort is infinite.
//!
//! A *shape* is logged in the same way: a list of some length, or a constructor, with its parts
//! left open. Each part is a *place* with a generic of its own, as if it had a quantifier inside
//! those of the parts before it.

use super::budget::Budget;
use super::expression::Binding;
use super::extent::{Extent, Extents, MANY, STORED};
use super::signature::Signature;
use super::sort::{INT, Sort};
use super::value::{Generic, Head, Role, Value};
use crate::syntax::{Cause, Force, HERE, Outcome, Span};
use std::collections::HashSet;
use std::ops::Range;
use std::sync::Arc;

/// In a cautious translation, a comparison that would log more numbers than this is unknown.
const CAUTIOUS_RANGE: usize = 1024;

/// One instance of a quantifier.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct DomainId(usize);

struct Domain {
    force: Force,
    binding: Binding,
    /// The places before this one are older.
    first_place: usize,
    values: HashSet<Value>,
    untried: Vec<Partial>,
    /// Whether it belongs to a state formula, and so is never closed.
    lasting: bool,
}

/// A value that is being made from left to right, on a stack.
#[derive(Clone, Default)]
struct Partial {
    made: Vec<Value>,
    /// The next is last.
    tasks: Vec<Task>,
}

#[derive(Clone)]
enum Task {
    /// Push a value of this sort. It lies within values of the others.
    Choose(Sort, Vec<Sort>),
    /// Replace so many values by a term.
    Build(Head, usize),
}

struct Place {
    domain: DomainId,
    sort: Sort,
    within: Vec<Sort>,
    /// The value of the quantifier, but for this place.
    rest: Partial,
    /// The values, and the lengths of lists.
    logged: HashSet<Value>,
    /// Whether its sort is finite after all.
    large: bool,
    /// Whether every constructor is logged, so that the generic stands for nothing.
    split: bool,
}

pub struct Domains<'a> {
    signature: &'a Signature<'a>,
    budget: &'a Budget,
    extents: Extents<'a>,
    cautious: bool,
    domains: Vec<Domain>,
    places: Vec<Place>,
    /// The lasting domains that may have new values.
    grown: Vec<DomainId>,
    logs: usize,
}

impl<'a> Domains<'a> {
    pub fn new(signature: &'a Signature<'a>, budget: &'a Budget, cautious: bool) -> Self {
        Domains {
            signature,
            budget,
            extents: Extents::new(signature, budget),
            cautious,
            domains: Vec::new(),
            places: Vec::new(),
            grown: Vec::new(),
            logs: 0,
        }
    }

    /// Only a cautious translation looks into a generic.
    pub fn is_cautious(&self) -> bool {
        self.cautious
    }

    /// Refuses declarations in which any sort is without values.
    pub fn require_values(&self, span: Span) -> Outcome<()> {
        let mut sorts = self.signature.constructed().into_iter();
        sorts.try_for_each(|sort| self.extents.require_values(sort, span))
    }

    pub fn open(&mut self, force: Force, binding: &Binding, lasting: bool) -> Outcome<DomainId> {
        let (id, mut whole) = (DomainId(self.domains.len()), Partial::default());
        self.domains.push(Domain {
            force,
            binding: binding.clone(),
            first_place: self.places.len(),
            values: HashSet::new(),
            untried: Vec::new(),
            lasting,
        });
        whole
            .tasks
            .push(Task::Choose(binding.sort.clone(), Vec::new()));
        self.add(id, whole, 0).map(|()| id)
    }

    /// Forgets a domain that does not last. It is the one that was opened last.
    pub fn close(&mut self, domain: DomainId) {
        self.places.truncate(self.domains[domain.0].first_place);
        self.domains.truncate(domain.0);
    }

    /// A lasting domain that may have a new value.
    pub fn grown(&mut self) -> Option<DomainId> {
        self.grown.pop()
    }

    fn add(&mut self, id: DomainId, partial: Partial, steps: usize) -> Outcome<()> {
        let domain = &mut self.domains[id.0];
        self.budget
            .spend(domain.binding.span, steps + partial.tasks.len())?;
        self.grown.extend(domain.lasting.then_some(id));
        domain.untried.push(partial);
        Ok(())
    }

    /// A value that has not been tried yet.
    pub fn next(&mut self, id: DomainId) -> Outcome<Option<Value>> {
        while let Some(mut partial) = self.domains[id.0].untried.pop() {
            match partial.tasks.pop() {
                Some(Task::Choose(sort, within)) => self.choose(id, partial, sort, within)?,
                Some(Task::Build(head, count)) => {
                    let arguments = partial.made.split_off(partial.made.len() - count);
                    partial.made.push(Value::term(head, arguments));
                    self.domains[id.0].untried.push(partial);
                }
                None if self.domains[id.0].values.insert(partial.made[0].clone()) => {
                    return Ok(partial.made.pop());
                }
                None => {}
            }
        }
        Ok(None)
    }

    fn choose(
        &mut self,
        id: DomainId,
        rest: Partial,
        sort: Sort,
        within: Vec<Sort>,
    ) -> Outcome<()> {
        let place = self.places.len();
        let generic = |role| {
            let sort = sort.clone();
            Value::Generic(Arc::new(Generic { place, role, sort }))
        };
        let extent = self.extents.of(&sort, self.domains[id.0].binding.span)?;
        let large = extent == Extent::Large;
        let values = match extent {
            Extent::Listed(values) => values,
            _ if sort == INT => vec![generic(Role::Usual), generic(Role::Negative)],
            _ => vec![generic(Role::Usual)],
        };
        self.places.push(Place {
            domain: id,
            sort,
            within,
            rest,
            logged: HashSet::new(),
            large,
            split: false,
        });
        values
            .into_iter()
            .try_for_each(|value| self.fill(place, value))
    }

    fn fill(&mut self, place: usize, value: Value) -> Outcome<()> {
        let Place { domain, rest, .. } = &self.places[place];
        let (mut partial, steps) = (rest.clone(), STORED + rest.made.len() + value.size() / 4);
        partial.made.push(value);
        self.add(*domain, partial, steps)
    }

    fn fill_with_shape(&mut self, place: usize, head: Head, parts: &[Sort]) -> Outcome<()> {
        let place = &self.places[place];
        let (mut partial, within) = (
            place.rest.clone(),
            [&place.within, &[place.sort.clone()][..]].concat(),
        );
        partial.tasks.push(Task::Build(head, parts.len()));
        let parts = parts
            .iter()
            .rev()
            .map(|sort| Task::Choose(sort.clone(), within.clone()));
        partial.tasks.extend(parts);
        self.add(place.domain, partial, STORED)
    }

    /// Gives an instance of its own to a value that `generic` is not.
    pub fn log(&mut self, generic: &Generic, value: &Value, span: Span) -> Outcome<()> {
        let place = &mut self.places[generic.place];
        self.logs += 1;
        if !place.logged.insert(value.clone()) {
            return Ok(());
        } else if place.large && place.logged.len() > MANY {
            let message = format!(
                "{HERE} singles out over {MANY} values of the finite sort {}",
                place.sort
            );
            return span.fail(Cause::Unsupported, message);
        }
        match (generic.role, &place.sort, value) {
            (Role::Length, Sort::Container(.., element), &Value::Number(length)) => {
                self.budget.spend(span, length as usize)?;
                let parts = vec![(**element).clone(); length as usize];
                self.fill_with_shape(generic.place, Head::List, &parts)
            }
            _ => self.fill(generic.place, value.clone()),
        }
    }

    pub fn log_all(&mut self, generic: &Generic, numbers: Range<i128>, span: Span) -> Outcome<()> {
        let (x, count) = (&self.binding(generic.place).1.name, numbers.size_hint().0);
        if self.cautious && count > CAUTIOUS_RANGE {
            return self.undecidable(generic.place, span);
        }
        let paid = self.budget.spend(span, count.saturating_mul(STORED));
        paid.map_err(|fault| fault.blame(format!("{HERE} leaves too many values of `{x}`")))?;
        (numbers.into_iter()).try_for_each(|it| self.log(generic, &Value::Number(it as i64), span))
    }

    /// Logs the shape of every constructor. That is not done within a value of the same sort,
    /// where it might never end.
    pub fn split(&mut self, index: usize) -> Outcome<()> {
        let place = &mut self.places[index];
        if self.cautious && !place.split && !place.within.contains(&place.sort) {
            for constructor in self.signature.constructors(&place.sort) {
                self.places[index].split = true;
                let head = Head::Constructor(constructor.name.clone());
                self.fill_with_shape(index, head, constructor.fields().0)?;
            }
        }
        Ok(())
    }

    /// Whether a value of a domain has a generic of that domain that was split.
    pub fn is_replaced(&self, id: DomainId, value: &Value) -> bool {
        match (value, value.innermost().and(value.parts())) {
            (Value::Generic(it), _) => {
                self.places[it.place].split && self.places[it.place].domain == id
            }
            (_, parts) => parts.is_some_and(|it| it.1.iter().any(|it| self.is_replaced(id, it))),
        }
    }

    fn binding(&self, place: usize) -> (Force, &Binding) {
        let domain = &self.domains[self.places[place].domain.0];
        (domain.force, &domain.binding)
    }

    /// For warnings: how often a value was logged.
    pub fn logs(&self) -> usize {
        self.logs
    }

    /// For messages: a variable that has many values.
    pub fn widest(&self) -> Option<&str> {
        let wide = self
            .domains
            .iter()
            .find(|it| it.values.len() + it.untried.len() > 1000);
        wide.map(|domain| &*domain.binding.name)
    }

    /// The fault for an operation on a generic that is no test.
    pub fn undecidable<T>(&self, place: usize, span: Span) -> Outcome<T> {
        let (force, Binding { name: x, sort, .. }) = self.binding(place);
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
