//! The declarations that a formula needs: those of the names that it mentions, and so on.

use super::equation;
use super::mentions::Mentions;
use crate::formula::data::expression::Equations;
use crate::formula::data::signature::Signature;
use crate::formula::syntax::data::Data;
use crate::formula::syntax::declaration::{Declaration, Section};
use crate::formula::syntax::fault::{Cause, Fault, Outcome, Span};
use crate::formula::syntax::specification::{Key, Specification};
use crate::formula::syntax::tree::join;
use crate::limits;
use std::collections::{BTreeMap, HashMap, HashSet};

#[derive(Default)]
pub struct Needed<'a> {
    /// By section and canonical text.
    declarations: BTreeMap<(Section, String), Declaration<'a>>,
    left_out: HashMap<&'a str, Fault>,
}

impl<'a> Needed<'a> {
    pub fn new(all: &mut Specification<'a>, mut keys: Vec<Key<'a>>, span: Span) -> Outcome<Self> {
        let (mut this, mut seen, mut size) = (Needed::default(), HashSet::new(), 0);
        while let Some(key) = keys.pop() {
            if !seen.insert(key) {
                continue;
            }
            for entry in all.entries(key) {
                if let (Key::Function(_), Section::Sort) = (key, entry.section) {
                    keys.push(Key::Sort(entry.name));
                    continue;
                }
                let surveyed = all
                    .parse(entry)
                    .and_then(|mut it| Ok((survey(&mut it)?, it)));
                let (mentions, declaration) = match surveyed {
                    Err(fault) if fault.cause == Cause::Unsupported => {
                        this.left_out.insert(entry.name, fault);
                        continue;
                    }
                    other => other?,
                };
                keys.extend(mentions.keys);
                let text = declaration.to_string();
                size += text.len() + 1;
                span.within(limits::FORMULA_SIZE, size)?;
                this.declarations.insert((entry.section, text), declaration);
            }
        }
        Ok(this)
    }

    /// The canonical text.
    pub fn text(&self) -> String {
        join(self.declarations.keys().map(|(_, text)| text), "\n")
    }

    pub fn signature(&self, span: Span) -> Outcome<Signature<'a>> {
        let declarations: Vec<_> = self.declarations.values().collect();
        Signature::new(&declarations, self.left_out.clone(), span)
    }

    pub fn equations(&self, signature: &Signature) -> Outcome<Equations> {
        let mut equations = Equations::default();
        for declaration in self.declarations.values() {
            if let Declaration::Equation(written) = declaration
                && let Data::Name(name, _) = *written.left.kind
            {
                equations.add(name.into(), equation::resolve(written, signature)?);
            }
        }
        Ok(equations)
    }
}

fn survey<'a>(declaration: &mut Declaration<'a>) -> Outcome<Mentions<'a>> {
    let mut mentions = Mentions::default();
    match declaration {
        Declaration::Equation(equation) => return equation::survey(equation),
        _ => declaration
            .sort()
            .iter()
            .for_each(|it| mentions.sort(&it.kind)),
    }
    Ok(mentions)
}
