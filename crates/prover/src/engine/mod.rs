//! The engines: from a model and a core formula to winners and strategies.

pub(crate) mod auto;
pub(crate) mod fixpoint;

use mucert_inputs::formula::NodeId;
use mucert_inputs::{Player, StateId};

/// How to decide a property. Both engines write the same format.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// Counters and work lists, with a parity solver for alternating fixpoints.
    #[default]
    Auto,
    /// The instrumented fixpoint iteration of Hofmann and Rueß.
    Fixpoint,
}

/// What an engine found out about the model-checking game.
pub(crate) trait Strategies {
    /// Who wins from a claimed state with the whole formula.
    fn winner(&self, state: StateId) -> Player;

    /// The index of the move to take at a position whose owner wins and has two or more moves.
    /// It is asked only about positions that the earlier answers allow a play to reach.
    fn choose(&mut self, state: StateId, node: NodeId) -> usize;
}
