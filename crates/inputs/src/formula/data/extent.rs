//! All the values of a sort, if there are finitely many.

use super::budget::Budget;
use super::signature::Signature;
use super::sort::Sort;
use super::value::Value;
use crate::formula::syntax::fault::{Outcome, Span};
use crate::limits;
use std::collections::HashMap;

/// The steps that a stored value costs.
pub const STORED: usize = 8;

#[derive(Clone)]
pub enum Extent {
    Listed(Vec<Value>),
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
        // All sorts have values, so one that is met again within itself is infinite.
        self.known.insert(sort.clone(), Extent::Infinite);
        let extent = match sort {
            Sort::Bool => Extent::Listed(vec![Value::Bool(false), Value::Bool(true)]),
            Sort::Named(_) => self.constructed(sort, span)?,
            _ => Extent::Infinite,
        };
        self.known.insert(sort.clone(), extent.clone());
        Ok(extent)
    }

    fn constructed(&mut self, sort: &Sort, span: Span) -> Outcome<Extent> {
        if !self.inhabited(sort, &[], span)? {
            return span.invalid(format!("the sort `{sort}` has no values"));
        }
        let (mut values, mut beyond) = (Vec::new(), None);
        for constructor in self.signature.constructors(sort) {
            let mut columns = Vec::new();
            for field in &constructor.domain {
                match self.budget.nested(span, || self.of(field, span))? {
                    Extent::Listed(choices) => columns.push(choices),
                    extent => beyond = Some(extent),
                }
            }
            if beyond.is_none() {
                let rows = rows(&columns, self.budget, span)?.into_iter();
                values.extend(rows.map(|row| Value::named(constructor.name.clone(), row)));
            }
        }
        let largest = values.iter().map(Value::size).max();
        span.within(limits::VALUE_SIZE, largest.unwrap_or(0))?;
        Ok(beyond.unwrap_or(Extent::Listed(values)))
    }

    /// Whether a sort has a value in which no part is of a sort in `path`.
    fn inhabited(&self, sort: &Sort, path: &[&Sort], span: Span) -> Outcome<bool> {
        let Sort::Named(_) = sort else {
            return Ok(true);
        };
        let (mut found, longer) = (false, [path, &[sort]].concat());
        for constructor in self.signature.constructors(sort) {
            self.budget.spend(span, 1 + path.len())?;
            let mut all = !found && !path.contains(&sort);
            for field in &constructor.domain {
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
