//! Claims about formulas with `A[…]` or `E[…]` around a path formula: LTL, CTL* and fairness.
//!
//! # What is claimed
//!
//! [`check`] succeeds only if a formula holds in some states of a model, or else fails in them.
//!
//! # Why the check is sound
//!
//! A claim says that the winner wins a subformula in some states. To check it, the subformulas
//! within it that have their own quantifier on paths are *assumed* to be won in the states that the
//! certificate lists, and lost in all others. Each assumption becomes a claim in its turn. That is
//! sound because those subformulas are closed and smaller, and stand under no negation.
//!
//! What is left is a formula of the μ-calculus, whose game the kernel checks, or one path formula.
//! Of that, the *existential player* is the one who needs just one path: Even for `E[ψ]`, and Odd
//! for `A[ψ]`. If this player is the winner, the certificate gives a path from each state, and the
//! formula is evaluated on it. If not, the certificate gives nothing. The checker builds an
//! automaton that follows every such path, and finds that it has no fair cycle in the model.
//!
//! # Reading order
//!
//! | file | job |
//! |---|---|
//! | `names.rs`, `normal.rs` | what a name means on a path; path operators and fairness, by `X`, `U` and `R` |
//! | `lib.rs` | splits a formula into claims |
//! | `formula.rs` | the path formula that the existential player needs |
//! | `paths.rs` | there is a path: the value of the formula on it |
//! | `classes.rs` | small sets of states and of labels |
//! | `branch.rs`, `tableau.rs` | what each subformula asks of one step |
//! | `automaton.rs` | the formula as a Streett automaton |
//! | `tally.rs` | whether the steps of a cycle are fair |
//! | `runs.rs` | there is no path: the automaton has no fair cycle in the model |
#![forbid(unsafe_code)]
#![warn(clippy::let_underscore_must_use)]

mod automaton;
mod branch;
mod classes;
mod formula;
mod names;
mod normal;
mod paths;
mod runs;
mod tableau;
mod tally;

pub use {automaton::*, classes::*, formula::*, normal::*, paths::*, runs::*, tally::*};

use mucert_format::{Bits, Failure, Reason};
use mucert_formulas::{Core, Product, Set, limits::SETS};
use mucert_kernel::{Player, check_strategy};
use mucert_models::{Model, StateId};
use mucert_text::limits::{self, Limit};
use std::{collections::VecDeque, ops::Range};

/// Work in building the automaton of one path formula: about one step for 64 bytes handled.
pub const AUTOMATON: Limit = Limit::new("steps in building an automaton", 1 << 26);

/// Succeeds only if `winner` wins the whole formula in each of `starts`. `bits` are the winner's.
pub fn check(
    model: &Model,
    core: &Core,
    winner: Player,
    starts: impl Iterator<Item = StateId>,
    bits: &mut Bits,
) -> Result<(), Failure> {
    let starts = Vec::from_iter(starts.map(|state| state.0..state.0 + 1));
    let (mut claims, count) = (VecDeque::from([(core.root(), starts)]), model.state_count());
    while let Some((node, states)) = claims.pop_front() {
        if states.iter().all(Range::is_empty) {
            continue;
        }
        let (states, mut bytes) = (states.into_iter().flatten().map(StateId), 0);
        let assume = |part| {
            bytes += count as u64 / 8;
            SETS.check(bytes)?;
            let won = read_states(bits, count as u32)?;
            let holds = Set::of(count, winner == Player::Odd, won.iter().cloned().flatten());
            claims.push_back((part, won));
            Ok(holds)
        };
        if core.path_operator(node).is_none() {
            let (core, _) = core.cut(node, assume)?;
            let game = Product::new(model, &core)?;
            let starts = states.map(|state| game.position(state, core.root()));
            check_strategy(&game, winner, starts, |_, moves| bits.choice(moves.len()))?;
            continue;
        }
        let formula = PathFormula::new(model, core, node, assume)?;
        let text = core.excerpt(node);
        if formula.existential_player != winner {
            let mut automaton = Automaton::new(model, &formula)?;
            Runs::new(&mut automaton, states, usize::MAX)?.fair_components(|runs, component| {
                let state = model.state_number(runs.vertices[component[0] as usize].0);
                Err(Reason::LosingCycle.because(format!(
                    "a path that returns to state {state} for ever gives `{text}` the other verdict"
                )))
            })?;
            continue;
        }
        let mut paths = Paths::default();
        for state in states {
            paths.add(model, state, |options| bits.choice(options))?;
        }
        if let Some(state) = paths.unsatisfied(&formula)? {
            let state = model.state_number(state);
            return Err(Reason::WrongPath.because(format!(
                "the path from state {state} does not give `{text}` the claimed verdict"
            )));
        }
    }
    Ok(())
}

/// Reads a set out of `count` states: the lengths of runs of states that are left out and listed,
/// in turn. Each length is written as its successor, in Elias's gamma code.
pub fn read_states(bits: &mut Bits, count: u32) -> Result<Vec<Range<u32>>, Failure> {
    let (mut runs, mut start) = (Vec::new(), 0);
    while start < count {
        let mut power = 1;
        while power <= count as usize + 1 && !bits.flag()? {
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
