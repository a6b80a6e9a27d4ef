//! The product of a model and an automaton, and the Streett check for its fair cycles.

use super::automaton::{Automaton, Step, Tally};
use super::formula::PathFormula;
use crate::{Failure, Reason};
use mucert_inputs::{Error, Model, StateId, limits};
use mucert_kernel::Table;
use mucert_kernel::{Graph, Search};

/// The vertex without moves. An edge that lies on no fair cycle is led to it.
const SINK: u32 = 0;

/// A vertex is a state and a mode. They are numbered breadth-first from 1, the starts first.
pub struct Runs<'a> {
    automaton: &'a Automaton<'a>,
    vertices: Vec<(StateId, u32)>,
    /// The edges of a vertex are in the order of its steps.
    graph: Graph,
}

impl<'a> Runs<'a> {
    /// Follows the steps of the first `budget` vertices. The others are left without edges.
    pub fn new(
        automaton: &'a mut Automaton,
        starts: impl Iterator<Item = StateId>,
        budget: usize,
    ) -> Result<Self, Error> {
        let (states, modes) = automaton.size();
        let (mut numbers, mut vertices) = (Table::new(states * modes)?, vec![(StateId(0), 0)]);
        let (mut graph, mut vertex) = (Graph::new(), 0);
        let mut met = Vec::from_iter(starts.map(|state| (state, 0)));
        while let Some(&(state, mode)) = vertices.get(vertex) {
            if (1..=budget).contains(&vertex) {
                automaton.expand(mode)?;
                limits::POSITIONS.check(states * automaton.size().1)?;
                numbers.grow(states * automaton.size().1)?;
                (automaton.steps(state, mode)).for_each(|it| met.push((it.target, it.mode())));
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
            vertex += 1;
        }
        Ok(Runs {
            automaton,
            vertices,
            graph,
        })
    }

    pub fn automaton(&self) -> &'a Automaton<'a> {
        self.automaton
    }

    /// The state and the mode of each vertex.
    pub fn vertices(&self) -> &[(StateId, u32)] {
        &self.vertices
    }

    pub fn successors(&self, vertex: u32) -> &[u32] {
        self.graph.successors(vertex)
    }

    /// The edges of a vertex, each as a step and a vertex.
    #[inline]
    pub fn edges(&self, vertex: u32) -> impl Iterator<Item = (Step<'a>, u32)> {
        let (state, mode) = self.vertices[vertex as usize];
        let steps = self.automaton.steps(state, mode).enumerate();
        let targets = self.successors(vertex);
        steps.filter_map(|(index, step)| Some((step, *targets.get(index)?)))
    }

    /// An empty tally for the cycles through a vertex.
    pub fn tally(&self, vertex: u32) -> Tally<'a> {
        Tally::new(self.automaton, self.vertices[vertex as usize].1)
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
        let all = (0..).zip(&self.vertices);
        remaining.extend(
            all.filter(|(_, it)| may_be_fair[it.1 as usize])
                .map(|it| it.0),
        );
        while !remaining.is_empty() {
            let (vertices, mut removed) = (std::mem::take(&mut remaining), Vec::new());
            Search::new(&self.graph)?.cyclic_components(&vertices, |component| {
                let mut tally = self.tally(component[0]);
                component.iter().for_each(|&it| inside[it as usize] = true);
                for &vertex in component {
                    let inner = self.edges(vertex).filter(|it| inside[it.1 as usize]);
                    inner.for_each(|(step, _)| tally.add(step));
                }
                component.iter().for_each(|&it| inside[it as usize] = false);
                if tally.is_fair() {
                    return found(self, component);
                } else if !tally.fulfils_all() {
                    return Ok(());
                }
                let [requests, _] = tally.unmet();
                for &vertex in component {
                    limits::push(&mut remaining, vertex)?;
                    if tally.may_have(self.vertices[vertex as usize].0, &requests) {
                        let all = self.edges(vertex).zip(self.graph.first_edge(vertex)..);
                        for (_, edge) in all.filter(|((step, _), _)| tally.has(*step, &requests)) {
                            limits::push(&mut removed, edge)?;
                        }
                    }
                }
                Ok(())
            })?;
            removed
                .into_iter()
                .for_each(|edge| self.graph.edges[edge as usize] = SINK);
        }
        Ok(())
    }
}

/// Succeeds only if no path from any of `starts` satisfies the formula.
pub(super) fn check(
    model: &Model,
    (formula, quoted): (&PathFormula, &str),
    starts: impl Iterator<Item = StateId>,
) -> Result<(), Failure> {
    let mut automaton = Automaton::new(model, formula)?;
    Runs::new(&mut automaton, starts, usize::MAX)?.fair_components(|runs, component| {
        Err(Reason::LosingCycle.because(format!(
            "a path that returns to state {} for ever gives `{quoted}` the other verdict",
            model.state_number(runs.vertices[component[0] as usize].0)
        )))
    })
}
