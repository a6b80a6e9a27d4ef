//! A compact copy of a part of a game.

use super::Arena;
use super::board::{Board, NO_CHOICE};
use super::zielonka::sort_by_priority;
use mucert_graphs::{Adjacency, table};
use mucert_inputs::{Error, Player, limits};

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
    pub forward: Adjacency,
    backward: Adjacency,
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
        let mut forward = Adjacency::with_room(len, 0)?;
        for &v in &originals {
            owners.push(arena.owner(v));
            priorities.push(arena.priority(v));
            for to in arena.successors(v) {
                if to != v && numbers[to as usize] != 0 {
                    limits::push(forward.entries_mut(), numbers[to as usize] - 1)?;
                }
            }
            forward.end_list()?;
        }
        for &v in &originals {
            numbers[v as usize] = 0;
        }
        let backward = Adjacency::reversed(len, |v| forward.of(v).iter().copied())?;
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
        let edges = self.forward.of_all(first as usize..self.len()).len();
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
