//! Attractors in a game whose tables do not stay in the caches.
//!
//! The edges into a batch of vertices are listed first, and then followed in loops without
//! branches, so that the processor fetches many cells at once.

use super::{Arena, Board, Cell, Stack};
use mucert_graphs::fetch;
use mucert_inputs::Player;
use std::hint::select_unpredictable;

/// The most vertices in a batch.
const VERTICES: usize = 128;
/// The most edges that are followed together.
const EDGES: usize = 1024;

impl<A: Arena> Board<'_, A> {
    /// Has the result of `attract_until`, and counts the same work.
    pub(super) fn attract_in_batches(
        &mut self,
        player: Player,
        stop: impl Fn(u32) -> bool,
    ) -> Option<u32> {
        self.edges.resize(EDGES, (0, 0));
        let (stack, edges) = (&mut self.stacks[player as usize], &mut self.edges[..]);
        let mut stopped = None;
        while stack.settled < stack.height && stopped.is_none() {
            let mut batch = stack.settled..stack.height.min(stack.settled + VERTICES);
            if let Some(last) = batch.clone().find(|&place| stop(stack.vertices[place])) {
                (stopped, batch.end) = (Some(stack.vertices[last]), last + 1);
            }
            self.arena.fetch(&stack.vertices[batch.clone()]);
            stack.settled = batch.end;
            self.work += batch.len() as u64;
            let mut listed = 0;
            for place in batch {
                let v = stack.vertices[place];
                for from in self.arena.predecessors(v) {
                    if listed == edges.len() {
                        self.work += stack.follow(edges, &mut self.cells, player);
                        listed = 0;
                    }
                    edges[listed] = (from, v);
                    listed += 1;
                }
            }
            self.work += stack.follow(&edges[..listed], &mut self.cells, player);
        }
        stopped
    }
}

impl Stack {
    /// Takes the sources that `edges` attract, and returns the work.
    fn follow(&mut self, edges: &[(u32, u32)], cells: &mut [Cell], player: Player) -> u64 {
        fetch(edges.iter().map(|&(from, _)| cells[from as usize].state));
        let (vertices, choices) = (&mut self.vertices[..], &mut self.choices[..]);
        let mut height = self.height;
        for &(from, to) in edges {
            let cell = &mut cells[from as usize];
            let taken = cell.loses_exit(player);
            let held = 2 * height as u32 + player as u32;
            cell.state = select_unpredictable(taken, held, cell.state);
            (vertices[height], choices[height]) = (from, to);
            height += usize::from(taken);
        }
        self.height = height;
        edges.len() as u64
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::parity::board::{Mark, NO_CHOICE};
    use crate::parity::file_game::FileGame;
    use crate::parity::tests::{parse, random_game};

    #[test]
    fn batches_attract_as_single_vertices_do() {
        let spokes = (1..3 * EDGES).map(|v| format!("{v} 0 {} 0,{};", v % 2, v - 1));
        let wheel = parse(&format!("0 0 0 1;{}", spokes.collect::<String>()));
        let games = (0..200).map(|seed| random_game(seed, 2000));
        let mut stops = 0;
        for game in games.chain([wheel]) {
            let arena = FileGame::new(&game, false).unwrap();
            let [single, batched] = [false, true].map(|batched| {
                let (mut board, player) = (Board::new(&arena).unwrap(), Player::Odd);
                for v in board.free_vertices().unwrap().into_iter().step_by(5) {
                    board.take(v, player, NO_CHOICE);
                }
                let (stop, mut steps) = (|v| v % 300 == 7, Vec::new());
                while let Some(v) = match batched {
                    true => board.attract_in_batches(player, stop),
                    false => board.attract_until(player, stop),
                } {
                    steps.push((v, board.mark().held(), board.work));
                }
                let taken = board.taken_since(player, Mark::default()).iter();
                let taken: Vec<_> = taken.map(|&v| (v, board.choice(v))).collect();
                (steps, taken, board.work)
            });
            assert_eq!(single, batched);
            stops += single.0.len();
        }
        assert!(stops > 100, "{stops}");
    }
}
