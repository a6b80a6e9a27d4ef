//! The tangles learned so far, and attractors that use them.
//!
//! A tangle is a set of vertices with a strategy under which its player wins every play that stays
//! inside. The other player must leave it by one of its escapes. So once a player holds all the
//! escapes, the whole tangle can be attracted.

use super::Arena;
use super::board::{Board, Mark};
use super::subgame::Subgame;
use mucert_graphs::table;
use mucert_inputs::{Error, Player, limits};
use std::collections::HashSet;

struct Tangle {
    /// The subgame in which `open_escapes` was counted.
    round: u64,
    open_escapes: u32,
    /// From `start` on, the store has its escapes, its members, and the choice of each member.
    start: usize,
    escapes: u32,
    members: u32,
}

impl Tangle {
    #[inline]
    fn lists<'a>(&self, store: &'a [u32]) -> [&'a [u32]; 3] {
        let (escapes, rest) = store[self.start..].split_at(self.escapes as usize);
        let (members, rest) = rest.split_at(self.members as usize);
        [escapes, members, &rest[..members.len()]]
    }
}

pub(super) struct Tangles {
    tangles: Vec<Tangle>,
    store: Vec<u32>,
    /// For each player and vertex, the index in `watchers` of that player's tangles that escape to
    /// it. Most have the empty list at 0.
    lists: [Vec<u32>; 2],
    watchers: Vec<Vec<u32>>,
    fingerprints: HashSet<u64>,
    round: u64,
}

impl Tangles {
    pub fn new(len: usize) -> Result<Self, Error> {
        Ok(Tangles {
            tangles: Vec::new(),
            store: Vec::new(),
            lists: [limits::filled(0, len)?, limits::filled(0, len)?],
            watchers: vec![Vec::new()],
            fingerprints: HashSet::new(),
            round: 0,
        })
    }

    /// The number of vertices stored.
    pub fn size(&self) -> usize {
        self.store.len()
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
            let list = &mut self.lists[player as usize][escape as usize];
            if *list == 0 {
                *list = self.watchers.len() as u32;
                limits::push(&mut self.watchers, Vec::new())?;
            }
            let watchers = &mut self.watchers[*list as usize];
            limits::push(watchers, self.tangles.len() as u32)?;
        }
        // It sits out the current round, in which some of its escapes are already held.
        let tangle = Tangle {
            round: self.round,
            open_escapes: u32::MAX,
            start: self.store.len(),
            escapes: escapes.len() as u32,
            members: members.len() as u32,
        };
        limits::push(&mut self.tangles, tangle)?;
        for list in [escapes, members, choices] {
            limits::reserve(&mut self.store, list.len())?;
            self.store.extend_from_slice(list);
        }
        Ok(())
    }

    /// Forgets the tangles that have a decided vertex.
    pub fn forget_decided(&mut self, decided: &[bool]) -> Result<(), Error> {
        let mut broken = table(self.tangles.len())?;
        broken.extend(self.tangles.iter().map(|tangle| {
            let [_, members, _] = tangle.lists(&self.store);
            members.iter().any(|&v| decided[v as usize])
        }));
        for watchers in &mut self.watchers {
            watchers.retain(|&tangle| !broken[tangle as usize]);
        }
        Ok(())
    }

    /// To be called when the board gets a new subgame.
    pub fn next_round(&mut self) {
        self.round += 1;
    }

    /// Like [`Board::attract`], and attracts tangles too.
    pub fn attract(&mut self, board: &mut Board<Subgame>, player: Player) {
        let lists = &self.lists[player as usize][..];
        while let Some(v) = board.attract_until(player, |v| lists[v as usize] != 0) {
            let unsettled = board.unsettled();
            for &index in &self.watchers[lists[v as usize] as usize] {
                let tangle = &mut self.tangles[index as usize];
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
                    let [escapes, ..] = tangle.lists(&self.store);
                    tangle.open_escapes = escapes.iter().filter(is_open).count() as u32;
                    tangle.round = self.round;
                    board.work += escapes.len() as u64;
                }
                if tangle.open_escapes == 0 {
                    let [_, members, choices] = tangle.lists(&self.store);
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
