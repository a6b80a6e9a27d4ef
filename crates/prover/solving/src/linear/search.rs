//! Finds the existential player's paths: the shortest to a fair cycle, or to where nothing more
//! is asked.

use super::fair_cycle::{FairCycles, Hop};
use mucert_check::Failure;
use mucert_check::linear::{Automaton, PathFormula, Runs};
use mucert_graphs::Adjacency;
use mucert_inputs::{Error, Model, Player, StateId, limits};
use std::collections::HashMap;

/// From one state, so many vertices are tried first, and then `GROWTH` times as many each time.
/// That finds a near path early, and keeps it short.
const FIRST: usize = 64;
const GROWTH: usize = 8;

const NONE: u32 = u32::MAX;

/// How a walk goes on after its last step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    /// Any continuation will do.
    Open,
    /// It goes on as the step with this index does, counted through all walks.
    Joins(usize),
}

/// A path of the model, as the certificate has it.
pub struct Walk {
    /// Each state, with the index of the transition that is taken from it.
    pub steps: Vec<Hop>,
    /// What follows them.
    pub end: End,
}

impl Walk {
    /// The state before each step.
    pub fn states(&self) -> impl Iterator<Item = StateId> {
        self.steps.iter().map(|hop| hop.0)
    }

    /// The walk as the certificate has it: each choice, with its number of options.
    /// The earlier walks have `before` steps.
    pub fn choices(&self, model: &Model, before: usize) -> impl Iterator<Item = (usize, usize)> {
        let steps = (1..)
            .zip(&self.steps)
            .flat_map(|(number, &(state, index))| {
                let step = (index as usize, model.successors(state).len().max(1));
                [step, (usize::from(number == self.steps.len()), 2)]
            });
        let joined = match self.end {
            End::Open => 0,
            End::Joins(step) => step + 1,
        };
        steps.chain([(joined, before + self.steps.len() + 1)])
    }
}

/// The paths from those of some states that have one.
pub struct Found {
    existential_player: Player,
    /// Each step, with the index of the next, or `NONE` at an open end.
    hops: Vec<(Hop, u32)>,
    /// In ascending order, each with its first step.
    starts: Vec<(StateId, u32)>,
}

impl Found {
    /// `starts` are in ascending order.
    pub fn new(model: &Model, formula: &PathFormula, starts: &[StateId]) -> Result<Self, Failure> {
        let mut automaton = Automaton::new(model, formula)?;
        let (existential_player, hops) = (formula.existential_player, Vec::new());
        let mut this = Found {
            existential_player,
            hops,
            starts: Vec::new(),
        };
        match *starts {
            [start] => this.search_one(model, &mut automaton, start)?,
            _ => this.search_all(&mut automaton, starts)?,
        }
        Ok(this)
    }

    /// Just one path or, if it has no step, none.
    pub(super) fn of(
        existential_player: Player,
        Walk { mut steps, end }: Walk,
    ) -> Result<Self, Error> {
        let starts = Vec::from_iter(steps.first().map(|hop| (hop.0, 0)));
        let mut this = Found {
            existential_player,
            hops: Vec::new(),
            starts,
        };
        let cycle = match end {
            End::Open => Vec::new(),
            End::Joins(first) => steps.split_off(first),
        };
        this.add_lasso(steps, cycle).map(|()| this)
    }

    /// The player whose paths these are.
    pub fn existential_player(&self) -> Player {
        self.existential_player
    }

    /// The states that have a path.
    pub fn starts(&self) -> impl Iterator<Item = StateId> {
        self.starts.iter().map(|start| start.0)
    }

    /// The number of steps in all the paths.
    pub fn hop_count(&self) -> usize {
        self.hops.len()
    }

    /// The index of the first step from a state that has a path.
    pub fn first_hop(&self, state: StateId) -> u32 {
        self.starts[self.starts.partition_point(|start| start.0 < state)].1
    }

    /// A step, and the index of the next unless the end is open.
    pub fn hop(&self, index: u32) -> (Hop, Option<u32>) {
        let (hop, next) = self.hops[index as usize];
        (hop, (next != NONE).then_some(next))
    }

    /// A walk from each of these states, which have a path. It ends where it meets an earlier one.
    pub fn walks(&self, states: &[StateId]) -> Vec<Walk> {
        let (mut points, mut count) = (HashMap::new(), 0);
        let walk = |state: &StateId| {
            let (mut at, mut steps) = (self.first_hop(*state), Vec::new());
            loop {
                points.entry(at).or_insert(count);
                let (hop, next) = self.hops[at as usize];
                steps.push(hop);
                (at, count) = (next, count + 1);
                let end = points.get(&at).map(|&point| End::Joins(point));
                if let Some(end) = end.or((at == NONE).then_some(End::Open)) {
                    return Walk { steps, end };
                }
            }
        };
        states.iter().map(walk).collect()
    }

    fn search_one(
        &mut self,
        model: &Model,
        automaton: &mut Automaton,
        start: StateId,
    ) -> Result<(), Failure> {
        let mut budget = FIRST;
        loop {
            // A part that is nearly the whole is not worth a try.
            if budget > FIRST && budget > model.state_count() / GROWTH {
                budget = usize::MAX;
            }
            let mut runs = Runs::new(automaton, [start].into_iter(), budget)?;
            let (count, parents) = (runs.vertices.len(), parents(&runs)?);
            // Vertices are numbered nearest first.
            let free = runs
                .vertices
                .iter()
                .position(|&(_, mode)| runs.automaton.modes[mode as usize].terms.is_empty());
            let (mut best, mut cycles) = (
                free.map(|vertex| (vertex as u32, Vec::new())),
                FairCycles::new(count)?,
            );
            if best.is_none() {
                runs.fair_components(|runs, component| {
                    let nearest = component.iter().copied().min().unwrap_or(NONE);
                    if best.as_ref().is_none_or(|best| nearest < best.0) {
                        best = Some((nearest, cycles.through(runs, component, nearest)?));
                    }
                    Ok(())
                })?;
            }
            if let Some((mut vertex, cycle)) = best {
                let mut stem = Vec::new();
                while let (parent @ 1.., edge) = parents[vertex as usize] {
                    stem.push(hop(&runs, parent, edge));
                    vertex = parent;
                }
                stem.reverse();
                self.starts.push((start, 0));
                return Ok(self.add_lasso(stem, cycle)?);
            } else if count - 1 <= budget {
                return Ok(());
            }
            budget *= GROWTH;
        }
    }

    /// A search backwards from the free vertices, and from one vertex of each fair component.
    fn search_all(&mut self, automaton: &mut Automaton, starts: &[StateId]) -> Result<(), Failure> {
        const UNSEEN: u32 = NONE - 1;
        let mut runs = Runs::new(automaton, starts.iter().copied(), usize::MAX)?;
        let (count, incoming) = (runs.vertices.len(), incoming(&runs)?);
        let (mut first_hop, mut order) = (limits::filled(UNSEEN, count)?, Vec::new());
        for (&(_, mode), vertex) in runs.vertices.iter().zip(0..) {
            if runs.automaton.modes[mode as usize].terms.is_empty() {
                first_hop[vertex as usize] = NONE;
                limits::push(&mut order, vertex)?;
            }
        }
        let mut cycles = FairCycles::new(count)?;
        runs.fair_components(|runs, component| {
            let nearest = component.iter().copied().min().unwrap_or(NONE);
            if first_hop[nearest as usize] == UNSEEN {
                first_hop[nearest as usize] = self.hops.len() as u32;
                self.add_lasso(Vec::new(), cycles.through(runs, component, nearest)?)?;
                limits::push(&mut order, nearest)?;
            }
            Ok(())
        })?;
        let mut done = 0;
        while let Some(&vertex) = order.get(done) {
            for &(source, edge) in incoming.of(vertex).iter().rev() {
                if first_hop[source as usize] == UNSEEN {
                    first_hop[source as usize] = self.hops.len() as u32;
                    let hop = hop(&runs, source, edge);
                    limits::push(&mut self.hops, (hop, first_hop[vertex as usize]))?;
                    limits::push(&mut order, source)?;
                }
            }
            done += 1;
        }
        let firsts = starts.iter().copied().zip(first_hop.into_iter().skip(1));
        self.starts = firsts.filter(|&(_, first)| first != UNSEEN).collect();
        Ok(())
    }

    /// Adds a path in its shortest form: the model may be in its loop before the automaton is,
    /// and may go round it several times. Without a cycle, the end is open.
    fn add_lasso(&mut self, mut stem: Vec<Hop>, mut cycle: Vec<Hop>) -> Result<(), Error> {
        let length = cycle.len();
        let repeats = |&period: &usize| {
            length.is_multiple_of(period) && cycle[period..] == cycle[..length - period]
        };
        cycle.truncate((1..length).find(repeats).unwrap_or(length));
        let backwards = stem.iter().rev().zip(cycle.iter().rev().cycle());
        let early = backwards.take_while(|(a, b)| a == b).count();
        stem.truncate(stem.len() - early);
        if let Some(turn) = early.checked_rem(cycle.len()) {
            cycle.rotate_right(turn);
        }
        let again = if cycle.is_empty() {
            NONE
        } else {
            (self.hops.len() + stem.len()) as u32
        };
        for hop in stem.into_iter().chain(cycle) {
            let next = self.hops.len() as u32 + 1;
            limits::push(&mut self.hops, (hop, next))?;
        }
        if let Some(last) = self.hops.last_mut() {
            last.1 = again;
        }
        limits::STORED_POSITIONS.check(self.hops.len() as u64)
    }
}

/// The step of an edge, by its index among those of its vertex.
fn hop(runs: &Runs, vertex: u32, edge: u32) -> Hop {
    let step = runs
        .edges(vertex)
        .nth(edge as usize)
        .expect("the vertex has that edge");
    (runs.vertices[vertex as usize].0, step.0.index as u32)
}

/// For each vertex, the vertex and the edge that first reached it. The start has vertex 0.
fn parents(runs: &Runs) -> Result<Vec<(u32, u32)>, Error> {
    let (mut parents, mut next) = (limits::filled((0, 0), runs.vertices.len() + 1)?, 2);
    for vertex in 0..runs.vertices.len() as u32 {
        for (&target, edge) in runs.graph.successors(vertex).iter().zip(0..) {
            // It is overwritten until it is right, as a branch here could not be predicted.
            parents[next] = (vertex, edge);
            next += usize::from(target as usize == next);
        }
    }
    Ok(parents)
}

/// The edges into each vertex, each as its source and its index there.
fn incoming(runs: &Runs) -> Result<Adjacency<(u32, u32)>, Error> {
    let edges_from = |source: u32| {
        let edges = runs.graph.successors(source).iter().zip(0..);
        edges.map(move |(&target, edge)| (target as usize, (source, edge)))
    };
    let count = runs.vertices.len();
    let edges = || (0..count as u32).flat_map(edges_from);
    Adjacency::grouped(count, edges().map(|(target, _)| target), edges())
}
