//! The actions that labels stand for when two models are compared.

use super::data::{Budget, Evaluator, Value};
use super::resolve::{Bound, written};
use super::syntax::{Written, applied, join};
use crate::{Error, ErrorKind};
use std::collections::{HashMap, HashSet};

/// What tells one action from another.
#[derive(PartialEq, Eq, Hash)]
enum Identity<'a> {
    /// The sorted parts of a multi-action. An argument without a plain value counts by its text.
    Term(Vec<(&'a str, Vec<Result<Value, &'a str>>)>),
    Text(&'a str),
}

/// Some labels after hiding. This is no stable interface.
#[derive(Debug, Default)]
pub struct Alphabet {
    /// For each label, the number of its action. The silent one is 0.
    pub actions: Vec<u32>,
    /// For each label, what is left of its text.
    pub texts: Vec<String>,
    /// The hidden names that hid something.
    pub used: HashSet<String>,
}

impl Alphabet {
    /// Numbers the actions in the order of their first labels.
    pub(super) fn new(labels: &[&str], hidden: &[String]) -> Result<Self, Error> {
        let bound = Bound::new(["true", ""], None).ok();
        let (bound, budget) = (bound.expect("`true` is a formula"), Budget::default());
        let mut evaluator = Evaluator::new(&bound.signature, &bound.equations, &budget, false);
        let mut numbers = HashMap::from([(Identity::Term(vec![("tau", Vec::new())]), 0)]);
        let mut alphabet = Alphabet::default();
        for label in labels {
            let (identity, text) = alphabet.hide(label, hidden, &mut evaluator)?;
            let next = numbers.len() as u32;
            (alphabet.actions).push(*numbers.entry(identity).or_insert(next));
            alphabet.texts.push(text);
        }
        Ok(alphabet)
    }

    fn hide<'a>(
        &mut self,
        label: &'a str,
        hidden: &[String],
        evaluator: &mut Evaluator,
    ) -> Result<(Identity<'a>, String), Error> {
        let mut hides = |name: &str| {
            let found = hidden.iter().find(|it| *it == name);
            self.used.extend(found.cloned());
            found.is_some()
        };
        let written = match Written::read(label) {
            Some(term) if !term.timed => term.actions,
            Some(term) if term.actions.iter().any(|it| it.0 == "tau" || hides(it.0)) => {
                let message =
                    format!("timed models are not supported: \"{label:.200}\" has a time");
                return Err(Error::new(ErrorKind::Unsupported, message));
            }
            _ if hides(label) => return self.hide("tau", &[], evaluator),
            _ => return Ok((Identity::Text(label), label.to_owned())),
        };
        let left: Vec<_> = written.iter().filter(|it| !hides(it.0)).collect();
        let text = match left.len() {
            0 => return self.hide("tau", &[], evaluator),
            count if count == written.len() => label.to_owned(),
            _ => join(left.iter().map(|it| applied(it.0, &it.1)), "|"),
        };
        let mut value = |&text: &&'a str| {
            let value = Some(written::argument(evaluator, text));
            (value.filter(|it| it.is_plain() && written::is_read(it))).ok_or(text)
        };
        let parts = left
            .iter()
            .map(|it| (it.0, it.1.iter().map(&mut value).collect()));
        let mut parts: Vec<_> = parts.collect();
        parts.sort();
        Ok((Identity::Term(parts), text))
    }
}
