//! The names that a formula or a declaration uses without binding them.

use crate::syntax::{Key, Sort};
use std::collections::HashSet;

#[derive(Default)]
pub struct Mentions<'a> {
    /// Sorts, constants and functions.
    pub keys: Vec<Key<'a>>,
    /// The names that may be state parameters.
    pub free: HashSet<&'a str>,
    /// The names that stand for an action, but are Boolean data.
    pub tests: Vec<&'a str>,
    /// The names of its data variables.
    pub variables: HashSet<&'a str>,
    pub has_data: bool,
}

impl<'a> Mentions<'a> {
    pub fn sort(&mut self, sort: &Sort<'a>) {
        for part in sort.walk() {
            if let Sort::Name(name, _) = part {
                self.keys.push(Key::Sort(name));
            }
        }
    }
}
