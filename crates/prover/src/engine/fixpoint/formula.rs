//! φ: the nodes of the core formula, with the scopes of its fixpoints.

use super::nesting;
use mucert_inputs::formula::{Core, Node, NodeId};

/// A formula in positive normal form.
pub(super) struct Formula {
    /// The subformulas. The node of `QX. φ` also stands for the variable `X`.
    pub nodes: Vec<Node>,
    /// Whether each proposition `P` stands for `!P`.
    pub negated: bool,
    /// The whole formula, from the inside out.
    pub terms: Vec<Term>,
}

/// A step in evaluating a formula. It reads only earlier terms and the variables in scope.
pub(super) enum Term {
    /// A proposition, connective or modality.
    Operator(NodeId),
    /// `X = φ`, for a variable of the nearest fixpoint around it, and the node of its body.
    Equation(NodeId, NodeId),
    Fixpoint(Fixpoint),
}

/// `QX. φ`, where `X` is a vector: the instances of a fixpoint with parameters are defined
/// in terms of each other, and nesting them one by one would take exponential time.
pub(super) struct Fixpoint {
    pub quantifier: Quantifier,
    pub variables: Vec<NodeId>,
    /// The nodes outside it that it reads: its free variables and closed subformulas.
    pub free: Vec<NodeId>,
    /// The subformulas in which the variables are free, and an equation for each variable.
    /// A closed subformula comes before the fixpoint, and so is evaluated once.
    pub body: Vec<Term>,
}

/// Q.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Quantifier {
    Mu,
    Nu,
}

impl Formula {
    pub fn new(core: &Core) -> Self {
        Formula {
            nodes: core.nodes().to_vec(),
            negated: false,
            terms: nesting::terms(core.nodes()),
        }
    }

    pub fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id.0 as usize]
    }
}
