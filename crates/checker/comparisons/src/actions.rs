//! The actions that labels stand for: what hiding leaves of them, and which are equal then.

use mucert_labels::Written;
use mucert_text::{Error, ErrorKind};
use std::collections::{BTreeMap, HashMap};

/// Gives each argument of an action a number, which two share exactly if they have one value.
/// That takes the data language, unless [`number_atoms`] will do.
pub type NumberValues = fn(&[&str]) -> Result<Vec<u32>, Error>;

/// Numbers arguments that are each a name or a number in its one spelling, and refuses others.
pub fn number_atoms(arguments: &[&str]) -> Result<Vec<u32>, Error> {
    let is_word = |text: &str| text.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    let is_atom = |text: &str| text == "0" || is_word(text) && !text.starts_with('0');
    if let Some(text) = arguments.iter().find(|text| !is_atom(text)) {
        let message = format!("the argument `{text:.200}` of a label needs the feature `data`");
        return Err(Error::new(ErrorKind::Unsupported, message));
    }
    Ok(number(arguments))
}

/// Numbers some things from 0, in the order of their first occurrence.
fn number<T: Eq + std::hash::Hash>(things: impl IntoIterator<Item = T>) -> Vec<u32> {
    let mut numbers = HashMap::new();
    Vec::from_iter(things.into_iter().map(|thing| {
        let next = numbers.len() as u32;
        *numbers.entry(thing).or_insert(next)
    }))
}

/// The action of each label. `tau` is 0, and the others follow in the order of their first labels.
/// A multi-action counts by its parts, in any order. Any other label counts by its text.
pub fn number_actions(labels: &[String], values: NumberValues) -> Result<Vec<u32>, Error> {
    let labels = Vec::from_iter(["tau"].into_iter().chain(labels.iter().map(String::as_str)));
    let read = |&label| Written::read(label).filter(|term| !term.timed).ok_or(label);
    let terms = Vec::from_iter(labels.iter().map(read));
    let actions = terms.iter().flatten().flat_map(|term| &term.actions);
    let arguments = Vec::from_iter(actions.flat_map(|action| action.1.clone()));
    let mut values = values(&arguments)?.into_iter();
    let mut identity = |Written { actions, .. }| {
        let mut parts = Vec::new();
        for (name, arguments) in actions {
            parts.push((name, Vec::from_iter(values.by_ref().take(arguments.len()))));
        }
        parts.sort();
        parts
    };
    Ok(number(terms.into_iter().map(|term| term.map(&mut identity))).split_off(1))
}

/// The hidden names, each with whether it has hidden something so far.
#[derive(Clone)]
pub struct Hiding<'a>(BTreeMap<&'a str, bool>);

impl<'a> Hiding<'a> {
    /// Hides the actions with these names.
    pub fn new(names: &'a [String]) -> Self {
        Hiding(names.iter().map(|name| (&name[..], false)).collect())
    }

    /// The names that have hidden nothing, ascending.
    pub fn idle(&self) -> impl Iterator<Item = &str> {
        (self.0.iter()).filter_map(|(&name, is_used)| (!is_used).then_some(name))
    }

    /// Whether a name is hidden. If so, it is noted as used.
    pub(crate) fn hides(&mut self, name: &str) -> bool {
        (self.0.get_mut(name).map(|is_used| *is_used = true)).is_some()
    }

    /// What is left of a label.
    ///
    /// As in `ltscompare`, one that is no multi-action has a part between each two `|` outside
    /// round brackets, whose name is all that comes before a `(`.
    pub fn rest(&mut self, label: &str) -> Result<String, Error> {
        if self.0.is_empty() || Written::read(label).is_some() || self.0.contains_key(label) {
            return self.rest_of_actions(label);
        }
        let mut depth = 0_usize;
        let parts = label.split(|c| {
            depth = (depth + usize::from(c == '(')).saturating_sub(usize::from(c == ')'));
            c == '|' && depth == 0
        });
        let parts = parts.filter(|part| !part.is_empty());
        let parts = parts.map(|part| (part.split('(').next().unwrap_or(part), part.to_owned()));
        let rest = self.rest_of_parts(label, parts.collect());
        self.rest_of_actions(&rest)
    }

    /// The same, but a label that is no multi-action is hidden only as a whole.
    pub(crate) fn rest_of_actions(&mut self, label: &str) -> Result<String, Error> {
        let mut is_silent = |(name, _): &(&str, _)| *name == "tau" || self.hides(name);
        let parts = match Written::read(label) {
            Some(term) if !term.timed => Vec::from_iter(term.actions.iter().map(spelled)),
            Some(term) if term.actions.iter().any(&mut is_silent) => {
                let cause = format!("timed models are not supported: \"{label:.200}\" has a time");
                return Err(Error::new(ErrorKind::Unsupported, cause));
            }
            _ => vec![(label, String::new())],
        };
        Ok(self.rest_of_parts(label, parts))
    }

    /// Each part has a name and a text. If none is hidden, the label stays as it is written.
    fn rest_of_parts(&mut self, label: &str, parts: Vec<(&str, String)>) -> String {
        let left = parts.iter().filter(|(name, _)| !self.hides(name));
        match Vec::from_iter(left.map(|(_, text)| &text[..])) {
            left if left.len() == parts.len() => label.to_owned(),
            left if left.is_empty() => "tau".to_owned(),
            left => left.join("|"),
        }
    }
}

/// The name of an action, and its text.
fn spelled<'a>((name, arguments): &(&'a str, Vec<&str>)) -> (&'a str, String) {
    match arguments[..] {
        [] => (name, name.to_string()),
        _ => (name, format!("{name}({})", arguments.join(", "))),
    }
}
