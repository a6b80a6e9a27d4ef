//! Wins by strategies under which something runs out.
//!
//! The player takes the shortest way to a win, as if chance helped. If a rank then rules out each cycle
//! that they would lose, chance cannot hold them up for ever.

use crate::game::{Game, Stage};
use crate::measure::falling;
use crate::solution::Solution;

use mucert_format::Failure;
use mucert_graphs::Adjacency;
use mucert_kernel::{Graph, Player, Search};
use mucert_nets::{Net, TransitionId};
use mucert_regions::{Form, Rank};
use mucert_strategies::Work;
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// So many strategies in a row may fail. Each avoids the steps on the cycles of those before it.
const ATTEMPTS: usize = 3;

/// For some transitions, a number that none raises and some lower, if there is one.
#[derive(Default)]
pub struct Ranks(FxHashMap<Vec<TransitionId>, Option<Form>>);

/// What has become of the loser's cycles under one strategy.
struct Cycles {
    /// Each with a vertex of the component that needs it.
    ranks: Vec<(u32, Rank)>,
    /// The vertices of the components for which there is no rank.
    stuck: Vec<u32>,
}

impl Ranks {
    /// Adds to a solution what the player wins with ranks. `other` is that of the other player.
    pub fn extend(
        &mut self,
        game: &Game,
        net: &Net,
        solution: &mut Solution,
        other: &Solution,
        work: &mut Work,
    ) -> Result<(), Failure> {
        let player = solution.player;
        let before = Adjacency::reversed(game.len(), |vertex| game.moves(vertex, player))?;
        let (mut costs, mut failures) = (vec![1; game.len()], 0);
        while failures < ATTEMPTS && !solution.is_won(0) && !other.is_won(0) {
            work.spend(60 * (game.len() + game.edges.entries().len()) as u64);
            let safe = safe(game, &before, solution, other);
            if safe.is_empty() {
                break;
            }
            let choices = shortest(game, &before, solution, &safe, &costs)?;
            let graph = graph(
                game,
                &safe,
                |vertex, next| {
                    !solution.owns(game, vertex) || choices[vertex as usize] == Some(next)
                },
                player,
            )?;
            let Cycles { ranks, stuck } =
                self.break_cycles(game, net, player, &graph, safe.clone(), work)?;
            let mut is_lost = vec![false; game.len()];
            let aimless = safe.iter().filter(|&&id| choices[id as usize].is_none());
            let mut waiting = Vec::from_iter(stuck.iter().chain(aimless).copied());
            while let Some(vertex) = waiting.pop() {
                if !std::mem::replace(&mut is_lost[vertex as usize], true) {
                    let leads_here = |&&id: &&u32| graph.successors(id).contains(&vertex);
                    waiting.extend(before.of(vertex).iter().filter(leads_here));
                }
            }
            let won = safe.iter().filter(|&&id| !is_lost[id as usize]);
            let won = Vec::from_iter(won.filter_map(|&id| Some((id, choices[id as usize]?))));
            if won.is_empty() {
                stuck.iter().for_each(|&id| costs[id as usize] *= 8);
                let has_options = stuck
                    .iter()
                    .any(|&id| solution.owns(game, id) && game.moves(id, player).count() > 1);
                failures += if has_options { 1 } else { ATTEMPTS };
            } else {
                let needed = ranks.into_iter().filter(|(id, _)| !is_lost[*id as usize]);
                solution.ranks.extend(needed.map(|(_, rank)| rank));
                solution.add(game, won, work)?;
            }
        }
        Ok(())
    }

    /// Looks for ranks that rule out the loser's cycles through some vertices.
    fn break_cycles(
        &mut self,
        game: &Game,
        net: &Net,
        player: Player,
        graph: &Graph,
        vertices: Vec<u32>,
        work: &mut Work,
    ) -> Result<Cycles, Failure> {
        let (mut ranks, mut stuck, mut parts) = (Vec::new(), Vec::new(), vec![vertices]);
        let mut search = Search::new(graph)?;
        let fired = |id: u32| match game.vertex(id).stage {
            Stage::Fired(transition) => Some(transition),
            _ => None,
        };
        while let Some(part) = parts.pop() {
            work.spend(40 * part.len() as u64);
            search.cyclic_components(&part, |component| {
                let members = component.iter().copied();
                let priority = members
                    .clone()
                    .map(|id| game.vertex(id).priority)
                    .max()
                    .unwrap_or(0);
                if Player::of(priority) == player {
                    parts.push(
                        members
                            .filter(|&id| game.vertex(id).priority < priority)
                            .collect(),
                    );
                    return Ok::<_, Failure>(());
                }
                let mut transitions = Vec::from_iter(members.clone().filter_map(fired));
                transitions.sort_unstable();
                transitions.dedup();
                let known = self.0.entry(transitions);
                let Some(form) = known
                    .or_insert_with_key(|all| falling(net, all, work))
                    .clone()
                else {
                    stuck.extend(members);
                    return Ok(());
                };
                let keeps = |own| form.gain(net.transition(own)) == Some(0);
                parts.push(members.filter(|&id| fired(id).is_none_or(keeps)).collect());
                ranks.push((component[0], Rank { priority, form }));
                Ok(())
            })?;
        }
        Ok(Cycles { ranks, stuck })
    }
}

/// The open vertices from which the player can avoid every dead end, and all that the other wins.
fn safe(game: &Game, before: &Adjacency, solution: &Solution, other: &Solution) -> Vec<u32> {
    let all = 0..game.len() as u32;
    let ways = |id| match solution.owns(game, id) {
        _ if other.is_won(id) => 0,
        true => game.moves(id, solution.player).count(),
        false => 1,
    };
    let mut left = Vec::from_iter(all.clone().map(ways));
    let mut waiting = Vec::from_iter(all.clone().filter(|&id| left[id as usize] == 0));
    while let Some(vertex) = waiting.pop() {
        for &earlier in before.of(vertex) {
            if left[earlier as usize] > 0 {
                left[earlier as usize] -= 1;
                waiting.extend((left[earlier as usize] == 0).then_some(earlier));
            }
        }
    }
    all.filter(|&id| left[id as usize] > 0 && !solution.is_won(id))
        .collect()
}

/// The moves from some vertices that pass a test. The other vertices have none.
fn graph(
    game: &Game,
    vertices: &[u32],
    is_kept: impl Fn(u32, u32) -> bool,
    player: Player,
) -> Result<Graph, Failure> {
    let (mut graph, mut vertices) = (Graph::new(), vertices.iter().peekable());
    for vertex in 0..game.len() as u32 {
        if vertices.next_if_eq(&&vertex).is_some() {
            (graph.edges).extend(
                game.moves(vertex, player)
                    .filter(|&next| is_kept(vertex, next)),
            );
        }
        graph.end_vertex()?;
    }
    Ok(graph)
}

/// For each safe vertex, the next one on a cheapest way to progress: to a win, or to a priority of the
/// player's that is above all of the loser's in its component.
fn shortest(
    game: &Game,
    before: &Adjacency,
    solution: &Solution,
    safe: &[u32],
    costs: &[u64],
) -> Result<Vec<Option<u32>>, Failure> {
    let (player, priority) = (solution.player, |id: u32| game.vertex(id).priority);
    let won = (0..game.len() as u32).filter(|&id| solution.is_won(id));
    let mut waiting = BinaryHeap::from_iter(won.map(|id| Reverse((0, id))));
    Search::new(&graph(game, safe, |_, _| true, player)?)?.cyclic_components(
        safe,
        |component| {
            let losers = component
                .iter()
                .map(|&id| priority(id))
                .filter(|&own| Player::of(own) != player);
            let floor = losers.max().unwrap_or(0);
            let good = component.iter().filter(|&&id| priority(id) > floor);
            waiting.extend(good.map(|&id| Reverse((0, id))));
            Ok::<_, Failure>(())
        },
    )?;
    let (mut choices, mut is_open) = (vec![None; game.len()], vec![false; game.len()]);
    safe.iter().for_each(|&id| is_open[id as usize] = true);
    while let Some(Reverse((distance, vertex))) = waiting.pop() {
        for &earlier in before.of(vertex) {
            if std::mem::take(&mut is_open[earlier as usize]) {
                choices[earlier as usize] = Some(vertex);
                waiting.push(Reverse((distance + costs[earlier as usize], earlier)));
            }
        }
    }
    Ok(choices)
}
