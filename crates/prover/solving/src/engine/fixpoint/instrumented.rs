//! SEM: the fixpoint iteration, instrumented so that it yields a winning strategy.
//!
//! The paper's SEM returns a strategy for each subformula in each round, and sums them. The sum
//! is associative, so we keep one Σ and add each summand to it as it arises: every function here
//! does Σ := Σ + SEM(φ)η. Two things then come for free.
//!
//! - A variable has the node of its fixpoint, so substituting `QX. φ` for `X` changes nothing.
//! - η only grows from one round to the next, so η(X) is { s | (QX. φ, s) ∈ dom(Σ) }, and the
//!   domain at any other node is the latest value of that subformula.

use super::environment::Environment;
use super::formula::Formula;
use super::semantics::Semantics;
use super::states::{States, successors};
use super::strategy::{Moves, Strategy, Summand};
use super::term::{Fixpoint, Quantifier, Term};
use mucert_inputs::formula::{Node, NodeId};
use mucert_inputs::{Error, Model, StateId, limits};

/// SEM(φ) for a closed formula: the proponent's strategy from every state where φ holds.
pub(super) fn winning_strategy(model: &Model, formula: &Formula) -> Result<Strategy, Error> {
    let mut iteration = Instrumented {
        semantics: Semantics { model, formula },
        sigma: Strategy::empty(model, formula.nodes.len())?,
    };
    iteration.sem(&formula.terms)?;
    Ok(iteration.sigma)
}

struct Instrumented<'a> {
    semantics: Semantics<'a>,
    sigma: Strategy,
}

impl Instrumented<'_> {
    /// SEM(φ) for each term. Tells whether an equation enlarged its variable.
    fn sem(&mut self, terms: &[Term]) -> Result<bool, Error> {
        let mut grown = false;
        for term in terms {
            match term {
                Term::Operator(node) => _ = self.operator(*node)?,
                Term::Equation(x, _) => grown |= self.operator(*x)?,
                Term::Fixpoint(fixpoint) => match fixpoint.quantifier {
                    Quantifier::Mu => self.mu(fixpoint)?,
                    Quantifier::Nu => self.nu(fixpoint)?,
                },
            }
        }
        Ok(grown)
    }

    /// SEM(μX. φ): Σₙ₊₁ = Σₙ + SEM(φ), with X bound to the states that Σₙ wins for μX. φ.
    /// A play that comes back to X does so in an earlier round, so only finitely often.
    fn mu(&mut self, fixpoint: &Fixpoint) -> Result<(), Error> {
        while self.sem(&fixpoint.body)? {}
        Ok(())
    }

    /// SEM(νX. φ): SEM(φ), with X bound to U = sem(νX. φ). A play may come back to X for ever.
    fn nu(&mut self, fixpoint: &Fixpoint) -> Result<(), Error> {
        let mut eta = Environment::new(self.sigma.domain());
        self.semantics.iter(fixpoint, &mut eta)?;
        for (node, states) in eta.into_values(&fixpoint.variables) {
            self.sigma.plus(Summand {
                node,
                states,
                moves: Moves::Star,
            })?;
        }
        self.sem(&fixpoint.body).map(drop)
    }

    /// The last summand of the clauses for P, ∧, ∨, `[a]` and ⟨a⟩, and the `*` at a fixpoint.
    /// It is worked out only where the sum will use it. Tells whether the domain grew.
    fn operator(&mut self, node: NodeId) -> Result<bool, Error> {
        let (Semantics { model, formula }, sigma) = (self.semantics, &self.sigma);
        let undefined = States::all(model)?.difference(sigma.dom(node));
        let eta = Environment::new(sigma.domain());
        let states = self.semantics.operator(node, undefined, &eta)?;
        if states.is_empty() {
            return Ok(false);
        }
        let moves = match formula.node(node) {
            Node::Or(operands) => Moves::Operands(choices(&states, |s| {
                let index = operands.iter().position(|&phi| sigma.dom(phi).contains(s));
                index.map(|index| index as u32)
            })?),
            Node::Diamond(a, phi) => Moves::Successors(choices(&states, |s| {
                let next = successors(model, a, s).find(|&t| sigma.dom(*phi).contains(t));
                next.map(|t| t.0)
            })?),
            _ => Moves::Star,
        };
        self.sigma.plus(Summand {
            node,
            states,
            moves,
        })?;
        Ok(true)
    }
}

fn choices(states: &States, choose: impl Fn(StateId) -> Option<u32>) -> Result<Vec<u32>, Error> {
    let mut choices = Vec::new();
    for s in states.iter() {
        let choice = choose(s).expect("where a node holds, it has a move into the domain");
        limits::push(&mut choices, choice)?;
    }
    Ok(choices)
}
