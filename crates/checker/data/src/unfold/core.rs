//! The core formula: positive normal form, without data, instantiated for one model.

use crate::evaluate::Env;
use crate::logic::PathOperator;
use crate::syntax::join;
use std::collections::HashMap;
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

    /// Out of `0..size`, those that are listed, or else all the `others`. None is listed twice.
    pub fn of(size: usize, others: bool, listed: impl IntoIterator<Item = u32>) -> Set {
        let mut words = vec![if others { u64::MAX } else { 0 }; size.div_ceil(64)];
        if let Some(last) = words.last_mut() {
            *last >>= size.next_multiple_of(64) - size;
        }
        for index in listed {
            words[index as usize / 64] ^= 1 << (index % 64);
        }
        Set(words.into())
    }

    /// Out of `0..size`, those that pass a test.
    pub fn of_those(size: usize, test: impl Fn(u32) -> bool) -> Set {
        let word = |first: usize| {
            let indices = first..size.min(first + 64);
            indices.fold(0, |word, it| word | u64::from(test(it as u32)) << (it % 64))
        };
        Set((0..size).step_by(64).map(word).collect())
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
    pub(super) fn junction(universal: bool, operands: Vec<NodeId>) -> Node {
        match universal {
            true => Node::And(operands),
            false => Node::Or(operands),
        }
    }

    pub(super) fn set_operands(&mut self, mut new: impl FnMut(NodeId) -> NodeId) {
        let operands = match self {
            Node::Proposition(_) => &mut [],
            Node::And(operands) | Node::Or(operands) => &mut operands[..],
            Node::Box(_, id) | Node::Diamond(_, id) => std::slice::from_mut(id),
            Node::Mu(_, id) | Node::Nu(_, id) => std::slice::from_mut(id),
        };
        operands.iter_mut().for_each(|id| *id = new(*id));
    }

    /// Replaces each operand by its index in `order`, to which it is added if it is new.
    pub(super) fn number_operands(
        &mut self,
        order: &mut Vec<NodeId>,
        numbers: &mut HashMap<NodeId, NodeId>,
    ) {
        self.set_operands(|operand| {
            *numbers.entry(operand).or_insert_with(|| {
                order.push(operand);
                NodeId(order.len() as u32 - 1)
            })
        });
    }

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
///
/// With path formulas, some [`Node::And`] only hold the operands of a
/// [path operator](Core::path_operator). No cycle passes through these.
#[derive(Clone, Debug)]
pub struct Core {
    nodes: Vec<Node>,
    origins: Vec<Origin>,
    text: Arc<str>,
    /// By variable.
    names: Arc<[Arc<str>]>,
    is_extended: bool,
    warnings: Vec<String>,
}

/// The text that a node comes from, the values of its variables, and its path operator.
pub(crate) type Origin = (Range<usize>, Arc<Env>, Option<PathOperator>);

impl Core {
    pub(crate) fn new(
        (nodes, origins): (Vec<Node>, Vec<Origin>),
        text: &str,
        names: &[Arc<str>],
        is_extended: bool,
        warnings: Vec<String>,
    ) -> Self {
        Core {
            nodes,
            origins,
            text: text.into(),
            names: names.into(),
            is_extended,
            warnings,
        }
    }

    /// All nodes, indexed by [`NodeId`].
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
        self.origins.iter().any(|origin| origin.2.is_some())
    }

    /// The operator that a node stands for, if it is one of a path formula.
    pub fn path_operator(&self, node: NodeId) -> Option<PathOperator> {
        self.origins[node.0 as usize].2
    }

    /// The state formula `root` on its own. Each outermost `A[…]` and `E[…]` in it, in
    /// breadth-first order, becomes a proposition that holds where `assume` says.
    /// Also returns, for each new node, the old one.
    pub fn cut<E>(
        &self,
        root: NodeId,
        mut assume: impl FnMut(NodeId) -> Result<Set, E>,
    ) -> Result<(Core, Vec<NodeId>), E> {
        let (mut order, mut numbers) = (vec![root], HashMap::from([(root, NodeId(0))]));
        let (mut nodes, mut origins) = (Vec::new(), Vec::new());
        while let Some(&id) = order.get(nodes.len()) {
            let (span, env, operator) = self.origins[id.0 as usize].clone();
            let mut node = match operator {
                Some(_) => Node::Proposition(assume(id)?),
                None => self.nodes[id.0 as usize].clone(),
            };
            node.number_operands(&mut order, &mut numbers);
            nodes.push(node);
            origins.push((span, env, None));
        }
        let (text, names) = (self.text.clone(), self.names.clone());
        let (is_extended, warnings) = (self.is_extended, self.warnings.clone());
        Ok((
            Core {
                nodes,
                origins,
                text,
                names,
                is_extended,
                warnings,
            },
            order,
        ))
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
        let bindings = self.origins[node.0 as usize].1.iter();
        let texts = bindings.map(|(x, value)| format!("{} = {value}", self.names[x.0]));
        join(texts, ", ")
    }
}
