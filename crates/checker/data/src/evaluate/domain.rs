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

use super::extent::{Extent, MANY, STORED};
use super::{Binding, Evaluator, Generic, Head, INT, Role, Sort, Value};
use crate::syntax::{Cause, HERE, Outcome};
use std::collections::HashSet;

/// In a cautious translation, a comparison that would log more numbers than this is unknown.
const CAUTIOUS_RANGE: usize = 1024;

/// One instance of a quantifier.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct DomainId(usize);

pub struct Domain {
    binding: Binding,
    values: HashSet<Value>,
    untried: Vec<Partial>,
    /// Whether it belongs to a state formula, and so is never closed.
    lasting: bool,
}

/// A value that is being made from left to right, on a stack.
#[derive(Clone)]
struct Partial {
    domain: DomainId,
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

pub struct Place {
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

impl Evaluator<'_> {
    /// The outcome of `body` for each value of a quantifier that does not last. Every value is
    /// tried, so that what is logged for outer quantifiers does not depend on the order.
    pub fn cases<O: AsMut<Self>, T>(
        owner: &mut O,
        binding: &Binding,
        mut body: impl FnMut(&mut O, Value) -> Outcome<T>,
    ) -> Outcome<Vec<Outcome<T>>> {
        let (older_places, mut outcomes) = (owner.as_mut().places.len(), Vec::new());
        let domain = owner.as_mut().open(binding, false)?;
        while let Some(value) = owner.as_mut().next(domain)? {
            match body(owner, value.clone()) {
                Err(fault) if fault.cause != Cause::Unknown => return Err(fault),
                outcome => outcomes.push((value, outcome)),
            }
        }
        let this = owner.as_mut();
        outcomes.retain(|(value, _)| !this.is_replaced(domain, value));
        this.places.truncate(older_places);
        this.domains.truncate(domain.0);
        Ok(outcomes.into_iter().map(|(_, outcome)| outcome).collect())
    }

    pub fn open(&mut self, binding: &Binding, lasting: bool) -> Outcome<DomainId> {
        let domain = DomainId(self.domains.len());
        self.domains.push(Domain {
            binding: binding.clone(),
            values: HashSet::new(),
            untried: Vec::new(),
            lasting,
        });
        let whole = Partial {
            domain,
            made: Vec::new(),
            tasks: vec![Task::Choose(binding.sort.clone(), Vec::new())],
        };
        self.add(whole, 0).map(|()| domain)
    }

    fn add(&mut self, partial: Partial, steps: usize) -> Outcome<()> {
        let domain = &mut self.domains[partial.domain.0];
        let steps = steps + partial.tasks.len();
        self.budget.spend(domain.binding.span, steps)?;
        self.grown.extend(domain.lasting.then_some(partial.domain));
        domain.untried.push(partial);
        Ok(())
    }

    /// A value that has not been tried yet.
    pub fn next(&mut self, id: DomainId) -> Outcome<Option<Value>> {
        while let Some(mut partial) = self.domains[id.0].untried.pop() {
            match partial.tasks.pop() {
                Some(Task::Choose(sort, within)) => self.choose(partial, sort, within)?,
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

    /// Makes a new place, and fills it with all the values of its sort, or else with a generic.
    fn choose(&mut self, rest: Partial, sort: Sort, within: Vec<Sort>) -> Outcome<()> {
        let (place, span) = (self.places.len(), self.domains[rest.domain.0].binding.span);
        let generic = |role| Value::generic(place, role, sort.clone());
        let (values, large) = match self.at(span, |this| this.extent(&sort))? {
            Extent::Listed(values) => (values, false),
            _ if sort == INT => (vec![generic(Role::Usual), generic(Role::Negative)], false),
            extent => (vec![generic(Role::Usual)], extent == Extent::Large),
        };
        self.places.push(Place {
            sort,
            within,
            rest,
            logged: HashSet::new(),
            large,
            split: false,
        });
        values.iter().try_for_each(|value| self.fill(place, value))
    }

    fn fill(&mut self, place: usize, value: &Value) -> Outcome<()> {
        let mut partial = self.places[place].rest.clone();
        let steps = STORED + partial.made.len() + value.size() / 4;
        partial.made.push(value.clone());
        self.add(partial, steps)
    }

    fn fill_with_shape(&mut self, place: usize, head: Head, parts: &[Sort]) -> Outcome<()> {
        let place = &self.places[place];
        let (mut partial, mut within) = (place.rest.clone(), place.within.clone());
        within.push(place.sort.clone());
        let choose = |sort: &Sort| Task::Choose(sort.clone(), within.clone());
        partial.tasks.push(Task::Build(head, parts.len()));
        partial.tasks.extend(parts.iter().rev().map(choose));
        self.add(partial, STORED)
    }

    /// Gives an instance of its own to a value that the generic `x` is not.
    pub(super) fn log(&mut self, x: &Generic, value: &Value) -> Outcome<()> {
        let place = &mut self.places[x.place];
        self.logs += 1;
        if !place.logged.insert(value.clone()) {
            return Ok(());
        }
        match (x.role, &place.sort, value) {
            (_, sort, _) if place.large && place.logged.len() > MANY => {
                let what = format!("over {MANY} values of the finite sort {sort}");
                (self.span).fail(Cause::Unsupported, format!("{HERE} singles out {what}"))
            }
            (Role::Length, Sort::Container(.., element), &Value::Number(length)) => {
                self.budget.spend(self.span, length as usize)?;
                let parts = vec![(**element).clone(); length as usize];
                self.fill_with_shape(x.place, Head::List, &parts)
            }
            _ => self.fill(x.place, value),
        }
    }

    /// Whether a generic number is less than `bound`. Logs the values for which it is otherwise.
    pub(super) fn below(&mut self, x: &Generic, bound: i128) -> Outcome<bool> {
        let mut exceptions = match (x.role, &x.sort) {
            (Role::Negative, _) => bound..0,
            (_, &Sort::Number(Some(lowest))) => lowest.into()..bound,
            _ => 0..bound,
        };
        let (name, count) = (self.variable(x.place), exceptions.size_hint().0);
        if self.cautious && count > CAUTIOUS_RANGE {
            return self.undecidable(x.place);
        }
        let paid = self.spend(count.saturating_mul(STORED));
        paid.map_err(|fault| fault.blame(format!("{HERE} leaves too many values of `{name}`")))?;
        exceptions.try_for_each(|number| self.log(x, &Value::Number(number as i64)))?;
        Ok(x.role == Role::Negative)
    }

    /// Logs the shape of every constructor. That is not done within a value of the same sort,
    /// where it might never end.
    pub(super) fn split(&mut self, index: usize) -> Outcome<()> {
        let place = &self.places[index];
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
        if let Value::Generic(x) = value {
            return self.places[x.place].split && self.places[x.place].rest.domain == id;
        }
        let mut parts = value.arguments().iter();
        value.innermost().is_some() && parts.any(|part| self.is_replaced(id, part))
    }

    /// The name of the variable that a place belongs to.
    fn variable(&self, place: usize) -> &str {
        &self.domains[self.places[place].rest.domain.0].binding.name
    }

    /// For messages: a variable that has many values.
    pub fn widest(&self) -> Option<&str> {
        let is_wide = |domain: &&Domain| domain.values.len() + domain.untried.len() > 1000;
        Some(&self.domains.iter().find(is_wide)?.binding.name)
    }

    /// The fault for an operation on a generic that is no test.
    pub(super) fn undecidable<T>(&self, place: usize) -> Outcome<T> {
        let x = self.variable(place);
        self.unknown(format!(
            "cannot decide {HERE} for infinitely many values of `{x}`: match `{x}` in an action \
             first, or bound it, as in `forall n: Nat. val(n < 10) => …`"
        ))
    }
}

impl AsMut<Self> for Evaluator<'_> {
    fn as_mut(&mut self) -> &mut Self {
        self
    }
}
