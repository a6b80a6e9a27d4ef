//! The nodes that a translation has made so far.

use super::{Labels, Node, NodeId, Sets};
use crate::normal::{Atoms, FormId, Normal, Operator, PathOperator};
use crate::syntax::Span;
use crate::{Budget, Translation};
use mucert_models::Model;
use std::collections::HashMap;

/// The operand of a modality or fixpoint that is not unfolded: `false`.
pub const ABSENT: NodeId = NodeId(0);

/// A node, with the instance that it was made for.
#[derive(Clone)]
pub struct Made<V> {
    /// The node.
    pub node: Node,
    /// Its subformula.
    pub form: FormId,
    /// The values of the variables of that.
    pub values: V,
    /// Its value, if it is `true` or `false` and so may absorb what is beside it.
    pub constant: Option<bool>,
}

/// A translation that is under way. `V` gives values to variables.
pub struct Graph<'a, A: Atoms, V> {
    /// What is translated.
    pub formula: &'a Normal<'a, A>,
    /// What it is translated for.
    pub model: &'a Model,
    /// The work so far.
    pub budget: &'a Budget,
    /// The sets in the nodes.
    pub sets: Sets,
    pub(super) source: &'a mucert_text::Source,
    pub(super) labels: &'a Labels<'a>,
    /// For warnings: whether each multi-action that was evaluated ever fitted a label.
    pub(super) fitted: HashMap<Span, bool>,
    nodes: Vec<Made<V>>,
}

impl<'a, A: Atoms, V: Clone + Default> Graph<'a, A, V> {
    /// A graph that has only [`ABSENT`].
    pub fn new(formula: &'a Normal<'a, A>, labels: &'a Labels, wanted: Translation<'a>) -> Self {
        let mut graph = Graph {
            formula,
            model: wanted.model,
            budget: wanted.budget,
            source: wanted.source,
            sets: Sets::default(),
            labels,
            fitted: HashMap::new(),
            nodes: Vec::new(),
        };
        graph.add(Node::Or(Vec::new()), formula.root, &V::default());
        graph
    }

    /// Adds a node for an instance.
    pub fn add(&mut self, node: Node, form: FormId, values: &V) -> NodeId {
        let is_quantifier = matches!(self.formula.forms[form].operator, Operator::Quantifier(..));
        let is_empty = matches!(&node, Node::And(none) | Node::Or(none) if none.is_empty());
        let constant = (is_empty && !is_quantifier).then_some(matches!(node, Node::And(_)));
        self.nodes.push(Made {
            node,
            form,
            values: values.clone(),
            constant,
        });
        NodeId(self.nodes.len() as u32 - 1)
    }

    /// A node that was added.
    pub fn at(&mut self, id: NodeId) -> &mut Made<V> {
        &mut self.nodes[id.0 as usize]
    }

    /// The path operator that an and-node stands for.
    pub fn path_operator(&self, id: NodeId) -> Option<PathOperator> {
        match self.formula.forms[self.nodes[id.0 as usize].form].operator {
            Operator::Path(operator, _) if id != ABSENT => Some(operator),
            _ => None,
        }
    }
}
