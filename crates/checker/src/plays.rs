//! Follows every play that a strategy allows.

use crate::components::Graph;
use crate::table::Table;
use crate::{Failure, Game, Position, Reason, cycles};
use mucert_inputs::{Error, Player, limits};
use std::collections::VecDeque;

/// Succeeds only if `winner` wins every play from `starts` by choosing as `choose` does.
///
/// `choose` is given a position of the winner's and its two or more moves, and returns the index
/// of one. It is called in the order that `docs/certificate-format.md` fixes. Every answer is
/// followed up, so nothing rests on how `choose` behaves.
pub fn check_strategy(
    game: &impl Game,
    winner: Player,
    starts: impl IntoIterator<Item = Position>,
    mut choose: impl FnMut(Position, &[Position]) -> Result<usize, Failure>,
) -> Result<(), Failure> {
    let loser = winner.other();
    let mut reached = Reached {
        table: Table::new(game.position_bound())?,
        waiting: VecDeque::new(),
        vertices: Vec::new(),
    };
    for start in starts {
        reached.add(start, game.may_cycle_for(loser, start))?;
    }

    // Junctions are explored in the order in which they are reached, so vertices are too.
    let mut graph = Graph::new();
    let (mut nearby, mut moves) = (VecDeque::new(), Vec::new());
    while let Some(junction) = reached.waiting.pop_front() {
        let is_vertex = game.may_cycle_for(loser, junction);
        let mut current = Some(junction);
        while let Some(position) = current {
            moves.clear();
            game.moves(position, &mut moves);
            let allowed = match moves.len() {
                _ if game.owner(position) == loser => &moves[..],
                0 => return Err(stuck(game, position)),
                1 => &moves[..],
                count => match choose(position, &moves)? {
                    choice if choice < count => &moves[choice..=choice],
                    choice => return Err(no_such_move(game, position, choice, count)),
                },
            };
            for &next in allowed {
                if !game.is_junction(next) {
                    nearby.push_back(next);
                    continue;
                }
                let vertex = reached.add(next, game.may_cycle_for(loser, next))?;
                if let Some(vertex) = vertex.filter(|_| is_vertex) {
                    limits::push(&mut graph.edges, vertex)?;
                }
            }
            current = nearby.pop_front();
        }
        if is_vertex {
            graph.end_vertex()?;
        }
    }
    drop((reached.table, reached.waiting));
    let mut vertices = Vec::new();
    limits::reserve(&mut vertices, reached.vertices.len())?;
    vertices.extend(0..reached.vertices.len() as u32);
    cycles::check(game, loser, &graph, vertices, |v| {
        reached.vertices[v as usize]
    })
}

/// The junctions reached so far. Those that may lie on a cycle of the loser's are *vertices*.
struct Reached {
    /// 0 if not reached, 1 if reached but no vertex, else 2 + the index in `vertices`.
    table: Table,
    /// Reached, and not yet explored.
    waiting: VecDeque<Position>,
    vertices: Vec<Position>,
}

impl Reached {
    /// Notes that a junction is reached, and returns its index if it is a vertex.
    #[inline(always)]
    fn add(&mut self, position: Position, is_vertex: bool) -> Result<Option<u32>, Error> {
        let entry = self.table.entry(position)?;
        if *entry == 0 {
            *entry = 1;
            if is_vertex {
                limits::push(&mut self.vertices, position)?;
                limits::STORED_POSITIONS.check(self.vertices.len() as u64)?;
                *entry += self.vertices.len() as u32;
            }
            self.waiting.try_reserve(1).map_err(limits::out_of_memory)?;
            self.waiting.push_back(position);
        }
        Ok(entry.checked_sub(2))
    }
}

pub(crate) fn stuck(game: &impl Game, position: Position) -> Failure {
    let place = game.describe(position);
    Reason::Stuck.because(format!(
        "the claimed winner is stuck, and so loses, in {place}"
    ))
}

pub(crate) fn no_such_move(game: &impl Game, at: Position, choice: usize, count: usize) -> Failure {
    let place = game.describe(at);
    let detail = format!("move {choice} does not exist: {place} has {count} moves, counted from 0");
    Reason::NoSuchMove.because(detail)
}
