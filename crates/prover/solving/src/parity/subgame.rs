//! A compact copy of a part of a game.

use super::Arena;
use super::board::{Board, NO_CHOICE};
use super::zielonka::sort_by_priority;
use mucert_graphs::tables::table;
use mucert_inputs::{Error, Player, limits};

/// A list of vertices for each vertex.
#[derive(Default)]
pub(super) struct Edges {
    starts: Vec<u32>,
    ends: Vec<u32>,
}

impl Edges {
    #[inline]
    pub fn of(&self, v: u32) -> &[u32] {
        &self.ends[self.starts[v as usize] as usize..self.starts[v as usize + 1] as usize]
    }

    /// The predecessors in a graph of `len` vertices, whose edges are within the limit.
    pub fn reversed<I: Iterator<Item = u32>>(
        len: usize,
        successors: impl Fn(u32) -> I,
    ) -> Result<Edges, Error> {
        let mut starts = limits::filled(0u32, len + 2)?;
        for v in 0..len as u32 {
            successors(v).for_each(|to| starts[to as usize + 2] += 1);
        }
        for v in 2..len + 2 {
            starts[v] += starts[v - 1];
        }
        let mut ends = limits::filled(0, starts[len + 1] as usize)?;
        for v in 0..len as u32 {
            for to in successors(v) {
                let place = &mut starts[to as usize + 1];
                ends[*place as usize] = v;
                *place += 1;
            }
        }
        Ok(Edges { starts, ends })
    }
}

/// Scratch space for making subgames of one game: each vertex's new number plus one, or zero.
pub(super) struct Numbering(Vec<u32>);

impl Numbering {
    pub fn new(arena: &impl Arena) -> Result<Self, Error> {
        limits::filled(0, arena.len()).map(Numbering)
    }
}

/// Some vertices of a game, numbered from the highest priority down, without self-loops.
pub(super) struct Subgame {
    originals: Vec<u32>,
    owners: Vec<Player>,
    priorities: Vec<u32>,
    pub forward: Edges,
    backward: Edges,
}

impl Subgame {
    pub fn new(
        arena: &impl Arena,
        mut originals: Vec<u32>,
        Numbering(numbers): &mut Numbering,
    ) -> Result<Self, Error> {
        sort_by_priority(arena, &mut originals)?;
        let len = originals.len();
        for (number, &v) in (1..).zip(&originals) {
            numbers[v as usize] = number;
        }
        let (mut owners, mut priorities) = (table(len)?, table(len)?);
        let (mut starts, mut ends) = (table(len + 1)?, Vec::new());
        starts.push(0);
        for &v in &originals {
            owners.push(arena.owner(v));
            priorities.push(arena.priority(v));
            for to in arena.successors(v) {
                if to != v && numbers[to as usize] != 0 {
                    limits::push(&mut ends, numbers[to as usize] - 1)?;
                }
            }
            limits::TRANSITIONS.check(ends.len() as u64)?;
            starts.push(ends.len() as u32);
        }
        for &v in &originals {
            numbers[v as usize] = 0;
        }
        let forward = Edges { starts, ends };
        let backward = Edges::reversed(len, |v| forward.of(v).iter().copied())?;
        Ok(Subgame {
            originals,
            owners,
            priorities,
            forward,
            backward,
        })
    }

    /// The vertices from `first` on, plus their edges: the work of one pass over them.
    #[inline]
    pub fn size_from(&self, first: u32) -> u64 {
        let edges = self.forward.ends.len() - self.forward.starts[first as usize] as usize;
        (self.len() - first as usize + edges) as u64
    }

    pub fn originals(&self) -> &[u32] {
        &self.originals
    }

    /// Gives `v` to its winner on the board of the original game, unless it is held there.
    pub fn copy_back(&self, board: &mut Board<impl Arena>, v: u32, winner: Player, choice: u32) {
        let original = self.originals[v as usize];
        if board.is_free(original) {
            let choice = self.originals.get(choice as usize);
            board.take(original, winner, choice.copied().unwrap_or(NO_CHOICE));
        }
    }
}

impl Arena for Subgame {
    fn len(&self) -> usize {
        self.originals.len()
    }

    #[inline]
    fn owner(&self, v: u32) -> Player {
        self.owners[v as usize]
    }

    #[inline]
    fn priority(&self, v: u32) -> u32 {
        self.priorities[v as usize]
    }

    #[inline]
    fn successors(&self, v: u32) -> impl Iterator<Item = u32> {
        self.forward.of(v).iter().copied()
    }

    #[inline]
    fn predecessors(&self, v: u32) -> impl Iterator<Item = u32> {
        self.backward.of(v).iter().copied()
    }
}
