//! Zielonka's algorithm, with an explicit stack so that it can be stopped.
//!
//! A call takes a region: the highest vertices of its subgame, its heads, and their attractor. It
//! then solves the rest. Only a head can be the first vertex that the other player wins back, so a
//! call that returns looks at its heads alone. If it loses one, its player gives back all that was
//! taken in the call, the other player attracts, and the call starts again on what is free. No step
//! costs more than the vertices that change hands, however many priorities there are.

use super::Arena;
use super::board::{Board, Mark, NO_CHOICE, Opening};
use mucert_graphs::{Adjacency, table};
use mucert_inputs::{Error, Player, limits};
use std::cmp::Reverse;

struct Call {
    player: Player,
    /// The subgame of the call is what was free at this moment.
    start: Mark,
    first_head: usize,
}

/// What can be set up before the predecessors are known.
pub(super) struct Start {
    opening: Opening,
    /// All vertices, highest priority first.
    order: Vec<u32>,
}

impl Start {
    pub fn new(arena: &impl Arena) -> Result<Self, Error> {
        let (opening, mut order) = (Opening::new(arena)?, table(arena.len())?);
        order.extend(0..arena.len() as u32);
        sort_by_priority(arena, &mut order)?;
        Ok(Start { opening, order })
    }
}

pub(super) struct Zielonka<'a, A> {
    board: Board<'a, A>,
    /// The vertices that were free at the start, highest priority first.
    order: Vec<u32>,
    /// From `next` on, this holds every free vertex, highest priority first.
    waiting: Vec<u32>,
    next: usize,
    calls: Vec<Call>,
    heads: Vec<u32>,
    /// The heads that a call loses, with the other player's choices.
    lost: Vec<(u32, u32)>,
}

impl<'a, A: Arena> Zielonka<'a, A> {
    pub fn new(arena: &'a A, Start { opening, mut order }: Start) -> Result<Self, Error> {
        let board = Board::after(arena, opening);
        if board.mark().held() > 0 {
            order.retain(|&v| board.is_free(v));
        }
        let mut waiting = table(order.len())?;
        waiting.extend_from_slice(&order);
        Ok(Zielonka {
            heads: table(order.len())?,
            board,
            order,
            waiting,
            next: 0,
            calls: Vec::new(),
            lost: Vec::new(),
        })
    }

    fn is_done(&self) -> bool {
        self.calls.is_empty() && self.board.is_full()
    }

    /// Runs until the game is solved, or the work exceeds so many passes over the game.
    pub fn run(&mut self, passes: u64) -> Result<(), Error> {
        while !self.is_done() && self.board.work < passes.saturating_mul(self.board.size) {
            self.step()?;
        }
        Ok(())
    }

    /// Enters a call or returns from one.
    fn step(&mut self) -> Result<(), Error> {
        if !self.board.is_full() {
            self.enter()
        } else if let Some(call) = self.calls.pop() {
            self.leave(&call)
        } else {
            Ok(())
        }
    }

    /// What was taken before this mark is held by its winner.
    fn decided(&self) -> Mark {
        (self.calls.first()).map_or(self.board.mark(), |call| call.start)
    }

    /// The board with the decided vertices held, and the others free.
    pub fn into_decided(mut self) -> Board<'a, A> {
        let decided = self.decided();
        self.board.give_back(Player::Even, decided);
        self.board.give_back(Player::Odd, decided);
        self.board
    }

    fn highest_free(&mut self) -> Option<u32> {
        while let Some(&v) = self.waiting.get(self.next) {
            if self.board.is_free(v) {
                return Some(self.board.arena.priority(v));
            }
            self.next += 1;
        }
        None
    }

    /// Takes a region. It extends downwards while the highest free vertex favours the same player.
    fn enter(&mut self) -> Result<(), Error> {
        let arena = self.board.arena;
        let Some(player) = self.highest_free().map(Player::of) else {
            return Ok(());
        };
        let call = Call {
            player,
            start: self.board.mark(),
            first_head: self.heads.len(),
        };
        while let Some(priority) = self.highest_free().filter(|&p| Player::of(p) == player) {
            for &v in &self.waiting[self.next..] {
                if self.board.is_free(v) {
                    if arena.priority(v) != priority {
                        break;
                    }
                    self.board.take(v, player, NO_CHOICE);
                    self.heads.push(v);
                }
                self.next += 1;
            }
            // The lowest region is often most of the game, and has nothing left to attract.
            if self.board.is_full() {
                break;
            }
            self.board.attract(player);
        }
        limits::push(&mut self.calls, call)
    }

    fn leave(&mut self, call: &Call) -> Result<(), Error> {
        let (board, player) = (&mut self.board, call.player);
        self.lost.clear();
        let unopposed = board.taken_since(player.other(), call.start).is_empty();
        for head in self.heads.drain(call.first_head..) {
            let owner = board.arena.owner(head);
            if unopposed && owner != player {
                continue;
            }
            match (owner == player, board.move_into(head, owner, call.start)) {
                (true, Some(choice)) => board.choose(head, choice),
                (true, None) => limits::push(&mut self.lost, (head, NO_CHOICE))?,
                (false, Some(choice)) => limits::push(&mut self.lost, (head, choice))?,
                (false, None) => {}
            }
        }
        if self.lost.is_empty() {
            return Ok(());
        }

        board.attract(player.other());
        self.waiting.clear();
        self.next = 0;
        let given_back = board.taken_since(player, call.start);
        if given_back.len() < self.order.len() / 16 {
            self.waiting.extend_from_slice(given_back);
            board.give_back(player, call.start);
            sort_by_priority(board.arena, &mut self.waiting)?;
        } else {
            board.give_back(player, call.start);
            (self.waiting).extend(self.order.iter().filter(|&&v| board.is_free(v)));
        }
        for &(head, choice) in &self.lost {
            board.take(head, player.other(), choice);
        }
        board.attract(player.other());
        Ok(())
    }
}

/// Puts the highest priority first. The order among equals depends only on the order given.
pub(super) fn sort_by_priority(arena: &impl Arena, vertices: &mut [u32]) -> Result<(), Error> {
    const SHORT: usize = 64;
    if vertices.len() < SHORT {
        vertices.sort_by_key(|&v| Reverse(arena.priority(v)));
        return Ok(());
    }
    let mut priorities = table(vertices.len())?;
    priorities.extend(vertices.iter().map(|&v| arena.priority(v)));
    let (low, high) = (priorities.iter()).fold((u32::MAX, 0), |(low, high), &priority| {
        (low.min(priority), high.max(priority))
    });
    let range = (high - low) as usize + 1;
    if range > 2 * vertices.len() {
        let mut keys = table(vertices.len())?;
        let key = |(&p, &v): (&u32, &u32)| u64::from(high - p) << 32 | u64::from(v);
        keys.extend(priorities.iter().zip(&*vertices).map(key));
        keys.sort_unstable();
        for (v, key) in vertices.iter_mut().zip(keys) {
            *v = key as u32;
        }
        return Ok(());
    }
    let buckets = || priorities.iter().map(|priority| (high - priority) as usize);
    let sorted = Adjacency::grouped(range, buckets(), buckets().zip(vertices.iter().copied()))?;
    vertices.copy_from_slice(sorted.entries());
    Ok(())
}
