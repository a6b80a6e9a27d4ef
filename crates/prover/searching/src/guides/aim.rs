//! The goal that one walk has at each moment.
//!
//! It is the goal of the walk's node. A walk that looks for a lasso may also note a marking on a cycle
//! of the formula as its *home*, and make for that.

use super::Goal;
use crate::cursor::{Cursor, Firing};
use crate::glance::View;
use crate::outlook::{Component, is_good};
use fastrand::Rng;
use mucert_kernel::Player;
use mucert_nets::TransitionId;
use mucert_regions::NodeId;
use mucert_strategies::Work;
use rustc_hash::FxHashMap;
use std::sync::Arc;

pub(super) type Goals = FxHashMap<(Player, NodeId), Arc<Goal>>;

struct Target {
    node: NodeId,
    goal: Arc<Goal>,
    /// The least distance so far.
    record: Option<u64>,
}

struct Home {
    goal: Arc<Goal>,
    component: Component,
    /// The steps until it is given up. One may never get back to it.
    steps_left: u64,
}

pub(super) struct Aim {
    salt: u64,
    is_narrow: bool,
    /// What it makes for where the goal of its node is met.
    afterwards: Option<Arc<Goal>>,
    targets: Vec<Target>,
    /// The index of the target that it has now.
    current: Option<usize>,
    has_come_nearer: bool,
    /// The steps that the next home gets, or 0 if it takes none.
    homing: u64,
    home: Option<Home>,
    /// While it has a home, what it fired in each marking.
    fired: FxHashMap<u64, TransitionId>,
}

impl Aim {
    pub fn new(random: &mut Rng) -> Self {
        Aim {
            salt: random.u64(..),
            is_narrow: random.bool(),
            // A deadlock ends a lasso, and leaves little to show for a duty.
            afterwards: random.bool().then(|| Arc::new(Goal::Deadlock(true))),
            targets: Vec::new(),
            current: None,
            has_come_nearer: false,
            homing: u64::from(random.u8(..3) > 0) << random.u32(3..10),
            home: None,
            fired: FxHashMap::default(),
        }
    }

    /// A goal that the cursor's marking does not meet. `last` has led there.
    pub fn goal(
        &mut self,
        (player, node): (Player, NodeId),
        last: Option<Firing>,
        view: View,
        goals: &mut Goals,
        work: &mut Work,
    ) -> Option<Arc<Goal>> {
        self.current = None;
        if let Some(home) = self.home(player, node, last, view, work) {
            return (home.distance(view.cursor) > 0).then_some(home);
        }
        let index = self
            .targets
            .iter()
            .position(|target| target.node == node)
            .unwrap_or_else(|| {
                let whole = goals.entry((player, node));
                let mut goal = whole
                    .or_insert_with(|| Arc::new(Goal::of(player, &[node], view)))
                    .clone();
                if self.is_narrow {
                    goal = Arc::new(goal.narrowed(&mut Rng::with_seed(self.salt)));
                }
                work.spend(100 + 5 * goal.size());
                self.targets.push(Target {
                    node,
                    goal,
                    record: None,
                });
                self.targets.len() - 1
            });
        let goal = &self.targets[index].goal;
        work.spend(20 + index as u64 + goal.size());
        if goal.is_absurd() || goal.distance(view.cursor) == 0 {
            return self.afterwards.clone();
        }
        self.current = Some(index);
        Some(goal.clone())
    }

    fn home(
        &mut self,
        player: Player,
        node: NodeId,
        last: Option<Firing>,
        view: View,
        work: &mut Work,
    ) -> Option<Arc<Goal>> {
        let component = view.outlook.component(node).filter(|_| self.homing > 0)?;
        if self
            .home
            .take_if(|home| home.component != component || home.steps_left == 0)
            .is_some()
        {
            self.homing = self.homing.saturating_add(self.homing / 2);
            self.fired.clear();
            return None;
        }
        if self.home.is_none() && is_good(view.board.arena.priority(node), player) {
            // It is the marking before this one that has met what the formula waited for.
            let ((transition, times), mut marking) = (last?, view.cursor.marking().to_vec());
            for effect in view.cursor.effects(transition) {
                marking[effect.place as usize] -= effect.change * times;
            }
            self.fired
                .insert(view.cursor.hash_after((transition, -times)), transition);
            let (goal, steps_left) = (Arc::new(Goal::Marking(marking)), self.homing);
            self.home = Some(Home {
                goal,
                component,
                steps_left,
            });
        }
        let home = self.home.as_mut()?;
        home.steps_left -= 1;
        work.spend(home.goal.size());
        Some(home.goal.clone())
    }

    /// What it fired when it was last in the cursor's marking. A cycle of markings may have to be
    /// repeated before the formula is on a cycle too.
    #[inline]
    pub fn retrace(&self, cursor: &Cursor) -> Option<TransitionId> {
        self.fired.get(&cursor.hash()).copied()
    }

    #[inline]
    pub fn note_choice(&mut self, cursor: &Cursor, transition: TransitionId) {
        if self.home.is_some() {
            self.fired.insert(cursor.hash(), transition);
        }
    }

    /// How far the present goal is, by the one measure that this walk uses.
    pub fn note_distance(&mut self, distance: u64) {
        if let Some(index) = self.current {
            let record = self.targets[index].record.get_or_insert(distance);
            self.has_come_nearer |= distance < *record;
            *record = distance.min(*record);
        }
    }

    /// Whether it has come nearer to a goal than ever, since the last call.
    #[inline]
    pub fn take_progress(&mut self) -> bool {
        std::mem::take(&mut self.has_come_nearer)
    }
}
