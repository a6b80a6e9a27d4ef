//! Claims about a Petri net whose markings are not listed.
//!
//! # What is claimed
//!
//! [`check`] succeeds only if a player wins the game of a formula from the initial marking of a
//! net. The net may have infinitely many reachable markings.
//!
//! # Why the check is sound
//!
//! A position is a marking and a node of the formula's [`Arena`]. From the initial one we follow the
//! winner's choices and all of the loser's moves, on single markings that are made as they are met.
//! A play may be handed over to a *claim*, which says that the winner wins a node from every
//! reachable marking in a region.
//!
//! Each claim is broken down by a few [rules](Rule) into goals, until every goal has an empty
//! region or lies within a claim. So every play from a claim follows a path of goals. In both
//! graphs, that of the positions and that of the goals, the kernel finds no cycle of the loser's.
//!
//! Nothing is solved here. The certificate gives every invariant, case, multiplier and rank, and
//! all arithmetic is in integers. `docs/reference/net-certificates.md` has the whole argument.
//!
//! # Reading order
//!
//! | file | job |
//! |---|---|
//! | `constraint.rs` | linear constraints on markings |
//! | `atoms.rs` | `val(…)` as constraints |
//! | `arena.rs`, `tableau.rs` | the formula as a game; path formulas in that game |
//! | `lemmas.rs` | what a certificate says about regions, and how it is read |
//! | `region.rs` | sets of markings, and when one is plainly empty |
//! | `rules.rs` | from a goal to the goals that are left |
//! | `claims.rs` | proves the invariants and the claims, and applies the ranks |
//! | `runs.rs` | sequences of steps, with repeat counts |
//! | `plays.rs` | follows the strategy on single markings |
#![forbid(unsafe_code)]
#![warn(clippy::let_underscore_must_use)]

mod arena;
mod atoms;
mod claims;
mod constraint;
mod lemmas;
mod plays;
mod region;
mod rules;
mod runs;
mod tableau;

pub use arena::{Arena, NODES, Node, NodeId};
pub use claims::check_lemmas;
pub use constraint::{Constraint, Form};
pub use lemmas::{Claim, Invariant, Lemmas, Premise, Rank, Rule, number};
pub use plays::{Strategy, check_plays};
pub use region::{Bounds, Region};
pub use rules::{Goal, Rules, WORK};
pub use runs::{Block, fire_run};

use mucert_format::{Bits, Failure};
use mucert_kernel::Player;
use mucert_nets::{Markings, StateId, TransitionId};

/// Succeeds only if `winner` wins from the initial marking. `bits` are the winner's.
/// Returns the lemmas that have been proved on the way.
pub fn check(arena: &Arena, winner: Player, mut bits: Bits) -> Result<Lemmas, Failure> {
    let lemmas = Lemmas::read(&mut bits, arena)?;
    check_lemmas(arena, winner, &lemmas)?;
    let (most, mut markings) = (number(&mut bits)?, Markings::new(arena.net())?);
    check_plays(
        arena,
        &mut markings,
        winner,
        &lemmas.claims,
        most,
        &mut bits,
    )?;
    bits.finish()?;
    Ok(lemmas)
}

impl Strategy for Bits<'_> {
    fn claim(&mut self, _: StateId, _: NodeId, among: &[usize]) -> Result<Option<usize>, Failure> {
        (self.flag()?.then(|| self.index(among.len(), "claim"))).transpose()
    }

    fn operand(&mut self, _: StateId, _: NodeId, among: &[NodeId]) -> Result<usize, Failure> {
        self.index(among.len(), "operand")
    }

    fn step(&mut self, _: StateId, _: NodeId, among: &[TransitionId]) -> Result<usize, Failure> {
        self.index(among.len(), "transition")
    }

    fn run(
        &mut self,
        _: StateId,
        _: NodeId,
        among: &[TransitionId],
    ) -> Result<Vec<Block>, Failure> {
        Block::read_all(self, among.len())
    }
}
