//! The engine of Hofmann and Rueß, *Certification for μ-calculus with winning strategies*.
//! `docs/internals/method.md` maps the paper to this code, and lists where we correct it.
//!
//! | file | in the paper |
//! |---|---|
//! | `term.rs`, `formula.rs` | φ |
//! | `nesting.rs` | nd, and the nesting of fixpoints that it describes |
//! | `dual.rs` | φ* |
//! | `states.rs` | subsets of S, pre and its dual |
//! | `environment.rs` | η |
//! | `semantics.rs` | sem and iter |
//! | `strategy.rs` | Σ, dom and + |
//! | `instrumented.rs` | SEM |

mod dual;
mod environment;
mod formula;
mod instrumented;
mod nesting;
mod semantics;
mod states;
mod strategy;
mod term;
#[cfg(test)]
mod tests;

use super::Strategies;
use formula::Formula;
use mucert_inputs::formula::{Core, Node, NodeId};
use mucert_inputs::{Error, Model, Player, StateId};
use strategy::{Move, Strategy};

/// Solves the game from the claimed states.
pub(crate) fn solve<'a>(
    model: &'a Model,
    core: &'a Core,
    mut claimed: impl Iterator<Item = StateId>,
) -> Result<impl Strategies, Error> {
    let formula = Formula::new(core);
    let proponent = instrumented::winning_strategy(model, &formula)?;
    let opponent = match claimed.all(|state| proponent.dom(core.root()).contains(state)) {
        true => None,
        false => Some(instrumented::winning_strategy(model, &formula.dual())?),
    };
    Ok(Solved {
        model,
        core,
        proponent,
        opponent,
    })
}

struct Solved<'a> {
    model: &'a Model,
    core: &'a Core,
    /// SEM(φ).
    proponent: Strategy,
    /// SEM(φ*), if φ fails in a claimed state.
    opponent: Option<Strategy>,
}

impl Strategies for Solved<'_> {
    fn winner(&self, state: StateId) -> Player {
        match self.proponent.dom(self.core.root()).contains(state) {
            true => Player::Even,
            false => Player::Odd,
        }
    }

    fn choose(&mut self, state: StateId, node: NodeId) -> usize {
        let subformula = &self.core.nodes()[node.0 as usize];
        let strategy = match subformula {
            Node::And(_) | Node::Box(..) => self.opponent.as_ref(),
            _ => Some(&self.proponent),
        };
        let index = match (
            strategy.and_then(|sigma| sigma.get(node, state)),
            subformula,
        ) {
            (Some(Move::Operand(index)), _) => Some(index as usize),
            (Some(Move::Successor(target)), Node::Box(labels, _) | Node::Diamond(labels, _)) => {
                states::successors(self.model, labels, state).position(|next| next == target)
            }
            _ => None,
        };
        index.expect("a play that follows a winning strategy stays in its domain")
    }
}
