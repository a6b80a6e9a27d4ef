//! A claim about a parity game: a winner for every vertex, and both players' choices.

use crate::{GAME_NUMBER, ParityGame, Solution, VertexId};
use mucert_format::{Bits, Failure, Reason};
use mucert_kernel::{Fault, Game, Graph, Player, Position, check_cycles};
use mucert_text::limits;

/// Which of the priorities that a play sees infinitely often decides it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Parity {
    /// The largest.
    Max,
    /// The smallest.
    Min,
}

/// A parity game as a [`Game`]: the positions are its vertices.
pub struct Explicit<'a>(pub &'a ParityGame, pub Parity);

fn vertex(position: Position) -> VertexId {
    VertexId(position.0 as u32)
}

impl Game for Explicit<'_> {
    fn position_bound(&self) -> u64 {
        self.0.vertex_count() as u64
    }

    fn owner(&self, position: Position) -> Player {
        self.0.owner(vertex(position))
    }

    /// Subtracting from an even bound reverses the order, and keeps each priority's player.
    fn priority(&self, position: Position) -> u32 {
        match self.1 {
            Parity::Max => self.0.priority(vertex(position)),
            Parity::Min => GAME_NUMBER.most() as u32 - self.0.priority(vertex(position)),
        }
    }

    #[inline]
    fn moves(&self, position: Position, moves: &mut Vec<Position>) {
        let successors = self.0.successors(vertex(position));
        moves.extend(successors.iter().map(|next| Position(next.0.into())));
    }

    fn describe(&self, position: Position) -> String {
        format!("vertex {}", self.0.id(vertex(position)))
    }
}

/// For each vertex, its claimed winner and the index of the successor to take there.
pub struct Regions {
    /// The claimed winner of each vertex.
    pub winners: Vec<Player>,
    choices: Vec<u32>,
}

impl Regions {
    /// Reads a certificate's choices, which stand in the order of their vertices.
    pub fn decode(
        game: &Explicit,
        winners: Vec<Player>,
        mut bits: [Bits; 2],
    ) -> Result<Self, Failure> {
        let mut choices = limits::filled(0, winners.len())?;
        for (index, &winner) in winners.iter().enumerate() {
            let position = Position(index as u64);
            let count = game.0.successors(vertex(position)).len();
            if game.owner(position) == winner && count > 1 {
                let choice = bits[winner as usize].choice(count)?;
                if choice >= count {
                    return Err(Fault::no_such_move(game, position, choice, count).into());
                }
                choices[index] = choice as u32;
            }
        }
        bits.iter().try_for_each(Bits::finish)?;
        Ok(Regions { winners, choices })
    }

    /// Reads a solution, which must name each vertex once, with a move where its winner owns it.
    pub fn of_solution(game: &ParityGame, solution: &Solution) -> Result<Self, Failure> {
        let mut claimed = limits::filled(None, game.vertex_count())?;
        let mut choices = limits::filled(0, game.vertex_count())?;
        for entry in &solution.entries {
            let reject = |reason: Reason, fault: &str| {
                reason.because(format!("vertex {} {fault}", entry.vertex))
            };
            let Some(vertex) = game.vertex(entry.vertex) else {
                return Err(reject(Reason::WrongWinners, "is not in the game"));
            };
            if claimed[vertex.0 as usize].replace(entry.winner).is_some() {
                return Err(reject(Reason::WrongWinners, "is claimed twice"));
            }
            let successors = game.successors(vertex);
            if let Some(id) = entry.choice {
                let Some(index) = successors.iter().position(|&next| game.id(next) == id) else {
                    let fault = format!("has no edge to vertex {id}, so that move does not exist");
                    return Err(reject(Reason::NoSuchMove, &fault));
                };
                choices[vertex.0 as usize] = index as u32;
            } else if game.owner(vertex) == entry.winner && !successors.is_empty() {
                return Err(reject(
                    Reason::ChoiceMissing,
                    "is its winner's, but has no move",
                ));
            }
        }
        if let Some(index) = claimed.iter().position(Option::is_none) {
            let id = game.id(VertexId(index as u32));
            return Err(Reason::WrongWinners.because(format!("vertex {id} is not claimed")));
        }
        let winners = claimed.into_iter().flatten().collect();
        Ok(Regions { winners, choices })
    }

    /// Succeeds only if `winner` wins from all of its region, and no play leaves the region.
    pub fn check(&self, game: &Explicit, winner: Player) -> Result<(), Failure> {
        // A closed region holds every play from it, so there is nothing to explore.
        let (mut graph, mut region, mut most) = (Graph::new(), Vec::new(), None);
        for (position, &claimed) in (0..).map(Position).zip(&self.winners) {
            if claimed == winner {
                limits::push(&mut region, position.0 as u32)?;
                let priority = game.priority(position);
                most = most.max((Player::of(priority) != winner).then_some(priority));
                let moves = game.0.successors(vertex(position));
                let choice = self.choices[position.0 as usize] as usize;
                let allowed = match game.owner(position) == winner {
                    true => moves.get(choice..=choice),
                    false => Some(moves),
                };
                for &VertexId(next) in allowed.ok_or_else(|| Fault::stuck(game, position))? {
                    if self.winners[next as usize] != winner {
                        return Err(open_region(game, winner, position, Position(next.into())));
                    }
                    limits::push(&mut graph.edges, next)?;
                }
            }
            graph.end_vertex()?;
        }
        // A losing cycle has no priority above the `most` that the loser has in the region.
        region.retain(|&v| Some(game.priority(Position(v.into()))) <= most);
        let position = |vertex: u32| Position(vertex.into());
        Ok(check_cycles(
            game,
            winner.other(),
            &graph,
            region,
            position,
        )?)
    }
}

fn open_region(game: &Explicit, winner: Player, from: Position, to: Position) -> Failure {
    let how = match game.owner(from) == winner {
        true => "its own move leaves it",
        false => "the other player can escape",
    };
    let (winner, from, to) = (winner as u8, game.describe(from), game.describe(to));
    Reason::OpenRegion.because(format!(
        "the region of player {winner} is not closed: {how} from {from} to {to}"
    ))
}
