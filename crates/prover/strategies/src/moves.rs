//! What the engines tell each other, and the writer.

use mucert_kernel::Player;
use mucert_nets::{StateId, TransitionId};
use mucert_regions::{Arena, Constraint, NodeId};

/// A player is proved to win a node from every reachable marking in a region.
#[derive(Clone, Debug)]
pub struct Fact {
    /// The number by which its prover knows it.
    pub id: usize,
    /// The node.
    pub node: NodeId,
    /// The player.
    pub winner: Player,
    /// With no constraint, the fact is about all reachable markings.
    pub region: Vec<Constraint>,
}

impl Fact {
    /// Whether it decides the whole formula in a marking.
    pub fn settles(&self, marking: &[i64]) -> bool {
        let holds = |own: &Constraint| own.holds(|place| marking[place.0 as usize]);
        self.node == Arena::ROOT && self.region.iter().all(holds)
    }
}

/// A position that the search cannot settle, although a player seems to win it.
#[derive(Clone, Debug)]
pub struct Wish {
    /// A reachable marking.
    pub marking: Vec<i64>,
    /// The node.
    pub node: NodeId,
    /// The player.
    pub winner: Player,
}

/// How often each transition might fire on a path from the initial marking to some goal. The counts
/// solve the state equation, but there may be no such path.
#[derive(Clone, Debug)]
pub struct Hint {
    /// Each transition that fires, with a positive count.
    pub firings: Vec<(TransitionId, i64)>,
}

/// Transitions that fire in turn, several times over.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Steps {
    /// At least one.
    pub transitions: Vec<TransitionId>,
    /// At least 1.
    pub times: i64,
}

/// A strategy on single markings. It is asked only at positions that its own plays reach, and never
/// at an immediate node.
pub trait Moves {
    /// The [`Fact::id`] of the fact that wins a position, if the strategy ends there.
    fn fact(&self, state: StateId, node: NodeId) -> Option<usize>;

    /// What the winner does where no immediate operand wins, and there is a choice or a step.
    fn choice(&self, state: StateId, node: NodeId) -> Option<Move>;
}

/// What the winner does at a position.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Move {
    /// At a choice: an operand that is not immediate.
    Operand(NodeId),
    /// At a step.
    Step(TransitionId),
    /// At a step that [is free](mucert_regions::Arena::is_free): several, at once.
    Run(Vec<Steps>),
}
