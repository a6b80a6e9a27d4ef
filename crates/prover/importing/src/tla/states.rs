//! The variables of the states in a dump.
//!
//! A node's label is its state, but for two cases. With `-difftrace` it has only what changed, and
//! with an `ALIAS` it has whatever that gives. Newer versions of TLC put the state itself into the
//! tooltip, though not for an initial state. So an alias cannot be undone, only found out.

use super::syntax;
use super::value::Value;
use crate::dot::graph::{Id, Node};
use crate::text::Text;
use anyhow::Result;
use indexmap::IndexSet;
use std::collections::HashSet;

const WITHOUT_ALIAS: &str = "remove ALIAS from the configuration, and dump again";

/// Variables in the order of their names, each with the index of its value.
type State = Vec<(usize, usize)>;

#[derive(Default)]
pub struct States {
    names: IndexSet<String>,
    values: IndexSet<Value>,
    /// As the labels show them. All have the same variables.
    shown: Vec<State>,
}

/// The text that TLC put into a label. Old versions do not escape a backslash, so one before any
/// other character stays, though Graphviz would drop it.
pub fn shown(label: &Id) -> String {
    let unescape = |piece: &str| piece.replace("\\\"", "\"").replace("\\n", "\n");
    Vec::from_iter(label.text.split("\\\\").map(unescape)).join("\\")
}

impl States {
    pub fn read<'a>(text: &Text, nodes: impl Iterator<Item = &'a Node<'a>>) -> Result<Self> {
        let (mut states, mut seen) = (States::default(), HashSet::new());
        for node in nodes {
            let Some(label) = node.attributes.get("label") else {
                let message = "the graph does not give this state's variables: dump it again";
                return Err(text.fault(node.offset, message));
            };
            let tooltip = node.attributes.get("tooltip");
            let (shown, actual) = states.state(text, label, tooltip)?;
            // An alias may well hide what tells two states apart, if their tooltips show that it does.
            if !seen.insert(actual.unwrap_or_else(|| shown.clone())) {
                let message = format!(
                    "another state has the same values, so the labels are not the states: \
                     {WITHOUT_ALIAS}"
                );
                return Err(text.fault(label.offset, message));
            }
            states.shown.push(shown);
        }
        Ok(states)
    }

    /// The state to use, and that in the tooltip if it is another.
    fn state(
        &mut self,
        text: &Text,
        label: &Id,
        tooltip: Option<&Id>,
    ) -> Result<(State, Option<State>)> {
        let tooltip = tooltip.filter(|tooltip| tooltip.text != label.text);
        let mut actual = tooltip
            .map(|tooltip| self.parse(text, tooltip))
            .transpose()?;
        let mut shown = self.parse(text, label)?;
        let differs = |&&(name, value): &&(usize, usize)| {
            (actual.iter().flatten())
                .any(|assignment| assignment.0 == name && assignment.1 != value)
        };
        if let Some(&(name, _)) = shown.iter().find(differs) {
            let name = &self.names[name];
            let message = format!(
                "this label gives {name:.60} another value than the state has: {WITHOUT_ALIAS}"
            );
            return Err(text.fault(label.offset, message));
        }
        let is_whole = |state: &State| {
            let names = |state: &State| Vec::from_iter(state.iter().map(|&(name, _)| name));
            self.shown
                .first()
                .is_none_or(|first| names(first) == names(state))
        };
        if !is_whole(&shown) {
            shown = actual.take().filter(is_whole).ok_or_else(|| {
                let message = "this state has other variables than the first: \
                    dump without -difftrace and ALIAS";
                text.fault(label.offset, message)
            })?;
        }
        Ok((shown, actual))
    }

    fn parse(&mut self, text: &Text, label: &Id) -> Result<State> {
        let written = shown(label);
        let state = syntax::state(&written).map_err(|cause| text.fault(label.offset, cause))?;
        let indices = |(name, value): (&str, Value)| {
            let name = self.names.insert_full(name.to_owned()).0;
            (name, self.values.insert_full(value).0)
        };
        Ok(state.into_iter().map(indices).collect())
    }

    /// Each variable, with its value in each state.
    pub fn variables(&self) -> Vec<(&str, Vec<&Value>)> {
        let variable = |(index, &(name, _)): (usize, &(usize, usize))| {
            let values = self.shown.iter().map(|state| &self.values[state[index].1]);
            (&*self.names[name], values.collect())
        };
        self.shown[0].iter().enumerate().map(variable).collect()
    }

    /// The values of those variables, each once.
    pub fn values(&self) -> impl Iterator<Item = &Value> {
        let indices =
            IndexSet::<usize>::from_iter(self.shown.iter().flatten().map(|&(_, value)| value));
        indices.into_iter().map(|index| &self.values[index])
    }

    /// The variables that only tooltips have.
    pub fn hidden(&self) -> Vec<String> {
        let is_hidden = |index: &usize| {
            self.shown[0]
                .iter()
                .all(|(variable, _)| *variable != *index)
        };
        let hidden = (0..self.names.len()).filter(is_hidden);
        hidden.map(|index| self.names[index].clone()).collect()
    }
}
