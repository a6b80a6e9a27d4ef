//! Turns the play that a walk has found into decisions on the board.

use crate::attempt::{Attempt, Tools};
use crate::board::How;
use crate::cursor::Firing;
use crate::glance::View;
use crate::guides::{Goal, sliced};
use crate::ways::End;
use mucert_format::Failure;
use mucert_kernel::Player;
use mucert_nets::StateId;
use mucert_regions::NodeId;
use mucert_strategies::Steps;

/// From a node along a way, and on by a firing if the way ends in a step.
#[derive(Clone, Copy)]
pub(crate) struct Hop {
    pub node: NodeId,
    pub way: u32,
    pub firing: Option<Firing>,
}

/// A hop, with the firings of those after it that take the same free step.
struct Leg {
    node: NodeId,
    way: u32,
    firings: Vec<Firing>,
}

impl Attempt<'_, '_> {
    /// The play starts in `state`. It ends in a way that wins, in the cursor's marking, or goes back
    /// to the hop `back`. Returns whether its duties are done, each within the work `share`
    /// and all within `budget`.
    pub fn commit(
        &mut self,
        player: Player,
        mut state: StateId,
        hops: Vec<Hop>,
        back: Option<usize>,
        (share, budget): (u64, u64),
    ) -> Result<bool, Failure> {
        let (mut legs, mut cycle) = (Vec::<Leg>::new(), None);
        self.work.spend(20 * hops.len() as u64);
        for (index, Hop { node, way, firing }) in hops.into_iter().enumerate() {
            let end = self.tools.ways[way].end;
            let is_free = matches!(end, End::Step { is_free: true, .. });
            cycle = cycle.or((Some(index) == back).then_some(legs.len()));
            match legs.last_mut() {
                Some(last)
                    if is_free && Some(index) != back && self.tools.ways[last.way].end == end =>
                {
                    last.firings.extend(firing);
                }
                _ => legs.push(Leg {
                    node,
                    way,
                    firings: Vec::from_iter(firing),
                }),
            }
        }
        if back.is_none() {
            self.shorten(player, &mut legs);
        }
        let (deadline, mut states) = (self.work.spent() + budget, Vec::new());
        for leg in &legs {
            let (way, arena) = (&self.tools.ways[leg.way], self.board.arena);
            let claims = way.conditions.iter().filter(|&&id| !arena.is_immediate(id));
            let duties = Vec::from_iter(claims.chain(&way.duties).copied());
            let share = share * u64::from(self.is_before(deadline));
            if !self.prove_all(player, state, &duties, share)? {
                return Ok(false);
            }
            states.push(state);
            state = self.board.fire(state, &leg.firings, self.work)?;
        }
        if cycle.is_some_and(|first| states[first] != state) {
            // Two markings had the same hash.
            return Ok(false);
        }
        // A position may be passed twice, and keeps the first decision. Going backwards from the end, or
        // from the highest priority of the cycle, makes every play lead there.
        let first = cycle.unwrap_or(legs.len());
        let highest =
            (first..legs.len()).max_by_key(|&index| self.board.arena.priority(legs[index].node));
        let highest = highest.unwrap_or(first);
        for index in (0..first)
            .chain(highest..legs.len())
            .chain(first..highest)
            .rev()
        {
            self.decide(player, states[index], &legs[index]);
        }
        Ok(true)
    }

    /// If the play ends with a run to a marking that wins at once, any part of it that does so will do.
    fn shorten(&mut self, player: Player, legs: &mut [Leg]) {
        let Tools {
            cursor,
            outlook,
            ways,
            ..
        } = &*self.tools;
        let [.., run, last] = legs else { return };
        let (way, board) = (&ways[last.way], &*self.board);
        let is_plain = way.duties.is_empty()
            && way
                .conditions
                .iter()
                .all(|&id| board.arena.is_immediate(id));
        if is_plain && run.firings.len() > 1 {
            let goal = Goal::of(
                player,
                &way.conditions,
                View {
                    board,
                    outlook,
                    cursor,
                },
            );
            self.work.spend(100 * run.firings.len() as u64);
            let shorter = sliced(run.firings.clone(), &goal, cursor);
            if !shorter.is_empty() {
                run.firings = shorter;
            }
        }
    }

    fn decide(&mut self, player: Player, state: StateId, leg: &Leg) {
        let way = &self.tools.ways[leg.way];
        self.work.spend(50 * (1 + way.choices.len() as u64));
        if let End::Step { node, .. } = way.end {
            let how = match leg.firings[..] {
                [(transition, 1)] => How::Step(transition),
                _ => self.board.add_run(run(&leg.firings)),
            };
            self.board.decide((state, node), player, how);
        }
        for &(node, how) in way.choices.iter().rev() {
            self.board.decide((state, node), player, how);
        }
    }
}

fn run(firings: &[Firing]) -> Vec<Steps> {
    let steps = |same: &[Firing]| Steps {
        transitions: same.iter().map(|firing| firing.0).collect(),
        times: same[0].1,
    };
    firings
        .chunk_by(|one, next| one.1 == 1 && next.1 == 1)
        .map(steps)
        .collect()
}
