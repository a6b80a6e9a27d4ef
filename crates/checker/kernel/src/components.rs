//! Strongly connected components, by the path-based search with explicit stacks.

use crate::{Exhausted, memory};

/// A directed graph on the vertices 0, 1, …, written down one vertex at a time.
pub struct Graph {
    /// Vertex `v` has the successors `edges[offsets[v]..offsets[v + 1]]`.
    offsets: Vec<u32>,
    /// The targets of all edges, in the order of their sources.
    pub edges: Vec<u32>,
}

impl Graph {
    /// A graph without vertices.
    #[expect(clippy::new_without_default)]
    pub fn new() -> Self {
        let (offsets, edges) = (vec![0], Vec::new());
        Graph { offsets, edges }
    }

    /// The edges added since the last call are those of the next vertex.
    #[inline(always)]
    pub fn end_vertex(&mut self) -> Result<(), Exhausted> {
        memory::push(&mut self.offsets, memory::stored(self.edges.len())?)
    }

    /// The number of vertices that are written down.
    #[inline]
    pub fn vertex_count(&self) -> usize {
        self.offsets.len() - 1
    }

    /// The index in `edges` of a vertex's first edge.
    #[inline]
    pub fn first_edge(&self, vertex: u32) -> u32 {
        self.offsets[vertex as usize]
    }

    /// The targets of a vertex's edges.
    #[inline]
    pub fn successors(&self, vertex: u32) -> &[u32] {
        let vertex = vertex as usize;
        &self.edges[self.offsets[vertex] as usize..self.offsets[vertex + 1] as usize]
    }
}

/// The mark of a vertex that is in the subgraph and not yet visited.
const NEW: u32 = u32::MAX;
/// The mark of a vertex that is outside the subgraph, or whose component is complete.
const CLOSED: u32 = 0;

/// Decomposes subgraphs of one graph.
pub struct Search<'a> {
    graph: &'a Graph,
    /// `NEW`, `CLOSED`, or the vertex's height on `open`, counted from 1.
    marks: Vec<u32>,
    /// The visited vertices whose component is not complete.
    open: Vec<u32>,
    /// The heights at which `open` is cut into pieces that are each strongly connected.
    roots: Vec<u32>,
    /// The current path: each vertex with the number of its edges already followed.
    path: Vec<(u32, u32)>,
}

impl<'a> Search<'a> {
    /// A search that can be used for any number of subgraphs.
    pub fn new(graph: &'a Graph) -> Result<Self, Exhausted> {
        Ok(Search {
            graph,
            marks: memory::filled(CLOSED, graph.vertex_count())?,
            open: Vec::new(),
            roots: Vec::new(),
            path: Vec::new(),
        })
    }

    /// Calls `found` on each component of the subgraph on `vertices` that has a cycle.
    pub fn cyclic_components<E: From<Exhausted>>(
        &mut self,
        vertices: &[u32],
        mut found: impl FnMut(&[u32]) -> Result<(), E>,
    ) -> Result<(), E> {
        for &vertex in vertices {
            self.marks[vertex as usize] = NEW;
        }
        // Vertices are mostly numbered breadth-first. From the last, the search stays shallow.
        for &start in vertices.iter().rev() {
            self.arrive(start)?;
            while let Some((vertex, followed)) = self.path.last_mut() {
                let (vertex, successors) = (*vertex, self.graph.successors(*vertex));
                if let Some(&next) = successors.get(*followed as usize) {
                    *followed += 1;
                    self.arrive(next)?;
                    continue;
                }
                self.path.pop();
                let height = self.marks[vertex as usize];
                if self.roots.pop_if(|root| *root == height).is_some() {
                    let component = &self.open[height as usize - 1..];
                    if component.len() > 1 || successors.contains(&vertex) {
                        found(component)?;
                    }
                    for member in self.open.drain(height as usize - 1..) {
                        self.marks[member as usize] = CLOSED;
                    }
                }
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn arrive(&mut self, vertex: u32) -> Result<(), Exhausted> {
        match self.marks[vertex as usize] {
            CLOSED => {}
            NEW => {
                memory::push(&mut self.open, vertex)?;
                let height = self.open.len() as u32;
                self.marks[vertex as usize] = height;
                memory::push(&mut self.roots, height)?;
                memory::push(&mut self.path, (vertex, 0))?;
            }
            // This edge closes a cycle, which joins all pieces from that of `vertex` upwards.
            height => while self.roots.pop_if(|root| *root > height).is_some() {},
        }
        Ok(())
    }
}
