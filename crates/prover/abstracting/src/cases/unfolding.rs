//! Makes the circuit of a node, with what is known of the bounds and the dead transitions.

use super::circuit::{Circuit, Gate, NEVER};
use crate::arithmetic::{reduced, total};
use crate::{Knowledge, Proof};
use mucert_kernel::Player;
use mucert_nets::TransitionId;
use mucert_regions::{Arena, Constraint, Node, NodeId, Region, Rule};
use mucert_strategies::Work;
use rustc_hash::FxHashMap;

/// What lies deeper counts as lost, so that no recursion overflows the stack.
const DEEPEST: usize = 400;

/// What may be assumed of the other nodes.
pub trait Leaves {
    /// A proof that the player wins a node that a play comes to, by a step or else by a choice.
    fn proof(&mut self, node: NodeId, is_after_step: bool) -> Option<Proof>;

    /// Whether the player may rely on a step of their own that must be enabled.
    fn may_step(&self) -> bool;

    /// Whether an operand that has no such proof may be taken apart.
    fn may_unfold(&self, node: NodeId, operand: NodeId) -> bool;
}

/// Assumes nothing.
pub struct NoLeaves;

impl Leaves for NoLeaves {
    fn proof(&mut self, _: NodeId, _: bool) -> Option<Proof> {
        None
    }

    fn may_step(&self) -> bool {
        false
    }

    fn may_unfold(&self, _: NodeId, _: NodeId) -> bool {
        true
    }
}

/// Where an operand leads, if it is a player's step to which [`Rule::StepOrStop`] applies.
pub fn step_or_stop(arena: &Arena, player: Player, step: NodeId, all: &[NodeId]) -> Option<NodeId> {
    let Node::Step(owner, among, then) = arena.node(step) else {
        return None;
    };
    let stops = |&id: &NodeId| matches!(arena.node(id), Node::Step(other, same, _) if *other != player && same == among);
    (*owner == player && all.iter().any(stops)).then_some(*then)
}

/// The winner of a node at which a player is stuck.
pub fn outright(arena: &Arena, node: NodeId) -> Option<Player> {
    match arena.node(node) {
        Node::Choice(owner, all) if all.is_empty() => Some(owner.other()),
        _ => None,
    }
}

/// Adds the gates of a node to a circuit, and returns the last one.
pub fn unfold(
    circuit: &mut Circuit,
    node: NodeId,
    leaves: &mut dyn Leaves,
    knowledge: &mut Knowledge,
    work: &mut Work,
) -> usize {
    let mut unfolding = Unfolding {
        arena: knowledge.arena,
        winner: circuit.winner,
        circuit,
        leaves,
        knowledge,
        built: FxHashMap::default(),
        work,
    };
    unfolding.of_node(node, 0)
}

struct Unfolding<'u, 'a> {
    arena: &'a Arena<'a>,
    winner: Player,
    circuit: &'u mut Circuit,
    leaves: &'u mut dyn Leaves,
    knowledge: &'u mut Knowledge<'a>,
    built: FxHashMap<NodeId, usize>,
    work: &'u mut Work,
}

impl Unfolding<'_, '_> {
    fn of_node(&mut self, id: NodeId, depth: usize) -> usize {
        if let Some(&gate) = self.built.get(&id) {
            self.circuit.share(gate, self.knowledge);
            return gate;
        }
        let follow = || Proof::by(Rule::Follow, Vec::new());
        let gate = match self.arena.node(id) {
            _ if depth > DEEPEST => NEVER,
            Node::Test(test) if self.winner == Player::Even => self.atom(test, follow(), Some(id)),
            Node::Test(test) => self.atom(&test.negated(), follow(), Some(id)),
            Node::Choice(owner, all) if *owner == self.winner => self.own_choice(id, all, depth),
            Node::Choice(_, all) => {
                let inputs = all
                    .iter()
                    .map(|&operand| self.of_operand(id, operand, depth));
                let inputs = Vec::from_iter(inputs.take_while(|&gate| gate != NEVER));
                match inputs.len() == all.len() {
                    true => self.all(Rule::Follow, inputs, Some(id)),
                    false => NEVER,
                }
            }
            Node::Step(owner, among, then) => self.step(id, (*owner, among, *then)),
        };
        self.built.insert(id, gate);
        gate
    }

    fn of_operand(&mut self, node: NodeId, operand: NodeId, depth: usize) -> usize {
        match self.leaves.proof(operand, false) {
            Some(proof) => self.add(Gate::Given(proof), Some(operand)),
            None if self.leaves.may_unfold(node, operand) => self.of_node(operand, depth + 1),
            None => NEVER,
        }
    }

    fn own_choice(&mut self, id: NodeId, all: &[NodeId], depth: usize) -> usize {
        let transitions = self.arena.net().transitions().len();
        for (index, &operand) in all.iter().enumerate() {
            let then = step_or_stop(self.arena, self.winner, operand, all);
            let proof = match (self.leaves.proof(operand, false), then) {
                (Some(proof), _) => Some(Proof::by(Rule::Choose(index), vec![proof])),
                (None, Some(then)) => (self.after_step(then))
                    .map(|proof| Proof::by(Rule::StepOrStop(index), vec![proof; transitions])),
                (None, None) => None,
            };
            if let Some(proof) = proof {
                return self.add(Gate::Given(proof), Some(id));
            }
        }
        let mut inputs = Vec::new();
        for (index, &operand) in all.iter().enumerate() {
            let gate = self.of_operand(id, operand, depth);
            let ways = match self.circuit.gate(gate) {
                Gate::Any(ways) => ways.clone(),
                _ => vec![gate],
            };
            let rule = Rule::Choose(index);
            inputs
                .extend((ways.into_iter()).map(|way| self.all(rule.clone(), vec![way], Some(id))));
        }
        self.any(inputs, Some(id))
    }

    fn after_step(&mut self, then: NodeId) -> Option<Proof> {
        match outright(self.arena, then) {
            Some(winner) => (winner == self.winner).then(|| Proof::by(Rule::Follow, Vec::new())),
            None => self.leaves.proof(then, true),
        }
    }

    fn step(
        &mut self,
        id: NodeId,
        (owner, among, then): (Player, &[TransitionId], NodeId),
    ) -> usize {
        let is_outright = outright(self.arena, then).is_some();
        let is_any = among.len() == self.arena.net().transitions().len();
        match (self.after_step(then), owner == self.winner) {
            (Some(proof), true) if is_outright || self.leaves.may_step() => {
                let inputs = among.iter().map(|&own| self.enabled(own, &proof, id));
                let inputs = inputs.collect();
                self.any(inputs, Some(id))
            }
            (Some(proof), false) => {
                self.work.spend(15 * among.len() as u64);
                let proof = Proof::by(Rule::Follow, vec![proof; among.len()]);
                self.add(Gate::Given(proof), Some(id))
            }
            // Winning in a deadlock alone is seldom worth a gate for each transition.
            (None, false) if is_outright || !is_any => {
                let inputs = among.iter().map(|&own| self.disabled(own)).collect();
                self.all(Rule::Follow, inputs, Some(id))
            }
            _ => NEVER,
        }
    }

    /// The gate for the winner's step by a transition, with a proof for what follows.
    fn enabled(&mut self, id: TransitionId, then: &Proof, node: NodeId) -> usize {
        if self.knowledge.oracle.invariants().why_dead(id).is_some() {
            return NEVER;
        }
        let guards = Vec::from_iter(Constraint::guards(self.arena.net().transition(id)));
        let rule = Rule::Choose(id.0 as usize);
        if let Some(all) = self.as_one(&guards) {
            let parts = [vec![Proof::PLAIN; guards.len()], vec![then.clone()]].concat();
            return self.atom(&all, Proof::by(rule, parts), Some(node));
        }
        let mut inputs =
            Vec::from_iter(guards.iter().map(|own| self.atom(own, Proof::PLAIN, None)));
        inputs.push(self.add(Gate::Given(then.clone()), None));
        self.all(rule, inputs, Some(node))
    }

    /// The gate for a goal whose region has the guards of a transition.
    fn disabled(&mut self, id: TransitionId) -> usize {
        if let Some(proof) = self.knowledge.oracle.invariants().why_dead(id).cloned() {
            return self.add(Gate::Given(proof), None);
        }
        let guards = Vec::from_iter(Constraint::guards(self.arena.net().transition(id)));
        let guards = self.as_one(&guards).map_or(guards, |all| vec![all]);
        let inputs = (guards.iter()).map(|own| self.atom(&own.negated(), Proof::PLAIN, None));
        let inputs = inputs.collect();
        self.any(inputs, None)
    }

    /// One constraint that holds exactly where all guards do. Their sum is one if no guard can be met
    /// with room to spare. A linear program can then reason about a disabled transition.
    fn as_one(&mut self, guards: &[Constraint]) -> Option<Constraint> {
        self.work.spend(200 * guards.len() as u64);
        let (all, bounds) = (Region::default(), self.knowledge.rules().bounds());
        let open = guards
            .iter()
            .filter(|own| !all.refutes(&own.negated(), bounds));
        let is_tight = |own: &Constraint| all.least(&own.form, bounds) == Some(own.bound.into());
        (open.clone().count() <= 1 || open.clone().all(is_tight))
            .then(|| total(open.map(|guard| (guard, 1))))?
    }

    fn add(&mut self, gate: Gate, node: Option<NodeId>) -> usize {
        self.work.spend(150);
        self.circuit.add(gate, node)
    }

    fn atom(&mut self, constraint: &Constraint, proof: Proof, node: Option<NodeId>) -> usize {
        self.work.spend(30 * constraint.form.terms().len() as u64);
        let (all, bounds) = (Region::default(), self.knowledge.rules().bounds());
        if all.refutes(constraint, bounds) {
            NEVER
        } else if all.refutes(&constraint.negated(), bounds) {
            self.add(Gate::Given(proof), node)
        } else {
            self.add(Gate::Atom(reduced(constraint), proof), node)
        }
    }

    fn all(&mut self, rule: Rule, inputs: Vec<usize>, node: Option<NodeId>) -> usize {
        let given = |&input: &usize| match self.circuit.gate(input) {
            Gate::Given(proof) => Some(proof.clone()),
            _ => None,
        };
        let gate = match (inputs.iter().map(given).collect(), &inputs[..]) {
            _ if inputs.contains(&NEVER) => return NEVER,
            (Some(parts), _) => Gate::Given(Proof::by(rule, parts)),
            (None, &[only]) if let Gate::Atom(own, proof) = self.circuit.gate(only) => {
                Gate::Atom(own.clone(), Proof::by(rule, vec![proof.clone()]))
            }
            (None, _) => Gate::All(rule, inputs),
        };
        self.add(gate, node)
    }

    fn any(&mut self, mut inputs: Vec<usize>, node: Option<NodeId>) -> usize {
        inputs.retain(|&input| input != NEVER);
        let is_given = |&input: &usize| matches!(self.circuit.gate(input), Gate::Given(_));
        match (inputs.iter().copied().find(is_given), &inputs[..]) {
            (_, []) => NEVER,
            (Some(only), _) | (_, &[only]) => only,
            _ => self.add(Gate::Any(inputs), node),
        }
    }
}
