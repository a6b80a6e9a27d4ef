//! φ*: the formula that holds exactly where φ fails.

use super::formula::Formula;
use super::term::{Fixpoint, Quantifier, Term};
use mucert_inputs::formula::Node;

impl Formula {
    /// Nodes and operands keep their numbers, so the proponent's strategy for the dual is the
    /// opponent's for the formula. The dual of `P` is `!P`, where the paper has `P`.
    pub fn dual(self) -> Formula {
        Formula {
            nodes: self.nodes.into_iter().map(dual_node).collect(),
            negated: !self.negated,
            terms: self.terms.into_iter().map(dual_term).collect(),
        }
    }
}

fn dual_node(node: Node) -> Node {
    match node {
        Node::Proposition(states) => Node::Proposition(states),
        Node::And(operands) => Node::Or(operands),
        Node::Or(operands) => Node::And(operands),
        Node::Box(labels, operand) => Node::Diamond(labels, operand),
        Node::Diamond(labels, operand) => Node::Box(labels, operand),
        Node::Mu(depth, body) => Node::Nu(depth, body),
        Node::Nu(depth, body) => Node::Mu(depth, body),
    }
}

fn dual_term(term: Term) -> Term {
    let Term::Fixpoint(fixpoint) = term else {
        return term;
    };
    let mut body = Vec::new();
    for term in fixpoint.body {
        body.push(dual_term(term));
    }
    Term::Fixpoint(Fixpoint {
        quantifier: match fixpoint.quantifier {
            Quantifier::Mu => Quantifier::Nu,
            Quantifier::Nu => Quantifier::Mu,
        },
        body,
        ..fixpoint
    })
}
