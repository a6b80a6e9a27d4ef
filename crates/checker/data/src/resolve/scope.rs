//! The names that binders bring into scope.

use crate::evaluate::{Binding, Sort, Variable};
use crate::limits;
use crate::syntax::{CutOff, Outcome, Span};
use std::sync::Arc;

#[derive(Clone)]
pub enum Meaning {
    Data(Variable, Sort),
    /// By its number, with that of its parameters.
    Fixpoint(usize, usize),
}

pub struct Scope<'a, 'r> {
    cut_off: &'r CutOff<'r>,
    /// The innermost is last.
    open: Vec<(&'a str, Meaning)>,
    /// By variable, for all that were ever bound.
    variables: Vec<(Arc<str>, Sort)>,
}

impl<'a, 'r> Scope<'a, 'r> {
    /// The first variables are the state parameters.
    pub fn new(cut_off: &'r CutOff<'r>, variables: Vec<(Arc<str>, Sort)>) -> Self {
        let open = Vec::new();
        Scope {
            cut_off,
            open,
            variables,
        }
    }

    pub fn variables(&self) -> &[(Arc<str>, Sort)] {
        &self.variables
    }

    pub fn enter(&mut self, name: &'a str, meaning: Meaning, span: Span) -> Outcome<()> {
        self.open.push((name, meaning));
        span.within(limits::VARIABLES, self.open.len())
    }

    pub fn bind(&mut self, name: &'a str, sort: Sort, span: Span) -> Outcome<Binding> {
        let variable = Variable(self.variables.len());
        self.enter(name, Meaning::Data(variable, sort.clone()), span)?;
        self.variables.push((name.into(), sort.clone()));
        Ok(Binding {
            variable,
            name: name.into(),
            sort,
            span,
        })
    }

    /// Ends the scope of the innermost names.
    pub fn leave(&mut self, names: usize) {
        self.open.truncate(self.open.len() - names);
    }

    /// What the nearest binder makes of a name.
    pub fn lookup(&self, name: &str, span: Span) -> Outcome<Option<Meaning>> {
        let found = self.open.iter().rfind(|(bound, _)| *bound == name);
        match (found, self.cut_off.get(name)) {
            (None, Some((end, reason))) if *end <= span.start => {
                span.invalid(format!("`{name}` is out of scope: {reason}"))
            }
            _ => Ok(found.map(|(_, meaning)| meaning.clone())),
        }
    }
}
