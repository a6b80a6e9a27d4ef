//! Widens the controller's strategy to a *permissive strategy*: a set of transitions in which every
//! cycle accepts. Every play that keeps to them wins, so the circuit may take the one that is simplest
//! to compute.

use super::game::{Solved, move_of};
use super::sets::Set;
use mucert_graphs::{Adjacency, ComponentSearch};
use mucert_inputs::{Error, Player, Specification, limits};

/// The passes over all transitions that may be spent. What is unsettled then keeps to the strategy.
const PASSES: u64 = 64;

/// For each state and each of its transitions, whether the controller may take it.
pub(super) fn permitted(
    specification: &Specification,
    labels: &[Vec<Set>],
    solved: &Solved,
) -> Result<Vec<Vec<bool>>, Error> {
    let mut graph = Graph::new(specification, labels, solved)?;
    graph.prune()?;
    let none = |labels: &Vec<Set>| vec![false; labels.len()];
    let mut permitted = Vec::from_iter(labels.iter().map(none));
    for arc in graph.arcs.iter().filter(|arc| arc.is_permitted) {
        permitted[arc.source as usize][arc.index] = true;
    }
    Ok(permitted)
}

/// A transition between two states that the controller wins.
struct Arc {
    source: u32,
    index: usize,
    target: u32,
    priority: u32,
    is_in_strategy: bool,
    is_permitted: bool,
}

/// Its vertices are the states, and after them the arcs.
struct Graph {
    states: u32,
    arcs: Vec<Arc>,
    successors: Adjacency,
    /// Marks the vertices of the subgraph at hand.
    inside: Vec<bool>,
    ranks: Vec<u32>,
    search: ComponentSearch,
}

impl Graph {
    fn new(
        specification: &Specification,
        labels: &[Vec<Set>],
        solved: &Solved,
    ) -> Result<Self, Error> {
        let states = specification.states().len() as u32;
        let is_won = |state| solved.winner(state) == Some(Player::Even);
        let (mut arcs, mut successors) = (Vec::new(), Adjacency::default());
        for (source, state) in (0..).zip(specification.states()) {
            let first = states + arcs.len() as u32;
            if is_won(source) {
                let answers = solved.answers(source);
                for (index, edge) in state.edges.iter().enumerate() {
                    if labels[source as usize][index] != Set::EMPTY && is_won(edge.target) {
                        let arc = Arc {
                            source,
                            index,
                            target: edge.target,
                            priority: edge.priority,
                            is_in_strategy: answers.contains(&move_of(edge)),
                            is_permitted: true,
                        };
                        limits::push(&mut arcs, arc)?;
                    }
                }
            }
            successors.push(&Vec::from_iter(first..states + arcs.len() as u32))?;
        }
        (arcs.iter()).try_for_each(|arc| successors.push(&[arc.target]))?;
        let len = states as usize + arcs.len();
        Ok(Graph {
            states,
            arcs,
            successors,
            inside: limits::filled(false, len)?,
            ranks: limits::filled(0, len)?,
            search: ComponentSearch::new(len)?,
        })
    }

    /// Takes the components apart from the highest priority down, as the cycle check does.
    fn prune(&mut self) -> Result<(), Error> {
        let mut component = Vec::from_iter(0..self.inside.len() as u32);
        let (mut waiting, mut budget) = (Adjacency::default(), PASSES * component.len() as u64);
        loop {
            for found in self.components(&component)?.iter() {
                waiting.push(found)?;
            }
            if !waiting.pop_into(&mut component)? {
                return Ok(());
            }
            budget = budget.saturating_sub(component.len() as u64);
            let priorities = (component.iter()).filter_map(|&v| Some(self.arc(v)?.priority));
            match (
                priorities
                    .clone()
                    .filter(|priority| priority % 2 == 1)
                    .max(),
                priorities.max(),
            ) {
                (None, _) => component.clear(),
                _ if budget == 0 => self.keep_to_strategy(std::mem::take(&mut component)),
                (Some(odd), top) if top == Some(odd) => self.keep_progress(&mut component, odd)?,
                (Some(odd), _) => {
                    component.retain(|&v| self.arc(v).is_none_or(|arc| arc.priority <= odd))
                }
            }
        }
    }

    fn keep_to_strategy(&mut self, component: Vec<u32>) {
        for index in component.iter().filter_map(|v| v.checked_sub(self.states)) {
            let arc = &mut self.arcs[index as usize];
            arc.is_permitted = arc.is_in_strategy;
        }
    }

    /// Forbids the arcs that lead further from the last sight of the rejecting priority `top` than
    /// the strategy allows. Leaves in the component what can still lie on a cycle.
    fn keep_progress(&mut self, component: &mut Vec<u32>, top: u32) -> Result<(), Error> {
        self.rank(component, top)?;
        component.retain(|v| {
            let Some(index) = v.checked_sub(self.states) else {
                return true;
            };
            let arc = &mut self.arcs[index as usize];
            let [before, after] = [arc.source, arc.target].map(|state| self.ranks[state as usize]);
            arc.is_permitted = before >= after + u32::from(arc.priority == top);
            arc.is_permitted && before == after
        });
        Ok(())
    }

    /// Counts how often a play by the strategy can see `top` before it leaves the component.
    fn rank(&mut self, component: &[u32], top: u32) -> Result<(), Error> {
        let is_used = |v: &u32| self.arc(*v).is_none_or(|arc| arc.is_in_strategy);
        let used = Vec::from_iter(component.iter().copied().filter(is_used));
        let cycles = self.components(&used)?;
        used.iter().for_each(|&v| self.inside[v as usize] = true);
        used.iter().for_each(|&v| self.ranks[v as usize] = 0);
        for members in self.search.all(&cycles) {
            let nexts = members.iter().flat_map(|&v| self.successors.of(v));
            let nexts = nexts.filter(|&&next| self.inside[next as usize]);
            let rank = nexts
                .map(|&next| self.ranks[next as usize])
                .max()
                .unwrap_or(0);
            let rank =
                rank + u32::from(self.arc(members[0]).is_some_and(|arc| arc.priority == top));
            members.iter().for_each(|&v| self.ranks[v as usize] = rank);
        }
        used.iter().for_each(|&v| self.inside[v as usize] = false);
        Ok(())
    }

    /// The components with a cycle in the subgraph on `vertices`.
    fn components(&mut self, vertices: &[u32]) -> Result<Adjacency, Error> {
        let mut found = Adjacency::default();
        vertices
            .iter()
            .for_each(|&v| self.inside[v as usize] = true);
        let edge = |v: u32, index| self.successors.of(v).get(index).copied();
        (self.search).run(vertices, edge, |v| self.inside[v as usize], &mut found)?;
        vertices
            .iter()
            .for_each(|&v| self.inside[v as usize] = false);
        Ok(found)
    }

    fn arc(&self, vertex: u32) -> Option<&Arc> {
        Some(&self.arcs[vertex.checked_sub(self.states)? as usize])
    }
}
