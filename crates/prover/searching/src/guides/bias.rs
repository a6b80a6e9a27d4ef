//! Which transition a walk fires next. Each walk draws a bias of its own, as none suits every net.

use super::Goal;
use super::aim::{Aim, Goals};
use super::order::{Order, Rule, rotated};
use super::plans::Planner;
use super::stubborn::Stubborn;
use crate::cursor::{Cursor, Firing};
use crate::glance::View;
use fastrand::Rng;
use mucert_format::Failure;
use mucert_kernel::Player;
use mucert_nets::TransitionId;
use mucert_regions::NodeId;
use mucert_strategies::{Hint, Work};
use std::sync::Arc;

/// So many transitions are tried for the one that comes nearest to the goal.
const SAMPLE: usize = 24;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Steering {
    /// By the order alone.
    Blind,
    /// To the successor that is nearest to the goal.
    Greedy,
    /// By a relaxed plan for the goal.
    Planned,
}

/// What the biases of all walks share.
#[derive(Default)]
pub(crate) struct Guides {
    pub hints: Vec<Hint>,
    goals: Goals,
    planner: Planner,
    stubborn: Option<Stubborn>,
    members: Vec<TransitionId>,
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
    steering: Steering,
    /// The chances in 256 that a step is uniform, that it repeats the last, and that it fires many times.
    noise: u8,
    repeats: u8,
    bursts: u8,
    is_stubborn: bool,
    aim: Aim,
    goal: Option<Arc<Goal>>,
    plan: Vec<TransitionId>,
    last: Option<Firing>,
}

impl Bias {
    /// Hints count from the initial marking.
    pub fn new(random: &mut Rng, guides: &Guides, transitions: usize, is_initial: bool) -> Self {
        let mut random = random.fork();
        let hint = (is_initial && random.bool()).then(|| random.choice(&guides.hints));
        let mut draw = |chances: &[u8]| chances[random.usize(..chances.len())];
        Bias {
            noise: draw(&[0, 0, 0, 4, 4, 32]),
            repeats: draw(&[0, 0, 0, 255]),
            bursts: draw(&[0, 128, 255]),
            steering: match random.u8(..10) {
                0..5 => Steering::Blind,
                5 => Steering::Greedy,
                _ => Steering::Planned,
            },
            is_stubborn: random.u8(..5) == 0,
            salt: random.u64(..),
            order: Order::new(&mut random, transitions, hint.flatten()),
            aim: Aim::new(&mut random),
            random,
            goal: None,
            plan: Vec::new(),
            last: None,
        }
    }

    /// Takes the goal for the next pick, if this bias needs one.
    #[inline]
    pub fn aim(
        &mut self,
        player: Player,
        node: NodeId,
        view: View,
        guides: &mut Guides,
        work: &mut Work,
    ) {
        if self.is_stubborn || self.steering != Steering::Blind {
            self.goal = self
                .aim
                .goal((player, node), self.last, view, &mut guides.goals, work);
        }
    }

    /// An enabled transition that `is_allowed`, unless the goal is out of reach. At a free step, any
    /// path to the goal will do.
    #[inline]
    pub fn pick(
        &mut self,
        cursor: &mut Cursor,
        guides: &mut Guides,
        is_free: bool,
        is_allowed: impl Fn(&Cursor, TransitionId) -> bool,
        work: &mut Work,
    ) -> Result<Option<TransitionId>, Failure> {
        let (goal, mut members) = (self.goal.take(), None);
        if let Some(goal) = goal.as_ref().filter(|_| self.is_stubborn && is_free) {
            let stubborn = match &mut guides.stubborn {
                Some(stubborn) => stubborn,
                none => none.insert(Stubborn::new(cursor)?),
            };
            stubborn.find(goal, cursor, self.salt, &mut guides.members, work);
            members = Some(&guides.members[..]);
        }
        let is_allowed = |cursor: &Cursor, id, work: &mut Work| {
            work.spend(8);
            is_allowed(cursor, id)
        };
        let is_candidate = |id, work: &mut Work| {
            cursor.is_enabled(id)
                && members.is_none_or(|all| all.contains(&id))
                && is_allowed(cursor, id, work)
        };
        let is_repeated = self.repeats > 0 && self.random.u8(..) < self.repeats;
        let is_noisy = self.noise > 0 && self.random.u8(..) < self.noise;
        let again = self
            .last
            .map(|last| last.0)
            .filter(|&id| is_repeated && !self.order.is_spent(id));
        let mut chosen = self
            .aim
            .retrace(cursor)
            .or(again)
            .filter(|&id| is_candidate(id, work));
        match goal.as_deref().filter(|_| chosen.is_none() && !is_noisy) {
            Some(goal)
                if self.steering == Steering::Planned && !matches!(goal, Goal::Deadlock(_)) =>
            {
                chosen = self.follow_plan(is_candidate, work);
                if chosen.is_none() {
                    if !self.make_plan(goal, cursor, &mut guides.planner, work) {
                        return Ok(None);
                    }
                    chosen = self.follow_plan(is_candidate, work);
                }
            }
            Some(goal) if self.steering != Steering::Blind => {
                let sample = rotated(members.unwrap_or(cursor.enabled()), &mut self.random);
                let sample =
                    sample.filter(|&id| !self.order.is_spent(id) && is_allowed(cursor, id, work));
                let sample = Vec::from_iter(sample.take(SAMPLE));
                work.spend(40 + (goal.size() + 20) * sample.len() as u64);
                chosen = self.nearest(goal, &sample, cursor);
            }
            _ => {}
        }
        let (all, rule) = (
            members.unwrap_or(cursor.enabled()),
            if is_noisy {
                Rule::Uniform
            } else {
                self.order.rule
            },
        );
        let is_allowed = |id, work: &mut Work| is_allowed(cursor, id, work);
        let chosen = chosen.or_else(|| {
            self.order
                .first(rule, (all, cursor), is_allowed, &mut self.random, work)
        });
        Ok(chosen.inspect(|&id| self.aim.note_choice(cursor, id)))
    }

    fn nearest(
        &mut self,
        goal: &Goal,
        sample: &[TransitionId],
        cursor: &mut Cursor,
    ) -> Option<TransitionId> {
        let mut lost = Vec::new();
        let scored = sample.iter().map(|&id| {
            cursor.fire((id, 1), &mut lost);
            let distance = goal.distance(cursor);
            cursor.undo((id, 1), &mut lost);
            (distance, self.order.rank(id) * (self.salt & 1), id)
        });
        let (distance, _, id) = scored.min_by_key(|score| (score.0, score.1))?;
        self.aim.note_distance(distance);
        Some(id)
    }

    /// A plan costs as much as a pass over the net, so it is followed as far as it goes.
    fn follow_plan(
        &mut self,
        is_candidate: impl Fn(TransitionId, &mut Work) -> bool,
        work: &mut Work,
    ) -> Option<TransitionId> {
        work.spend(self.plan.len() as u64);
        let index = self.plan.iter().position(|&id| is_candidate(id, work))?;
        Some(self.plan.remove(index))
    }

    /// Whether there is one.
    fn make_plan(
        &mut self,
        goal: &Goal,
        cursor: &Cursor,
        planner: &mut Planner,
        work: &mut Work,
    ) -> bool {
        let [is_deep, protects] = [0, 1].map(|bit| self.salt >> bit & 1 == 1);
        let is_serial = self.salt >> 30 & 3 > 0;
        let (order, spread) = (&self.order, 1 << ((self.salt >> 3) % 6));
        // What has been fired often has not helped, and becomes dearer.
        let weight = |id| {
            1 + order.rank(id) % spread
                + u64::from(order.uses(id))
                + 16 * spread * u64::from(order.is_spent(id))
        };
        let part = if is_serial {
            goal.first_unmet(self.salt >> 8, cursor)
        } else {
            goal
        };
        planner.protect(goal, cursor, 32 * spread * u64::from(protects));
        let Some(plan) = planner.plan(part, cursor, weight, work) else {
            return false;
        };
        self.aim
            .note_distance((goal.distance(cursor).min(1 << 40) << 20) + plan.len() as u64);
        self.plan = plan;
        if is_deep {
            self.plan.reverse();
        }
        true
    }

    /// How often an enabled transition fires in a row, at a free step.
    #[inline]
    pub fn times(&mut self, transition: TransitionId, cursor: &Cursor) -> i64 {
        if self.bursts == 0 || self.random.u8(..) > self.bursts {
            return 1;
        }
        let most = cursor
            .most_times(transition)
            .unwrap_or(1 << (self.salt >> 16 & 31));
        match most.min(self.order.left(transition).unwrap_or(most)) {
            ..=1 => 1,
            most if self.bursts == u8::MAX => most,
            most => self.random.i64(1..=most),
        }
    }

    /// A firing is added to the path or, with a negative count, taken back.
    #[inline]
    pub fn note(&mut self, firing: Firing) {
        self.last = (firing.1 > 0).then_some(firing);
        self.order.note(firing);
    }

    /// Whether the walk has come nearer to a goal than ever, since the last call.
    #[inline]
    pub fn take_progress(&mut self) -> bool {
        self.aim.take_progress()
    }
}
