//! The cycle check: recursive decomposition into strongly connected components.
//!
//! A losing cycle lies within one component. Its largest priority is at most the *middle* of the
//! loser's priorities there, or above that. In the first case it lies within a component of the
//! *low* vertices, those up to the middle. In the second it is still a losing cycle once each such
//! component is merged into one vertex without a priority. So the check goes on with these parts.
//!
//! The parts share no edge, and in each the range of the loser's priorities is halved. So the time
//! is that of one pass over the edges, times the logarithm of that range.

use crate::{Exhausted, Fault, Graph, Player, Search, memory};
use std::collections::{HashMap, HashSet, VecDeque};

/// A priority, and the vertex of the first graph that has it. A low vertex may lose its label.
type Label = Option<(u32, u32)>;

/// Rejects if the largest priority on some cycle through `vertices` is the loser's.
pub fn check_cycles(
    loser: Player,
    graph: &Graph,
    vertices: Vec<u32>,
    priority: impl Fn(u32) -> u32,
    describe: impl Fn(u32) -> String,
) -> Result<(), Fault> {
    let reject = |top| {
        let lower = vertices
            .iter()
            .filter(|&&member| priority(member) <= priority(top));
        let cycle = cycle_through(top, lower.copied().collect(), graph);
        losing_cycle(cycle.into_iter().map(&describe))
    };
    let mut parts = halve(graph, &vertices, |v| Some((priority(v), v)), loser, reject)?;
    while let Some((graph, labels)) = parts.pop() {
        let all = Vec::from_iter(0..labels.len() as u32);
        parts.extend(halve(&graph, &all, |v| labels[v as usize], loser, reject)?);
    }
    Ok(())
}

/// Rejects if the largest priority in a component is the loser's. Otherwise returns the parts.
fn halve(
    graph: &Graph,
    vertices: &[u32],
    label: impl Fn(u32) -> Label,
    loser: Player,
    reject: impl Fn(u32) -> Fault,
) -> Result<Vec<(Graph, Vec<Label>)>, Fault> {
    let losers = |&vertex: &u32| label(vertex).filter(|own| Player::of(own.0) == loser);
    let up_to = |bound, vertex| label(vertex).is_none_or(|own| own.0 <= bound);
    let (mut parts, mut inner) = (Vec::new(), Search::new(graph)?);
    let mut numbers = memory::filled(0, graph.vertex_count())?;
    let mut is_merged = memory::filled(false, graph.vertex_count())?;
    Search::new(graph)?.cyclic_components(vertices, |component| {
        let ranges = component.iter().filter_map(losers).map(|own| (own.0, own));
        let Some((least, (most, top))) = ranges.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))) else {
            return Ok(());
        };
        if component.iter().all(|&vertex| up_to(most, vertex)) {
            return Err(reject(top));
        }
        let (middle, mut merged) = (least.midpoint(most), Vec::new());
        let low = Vec::from_iter(
            component
                .iter()
                .copied()
                .filter(|&member| up_to(middle, member)),
        );
        inner.cyclic_components(&low, |members| {
            if members.iter().any(|member| losers(member).is_some()) {
                parts.push(part(graph, &mut numbers, members.chunks(1), &label)?);
            }
            members
                .iter()
                .for_each(|&member| is_merged[member as usize] = true);
            memory::push(&mut merged, members.to_vec())
        })?;
        if middle < most {
            let is_single = |group: &&[u32]| !is_merged[group[0] as usize] && up_to(most, group[0]);
            let singles = component.chunks(1).filter(is_single);
            let groups = singles.chain(merged.iter().map(Vec::as_slice));
            let high = |vertex| label(vertex).filter(|own| own.0 > middle);
            parts.push(part(graph, &mut numbers, groups, high)?);
        }
        Ok(())
    })?;
    Ok(parts)
}

/// The graph with a vertex for each group. `numbers` is 0 for all of `old`, before and after.
fn part<'a>(
    old: &Graph,
    numbers: &mut [u32],
    groups: impl Iterator<Item = &'a [u32]> + Clone,
    label: impl Fn(u32) -> Label,
) -> Result<(Graph, Vec<Label>), Exhausted> {
    let (mut graph, mut labels) = (Graph::new(), Vec::new());
    for (group, number) in groups.clone().zip(1..) {
        memory::push(&mut labels, label(group[0]))?;
        group
            .iter()
            .for_each(|&member| numbers[member as usize] = number);
    }
    for (group, own) in groups.clone().zip(1..) {
        for &next in group.iter().flat_map(|&member| old.successors(member)) {
            let number = numbers[next as usize];
            if number != 0 && (number != own || group.len() == 1) {
                memory::push(&mut graph.edges, number - 1)?;
            }
        }
        graph.end_vertex()?;
    }
    groups
        .flatten()
        .for_each(|&member| numbers[member as usize] = 0);
    Ok((graph, labels))
}

/// A shortest cycle from `top` to `top` through some vertices. It is only for the message.
fn cycle_through(top: u32, mut unseen: HashSet<u32>, graph: &Graph) -> Vec<u32> {
    let mut came_from = HashMap::new();
    let mut waiting = VecDeque::from([top]);
    while let Some(vertex) = waiting.pop_front().filter(|_| unseen.contains(&top)) {
        for &next in graph.successors(vertex) {
            if unseen.remove(&next) {
                came_from.insert(next, vertex);
                waiting.push_back(next);
            }
        }
    }
    let mut cycle = vec![top];
    while let Some(before) = cycle.last().and_then(|last| came_from.remove(last)) {
        cycle.push(before);
    }
    cycle.reverse();
    cycle
}

fn losing_cycle(cycle: impl ExactSizeIterator<Item = String>) -> Fault {
    const SHOWN: usize = 100;
    let hidden = cycle.len().saturating_sub(SHOWN);
    let mut places: Vec<String> = cycle.take(SHOWN).collect();
    if hidden > 0 {
        places.push(format!("{hidden} more"));
    }
    Fault::LosingCycle(format!(
        "the claimed winner loses this cycle, whose deciding priority is at its start: {}",
        places.join(" -> ")
    ))
}
