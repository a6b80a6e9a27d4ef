//! Priority promotion (Benerecetti, Dell'Erba and Mogavero, 2016).
//!
//! The game is divided into regions from the highest priority down. A region is closed if the other
//! player can leave it only upwards, and then only into regions of the same player. It joins the
//! lowest of those, and all below that one is divided anew. A closed region that cannot be left at
//! all is a dominion.

use super::Arena;
use super::board::{Board, Mark, NO_CHOICE};
use super::subgame::Subgame;
use mucert_graphs::table;
use mucert_inputs::{Error, Player};

struct Region {
    player: Player,
    start: Mark,
    /// The heads are `heads[first_head..]` while this is the lowest region.
    first_head: usize,
}

pub(super) struct Promotion<'a> {
    pub board: Board<'a, Subgame>,
    regions: Vec<Region>,
    heads: Vec<u32>,
    /// No vertex before this one is free.
    next: u32,
    /// The vertices that a promotion frees.
    freed: Vec<u32>,
}

impl<'a> Promotion<'a> {
    pub fn new(game: &'a Subgame) -> Result<Self, Error> {
        Ok(Promotion {
            board: Board::new(game)?,
            regions: table(game.len())?,
            heads: table(game.len())?,
            next: 0,
            freed: table(game.len())?,
        })
    }

    pub fn is_done(&self) -> bool {
        self.regions.is_empty() && self.board.is_full()
    }

    /// What was taken before this mark is held by its winner.
    pub fn decided(&self) -> Mark {
        (self.regions.first()).map_or(self.board.mark(), |region| region.start)
    }

    /// Runs until the game is solved or the work reaches `budget`. Returns whether it is solved.
    pub fn run(&mut self, budget: u64) -> bool {
        while !self.is_done() && self.board.work < budget {
            if self.close_lowest() {
                self.promote_lowest();
            } else {
                self.take_region();
            }
        }
        self.is_done()
    }

    fn highest_free(&mut self) -> Option<u32> {
        let free = (self.next..self.board.arena.len() as u32).find(|&v| self.board.is_free(v))?;
        self.board.work += u64::from(free - self.next) / 4;
        self.next = free;
        Some(free)
    }

    fn take_region(&mut self) {
        let game = self.board.arena;
        let Some(highest) = self.highest_free() else {
            return;
        };
        let player = Player::of(game.priority(highest));
        self.regions.push(Region {
            player,
            start: self.board.mark(),
            first_head: self.heads.len(),
        });
        let favours = |&v: &u32| Player::of(game.priority(v)) == player;
        while let Some(head) = self.highest_free().filter(favours) {
            self.heads.push(head);
            self.board.take(head, player, NO_CHOICE);
            self.board.attract(player);
        }
    }

    /// Whether the lowest region is closed. If so, its heads have their choices.
    fn close_lowest(&mut self) -> bool {
        let Some(region) = self.regions.last() else {
            return false;
        };
        let board = &mut self.board;
        for &head in self.heads[region.first_head..].iter().rev() {
            if !board.close(head, region.player, region.start) {
                return false;
            }
        }
        true
    }

    fn promote_lowest(&mut self) {
        let Some(Region {
            player,
            start,
            mut first_head,
        }) = self.regions.pop()
        else {
            return;
        };
        let (game, board) = (self.board.arena, &mut self.board);
        // The place of the lowest escape on the player's stack, plus one.
        let (mut escape, mut work) = (0, 0);
        for &v in board.taken_since(player, start) {
            if game.owner(v) != player {
                for to in game.successors(v) {
                    work += 1;
                    if !board.holds_since(player, to, start) {
                        escape = escape.max(board.place(to) + 1);
                    }
                }
            }
        }
        board.work += work / 2;

        let mut kept = start;
        while let Some(region) = (self.regions)
            .pop_if(|region| region.player != player || region.start.height(player) >= escape)
        {
            (kept, first_head) = (region.start, region.first_head);
        }
        self.next = self.heads[first_head];
        self.heads.truncate(first_head);
        let between =
            board.taken_since(player, kept).len() - board.taken_since(player, start).len();
        self.freed.clear();
        self.freed
            .extend(&board.taken_since(player, kept)[..between]);
        self.freed.extend(board.taken_since(player.other(), kept));
        board.give_back(player.other(), kept);
        board.give_back_between(player, kept, start);
        // The promoted region has already attracted what it can of the vertices that were free.
        for &v in &self.freed {
            board.attract_directly(v, player, kept);
        }
        self.board.attract(player);
    }
}
