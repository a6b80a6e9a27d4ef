//! The actions that the user or the design declares. That one never happens is a claim, not a slip.

use super::Named;
use super::mentions::Mentions;
use anyhow::Result;
use mucert_importing::Origin;
use mucert_inputs::{Model, escape};
use mucert_vocabulary::doubt::{Doubt, Kind};
use mucert_vocabulary::formula::syntax::{Key, Section, Specification, is_name};
use mucert_vocabulary::formula::{self, is_built_in};
use mucert_vocabulary::labels::{self, shape, split_outside, term, unquoted};
use std::cell::{LazyCell, OnceCell};
use std::collections::HashSet;

pub(super) struct Declared<'a> {
    /// The user's mCRL2 declarations, if there are any.
    specification: Option<Specification<'a>>,
    /// Each action of the model with each place of an argument, and each kind that stands there.
    arguments: OnceCell<HashSet<(String, usize, Option<Literal>)>>,
}

/// As much of a sort as a value's text shows.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Literal {
    Number,
    Bool,
    Constructor,
}

impl Literal {
    const ALL: [Literal; 3] = [Literal::Number, Literal::Bool, Literal::Constructor];

    fn of(text: &str) -> Option<Literal> {
        match text {
            "true" | "false" => Some(Literal::Bool),
            _ if text.parse::<i64>().is_ok() => Some(Literal::Number),
            _ => term(text).map(|_| Literal::Constructor),
        }
    }
}

impl<'a> Declared<'a> {
    pub fn new(files: [Option<Named<'a>>; 2]) -> Result<Self> {
        let texts = files.map(|file| file.map_or("", |(_, text)| text));
        let read = || formula::parsing(|| Specification::new(texts[0], texts[1]));
        // A formula without sections has no semicolon, and a `form` has one.
        let ends = |text| formula::tokens(text).filter(|token| *token == ";");
        let is_given = ends(texts[0]).nth(1).or(ends(texts[1]).next()).is_some();
        Ok(Declared {
            specification: is_given.then(read).transpose()?,
            arguments: OnceCell::new(),
        })
    }

    fn has_action(&self, name: &str, arguments: usize) -> bool {
        (self.specification.iter()).any(|declared| declared.has_action(name, arguments))
    }

    /// Whether `sort`, `cons` or `map` declares a name.
    fn has_data(&self, name: &str) -> bool {
        self.specification.iter().any(|declared| {
            let keys = [Key::Sort(name), Key::Function(name)].into_iter();
            let mut entries = keys.flat_map(|key| declared.entries(key));
            entries.any(|entry| entry.section != Section::Equation)
        })
    }

    /// Whether a doubt only says that a declared action never happens.
    pub fn excuses(&self, doubt: &Doubt, mentions: &Mentions, model: &Model) -> bool {
        let Some(action) = doubt.instance_of(Kind::AbsentAction) else {
            return false;
        };
        let text = unquoted(action);
        // In quotes, arguments must be spelt as the model would, which no declaration tells.
        let is_term = !action.starts_with('"') || !text.contains(['(', '|']);
        let is_declared = |(name, arguments): (&str, Vec<&str>)| {
            let mut each = arguments.iter().enumerate();
            self.has_action(name, arguments.len())
                && each.all(|(place, argument)| self.fits((name, place), argument, mentions, model))
        };
        is_term && split_outside(&text, '|').all(|part| term(part).is_some_and(is_declared))
    }

    /// Whether `act` has each action of a multi-action.
    pub fn has(&self, text: &str) -> bool {
        let has = |(name, arguments)| self.has_action(name, arguments);
        shape(text).is_some_and(|actions| actions.into_iter().all(has))
    }

    /// Whether the declarations show that the author tells an action from a label like it, as mCRL2
    /// does. They do not if they only excuse the action's absence: `act error;` alone says nothing
    /// of a model with `error(3)`. For a label that mCRL2 cannot have, the action must be among them.
    pub fn tell_apart(&self, action: &str, label: &str, occurs: bool) -> bool {
        match shape(label) {
            Some(_) => {
                self.specification.is_some() && (occurs || !self.has(action) || self.has(label))
            }
            None => occurs && self.has(action),
        }
    }

    /// A name that is not declared is read as a constant, so it may be misspelt; and a number
    /// where the model has constructors can never match.
    fn fits(
        &self,
        (action, place): (&str, usize),
        argument: &str,
        mentions: &Mentions,
        model: &Model,
    ) -> bool {
        let is_variable = |name: &str| {
            mentions.bound.contains(name)
                || model
                    .parameters()
                    .iter()
                    .any(|parameter| parameter.name == name)
        };
        let is_known = |word: &str| {
            !is_name(word)
                || matches!(word, "true" | "false")
                || is_built_in(word)
                || self.has_data(word)
                || is_variable(word)
        };
        let seen = self.arguments.get_or_init(|| arguments(model));
        let has = |kind| seen.contains(&(action.to_owned(), place, Some(kind)));
        // A name may be a variable or a function, of any sort.
        let own = Literal::of(argument).filter(|kind| *kind != Literal::Constructor);
        let is_misfit = own.is_some_and(|own| !has(own) && Literal::ALL.into_iter().any(has));
        labels::tokens(argument).all(is_known) && !is_misfit
    }
}

/// Drops the doubts which only say that a label that the design declares never happens.
pub(super) fn excuse_labels(doubts: &mut Vec<Doubt>, origin: &Origin) {
    let labels = LazyCell::new(|| {
        HashSet::<_>::from_iter(origin.declared.iter().map(|label| escape(label)))
    });
    doubts.retain(|doubt| {
        let absent = doubt.instance_of(Kind::AbsentAction);
        absent.is_none_or(|action| !labels.contains(&unquoted(action)))
    });
}

fn arguments(model: &Model) -> HashSet<(String, usize, Option<Literal>)> {
    let actions = model
        .labels()
        .iter()
        .flat_map(|label| split_outside(label, '|'));
    let mut seen = HashSet::new();
    for (name, arguments) in actions.filter_map(term) {
        let each = arguments.iter().enumerate();
        seen.extend(each.map(|(place, argument)| (name.to_owned(), place, Literal::of(argument))));
    }
    seen
}
