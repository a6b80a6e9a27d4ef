//! Tangle learning (van Dijk, 2018), plain and recursive, over one store of tangles.
//!
//! A pass divides the game into regions from the highest priority down, each the attractor of its
//! heads. The cycles within a closed region are won by its player, so they form tangles, and the
//! next pass attracts those. A tangle without escapes is a dominion.
//!
//! A head can distract: its player is drawn to it, though it leads nowhere good. So each region is
//! also searched on its own, without the heads that leak, and so on recursively. That can cost a
//! pass for each priority, so it gets no more work than the plain passes do.

use super::board::{Board, Mark, NO_CHOICE, Saved};
use super::subgame::Subgame;
use super::tangles::Tangles;
use super::{Arena, Decision};
use mucert_graphs::{Adjacency, ComponentSearch, table};
use mucert_inputs::{Error, Player, limits};

/// It works beside the other solvers, so it shares no cache line with them.
#[repr(align(128))]
pub(super) struct Learner<'a> {
    game: &'a Subgame,
    board: Board<'a, Subgame>,
    /// The undecided part of the game.
    whole: Saved,
    tangles: Tangles,
    /// Whether to search within regions.
    recursive: bool,
    recursive_work: u64,
    pub decisions: Vec<Decision>,
    is_decided: Vec<bool>,
    undecided: Vec<u32>,
    /// Dominions that the next pass decides.
    dominions: Vec<Decision>,
    /// Regions still to be searched: for each its vertices, then the heads to avoid.
    regions: Adjacency,
    search: ComponentSearch,
    scratch: Scratch,
}

/// Tables that are kept only to spare allocations. Each has room for every vertex.
struct Scratch {
    region: Vec<u32>,
    heads: Vec<u32>,
    leaks: Vec<u32>,
    components: Adjacency,
    choices: Vec<u32>,
    escapes: Vec<u32>,
    /// All false between uses.
    seen: Vec<bool>,
}

impl<'a> Learner<'a> {
    pub fn new(game: &'a Subgame, recursive: bool) -> Result<Self, Error> {
        let len = game.len();
        let mut undecided = table(len)?;
        undecided.extend(0..len as u32);
        let (board, mut whole) = (Board::new(game)?, Saved::default());
        board.save(&mut whole)?;
        Ok(Learner {
            game,
            board,
            whole,
            tangles: Tangles::new(len)?,
            recursive,
            recursive_work: 0,
            decisions: table(len)?,
            is_decided: limits::filled(false, len)?,
            undecided,
            dominions: Vec::new(),
            regions: Adjacency::default(),
            search: ComponentSearch::new(len)?,
            scratch: Scratch {
                region: table(len)?,
                heads: table(len)?,
                leaks: table(len)?,
                components: Adjacency::default(),
                choices: table(len)?,
                escapes: table(len)?,
                seen: limits::filled(false, len)?,
            },
        })
    }

    /// Runs until the game is solved or the work reaches `budget`. Returns whether it is solved.
    pub fn run(&mut self, budget: u64) -> Result<bool, Error> {
        while !self.undecided.is_empty() && self.board.work < budget {
            let before = self.board.work;
            let over_share = 2 * self.recursive_work > before;
            if over_share || self.regions.is_empty() || !self.dominions.is_empty() {
                self.search_game()?;
            } else {
                self.search_region()?;
                self.recursive_work += self.board.work - before;
            }
        }
        Ok(self.undecided.is_empty())
    }

    fn search_game(&mut self) -> Result<(), Error> {
        // Memory must not grow with the time spent on a game that defeats this algorithm.
        const ROOM: u64 = 1 << 24;
        if self.tangles.size() as u64 > ROOM + 16 * self.board.size.min(ROOM * 8) {
            self.tangles = Tangles::new(self.game.len())?;
        }
        let mut vertices = std::mem::take(&mut self.undecided);
        self.board.restore(&self.whole);
        self.tangles.next_round();
        if !self.dominions.is_empty() {
            self.decide()?;
            vertices.retain(|&v| self.board.is_free(v));
        }
        self.divide(&vertices, self.recursive && self.regions.is_empty())?;
        self.undecided = vertices;
        Ok(())
    }

    fn search_region(&mut self) -> Result<(), Error> {
        let mut vertices = std::mem::take(&mut self.scratch.region);
        self.regions.pop_into(&mut self.scratch.leaks)?;
        self.regions.pop_into(&mut vertices)?;
        self.board.load(&vertices);
        self.tangles.next_round();
        let other = Player::of(self.game.priority(self.scratch.leaks[0])).other();
        for &head in &self.scratch.leaks {
            self.board.take(head, other, NO_CHOICE);
        }
        self.tangles.attract(&mut self.board, other);
        self.board.clear();
        if vertices.len() < self.undecided.len() / 16 {
            vertices.retain(|&v| self.board.is_free(v));
            vertices.sort_unstable();
        } else {
            vertices.clear();
            vertices.extend(self.undecided.iter().filter(|&&v| self.board.is_free(v)));
        }
        self.divide(&vertices, true)?;
        self.scratch.region = vertices;
        Ok(())
    }

    /// Takes the dominions and their attractors out of the game.
    fn decide(&mut self) -> Result<(), Error> {
        for player in [Player::Even, Player::Odd] {
            for &(v, winner, choice) in &self.dominions {
                if winner == player && self.board.is_free(v) {
                    self.board.take(v, player, choice);
                }
            }
            self.tangles.attract(&mut self.board, player);
            for &v in self.board.taken_since(player, Mark::default()) {
                self.is_decided[v as usize] = true;
                self.decisions.push((v, player, self.board.choice(v)));
            }
        }
        self.dominions.clear();
        self.regions.clear();
        self.board.clear();
        self.board.save(&mut self.whole)?;
        self.tangles.forget_decided(&self.is_decided)
    }

    /// Divides the free `vertices`, highest first, into regions, and learns from each.
    fn divide(&mut self, vertices: &[u32], keep_regions: bool) -> Result<(), Error> {
        let mut region: Option<(Player, Mark)> = None;
        for &v in vertices {
            if !self.board.is_free(v) {
                continue;
            }
            let player = Player::of(self.game.priority(v));
            if let Some((other, start)) = region.take_if(|(holder, _)| *holder != player) {
                self.learn(other, start, keep_regions)?;
            }
            region.get_or_insert((player, self.board.mark()));
            self.scratch.heads.push(v);
            self.board.take(v, player, NO_CHOICE);
            self.tangles.attract(&mut self.board, player);
        }
        region.map_or(Ok(()), |(player, start)| {
            self.learn(player, start, keep_regions)
        })
    }

    /// Learns the tangles of the region that `player` took since `start`, if no head leaks.
    fn learn(&mut self, player: Player, start: Mark, keep_region: bool) -> Result<(), Error> {
        let (game, board, scratch) = (self.game, &mut self.board, &mut self.scratch);
        let highest = scratch.heads[0];
        scratch.leaks.clear();
        let leaks = |head: &&u32| !board.close(**head, player, start);
        scratch.leaks.extend(scratch.heads.iter().filter(leaks));

        // The cycles of a region that leaks are left to the search within it. They can be most of
        // the game, and differ a little in each pass.
        if scratch.leaks.is_empty() {
            let edge = |v, index| match (game.owner(v) == player, index) {
                (true, 0) => Some(board.choice(v)),
                (true, _) => None,
                (false, _) => game.forward.of(v).get(index).copied(),
            };
            let inside = |v| board.holds_since(player, v, start);
            let found = &mut scratch.components;
            board.work += self.search.run(&scratch.heads, edge, inside, found)?;
            self.keep_tangles(player)?;
        }
        self.scratch.heads.clear();

        let (region, leaks) = (self.board.taken_since(player, start), &self.scratch.leaks);
        // A tangle has at least two vertices.
        if keep_region && region.len() >= leaks.len().max(1) + 2 {
            self.regions.push(region)?;
            let highest = [highest];
            (self.regions).push(if leaks.is_empty() { &highest } else { leaks })?;
        }
        Ok(())
    }

    fn keep_tangles(&mut self, player: Player) -> Result<(), Error> {
        let Scratch {
            components,
            choices,
            escapes,
            seen,
            ..
        } = &mut self.scratch;
        for members in components.iter() {
            if !self.tangles.is_new(player, members) {
                continue;
            }
            choices.clear();
            escapes.clear();
            for &v in members {
                seen[v as usize] = true;
                choices.push(self.board.choice(v));
            }
            for &v in members.iter().filter(|&&v| self.game.owner(v) != player) {
                for to in self.game.successors(v) {
                    self.board.work += 1;
                    if !seen[to as usize] && !self.is_decided[to as usize] {
                        seen[to as usize] = true;
                        escapes.push(to);
                    }
                }
            }
            for &v in members.iter().chain(&*escapes) {
                seen[v as usize] = false;
            }
            if escapes.is_empty() {
                for (&v, &choice) in members.iter().zip(&*choices) {
                    limits::push(&mut self.dominions, (v, player, choice))?;
                }
            } else {
                self.tangles.add(player, members, choices, escapes)?;
            }
        }
        Ok(())
    }
}
