//! A parity game in flat adjacency arrays.

pub(crate) mod pgsolver;
mod shortcut;
mod solution;
mod statement;

pub use solution::{Solution, SolutionEntry};

use crate::{Error, System, open};
use std::io::Read;
use std::path::Path;

/// A player. In model checking, `Even` is the proponent and `Odd` the opponent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Player {
    /// Player 0, who wins a play that an even priority decides.
    Even,
    /// Player 1, who wins a play that an odd priority decides.
    Odd,
}

impl Player {
    /// The player whom a priority favours.
    #[inline]
    pub fn of(priority: u32) -> Player {
        match priority % 2 {
            0 => Player::Even,
            _ => Player::Odd,
        }
    }

    /// The other player.
    #[inline]
    pub fn other(self) -> Player {
        match self {
            Player::Even => Player::Odd,
            Player::Odd => Player::Even,
        }
    }
}

/// A vertex, by its rank among the ids in the file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct VertexId(pub u32);

#[derive(Clone, Copy, Debug)]
struct Vertex {
    id: u32,
    priority: u32,
    owner: Player,
    /// Its successors are `edges[start..end]`.
    start: u32,
    end: u32,
}

/// A parity game with at least one vertex. A vertex may have no successor.
#[derive(Clone, Debug)]
pub struct ParityGame {
    /// In ascending order of id.
    vertices: Vec<Vertex>,
    edges: Vec<VertexId>,
    pub(crate) warnings: Vec<String>,
}

impl ParityGame {
    /// Reads a file, or standard input for `-`.
    pub fn open(path: &Path) -> Result<Self, Error> {
        let (name, input) = open(path)?;
        ParityGame::read(&name, input)
    }

    /// Reads a stream that messages call `name`.
    pub fn read(name: &str, input: impl Read) -> Result<Self, Error> {
        System::read(name, input)?.into_game(name)
    }

    /// The number of vertices.
    pub fn vertex_count(&self) -> usize {
        self.vertices.len()
    }

    /// The id that the file gives to a vertex.
    #[inline]
    pub fn id(&self, vertex: VertexId) -> u32 {
        self.vertices[vertex.0 as usize].id
    }

    /// The vertex with this id in the file.
    #[inline]
    #[expect(
        clippy::disallowed_methods,
        reason = "a search that finds nothing is no error"
    )]
    pub fn vertex(&self, id: u32) -> Option<VertexId> {
        let rank = match self.vertices.get(id as usize) {
            Some(vertex) if vertex.id == id => id as usize,
            _ => self
                .vertices
                .binary_search_by_key(&id, |vertex| vertex.id)
                .ok()?,
        };
        Some(VertexId(rank as u32))
    }

    /// Who moves at a vertex.
    #[inline]
    pub fn owner(&self, vertex: VertexId) -> Player {
        self.vertices[vertex.0 as usize].owner
    }

    /// The priority of a vertex.
    #[inline]
    pub fn priority(&self, vertex: VertexId) -> u32 {
        self.vertices[vertex.0 as usize].priority
    }

    /// The successors of a vertex, in the order of the file.
    #[inline]
    pub fn successors(&self, vertex: VertexId) -> &[VertexId] {
        let Vertex { start, end, .. } = self.vertices[vertex.0 as usize];
        &self.edges[start as usize..end as usize]
    }
}
