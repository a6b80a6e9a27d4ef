//! φ: the nodes of the core formula, with the scopes of its fixpoints.

use super::nesting;
use super::term::Term;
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
