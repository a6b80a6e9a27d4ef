//! A parity game in flat adjacency arrays.

use crate::pgsolver;
use mucert_kernel::Player;
use mucert_text::{Error, Lines, open};
use std::io::Read;
use std::path::Path;

/// A vertex, by its rank among the ids in the file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct VertexId(pub u32);

#[derive(Clone, Copy, Debug)]
pub(crate) struct Vertex {
    pub(crate) id: u32,
    pub(crate) priority: u32,
    pub(crate) owner: Player,
    /// Its successors are `edges[start..end]`.
    pub(crate) start: u32,
    pub(crate) end: u32,
}

/// A parity game with at least one vertex. A vertex may have no successor.
#[derive(Clone, Debug)]
pub struct ParityGame {
    /// In ascending order of id.
    pub(crate) vertices: Vec<Vertex>,
    pub(crate) edges: Vec<VertexId>,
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
        let mut lines = Lines::new(name, input)?;
        if !(lines.next()? && ParityGame::starts(&lines)) {
            return Err(lines.file_error("not a parity game, which starts with `parity N;`"));
        }
        pgsolver::read(&mut lines, None)
    }

    /// Whether the first line, at whose start the cursor is, is in PGSolver's format.
    pub fn starts(lines: &Lines) -> bool {
        lines.starts_with("parity") || lines.starts_with("start") || lines.at_digit()
    }

    /// What was odd about the file, ready to print.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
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
