//! One try at proving a node. It takes the circuit apart where that is free, and hands the rest to solvers.

use super::analysis::Allowance;
use super::circuit::{Circuit, Gate, NEVER};
use super::solver::{Ending, Solver};
use super::unfolding::{Leaves, unfold};
use crate::{Knowledge, Proof};
use mucert_kernel::Player;
use mucert_regions::{Constraint, Node, NodeId, Rule};
use mucert_strategies::Work;

/// At most so many atoms are split off a disjunction to get at its one other input.
const ATOMS: usize = 12;

/// What is to be done with the proof of the gate at hand.
enum Frame {
    /// It is the next part of this gate.
    Parts(usize, Rule, Vec<Proof>),
    /// It is for the markings that break the last constraint of the region. The others have this proof.
    Case(Proof),
    /// It shows that no marking breaks a test, whose negation is the last constraint of the region.
    Test,
}

enum Phase {
    Enter(usize),
    Solve(usize, Box<Solver>),
    Leave(Proof),
}

pub struct Attempt {
    circuit: Circuit,
    /// That of the goal at hand.
    region: Vec<Constraint>,
    frames: Vec<Frame>,
    phase: Phase,
    pub allowance: Allowance,
    spent: u64,
}

impl Attempt {
    /// For a player, a node and a region.
    pub fn new(
        (winner, node, region): (Player, NodeId, &[Constraint]),
        leaves: &mut dyn Leaves,
        allowance: Allowance,
        knowledge: &mut Knowledge,
        work: &mut Work,
    ) -> Self {
        let mut circuit = Circuit::new(winner, region);
        let top = unfold(&mut circuit, node, leaves, knowledge, work);
        Attempt {
            circuit,
            region: region.to_vec(),
            frames: Vec::new(),
            phase: Phase::Enter(top),
            allowance,
            spent: 0,
        }
    }

    /// Does a little. It is not to be called again once it has ended.
    pub fn step(&mut self, knowledge: &mut Knowledge, work: &mut Work) -> Option<Ending> {
        let start = work.spent();
        work.spend(50);
        match &mut self.phase {
            Phase::Leave(proof) => {
                let proof = std::mem::take(proof);
                let Some(frame) = self.frames.pop() else {
                    return Some(Ending::Proved(proof));
                };
                self.phase = self.leave(frame, proof);
            }
            _ if self.spent > self.allowance.effort => return Some(Ending::GivenUp),
            &mut Phase::Enter(gate) => self.phase = self.enter(gate, knowledge, work),
            Phase::Solve(gate, solver) => {
                match (
                    *gate,
                    solver.step(&self.circuit, knowledge, &mut self.allowance, work),
                ) {
                    (gate, Some(Ending::Proved(proof))) => self.phase = self.done(gate, proof),
                    (_, None) => {}
                    (_, ending) => return ending,
                }
            }
        }
        self.spent += work.spent() - start;
        None
    }

    fn enter(&mut self, mut gate: usize, knowledge: &mut Knowledge, work: &mut Work) -> Phase {
        let mut node = self.circuit.node(gate);
        match self.circuit.gate(gate) {
            Gate::Given(proof) => return Phase::Leave(proof.clone()),
            Gate::All(rule, inputs) => {
                (self.frames).push(Frame::Parts(gate, rule.clone(), Vec::new()));
                return Phase::Enter(inputs[0]);
            }
            Gate::Atom(..) => {
                if let Some(Node::Test(test)) = node.map(|id| knowledge.arena.node(id)) {
                    self.region.push(match self.circuit.winner {
                        Player::Even => test.negated(),
                        Player::Odd => test.clone(),
                    });
                    self.frames.push(Frame::Test);
                    (gate, node) = (NEVER, None);
                }
            }
            Gate::Any(inputs) => {
                let is_atom = |&own: &usize| matches!(self.circuit.gate(own), Gate::Atom(..));
                let (atoms, others): (Vec<_>, Vec<_>) = inputs.iter().copied().partition(is_atom);
                if let [other] = others[..]
                    && atoms.len() <= ATOMS
                    && self.is_wide(other)
                {
                    for atom in atoms {
                        if let Gate::Atom(constraint, proof) = self.circuit.gate(atom) {
                            self.region.push(constraint.negated());
                            self.frames.push(Frame::Case(proof.clone()));
                        }
                    }
                    return Phase::Enter(other);
                }
            }
        }
        let solver = Solver::new(
            (&mut self.circuit, gate),
            (node, &self.region),
            knowledge,
            work,
        );
        Phase::Solve(gate, Box::new(solver))
    }

    /// Whether a gate is a conjunction of many disjunctions. A solver would try all their combinations.
    fn is_wide(&self, gate: usize) -> bool {
        let is_any = |&&input: &&usize| matches!(self.circuit.gate(input), Gate::Any(_));
        match *self.circuit.inputs(gate) {
            [only] => self.is_wide(only),
            ref inputs => inputs.iter().filter(is_any).count() > 3,
        }
    }

    fn leave(&mut self, frame: Frame, proof: Proof) -> Phase {
        match frame {
            Frame::Parts(gate, rule, mut parts) => {
                parts.push(proof);
                let Some(&next) = self.circuit.inputs(gate).get(parts.len()) else {
                    return self.done(gate, Proof::by(rule, parts));
                };
                self.frames.push(Frame::Parts(gate, rule, parts));
                Phase::Enter(next)
            }
            Frame::Case(other) => {
                let case = self.region.pop().expect("a case has its constraint");
                Phase::Leave(Proof::split(case.negated(), other, proof))
            }
            Frame::Test => {
                self.region.pop();
                Phase::Leave(Proof::by(Rule::Follow, vec![proof]))
            }
        }
    }

    fn done(&mut self, gate: usize, proof: Proof) -> Phase {
        if self.region.len() == self.circuit.region.len() && gate != NEVER {
            self.circuit.give(gate, proof.clone());
        }
        Phase::Leave(proof)
    }
}
