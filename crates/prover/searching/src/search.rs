//! Shares the work between the graph of all positions and the attempts.

use crate::board::{Board, Position};
use crate::graph::Graph;
use mucert_format::Failure;
use mucert_kernel::Player;
use mucert_nets::{Markings, StateId};
use mucert_regions::Arena;
use mucert_strategies::{Fact, Moves, Wish, Work};

const START: Position = (StateId(0), Arena::ROOT);

/// A search for the winner of the initial position.
pub struct Search<'a> {
    board: Board<'a>,
    graph: Graph,
    /// The work on the graph so far, and that at which it is solved next.
    listed: u64,
    due: u64,
    limit: (usize, usize),
}

impl<'a> Search<'a> {
    /// Has seen only the initial marking.
    pub fn new(arena: &'a Arena<'a>) -> Result<Self, Failure> {
        Ok(Search {
            board: Board::new(arena)?,
            graph: Graph::new(START, None),
            listed: 0,
            due: 10_000,
            limit: (usize::MAX, usize::MAX),
        })
    }

    /// Goes on while work is left. Returns the winner, once there is one.
    pub fn advance(&mut self, work: &mut Work) -> Result<Option<Player>, Failure> {
        loop {
            let winner = self.board.winner(START, &mut Work::default());
            if winner.is_some() || !work.is_left() {
                return Ok(winner);
            }
            if self.bytes() > self.limit.0 || self.states() > self.limit.1 {
                work.spend(10_000);
                continue;
            }
            let before = work.spent();
            match (self.listed < self.due)
                .then(|| self.graph.next())
                .flatten()
            {
                Some((vertex, _)) => self.graph.expand(vertex, &mut self.board, work)?,
                None => {
                    self.graph.solve(&mut self.board, work)?;
                    self.due = 2 * (self.listed + work.spent() - before);
                }
            }
            self.listed += work.spent() - before;
        }
    }

    /// Uses a fact from now on.
    pub fn learn(&mut self, fact: Fact) {
        self.board.learn(fact);
    }

    /// The wishes since the last call.
    pub fn wishes(&mut self) -> Vec<Wish> {
        Vec::new()
    }

    /// The memory that it holds.
    pub fn bytes(&self) -> usize {
        self.board.bytes() + self.graph.bytes()
    }

    /// The markings that it holds.
    pub fn states(&self) -> usize {
        self.board.markings.count()
    }

    /// Past so many bytes or markings, only walks go on. They store nothing but a path that wins.
    pub fn limit(&mut self, bytes: usize, states: usize) {
        self.limit = (bytes, states);
    }

    /// The strategy of the winner, on these markings.
    pub fn finish(self) -> Result<(Markings<'a>, impl Moves + use<>), Failure> {
        Ok(self.board.finish())
    }
}
