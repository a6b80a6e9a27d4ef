//! sem and iter: the set semantics by fixpoint iteration, as in the paper's Figure 1.

use super::environment::Environment;
use super::formula::Formula;
use super::states::States;
use super::term::{Fixpoint, Quantifier, Term};
use mucert_inputs::formula::{Node, NodeId};
use mucert_inputs::{Error, Model};

/// The semantics of one formula on one model.
#[derive(Clone, Copy)]
pub(super) struct Semantics<'a> {
    pub model: &'a Model,
    pub formula: &'a Formula,
}

impl Semantics<'_> {
    /// sem(QX. φ, η) = iter_X(φ, η, ∅ or S). The result is left in η(X).
    pub fn iter(self, fixpoint: &Fixpoint, eta: &mut Environment) -> Result<(), Error> {
        for &x in &fixpoint.variables {
            let start = match fixpoint.quantifier {
                Quantifier::Mu => States::none(self.model)?,
                Quantifier::Nu => States::all(self.model)?,
            };
            eta.set(x, start);
        }
        while self.sem(&fixpoint.body, eta)? {}
        eta.mark_evaluated(fixpoint.variables[0]);
        Ok(())
    }

    /// sem(φ, η) for each term, left in η. Tells whether an equation changed its variable.
    fn sem(self, terms: &[Term], eta: &mut Environment) -> Result<bool, Error> {
        let mut changed = false;
        for term in terms {
            match *term {
                Term::Operator(node)
                    if eta.is_current(node, self.formula.node(node).operands()) => {}
                Term::Operator(node) => {
                    let u = self.operator(node, States::all(self.model)?, eta)?;
                    eta.set(node, u);
                    eta.mark_evaluated(node);
                }
                Term::Equation(x, body) if eta.get(x) == eta.get(body) => {}
                Term::Equation(x, body) => {
                    eta.set(x, States::none(self.model)?.union(eta.get(body)));
                    changed = true;
                }
                Term::Fixpoint(ref fixpoint)
                    if eta.is_current(fixpoint.variables[0], &fixpoint.free) => {}
                Term::Fixpoint(ref fixpoint) => self.iter(fixpoint, eta)?,
            }
        }
        Ok(changed)
    }

    /// The states of `among` in which a node holds, if its operands have their values in η.
    pub fn operator(self, node: NodeId, among: States, eta: &Environment) -> Result<States, Error> {
        Ok(match self.formula.node(node) {
            Node::Proposition(p) => among.filter(|s| p.contains(s.0) != self.formula.negated),
            Node::And(operands) => {
                let values = operands.iter().map(|&phi| eta.get(phi));
                values.fold(among, States::intersection)
            }
            Node::Or(operands) => {
                let values = operands.iter().map(|&phi| eta.get(phi));
                let union = values.fold(States::none(self.model)?, States::union);
                among.intersection(&union)
            }
            Node::Box(a, phi) => among.pre_tilde(self.model, a, eta.get(*phi)),
            Node::Diamond(a, phi) => among.pre(self.model, a, eta.get(*phi)),
            Node::Mu(_, body) | Node::Nu(_, body) => among.intersection(eta.get(*body)),
        })
    }
}
