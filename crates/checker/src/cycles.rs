//! The cycle check: recursive decomposition into strongly connected components.

use crate::components::{Graph, Search};
use crate::{Failure, Game, Position, Reason};
use mucert_inputs::{Player, limits};
use std::collections::{HashMap, HashSet, VecDeque};

/// Rejects if the largest priority on some cycle through `vertices` is the loser's.
///
/// Such a cycle lies within one component, and has no priority above the loser's largest there.
/// So it survives each round whole, until its component's largest priority is the loser's.
/// Each round that does not reject removes a vertex from every component, so the rounds end.
pub(crate) fn check(
    game: &impl Game,
    loser: Player,
    graph: &Graph,
    mut vertices: Vec<u32>,
    position: impl Fn(u32) -> Position,
) -> Result<(), Failure> {
    let priority = |&vertex: &u32| game.priority(position(vertex));
    let mut search = Search::new(graph)?;
    while !vertices.is_empty() {
        let mut remaining = Vec::new();
        search.cyclic_components(&vertices, |component| {
            let losers = component
                .iter()
                .filter(|v| Player::of(priority(v)) == loser);
            let Some(top) = losers.max_by_key(|vertex| priority(vertex)) else {
                return Ok(());
            };
            let (largest, before) = (priority(top), remaining.len());
            limits::reserve(&mut remaining, component.len())?;
            remaining.extend(component.iter().filter(|v| priority(v) <= largest));
            if remaining.len() - before < component.len() {
                return Ok(());
            }
            // Nothing is above `top`: the component's largest priority is the loser's.
            let cycle = cycle_through(*top, component, graph);
            Err(losing_cycle(game, cycle.iter().map(|&v| position(v))))
        })?;
        vertices = remaining;
    }
    Ok(())
}

/// A shortest cycle from `top` to `top` within its component. It is only for the message.
fn cycle_through(top: u32, component: &[u32], graph: &Graph) -> Vec<u32> {
    let mut unseen: HashSet<u32> = component.iter().copied().collect();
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

fn losing_cycle(game: &impl Game, cycle: impl ExactSizeIterator<Item = Position>) -> Failure {
    const SHOWN: usize = 100;
    let hidden = cycle.len().saturating_sub(SHOWN);
    let mut places: Vec<String> = cycle.take(SHOWN).map(|p| game.describe(p)).collect();
    if hidden > 0 {
        places.push(format!("{hidden} more"));
    }
    Reason::LosingCycle.because(format!(
        "the claimed winner loses this cycle, whose deciding priority is at its start: {}",
        places.join(" -> ")
    ))
}
