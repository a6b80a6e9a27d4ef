//! Claims about formulas with `A[…]` or `E[…]` around a path formula.
//!
//! A claim says that the winner wins a subformula in some states. To check it, the subformulas
//! within it that have their own quantifier on paths are *assumed* to be won in the states that the
//! certificate lists, and lost in all others. Each assumption becomes a claim in its turn. That is
//! sound because those subformulas are closed and smaller, and stand under no negation.
//!
//! Of a path formula, the *runner* is the player who needs just one path.
//!
//! | file | job |
//! |---|---|
//! | `formula.rs` | the path formula that the runner needs |
//! | `walks.rs` | the runner wins: the certificate gives paths, and the formula is evaluated on them |
//! | `guards.rs`, `tableau.rs`, `automaton.rs` | the formula as a Streett automaton |
//! | `runs.rs` | the runner loses: the automaton has no fair cycle in the model |
//!
//! The prover shares these types. They are no stable interface.

#![allow(missing_docs)]

mod automaton;
mod formula;
mod guards;
mod runs;
mod tableau;
mod walks;

pub use automaton::{Automaton, Step, Tally};
pub use formula::{PathFormula, Term};
pub use runs::Runs;
pub use walks::Walks;

use crate::{Bits, Failure, Product, Reason, check_strategy};
use mucert_inputs::formula::{Core, Set};
use mucert_inputs::{Model, Player, StateId, limits};
use std::collections::VecDeque;
use std::ops::Range;

/// Succeeds only if `winner` wins the whole formula in each of `starts`.
pub(crate) fn check(
    model: &Model,
    core: &Core,
    winner: Player,
    starts: impl Iterator<Item = StateId>,
    bits: &mut Bits,
) -> Result<(), Failure> {
    let starts: Vec<_> = starts.map(|state| state.0..state.0 + 1).collect();
    let (mut claims, count) = (VecDeque::from([(core.root(), starts)]), model.state_count());
    while let Some((node, states)) = claims.pop_front() {
        if states.iter().all(Range::is_empty) {
            continue;
        }
        let (states, mut bytes) = (states.into_iter().flatten().map(StateId), 0);
        let assume = |part| {
            bytes += count as u64 / 8;
            limits::SETS.check(bytes)?;
            let won = read_states(bits, count as u32)?;
            let holds = Set::of(count, winner == Player::Odd, won.iter().cloned().flatten());
            claims.push_back((part, won));
            Ok::<_, Failure>(holds)
        };
        if core.path_operator(node).is_none() {
            let (core, _) = core.cut(node, assume)?;
            let game = Product::new(model, &core)?;
            let starts = states.map(|state| game.position(state, core.root()));
            check_strategy(&game, winner, starts, |_, moves| bits.choice(moves.len()))?;
            continue;
        }
        let formula = PathFormula::new(model, core, node, assume)?;
        let quoted = core.excerpt(node);
        match formula.runner() == winner {
            true => walks::check(model, (&formula, &quoted), states, bits)?,
            false => runs::check(model, (&formula, &quoted), states)?,
        }
    }
    Ok(())
}

/// A set of states: the lengths of runs of states that are left out and listed, in turn.
pub fn read_states(bits: &mut Bits, count: u32) -> Result<Vec<Range<u32>>, Failure> {
    let (mut runs, mut start) = (Vec::new(), 0);
    while start < count {
        let mut power = 1;
        while power <= count as usize + 1 && bits.choice(2)? == 0 {
            power *= 2;
        }
        let length = power + bits.choice(power)? - 1;
        if length > (count - start) as usize {
            return Err(Reason::NoSuchMove.because("a set of states runs past the last state"));
        }
        limits::push(&mut runs, start..start + length as u32)?;
        start += length as u32;
    }
    Ok(runs.into_iter().skip(1).step_by(2).collect())
}
