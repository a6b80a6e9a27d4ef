//! All the values of a sort, if there are finitely many.

use super::{Container, Evaluator, Function, Sort, Value};
use crate::syntax::{Cause, Outcome};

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

impl Evaluator<'_> {
    pub(super) fn extent(&mut self, sort: &Sort) -> Outcome<Extent> {
        self.signature.supported(sort, self.span)?;
        if let Some(known) = self.extents.get(sort) {
            return Ok(known.clone());
        }
        // A sort that is met again within itself is infinite, if it and its parts have values.
        // After a fault that is not known, so whatever may rest on it is forgotten.
        self.extents.insert(sort.clone(), Extent::Infinite);
        let extent = self.enumerate(sort).inspect_err(|_| self.extents.clear())?;
        self.extents.insert(sort.clone(), extent.clone());
        Ok(extent)
    }

    fn enumerate(&mut self, sort: &Sort) -> Outcome<Extent> {
        match sort {
            Sort::Bool => Ok(Extent::Listed(vec![Value::Bool(false), Value::Bool(true)])),
            Sort::Named(_) => self.constructed(sort),
            Sort::Container(Container::Set, _, element) => {
                let counts = Extent::Listed(vec![Value::Number(0), Value::Number(1)]);
                self.tables(Some(Container::Set), std::slice::from_ref(element), counts)
            }
            Sort::Container(.., element) => self.require_values(element).map(|()| Extent::Infinite),
            Sort::Function(domain, range) => {
                let results = self.nested(|this| this.extent(range))?;
                self.tables(None, domain, results)
            }
            _ => Ok(Extent::Infinite),
        }
    }

    /// The values of each sort, or the largest extent that is not listed.
    fn columns(&mut self, sorts: &[Sort]) -> Outcome<Result<Vec<Vec<Value>>, Extent>> {
        let (mut columns, mut beyond) = (Vec::new(), None);
        for sort in sorts {
            match self.nested(|this| this.extent(sort))? {
                Extent::Listed(values) => columns.push(values),
                extent => beyond = beyond.max(Some(extent)),
            }
        }
        Ok(beyond.map_or(Ok(columns), Err))
    }

    /// Every way to take one value from each column.
    pub(super) fn rows(&self, columns: &[Vec<Value>]) -> Outcome<Vec<Vec<Value>>> {
        let mut rows = vec![Vec::new()];
        for choices in columns {
            for row in std::mem::take(&mut rows) {
                self.spend(choices.len() * (STORED + row.len()))?;
                rows.extend(choices.chunks(1).map(|last| [&row, last].concat()));
            }
        }
        Ok(rows)
    }

    fn constructed(&mut self, sort: &Sort) -> Outcome<Extent> {
        let constructors = self.signature.constructors(sort);
        let refusal = |cause: &str| format!("the values of `{sort}` are not known: {cause}");
        let has_equations = |each: &&Function| self.signature.has_equations(&each.name);
        if let Some(Function { name, .. }) = constructors.iter().find(has_equations) {
            let cause = format!("its constructor `{name}` has an equation");
            return self.span.fail(Cause::Unsupported, refusal(&cause));
        } else if constructors.is_empty() {
            let cause = "it has no constructors";
            return self.span.fail(Cause::Unsupported, refusal(cause));
        }
        self.require_values(sort)?;
        let (mut values, mut beyond) = (Vec::new(), None);
        for constructor in constructors {
            let build = |row| Value::named(constructor.name.clone(), row);
            match self.columns(constructor.fields().0)? {
                Ok(_) if beyond.is_some() => {}
                Ok(columns) => values.extend(self.rows(&columns)?.into_iter().map(build)),
                Err(extent) => beyond = beyond.max(Some(extent)),
            }
        }
        values.iter().try_for_each(|value| self.admit(value))?;
        Ok(beyond.unwrap_or(Extent::Listed(values)))
    }

    /// The sets or functions that give a value of `range` for each list of arguments.
    fn tables(&mut self, kind: Option<Container>, from: &[Sort], range: Extent) -> Outcome<Extent> {
        let (columns, results) = match (self.columns(from)?, range) {
            (Ok(columns), Extent::Listed(results)) => (columns, results),
            (_, Extent::Listed(results)) if results.len() == 1 => {
                let what = "quantifiers over functions with one result";
                return self.span.unsupported(what);
            }
            (Ok(_), range) => return Ok(range),
            (Err(keys), range) => return Ok(keys.max(range)),
        };
        let keys = columns.iter().map(Vec::len).fold(1, usize::saturating_mul);
        if results.len().saturating_pow(keys.min(MANY) as u32) > MANY {
            return Ok(Extent::Large);
        }
        let mut keys = Vec::from_iter(self.rows(&columns)?.iter().map(|row| Value::key(row)));
        keys.sort();
        let base = kind.map_or(Value::Foreign, |_| Value::Number(0));
        let rows = self.rows(&vec![results; keys.len()])?.into_iter();
        let tables = rows.map(|row| Value::tabulated(kind, &base, keys.iter().cloned().zip(row)));
        Ok(Extent::Listed(tables.collect()))
    }

    /// Refuses a sort without values. The lists or bags of such a sort would be just one.
    pub(super) fn require_values(&mut self, sort: &Sort) -> Outcome<()> {
        match self.inhabited(sort, &[])? {
            true => Ok(()),
            false => self.invalid(format!("the sort `{sort}` has no values")),
        }
    }

    /// Whether a sort has a value in which no part is of a sort in `path`.
    fn inhabited(&mut self, sort: &Sort, path: &[&Sort]) -> Outcome<bool> {
        if let Sort::Function(_, range) = sort {
            return self.nested(|this| this.inhabited(range, path));
        }
        // A sort without constructors is built in, or is only declared. Both kinds have values.
        let constructors = self.signature.constructors(sort);
        let (mut found, longer) = (constructors.is_empty(), [path, &[sort]].concat());
        for constructor in constructors {
            self.spend(1 + path.len())?;
            let mut all = !found && !path.contains(&sort);
            for field in constructor.fields().0 {
                all = all && self.nested(|this| this.inhabited(field, &longer))?;
            }
            found |= all;
        }
        Ok(found)
    }
}
