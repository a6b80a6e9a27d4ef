//! The atoms that have one value in the whole model.
//!
//! The translation replaces them by `true` or `false` and simplifies, so they are in no evidence,
//! though the verdict rests on them. Here each is translated again, on its own.

use super::findings::Finding;
use super::space::Space;
use mucert_inputs::formula::{Exploration, Node, Property};
use mucert_inputs::{Model, Source};
use mucert_vocabulary::clip;
use mucert_vocabulary::formula::{Form, Part};
use std::cell::RefCell;
use std::collections::HashMap;
use std::ops::Range;

/// So many atoms are tried, as each takes a pass over the model.
const TRIED: usize = 16;

pub(super) struct Constants {
    /// The atoms that mean the same on their own, from left to right, each with the value that
    /// would serve the winner.
    atoms: Vec<(Range<usize>, Option<bool>)>,
    /// By text.
    values: RefCell<HashMap<String, Option<bool>>>,
}

impl Constants {
    /// `holds` is the verdict.
    pub fn new(parts: &[Part], holds: bool) -> Self {
        let (mut atoms, mut index) = (Vec::new(), 0);
        while let Some(part) = parts.get(index) {
            let mut within = parts[index + 1..part.end].iter();
            if within.all(|inner| inner.form == Form::Action) && part.form != Form::Action {
                atoms.push((part.span.clone(), part.sign.map(|sign| sign == holds)));
            }
            // On its own, an atom below a binder of data would take the variable for a constant.
            let binds_data = match &part.form {
                Form::Fixpoint(parameters) => !parameters.is_empty(),
                form => matches!(form, Form::Quantifier(_)),
            };
            index = if binds_data { part.end } else { index + 1 };
        }
        Constants {
            atoms,
            values: RefCell::default(),
        }
    }

    /// Those that serve the winner, among the atoms in a span that pass a test.
    pub fn among(
        &self,
        (space, property): (&Space, &Property),
        within: &Range<usize>,
        is_wanted: impl Fn(&Range<usize>) -> bool,
    ) -> Vec<Finding> {
        let Some(model) = space.model() else {
            return Vec::new();
        };
        let (mut findings, mut values) = (Vec::<Finding>::new(), self.values.borrow_mut());
        let first = self
            .atoms
            .partition_point(|(span, _)| span.start < within.start);
        let atoms = self.atoms[first..]
            .iter()
            .take_while(|(span, _)| span.end <= within.end);
        for (span, serving) in atoms.filter(|(span, _)| is_wanted(span)) {
            let atom = &property.formula()[span.clone()];
            if !values.contains_key(atom) && values.len() < TRIED {
                values.insert(atom.to_owned(), value_of(model, property, atom));
            }
            if let Some(&Some(value)) = values.get(atom)
                && serving.is_none_or(|serving| serving == value)
            {
                let sentence = format!("`{}` is {value} in every state", clip(atom, 1000));
                if findings
                    .iter()
                    .all(|finding| finding.remark.as_ref() != Some(&sentence))
                {
                    findings.push(Finding::remark(sentence));
                }
            }
        }
        findings
    }
}

fn value_of(model: &Model, property: &Property, atom: &str) -> Option<bool> {
    let data = Source::new("", property.declarations());
    let alone = Property::parse(&Source::new("", atom), Some(&data)).ok()?;
    let core = alone.instantiate(model, Exploration::PLAIN).ok()?;
    match &core.nodes()[core.root().0 as usize] {
        Node::And(none) if none.is_empty() => Some(true),
        Node::Or(none) if none.is_empty() => Some(false),
        _ => None,
    }
}
