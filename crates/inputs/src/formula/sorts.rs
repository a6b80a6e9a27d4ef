//! Which values a sort has. Sorts are checked on values, as expressions are evaluated.

use super::domain::STORED;
use super::evaluate::Evaluator;
use super::fault::{Cause, Outcome, Span};
use super::signature::{Function, INT, Role, Sort};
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
        if let Some(known) = self.enumerated.get(name) {
            self.steps += known.as_ref().map_or(0, Vec::len);
            return Ok(known.clone());
        }
        if !self.inhabited(sort, &mut Vec::new(), span)? {
            return span.invalid(format!("the sort `{name}` has no values"));
        }
        // All sorts have values, so one that is met again within itself is infinite.
        self.enumerated.insert(name, None);
        let (mut values, mut finite) = (Vec::new(), true);
        for constructor in &self.signature.constructors[name] {
            let field = |&sort| self.nested(span, |this| this.enumerate(sort, span));
            let fields = constructor
                .domain
                .iter()
                .map(field)
                .collect::<Outcome<Vec<_>>>()?;
            finite &= fields.iter().all(Option::is_some);
            let mut rows = vec![Vec::new()];
            for field in fields.iter().flatten().filter(|_| finite) {
                self.spend(span, rows.len() * field.len() * (STORED + rows[0].len()))?;
                let longer = |row: &Vec<Value>, value: &Value| {
                    [&row[..], std::slice::from_ref(value)].concat()
                };
                rows = rows
                    .iter()
                    .flat_map(|row| field.iter().map(move |value| longer(row, value)))
                    .collect();
            }
            for row in rows {
                let value = Value::term(constructor.name, row);
                span.within(limits::VALUE_SIZE, value.size())?;
                values.push(value);
            }
        }
        let values = finite.then_some(values);
        self.enumerated.insert(name, values.clone());
        Ok(values)
    }

    /// Whether a sort has a value with no part of a sort in `path`.
    fn inhabited(&mut self, sort: Sort<'a>, path: &mut Vec<&'a str>, span: Span) -> Outcome<bool> {
        let Sort::Struct(name) = sort else {
            return Ok(true);
        };
        if path.contains(&name) {
            return Ok(false);
        }
        path.push(name);
        let mut found = false;
        for constructor in &self.signature.constructors[name] {
            let mut all = !found;
            for &field in &constructor.domain {
                all = all && self.nested(span, |this| this.inhabited(field, path, span))?;
            }
            found |= all;
        }
        path.pop();
        Ok(found)
    }

    /// The constructor of `sort` that a value starts with.
    pub fn constructor(&self, value: &Value, sort: Sort) -> Option<&'a Function<'a>> {
        let Value::Term(term) = value else {
            return None;
        };
        let functions = self.signature.functions.get(term.name.as_str())?;
        functions.iter().find(|f| {
            matches!(f.role, Role::Constructor(_))
                && f.range == sort
                && f.domain.len() == term.arguments.len()
        })
    }

    /// Whether a value has this sort, if `Pos`, `Nat` and `Int` count as one.
    pub fn resembles(&self, value: &Value, sort: Sort) -> bool {
        let own = match value {
            Value::Bool(_) => Sort::Bool,
            Value::Number(_) => INT,
            Value::Generic { domain, .. } => self.domains[*domain].sort,
            _ => return self.constructor(value, sort).is_some(),
        };
        own == sort || matches!((own, sort), (Sort::Number(_), Sort::Number(_)))
    }

    pub fn has_sort(&mut self, value: &Value, sort: Sort<'a>, tree: &Tree) -> Outcome<bool> {
        self.spend(tree.span, 1)?;
        match (value, sort, self.constructor(value, sort)) {
            (Value::Oversized, Sort::Number(_) | Sort::Struct(_), _) => {
                let message = format!("overflow: `{tree}` meets a label with too large a value");
                tree.span.fail(Cause::Unknown, message)
            }
            (Value::Term(term), _, Some(constructor)) => {
                self.have_sorts(&term.arguments, &constructor.domain, tree)
            }
            _ if !self.resembles(value, sort) => Ok(false),
            (_, Sort::Number(Some(lowest)), _) => {
                Ok(!self.less(value, &Value::Number(lowest), tree)?)
            }
            _ => Ok(true),
        }
    }

    pub fn have_sorts(
        &mut self,
        values: &[Value],
        sorts: &[Sort<'a>],
        tree: &Tree,
    ) -> Outcome<bool> {
        for (value, &sort) in values.iter().zip(sorts) {
            if !self.has_sort(value, sort, tree)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub fn rank(&self, value: &Value, sort: Sort) -> Option<usize> {
        match self.constructor(value, sort)?.role {
            Role::Constructor(rank) => Some(rank),
            _ => None,
        }
    }

    /// The sorts that a value may have. An undeclared constant has none.
    pub fn sorts(&self, value: &Value) -> Vec<Sort<'a>> {
        match value {
            Value::Bool(_) => vec![Sort::Bool],
            Value::Generic { domain, .. } => vec![self.domains[*domain].sort],
            Value::Term(term) => {
                let functions = self
                    .signature
                    .functions
                    .get(term.name.as_str())
                    .into_iter()
                    .flatten();
                let fits = |f: &&Function| {
                    self.constructor(value, f.range)
                        .is_some_and(|c| std::ptr::eq(c, *f))
                };
                functions.filter(fits).map(|f| f.range).collect()
            }
            _ => vec![INT],
        }
    }

    pub fn common_sorts(&self, a: &Value, b: &Value) -> impl Iterator<Item = Sort<'a>> {
        self.sorts(a)
            .into_iter()
            .filter(move |&sort| self.resembles(b, sort))
    }

    /// Fails unless a value has the sort that it is declared with.
    pub fn require(&mut self, value: &Value, sort: Sort<'a>, tree: &Tree) -> Outcome<()> {
        self.signature.supported(sort, tree.span)?;
        if self.has_sort(value, sort, tree)? {
            return Ok(());
        }
        let cause = match self.resembles(value, sort) {
            true => Cause::Unknown,
            false => Cause::Invalid,
        };
        tree.span.fail(
            cause,
            format!("`{tree}` is {value}, which is not of sort {sort}"),
        )
    }
}
