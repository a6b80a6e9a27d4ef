//! The whole step: a formula and its declarations, with every name bound.

use super::expression::Resolver;
use super::formula::{Binder, DataAtoms, Label};
use super::mentions::Mentions;
use super::names::{Setting, Surroundings};
use super::needed::Needed;
use super::vocabulary::Vocabulary;
use crate::evaluate::{Equations, Signature};
use crate::syntax::{Data, Fault, Key, Outcome, Parsed, Span, Specification};
use mucert_formulas::normal::{Normal, PathFormulas};
use mucert_formulas::translate::Labels;
use mucert_models::Model;
use std::collections::HashMap;
use std::sync::Arc;

/// A formula in mCRL2's language, with the declarations that it needs.
pub struct WithData<'a> {
    pub(crate) parsed: Parsed<'a, Data<'a>>,
    pub(crate) labels: Labels<'a>,
    pub(crate) vocabulary: Vocabulary<'a>,
    pub(crate) needed: Needed<'a>,
    pub(crate) signature: Signature<'a>,
    pub(crate) equations: Equations,
    pub(crate) resolved: Resolved<'a>,
}

/// A formula whose names are bound by some declarations.
pub struct Resolved<'a> {
    pub normal: Normal<'a, DataAtoms>,
    pub multi_actions: HashMap<Span, Arc<Label>>,
    /// By variable.
    pub names: Arc<[Arc<str>]>,
    pub mentions: Mentions<'a>,
    /// The first fault that other declarations, or another model, might not give.
    fault: Option<Fault>,
}

impl<'a> WithData<'a> {
    /// Reads a formula file and a specification. Without a model, a name that is not declared is
    /// left open.
    pub fn new<P: PathFormulas>(
        [formula, data]: [&'a str; 2],
        model: Option<&'a Model>,
    ) -> Outcome<Self> {
        let specification = Specification::new(formula, data)?;
        let parsed = Parsed::new(formula, specification.form())?;
        let resolve = |signature: &Signature, setting: Setting| {
            let mut binder = Binder::new(Resolver::new(signature, setting, &parsed.cut_off));
            let normal = Normal::new::<P, _>(&parsed.tree, &mut binder, model)?;
            let names = binder
                .data
                .variables
                .iter()
                .map(|(name, _)| name.clone())
                .collect();
            Ok(Resolved {
                normal,
                multi_actions: binder.labels,
                names,
                mentions: binder.data.mentions,
                fault: binder.data.fault,
            })
        };
        let Resolved {
            normal, mentions, ..
        } = resolve(&Signature::default(), Setting::Open)?;
        let (labels, shapes) = (
            Labels::new(model, &normal.mentions)?,
            &normal.mentions.shapes,
        );
        let vocabulary = Vocabulary::new(model, &labels, shapes, &mentions.free);
        let around = Surroundings {
            vocabulary: &vocabulary,
            specification: &specification,
            mentions: &mentions,
        };
        let setting = model.map_or(Setting::Open, |_| Setting::Formula(&around));

        // Which actions are data shows only from the declarations that have their names.
        let singles = shapes.keys().filter(|shape| shape.len() == 1);
        let mut tests: Vec<_> = singles.map(|shape| shape[0].0).collect();
        tests.retain(|name| !specification.entries(Key::Function(name)).is_empty());
        tests.sort_unstable();
        let with = |tests: &[&'a str]| {
            let mut keys: Vec<_> = tests.iter().map(|name| Key::Function(name)).collect();
            for name in vocabulary.names() {
                keys.extend([Key::Function(name), Key::Sort(name)]);
            }
            let needed = Needed::new(&specification, &mentions, &keys, parsed.tree.span)?;
            let signature = needed.signature()?;
            let mut resolved = resolve(&signature, setting)?;
            (resolved.fault.take()).map_or(Ok((resolved, needed, signature)), Err)
        };
        let (mut resolved, mut needed, mut signature) = with(&tests)?;
        if !tests.is_empty() {
            (resolved, needed, signature) = with(&resolved.mentions.tests)?;
        }
        Ok(WithData {
            equations: needed.equations(&signature)?,
            parsed,
            labels,
            vocabulary,
            needed,
            signature,
            resolved,
        })
    }
}
