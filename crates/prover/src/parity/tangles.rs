//! The tangles learned so far, and attractors that use them.
//!
//! A tangle is a set of vertices with a strategy under which its player wins every play that stays
//! inside. The other player must leave it by one of its escapes. So once a player holds all the
//! escapes, the whole tangle can be attracted.

use super::Arena;
use super::board::{Board, Mark};
use super::subgame::Subgame;
use crate::components::Lists;
use mucert_inputs::{Error, Player, limits};
use std::collections::HashSet;

struct Tangle {
    /// The subgame in which `open_escapes` was counted.
    round: u64,
    open_escapes: u32,
}

pub(super) struct Tangles {
    tangles: Vec<Tangle>,
    members: Lists,
    choices: Lists,
    escapes: Lists,
    /// For each vertex and player, the tangles of that player that escape to it.
    watchers: Vec<[Vec<u32>; 2]>,
    /// For each player and vertex, whether it has watchers. Attractors ask that at every vertex.
    is_watched: [Vec<bool>; 2],
    fingerprints: HashSet<u64>,
    round: u64,
}

impl Tangles {
    pub fn new(len: usize) -> Result<Self, Error> {
        Ok(Tangles {
            tangles: Vec::new(),
            members: Lists::default(),
            choices: Lists::default(),
            escapes: Lists::default(),
            watchers: limits::filled(Default::default(), len)?,
            is_watched: [limits::filled(false, len)?, limits::filled(false, len)?],
            fingerprints: HashSet::new(),
            round: 0,
        })
    }

    /// The number of vertices stored.
    pub fn size(&self) -> usize {
        self.members.total() + self.escapes.total()
    }

    /// Whether these vertices are offered for the first time. A collision of fingerprints can cost
    /// time, but never changes a winner.
    pub fn is_new(&mut self, player: Player, members: &[u32]) -> bool {
        let scatter = |v: &u32| {
            let x = (u64::from(*v) + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            let x = (x ^ x >> 32).wrapping_mul(0xd6e8_feb8_6659_fd93);
            x ^ x >> 32
        };
        let sum = (members.iter().map(scatter)).fold(player as u64, u64::wrapping_add);
        self.fingerprints.insert(sum)
    }

    pub fn add(
        &mut self,
        player: Player,
        members: &[u32],
        choices: &[u32],
        escapes: &[u32],
    ) -> Result<(), Error> {
        for &escape in escapes {
            let watchers = &mut self.watchers[escape as usize][player as usize];
            limits::push(watchers, self.tangles.len() as u32)?;
            self.is_watched[player as usize][escape as usize] = true;
        }
        // It sits out the current round, in which some of its escapes are already held.
        let tangle = Tangle {
            round: self.round,
            open_escapes: u32::MAX,
        };
        limits::push(&mut self.tangles, tangle)?;
        self.members.push(members)?;
        self.choices.push(choices)?;
        self.escapes.push(escapes)
    }

    /// Forgets the tangles that have a decided vertex.
    pub fn forget_decided(&mut self, decided: &[bool]) -> Result<(), Error> {
        let mut broken = limits::filled(false, self.tangles.len())?;
        for (broken, members) in broken.iter_mut().zip(self.members.iter()) {
            *broken = members.iter().any(|&v| decided[v as usize]);
        }
        for (player, is_watched) in self.is_watched.iter_mut().enumerate() {
            for (watchers, is_watched) in self.watchers.iter_mut().zip(is_watched) {
                if *is_watched {
                    watchers[player].retain(|&tangle| !broken[tangle as usize]);
                    *is_watched = !watchers[player].is_empty();
                }
            }
        }
        Ok(())
    }

    /// To be called when the board gets a new subgame.
    pub fn next_round(&mut self) {
        self.round += 1;
    }

    /// Like [`Board::attract`], and attracts tangles too.
    pub fn attract(&mut self, board: &mut Board<Subgame>, player: Player) {
        let is_watched = &self.is_watched[player as usize][..];
        while let Some(v) = board.attract_until(player, |v| is_watched[v as usize]) {
            for &index in &self.watchers[v as usize][player as usize] {
                let (index, unsettled) = (index as usize, board.unsettled());
                let tangle = &mut self.tangles[index];
                board.work += 1;
                if tangle.round == self.round {
                    tangle.open_escapes -= 1;
                } else {
                    // An escape that the other player holds stays open for good.
                    let is_open = |&&escape: &&u32| {
                        board.is_free(escape)
                            || board.holds_since(player, escape, unsettled)
                            || board.holds_since(player.other(), escape, Mark::default())
                    };
                    let escapes = self.escapes.get(index);
                    tangle.open_escapes = escapes.iter().filter(is_open).count() as u32;
                    tangle.round = self.round;
                    board.work += escapes.len() as u64;
                }
                if tangle.open_escapes == 0 {
                    let (members, choices) = (self.members.get(index), self.choices.get(index));
                    take_tangle(board, player, members, choices);
                }
            }
        }
    }
}

/// Takes the free vertices of a tangle, provided that `player` holds all its others.
fn take_tangle(board: &mut Board<Subgame>, player: Player, members: &[u32], choices: &[u32]) {
    let usable = |&&v: &&u32| board.is_free(v) || board.holds_since(player, v, Mark::default());
    let usable = members.iter().take_while(usable).count();
    board.work += usable as u64;
    if usable == members.len() {
        for (&v, &choice) in members.iter().zip(choices) {
            if board.is_free(v) {
                debug_assert!(board.arena.owner(v) != player || members.contains(&choice));
                board.take(v, player, choice);
            }
        }
    }
}
