//! One pass over the arena, from the bottom up, that proves what the samples suggest.

use super::closure::Closure;
use super::plan::{Plan, Planner, Status};
use super::samples::{Samples, Set};
use super::shape::Shape;
use super::walk::Walk;
use crate::cases::analysis::Allowance;
use crate::cases::attempt::Attempt;
use crate::cases::solver::Ending;
use crate::cases::unfolding::Leaves;
use crate::{Knowledge, Proof};
use mucert_kernel::Player;
use mucert_nets::TransitionId;
use mucert_regions::{Arena, Constraint, Node, NodeId};
use mucert_strategies::{Fact, Work};
use std::collections::{BTreeMap, BTreeSet};

/// An anchor is doubted once so many of its attempts have ended in a point.
const FAILURES: u32 = 3;

/// For the nodes that a player wins, the claim and its proof.
pub type Wins = BTreeMap<(Player, NodeId), (usize, Proof)>;

/// What all studies share.
pub struct Desk<'a> {
    pub arena: &'a Arena<'a>,
    pub shape: Shape,
    pub walk: Walk<'a>,
    /// From all reachable markings.
    pub wins: Wins,
    pub facts: Vec<Fact>,
    /// The checker's steps that their proofs leave, should one certificate need them all.
    pub steps: u64,
    /// The firing counts of points that could not be excluded.
    pub firings: Vec<Vec<(TransitionId, i64)>>,
}

pub struct Study {
    /// The markings, unless they are all reachable ones.
    closure: Option<Closure>,
    samples: Samples,
    effort: u64,
    /// Each component that is left with a player, the next one last, and those that are done.
    agenda: Vec<(usize, Player)>,
    done: Vec<(usize, Player)>,
    /// For each player and node.
    statuses: [Vec<Status>; 2],
    values: [Vec<Set>; 2],
    wins: Wins,
    /// Whether some attempt was given up.
    pub needs_more: bool,
    /// The rest is about the next component.
    plan: Option<Plan>,
    ids: BTreeMap<NodeId, usize>,
    /// The proofs so far, each with the anchors that it assumes.
    proofs: BTreeMap<NodeId, (Proof, BTreeSet<NodeId>)>,
    failures: BTreeMap<NodeId, u32>,
    attempt: Option<(NodeId, Attempt, BTreeSet<NodeId>)>,
}

impl Study {
    /// For some players, the nodes that a node reaches. Each attempt may take about `effort`.
    pub fn new(
        desk: &mut Desk,
        (players, node): (&[Player], NodeId),
        closure: Option<Closure>,
        effort: u64,
        work: &mut Work,
    ) -> Self {
        let (mut samples, count) = (Samples::new(&desk.walk), desk.arena.nodes().len());
        let net = desk.arena.net();
        let origin = (closure.as_ref()).map_or_else(|| net.initial(), |own| own.origin().to_vec());
        let size = (net.places().len() + net.transitions().len()) as u64;
        samples.gather(&mut desk.walk, &origin, effort / 128 + 500 * size, work);
        work.spend(200 * count as u64);
        let components = desk.shape.below(node).into_iter().rev();
        let mut statuses = [vec![Status::Open; count], vec![Status::Open; count]];
        for &(player, node) in desk.wins.keys() {
            statuses[player as usize][node.0 as usize] = Status::Won;
        }
        Study {
            closure,
            samples,
            effort,
            agenda: (components.flat_map(|id| players.iter().map(move |&own| (id, own)))).collect(),
            done: Vec::new(),
            statuses,
            values: [vec![Set::NONE; count], vec![Set::NONE; count]],
            wins: desk.wins.clone(),
            needs_more: false,
            plan: None,
            ids: BTreeMap::new(),
            proofs: BTreeMap::new(),
            failures: BTreeMap::new(),
            attempt: None,
        }
    }

    /// Does a little. Returns whether there is more to do.
    pub fn step(&mut self, desk: &mut Desk, knowledge: &mut Knowledge, work: &mut Work) -> bool {
        let Some(&(component, player)) = self.agenda.last() else {
            return false;
        };
        if let Some((_, attempt, _)) = &mut self.attempt {
            if let Some(ending) = attempt.step(knowledge, work) {
                self.end_attempt(ending, player, desk, knowledge, work);
            }
        } else if let Some(plan) = &self.plan {
            let lacks_proof = |(id, assumed): &(&NodeId, &std::sync::Arc<BTreeSet<NodeId>>)| {
                (self.proofs.get(id)).is_none_or(|(_, used)| !used.is_subset(assumed))
            };
            work.spend(50 * plan.len() as u64);
            match plan.iter().find(lacks_proof) {
                Some((&id, assumed)) => {
                    let assumed = assumed.clone();
                    self.start_attempt((player, id), &assumed, desk, knowledge, work);
                }
                None => self.end_component(desk, knowledge, work),
            }
        } else {
            let effort = self.effort;
            let plan =
                (self.planner(desk, player, work)).plan(&desk.shape.components[component], effort);
            self.needs_more |= plan.is_none();
            let plan = self.plan.insert(plan.unwrap_or_default());
            for &id in plan.keys() {
                (self.ids.entry(id)).or_insert_with(|| knowledge.reserve(player, id));
            }
        }
        true
    }

    fn planner<'p, 'a>(
        &'p mut self,
        desk: &'p Desk<'a>,
        player: Player,
        work: &'p mut Work,
    ) -> Planner<'p, 'a> {
        Planner {
            arena: desk.arena,
            shape: &desk.shape,
            probes: (&desk.walk, &self.samples),
            player,
            may_step: self.closure.is_none(),
            statuses: &self.statuses[player as usize],
            values: &mut self.values[player as usize],
            work,
        }
    }

    fn region(&self) -> &[Constraint] {
        self.closure.as_ref().map_or(&[], Closure::region)
    }

    fn start_attempt(
        &mut self,
        (player, node): (Player, NodeId),
        assumed: &BTreeSet<NodeId>,
        desk: &Desk,
        knowledge: &mut Knowledge,
        work: &mut Work,
    ) {
        knowledge.prepare(work);
        let mut leaves = Assumptions {
            study: self,
            desk,
            player,
            assumed,
            used: BTreeSet::new(),
        };
        let goal = (player, node, self.region());
        let allowance = Allowance::new(self.effort, desk.steps);
        let attempt = Attempt::new(goal, &mut leaves, allowance, knowledge, work);
        self.attempt = Some((node, attempt, leaves.used));
    }

    fn end_attempt(
        &mut self,
        ending: Ending,
        player: Player,
        desk: &mut Desk,
        knowledge: &Knowledge,
        work: &mut Work,
    ) {
        let Some((node, attempt, used)) = self.attempt.take() else {
            return;
        };
        let is_doubted = match ending {
            Ending::Proved(proof) => {
                desk.steps = desk.steps.saturating_sub(attempt.allowance.paid);
                self.proofs.insert(node, (proof, used));
                return;
            }
            Ending::GivenUp => {
                self.needs_more = true;
                true
            }
            Ending::Open(polytope, point) => {
                if let Some(closure) = &mut self.closure {
                    if closure.exclude((&polytope, &point.tokens), knowledge, self.effort, work) {
                        // The claims that these proofs have made are about the larger region.
                        return self.proofs.clear();
                    }
                } else {
                    desk.firings.push(point.firings);
                }
                let marking = point.tokens.iter().map(|tokens| tokens.round() as i64);
                desk.walk.jump(&Vec::from_iter(marking), work);
                let failures = self.failures.entry(node).or_default();
                *failures += 1;
                !self.samples.take(&desk.walk, work) || *failures >= FAILURES
            }
        };
        if is_doubted {
            self.statuses[player as usize][node.0 as usize] = Status::Doubted;
        }
        self.plan = None;
        for (component, player) in self.done.clone() {
            let component = &desk.shape.components[component];
            (self.planner(desk, player, work)).evaluate(component, &BTreeSet::new());
        }
    }

    /// Makes the claims of a plan that is proved.
    fn end_component(&mut self, desk: &mut Desk, knowledge: &mut Knowledge, work: &mut Work) {
        let (Some((component, winner)), Some(plan)) = (self.agenda.pop(), self.plan.take()) else {
            return;
        };
        for node in plan.into_keys() {
            let (id, proof) = (self.ids[&node], self.proofs[&node].0.clone());
            let region = self.region().to_vec();
            knowledge.make(id, region.clone(), proof.clone());
            self.statuses[winner as usize][node.0 as usize] = Status::Won;
            if region.is_empty() {
                desk.wins.insert((winner, node), (id, proof.clone()));
            }
            self.wins.insert((winner, node), (id, proof));
            desk.facts.push(Fact {
                id,
                node,
                winner,
                region,
            });
        }
        (self.ids, self.proofs, self.failures) = Default::default();
        self.done.push((component, winner));
        let component = &desk.shape.components[component];
        (self.planner(desk, winner, work)).evaluate(component, &BTreeSet::new());
    }
}

/// The claims that one attempt may cover.
struct Assumptions<'s, 'a> {
    study: &'s Study,
    desk: &'s Desk<'a>,
    player: Player,
    assumed: &'s BTreeSet<NodeId>,
    used: BTreeSet<NodeId>,
}

impl Leaves for Assumptions<'_, '_> {
    fn proof(&mut self, node: NodeId, is_after_step: bool) -> Option<Proof> {
        if let Some((id, proof)) = self.study.wins.get(&(self.player, node)) {
            // A claim about a mere test would only lengthen the certificate and its explanation.
            let is_test = matches!(self.desk.arena.node(node), Node::Test(_)) && !is_after_step;
            return Some(if is_test && proof.size() <= 2 {
                proof.clone()
            } else {
                Proof::cover(*id)
            });
        }
        self.used.insert(*self.assumed.get(&node)?);
        Some(Proof::cover(self.study.ids[&node]))
    }

    fn may_step(&self) -> bool {
        self.study.closure.is_none()
    }

    fn may_unfold(&self, node: NodeId, operand: NodeId) -> bool {
        self.desk.shape.may_unfold(self.desk.arena, node, operand)
    }
}
