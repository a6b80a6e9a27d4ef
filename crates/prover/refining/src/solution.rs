//! The hard game of one player: must moves against may moves, with chance on the other side.

use crate::game::{Game, Mover};
use mucert_format::Failure;
use mucert_graphs::Adjacency;
use mucert_kernel::Player;
use mucert_regions::Rank;
use mucert_solving::parity::{Listed, Regions, solve};
use mucert_strategies::Work;

pub struct Solution {
    pub player: Player,
    /// Those that the player's strategy needs, in their order.
    pub ranks: Vec<Rank>,
    /// For each vertex that the player wins, and moves at, the successor.
    won: Vec<Option<u32>>,
    /// Elsewhere, this has the other player's hopeful strategy.
    latest: Regions,
}

impl Solution {
    pub fn new(game: &Game, player: Player, work: &mut Work) -> Result<Self, Failure> {
        let (winner, choice) = (Vec::new(), Vec::new());
        let mut solution = Solution {
            player,
            ranks: Vec::new(),
            won: vec![None; game.len()],
            latest: Regions { winner, choice },
        };
        solution.add(game, [], work)?;
        Ok(solution)
    }

    pub fn is_won(&self, vertex: u32) -> bool {
        self.won[vertex as usize].is_some()
    }

    /// Whether the player moves at a vertex.
    pub fn owns(&self, game: &Game, vertex: u32) -> bool {
        match game.vertex(vertex).mover {
            Mover::Player(own) => own == self.player,
            Mover::Chance => false,
            Mover::Nobody(winner) => winner != Some(self.player),
        }
    }

    /// The move of whoever wins a vertex, if they move there.
    pub fn choice(&self, vertex: u32) -> u32 {
        self.won[vertex as usize].unwrap_or(self.latest.choice[vertex as usize])
    }

    /// Takes some more vertices as won by these moves, and solves the rest again. What is won keeps its
    /// strategy, so plays only go on to what was won earlier, and no new cycle comes about.
    pub fn add(
        &mut self,
        game: &Game,
        more: impl IntoIterator<Item = (u32, u32)>,
        work: &mut Work,
    ) -> Result<(), Failure> {
        (more.into_iter()).for_each(|(vertex, choice)| self.won[vertex as usize] = Some(choice));
        let (mut vertices, mut edges) = (Vec::new(), Adjacency::default());
        for vertex in 0..game.len() as u32 {
            let is_open = !self.is_won(vertex);
            let owner = match is_open && self.owns(game, vertex) {
                true => self.player,
                false => self.player.other(),
            };
            vertices.push((owner, game.vertex(vertex).priority));
            (edges.entries_mut()).extend(game.moves(vertex, self.player).filter(|_| is_open));
            edges.end_list()?;
        }
        work.spend(3000 + 40 * (vertices.len() + edges.entries().len()) as u64);
        self.latest = solve(&Listed::new(&vertices, &edges)?)?;
        for (vertex, won) in self.won.iter_mut().enumerate() {
            if self.latest.winner[vertex] == self.player {
                won.get_or_insert(self.latest.choice[vertex]);
            }
        }
        Ok(())
    }
}
