//! Looks for one play that a player wins: a path to a position that is won, or a lasso.
//!
//! A walk avoids the positions that it has seen, and goes back when it is stuck. So it is a depth-first
//! search, in the order of its bias. It stores no marking unless it has duties.

use crate::attempt::{Attempt, Tools};
use crate::board::Position;
use crate::cursor::{Cursor, Firing};
use crate::glance::View;
use crate::guides::Bias;
use crate::outlook::is_good;
use crate::path::{Arrival, Path};
use crate::preference::Preference;
use crate::ways::End;
use mucert_format::Failure;
use mucert_kernel::Player;
use mucert_nets::{StateId, TransitionId};
use mucert_regions::{Node, NodeId};

/// A walk sees at most one position for so many bytes of the limit.
const BYTES_SEEN: usize = 512;

/// How one walk behaves, and where it is.
struct Walk {
    player: Player,
    path: Path,
    /// The tokens that resets on the path have taken.
    lost: Vec<i64>,
    bias: Bias,
    preference: Preference,
    /// The steps that it tries by one way before it turns to another.
    patience: u32,
    /// Whether the duties on the way are left until the play is known.
    trusts: bool,
    /// Whether it looks at every successor for one that closes a cycle.
    looks_ahead: bool,
    /// The work for one duty, the work between two tries to end in duties, and the times of the next.
    share: u64,
    pause: u64,
    next_tries: [u64; 2],
}

impl Attempt<'_, '_> {
    /// Whether the position is won. The cursor is in its marking, and ends anywhere.
    pub fn walk(
        &mut self,
        player: Player,
        (state, node): Position,
        budget: u64,
    ) -> Result<bool, Failure> {
        let (mut deadline, mut walk) = (
            self.work.spent() + budget,
            self.start(player, state, budget),
        );
        let most_seen = (self.board.limit.0 / BYTES_SEEN).clamp(1 << 14, 1 << 22);
        self.enter(node, &mut walk);
        while self.is_before(deadline) && walk.path.seen() < most_seen {
            let Some((frame, open)) = walk.path.top() else {
                break;
            };
            let Some(&way) = open.last() else {
                self.leave(&mut walk);
                continue;
            };
            (frame.hop.way, frame.hop.firing) = (way, None);
            let (node, tries, is_alone) = (frame.hop.node, frame.tries, open.len() == 1);
            if tries == 0
                && !self.tools.ways[way].duties.is_empty()
                && !self.is_ready(way, &mut walk)?
            {
                continue;
            }
            let next = match self.tools.ways[way].end {
                End::Won => {
                    return self.commit(
                        player,
                        state,
                        walk.path.into_hops(),
                        None,
                        (walk.share, budget),
                    );
                }
                End::Stay(next) => (tries == 0).then_some((None, next)),
                End::Step { .. } if tries >= walk.patience && !is_alone => None,
                End::Step {
                    node: step,
                    then,
                    is_free,
                } => {
                    let firing = self.pick([node, step, then], is_free, &mut walk)?;
                    firing.map(|firing| (Some(firing), then))
                }
            };
            let (Some((firing, next)), Some((frame, _))) = (next, walk.path.top()) else {
                walk.path.give_up_way();
                continue;
            };
            (frame.hop.firing, frame.tries) = (firing, tries + 1);
            if let Some(firing) = firing {
                self.tools.cursor.fire(firing, &mut walk.lost);
                walk.bias.note(firing);
            }
            match walk.path.arrival(self.tools.cursor.hash(), next) {
                _ if self.tools.cursor.has_overflowed() => break,
                Arrival::New => self.enter(next, &mut walk),
                Arrival::Cycle(depth) => {
                    let hops = walk.path.into_hops();
                    return self.commit(
                        player,
                        state,
                        hops,
                        Some(depth as usize),
                        (walk.share, budget),
                    );
                }
                // Only a way that stays gets here: no step to such a position is picked.
                Arrival::Old => {}
            }
            if walk.bias.take_progress() {
                deadline = deadline.max(self.latest.min(self.work.spent() + budget / 2));
            }
        }
        Ok(false)
    }

    fn start(&mut self, player: Player, state: StateId, budget: u64) -> Walk {
        let Tools {
            random,
            guides,
            cursor,
            ..
        } = &mut *self.tools;
        let transitions = cursor.lacking().len();
        self.work.spend(500 + transitions as u64 / 4);
        let share = budget >> random.u32(1..10);
        let pause = (share << random.u32(..3) >> random.u32(..8)).min(budget / 2);
        Walk {
            player,
            path: Path::new(player),
            lost: Vec::new(),
            bias: Bias::new(random, guides, transitions, state == StateId(0)),
            preference: Preference::new(player, random),
            patience: [1, 2, 4, u32::MAX][random.usize(..4)],
            trusts: random.bool(),
            looks_ahead: random.bool(),
            share,
            pause,
            next_tries: [self.work.spent() + pause * u64::from(random.bool()), 0],
        }
    }

    /// Adds a node in the cursor's marking to the path.
    #[inline]
    fn enter(&mut self, node: NodeId, walk: &mut Walk) {
        let Tools {
            cursor,
            glance,
            outlook,
            ways,
            ..
        } = &mut *self.tools;
        let view = View {
            board: self.board,
            outlook,
            cursor,
        };
        let open = walk
            .preference
            .open_ways(node, view, glance, ways, self.work);
        walk.path
            .push(cursor.hash(), (node, self.board.arena.priority(node)), open);
        self.work
            .spend(if walk.path.seen() < 1 << 14 { 60 } else { 110 });
    }

    fn leave(&mut self, walk: &mut Walk) {
        walk.path.pop();
        self.work.spend(25);
        if let Some((transition, times)) = walk.path.top().and_then(|(frame, _)| frame.hop.firing) {
            self.tools.cursor.undo((transition, times), &mut walk.lost);
            walk.bias.note((transition, -times));
        }
    }

    /// Whether the duties of the current way let the walk take it. If not, the way is given up or put off.
    fn is_ready(&mut self, way: u32, walk: &mut Walk) -> Result<bool, Failure> {
        let Tools {
            cursor,
            glance,
            outlook,
            ways,
            ..
        } = &mut *self.tools;
        let (view, is_last) = (
            View {
                board: self.board,
                outlook,
                cursor,
            },
            ways[way].end == End::Won,
        );
        let (duties, open) = (
            &ways[way].duties,
            walk.path.top().map_or(&mut [][..], |top| top.1),
        );
        let can_store = !self.board.is_full();
        if walk.trusts && !is_last && can_store
            || duties
                .iter()
                .all(|&id| glance.winner(view, id, self.work) == Some(walk.player))
        {
            return Ok(true);
        }
        // Where a walk is stuck, few markings lie ahead. So the tries there have a clock of their own.
        let is_stuck = open.iter().all(|&way| ways[way].end == End::Won);
        let next_try = &mut walk.next_tries[usize::from(is_stuck)];
        let is_early = is_last && self.work.spent() < *next_try;
        if is_early && !is_stuck {
            open.rotate_right(1);
            return Ok(false);
        }
        let mut is_done = false;
        if can_store && !is_early {
            let (duties, marking) = (duties.clone(), cursor.marking().to_vec());
            let state = self.board.add(&marking, self.work)?;
            is_done = self.prove_all(walk.player, state, &duties, walk.share)?;
            self.tools.cursor.load(&marking);
            if is_last {
                *next_try = self.work.spent() + walk.pause;
            }
        }
        if !is_done {
            walk.path.give_up_way();
        }
        Ok(is_done)
    }

    /// A firing that closes a cycle of the player's, or else leads to a new position.
    #[inline]
    fn pick(
        &mut self,
        [node, step, then]: [NodeId; 3],
        is_free: bool,
        walk: &mut Walk,
    ) -> Result<Option<Firing>, Failure> {
        let Tools {
            cursor,
            outlook,
            guides,
            ..
        } = &mut *self.tools;
        let arena = self.board.arena;
        let among = match arena.node(step) {
            Node::Step(_, among, _) if among.len() < cursor.lacking().len() => Some(among),
            _ => None,
        };
        let is_among =
            |id: TransitionId| among.is_none_or(|among| among.binary_search(&id).is_ok());
        let arrival = |cursor: &Cursor, firing| walk.path.arrival(cursor.hash_after(firing), then);
        if walk.looks_ahead && is_good(arena.priority(then), walk.player) {
            self.work.spend(5 * cursor.enabled().len() as u64);
            let closes = |id| matches!(arrival(cursor, (id, 1)), Arrival::Cycle(_));
            if let Some(&id) = cursor
                .enabled()
                .iter()
                .find(|&&id| closes(id) && is_among(id))
            {
                return Ok(Some((id, 1)));
            }
        }
        let view = View {
            board: self.board,
            outlook,
            cursor,
        };
        walk.bias.aim(walk.player, node, view, guides, self.work);
        let is_allowed =
            |cursor: &Cursor, id| is_among(id) && arrival(cursor, (id, 1)) != Arrival::Old;
        let chosen = walk
            .bias
            .pick(cursor, guides, is_free, is_allowed, self.work)?;
        Ok(
            chosen.map(|id| match is_free.then(|| walk.bias.times(id, cursor)) {
                Some(times @ 2..) if arrival(cursor, (id, times)) == Arrival::New => (id, times),
                _ => (id, 1),
            }),
        )
    }
}
