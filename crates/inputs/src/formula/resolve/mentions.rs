//! The names that a formula or a declaration uses without binding them.

use crate::formula::syntax::sort::Sort;
use crate::formula::syntax::specification::Key;
use std::collections::HashSet;

#[derive(Default)]
pub struct Mentions<'a> {
    /// Sorts, constants and functions.
    pub keys: Vec<Key<'a>>,
    /// The names that may be state parameters.
    pub free: HashSet<&'a str>,
    pub actions: HashSet<&'a str>,
    /// The names of its data variables.
    pub variables: HashSet<&'a str>,
}

impl<'a> Mentions<'a> {
    pub fn sort(&mut self, sort: &Sort<'a>) {
        if let Sort::Name(name, _) = sort {
            self.keys.push(Key::Sort(name));
        }
        sort.parts().iter().for_each(|part| self.sort(&part.kind));
    }
}
