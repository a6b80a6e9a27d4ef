//! The core formula: positive normal form, without data, instantiated for one model.

use super::lexer;
use super::syntax::{Variable, join};
use super::value::Value;
use std::ops::Range;
use std::sync::Arc;

/// A node of a [`Core`] formula.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(pub u32);

/// A set of labels or of states, by index.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Set(Arc<[u64]>);

impl Set {
    /// Whether the label or state with this index is a member.
    #[inline]
    pub fn contains(&self, index: u32) -> bool {
        self.0[index as usize / 64] >> (index % 64) & 1 == 1
    }

    /// These members, out of `0..size`.
    pub(super) fn of(size: usize, members: impl IntoIterator<Item = u32>) -> Set {
        let mut words = vec![0; size.div_ceil(64)];
        for index in members {
            words[index as usize / 64] |= 1 << (index % 64);
        }
        Set(words.into())
    }

    pub(super) fn combine(&self, other: &Set, operator: impl Fn(u64, u64) -> u64) -> Set {
        let pairs = self.0.iter().zip(other.0.iter());
        Set(pairs.map(|(&a, &b)| operator(a, b)).collect())
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.iter().all(|&word| word == 0)
    }
}

/// A subformula. A variable is an edge back to the fixpoint that binds it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    /// Holds in exactly these states.
    Proposition(Set),
    /// All operands hold. With none, this is `true`.
    And(Vec<NodeId>),
    /// Some operand holds. With none, this is `false`.
    Or(Vec<NodeId>),
    /// The operand holds after every transition with one of these labels.
    Box(Set, NodeId),
    /// The operand holds after some transition with one of these labels.
    Diamond(Set, NodeId),
    /// A least fixpoint, with its nesting depth (at least 1) and its body.
    Mu(u32, NodeId),
    /// A greatest fixpoint, with its nesting depth (at least 1) and its body.
    Nu(u32, NodeId),
}

impl Node {
    /// The nodes directly below this one.
    pub fn operands(&self) -> &[NodeId] {
        match self {
            Node::Proposition(_) => &[],
            Node::And(operands) | Node::Or(operands) => operands,
            Node::Box(_, operand) | Node::Diamond(_, operand) => std::slice::from_ref(operand),
            Node::Mu(_, body) | Node::Nu(_, body) => std::slice::from_ref(body),
        }
    }
}

/// A graph of subformulas. Every cycle passes through a fixpoint, and on each cycle the
/// outermost fixpoint has a greater nesting depth than those within it.
#[derive(Clone, Debug)]
pub struct Core {
    pub(super) nodes: Vec<Node>,
    pub(super) origins: Vec<Origin>,
    pub(super) text: String,
    pub(super) warnings: Vec<String>,
}

/// The text that a node comes from, and the values of its variables.
pub(super) type Origin = (Range<usize>, Arc<[(Variable, Value)]>);

impl Core {
    /// All nodes, indexed by [`NodeId`].
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// The whole formula.
    pub fn root(&self) -> NodeId {
        NodeId(0)
    }

    /// Warnings about the formula on this model, ready to print.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The bytes of the formula's [`Source::text`](crate::Source::text) that a node comes from.
    pub fn origin(&self, node: NodeId) -> Range<usize> {
        self.origins[node.0 as usize].0.clone()
    }

    /// The text that a node comes from, cut to a line's length.
    pub fn excerpt(&self, node: NodeId) -> String {
        let mut text = self.text[self.origin(node)].chars();
        let start: String = text.by_ref().take(60).collect();
        start + text.next().map_or("", |_| "…")
    }

    /// The values of the data variables that a node depends on, such as `d = d1, n = 2`.
    /// `…` stands for all the values of a quantifier that have no node of their own.
    pub fn bindings(&self, node: NodeId) -> String {
        let name = |variable| lexer::token(&self.text, variable).text;
        let bindings = self.origins[node.0 as usize].1.iter();
        join(
            bindings.map(|(x, value)| format!("{} = {value}", name(*x))),
            ", ",
        )
    }
}
