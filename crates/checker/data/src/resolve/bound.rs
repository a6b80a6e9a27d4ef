//! The whole step: a formula and its declarations, with every name bound.

use super::formula::{Resolved, resolve};
use super::names::{Setting, Surroundings};
use super::needed::Needed;
use super::vocabulary::Vocabulary;
use crate::evaluate::{Equations, Signature};
use crate::syntax::{Key, Outcome, Parsed, Specification};
use mucert_models::Model;

pub struct Bound<'a> {
    pub parsed: Parsed<'a>,
    pub vocabulary: Vocabulary<'a>,
    pub needed: Needed<'a>,
    pub signature: Signature<'a>,
    pub equations: Equations,
    pub resolved: Resolved<'a>,
}

impl<'a> Bound<'a> {
    /// Without a model, a name that is not declared is left open.
    pub fn new([formula, data]: [&'a str; 2], model: Option<&'a Model>) -> Outcome<Self> {
        let specification = Specification::new(formula, data)?;
        let parsed = Parsed::new(formula, specification.form())?;
        let mentions = resolve(&parsed, &Signature::default(), Setting::Open, model)?.mentions;
        let vocabulary = model.map_or(Ok(Vocabulary::default()), |it| {
            Vocabulary::new(it, &mentions)
        })?;
        let around = Surroundings {
            vocabulary: &vocabulary,
            specification: &specification,
            mentions: &mentions,
        };
        let setting = model.map_or(Setting::Open, |_| Setting::Formula(&around));

        // Which actions are data shows only from the declarations that have their names.
        let singles = mentions.shapes.keys().filter(|shape| shape.len() == 1);
        let mut tests: Vec<_> = singles.map(|shape| shape[0].0).collect();
        tests.retain(|name| !specification.entries(Key::Function(name)).is_empty());
        tests.sort_unstable();
        let with = |tests: &[&'a str]| {
            let mut keys: Vec<_> = tests.iter().map(|name| Key::Function(name)).collect();
            keys.extend(
                vocabulary
                    .names()
                    .into_iter()
                    .flat_map(|it| [Key::Function(it), Key::Sort(it)]),
            );
            let needed = Needed::new(&specification, &mentions, &keys, parsed.tree.span)?;
            let signature = needed.signature()?;
            Ok((
                resolve(&parsed, &signature, setting, model)?,
                needed,
                signature,
            ))
        };
        let (mut resolved, mut needed, mut signature) = with(&tests)?;
        resolved.fault.take().map_or(Ok(()), Err)?;
        if !tests.is_empty() {
            (resolved, needed, signature) = with(&resolved.mentions.tests)?;
            resolved.fault.take().map_or(Ok(()), Err)?;
        }
        let equations = needed.equations(&signature)?;
        Ok(Bound {
            parsed,
            vocabulary,
            needed,
            signature,
            equations,
            resolved,
        })
    }
}
