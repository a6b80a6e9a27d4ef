//! Strategy improvement, with the retreat of Björklund, Sandberg and Vorobyov (2004).
//!
//! One player improves, and may at first end the play at any vertex of their own. The other player
//! finds the best response, by switching to better successors until there are none. Then the
//! improver switches once, everywhere, and so on. A switch against a best response closes only
//! cycles that the improver wins. When no switch is left, the response wins all other vertices.

use super::subgame::Subgame;
use super::valuation::{ENDS, LOST, RETREATED, Valuation, WON};
use super::{Arena, Decision};
use mucert_graphs::table;
use mucert_inputs::{Error, Player, limits};

pub(super) struct Improvement<'a> {
    game: &'a Subgame,
    player: Player,
    valuation: Valuation,
    /// Both strategies, on the nodes of the valuation.
    next: Vec<u32>,
    /// The edges that the improver may switch to, and those that the other player may.
    improvements: Vec<[u32; 2]>,
    responses: Vec<[u32; 2]>,
    /// Whether no best response is known yet. The first one starts by giving up everywhere, so it
    /// must compare plays that end in `WON`, and finds every cycle that it can win on its own.
    is_first: bool,
    is_decided: Vec<bool>,
    pub decisions: Vec<Decision>,
    pub work: u64,
}

impl<'a> Improvement<'a> {
    pub fn new(game: &'a Subgame, player: Player) -> Result<Self, Error> {
        let mut next = table(game.len() + ENDS as usize)?;
        next.extend([LOST, RETREATED, WON]);
        let (mut improvements, mut responses) = (Vec::new(), Vec::new());
        for v in 0..game.len() as u32 {
            let (end, edges) = match game.owner(v) == player {
                true => (RETREATED, &mut improvements),
                false => (WON, &mut responses),
            };
            next.push(end);
            limits::reserve(edges, game.forward.of(v).len())?;
            edges.extend(game.successors(v).map(|to| [v + ENDS, to + ENDS]));
        }
        Ok(Improvement {
            game,
            player,
            valuation: Valuation::new(game, player)?,
            next,
            improvements,
            responses,
            is_first: true,
            is_decided: limits::filled(false, game.len())?,
            decisions: table(game.len())?,
            work: 0,
        })
    }

    /// Runs until the game is solved or the work reaches `budget`. Returns whether it is solved.
    pub fn run(&mut self, budget: u64) -> bool {
        while self.decisions.len() < self.game.len() && self.work < budget {
            self.valuation.update(&self.next);
            self.work += 2 * self.next.len() as u64;
            if !self.respond() {
                self.is_first = false;
                let is_optimal = !self.improve();
                self.decide(is_optimal);
            }
        }
        self.decisions.len() == self.game.len()
    }

    /// Makes the other player's switches, and tells whether there were any.
    fn respond(&mut self) -> bool {
        let (ranks, next) = (self.valuation.ranks(), &mut self.next[..]);
        let undecided = self.valuation.lowest(RETREATED);
        let useless = match self.is_first {
            true => u32::MAX,
            false => self.valuation.lowest(WON),
        };
        let mut switched = false;
        for &[from, to] in &self.responses {
            let (new, old) = (ranks[to as usize], ranks[next[from as usize] as usize]);
            if new < old && new < useless && ranks[from as usize] >= undecided {
                (next[from as usize], switched) = (to, true);
            }
        }
        self.work += self.responses.len() as u64 / 3;
        switched
    }

    /// Makes the improver's switches, and tells whether there were any.
    fn improve(&mut self) -> bool {
        let (ranks, next) = (self.valuation.ranks(), &mut self.next[..]);
        let (decided, mut switched) = (self.valuation.lowest(WON), false);
        for &[from, to] in &self.improvements {
            let (new, old) = (ranks[to as usize], ranks[next[from as usize] as usize]);
            if new > old && ranks[from as usize] < decided {
                (next[from as usize], switched) = (to, true);
            }
        }
        self.work += self.improvements.len() as u64 / 3;
        switched
    }

    /// Notes the vertices that the best response loses, or wins for good.
    fn decide(&mut self, is_optimal: bool) {
        let won = self.valuation.lowest(WON);
        let lost = self
            .valuation
            .lowest(if is_optimal { WON } else { RETREATED });
        let known = self.decisions.len() + ENDS as usize;
        if !is_optimal && (won - lost) as usize + known == self.next.len() + 1 {
            return;
        }
        for (v, &rank) in self.valuation.ranks()[ENDS as usize..].iter().enumerate() {
            if !(lost..won).contains(&rank) && !std::mem::replace(&mut self.is_decided[v], true) {
                let winner = if rank < lost {
                    self.player.other()
                } else {
                    self.player
                };
                let choice = self.next[v + ENDS as usize].wrapping_sub(ENDS);
                self.decisions.push((v as u32, winner, choice));
            }
        }
    }
}
