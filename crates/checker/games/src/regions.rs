//! A claim about a parity game: a winner for every vertex, and both players' choices.

use crate::{GAME_NUMBER, ParityGame, Solution, VertexId};
use mucert_format::{Bits, Envelope, Failure, Reason};
use mucert_kernel::{Fault, Graph, Player, check_cycles, memory};

/// Which of the priorities that a play sees infinitely often decides it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Parity {
    /// The largest.
    Max,
    /// The smallest.
    Min,
}

/// For each vertex, its claimed winner and the index of the successor to take there.
pub struct Regions {
    /// The claimed winner of each vertex.
    pub winners: Vec<Player>,
    choices: Vec<u32>,
}

impl Regions {
    /// Reads a certificate's choices, which stand in the order of their vertices.
    pub fn decode(game: &ParityGame, certificate: &Envelope) -> Result<Self, Failure> {
        let winners = certificate.winners(game.vertex_count())?;
        let mut bits = certificate.choices.clone();
        let mut choices = memory::filled(0, winners.len())?;
        for (vertex, &winner) in (0..).map(VertexId).zip(&winners) {
            let count = game.successors(vertex).len();
            if game.owner(vertex) == winner && count > 1 {
                let choice = bits[winner as usize].choice(count)?;
                if choice >= count {
                    return Err(Fault::no_such_move(&describe(game, vertex), choice, count).into());
                }
                choices[vertex.0 as usize] = choice as u32;
            }
        }
        bits.iter().try_for_each(Bits::finish)?;
        Ok(Regions { winners, choices })
    }

    /// Reads a solution, which must name each vertex once, with a move where its winner owns it.
    pub fn of_solution(game: &ParityGame, solution: &Solution) -> Result<Self, Failure> {
        let mut claimed = memory::filled(None, game.vertex_count())?;
        let mut choices = memory::filled(0, game.vertex_count())?;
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
                let fault = "is its winner's, but has no move";
                return Err(reject(Reason::ChoiceMissing, fault));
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
    pub fn check(&self, game: &ParityGame, parity: Parity, winner: Player) -> Result<(), Failure> {
        // Subtracting from an even bound reverses the order, and keeps each priority's player.
        let priority = |vertex| match parity {
            Parity::Max => game.priority(VertexId(vertex)),
            Parity::Min => GAME_NUMBER.most() as u32 - game.priority(VertexId(vertex)),
        };
        // A closed region holds every play from it, so there is nothing to explore.
        let (mut graph, mut region, mut most) = (Graph::new(), Vec::new(), None);
        for (vertex, &claimed) in (0..).map(VertexId).zip(&self.winners) {
            if claimed == winner {
                memory::push(&mut region, vertex.0)?;
                most = most.max(Some(priority(vertex.0)).filter(|&own| Player::of(own) != winner));
                let choice = self.choices[vertex.0 as usize] as usize;
                let allowed = match game.owner(vertex) == winner {
                    true => game.successors(vertex).get(choice..=choice),
                    false => Some(game.successors(vertex)),
                };
                for &next in allowed.ok_or_else(|| Fault::stuck(&describe(game, vertex)))? {
                    if self.winners[next.0 as usize] != winner {
                        return Err(open_region(game, winner, vertex, next));
                    }
                    memory::push(&mut graph.edges, next.0)?;
                }
            }
            graph.end_vertex()?;
        }
        // A losing cycle has no priority above the `most` that the loser has in the region.
        region.retain(|&vertex| Some(priority(vertex)) <= most);
        let (loser, describe) = (winner.other(), |vertex| describe(game, VertexId(vertex)));
        Ok(check_cycles(loser, &graph, region, priority, describe)?)
    }
}

fn describe(game: &ParityGame, vertex: VertexId) -> String {
    format!("vertex {}", game.id(vertex))
}

fn open_region(game: &ParityGame, winner: Player, from: VertexId, to: VertexId) -> Failure {
    let how = match game.owner(from) == winner {
        true => "its own move leaves it",
        false => "the other player can escape",
    };
    let (winner, from, to) = (winner as u8, describe(game, from), describe(game, to));
    let detail = format!("the region of player {winner} is not closed: {how} from {from} to {to}");
    Reason::OpenRegion.because(detail)
}
