//! A game that is written down one vertex at a time.

use super::Arena;
use mucert_graphs::Adjacency;
use mucert_inputs::{Error, Player};

/// A game whose vertices and edges are in lists.
pub struct Listed<'a> {
    vertices: &'a [(Player, u32)],
    forward: &'a Adjacency,
    backward: Adjacency,
}

impl<'a> Listed<'a> {
    /// Each vertex has an owner, a priority, and a list of successors.
    pub fn new(vertices: &'a [(Player, u32)], forward: &'a Adjacency) -> Result<Self, Error> {
        let successors = |v: u32| forward.of(v).iter().copied();
        Ok(Listed {
            vertices,
            forward,
            backward: Adjacency::reversed(vertices.len(), successors)?,
        })
    }
}

impl Arena for Listed<'_> {
    fn len(&self) -> usize {
        self.vertices.len()
    }

    fn owner(&self, v: u32) -> Player {
        self.vertices[v as usize].0
    }

    fn priority(&self, v: u32) -> u32 {
        self.vertices[v as usize].1
    }

    fn successors(&self, v: u32) -> impl Iterator<Item = u32> {
        self.forward.of(v).iter().copied()
    }

    fn predecessors(&self, v: u32) -> impl Iterator<Item = u32> {
        self.backward.of(v).iter().copied()
    }
}
