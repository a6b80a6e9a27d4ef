//! A reachability graph, whole or in the making.

use super::markings::Markings;
use mucert_graphs::Adjacency;

/// A firing, seen from one of its two states.
#[derive(Clone, Copy, Default)]
pub(super) struct Step {
    pub transition: u32,
    /// The state at its other end.
    pub state: u32,
}

/// States are numbered from 0 in the order in which a breadth-first search meets them, when it
/// tries the transitions in the order of the net.
pub(super) struct Graph {
    pub markings: Markings,
    /// For each state, the step that first led to it. That of state 0 means nothing.
    pub arrivals: Vec<Step>,
    /// The steps of each state that has been expanded.
    pub steps: Adjacency<Step>,
}

impl Graph {
    pub fn states(&self) -> usize {
        self.arrivals.len()
    }

    /// The transitions by which a state was first reached.
    pub fn path(&self, state: usize) -> Vec<u32> {
        let mut path = Vec::from_iter(self.path_back(state).map(|(_, step)| step.transition));
        path.reverse();
        path
    }

    /// The states on the path by which one was first reached, from itself back to just after
    /// state 0, each with its arrival.
    pub fn path_back(&self, state: usize) -> impl Iterator<Item = (usize, Step)> {
        let at = |state: usize| (state > 0).then(|| (state, self.arrivals[state]));
        std::iter::successors(at(state), move |(_, step)| at(step.state as usize))
    }
}
