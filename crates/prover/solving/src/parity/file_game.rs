//! A game from a file, with its edges reversed.

use super::Arena;
use mucert_graphs::Adjacency;
use mucert_inputs::{Error, ParityGame, Player, VertexId, limits};

pub(super) struct FileGame<'a> {
    game: &'a ParityGame,
    min_parity: bool,
    backward: Adjacency,
}

impl<'a> FileGame<'a> {
    pub fn new(game: &'a ParityGame, min_parity: bool) -> Result<Self, Error> {
        let backward = Adjacency::reversed(game.vertex_count(), |v| successors(game, v))?;
        Ok(FileGame {
            backward,
            ..FileGame::without_predecessors(game, min_parity)
        })
    }

    /// For work that follows no edge backwards, while the edges are being reversed.
    pub fn without_predecessors(game: &'a ParityGame, min_parity: bool) -> Self {
        FileGame {
            game,
            min_parity,
            backward: Adjacency::default(),
        }
    }
}

#[inline]
fn successors(game: &ParityGame, v: u32) -> impl Iterator<Item = u32> {
    game.successors(VertexId(v)).iter().map(|to| to.0)
}

impl Arena for FileGame<'_> {
    fn len(&self) -> usize {
        self.game.vertex_count()
    }

    #[inline]
    fn owner(&self, v: u32) -> Player {
        self.game.owner(VertexId(v))
    }

    #[inline]
    fn priority(&self, v: u32) -> u32 {
        let priority = self.game.priority(VertexId(v));
        if self.min_parity {
            // The limit is even, so this turns the order round and keeps each parity.
            limits::GAME_NUMBER.most() as u32 - priority
        } else {
            priority
        }
    }

    #[inline]
    fn successors(&self, v: u32) -> impl Iterator<Item = u32> {
        successors(self.game, v)
    }

    #[inline]
    fn predecessors(&self, v: u32) -> impl Iterator<Item = u32> {
        self.backward.of(v).iter().copied()
    }
}
