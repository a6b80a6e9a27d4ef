//! The nodes of the core formula as text that the user recognises.

use crate::statement::clip;
use mucert_inputs::formula::{Core, Node, NodeId, Property, Set};
use mucert_inputs::{Model, escape};
use std::cell::OnceCell;
use std::collections::HashMap;

/// A set of labels is spelt out up to this size.
const NAMED: usize = 3;

pub(super) struct Subformulas {
    pub property: Property,
    pub core: Core,
    /// For each node that stands for a path quantifier, why the plays that reach it are lost.
    pub ends: HashMap<NodeId, String>,
    /// For each node, whether it is only a part of what its text stands for: all the nodes of
    /// `[a*.b]φ` have that one text.
    partial: Vec<bool>,
    /// For each byte of the formula and for its end, the offset in the text as it is shown.
    shown: OnceCell<Vec<u32>>,
}

impl Subformulas {
    /// `property` must have been parsed from its own canonical text, as a certificate's is.
    pub fn new(property: Property, core: Core) -> Self {
        let count = core.nodes().len();
        let (mut partial, mut seen) = (vec![false; count], vec![false; count]);
        seen[core.root().0 as usize] = true;
        let mut waiting = vec![core.root()];
        while let Some(parent) = waiting.pop() {
            for &node in core.nodes()[parent.0 as usize].operands() {
                if !std::mem::replace(&mut seen[node.0 as usize], true) {
                    partial[node.0 as usize] = core.origin(node) == core.origin(parent);
                    waiting.push(node);
                }
            }
        }
        Subformulas {
            property,
            core,
            ends: HashMap::new(),
            partial,
            shown: OnceCell::new(),
        }
    }

    /// Where a node's source stands in the escaped formula, counted in UTF-16 as a script does.
    pub fn shown_span(&self, node: NodeId) -> [u32; 2] {
        let shown = self.shown.get_or_init(|| {
            let mut shown = vec![0];
            for c in self.property.formula().chars() {
                let width = escape(c.encode_utf8(&mut [0; 4])).encode_utf16().count() as u32;
                shown.resize(shown.len() + c.len_utf8(), shown[shown.len() - 1] + width);
            }
            shown
        });
        let origin = self.core.origin(node);
        [origin.start, origin.end].map(|byte| shown[byte.min(shown.len() - 1)])
    }

    pub fn node(&self, node: NodeId) -> &Node {
        &self.core.nodes()[node.0 as usize]
    }

    pub fn has_least_fixpoint(&self) -> bool {
        let mut nodes = self.core.nodes().iter();
        nodes.any(|node| matches!(node, Node::Mu(..)))
    }

    /// The part of the formula that a node comes from.
    pub fn source(&self, node: NodeId) -> &str {
        let text = self.property.formula();
        text.get(self.core.origin(node)).unwrap_or(text)
    }

    /// `text` in backquotes, followed by the values of the node's data variables.
    pub fn quote(&self, node: NodeId, text: &str) -> String {
        let text = clip(text, 70);
        match self.values(node) {
            values if values.is_empty() => format!("`{text}`"),
            values => format!("`{text}` with {values}"),
        }
    }

    /// The values of the data variables that a node depends on.
    pub fn values(&self, node: NodeId) -> String {
        clip(
            &self.core.bindings(node).replace('…', "any other value"),
            100,
        )
    }

    /// Whether the moves from a node choose a value.
    pub fn is_quantifier(&self, node: NodeId) -> bool {
        matches!(
            self.source(node).split(' ').next(),
            Some("forall" | "exists")
        )
    }

    /// What is left to show at a node: its source, or its own part of a regular formula.
    pub fn text(&self, node: NodeId, model: &Model) -> String {
        self.spell(node, model, 2)
    }

    fn spell(&self, id: NodeId, model: &Model, depth: usize) -> String {
        let source = self.source(id);
        if !self.partial[id.0 as usize] {
            return source.to_owned();
        }
        let node = self.node(id);
        // Under a negation the node is the dual of its text, and the text is what the user knows.
        let universal = match source.trim_start_matches('(').chars().next() {
            Some('[') => true,
            Some('<') => false,
            _ => matches!(node, Node::Box(..) | Node::And(_) | Node::Nu(..)),
        };
        let operand = |&operand: &NodeId| {
            let text = self.spell(operand, model, depth - 1);
            let loose = ["&&", "||", "=>", ". "].iter().any(|it| text.contains(it));
            let is_junction = !matches!(self.node(operand), Node::Box(..) | Node::Diamond(..));
            match loose && is_junction && !text.starts_with('(') {
                true => format!("({text})"),
                false => text,
            }
        };
        match node {
            Node::Proposition(_) => source.to_owned(),
            Node::And(none) | Node::Or(none) if none.is_empty() => universal.to_string(),
            _ if depth == 0 => "…".to_owned(),
            Node::Mu(_, body) | Node::Nu(_, body) => self.spell(*body, model, depth - 1),
            Node::Box(labels, then) | Node::Diamond(labels, then) => match universal {
                true => format!("[{}]{}", actions(labels, model), operand(then)),
                false => format!("<{}>{}", actions(labels, model), operand(then)),
            },
            Node::And(operands) | Node::Or(operands) => {
                let mut parts: Vec<String> = operands.iter().take(NAMED).map(operand).collect();
                parts.extend(operands.get(NAMED).map(|_| "…".to_owned()));
                parts.join(if universal { " && " } else { " || " })
            }
        }
    }
}

/// An action formula for a set of the model's labels.
pub(super) fn actions(set: &Set, model: &Model) -> String {
    let some = |member: bool| -> Vec<&str> {
        let labels = model.labels().iter().zip(0..);
        let labels = labels.filter(|&(_, index)| set.contains(index) == member);
        labels.take(NAMED + 1).map(|(text, _)| &**text).collect()
    };
    let (inside, outside) = (some(true), some(false));
    match (inside.len(), outside.len()) {
        (0, _) => "false".to_owned(),
        (2.., 0) => "true".to_owned(),
        (within, without @ 1..) if without < within => format!("!{}", outside.join(" && !")),
        (..=NAMED, _) => inside.join(" || "),
        _ => inside[..NAMED].join(" || ") + " || …",
    }
}
