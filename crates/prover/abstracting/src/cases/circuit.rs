//! What a player needs of one marking to win a node, as a monotone circuit whose gates are rules.

use crate::{Knowledge, Proof};
use mucert_kernel::Player;
use mucert_regions::{Constraint, NodeId, Rule};

/// A proof with more rules becomes a claim before it is used twice.
const SMALL: usize = 12;

/// A condition under which a goal has a proof.
#[derive(Clone)]
pub enum Gate {
    /// It has this one in any case.
    Given(Proof),
    /// It has this one where a reduced constraint holds.
    Atom(Constraint, Proof),
    /// A rule leaves a goal for each of these gates.
    All(Rule, Vec<usize>),
    /// Any of these gates for the same goal will do.
    Any(Vec<usize>),
}

/// The gate that never holds.
pub const NEVER: usize = 0;

/// Gates, each after its inputs.
pub struct Circuit {
    pub winner: Player,
    /// All goals lie within it, and the claims that are assumed are about it.
    pub region: Vec<Constraint>,
    gates: Vec<Gate>,
    /// For a gate whose goal is at a node and before any step, that node.
    nodes: Vec<Option<NodeId>>,
}

impl Circuit {
    /// Has only [`NEVER`].
    pub fn new(winner: Player, region: &[Constraint]) -> Self {
        Circuit {
            winner,
            region: region.to_vec(),
            gates: vec![Gate::Any(Vec::new())],
            nodes: vec![None],
        }
    }

    pub fn add(&mut self, gate: Gate, node: Option<NodeId>) -> usize {
        self.gates.push(gate);
        self.nodes.push(node);
        self.gates.len() - 1
    }

    pub fn gate(&self, gate: usize) -> &Gate {
        &self.gates[gate]
    }

    pub fn node(&self, gate: usize) -> Option<NodeId> {
        self.nodes[gate]
    }

    pub fn inputs(&self, gate: usize) -> &[usize] {
        match &self.gates[gate] {
            Gate::All(_, inputs) | Gate::Any(inputs) => inputs,
            Gate::Given(_) | Gate::Atom(..) => &[],
        }
    }

    /// Records a proof of a gate that holds throughout the region.
    pub fn give(&mut self, gate: usize, proof: Proof) {
        self.gates[gate] = Gate::Given(proof);
    }

    /// Makes a claim of a large proof that is given, as it may be used many times.
    pub fn share(&mut self, gate: usize, knowledge: &mut Knowledge) {
        if let (Gate::Given(proof), Some(node)) = (&mut self.gates[gate], self.nodes[gate]) {
            let region = || self.region.clone();
            *proof = shared(proof.clone(), (self.winner, node), region, knowledge);
        }
    }
}

/// A small proof itself, and else one that covers its goal by a new claim.
pub fn shared(
    proof: Proof,
    (winner, node): (Player, NodeId),
    region: impl FnOnce() -> Vec<Constraint>,
    knowledge: &mut Knowledge,
) -> Proof {
    match proof.size() > SMALL {
        true => Proof::cover(knowledge.add(winner, vec![(node, region(), proof)], Vec::new())),
        false => proof,
    }
}
