//! Orders all plays under two fixed strategies, in time that the number of priorities does not affect.
//!
//! Each vertex has one successor, so the plays form trees. The value of a play is the sum of a
//! weight for each vertex, positive if its priority favours the player, and larger than all lower
//! weights together. So the subtree of a tree's highest vertex lies wholly above the rest of the
//! tree, or wholly below. Joining the subtrees from the lowest priority up, as Kruskal's algorithm
//! does, therefore sorts the values without ever writing one down.

use super::Arena;
use super::subgame::Subgame;
use mucert_graphs::table;
use mucert_inputs::{Error, Player, limits};

/// A play ends in one of these nodes, which are in the order of their values. A play that ends in a
/// cycle counts as ending in the first or the last.
pub(super) const LOST: u32 = 0;
pub(super) const RETREATED: u32 = 1;
pub(super) const WON: u32 = 2;
/// The node of vertex `v` is `v + ENDS`. So a smaller node has a higher priority.
pub(super) const ENDS: u32 = 3;

/// A node, as the root of the part of its subtree that has been joined to it.
#[derive(Clone, Copy, Default)]
struct Part {
    /// Once the part has been joined itself: a higher node of the same tree.
    link: u32,
    /// The rank of this node minus that of `link`, modulo 2³².
    offset: u32,
    /// How many nodes of the part have a smaller value than the root, and how many a larger one.
    sides: [u32; 2],
}

pub(super) struct Valuation {
    favours: Vec<bool>,
    parts: Vec<Part>,
    /// For each node, the number of nodes with a smaller value.
    ranks: Vec<u32>,
    /// The smallest rank of a play with each end.
    lowest: [u32; ENDS as usize],
}

impl Valuation {
    /// Values are those of `player`.
    pub fn new(game: &Subgame, player: Player) -> Result<Self, Error> {
        let nodes = game.len() + ENDS as usize;
        let mut favours = table(nodes)?;
        favours.extend([false; ENDS as usize]);
        favours.extend((0..game.len() as u32).map(|v| Player::of(game.priority(v)) == player));
        Ok(Valuation {
            favours,
            parts: limits::filled(Part::default(), nodes)?,
            ranks: limits::filled(0, nodes)?,
            lowest: [0; ENDS as usize],
        })
    }

    #[inline]
    pub fn ranks(&self) -> &[u32] {
        &self.ranks
    }

    /// The plays from this rank up end in `end`, or in a better end.
    pub fn lowest(&self, end: u32) -> u32 {
        self.lowest[end as usize]
    }

    /// Ranks the plays in which each node is followed by its `next`.
    pub fn update(&mut self, next: &[u32]) {
        let parts = &mut self.parts[..next.len()];
        let (favours, ranks) = (&self.favours[..next.len()], &mut self.ranks[..next.len()]);
        for node in (ENDS as usize..next.len()).rev() {
            let favours = favours[node];
            let mut root = root_above(parts, next[node], node as u32);
            if root == node as u32 {
                root = if favours { WON } else { LOST };
            }
            let (own, side) = (parts[node].sides, usize::from(favours));
            let filled = &mut parts[root as usize].sides[side];
            let distance = *filled + own[1 - side] + 1;
            *filled = distance + own[side];
            parts[node] = Part {
                link: root,
                offset: [distance.wrapping_neg(), distance][side],
                sides: [0, 0],
            };
        }

        let mut ranked = 0;
        for end in 0..ENDS as usize {
            let [below, above] = std::mem::take(&mut parts[end].sides);
            (self.lowest[end], ranks[end]) = (ranked, ranked + below);
            ranked += below + 1 + above;
        }
        for node in ENDS as usize..next.len() {
            let Part { link, offset, .. } = parts[node];
            ranks[node] = ranks[link as usize].wrapping_add(offset);
        }
    }
}

/// The root of the part of `from`, when the nodes after `last` have been joined. It halves the path
/// that it follows.
#[inline]
fn root_above(parts: &mut [Part], mut from: u32, last: u32) -> u32 {
    while from > last {
        let Part { link, offset, .. } = parts[from as usize];
        if link <= last {
            return link;
        }
        let above = parts[link as usize];
        let part = &mut parts[from as usize];
        (part.link, part.offset) = (above.link, offset.wrapping_add(above.offset));
        from = above.link;
    }
    from
}
