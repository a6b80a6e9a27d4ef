//! Guesses from the samples which anchors a player wins everywhere, and which may rest on which.
//!
//! Within a component this is the nested fixpoint of the parity game whose positions are the anchors.
//! Each anchor rests on those that were assumed when it was found. That is the first time for a
//! priority of the loser's and the last time for one of the player's, so no cycle is the loser's.

use super::samples::{Samples, Set};
use super::shape::Shape;
use super::walk::Walk;
use crate::cases::unfolding::{outright, step_or_stop};
use mucert_kernel::Player;
use mucert_regions::{Arena, Node, NodeId};
use mucert_strategies::Work;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

/// Anchors, each with those that its proof may assume.
pub type Plan = BTreeMap<NodeId, Arc<BTreeSet<NodeId>>>;

/// What is known of an anchor.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Status {
    Open,
    Won,
    /// No proof is sought for the time being.
    Doubted,
}

pub struct Planner<'p, 'a> {
    pub arena: &'a Arena<'a>,
    pub shape: &'p Shape,
    pub probes: (&'p Walk<'a>, &'p Samples),
    pub player: Player,
    /// See [`Leaves::may_step`](crate::cases::unfolding::Leaves::may_step).
    pub may_step: bool,
    /// For each node.
    pub statuses: &'p [Status],
    /// For each node, the samples in which its circuit holds.
    pub values: &'p mut [Set],
    pub work: &'p mut Work,
}

impl Planner<'_, '_> {
    /// The plan for the open anchors of a component, once those below it are evaluated. It is `None` if
    /// it takes more work than `effort`.
    pub fn plan(&mut self, component: &[NodeId], effort: u64) -> Option<Plan> {
        let is_open = |id: &&NodeId| self.statuses[id.0 as usize] == Status::Open;
        let open = component.iter().filter(is_open);
        let mut levels = BTreeMap::<_, Vec<_>>::new();
        for &id in open.filter(|&&id| self.shape.is_anchor(id)) {
            levels.entry(self.arena.priority(id)).or_default().push(id);
        }
        let (levels, end) = (Vec::from_iter(levels), self.work.spent() + effort);
        self.fixpoint(component, &levels, &mut BTreeSet::new(), end)
    }

    /// `levels` has the anchors by ascending priority. Those of higher ones are `assumed` or not.
    fn fixpoint(
        &mut self,
        component: &[NodeId],
        levels: &[(u32, Vec<NodeId>)],
        assumed: &mut BTreeSet<NodeId>,
        end: u64,
    ) -> Option<Plan> {
        let Some(((priority, anchors), lower)) = levels.split_last() else {
            self.evaluate(component, assumed);
            let (assumed, mut plan) = (Arc::new(assumed.clone()), Plan::new());
            for &id in component.iter().filter(|&&id| self.shape.is_anchor(id)) {
                let index = id.0 as usize;
                if self.statuses[index] == Status::Open && self.values[index] == Set::ALL {
                    plan.insert(id, assumed.clone());
                }
            }
            return (self.work.spent() <= end).then_some(plan);
        };
        let (is_own, mut plan) = (Player::of(*priority) == self.player, Plan::new());
        assumed.extend(anchors.iter().filter(|_| is_own));
        loop {
            let older =
                std::mem::replace(&mut plan, self.fixpoint(component, lower, assumed, end)?);
            plan.extend(older.into_iter().filter(|_| !is_own));
            let mut is_stable = true;
            for id in anchors {
                is_stable &= match plan.contains_key(id) {
                    true => !assumed.insert(*id),
                    false => !assumed.remove(id),
                };
            }
            if is_stable {
                anchors.iter().for_each(|id| _ = assumed.remove(id));
                return Some(plan);
            }
        }
    }

    /// Computes the values of a component as its circuits would, with some anchors assumed.
    pub fn evaluate(&mut self, component: &[NodeId], assumed: &BTreeSet<NodeId>) {
        let (arena, player, (walk, samples)) = (self.arena, self.player, self.probes);
        let is_won = |id: NodeId| {
            self.statuses[id.0 as usize] == Status::Won
                || assumed.contains(&id)
                || outright(arena, id) == Some(player)
        };
        for &id in component {
            let operand = |&operand: &NodeId| match self.shape.may_unfold(arena, id, operand) {
                _ if is_won(operand) => Set::ALL,
                true => self.values[operand.0 as usize],
                false => Set::NONE,
            };
            self.work.spend(100);
            let value = match arena.node(id) {
                Node::Test(_) => samples.with(walk.probe(id), player == Player::Even),
                Node::Choice(owner, all) if *owner == player => {
                    let stops = |&step: &NodeId| step_or_stop(arena, player, step, all);
                    match all.iter().filter_map(stops).any(is_won) {
                        true => Set::ALL,
                        false => all.iter().map(operand).fold(Set::NONE, |a, b| a | b),
                    }
                }
                Node::Choice(_, all) => all.iter().map(operand).fold(Set::ALL, |a, b| a & b),
                Node::Step(owner, among, then) => {
                    let is_outright = outright(arena, *then).is_some();
                    match (*owner == player, is_won(*then)) {
                        (true, true) if is_outright || self.may_step => {
                            samples.with(walk.probe(id), true)
                        }
                        (false, true) => Set::ALL,
                        (false, false)
                            if is_outright || among.len() < arena.net().transitions().len() =>
                        {
                            samples.with(walk.probe(id), false)
                        }
                        _ => Set::NONE,
                    }
                }
            };
            self.values[id.0 as usize] = match self.statuses[id.0 as usize] {
                Status::Doubted => value.doubted(),
                Status::Open | Status::Won => value,
            };
        }
    }
}
