//! The core formula: positive normal form, without data, instantiated for one model.

use super::Set;
use crate::{normal::PathOperator, syntax::Span};
use std::collections::HashMap;
use std::fmt::{Debug, Display};
use std::ops::Range;
use std::sync::Arc;

/// A node of a [`Core`] formula.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(pub u32);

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
    /// `And` if `all`, else `Or`.
    pub fn connective(all: bool, operands: Vec<NodeId>) -> Node {
        match all {
            true => Node::And(operands),
            false => Node::Or(operands),
        }
    }

    /// The nodes directly below this one.
    #[inline]
    pub fn operands(&self) -> &[NodeId] {
        match self {
            Node::Proposition(_) => &[],
            Node::And(operands) | Node::Or(operands) => operands,
            Node::Box(_, operand) | Node::Diamond(_, operand) => std::slice::from_ref(operand),
            Node::Mu(_, body) | Node::Nu(_, body) => std::slice::from_ref(body),
        }
    }

    pub(super) fn operands_mut(&mut self) -> &mut [NodeId] {
        match self {
            Node::Proposition(_) => &mut [],
            Node::And(operands) | Node::Or(operands) => operands,
            Node::Box(_, operand) | Node::Diamond(_, operand) => std::slice::from_mut(operand),
            Node::Mu(_, body) | Node::Nu(_, body) => std::slice::from_mut(body),
        }
    }
}

/// The values of the variables of a node, for messages.
pub trait Bindings: Debug + Display + Send + Sync {}

/// Where a node comes from.
#[derive(Clone, Debug)]
pub(super) struct Origin {
    pub span: Span,
    pub bindings: Option<Arc<dyn Bindings>>,
    pub operator: Option<PathOperator>,
}

/// A graph of subformulas. Every cycle passes through a fixpoint, and on each cycle the
/// outermost fixpoint has a greater nesting depth than those within it.
///
/// With path formulas, some [`Node::And`] only hold the operands of a
/// [path operator](Core::path_operator). No cycle passes through these.
#[derive(Clone, Debug, Default)]
pub struct Core {
    nodes: Vec<Node>,
    origins: Vec<Origin>,
    pub(super) text: Arc<str>,
    pub(super) is_extended: bool,
    pub(super) warnings: Vec<String>,
}

impl Core {
    /// The nodes that `root` reaches, numbered in breadth-first order. `get` gives each by its old
    /// number. Also returns, for each new number, the old one.
    pub(super) fn reached<E>(
        root: NodeId,
        mut get: impl FnMut(NodeId) -> Result<(Node, Origin), E>,
    ) -> Result<(Core, Vec<NodeId>), E> {
        let (mut order, mut numbers) = (vec![root], HashMap::from([(root, NodeId(0))]));
        let mut core = Core::default();
        while let Some(&id) = order.get(core.nodes.len()) {
            let (mut node, origin) = get(id)?;
            for operand in node.operands_mut() {
                *operand = *numbers.entry(*operand).or_insert_with(|| {
                    order.push(*operand);
                    NodeId(order.len() as u32 - 1)
                });
            }
            core.nodes.push(node);
            core.origins.push(origin);
        }
        Ok((core, order))
    }

    /// All nodes, indexed by [`NodeId`].
    #[inline]
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// The whole formula.
    pub fn root(&self) -> NodeId {
        NodeId(0)
    }

    /// Whether the property has a path formula, `<->` or `like`.
    pub fn is_extended(&self) -> bool {
        self.is_extended
    }

    /// Whether any node stands for a path operator. Then the formula as a whole has no game.
    pub fn has_paths(&self) -> bool {
        self.origins.iter().any(|origin| origin.operator.is_some())
    }

    /// The operator that a node stands for, if it is one of a path formula.
    pub fn path_operator(&self, node: NodeId) -> Option<PathOperator> {
        self.origins[node.0 as usize].operator
    }

    /// The state formula `root` on its own. Each outermost `A[…]` and `E[…]` in it, in
    /// breadth-first order, becomes a proposition that holds where `assume` says.
    /// Also returns, for each new node, the old one.
    pub fn cut<E>(
        &self,
        root: NodeId,
        mut assume: impl FnMut(NodeId) -> Result<Set, E>,
    ) -> Result<(Core, Vec<NodeId>), E> {
        let (mut core, order) = Core::reached(root, |id| {
            let mut origin = self.origins[id.0 as usize].clone();
            Ok(match origin.operator.take() {
                Some(_) => (Node::Proposition(assume(id)?), origin),
                None => (self.nodes[id.0 as usize].clone(), origin),
            })
        })?;
        core.text = self.text.clone();
        (core.is_extended, core.warnings) = (self.is_extended, self.warnings.clone());
        Ok((core, order))
    }

    /// Warnings about the formula on this model, ready to print.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The bytes of the formula's text that a node comes from.
    pub fn origin(&self, node: NodeId) -> Range<usize> {
        let span = self.origins[node.0 as usize].span;
        span.start..span.end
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
        let bindings = self.origins[node.0 as usize].bindings.as_ref();
        bindings.map_or(String::new(), ToString::to_string)
    }
}
