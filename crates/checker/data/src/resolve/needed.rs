//! The declarations that a formula needs: those of the names that it mentions, and so on.

use super::equation;
use super::mentions::Mentions;
use crate::evaluate::{Equations, Signature};
use crate::limits;
use crate::syntax::{
    Declaration, Entry, Key, Operator, Outcome, Section, Sort, Span, Specification, join,
};
use std::collections::{BTreeMap, HashSet};

pub struct Needed<'a> {
    /// By section and canonical text.
    declarations: BTreeMap<(Section, String), Declaration<'a>>,
    span: Span,
}

/// The search for them.
struct Search<'s, 'a> {
    all: &'s Specification<'a>,
    needed: Needed<'a>,
    seen: HashSet<Key<'a>>,
    added: HashSet<Entry<'a>>,
    /// Of what was added: bytes, and symbols.
    size: [usize; 2],
}

impl<'a> Needed<'a> {
    /// `further` are the names that only the model, or the sorts, show to be needed.
    pub fn new(
        all: &Specification<'a>,
        mentions: &Mentions<'a>,
        further: &[Key<'a>],
        span: Span,
    ) -> Outcome<Self> {
        let needed = Needed {
            declarations: BTreeMap::new(),
            span,
        };
        let mut search = Search {
            all,
            needed,
            seen: HashSet::new(),
            added: HashSet::new(),
            size: [0; 2],
        };
        let mut keys = [&mentions.keys, further].concat();
        let has_data = mentions.has_data || !keys.is_empty();
        let operators = all.entries(Key::Operators).iter().filter(|_| has_data);
        loop {
            search.close(std::mem::take(&mut keys))?;
            for &entry in operators.clone() {
                search.add(entry, &mut keys)?;
            }
            if keys.iter().all(|key| search.seen.contains(key)) {
                return Ok(search.needed);
            }
        }
    }

    /// The canonical text.
    pub fn text(&self) -> String {
        join(self.declarations.keys().map(|(_, text)| text), "\n")
    }

    pub fn signature(&self) -> Outcome<Signature<'a>> {
        Signature::new(&self.declarations.values().collect::<Vec<_>>(), self.span)
    }

    pub fn equations(&self, signature: &Signature) -> Outcome<Equations> {
        let mut equations = Equations::default();
        for declaration in self.declarations.values() {
            if let Declaration::Equation(written) = declaration {
                equation::add(written, signature, &mut equations)?;
            }
        }
        Ok(equations)
    }
}

impl<'a> Search<'_, 'a> {
    fn close(&mut self, mut keys: Vec<Key<'a>>) -> Outcome<()> {
        while let Some(key) = keys.pop() {
            let is_new = self.seen.insert(key);
            for &entry in self.all.entries(key).iter().filter(|_| is_new) {
                match (key, entry.section) {
                    (Key::Function(_), Section::Sort) => keys.push(Key::Sort(entry.name)),
                    _ => self.add(entry, &mut keys)?,
                }
            }
        }
        Ok(())
    }

    /// Adds a declaration if it is needed, and what it mentions to `keys`.
    fn add(&mut self, entry: Entry<'a>, keys: &mut Vec<Key<'a>>) -> Outcome<()> {
        let ((mut declaration, symbols), mut mentions) =
            (self.all.parse(entry)?, Mentions::default());
        if let Declaration::Equation(equation) = &mut declaration {
            let on_left;
            (mentions, on_left) = equation::survey(equation)?;
            // An equation is filed under its first name, and without one if it may be an operator's.
            let applies = match equation.function() {
                Some(name) => name == entry.name,
                None => entry.name.is_empty() && on_left.iter().all(|&it| self.may_arise(it)),
            };
            if !applies {
                return Ok(());
            }
        }
        if let Some(sort) = declaration.sort() {
            mentions.sort(&sort.kind);
            constructors(&sort.kind, keys);
        }
        if entry.section == Section::Cons {
            keys.push(Key::Function(entry.name));
        }
        keys.extend(mentions.keys);
        let (text, span) = (declaration.to_string(), self.needed.span);
        if self.added.insert(entry) {
            self.size = [self.size[0] + text.len() + 1, self.size[1] + symbols];
            span.within(limits::FORMULA_SIZE, self.size[0])?;
            span.within(limits::SYMBOLS, self.size[1] / 2)?;
        }
        self.needed
            .declarations
            .insert((entry.section, text), declaration);
        Ok(())
    }

    /// An equation for an operator matters only if values can have all the names on its left side.
    fn may_arise(&self, key: Key<'a>) -> bool {
        match key {
            Key::Sort("Real") => false,
            Key::Sort(name) => self
                .all
                .constructed(name)
                .is_none_or(|it| self.seen.contains(&Key::Sort(it))),
            Key::Function(name) => self.seen.contains(&key) || Operator::named(name).is_some(),
            Key::Operators => true,
        }
    }
}

/// A constructor may have equations, which bear on its sort.
fn constructors<'a>(sort: &Sort<'a>, keys: &mut Vec<Key<'a>>) {
    if let Sort::Struct(all) = sort {
        keys.extend(all.iter().map(|it| Key::Function(it.kind.name)));
    }
    sort.parts()
        .iter()
        .for_each(|part| constructors(&part.kind, keys));
}
