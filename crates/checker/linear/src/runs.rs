//! The product of a model and an automaton, and the Streett check for its fair cycles.

use crate::{Automaton, Step, Tally};
use mucert_format::Failure;
use mucert_kernel::{Graph, Search, Table};
use mucert_models::StateId;
use mucert_text::{Error, limits};

/// The vertex without moves. An edge that lies on no fair cycle is led to it.
const SINK: u32 = 0;

/// The runs of an automaton on a model, as a graph. A vertex is a state and a mode. They are
/// numbered breadth-first from 1, the starts first.
pub struct Runs<'a> {
    /// It has the modes of all vertices.
    pub automaton: &'a Automaton<'a>,
    /// The state and the mode of each vertex.
    pub vertices: Vec<(StateId, u32)>,
    /// The edges of a vertex are in the order of its steps.
    pub graph: Graph,
}

impl<'a> Runs<'a> {
    /// Follows the steps of the first `budget` vertices, and leaves the others without edges.
    /// The checker sets no budget.
    pub fn new(
        automaton: &'a mut Automaton,
        starts: impl Iterator<Item = StateId>,
        budget: usize,
    ) -> Result<Self, Error> {
        let states = automaton.model.state_count() as u64;
        let (mut numbers, mut vertices) = (Table::new(states)?, vec![(StateId(0), 0)]);
        let mut graph = Graph::new();
        let mut met = Vec::from_iter(starts.map(|state| (state, 0)));
        while let Some(&(state, mode)) = vertices.get(graph.vertex_count()) {
            let vertex = graph.vertex_count();
            if (1..=budget).contains(&vertex) {
                automaton.expand(mode)?;
                mucert_formulas::limits::POSITIONS.check(states * automaton.modes.len() as u64)?;
                numbers.grow(states * automaton.modes.len() as u64)?;
                (automaton.steps(state, mode)).for_each(|step| met.push(step.target));
            }
            for (state, mode) in met.drain(..) {
                let number = numbers.entry(u64::from(mode) * states + u64::from(state.0))?;
                if *number == 0 {
                    limits::STORED_POSITIONS.check(vertices.len() as u64)?;
                    *number = vertices.len() as u32;
                    limits::push(&mut vertices, (state, mode))?;
                }
                // The starts are met before any vertex has edges.
                if vertex != SINK as usize {
                    limits::push(&mut graph.edges, *number)?;
                }
            }
            graph.end_vertex()?;
        }
        Ok(Runs {
            automaton,
            vertices,
            graph,
        })
    }

    /// The edges of a vertex, each as a step and a vertex.
    #[inline]
    pub fn edges(&self, vertex: u32) -> impl Iterator<Item = (Step<'a>, u32)> {
        let (state, mode) = self.vertices[vertex as usize];
        let steps = self.automaton.steps(state, mode).enumerate();
        let targets = self.graph.successors(vertex);
        steps.filter_map(|(index, step)| Some((step, *targets.get(index)?)))
    }

    /// Calls `found` on components whose edges together are fair. Every fair cycle lies in one.
    ///
    /// A fair cycle in a component takes no request that the whole component does not grant, so it
    /// survives the removal of those. That pair is then never requested there, so the rounds end.
    pub fn fair_components(
        &mut self,
        mut found: impl FnMut(&Self, &[u32]) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        let mut inside = limits::filled(false, self.vertices.len())?;
        let (mut remaining, may_be_fair) = (Vec::new(), self.automaton.may_be_fair()?);
        limits::reserve(&mut remaining, self.vertices.len())?;
        let may_pass = |&vertex: &u32| may_be_fair[self.vertices[vertex as usize].1 as usize];
        remaining.extend((0..self.vertices.len() as u32).filter(may_pass));
        while !remaining.is_empty() {
            let (vertices, mut removed) = (std::mem::take(&mut remaining), Vec::new());
            Search::new(&self.graph)?.cyclic_components(&vertices, |component| {
                let mut tally = Tally::new(self, component[0]);
                component.iter().for_each(|&v| inside[v as usize] = true);
                for &vertex in component {
                    let inner = self.edges(vertex).filter(|edge| inside[edge.1 as usize]);
                    inner.for_each(|(step, _)| tally.add(step));
                }
                component.iter().for_each(|&v| inside[v as usize] = false);
                if tally.postponed.iter().any(|untils| !untils.is_empty()) {
                    return Ok(());
                } else if tally.is_fair() {
                    return found(self, component);
                }
                let requests = tally.unmet(|pair| &pair.requests);
                for &vertex in component {
                    limits::push(&mut remaining, vertex)?;
                    let (state, _) = self.vertices[vertex as usize];
                    if self.automaton.marks_at(state).meets(&requests) {
                        let all = self.edges(vertex).zip(self.graph.first_edge(vertex)..);
                        for (_, edge) in all.filter(|((step, _), _)| step.has(&requests)) {
                            limits::push(&mut removed, edge)?;
                        }
                    }
                }
                Ok(())
            })?;
            (removed.iter()).for_each(|&edge| self.graph.edges[edge as usize] = SINK);
        }
        Ok(())
    }
}
