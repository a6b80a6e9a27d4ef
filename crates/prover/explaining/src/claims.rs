//! What can be said of one node of the formula: its truth value, and the values that it reads.

use super::findings::{Atom, Finding, Test};
use super::space::Space;
use super::subformulas::{Operator, Subformulas};
use mucert_inputs::escape;
use mucert_inputs::formula::{Node, NodeId};
use mucert_vocabulary::formula::Form;
use std::collections::{BTreeMap, HashSet};

/// The parameters that a test reads are told if they agree in its states, up to so many.
const COMPARED: usize = 1000;

impl Subformulas {
    /// What the winner shows of a node in some states, as yet without the time and the reasons.
    pub fn finding(&self, space: &Space, node: NodeId, states: &[u32]) -> Finding {
        let (source, value) = (self.source(node), self.value(node));
        let atom = self.test(node).zip(self.sign(node));
        let mut finding = Finding {
            claim: self.claim(node, source),
            value,
            negation: self.negation(node),
            is_connective: self.is_connective(node),
            atom: atom.map(|((test, is_plain), sign)| Atom {
                text: self.quote(node, source),
                test,
                sign: sign == is_plain,
                states: states.to_vec(),
            }),
            ..Finding::default()
        };
        if self.is_test(node) && self.form(node) == Some(&Form::Val) {
            let read = |&state: &u32| space.read_by(state, source).items();
            let mut each = states.iter().take(COMPARED).map(read);
            let first = each.next().unwrap_or_default();
            if !first.is_empty() && states.len() <= COMPARED && each.all(|values| values == first) {
                finding.claim += &format!(" ({})", first.join(", "));
            }
        }
        finding.remark = match self.operator(node) {
            _ if !self.is_constant(node) && !self.is_added(node) || self.is_literal(node) => None,
            Operator::Modality if !self.is_added(node) => Some("no transition matches".to_owned()),
            Operator::Other => None,
            _ => Some("it is so in every state".to_owned()),
        };
        finding
    }

    /// The atoms in a node's text that serve the winner, and of which no operand is left.
    pub fn folded(&self, space: &Space, node: NodeId) -> Vec<Finding> {
        let (span, mut kept) = (self.span(node), BTreeMap::new());
        let (mut waiting, mut seen) = (vec![node], HashSet::from([node]));
        while let Some(own) = waiting.pop() {
            for &operand in self.node(own).operands() {
                match self.span(operand) {
                    same if same == span => waiting.extend(seen.insert(operand).then_some(operand)),
                    // A longer text is that of a fixpoint around the node.
                    other if other.len() < span.len() => _ = kept.insert(other.start, other.end),
                    _ => {}
                }
            }
        }
        self.constants
            .among((space, &self.property), &span, |atom| {
                let around = kept.range(..=atom.start).next_back();
                *atom != span && around.is_none_or(|(_, &end)| end < atom.end)
            })
    }

    fn is_test(&self, node: NodeId) -> bool {
        self.operator(node) == Operator::Test
    }

    fn is_connective(&self, node: NodeId) -> bool {
        matches!(self.node(node), Node::And(_) | Node::Or(_))
            && self.core.path_operator(node).is_none()
            && self.operator(node) == Operator::Other
    }

    /// How to tell the value of a node from a state, and whether it is that of the test.
    fn test(&self, node: NodeId) -> Option<(Test, bool)> {
        let is_diamond = matches!(self.node(node), Node::Diamond(..));
        match self.node(node) {
            _ if self.is_partial(node) || self.is_added(node) => None,
            Node::Proposition(states) => Some((Test::Among(node, states.clone()), true)),
            Node::Box(labels, then) | Node::Diamond(labels, then)
                if self.is_constant(*then)
                    && matches!(self.node(*then), Node::And(_)) == is_diamond =>
            {
                Some((Test::Enables(labels.clone()), is_diamond))
            }
            _ => None,
        }
    }

    /// The negation that stands directly around a node's text.
    fn negation(&self, node: NodeId) -> Option<String> {
        let span = self.span(node);
        let mut negations = self.outline.negations(&span);
        let nearest = negations.next()?.clone();
        negations
            .count()
            .is_multiple_of(2)
            .then(|| match span.len() {
                ..=40 => format!("`{}`", escape(&self.property.formula()[nearest])),
                _ => "its negation".to_owned(),
            })
    }
}
