//! The labels of the model that a formula may be about.

use crate::normal::Mentions;
use crate::syntax::{Cause, Outcome, Span};
use mucert_labels::{Written, shape};
use mucert_models::{LabelId, Model, Role};
use std::collections::{BTreeSet, HashMap, HashSet};

/// Only the labels that the formula may name are filed.
pub struct Labels<'a> {
    /// The multi-actions in which the formula names an action.
    pub written: Vec<(LabelId, Written<'a>)>,
    /// For the text of each quoted label and `like` of the formula, the labels that it matches.
    pub(super) quoted: HashMap<String, Vec<LabelId>>,
}

impl<'a> Labels<'a> {
    /// Without a model there are none.
    pub fn new(model: Option<&'a Model>, mentions: &Mentions<'a>) -> Outcome<Self> {
        let all = (0..).map(LabelId).zip(model.map_or(&[][..], Model::labels));
        let (mut written, mut quoted, mut patterns) = (Vec::new(), HashMap::new(), Vec::new());
        for text in mentions.texts.values() {
            let is_new = quoted.insert(text.clone(), Vec::new()).is_none();
            if let Some(pattern) = text.strip_prefix("like ").filter(|_| is_new) {
                patterns.push((text, pattern[1..pattern.len() - 1].replace("\"\"", "\"")));
            }
        }
        for (id, label) in all.clone().filter(|_| !mentions.texts.is_empty()) {
            let own = format!("\"{}\"", label.replace('"', "\"\""));
            let likes = patterns.iter().filter(|like| is_like(label, &like.1));
            for text in likes.map(|like| like.0).chain([&own]) {
                quoted
                    .get_mut(text)
                    .into_iter()
                    .for_each(|ids| ids.push(id));
            }
        }
        let names: HashSet<_> = mentions.shapes.keys().flatten().map(|own| own.0).collect();
        let is_named = |label: &Written| label.actions.iter().any(|own| names.contains(own.0));
        for (id, text) in all.filter(|_| !names.is_empty()) {
            match Written::read(text).filter(is_named) {
                Some(label) if !label.timed => written.push((id, label)),
                Some(label) if let Some(span) = mentions.shapes.get(&shape(&label.actions)) => {
                    let cause = "timed models are not supported: this may be about the label";
                    return span.fail(Cause::Unsupported, format!("{cause} \"{text:.200}\""));
                }
                _ => {}
            }
        }
        for (span, text) in &mentions.texts {
            let meant = span.look_up(model, Role::Action, text)?;
            quoted.entry(text.clone()).or_default().extend(meant);
        }
        for (span, shape) in BTreeSet::from_iter(mentions.shapes.iter().map(|(a, b)| (b, a))) {
            let is_word = matches!(shape[..], [(_, 0)]);
            let role = if is_word { Role::Action } else { Role::Term };
            for &(name, _) in shape {
                for &id in span.look_up(model, role, name)? {
                    written.extend(Written::read(name).map(|label| (id, label)));
                }
            }
        }
        Ok(Labels { written, quoted })
    }
}

impl Span {
    /// The labels that the glossary of a model gives the word here. Fails if it refuses the word.
    pub fn look_up<'m>(
        self,
        model: Option<&'m Model>,
        role: Role,
        word: &str,
    ) -> Outcome<&'m [LabelId]> {
        match model.and_then(|model| model.meaning(role, word)) {
            Some(Ok(labels)) => Ok(labels),
            Some(Err(message)) => self.invalid(message),
            None => Ok(&[]),
        }
    }
}

/// Whether a whole text fits a pattern in which `*` is any text.
pub fn is_like(text: &str, pattern: &str) -> bool {
    let Some((first, rest)) = pattern.split_once('*') else {
        return text == pattern;
    };
    let (middle, last) = rest.rsplit_once('*').unwrap_or(("", rest));
    let mut inner = text
        .strip_prefix(first)
        .and_then(|rest| rest.strip_suffix(last));
    for piece in middle.split('*') {
        inner = inner.and_then(|text| Some(text.split_once(piece)?.1));
    }
    inner.is_some()
}
