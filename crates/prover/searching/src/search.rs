//! Shares the work between the graph of all positions and the tries of the two players.

use crate::attempt::{Attempt, Tools};
use crate::board::{Board, Position};
use crate::graph::Graph;
use mucert_format::Failure;
use mucert_kernel::Player;
use mucert_nets::{Markings, StateId};
use mucert_regions::Arena;
use mucert_strategies::{Fact, Hint, Moves, Wish, Work};

const START: Position = (StateId(0), Arena::ROOT);
/// The work that the graph gets first. It gives the shortest paths.
const HEAD_START: u64 = 200_000;
/// After that, the tries get so many times its work.
const TRIES: u64 = 8;
/// A try cannot be interrupted, so a timeout or a fact may have to wait so long.
const LARGEST_TRY: u64 = 250_000_000;
/// A try that gets on well may take so many times its budget.
const OVERDRAFT: u64 = 16;

/// A search for the winner of the initial position.
pub struct Search<'a> {
    board: Board<'a>,
    graph: Graph,
    /// Made for the first try.
    tools: Option<Tools<'a>>,
    has_news: bool,
    hints: Vec<Hint>,
    /// The work on the graph so far, and that at which it is solved next.
    listed: u64,
    due: u64,
    /// The number of tries so far, and their work.
    tries: u64,
    tried: u64,
    most_bytes: usize,
}

impl<'a> Search<'a> {
    /// Has seen only the initial marking.
    pub fn new(arena: &'a Arena<'a>) -> Result<Self, Failure> {
        Ok(Search {
            board: Board::new(arena)?,
            graph: Graph::new(START, None),
            tools: None,
            has_news: true,
            hints: Vec::new(),
            listed: 0,
            due: 10_000,
            tries: 0,
            tried: 0,
            most_bytes: usize::MAX,
        })
    }

    /// Goes on while work is left. Returns the winner, once there is one.
    pub fn advance(&mut self, work: &mut Work) -> Result<Option<Player>, Failure> {
        let mut winner = self.board.winner(START, &mut Work::default());
        while winner.is_none() && work.is_left() {
            let before = work.spent();
            self.board.limit.0 = self.most_bytes.saturating_sub(self.graph.bytes());
            if self.listed < HEAD_START + self.tried / TRIES && !self.board.is_full() {
                self.list(work)?;
                self.listed += work.spent() - before;
            } else {
                self.attempt(work)?;
                self.tried += work.spent() - before;
            }
            winner = self.board.winner(START, work);
        }
        Ok(winner)
    }

    fn list(&mut self, work: &mut Work) -> Result<(), Failure> {
        if let Some((vertex, _)) = (self.listed < self.due)
            .then(|| self.graph.next())
            .flatten()
        {
            return self.graph.expand(vertex, &mut self.board, work);
        }
        let before = work.spent();
        self.graph.solve(&mut self.board, work)?;
        self.due = 2 * (self.listed + work.spent() - before);
        Ok(())
    }

    fn attempt(&mut self, work: &mut Work) -> Result<(), Failure> {
        let board = &mut self.board;
        let tools = match &mut self.tools {
            Some(tools) => tools,
            none => none.insert(Tools::new(board)?),
        };
        if std::mem::take(&mut self.has_news) {
            tools.update(board, work)?;
        }
        tools.guides.hints.append(&mut self.hints);
        let net = board.arena.net();
        let unit =
            20_000 + 20 * (net.places().len() + net.transitions().len()) as u64 + self.tried / 1024;
        // The budgets go 1, 2, 1, 4, 1, 2, 1, 8, …, so that tries of each size get about the same work.
        let budget = (unit << (self.tries / 2 + 1).trailing_zeros().min(7)).min(LARGEST_TRY);
        let player = Player::of((self.tries % 2) as u32);
        let latest = work.spent() + (OVERDRAFT * budget).min(LARGEST_TRY);
        self.tries += 1;
        Attempt {
            board,
            tools,
            work,
            depth: 0,
            latest,
        }
        .prove(player, START, budget)?;
        Ok(())
    }

    /// Uses a fact from now on.
    pub fn learn(&mut self, fact: Fact) {
        self.board.learn(fact);
        self.has_news = true;
    }

    /// Lets some walks follow a hint from now on.
    pub fn follow(&mut self, hint: Hint) {
        self.hints.push(hint);
    }

    /// The wishes since the last call.
    pub fn wishes(&mut self) -> Vec<Wish> {
        let wishes = self
            .tools
            .as_mut()
            .map(|tools| std::mem::take(&mut tools.wishes));
        wishes.unwrap_or_default()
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
        (self.most_bytes, self.board.limit.1) = (bytes, states);
    }

    /// The strategy of the winner, on these markings.
    pub fn finish(self) -> Result<(Markings<'a>, impl Moves + use<>), Failure> {
        Ok(self.board.finish())
    }
}
