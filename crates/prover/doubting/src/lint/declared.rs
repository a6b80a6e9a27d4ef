//! The actions that the user or the design declares. That one never happens is a claim, not a slip.

use super::Named;
use super::mentions::{Mentions, unquoted};
use super::tokens::{BUILT_IN, SECTIONS, is_name, shape, split_outside, term, tokens};
use mucert_importing::Origin;
use mucert_inputs::{Model, escape};
use mucert_vocabulary::doubt::{Doubt, Kind};
use std::cell::OnceCell;
use std::collections::HashSet;

#[derive(Default)]
pub(super) struct Declared<'a> {
    /// Whether any mCRL2 declarations are given.
    is_given: bool,
    /// Those in `act`, with their numbers of arguments.
    actions: HashSet<(&'a str, usize)>,
    /// The names in `sort`, `cons` and `map`.
    data: HashSet<&'a str>,
    /// Those of the design, as they are printed.
    labels: HashSet<String>,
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
    pub fn new(files: [Option<Named<'a>>; 2], origin: Option<&Origin>) -> Self {
        let mut this = Declared::default();
        let labels = origin.iter().flat_map(|it| &it.declared);
        this.labels.extend(labels.map(|it| escape(it)));
        for (_, text) in files.into_iter().flatten() {
            this.read(text);
        }
        this
    }

    fn read(&mut self, text: &'a str) {
        if !has_sections(text) {
            return;
        }
        self.is_given = true;
        let all = Vec::from_iter(tokens(text).map(|token| token.text));
        let mut section = "";
        for mut item in all.split(|it| *it == ";") {
            if let [keyword, rest @ ..] = item
                && SECTIONS.contains(keyword)
            {
                (section, item) = (keyword, rest);
            }
            if section == "act" {
                let names = item.iter().copied().take_while(|it| *it != ":");
                let sorts = item[names.clone().count()..].concat();
                let count = split_outside(&sorts, '#').filter(|it| !it.is_empty());
                let count = count.count();
                self.actions.extend(names.map(|name| (name, count)));
            } else if matches!(section, "sort" | "cons" | "map") {
                self.data.extend(item);
            }
        }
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
            self.actions.contains(&(name, arguments.len()))
                && each.all(|(place, it)| self.fits((name, place), it, mentions, model))
        };
        self.labels.contains(&text)
            || is_term && split_outside(&text, '|').all(|it| term(it).is_some_and(is_declared))
    }

    /// Whether `act` has each action of a multi-action.
    pub fn has(&self, text: &str) -> bool {
        shape(text).is_some_and(|it| it.iter().all(|it| self.actions.contains(it)))
    }

    /// Whether the declarations show that the author tells an action from a label like it, as mCRL2
    /// does. They do not if they only excuse the action's absence: `act error;` alone says nothing
    /// of a model with `error(3)`. For a label that mCRL2 cannot have, the action must be among them.
    pub fn tell_apart(&self, action: &str, label: &str, occurs: bool) -> bool {
        match shape(label) {
            Some(_) => self.is_given && (occurs || !self.has(action) || self.has(label)),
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
            mentions.bound.contains(name) || model.parameters().iter().any(|it| it.name == name)
        };
        let words = Vec::from_iter(tokens(argument).map(|token| token.text));
        let is_known = |word: &&str| {
            !is_name(word)
                || matches!(*word, "true" | "false")
                || BUILT_IN.contains(word)
                || self.data.contains(word)
                || is_variable(word)
        };
        let seen = self.arguments.get_or_init(|| arguments(model));
        let has = |kind| seen.contains(&(action.to_owned(), place, Some(kind)));
        // A name may be a variable or a function, of any sort.
        let own = Literal::of(argument).filter(|it| *it != Literal::Constructor);
        let is_misfit = own.is_some_and(|own| !has(own) && Literal::ALL.into_iter().any(has));
        words.iter().all(is_known) && !is_misfit
    }
}

/// Whether a file has sections, and more of them than a `form`.
fn has_sections(text: &str) -> bool {
    let first = tokens(text).next().map_or("", |token| token.text);
    let ends = tokens(text).filter(|token| token.text == ";");
    SECTIONS.contains(&first) && ends.take(2).count() > usize::from(first == "form")
}

fn arguments(model: &Model) -> HashSet<(String, usize, Option<Literal>)> {
    let actions = model.labels().iter().flat_map(|it| split_outside(it, '|'));
    let mut seen = HashSet::new();
    for (name, arguments) in actions.filter_map(term) {
        let each = arguments.iter().enumerate();
        seen.extend(each.map(|(place, it)| (name.to_owned(), place, Literal::of(it))));
    }
    seen
}
