//! Fixpoint iteration with justifications (Lapauw, Bruynooghe and Denecker, 2020).
//!
//! A vertex without a justification is assumed to be won by the player whom its priority favours.
//! The lowest such vertex is justified next, by one successor if its owner wins that, and else by
//! all of them. If that overturns the assumption, whatever rested on it loses its justification.
//! Nothing else is touched, so a chain of small dominions costs one pass, and not one for each.

use super::board::NO_CHOICE;
use super::subgame::Subgame;
use super::{Arena, Regions};
use mucert_graphs::table;
use mucert_inputs::{Error, Player, limits};
use std::collections::BinaryHeap;

/// In place of a choice: the vertex has no justification.
const ASSUMED: u32 = NO_CHOICE - 1;
/// The end of a queue.
const NONE: u32 = u32::MAX;

struct Justification<'a> {
    game: &'a Subgame,
    /// The winners so far. A vertex that all its successors justify has `NO_CHOICE`.
    regions: Regions,
    assumed: Assumed,
    /// Vertices whose predecessors may have rested on them, in the order in which they were met.
    shaken: Vec<u32>,
    work: u64,
}

/// Solves a game without dead ends. Gives up once it has spent a pass over the game, and so many
/// `passes` over the lower part of it that it has reached.
pub(super) fn solve(game: &Subgame, passes: u64) -> Result<Option<Regions>, Error> {
    let mut winner = table(game.len())?;
    winner.extend((0..game.len() as u32).map(|v| Player::of(game.priority(v))));
    let mut iteration = Justification {
        game,
        assumed: Assumed::all(&winner)?,
        regions: Regions {
            winner,
            choice: limits::filled(ASSUMED, game.len())?,
        },
        shaken: table(game.len())?,
        work: 0,
    };
    let mut reached = 0;
    while let Some(v) = iteration.assumed.pop() {
        iteration.justify(v);
        reached = game.size_from(v).max(reached);
        if iteration.work > game.size_from(0) + passes * reached {
            return Ok(None);
        }
    }
    Ok(Some(iteration.regions))
}

impl Justification<'_> {
    fn justify(&mut self, v: u32) {
        let (owner, successors) = (self.game.owner(v), self.game.forward.of(v));
        let winners = &self.regions.winner;
        // The highest successor is the last to be looked at again.
        let won = successors
            .iter()
            .filter(|&&to| winners[to as usize] == owner);
        let choice = won.copied().min().unwrap_or(NO_CHOICE);
        let winner = if choice == NO_CHOICE {
            owner.other()
        } else {
            owner
        };
        self.work += 1 + successors.len() as u64;
        if winner != winners[v as usize] {
            self.withdraw(v);
        }
        self.regions.winner[v as usize] = winner;
        self.regions.choice[v as usize] = choice;
    }

    /// Takes the justification from each vertex that rests on `overturned`, however remotely.
    fn withdraw(&mut self, overturned: u32) {
        let Regions { winner, choice } = &mut self.regions;
        self.shaken.clear();
        self.shaken.push(overturned);
        let mut done = 0;
        while let Some(&v) = self.shaken.get(done) {
            for from in self.game.predecessors(v) {
                if [v, NO_CHOICE].contains(&choice[from as usize]) {
                    choice[from as usize] = ASSUMED;
                    winner[from as usize] = Player::of(self.game.priority(from));
                    self.assumed.push(from);
                    self.shaken.push(from);
                }
                self.work += 1;
            }
            done += 1;
        }
    }
}

/// The vertices without a justification. A *band* is a run of priorities that favour one player.
/// The lowest band comes first, and within it the vertex that has waited longest.
struct Assumed {
    /// For each vertex, its band, counted from the highest, and the next in that band's queue.
    bands: Vec<u32>,
    next: Vec<u32>,
    /// For each band, the first and the last in its queue.
    queues: Vec<[u32; 2]>,
    /// So many of the highest bands have not had a turn yet.
    untouched: u32,
    /// The other bands whose queues are not empty.
    waiting: BinaryHeap<u32>,
}

impl Assumed {
    /// `favoured` has the player of each vertex's priority, from the highest down.
    fn all(favoured: &[Player]) -> Result<Self, Error> {
        let (mut bands, mut next) = (table(favoured.len())?, table(favoured.len())?);
        let mut queues = Vec::new();
        for band in favoured.chunk_by(Player::eq) {
            let (first, end) = (bands.len() as u32, (bands.len() + band.len()) as u32);
            bands.resize(end as usize, queues.len() as u32);
            next.extend((first + 1..end).chain([NONE]));
            limits::push(&mut queues, [first, end - 1])?;
        }
        Ok(Assumed {
            bands,
            next,
            untouched: queues.len() as u32,
            waiting: table(queues.len())?.into(),
            queues,
        })
    }

    #[inline]
    fn push(&mut self, v: u32) {
        let band = self.bands[v as usize];
        let [first, last] = &mut self.queues[band as usize];
        if *first == NONE {
            *first = v;
            self.waiting.push(band);
        } else {
            self.next[*last as usize] = v;
        }
        (*last, self.next[v as usize]) = (v, NONE);
    }

    #[inline]
    fn pop(&mut self) -> Option<u32> {
        if self.waiting.is_empty() {
            self.untouched = self.untouched.checked_sub(1)?;
            self.waiting.push(self.untouched);
        }
        let [first, _] = &mut self.queues[*self.waiting.peek()? as usize];
        let v = *first;
        *first = self.next[v as usize];
        if *first == NONE {
            self.waiting.pop();
        }
        Some(v)
    }
}
