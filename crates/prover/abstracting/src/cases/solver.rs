//! Proves a gate by splitting cases and learning from each that ends, as a SAT solver does.
//!
//! It looks for a marking in which the gate is false. Bounds are carried through the gates and the
//! invariants, and the oracle judges a case in which they leave the gate false.

use super::analysis::{Allowance, Analysis};
use super::circuit::Circuit;
use super::cubes::{Cube, Cubes};
use super::gates::Gates;
use super::rows::Rows;
use super::trail::{Literal, Reason, Trail, side_of};
use crate::arithmetic::reduced;
use crate::invariants::oracle::{Answer, Point};
use crate::invariants::polytope::{Polytope, UNBOUNDED, branch};
use crate::{Knowledge, Proof};
use mucert_regions::{Constraint, NodeId};
use mucert_strategies::Work;
use rustc_hash::FxHashMap;
use std::collections::BinaryHeap;

/// The search runs so long before a linear program is asked about a case that could be split further.
const HEAD_START: i64 = 300_000;
/// The search starts anew, with what it has learned, after so many cubes.
const RESTART: usize = 128;
/// A form with at most so many terms is made to meet its bound by decisions, like a gate.
const SHORT: usize = 8;

/// How a search for a proof has ended.
pub enum Ending {
    Proved(Proof),
    /// The gate is false in this polytope, and no invariant was found that excludes this whole point of it.
    Open(Polytope, Point),
    /// It would take more patience, or too large a proof.
    GivenUp,
}

pub struct Solver {
    node: Option<NodeId>,
    /// The goal's region as it is given, and with reduced constraints.
    given: Vec<Constraint>,
    region: Vec<Constraint>,
    is_absurd: bool,
    trail: Trail,
    rows: Rows,
    gates: Gates,
    cubes: Cubes,
    units: FxHashMap<usize, Proof>,
    /// The entries that the gates and the cubes have seen.
    seen: usize,
    /// For each side, when it was last met in a conflict, with which bound, and whether it is in `recent`.
    met: Vec<(u64, i64, bool)>,
    recent: BinaryHeap<(u64, usize)>,
    /// The sides before this one need no decision.
    next_form: usize,
    /// The work on the search, less a multiple of that on linear programs which ended no case.
    credit: i64,
}

impl Solver {
    /// For a gate, in a goal that has some region and maybe a node before any step.
    pub fn new(
        (circuit, gate): (&mut Circuit, usize),
        (node, given): (Option<NodeId>, &[Constraint]),
        knowledge: &mut Knowledge,
        work: &mut Work,
    ) -> Self {
        let mut trail = Trail::new(knowledge.oracle.invariants());
        work.spend(2000 + 40 * trail.sides() as u64);
        let mut gates = Gates::new((circuit, gate), &mut trail, knowledge, work);
        let (mut literals, mut is_absurd) = (Vec::from_iter(gates.literals()), false);
        let region = Vec::from_iter(given.iter().map(reduced));
        for constraint in &region {
            if constraint.form.terms().is_empty() {
                is_absurd |= constraint.bound < 0;
                continue;
            }
            let literal = trail.literal(constraint);
            is_absurd |= trail.holds(literal.negated());
            trail.assume(literal);
            literals.push(literal);
        }
        gates.start(&trail);
        Solver {
            node,
            given: given.to_vec(),
            region,
            is_absurd,
            rows: Rows::new(&trail, &literals, knowledge.oracle.invariants(), work),
            gates,
            cubes: Cubes::new(trail.sides()),
            units: FxHashMap::default(),
            seen: 0,
            met: vec![(0, 0, false); trail.sides()],
            recent: BinaryHeap::new(),
            next_form: 0,
            credit: -HEAD_START,
            trail,
        }
    }

    /// Makes one decision, ends one case, or asks the oracle once.
    pub fn step(
        &mut self,
        circuit: &Circuit,
        knowledge: &mut Knowledge,
        allowance: &mut Allowance,
        work: &mut Work,
    ) -> Option<Ending> {
        if self.is_absurd {
            return Some(self.proved(Proof::PLAIN));
        }
        let (start, patience) = (work.spent(), allowance.effort);
        if let Err(conflict) = self.propagate(circuit, knowledge, work) {
            let ending = self.learn(conflict, circuit, knowledge, allowance, work);
            self.credit += (work.spent() - start) as i64;
            return ending;
        }
        let decision = self.decision(work);
        self.credit += (work.spent() - start) as i64;
        if let Some(literal) = decision.filter(|_| self.credit < 0) {
            (self.rows).set(&mut self.trail, literal, Reason::Decision, work);
            return None;
        }
        let start = work.spent();
        let polytope = (self.trail).polytope(|side| self.rows.implies(side, &self.trail));
        work.spend(3 * self.trail.sides() as u64 + 20 * polytope.sums.len() as u64);
        let answer = match decision {
            Some(_) => knowledge.oracle.consult(&polytope, patience / 4, work),
            None => knowledge.oracle.examine(&polytope, patience, work),
        };
        let decision = match (answer, decision) {
            (Answer::Empty(sum, total), _) => {
                let mut literals =
                    (self.trail).support(&total.form, total.bound.into(), usize::MAX);
                literals.extend(sum.own.iter().map(|(own, _)| self.trail.literal(own)));
                let proof = Proof::sum(sum);
                self.credit = self.credit.max(0);
                return self.learn(
                    Cube { literals, proof },
                    circuit,
                    knowledge,
                    allowance,
                    work,
                );
            }
            (_, Some(literal)) => {
                self.credit -= 2 * (work.spent() - start) as i64;
                literal
            }
            (Answer::Learned, None) => return None,
            (Answer::Unknown, None) => return Some(Ending::GivenUp),
            (Answer::Point(point), None) => match branch(&point.tokens) {
                Some(constraint) => self.trail.literal(&constraint),
                None => return Some(Ending::Open(polytope, point)),
            },
        };
        if !self.trail.is_open(decision) {
            return Some(Ending::GivenUp);
        }
        (self.rows).set(&mut self.trail, decision, Reason::Decision, work);
        None
    }

    /// Sets all bounds that follow. Fails with a cube that holds.
    fn propagate(
        &mut self,
        circuit: &Circuit,
        knowledge: &Knowledge,
        work: &mut Work,
    ) -> Result<(), Cube> {
        let (trail, rows) = (&mut self.trail, &mut self.rows);
        rows.load_new(trail, knowledge.oracle.invariants(), work);
        loop {
            if let Err(gate) = self.gates.propagate((trail, rows), work) {
                return Err(self.gates.explain(gate, circuit, work));
            } else if let Some(side) = trail.entries().get(self.seen).map(|own| own.literal.side) {
                self.seen += 1;
                rows.load_side(side, trail, knowledge.oracle.invariants(), work);
                self.gates.notice(side, trail, work);
                self.cubes.propagate(side, (trail, rows), work)?;
            } else if !rows.propagate(trail, work)? {
                return Ok(());
            }
        }
    }

    /// An open literal that is worth a split. `None` if only a linear program can tell more.
    fn decision(&mut self, work: &mut Work) -> Option<Literal> {
        while let Some((time, side)) = self.recent.pop() {
            work.spend(40);
            let (latest, bound, is_listed) = &mut self.met[side];
            let bound = *bound;
            if time == *latest {
                *is_listed = false;
                if self.trail.is_open(Literal { side, bound }) {
                    return Some(Literal { side, bound });
                }
            }
        }
        (self.gates.suggestion(work)).or_else(|| self.for_short_form(work))
    }

    /// A literal that takes a term of a short form to its least value, if the box does not yet bound it.
    fn for_short_form(&mut self, work: &mut Work) -> Option<Literal> {
        let trail = &self.trail;
        self.next_form = self.next_form.max(trail.first_form());
        loop {
            let terms = trail.form(self.next_form)?.terms();
            work.spend(8);
            if terms.len() <= SHORT
                && trail.most(self.next_form) != UNBOUNDED
                && !self.rows.implies(self.next_form, trail)
            {
                for side in terms.iter().map(|&(place, weight)| side_of(place, weight)) {
                    let bound = -trail.most(side ^ 1);
                    if trail.most(side).checked_sub(bound) == Some(1) {
                        return Some(Literal { side, bound });
                    }
                }
            }
            self.next_form += 1;
        }
    }

    fn learn(
        &mut self,
        conflict: Cube,
        circuit: &Circuit,
        knowledge: &mut Knowledge,
        allowance: &mut Allowance,
        work: &mut Work,
    ) -> Option<Ending> {
        let mut analysis = Analysis {
            trail: &self.trail,
            rows: &self.rows,
            gates: &self.gates,
            cubes: &self.cubes,
            circuit,
            goal: (self.node, &self.region),
            units: &mut self.units,
            allowance,
            knowledge,
            work,
        };
        let time = self.cubes.count() as u64 + 1;
        let cube = analysis.learn(conflict, |Literal { side, bound }| {
            self.met[side] = (time, bound, true);
            self.recent.push((time, side));
        });
        if allowance.is_overdrawn() {
            return Some(Ending::GivenUp);
        }
        let Some(&first) = cube.literals.first() else {
            return Some(self.proved(cube.proof));
        };
        let second = cube.literals.get(1).and_then(|&own| self.trail.cause(own));
        let level = second.map_or(0, |index| self.trail.entries()[index].level);
        let index = self.cubes.add(cube);
        if index % RESTART == RESTART - 1 && level > 0 {
            self.undo(0);
        } else {
            self.undo(level);
            (self.rows).set(&mut self.trail, first.negated(), Reason::Cube(index), work);
        }
        None
    }

    fn undo(&mut self, level: usize) {
        while let Some(entry) = self.trail.pop_above(level) {
            self.rows.unset(&entry);
            for side in [entry.literal.side, entry.literal.side ^ 1] {
                let (time, _, is_listed) = &mut self.met[side];
                if *time > 0 && !std::mem::replace(is_listed, true) {
                    self.recent.push((*time, side));
                }
            }
        }
        self.gates.undo(level);
        (self.seen, self.next_form) = (self.seen.min(self.trail.entries().len()), 0);
    }

    /// The proof for the given region, from one for its reduced constraints.
    fn proved(&self, mut proof: Proof) -> Ending {
        for (given, own) in self.given.iter().zip(&self.region) {
            if given != own && own.form.terms().len() > 1 {
                proof = Proof::split(own.clone(), proof, Proof::PLAIN);
            }
        }
        Ending::Proved(proof)
    }
}
