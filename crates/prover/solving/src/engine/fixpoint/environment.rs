//! η: a set of states for each variable, and for each subformula that has been evaluated.

use super::states::States;
use mucert_inputs::formula::NodeId;
use std::collections::HashMap;

/// It notes when each value changes, so that nothing is evaluated again for the same operands.
pub(super) struct Environment<'a> {
    /// By node, the values of all that is outside the fixpoint under evaluation.
    free: &'a [States],
    bound: HashMap<NodeId, Value>,
    /// The number of changes so far.
    now: u64,
}

struct Value {
    states: States,
    changed: u64,
    evaluated: Option<u64>,
}

impl<'a> Environment<'a> {
    pub fn new(free: &'a [States]) -> Self {
        Environment {
            free,
            bound: HashMap::new(),
            now: 0,
        }
    }

    /// η(X).
    pub fn get(&self, x: NodeId) -> &States {
        match self.bound.get(&x) {
            Some(value) => &value.states,
            None => &self.free[x.0 as usize],
        }
    }

    /// η := η[X := U].
    pub fn set(&mut self, x: NodeId, u: States) {
        if self.bound.get(&x).is_none_or(|old| old.states != u) {
            self.now += 1;
            let value = Value {
                states: u,
                changed: self.now,
                evaluated: None,
            };
            self.bound.insert(x, value);
        }
    }

    /// Notes that the value of a node is the right one for the present values of what it reads.
    pub fn mark_evaluated(&mut self, node: NodeId) {
        let now = Some(self.now);
        self.bound
            .entry(node)
            .and_modify(|value| value.evaluated = now);
    }

    /// Whether none of `reads` has changed since the node was evaluated.
    pub fn is_current(&self, node: NodeId, reads: &[NodeId]) -> bool {
        let Some(then) = self.bound.get(&node).and_then(|value| value.evaluated) else {
            return false;
        };
        let mut values = reads.iter().filter_map(|read| self.bound.get(read));
        values.all(|value| value.changed <= then)
    }

    /// The values that were set for these variables.
    pub fn into_values(mut self, variables: &[NodeId]) -> Vec<(NodeId, States)> {
        let take = |&x| Some((x, self.bound.remove(&x)?.states));
        variables.iter().filter_map(take).collect()
    }
}
