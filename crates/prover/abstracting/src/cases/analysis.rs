//! Turns a case that has ended into a cube which ends many more.
//!
//! A literal that was implied is replaced by its reasons. In the proof that is a split: where the
//! literal holds the old proof serves, and elsewhere the proof of the reason.

use super::circuit::{Circuit, shared};
use super::cubes::{Cube, Cubes};
use super::gates::Gates;
use super::rows::Rows;
use super::trail::{Literal, Reason, Trail};
use crate::{Knowledge, Proof};
use mucert_regions::{Constraint, NodeId};
use mucert_strategies::Work;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// For the entries that a proof rests on, the bound that it needs of each.
type Needs = BTreeMap<usize, i64>;

/// What an attempt may take.
#[derive(Clone, Copy)]
pub struct Allowance {
    /// Of counted work, in all.
    pub effort: u64,
    /// Of the checker's steps on its proofs, which also bounds their memory, and about those so far.
    steps: u64,
    pub paid: u64,
}

impl Allowance {
    /// A proof may take somewhat longer to check than to find, within the steps that are left.
    pub fn new(effort: u64, steps: u64) -> Self {
        let (steps, paid) = (steps.min(effort.saturating_mul(16)), 0);
        Allowance {
            effort,
            steps,
            paid,
        }
    }

    pub fn is_overdrawn(&self) -> bool {
        self.paid > self.steps
    }

    /// Pays for a proof in a region with so many constraints. The checker copies it at each split.
    fn pay(&mut self, proof: &Proof, constraints: usize) {
        let rule = 256 + 32 * (constraints + proof.depth() / 2) as u64;
        self.paid = (self.paid).saturating_add(rule.saturating_mul(proof.size() as u64));
    }
}

pub struct Analysis<'s, 'a> {
    pub trail: &'s Trail,
    pub rows: &'s Rows,
    pub gates: &'s Gates,
    pub cubes: &'s Cubes,
    pub circuit: &'s Circuit,
    /// The goal's node, if claims can be made about it, and its region.
    pub goal: (Option<NodeId>, &'s [Constraint]),
    /// For an entry before all decisions, the proof for the markings that break it.
    pub units: &'s mut FxHashMap<usize, Proof>,
    pub allowance: &'s mut Allowance,
    pub knowledge: &'s mut Knowledge<'a>,
    pub work: &'s mut Work,
}

impl Analysis<'_, '_> {
    /// A cube that follows from one that holds. Only its first literal is of the highest level, and the
    /// second is of the next. Without literals, it proves the goal. `touch` hears of each literal met.
    pub fn learn(&mut self, conflict: Cube, mut touch: impl FnMut(Literal)) -> Cube {
        let (mut needs, mut proof) = (Needs::new(), conflict.proof);
        self.need(&mut needs, &conflict.literals);
        let entries = self.trail.entries();
        let mut literals = Vec::<Literal>::new();
        while let Some((index, bound)) = needs.pop_last() {
            let (entry, side) = (&entries[index], entries[index].literal.side);
            let literal = Literal { side, bound };
            self.work.spend(300);
            if entry.level == 0 {
                let unit = self.unit(index);
                proof = self.split(literal, proof, unit);
                continue;
            }
            touch(literal);
            let next = needs.last_key_value().map(|(&next, _)| entries[next].level);
            let must_go = literals.is_empty() && next == Some(entry.level);
            if must_go || !literals.is_empty() && matches!(entry.reason, Reason::Row(_)) {
                let reason = self.reason(index, literal);
                let is_known = |own: &Literal| {
                    let is_needed = |cause| needs.get(&cause).is_some_and(|&old| old <= own.bound);
                    self.trail.cause(*own).is_none_or(is_needed)
                };
                if must_go || reason.literals.iter().all(is_known) {
                    self.need(&mut needs, &reason.literals);
                    proof = self.split(literal, proof, reason.proof);
                    continue;
                }
            }
            // A later bound on the same side is a lower one.
            if literals.iter().all(|own| own.side != side) {
                literals.push(literal);
            }
        }
        match literals.is_empty() {
            true => self.allowance.pay(&proof, self.goal.1.len()),
            false => proof = self.share(proof, &literals),
        }
        Cube { literals, proof }
    }

    fn need(&mut self, needs: &mut Needs, literals: &[Literal]) {
        self.work.spend(40 * literals.len() as u64);
        for &literal in literals {
            if let Some(cause) = self.trail.cause(literal) {
                let bound = needs.entry(cause).or_insert(literal.bound);
                *bound = literal.bound.min(*bound);
            }
        }
    }

    /// What implied a literal at an entry, with a proof for where that holds but the literal does not.
    fn reason(&mut self, index: usize, literal: Literal) -> Cube {
        let entry = &self.trail.entries()[index];
        match entry.reason {
            Reason::Row(row) => {
                (self.rows).explain(row, Some((literal, index)), self.trail, self.work)
            }
            Reason::Gate(gate) => self.gates.explain(gate, self.circuit, self.work),
            Reason::Cube(cube) => {
                let mut cube = self.cubes.get(cube).clone();
                cube.literals.retain(|&own| own != entry.literal.negated());
                cube
            }
            Reason::Decision => unreachable!("a decision is the first entry of its level"),
        }
    }

    /// The proof for the markings that break an entry before all decisions.
    fn unit(&mut self, index: usize) -> Proof {
        let mut waiting = vec![index];
        while let Some(&index) = waiting.last() {
            if self.units.contains_key(&index) {
                waiting.pop();
                continue;
            }
            let (literal, mut needs) = (self.trail.entries()[index].literal, Needs::new());
            let reason = self.reason(index, literal);
            self.need(&mut needs, &reason.literals);
            waiting.extend(needs.keys().filter(|own| !self.units.contains_key(own)));
            if waiting.last() == Some(&index) {
                let mut proof = reason.proof;
                for (cause, bound) in needs.into_iter().rev() {
                    let side = self.trail.entries()[cause].literal.side;
                    proof = self.split(Literal { side, bound }, proof, self.units[&cause].clone());
                }
                let proof = self.share(proof, &[literal.negated()]);
                self.units.insert(index, proof);
            }
        }
        self.units[&index].clone()
    }

    /// The checker keeps the second goal of a split while it works on the first, so that is the short one.
    fn split(&mut self, literal: Literal, within: Proof, without: Proof) -> Proof {
        self.work.spend(200);
        match within.size() <= without.size() {
            true => Proof::split(self.trail.constraint(literal), within, without),
            false => Proof::split(self.trail.constraint(literal.negated()), without, within),
        }
    }

    fn share(&mut self, proof: Proof, literals: &[Literal]) -> Proof {
        self.allowance
            .pay(&proof, self.goal.1.len() + literals.len());
        let (Some(node), region) = self.goal else {
            return proof;
        };
        let own = literals.iter().map(|&own| self.trail.constraint(own));
        let region = || region.iter().cloned().chain(own).collect();
        shared(proof, (self.circuit.winner, node), region, self.knowledge)
    }
}
