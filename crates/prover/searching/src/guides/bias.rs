//! Which transition a walk fires next. Each walk draws a bias of its own, as none suits every net.

use super::Goal;
use super::plans::Planner;
use super::stubborn::Stubborn;
use crate::cursor::{Cursor, Firing, scatter};
use crate::glance::View;
use fastrand::Rng;
use mucert_format::Failure;
use mucert_kernel::Player;
use mucert_nets::TransitionId;
use mucert_regions::NodeId;
use mucert_strategies::{Hint, Work};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// So many transitions are tried for the one that comes nearest to the goal.
const SAMPLE: usize = 24;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Order {
    Uniform,
    /// By a fixed rank. Parts of the net then stand still, so that cycles close.
    Ranked,
    /// At random, but with weights that differ widely.
    Weighted,
    /// The one that was enabled last, which follows a token.
    Newest,
    /// The one that has waited longest.
    Oldest,
    /// The one that this walk has fired least.
    Rarest,
    /// The one that comes nearest to the goal.
    Nearest,
    /// By a relaxed plan for the goal.
    Planned,
}

const ORDERS: [Order; 10] = {
    use Order::*;
    [
        Uniform, Ranked, Ranked, Weighted, Newest, Oldest, Rarest, Nearest, Planned, Planned,
    ]
};

/// What the biases of all walks share.
#[derive(Default)]
pub(crate) struct Guides {
    pub hints: Vec<Hint>,
    goals: FxHashMap<(Player, NodeId), Arc<Goal>>,
    planner: Planner,
    stubborn: Option<Stubborn>,
    candidates: Vec<TransitionId>,
}

impl Guides {
    /// The goals rest on the facts.
    pub fn forget_goals(&mut self) {
        self.goals.clear();
    }
}

pub(crate) struct Bias {
    random: Rng,
    salt: u64,
    order: Order,
    /// The chances in 256 that a step is uniform, that it repeats the last, and that it fires many times.
    noise: u8,
    repeats: u8,
    bursts: u8,
    is_stubborn: bool,
    is_narrow: bool,
    /// For each transition, its firings on the path less those of the hint, if either matters.
    counts: Vec<i64>,
    is_hinted: bool,
    last: Option<TransitionId>,
    /// The node that the goal is for, the goal, and its size.
    goal: Option<(NodeId, Arc<Goal>, u64)>,
    plan: Vec<TransitionId>,
}

impl Bias {
    /// Hints count from the initial marking.
    pub fn new(random: &mut Rng, guides: &Guides, transitions: usize, is_initial: bool) -> Self {
        let mut random = random.fork();
        let order = ORDERS[random.usize(..ORDERS.len())];
        let hint = (is_initial && random.bool())
            .then(|| random.choice(&guides.hints))
            .flatten();
        let is_counted = hint.is_some() || matches!(order, Order::Rarest | Order::Planned);
        let mut counts = vec![0; if is_counted { transitions } else { 0 }];
        for &(transition, times) in hint.iter().flat_map(|hint| &hint.firings) {
            counts[transition.0 as usize] = -times;
        }
        let mut draw = |chances: &[u8]| chances[random.usize(..chances.len())];
        Bias {
            noise: draw(&[0, 0, 0, 4, 32]),
            repeats: draw(&[0, 0, 0, 255]),
            bursts: draw(&[0, 128, 255]),
            is_stubborn: random.u8(..4) == 0,
            is_narrow: random.bool(),
            salt: random.u64(..),
            random,
            order,
            counts,
            is_hinted: hint.is_some(),
            last: None,
            goal: None,
            plan: Vec::new(),
        }
    }

    /// Takes the goal of a node, if this bias needs one.
    #[inline]
    pub fn aim(
        &mut self,
        player: Player,
        node: NodeId,
        view: View,
        guides: &mut Guides,
        work: &mut Work,
    ) {
        let is_guided = self.is_stubborn || matches!(self.order, Order::Nearest | Order::Planned);
        if !is_guided || self.goal.as_ref().is_some_and(|goal| goal.0 == node) {
            return;
        }
        let whole = guides.goals.entry((player, node));
        let whole = whole.or_insert_with(|| Arc::new(Goal::of(player, &[node], view)));
        let goal = match self.is_narrow {
            true => Arc::new(whole.narrowed(&mut Rng::with_seed(self.salt))),
            false => whole.clone(),
        };
        let size = goal.size();
        work.spend(50 + 5 * size);
        self.goal = Some((node, goal, size));
        self.plan.clear();
    }

    /// An enabled transition that `is_allowed`. At a free step, any path to the goal will do.
    #[inline]
    pub fn pick(
        &mut self,
        cursor: &mut Cursor,
        guides: &mut Guides,
        is_free: bool,
        is_allowed: impl Fn(&Cursor, TransitionId) -> bool,
        work: &mut Work,
    ) -> Result<Option<TransitionId>, Failure> {
        let goal = self.goal.take();
        let unmet = goal.as_ref().filter(|(_, goal, size)| {
            work.spend(*size);
            goal.distance(cursor) > 0 && !matches!(&**goal, Goal::Any(all) if all.is_empty())
        });
        let mut members = None;
        if let Some((_, goal, _)) = unmet.filter(|_| self.is_stubborn && is_free) {
            let stubborn = match &mut guides.stubborn {
                Some(stubborn) => stubborn,
                none => none.insert(Stubborn::new(cursor)?),
            };
            stubborn.find(goal, cursor, self.salt, &mut guides.candidates, work);
            members = Some(&guides.candidates[..]);
        }
        let is_allowed = |cursor: &Cursor, id, work: &mut Work| {
            work.spend(8);
            is_allowed(cursor, id)
        };
        let is_candidate = |cursor: &Cursor, id, work: &mut Work| {
            cursor.is_enabled(id)
                && members.is_none_or(|all| all.contains(&id))
                && is_allowed(cursor, id, work)
        };
        let is_repeated = self.repeats > 0 && self.random.u8(..) < self.repeats;
        let mut chosen = self
            .last
            .filter(|&id| is_repeated && !self.is_spent(id) && is_candidate(cursor, id, work));
        let is_noisy = self.noise > 0 && self.random.u8(..) < self.noise;
        let order = if is_noisy { Order::Uniform } else { self.order };
        match (order, unmet) {
            _ if chosen.is_some() => {}
            (Order::Planned, Some((_, goal, _))) if !matches!(**goal, Goal::Deadlock(_)) => {
                chosen = self.planned(goal, cursor, &mut guides.planner, is_candidate, work);
            }
            (Order::Nearest | Order::Planned, Some((_, goal, size))) => {
                let all = members.unwrap_or(cursor.enabled());
                let (before, after) = all.split_at(self.random.usize(..all.len().max(1)));
                let sample = after.iter().chain(before).copied();
                let sample =
                    sample.filter(|&id| !self.is_spent(id) && is_allowed(cursor, id, work));
                let sample = Vec::from_iter(sample.take(SAMPLE));
                work.spend(40 + (size + 20) * sample.len() as u64);
                chosen = self.nearest(goal, &sample, cursor);
            }
            _ => {}
        }
        self.goal = goal;
        let all = members.unwrap_or(cursor.enabled());
        Ok(chosen.or_else(|| self.best(order, all, cursor, is_allowed, work)))
    }

    /// Whether the hint leaves no firing of a transition.
    #[inline]
    fn is_spent(&self, transition: TransitionId) -> bool {
        self.is_hinted && self.counts[transition.0 as usize] >= 0
    }

    #[inline]
    fn rank(&self, transition: TransitionId) -> u64 {
        scatter(self.salt ^ u64::from(transition.0)) >> 40
    }

    #[inline]
    fn best(
        &mut self,
        order: Order,
        all: &[TransitionId],
        cursor: &Cursor,
        is_allowed: impl Fn(&Cursor, TransitionId, &mut Work) -> bool,
        work: &mut Work,
    ) -> Option<TransitionId> {
        if order == Order::Uniform && !self.is_hinted {
            let (before, after) = all.split_at(self.random.usize(..all.len().max(1)));
            return after
                .iter()
                .chain(before)
                .copied()
                .find(|&id| is_allowed(cursor, id, work));
        }
        work.spend(4 * all.len() as u64);
        let mut best = (u64::MAX, None);
        for &id in all {
            let first = match order {
                Order::Uniform => self.random.u32(..),
                Order::Weighted => self.random.u32(..) >> (self.rank(id) % 8),
                Order::Newest => cursor.age(id),
                Order::Oldest => !cursor.age(id),
                Order::Rarest => self.counts[id.0 as usize].clamp(0, u32::MAX.into()) as u32,
                Order::Ranked | Order::Nearest | Order::Planned => 0,
            };
            let score = u64::from(self.is_spent(id)) << 56 | u64::from(first) << 24 | self.rank(id);
            if score < best.0 && is_allowed(cursor, id, work) {
                best = (score, Some(id));
            }
        }
        best.1
    }

    fn nearest(
        &mut self,
        goal: &Goal,
        sample: &[TransitionId],
        cursor: &mut Cursor,
    ) -> Option<TransitionId> {
        let mut lost = Vec::new();
        sample.iter().copied().min_by_key(|&id| {
            let age = cursor.age(id);
            cursor.fire((id, 1), &mut lost);
            let distance = goal.distance(cursor);
            cursor.undo((id, 1), &mut lost);
            (distance, if self.salt & 1 == 0 { age } else { 0 })
        })
    }

    /// A plan costs as much as a pass over the net, so it is followed as far as it goes.
    fn planned(
        &mut self,
        goal: &Goal,
        cursor: &Cursor,
        planner: &mut Planner,
        is_candidate: impl Fn(&Cursor, TransitionId, &mut Work) -> bool,
        work: &mut Work,
    ) -> Option<TransitionId> {
        for is_fresh in [false, true] {
            if is_fresh {
                // What has been fired often has not helped, and becomes dearer.
                let spread = 1 << (self.salt % 6);
                let count = |id: TransitionId| self.counts[id.0 as usize].clamp(0, 1 << 20) as u64;
                let weight =
                    |id| 1 + self.rank(id) % spread + count(id) + 16 * u64::from(self.is_spent(id));
                self.plan = planner.plan(goal, cursor, weight, work);
            }
            work.spend(self.plan.len() as u64);
            if let Some(index) = self
                .plan
                .iter()
                .position(|&id| is_candidate(cursor, id, work))
            {
                return Some(self.plan.remove(index));
            }
        }
        None
    }

    /// How often an enabled transition fires in a row, at a free step.
    #[inline]
    pub fn times(&mut self, transition: TransitionId, cursor: &Cursor) -> i64 {
        if self.bursts == 0 || self.random.u8(..) > self.bursts {
            return 1;
        }
        let mut most = cursor
            .most_times(transition)
            .unwrap_or(1 << (self.salt >> 8 & 31));
        if self.is_hinted {
            most = most.min(self.counts[transition.0 as usize].saturating_neg());
        }
        match most {
            ..=1 => 1,
            _ if self.bursts == u8::MAX => most,
            _ => self.random.i64(1..=most),
        }
    }

    /// A firing is added to the path or, with a negative count, taken back.
    #[inline]
    pub fn note(&mut self, (transition, times): Firing) {
        self.last = (times > 0).then_some(transition);
        if let Some(count) = self.counts.get_mut(transition.0 as usize) {
            *count = count.saturating_add(if self.is_hinted {
                times
            } else {
                times.signum()
            });
        }
    }
}
