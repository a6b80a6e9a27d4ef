//! Warnings. No verdict depends on this file.

use super::Graph;
use crate::normal::Atoms;
use crate::syntax::{Warnings, show_warnings};
use mucert_labels::Written;
use mucert_models::Role;
use std::collections::HashSet;

impl<A: Atoms, V> Graph<'_, A, V> {
    /// The warnings of a translation, with `more` about its labels, ready to print.
    pub(super) fn warnings(&self, more: Warnings) -> Vec<String> {
        let (model, clashes) = (self.model, self.formula.mentions.clashes.clone());
        let all = [self.absent_actions(), more, Vec::from_iter(clashes)];
        let mut shown = show_warnings(&all.concat(), self.source);
        if model.successors(model.initial()).is_empty() && model.transition_count() > 0 {
            let number = model.state_number(model.initial());
            shown.push(format!(
                "the initial state, {number}, has no transitions although other states have, so \
                 nothing else is reachable: check the initial state and the numbering of the states \
                 [unreached]"
            ));
        }
        shown
    }

    /// Warns of the actions that no label fits. One that was never evaluated is judged by its names.
    fn absent_actions(&self) -> Warnings {
        let mut names = HashSet::new();
        for (_, label) in &self.labels.written {
            names.extend(label.actions.iter().map(|action| action.0));
        }
        let is_new = |label: Written| label.actions.iter().any(|own| !names.contains(own.0));
        let lacks = |text: &str| self.model.labels().iter().all(|label| label != text);
        let (mentions, mut seen, mut warnings) = (&self.formula.mentions, HashSet::new(), vec![]);
        for (span, text) in mentions.actions.iter().chain(&mentions.texts) {
            let is_absent = self.fitted.get(span) == Some(&false)
                || self.labels.quoted.get(text).is_some_and(Vec::is_empty)
                || Written::read(text).is_some_and(is_new);
            // A model may well have no silent step, unless it has the other spelling of one.
            let bare = text.trim_matches('"');
            let is_usual = || bare == "tau" && lacks("i") || bare == "i" && lacks("tau");
            // A net declares its transitions, also those that never fire.
            let is_declared = || self.model.meaning(Role::Action, text).is_some();
            if is_absent && seen.insert(text) && !is_usual() && !is_declared() {
                let message = format!("`{text}` never occurs in the model [absent-action={text}]");
                warnings.push((*span, message));
            }
        }
        warnings
    }
}
