//! Which values a sort has. Sorts are checked on values, as expressions are evaluated.

use super::domain::STORED;
use super::evaluate::Evaluator;
use super::fault::{Outcome, Span};
use super::signature::{INT, Sort};
use super::syntax::Tree;
use super::value::Value;
use crate::limits;

impl<'a> Evaluator<'a> {
    /// All values of a sort, unless there are infinitely many.
    pub fn enumerate(&mut self, sort: Sort<'a>, span: Span) -> Outcome<Option<Vec<Value>>> {
        self.signature.supported(sort, span)?;
        let Sort::Struct(name) = sort else {
            return Ok((sort == Sort::Bool).then(|| vec![Value::Bool(false), Value::Bool(true)]));
        };
        if let Some(known) = self.enumerated.get(name).cloned() {
            self.spend(span, known.as_ref().map_or(0, Vec::len))?;
            return Ok(known);
        } else if !self.inhabited(sort, &[], span)? {
            return span.invalid(format!("the sort `{name}` has no values"));
        }
        // All sorts have values, so one that is met again within itself is infinite.
        self.enumerated.insert(name, None);
        let (mut values, mut finite) = (Vec::new(), true);
        for (constructor, fields) in self.signature.structures.get(name) {
            let mut rows = vec![Vec::new()];
            for &field in fields {
                let choices = self.nested(span, |this| this.enumerate(field, span))?;
                finite &= choices.is_some();
                let choices = choices.filter(|_| finite).unwrap_or_default();
                for row in std::mem::take(&mut rows) {
                    self.spend(span, choices.len() * (STORED + row.len()))?;
                    rows.extend(choices.chunks(1).map(|last| [&row, last].concat()));
                }
            }
            values.extend(rows.into_iter().map(|row| Value::term(constructor, row)));
        }
        let largest = values.iter().map(Value::size).max();
        span.within(limits::VALUE_SIZE, largest.unwrap_or(0))?;
        let values = finite.then_some(values);
        self.enumerated.insert(name, values.clone());
        Ok(values)
    }

    /// Whether a sort has a value in which no part is of a sort in `path`.
    fn inhabited(&mut self, sort: Sort<'a>, path: &[Sort<'a>], span: Span) -> Outcome<bool> {
        let Sort::Struct(name) = sort else {
            return Ok(true);
        };
        let (mut found, longer) = (false, [path, &[sort]].concat());
        for (_, fields) in self.signature.structures.get(name) {
            self.spend(span, 1 + path.len())?;
            let mut all = !found && !path.contains(&sort);
            for &field in fields {
                all = all && self.nested(span, |this| this.inhabited(field, &longer, span))?;
            }
            found |= all;
        }
        Ok(found)
    }

    /// The sorts that a value may have, with the rank of its constructor in each.
    /// All numbers count as `Int`. An undeclared constant has no sort.
    pub fn sorts(&self, value: &Value) -> Vec<(Sort<'a>, usize)> {
        let sort = match value {
            Value::Bool(_) => Sort::Bool,
            Value::Number(_) => INT,
            Value::Generic { domain, .. } => widened(self.domains[*domain].sort),
            Value::Term(term) => {
                let namesakes = self.signature.constructors.get(&*term.name).iter();
                let fitting = namesakes.filter(|it| it.0 == term.arguments.len());
                return fitting.map(|it| (Sort::Struct(it.1), it.2)).collect();
            }
            Value::Foreign | Value::Oversized => return Vec::new(),
        };
        vec![(sort, 0)]
    }

    /// The rank of a value's constructor in a sort, if the value may have that sort.
    pub fn rank(&self, value: &Value, sort: Sort) -> Option<usize> {
        let mut sorts = self.sorts(value).into_iter();
        sorts.find(|it| it.0 == widened(sort)).map(|it| it.1)
    }

    /// For each sort that both values may have, the ranks of their constructors.
    pub fn ranks(&self, a: &Value, b: &Value) -> Vec<(usize, usize)> {
        let both = |(sort, rank)| Some((rank, self.rank(b, sort)?));
        self.sorts(a).into_iter().filter_map(both).collect()
    }

    pub fn has_sort(&mut self, value: &Value, sort: Sort<'a>, tree: &Tree) -> Outcome<bool> {
        self.spend(tree.span, 1)?;
        match (value, sort, self.rank(value, sort)) {
            (Value::Oversized, Sort::Number(_) | Sort::Struct(_), _) => {
                let message = format!("overflow: `{tree}` meets a label with too large a value");
                tree.span.unknown(message)
            }
            (Value::Term(term), Sort::Struct(name), Some(rank)) => {
                let (_, fields) = &self.signature.structures.get(name)[rank];
                self.have_sorts(&term.arguments, fields, tree)
            }
            (_, Sort::Number(Some(low)), Some(_)) => {
                Ok(!self.less(value, &Value::Number(low), tree)?)
            }
            (_, _, rank) => Ok(rank.is_some()),
        }
    }

    pub fn have_sorts(&mut self, all: &[Value], sorts: &[Sort<'a>], tree: &Tree) -> Outcome<bool> {
        let mut have = true;
        for (value, &sort) in all.iter().zip(sorts) {
            have = have && self.has_sort(value, sort, tree)?;
        }
        Ok(have)
    }

    /// Fails unless a value has the sort that it is declared with.
    pub fn require(&mut self, value: &Value, sort: Sort<'a>, tree: &Tree) -> Outcome<()> {
        self.signature.supported(sort, tree.span)?;
        let name = match sort {
            _ if self.has_sort(value, sort, tree)? => return Ok(()),
            Sort::Bool => "Bool",
            INT => "Int",
            Sort::Number(Some(0)) => "Nat",
            Sort::Number(_) => "Pos",
            Sort::Struct(name) | Sort::Unsupported(name) => name,
        };
        let message = match value {
            Value::Generic { .. } => format!("`{tree}` takes values that are not of sort {name}"),
            _ => format!("`{tree}` is {value}, which is not of sort {name}"),
        };
        match self.rank(value, sort) {
            Some(_) => tree.span.unknown(message),
            None => tree.span.invalid(message),
        }
    }
}

fn widened(sort: Sort) -> Sort {
    match sort {
        Sort::Number(_) => INT,
        other => other,
    }
}
