//! All that has been proved on regions.

use crate::Proof;
use crate::arithmetic::reduced;
use crate::cases::analysis::Allowance;
use crate::cases::attempt::Attempt;
use crate::cases::solver::Ending;
use crate::cases::unfolding::NoLeaves;
use crate::invariants::oracle::{Answer, Oracle};
use crate::invariants::polytope::{Polytope, branch, breaks};
use crate::obvious::Glance;
use crate::program::TOLERANCE;
use crate::pruning::pruned;
use mucert_format::Failure;
use mucert_kernel::Player;
use mucert_nets::PlaceId;
use mucert_regions::{Arena, Claim, Constraint, Lemmas, NodeId, Rank, Region, Rules};
use mucert_strategies::Work;
use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::sync::Arc;

/// The work after which [`Knowledge::refute`] gives up.
const PATIENCE: u64 = 200_000_000;
/// The most splits that it makes to get whole numbers of tokens.
const BRANCHES: u32 = 24;
/// The number of points that are kept.
const POINTS: usize = 32;

/// The invariants, claims and ranks that have been proved, and the means to find more invariants.
pub struct Knowledge<'a> {
    pub(crate) arena: &'a Arena<'a>,
    pub(crate) oracle: Oracle<'a>,
    /// By their ids, and without their proofs.
    claims: Vec<Claim>,
    pub(crate) grounds: Vec<Grounds>,
    /// Those of each batch of claims.
    pub(crate) ranks: Vec<Vec<Rank>>,
    /// Points that were admitted, each with the number of invariants that it is known to meet.
    points: VecDeque<(Arc<[f64]>, usize)>,
}

/// Why a claim is true.
#[derive(Clone)]
pub(crate) struct Grounds {
    pub winner: Player,
    pub proof: Proof,
    /// Claims are written in the order of their batches.
    pub batch: usize,
    /// The number of invariants when it was proved. Later ones have no bearing on a certificate.
    pub invariants: usize,
}

/// Whether a region has been shown to hold no reachable marking.
pub enum Refutation {
    /// It has, by this proof, which fits a goal at any node.
    Refuted(Proof),
    /// It has not. There may be a point in it that no invariant excludes, with the tokens in each
    /// place. They are whole unless that took too many splits.
    Open(Option<Arc<[f64]>>),
}

impl<'a> Knowledge<'a> {
    /// Knows nothing yet.
    pub fn new(arena: &'a Arena<'a>) -> Self {
        let initial = arena.net().places().iter().map(|own| own.tokens as f64);
        Knowledge {
            arena,
            oracle: Oracle::new(arena),
            claims: Vec::new(),
            grounds: Vec::new(),
            ranks: Vec::new(),
            points: VecDeque::from([(initial.collect(), 0)]),
        }
    }

    /// Finds the invariants that take no linear program, unless that has been done.
    pub fn prepare(&mut self, work: &mut Work) {
        self.oracle.prepare(work);
    }

    /// The rules with all invariants so far. Whoever applies them should take their count of work, so
    /// that it does not reach its limit.
    pub fn rules(&self) -> &Rules<'a> {
        self.oracle.invariants().rules()
    }

    /// The claims by their ids, without their proofs.
    pub fn claims(&self) -> &[Claim] {
        &self.claims
    }

    /// The id that the next claim will have.
    pub fn next_id(&self) -> usize {
        self.claims.len()
    }

    /// Adds claims that may cover each other, with the ranks for their cycles. Returns the first id.
    pub fn add(
        &mut self,
        winner: Player,
        claims: Vec<(NodeId, Vec<Constraint>, Proof)>,
        ranks: Vec<Rank>,
    ) -> usize {
        let first = self.next_id();
        for (node, region, proof) in claims {
            let rules = Vec::new();
            self.claims.push(Claim {
                node,
                region,
                proof: rules,
            });
            self.grounds.push(Grounds {
                winner,
                proof,
                batch: self.ranks.len(),
                invariants: self.rules().invariants().len(),
            });
        }
        self.ranks.push(ranks);
        first
    }

    /// The id for a claim that proofs may cover before it is [made](Knowledge::make).
    pub(crate) fn reserve(&mut self, winner: Player, node: NodeId) -> usize {
        self.add(winner, vec![(node, Vec::new(), Proof::PLAIN)], Vec::new())
    }

    /// Makes a claim whose id is reserved.
    pub(crate) fn make(&mut self, id: usize, region: Vec<Constraint>, proof: Proof) {
        self.claims[id].region = region;
        let invariants = self.rules().invariants().len();
        let grounds = &mut self.grounds[id];
        (grounds.proof, grounds.invariants) = (proof, invariants);
        grounds.batch = self.ranks.len();
        self.ranks.push(Vec::new());
    }

    /// Tries to show that a player wins an immediate node throughout a region, with about so much work.
    /// The proof is for a goal before any step, whose region has these very constraints.
    pub fn win(
        &mut self,
        (winner, node, region): (Player, NodeId, &[Constraint]),
        effort: u64,
        work: &mut Work,
    ) -> Option<Proof> {
        self.prepare(work);
        let allowance = Allowance::new(effort, u64::MAX);
        let mut attempt =
            Attempt::new((winner, node, region), &mut NoLeaves, allowance, self, work);
        loop {
            match attempt.step(self, work) {
                Some(Ending::Proved(proof)) => return Some(proof),
                None if !work.is_stopped() => {}
                _ => return None,
            }
        }
    }

    /// The lemmas that some claims of a player need, and the index among them of each of those claims.
    pub fn lemmas(
        &self,
        winner: Player,
        facts: &BTreeSet<usize>,
    ) -> Result<(Lemmas, BTreeMap<usize, usize>), Failure> {
        pruned(self, winner, facts)
    }

    /// Tries to show that a region is empty, and finds invariants to that end.
    pub fn refute(&mut self, region: &Region, work: &mut Work) -> Result<Refutation, Failure> {
        self.prepare(work);
        let end = work.spent() + PATIENCE;
        Ok(self.refute_until(region, (end, &mut { BRANCHES }), work))
    }

    fn refute_until(
        &mut self,
        region: &Region,
        (end, branches): (u64, &mut u32),
        work: &mut Work,
    ) -> Refutation {
        let (none, most) = (self.rules().bounds(), |at| self.rules().bounds().most(at));
        work.spend(50 + 30 * region.size() as u64);
        if region.is_empty() || (Glance { region, none, most }).absurdity().is_some() {
            return Refutation::Refuted(Proof::PLAIN);
        } else if let Some(point) = self.known_point(region, work) {
            return Refutation::Open(Some(point));
        }
        let places = self.arena.net().places().len();
        let point = loop {
            let polytope = Polytope::new(region, self.rules().bounds(), places);
            work.spend(10 * places as u64);
            if polytope.intervals.iter().any(|(least, most)| least > most) {
                return Refutation::Refuted(Proof::PLAIN);
            }
            match self.oracle.examine(&polytope, PATIENCE, work) {
                Answer::Empty(sum, _) => return Refutation::Refuted(Proof::sum(sum)),
                Answer::Point(point) => break Arc::<[f64]>::from(point.tokens),
                Answer::Learned if work.spent() < end && !work.is_stopped() => {}
                Answer::Learned | Answer::Unknown => return Refutation::Open(None),
            }
        };
        let mut rounded = region.sums().iter().map(reduced);
        let Some(split) = (rounded.find(|own| breaks(&point, own))).or_else(|| branch(&point))
        else {
            self.points.truncate(POINTS - 1);
            let count = self.rules().invariants().len();
            self.points.push_front((point.clone(), count));
            return Refutation::Open(Some(point));
        };
        if *branches == 0 || work.spent() >= end {
            return Refutation::Open(Some(point));
        }
        *branches -= 1;
        let mut parts = [Proof::PLAIN; 2];
        for (part, side) in parts.iter_mut().zip([split.clone(), split.negated()]) {
            let mut smaller = region.clone();
            smaller.restrict(side, self.rules().bounds());
            match self.refute_until(&smaller, (end, branches), work) {
                Refutation::Refuted(proof) => *part = proof,
                Refutation::Open(other) => return Refutation::Open(other.or(Some(point))),
            }
        }
        let [within, without] = parts;
        Refutation::Refuted(Proof::split(split, within, without))
    }

    fn known_point(&mut self, region: &Region, work: &mut Work) -> Option<Arc<[f64]>> {
        let rules = self.oracle.invariants().rules();
        self.points.retain_mut(|(point, count)| {
            let newer = &rules.invariants()[std::mem::replace(count, rules.invariants().len())..];
            work.spend(newer.iter().map(|own| own.form.terms().len() as u64).sum());
            !newer.iter().any(|invariant| breaks(point, invariant))
        });
        let is_within = |point: &[f64]| {
            let allows = |place: PlaceId| {
                let (least, most) = region.interval(place, rules.bounds());
                let tokens = point[place.0 as usize];
                tokens > least as f64 - TOLERANCE
                    && most.is_none_or(|most| tokens < most as f64 + TOLERANCE)
            };
            region.places().all(allows) && !region.sums().iter().any(|sum| breaks(point, sum))
        };
        work.spend(40 * self.points.len() as u64);
        let index = self.points.iter().position(|(point, _)| is_within(point))?;
        self.points.swap(index, index / 2);
        Some(self.points[index / 2].0.clone())
    }
}
