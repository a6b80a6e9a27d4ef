//! The stack of a walk, and the positions that it has seen. It knows markings only by their hashes.

use crate::outlook::is_good;
use crate::trail::Hop;
use mucert_kernel::Player;
use mucert_regions::NodeId;
use rustc_hash::FxHashMap;

/// In place of a depth: the position is no longer on the path.
const LEFT: u32 = u32::MAX;

/// A position on the path.
pub(crate) struct Frame {
    pub hop: Hop,
    /// How often the walk has gone on by the current way. Its duties come before the first time.
    pub tries: u32,
    key: u64,
    priority: u32,
    /// The last frame before it with a higher priority.
    higher: Option<u32>,
    /// Its ways that are still open start here.
    first_open: u32,
}

/// What a move leads to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Arrival {
    New,
    /// The frame at this depth, by a cycle that the player wins.
    Cycle(u32),
    Old,
}

pub(crate) struct Path {
    player: Player,
    frames: Vec<Frame>,
    /// For each frame its open ways, with the current one last.
    open: Vec<u32>,
    /// The depth of each position, by its key.
    seen: FxHashMap<u64, u32>,
}

#[inline]
fn key(hash: u64, node: NodeId) -> u64 {
    hash.wrapping_add(u64::from(node.0).wrapping_mul(0xd6e8_feb8_6659_fd93))
}

impl Path {
    pub fn new(player: Player) -> Self {
        let (frames, open, seen) = Default::default();
        Path {
            player,
            frames,
            open,
            seen,
        }
    }

    /// The number of positions that it has seen.
    #[inline]
    pub fn seen(&self) -> usize {
        self.seen.len()
    }

    /// The last frame, and its open ways.
    #[inline]
    pub fn top(&mut self) -> Option<(&mut Frame, &mut [u32])> {
        let frame = self.frames.last_mut()?;
        let open = &mut self.open[frame.first_open as usize..];
        Some((frame, open))
    }

    /// Where a move from the last frame leads.
    #[inline]
    pub fn arrival(&self, hash: u64, node: NodeId) -> Arrival {
        let (Some(&depth), Some(mut highest)) =
            (self.seen.get(&key(hash, node)), self.frames.last())
        else {
            return Arrival::New;
        };
        while let Some(higher) = highest.higher.filter(|&higher| higher >= depth) {
            highest = &self.frames[higher as usize];
        }
        match depth != LEFT && is_good(highest.priority, self.player) {
            true => Arrival::Cycle(depth),
            false => Arrival::Old,
        }
    }

    #[inline]
    pub fn push(
        &mut self,
        hash: u64,
        (node, priority): (NodeId, u32),
        open: impl Iterator<Item = u32>,
    ) {
        let (key, depth) = (key(hash, node), self.frames.len() as u32);
        let mut higher = depth.checked_sub(1);
        while let Some(frame) = higher
            .map(|index| &self.frames[index as usize])
            .filter(|own| own.priority <= priority)
        {
            higher = frame.higher;
        }
        self.seen.insert(key, depth);
        self.frames.push(Frame {
            hop: Hop {
                node,
                way: 0,
                firing: None,
            },
            tries: 0,
            key,
            priority,
            higher,
            first_open: self.open.len() as u32,
        });
        self.open.extend(open);
    }

    /// The last frame has no open way.
    pub fn pop(&mut self) {
        self.seen
            .extend(self.frames.pop().map(|frame| (frame.key, LEFT)));
    }

    /// The last frame goes on to its next way.
    pub fn give_up_way(&mut self) {
        self.open.pop();
        if let Some(frame) = self.frames.last_mut() {
            frame.tries = 0;
        }
    }

    pub fn into_hops(self) -> Vec<Hop> {
        self.frames.into_iter().map(|frame| frame.hop).collect()
    }
}
