//! The nodes of the core formula as text that the user recognises.

use super::added::{START, Wrapper};
use super::constants::Constants;
use super::findings::Finding;
use super::space::Space;
use mucert_inputs::formula::{Core, Node, NodeId, Property, Set};
use mucert_inputs::{Model, Player, escape};
use mucert_vocabulary::clip;
use mucert_vocabulary::formula::{Form, Outline};
use std::cell::OnceCell;
use std::collections::HashMap;
use std::ops::Range;

/// A set of labels is spelt out up to this size.
const NAMED: usize = 3;
/// A quotation is cut to so many characters. An atom, whose parts are not told, may be longer.
const QUOTED: usize = 100;
const QUOTED_ATOM: usize = 1000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Operator {
    /// `val(…)` or a name.
    Test,
    Modality,
    /// `mu` or `nu`.
    Fixpoint,
    Other,
}

pub(super) struct Subformulas {
    pub property: Property,
    pub core: Core,
    pub wrapper: Option<Wrapper>,
    /// For each node that stands for a path quantifier, why the plays that reach it are lost.
    pub ends: HashMap<NodeId, Finding>,
    pub constants: Constants,
    pub outline: Outline,
    winner: Player,
    /// For each node, whether it means its text or the negation of that.
    signs: Vec<Option<bool>>,
    /// For each node, whether it is only a part of what its text stands for: all the nodes of
    /// `[a*.b]φ` have that one text.
    partial: Vec<bool>,
    /// For each byte of the formula and for its end, the offset in the text as it is shown.
    shown: OnceCell<Vec<u32>>,
}

impl Subformulas {
    /// `property` must have been parsed from its own canonical text, as a certificate's is.
    pub fn new(
        (model, winner): (Option<&Model>, Player),
        property: Property,
        (core, signs): (Core, Vec<Option<bool>>),
        outline: Outline,
    ) -> Self {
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
            constants: Constants::new(outline.parts(), winner == Player::Even),
            wrapper: model.and_then(|model| Wrapper::of(model, property.formula(), &outline)),
            outline,
            property,
            core,
            winner,
            signs,
            ends: HashMap::new(),
            partial,
            shown: OnceCell::new(),
        }
    }

    /// The state formula `cut`, whose nodes are the `old` ones of this formula.
    pub fn cut(&self, model: &Model, cut: Core, old: &[NodeId]) -> Self {
        let signs = old.iter().map(|node| self.signs[node.0 as usize]).collect();
        Subformulas::new(
            (Some(model), self.winner),
            self.property.clone(),
            (cut, signs),
            self.outline.clone(),
        )
    }

    pub fn own_span(&self) -> Range<usize> {
        let whole = 0..self.property.formula().len();
        self.wrapper
            .as_ref()
            .map_or(whole, |wrapper| wrapper.own.clone())
    }

    /// The property as the user wrote it.
    pub fn own_text(&self) -> &str {
        &self.property.formula()[self.own_span()]
    }

    /// Where a node's source stands in the text of the property.
    pub fn span(&self, node: NodeId) -> Range<usize> {
        let (origin, own) = (self.core.origin(node), self.own_span());
        if origin.start < own.start {
            own
        } else {
            origin
        }
    }

    pub fn is_added(&self, node: NodeId) -> bool {
        let wrapper = self.wrapper.as_ref();
        wrapper.is_some_and(|wrapper| wrapper.is_added(&self.core, node))
    }

    pub fn is_guard(&self, node: NodeId) -> bool {
        let wrapper = self.wrapper.as_ref();
        wrapper.is_some_and(|wrapper| wrapper.is_guard(&self.core, node))
    }

    /// Where a node's source stands in the escaped formula, counted in UTF-16 as a script does.
    pub fn shown_span(&self, node: NodeId) -> [u32; 2] {
        let shown = self.shown.get_or_init(|| {
            let mut shown = vec![0];
            for c in self.own_text().chars() {
                let width = escape(c.encode_utf8(&mut [0; 4])).encode_utf16().count() as u32;
                shown.resize(shown.len() + c.len_utf8(), shown[shown.len() - 1] + width);
            }
            shown
        });
        let (span, first) = (self.span(node), self.own_span().start);
        [span.start, span.end].map(|byte| shown[(byte - first).min(shown.len() - 1)])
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
        text.get(self.span(node)).unwrap_or(text)
    }

    /// `text` in backquotes, followed by the values of the node's data variables.
    pub fn quote(&self, node: NodeId, text: &str) -> String {
        let operands = self.node(node).operands();
        let is_atom = text.len() > QUOTED
            && operands.iter().all(|&operand| self.is_literal(operand))
            && matches!(self.operator(node), Operator::Test | Operator::Modality);
        let text = clip(text, if is_atom { QUOTED_ATOM } else { QUOTED });
        match self.values(node) {
            values if values.is_empty() => format!("`{text}`"),
            values => format!("`{text}` with {values}"),
        }
    }

    /// The values of the data variables that a node depends on.
    pub fn values(&self, node: NodeId) -> String {
        let values = self.core.bindings(node).replace('…', "any other value");
        clip(&values, QUOTED_ATOM)
    }

    /// Whether the moves from a node choose a value.
    pub fn is_quantifier(&self, node: NodeId) -> bool {
        matches!(self.form(node), Some(Form::Quantifier(_)))
    }

    /// Whether a node holds where its text does, or where that does not.
    pub fn sign(&self, node: NodeId) -> Option<bool> {
        self.signs[node.0 as usize].or(self.is_added(node).then_some(true))
    }

    /// The truth value of a node's text wherever the winner wins that node.
    pub fn value(&self, node: NodeId) -> Option<bool> {
        self.sign(node)
            .map(|sign| sign == (self.winner == Player::Even))
    }

    /// Such as "`p` is false", of a text that stands for a node.
    pub fn claim(&self, node: NodeId, text: &str) -> String {
        let quoted = self.quote(node, text);
        match (self.value(node), self.winner) {
            (Some(value), _) => format!("{quoted} is {value}"),
            (None, Player::Even) => format!("{quoted} counts in favour of the property"),
            (None, Player::Odd) => format!("{quoted} counts against the property"),
        }
    }

    pub fn is_constant(&self, node: NodeId) -> bool {
        matches!(self.node(node), Node::And(none) | Node::Or(none) if none.is_empty())
    }

    /// Whether the user wrote `true` or `false` here.
    pub fn is_literal(&self, node: NodeId) -> bool {
        matches!(self.source(node), "true" | "false")
    }

    pub fn is_partial(&self, node: NodeId) -> bool {
        self.partial[node.0 as usize]
    }

    /// The outermost operator in a node's text, unless that is `true` or `false`.
    pub fn form(&self, node: NodeId) -> Option<&Form> {
        self.outline.part(&self.span(node)).map(|part| &part.form)
    }

    /// The kind of that operator.
    pub fn operator(&self, node: NodeId) -> Operator {
        let is_leaf = self.node(node).operands().is_empty() || self.is_added(node);
        match self.form(node) {
            Some(Form::Fixpoint(_)) => Operator::Fixpoint,
            Some(Form::Modality { .. }) => Operator::Modality,
            _ if is_leaf && self.outline.within(&self.span(node)).is_empty() => Operator::Test,
            _ => Operator::Other,
        }
    }

    /// The action formula of a modality that has just one, such as `!a` of `[!a]X`.
    pub fn action(&self, node: NodeId) -> Option<&str> {
        let Form::Modality { regular, .. } = self.form(node)? else {
            return None;
        };
        (self.outline.part(regular)).map(|_| &self.property.formula()[regular.clone()])
    }

    /// What is left to show at a node: its source, or its own part of a regular formula.
    pub fn text(&self, node: NodeId, space: &Space) -> String {
        self.spell(node, space, 2)
    }

    fn spell(&self, id: NodeId, space: &Space, depth: usize) -> String {
        let source = self.source(id);
        if !self.is_partial(id) || self.is_added(id) {
            return source.to_owned();
        }
        let node = self.node(id);
        // Under a negation the node is the dual of its text, and the text is what the user knows.
        let sign = self.signs[id.0 as usize];
        let universal =
            matches!(node, Node::Box(..) | Node::And(_) | Node::Nu(..)) == sign.unwrap_or(true);
        let operand = |&operand: &NodeId| {
            let text = self.spell(operand, space, depth - 1);
            let loose = ["&&", "||", "=>", ". "]
                .iter()
                .any(|symbol| text.contains(symbol));
            let is_connective = !matches!(self.node(operand), Node::Box(..) | Node::Diamond(..));
            let is_negated = sign
                .zip(self.signs[operand.0 as usize])
                .is_some_and(|(a, b)| a != b);
            let not = if is_negated { "!" } else { "" };
            match loose && is_connective {
                true => format!("{not}({text})"),
                false => format!("{not}{text}"),
            }
        };
        match node {
            Node::Proposition(_) => source.to_owned(),
            Node::And(none) | Node::Or(none) if none.is_empty() => universal.to_string(),
            _ if depth == 0 => "…".to_owned(),
            Node::Mu(_, body) | Node::Nu(_, body) => self.spell(*body, space, depth - 1),
            Node::Box(labels, then) | Node::Diamond(labels, then) => match universal {
                true => format!("[{}]{}", actions(labels, space), operand(then)),
                false => format!("<{}>{}", actions(labels, space), operand(then)),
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
pub(super) fn actions(set: &Set, space: &Space) -> String {
    let some = |member: bool| -> Vec<&str> {
        let labels = space.labels().zip(0..).filter(|(label, _)| *label != START);
        let labels = labels.filter(|&(_, index)| set.contains(index) == member);
        labels.take(NAMED + 1).map(|(text, _)| text).collect()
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
