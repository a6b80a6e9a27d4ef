//! Gives a core formula its verdict, by solving its parity game with Zielonka's algorithm.

use mucert_inputs::formula::{Core, Node, NodeId};
use mucert_inputs::{Model, StateId};
use std::collections::HashMap;

/// Vertices 0 and 1 are sinks, won by the proponent (0) and by the opponent (1).
struct Game {
    owner: Vec<usize>,
    priority: Vec<u32>,
    moves: Vec<Vec<usize>>,
    back: Vec<Vec<usize>>,
}

/// Whether the formula holds in each of these states.
pub fn holds(core: &Core, model: &Model, states: &[StateId]) -> Vec<bool> {
    let mut positions: Vec<_> = states.iter().map(|&state| (state, core.root())).collect();
    let mut vertices: HashMap<_, _> = positions.iter().copied().zip(2..).collect();
    let mut game = Game {
        owner: vec![0, 1],
        priority: vec![0, 1],
        moves: vec![vec![0], vec![1]],
        back: Vec::new(),
    };
    while let Some(&(state, id)) = positions.get(game.owner.len() - 2) {
        let node = &core.nodes()[id.0 as usize];
        let (owner, priority) = match node {
            Node::Proposition(set) => (usize::from(set.contains(state.0)), 0),
            Node::And(_) | Node::Box(..) => (1, 0),
            Node::Or(_) | Node::Diamond(..) => (0, 0),
            Node::Nu(depth, _) => (0, 2 * depth),
            Node::Mu(depth, _) => (0, 2 * depth + 1),
        };
        let targets: Vec<(StateId, NodeId)> = match node {
            Node::Box(labels, then) | Node::Diamond(labels, then) => {
                let transitions = model.successors(state).iter();
                let matching = transitions.filter(|t| labels.contains(t.label.0));
                matching.map(|t| (t.target, *then)).collect()
            }
            _ => node.operands().iter().map(|&then| (state, then)).collect(),
        };
        let vertex = |position| {
            *vertices.entry(position).or_insert_with(|| {
                positions.push(position);
                positions.len() + 1
            })
        };
        let mut moves: Vec<_> = targets.into_iter().map(vertex).collect();
        if moves.is_empty() {
            moves.push(1 - owner);
        }
        game.owner.push(owner);
        game.priority.push(priority);
        game.moves.push(moves);
    }
    game.back = vec![Vec::new(); game.moves.len()];
    for (from, moves) in game.moves.iter().enumerate() {
        moves.iter().for_each(|&to| game.back[to].push(from));
    }
    let mut winner = vec![0; game.moves.len()];
    game.solve(vec![true; game.moves.len()], &mut winner);
    winner[2..][..states.len()]
        .iter()
        .map(|&player| player == 0)
        .collect()
}

impl Game {
    fn solve(&self, mut arena: Vec<bool>, winner: &mut [usize]) {
        loop {
            let within = || (0..arena.len()).filter(|&v| arena[v]);
            let Some(top) = within().map(|v| self.priority[v]).max() else {
                return;
            };
            let player = top as usize % 2;
            within().for_each(|v| winner[v] = player);
            let tops = within().filter(|&v| self.priority[v] == top).collect();
            self.solve(self.without_attractor(&arena, player, tops), winner);
            let lost: Vec<_> = within().filter(|&v| winner[v] != player).collect();
            if lost.is_empty() {
                return;
            }
            let rest = self.without_attractor(&arena, 1 - player, lost);
            within()
                .filter(|&v| !rest[v])
                .for_each(|v| winner[v] = 1 - player);
            arena = rest;
        }
    }

    fn without_attractor(&self, arena: &[bool], player: usize, mut work: Vec<usize>) -> Vec<bool> {
        let inside = |moves: &Vec<usize>| moves.iter().filter(|&&to| arena[to]).count();
        let mut escapes: Vec<_> = self.moves.iter().map(inside).collect();
        let mut rest = arena.to_vec();
        work.iter().for_each(|&v| rest[v] = false);
        while let Some(to) = work.pop() {
            for &from in &self.back[to] {
                escapes[from] -= usize::from(rest[from]);
                if rest[from] && (self.owner[from] == player || escapes[from] == 0) {
                    rest[from] = false;
                    work.push(from);
                }
            }
        }
        rest
    }
}
