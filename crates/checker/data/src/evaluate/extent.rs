//! All the values of a sort, if there are finitely many.

use super::budget::Budget;
use super::signature::Signature;
use super::sort::{Container, Sort};
use super::value::{Head, Value};
use crate::syntax::{Cause, Outcome, Span};
use std::collections::HashMap;

/// The steps that a stored value costs.
pub const STORED: usize = 8;

/// A sort of sets or functions is not listed if it has more values than this.
pub const MANY: usize = 4096;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Extent {
    Listed(Vec<Value>),
    /// Finite, with more than `MANY` values.
    Large,
    Infinite,
}

pub struct Extents<'a> {
    signature: &'a Signature<'a>,
    budget: &'a Budget,
    known: HashMap<Sort, Extent>,
}

impl<'a> Extents<'a> {
    pub fn new(signature: &'a Signature<'a>, budget: &'a Budget) -> Self {
        Extents {
            signature,
            budget,
            known: HashMap::new(),
        }
    }

    pub fn of(&mut self, sort: &Sort, span: Span) -> Outcome<Extent> {
        self.signature.supported(sort, span)?;
        if let Some(known) = self.known.get(sort) {
            return Ok(known.clone());
        }
        // A sort that is met again within itself is infinite, if it and its parts have values.
        // After a fault that is not known, so whatever may rest on it is forgotten.
        self.known.insert(sort.clone(), Extent::Infinite);
        let extent = self.find(sort, span).inspect_err(|_| self.known.clear())?;
        self.known.insert(sort.clone(), extent.clone());
        Ok(extent)
    }

    /// Refuses a sort without values. The lists or bags of such a sort would be just one.
    pub fn require_values(&self, sort: &Sort, span: Span) -> Outcome<()> {
        match self.inhabited(sort, &[], span)? {
            true => Ok(()),
            false => span.invalid(format!("the sort `{sort}` has no values")),
        }
    }

    fn find(&mut self, sort: &Sort, span: Span) -> Outcome<Extent> {
        Ok(match sort {
            Sort::Bool => Extent::Listed(vec![Value::Bool(false), Value::Bool(true)]),
            Sort::Named(_) => self.constructed(sort, span)?,
            Sort::Container(Container::Set, _, element) => {
                let counts = Extent::Listed(vec![Value::Number(0), Value::Number(1)]);
                self.tables(
                    Some(Container::Set),
                    std::slice::from_ref(element),
                    counts,
                    span,
                )?
            }
            Sort::Container(.., element) => {
                self.require_values(element, span)?;
                Extent::Infinite
            }
            Sort::Function(domain, range) => {
                let results = self.part(range, span)?;
                self.tables(None, domain, results, span)?
            }
            _ => Extent::Infinite,
        })
    }

    fn part(&mut self, sort: &Sort, span: Span) -> Outcome<Extent> {
        self.budget.nested(span, || self.of(sort, span))
    }

    /// The values of each sort, or the largest extent that is not listed.
    fn columns(&mut self, sorts: &[Sort], span: Span) -> Outcome<Result<Vec<Vec<Value>>, Extent>> {
        let (mut columns, mut beyond) = (Vec::new(), None);
        for sort in sorts {
            match self.part(sort, span)? {
                Extent::Listed(values) => columns.push(values),
                extent => beyond = beyond.max(Some(extent)),
            }
        }
        Ok(beyond.map_or(Ok(columns), Err))
    }

    fn constructed(&mut self, sort: &Sort, span: Span) -> Outcome<Extent> {
        let constructors = self.signature.constructors(sort);
        let bound = constructors
            .iter()
            .find(|it| self.signature.has_equations(&it.name));
        let cause = bound.map(|it| format!("its constructor `{}` has an equation", it.name));
        if let Some(cause) = cause.or(constructors
            .is_empty()
            .then(|| "it has no constructors".into()))
        {
            return span.fail(
                Cause::Unsupported,
                format!("the values of `{sort}` are not known: {cause}"),
            );
        }
        self.require_values(sort, span)?;
        let (mut values, mut beyond) = (Vec::new(), None);
        for constructor in constructors {
            match self.columns(constructor.fields().0, span)? {
                Ok(columns) if beyond.is_none() => {
                    let rows = rows(&columns, self.budget, span)?.into_iter();
                    values.extend(rows.map(|row| Value::named(constructor.name.clone(), row)));
                }
                Ok(_) => {}
                Err(extent) => beyond = beyond.max(Some(extent)),
            }
        }
        values
            .iter()
            .try_for_each(|value| self.budget.admit(value, span))?;
        Ok(beyond.unwrap_or(Extent::Listed(values)))
    }

    /// The sets or functions that give one of the `results` for each list of arguments.
    fn tables(
        &mut self,
        kind: Option<Container>,
        domain: &[Sort],
        results: Extent,
        span: Span,
    ) -> Outcome<Extent> {
        let (columns, results) = match (self.columns(domain, span)?, results) {
            (Ok(columns), Extent::Listed(results)) => (columns, results),
            (_, Extent::Listed(results)) if results.len() == 1 => {
                return span.unsupported("quantifiers over functions with one result");
            }
            (Ok(_), results) => return Ok(results),
            (Err(keys), results) => return Ok(keys.max(results)),
        };
        let keys = (columns.iter()).fold(1_usize, |n, it| n.saturating_mul(it.len()));
        if results.len().saturating_pow(keys.min(MANY) as u32) > MANY {
            return Ok(Extent::Large);
        }
        let mut keys: Vec<_> = rows(&columns, self.budget, span)?
            .iter()
            .map(|it| key(it))
            .collect();
        keys.sort();
        let base = kind.map_or(Value::Foreign, |_| Value::Number(0));
        let rows = rows(&vec![results; keys.len()], self.budget, span)?.into_iter();
        let tables = rows.map(|row| table(kind, &base, keys.iter().cloned().zip(row)));
        Ok(Extent::Listed(tables.collect()))
    }

    /// Whether a sort has a value in which no part is of a sort in `path`.
    fn inhabited(&self, sort: &Sort, path: &[&Sort], span: Span) -> Outcome<bool> {
        if let Sort::Function(_, range) = sort {
            return self
                .budget
                .nested(span, || self.inhabited(range, path, span));
        }
        // A sort without constructors is built in, or is only declared. Both kinds have values.
        let constructors = self.signature.constructors(sort);
        let (mut found, longer) = (constructors.is_empty(), [path, &[sort]].concat());
        for constructor in constructors {
            self.budget.spend(span, 1 + path.len())?;
            let mut all = !found && !path.contains(&sort);
            for field in constructor.fields().0 {
                all = all && (self.budget).nested(span, || self.inhabited(field, &longer, span))?;
            }
            found |= all;
        }
        Ok(found)
    }
}

/// Every way to take one value from each column.
pub fn rows(columns: &[Vec<Value>], budget: &Budget, span: Span) -> Outcome<Vec<Vec<Value>>> {
    let mut rows = vec![Vec::new()];
    for choices in columns {
        for row in std::mem::take(&mut rows) {
            budget.spend(span, choices.len() * (STORED + row.len()))?;
            rows.extend(choices.chunks(1).map(|last| [&row, last].concat()));
        }
    }
    Ok(rows)
}

/// The key under which a table has its result for these arguments.
pub fn key(arguments: &[Value]) -> Value {
    match arguments {
        [one] => one.clone(),
        _ => Value::term(Head::List, arguments.to_vec()),
    }
}

/// The table with these entries, whose keys ascend. It leaves out those that are its base.
pub fn table(
    kind: Option<Container>,
    base: &Value,
    entries: impl IntoIterator<Item = (Value, Value)>,
) -> Value {
    let entries = entries
        .into_iter()
        .filter(|(_, value)| kind.is_none() || value != base);
    let all = entries.flat_map(|(key, value)| [key, value]);
    Value::term(
        Head::Table(kind),
        [base.clone()].into_iter().chain(all).collect(),
    )
}
