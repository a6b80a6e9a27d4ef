//! The declarations that a formula needs: those of the names that it mentions, and so on.

use super::{equation, mentions::Mentions};
use crate::evaluate::{Equations, Signature};
use crate::limits;
use crate::syntax::{Declaration, Entry, Key, Operator, Outcome, Section, Sort, Span};
use crate::syntax::{Specification, join};
use std::collections::{BTreeMap, HashSet};

#[derive(Default)]
pub struct Needed<'a> {
    /// By section and canonical text.
    declarations: BTreeMap<(Section, String), Declaration<'a>>,
    /// That of the formula.
    span: Span,
    /// The names whose declarations are among them, and those that are still to be looked up.
    seen: HashSet<Key<'a>>,
    pending: Vec<Key<'a>>,
    /// What counts against the limits, with its bytes and its symbols.
    added: HashSet<Entry<'a>>,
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
        let mut this = Needed {
            span,
            pending: [&mentions.keys, further].concat(),
            ..Needed::default()
        };
        let has_data = mentions.has_data || !this.pending.is_empty();
        loop {
            while let Some(key) = this.pending.pop() {
                let is_new = this.seen.insert(key);
                for &entry in if is_new { all.entries(key) } else { &[] } {
                    match (key, entry.section) {
                        (Key::Function(_), Section::Sort) => {
                            this.pending.push(Key::Sort(entry.name))
                        }
                        _ => this.add(all, entry)?,
                    }
                }
            }
            for &entry in all.entries(Key::Operators).iter().filter(|_| has_data) {
                this.add(all, entry)?;
            }
            if this.pending.iter().all(|key| this.seen.contains(key)) {
                return Ok(this);
            }
        }
    }

    /// Adds a declaration if it is needed, and what it mentions to the pending names.
    fn add(&mut self, all: &Specification<'a>, entry: Entry<'a>) -> Outcome<()> {
        let ((mut declaration, symbols), mut keys) = (all.parse(entry)?, Vec::new());
        if let Declaration::Equation(equation) = &mut declaration {
            let on_left;
            [keys, on_left] = equation::survey(equation)?;
            // An equation is filed under its first name, and without one if it may be an operator's.
            let may_arise = |&key| self.may_arise(all, key);
            match equation.function() {
                Some(name) if name == entry.name => {}
                None if entry.name.is_empty() && on_left.iter().all(may_arise) => {}
                _ => return Ok(()),
            }
        }
        // A constructor may have equations, which bear on its sort.
        for part in declaration.sort().iter().flat_map(|sort| sort.kind.walk()) {
            match part {
                Sort::Name(name, _) => keys.push(Key::Sort(name)),
                Sort::Struct(all) => keys.extend(all.iter().map(|c| Key::Function(c.kind.name))),
                _ => {}
            }
        }
        keys.extend((entry.section == Section::Cons).then_some(Key::Function(entry.name)));
        self.pending.extend(keys);
        let text = declaration.to_string();
        if self.added.insert(entry) {
            self.size = [self.size[0] + text.len() + 1, self.size[1] + symbols];
            self.span.within(limits::FORMULA_SIZE, self.size[0])?;
            self.span.within(limits::SYMBOLS, self.size[1] / 2)?;
        }
        self.declarations.insert((entry.section, text), declaration);
        Ok(())
    }

    /// An equation for an operator matters only if values can have all the names on its left side.
    fn may_arise(&self, all: &Specification<'a>, key: Key<'a>) -> bool {
        let is_seen = |sort| self.seen.contains(&Key::Sort(sort));
        match key {
            Key::Sort(name) => name != "Real" && all.constructed(name).is_none_or(is_seen),
            Key::Function(name) => self.seen.contains(&key) || Operator::named(name).is_some(),
            Key::Operators => true,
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
