//! The names that binders bring into scope.

use super::*;

/// What a binder makes of a name.
#[derive(Clone, Copy)]
pub enum Meaning {
    /// A variable of the data, by its number.
    Data(usize),
    /// A fixpoint, whether it stands under no negation, and the number of its parameters.
    Fixpoint(FormId, bool, usize),
}

/// The names that are bound at one place.
#[derive(Default)]
pub struct Scope<'a> {
    cut_off: CutOff<'a>,
    /// The innermost is last.
    open: Vec<(&'a str, Meaning)>,
}

impl<'a> Scope<'a> {
    /// The scope at the start of a text with these binders that end early.
    pub fn new(cut_off: &CutOff<'a>) -> Self {
        let (cut_off, open) = (cut_off.clone(), Vec::new());
        Scope { cut_off, open }
    }

    /// Starts the scope of a name.
    pub fn enter(&mut self, name: &'a str, meaning: Meaning, span: Span) -> Outcome<()> {
        self.open.push((name, meaning));
        span.within(limits::VARIABLES, self.open.len())
    }

    /// Ends the scope of the innermost names.
    pub fn leave(&mut self, names: usize) {
        self.open.truncate(self.open.len() - names);
    }

    /// What the nearest binder makes of a name.
    pub fn nearest(&self, name: &str) -> Option<Meaning> {
        Some(self.open.iter().rfind(|(bound, _)| *bound == name)?.1)
    }

    /// The same, but it fails on one whose binder has ended early.
    pub fn lookup(&self, name: &str, span: Span) -> Outcome<Option<Meaning>> {
        match self.nearest(name) {
            None if let Some((end, reason)) = self.cut_off.get(name)
                && *end <= span.start =>
            {
                span.invalid(format!("`{name}` is out of scope: {reason}"))
            }
            found => Ok(found),
        }
    }
}
