//! The engines: from a model and a core formula to winners and strategies.
//!
//! | file | job |
//! |---|---|
//! | `fixpoint/` | the paper's engine |
//! | `paged.rs`, `work_list.rs` | the tables and the queue of the others |
//! | `auto/` | the fast engine |
//! | `order.rs` | asks either engine for its choices, in the order of the certificate |

mod auto;
mod fixpoint;
mod order;
mod paged;
#[cfg(test)]
mod tests;
mod work_list;

pub(crate) use order::Order;

use mucert_check::Product;
use mucert_inputs::formula::{Core, Node, NodeId};
use mucert_inputs::{Error, Model, Player, StateId};

/// How to decide a property. `Auto` and `Fixpoint` write the same format for a model.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// Counters and work lists, with a parity solver for alternating fixpoints. For a Petri net,
    /// `Local`, `Regions` and `Listed` side by side.
    #[default]
    Auto,
    /// The instrumented fixpoint iteration of Hofmann and Rueß.
    Fixpoint,
    /// Only for a net: a search from the initial marking, which stops when one player has won.
    Local,
    /// Only for a net: invariants, and abstraction refinement on regions of markings.
    Regions,
    /// `Auto` on all reachable states, which for a net are listed first.
    Listed,
}

/// What an engine found out about the model-checking game.
pub trait Strategies {
    /// Who wins from a claimed state with the whole formula.
    fn winner(&self, state: StateId) -> Player;

    /// The index of the move to take at a position whose owner wins and has two or more moves.
    /// It is asked only about positions that the earlier answers allow a play to reach.
    fn choose(&mut self, state: StateId, node: NodeId) -> usize;
}

/// The strategies of either engine.
enum Either<A, F> {
    Auto(A),
    Fixpoint(F),
}

impl<A: Strategies, F: Strategies> Strategies for Either<A, F> {
    fn winner(&self, state: StateId) -> Player {
        match self {
            Either::Auto(strategies) => strategies.winner(state),
            Either::Fixpoint(strategies) => strategies.winner(state),
        }
    }

    #[inline]
    fn choose(&mut self, state: StateId, node: NodeId) -> usize {
        match self {
            Either::Auto(strategies) => strategies.choose(state, node),
            Either::Fixpoint(strategies) => strategies.choose(state, node),
        }
    }
}

/// The initial state, or all states.
pub(crate) fn claimed(
    model: &Model,
    all_states: bool,
) -> impl Iterator<Item = StateId> + Clone + use<> {
    let states = match all_states {
        true => 0..model.state_count() as u32,
        false => model.initial().0..model.initial().0 + 1,
    };
    states.map(StateId)
}

/// Whether a player can own a position with two moves. In a proof of safety, the winner does not.
pub(crate) fn may_choose(core: &Core, player: Player) -> bool {
    core.nodes().iter().any(|node| match (node, player) {
        (Node::Or(operands), Player::Even) | (Node::And(operands), Player::Odd) => {
            operands.len() > 1
        }
        (Node::Diamond(_, after), Player::Even) | (Node::Box(_, after), Player::Odd) => {
            !is_constant(core, *after)
        }
        _ => false,
    })
}

/// Whether a node is `true` or `false`. A modality before it has at most one move.
fn is_constant(core: &Core, node: NodeId) -> bool {
    matches!(&core.nodes()[node.0 as usize], Node::And(none) | Node::Or(none) if none.is_empty())
}

impl Engine {
    /// Solves the game of a formula without path operators.
    pub fn solve<'a>(
        self,
        model: &'a Model,
        (core, game): (&'a Core, &Product),
        all_states: bool,
        threads: usize,
    ) -> Result<impl Strategies + use<'a>, Error> {
        Ok(match self {
            Engine::Fixpoint => {
                Either::Fixpoint(fixpoint::solve(model, core, claimed(model, all_states))?)
            }
            _ => Either::Auto(auto::solve(model, core, game, all_states, threads)?),
        })
    }
}
