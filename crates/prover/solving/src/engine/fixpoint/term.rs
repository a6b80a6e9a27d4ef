//! The parts of a formula, in the order in which they are evaluated.

use mucert_inputs::formula::NodeId;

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
