//! The actions that labels stand for when two models are compared.

use super::evaluate::{Budget, Evaluator, Value};
use super::resolve::{Bound, written};
use super::syntax::{Written, applied, join};
use mucert_text::{Error, ErrorKind};
use std::borrow::Cow;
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
    /// Numbers the actions in the order of their first labels. Unless `in_text`, a label that is
    /// no multi-action is hidden only as a whole.
    pub(super) fn new(labels: &[&str], hidden: &[String], in_text: bool) -> Result<Self, Error> {
        let mut alphabet = Alphabet::default();
        let shorten = |&label| match in_text && !hidden.is_empty() {
            true => alphabet.hide_in_text(label, hidden),
            false => Cow::Borrowed(label),
        };
        let labels: Vec<_> = labels.iter().map(shorten).collect();
        let bound = Bound::new(["true", ""], None).expect("`true` is a formula");
        let budget = Budget::default();
        let mut evaluator = Evaluator::new(&bound.signature, &bound.equations, &budget, false);
        let mut numbers = HashMap::from([(Identity::Term(vec![("tau", Vec::new())]), 0)]);
        for label in &labels {
            let (identity, text) = alphabet.hide(label, hidden, &mut evaluator)?;
            let next = numbers.len() as u32;
            (alphabet.actions).push(*numbers.entry(identity).or_insert(next));
            alphabet.texts.push(text);
        }
        Ok(alphabet)
    }

    /// What is left of a label that is no multi-action. As in `ltscompare`, it has a part between
    /// each two `|` outside round brackets, whose name is all that comes before a `(`.
    fn hide_in_text<'a>(&mut self, label: &'a str, hidden: &[String]) -> Cow<'a, str> {
        if Written::read(label).is_some() || hidden.iter().any(|name| name == label) {
            return label.into();
        }
        let mut depth = 0_usize;
        let parts = label.split(|c| {
            depth = (depth + usize::from(c == '(')).saturating_sub(usize::from(c == ')'));
            c == '|' && depth == 0
        });
        let (mut left, mut hides) = (Vec::new(), false);
        for part in parts.filter(|part| !part.is_empty()) {
            let name = part.split_once('(').map_or(part, |it| it.0);
            match hidden.iter().find(|it| *it == name) {
                Some(name) => {
                    self.used.insert(name.clone());
                    hides = true;
                }
                None => left.push(part),
            }
        }
        match (hides, left.is_empty()) {
            (false, _) => label.into(),
            (true, true) => "tau".into(),
            (true, false) => left.join("|").into(),
        }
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
