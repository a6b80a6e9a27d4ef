//! Looks for one play that a player wins: a path to a position that is won, or a lasso.
//!
//! A walk avoids the positions that it has seen, and goes back when it is stuck. So it is a depth-first
//! search, in the order of its bias. It keeps only hashes, and stores no marking unless it has duties.

use crate::attempt::{Attempt, Tools};
use crate::board::Position;
use crate::cursor::{Cursor, Firing, scatter};
use crate::glance::View;
use crate::guides::Bias;
use crate::outlook::is_good;
use crate::trail::Hop;
use crate::ways::End;
use mucert_format::Failure;
use mucert_kernel::Player;
use mucert_nets::{StateId, TransitionId};
use mucert_regions::{Node, NodeId};
use rustc_hash::FxHashMap;

/// A walk sees at most one position for so many bytes of the limit.
const BYTES_SEEN: usize = 512;
/// In place of a depth: the position is no longer on the path.
const LEFT: u32 = u32::MAX;

/// A position on the path.
struct Frame {
    hop: Hop,
    key: u64,
    priority: u32,
    /// The last frame before it with a higher priority.
    higher: Option<u32>,
    /// Its ways that are still open start here in [`Path::open`].
    first_open: u32,
    /// Whether the duties of its current way are dealt with.
    is_ready: bool,
}

#[derive(Default)]
struct Path {
    frames: Vec<Frame>,
    /// For each frame its open ways, with the current one last.
    open: Vec<u32>,
    /// The depth of each position, by its key.
    seen: FxHashMap<u64, u32>,
    lost: Vec<i64>,
}

#[inline]
fn key(hash: u64, node: NodeId) -> u64 {
    hash.wrapping_add(u64::from(node.0).wrapping_mul(0xd6e8_feb8_6659_fd93))
}

impl Path {
    /// Whether a move back to a depth closes a cycle that a player wins.
    #[inline]
    fn closes(&self, depth: u32, player: Player) -> bool {
        let mut highest = &self.frames[self.frames.len() - 1];
        while let Some(higher) = highest.higher.filter(|&higher| higher >= depth) {
            highest = &self.frames[higher as usize];
        }
        depth != LEFT && is_good(highest.priority, player)
    }

    fn give_up_way(&mut self) {
        self.open.pop();
        self.frames
            .last_mut()
            .into_iter()
            .for_each(|frame| frame.is_ready = false);
    }
}

/// How one walk behaves.
struct Style {
    player: Player,
    bias: Bias,
    salt: u64,
    /// The chance in 256 that it moves on in the formula when it could also wait.
    eagerness: u8,
    /// Whether the duties on the way are left until the play is known.
    trusts: bool,
    /// Whether it looks at every successor for one that closes a cycle.
    looks_ahead: bool,
    /// The work for one duty, the work between two tries to end in duties, and the time of the next.
    share: u64,
    pause: u64,
    next_try: u64,
}

impl Attempt<'_, '_> {
    /// Whether the position is won. The cursor is in its marking, and ends anywhere.
    pub fn walk(&mut self, player: Player, start: Position, budget: u64) -> Result<bool, Failure> {
        let (deadline, mut path) = (self.work.spent() + budget, Path::default());
        let mut style = self.style(player, start.0, budget);
        let most_seen = (self.board.limit.0 / BYTES_SEEN).clamp(1 << 14, 1 << 22);
        self.enter(start.1, &mut path, &mut style);
        while self.is_before(deadline)
            && path.seen.len() < most_seen
            && !self.tools.cursor.has_overflowed()
        {
            let Some(frame) = path.frames.last_mut() else {
                break;
            };
            let Some(&way) = path.open[frame.first_open as usize..].last() else {
                self.leave(&mut path, &mut style);
                continue;
            };
            (frame.hop.way, frame.hop.firing) = (way, None);
            let (node, was_ready) = (frame.hop.node, std::mem::replace(&mut frame.is_ready, true));
            if !was_ready
                && !self.tools.ways[way].duties.is_empty()
                && !self.do_duties(way, &mut style)?
            {
                path.give_up_way();
                continue;
            }
            let next = match self.tools.ways[way].end {
                End::Won => {
                    return self.commit(player, start.0, hops(path), None, (style.share, budget));
                }
                End::Stay(next) => {
                    path.give_up_way();
                    next
                }
                End::Step {
                    node: step,
                    then,
                    is_free,
                } => {
                    let Some(firing) = self.pick([node, step, then], is_free, &path, &mut style)?
                    else {
                        path.give_up_way();
                        continue;
                    };
                    self.tools.cursor.fire(firing, &mut path.lost);
                    style.bias.note(firing);
                    path.frames
                        .last_mut()
                        .into_iter()
                        .for_each(|frame| frame.hop.firing = Some(firing));
                    then
                }
            };
            match path.seen.get(&key(self.tools.cursor.hash(), next)) {
                _ if self.tools.cursor.has_overflowed() => {}
                None => self.enter(next, &mut path, &mut style),
                Some(&depth) if path.closes(depth, player) => {
                    return self.commit(
                        player,
                        start.0,
                        hops(path),
                        Some(depth as usize),
                        (style.share, budget),
                    );
                }
                // Only a way that stays gets here: no step to such a position is picked.
                Some(_) => {}
            }
        }
        Ok(false)
    }

    fn style(&mut self, player: Player, state: StateId, budget: u64) -> Style {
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
        Style {
            player,
            bias: Bias::new(random, guides, transitions, state == StateId(0)),
            salt: random.u64(..),
            eagerness: [255, 255, 255, 128, 8][random.usize(..5)],
            trusts: random.bool(),
            looks_ahead: random.bool(),
            share,
            pause,
            next_try: self.work.spent() + pause * u64::from(random.bool()),
        }
    }

    /// Adds a node in the cursor's marking to the path.
    #[inline]
    fn enter(&mut self, node: NodeId, path: &mut Path, style: &mut Style) {
        let Tools {
            cursor,
            glance,
            outlook,
            ways,
            random,
            ..
        } = &mut *self.tools;
        let (board, player, first_open) = (&*self.board, style.player, path.open.len());
        let view = View {
            board,
            outlook,
            cursor,
        };
        for index in ways.from(player, node, board, outlook) {
            let way = &ways[index];
            self.work.spend(8);
            let mut winner = |&id: &NodeId| glance.winner(view, id, self.work);
            if way.conditions.iter().all(|id| winner(id) == Some(player))
                && way
                    .duties
                    .iter()
                    .all(|id| winner(id) != Some(player.other()))
            {
                path.open.push(index);
            }
        }
        if path.open.len() > first_open + 1 {
            let is_eager = random.u8(..) <= style.eagerness;
            self.work.spend(15 * (path.open.len() - first_open) as u64);
            path.open[first_open..].sort_unstable_by_key(|&index| {
                let class = match ways[index].end {
                    End::Won => 4 + u8::from(ways[index].duties.is_empty()),
                    End::Stay(next) | End::Step { then: next, .. } => {
                        let is_good = is_good(board.arena.priority(next), player);
                        match is_eager {
                            true => {
                                u8::from(is_good || next != node)
                                    + u8::from(is_good && style.salt & 1 == 0)
                            }
                            false => u8::from(next == node),
                        }
                    }
                };
                (class, scatter(style.salt ^ u64::from(index)))
            });
        }
        let (priority, depth) = (board.arena.priority(node), path.frames.len() as u32);
        let mut higher = depth.checked_sub(1);
        while let Some(frame) = higher
            .map(|index| &path.frames[index as usize])
            .filter(|own| own.priority <= priority)
        {
            higher = frame.higher;
        }
        let key = key(cursor.hash(), node);
        path.seen.insert(key, depth);
        path.frames.push(Frame {
            hop: Hop {
                node,
                way: 0,
                firing: None,
            },
            key,
            priority,
            higher,
            first_open: first_open as u32,
            is_ready: false,
        });
        self.work
            .spend(if path.seen.len() < 1 << 14 { 60 } else { 110 });
    }

    fn leave(&mut self, path: &mut Path, style: &mut Style) {
        path.seen
            .extend(path.frames.pop().map(|frame| (frame.key, LEFT)));
        self.work.spend(25);
        if let Some((transition, times)) = path.frames.last().and_then(|frame| frame.hop.firing) {
            self.tools.cursor.undo((transition, times), &mut path.lost);
            style.bias.note((transition, -times));
        }
    }

    /// Whether the walk may take a way in the cursor's marking.
    fn do_duties(&mut self, way: u32, style: &mut Style) -> Result<bool, Failure> {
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
        let duties = &ways[way].duties;
        if duties
            .iter()
            .all(|&id| glance.winner(view, id, self.work) == Some(style.player))
        {
            return Ok(true);
        } else if self.board.is_full() || is_last && self.work.spent() < style.next_try {
            return Ok(false);
        } else if style.trusts && !is_last {
            return Ok(true);
        }
        let (duties, marking) = (duties.clone(), cursor.marking().to_vec());
        let state = self.board.add(&marking, self.work)?;
        let is_done = self.prove_all(style.player, state, &duties, style.share)?;
        self.tools.cursor.load(&marking);
        if is_last {
            style.next_try = self.work.spent() + style.pause;
        }
        Ok(is_done)
    }

    /// A firing that closes a cycle of the player's, or else leads to a new position.
    #[inline]
    fn pick(
        &mut self,
        [node, step, then]: [NodeId; 3],
        is_free: bool,
        path: &Path,
        style: &mut Style,
    ) -> Result<Option<Firing>, Failure> {
        let Tools {
            cursor,
            outlook,
            guides,
            ..
        } = &mut *self.tools;
        let (player, arena) = (style.player, self.board.arena);
        let among = match arena.node(step) {
            Node::Step(_, among, _) if among.len() < cursor.lacking().len() => Some(among),
            _ => None,
        };
        let is_among =
            |id: TransitionId| among.is_none_or(|among| among.binary_search(&id).is_ok());
        let depth = |cursor: &Cursor, firing| {
            path.seen
                .get(&key(cursor.hash_after(firing), then))
                .copied()
        };
        if style.looks_ahead && is_good(arena.priority(then), player) {
            self.work.spend(5 * cursor.enabled().len() as u64);
            let closes =
                |id| depth(cursor, (id, 1)).is_some_and(|depth| path.closes(depth, player));
            if let Some(&id) = cursor
                .enabled()
                .iter()
                .find(|&&id| closes(id) && is_among(id))
            {
                return Ok(Some((id, 1)));
            }
        }
        style.bias.aim(
            player,
            node,
            View {
                board: self.board,
                outlook,
                cursor,
            },
            guides,
            self.work,
        );
        let is_allowed = |cursor: &Cursor, id| {
            is_among(id) && depth(cursor, (id, 1)).is_none_or(|depth| path.closes(depth, player))
        };
        let chosen = style
            .bias
            .pick(cursor, guides, is_free, is_allowed, self.work)?;
        Ok(
            chosen.map(|id| match is_free.then(|| style.bias.times(id, cursor)) {
                Some(times @ 2..) if depth(cursor, (id, times)).is_none() => (id, times),
                _ => (id, 1),
            }),
        )
    }
}

fn hops(path: Path) -> Vec<Hop> {
    path.frames.into_iter().map(|frame| frame.hop).collect()
}
