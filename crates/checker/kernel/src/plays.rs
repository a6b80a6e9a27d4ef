//! Follows every play that a strategy allows.

use crate::{Exhausted, Fault, Game, Graph, Player, Position, Table, check_cycles, memory};
use std::collections::VecDeque;

/// So many junctions are fetched together, so that their cache misses overlap.
const BATCH: usize = 64;

/// Succeeds only if `winner` wins every play from `starts` by choosing as `choose` does.
///
/// `choose` is given a position of the winner's and its two or more moves, and returns the index
/// of one. It is called in the order that `docs/reference/certificate-format.md` fixes. Every answer is
/// followed up, so nothing rests on how `choose` behaves.
pub fn check_strategy<E: From<Fault> + From<Exhausted>>(
    game: &impl Game,
    winner: Player,
    starts: impl IntoIterator<Item = Position>,
    mut choose: impl FnMut(Position, &[Position]) -> Result<usize, E>,
) -> Result<(), E> {
    let loser = winner.other();
    let mut reached = Reached {
        numbers: Table::new(game.position_bound())?,
        bits: Table::new(game.position_bound().div_ceil(32))?,
        waiting: VecDeque::new(),
        vertices: Vec::new(),
    };
    for start in starts {
        reached.add(start, game.may_cycle_for(loser, start))?;
    }

    // Junctions are explored in the order in which they are reached, so vertices are too.
    let mut graph = Graph::new();
    let (mut nearby, mut moves, mut batch) = (VecDeque::new(), Vec::new(), 0..0);
    while let Some(junction) = reached.waiting.pop_front() {
        if batch.next().is_none() {
            batch = 0..reached.waiting.len().min(BATCH);
            (reached.waiting.range(batch.clone())).for_each(|&soon| game.prefetch(soon));
        }
        let is_vertex = game.may_cycle_for(loser, junction);
        let mut current = Some(junction);
        while let Some(position) = current {
            moves.clear();
            game.moves(position, &mut moves);
            let allowed = match moves.len() {
                count if count == 1 || game.owner(position) == loser => &moves[..],
                0 => return Err(Fault::stuck(&game.describe(position)).into()),
                count => match choose(position, &moves)? {
                    choice if choice < count => &moves[choice..=choice],
                    choice => {
                        return Err(
                            Fault::no_such_move(&game.describe(position), choice, count).into()
                        );
                    }
                },
            };
            for &next in allowed {
                if !game.is_junction(next) {
                    nearby.push_back(next);
                    continue;
                }
                let vertex = reached.add(next, game.may_cycle_for(loser, next))?;
                if let Some(vertex) = vertex.filter(|_| is_vertex) {
                    memory::push(&mut graph.edges, vertex)?;
                }
            }
            current = nearby.pop_front();
        }
        if is_vertex {
            graph.end_vertex()?;
        }
    }
    drop((reached.numbers, reached.waiting));
    let mut all = Vec::new();
    memory::reserve(&mut all, reached.vertices.len())?;
    all.extend(0..reached.vertices.len() as u32);
    let position = |vertex| reached.vertices[vertex as usize];
    let priority = |vertex| game.priority(position(vertex));
    let describe = |vertex| game.describe(position(vertex));
    Ok(check_cycles(loser, &graph, all, priority, describe)?)
}

/// The junctions reached so far. Those that may lie on a cycle of the loser's are *vertices*.
struct Reached {
    /// For each vertex, 1 + its index in `vertices`.
    numbers: Table,
    /// For each other junction, one bit.
    bits: Table,
    /// Reached, and not yet explored.
    waiting: VecDeque<Position>,
    vertices: Vec<Position>,
}

impl Reached {
    /// Notes that a junction is reached, and returns its index if it is a vertex.
    #[inline(always)]
    fn add(&mut self, position: Position, is_vertex: bool) -> Result<Option<u32>, Exhausted> {
        let (new, vertex) = if is_vertex {
            let number = self.numbers.entry(position.0)?;
            let new = *number == 0;
            if new {
                memory::push(&mut self.vertices, position)?;
                *number = memory::stored(self.vertices.len())?;
            }
            (new, Some(*number - 1))
        } else {
            let (word, bit) = (self.bits.entry(position.0 / 32)?, 1 << (position.0 % 32));
            (std::mem::replace(word, *word | bit) & bit == 0, None)
        };
        if new {
            self.waiting.try_reserve(1).map_err(|_| Exhausted::Memory)?;
            self.waiting.push_back(position);
        }
        Ok(vertex)
    }
}
