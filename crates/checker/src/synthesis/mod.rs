//! Claims that a circuit meets a specification, or that no controller does.
//!
//! The certificate lists *situations*: a state of the automaton, with what is known of the latches
//! there, or with the inputs that the environment sets there. It splits each into *cases*, one
//! proposition at a time, so the cases cover every step. Gates and labels are evaluated on what a
//! case fixes, with a third value for "not known". Whatever that finds true is true in every step
//! of the case. So each case gives a move that stands for all its steps, and the one game check
//! decides whether the claimed winner wins every play of such moves.
//!
//! Neither verdict assumes that the automaton is deterministic. A circuit must be sure to take a
//! transition, which gives each of its words an accepting run. Against the environment, all but
//! one transition must be ruled out, so each word has at most the one run, which does not accept.
//!
//! A Moore controller sets its outputs first. So its circuit has a latch on every way from an input
//! to an output, and the environment may choose its inputs case by case.
//!
//! | file | job |
//! |---|---|
//! | `carrier.rs` | the circuit, and the certificate in its comments |
//! | `witness.rs` | situations and cases |
//! | `lanes.rs` | evaluation with unknown values |
//! | `steps.rs` | from a case to a move |
//! | `arena.rs` | the game of these moves |
//! | `digest.rs` | tells specifications apart |
//!
//! The prover shares these types. They are no stable interface.

#![allow(missing_docs)]

mod arena;
mod carrier;
mod digest;
mod lanes;
mod steps;
mod witness;

pub use carrier::{MARK, circuit};
pub(crate) use carrier::{carried, is_circuit};
pub use digest::specification_digest;
pub use lanes::{LANES, Lanes};
pub use witness::{Situation, situations};

use crate::{Certificate, Failure, Position, Reason, check_strategy};
use mucert_inputs::synthesis::Circuit;
use mucert_inputs::{Player, Specification};

/// Returns Even only if the certificate's circuit meets the specification, and Odd only if no
/// controller does.
pub(crate) fn check(
    certificate: &Certificate,
    specification: &Specification,
) -> Result<Player, Failure> {
    let circuit = circuit(certificate)?;
    if circuit.as_ref().is_some_and(|circuit| {
        circuit.input_names != specification.inputs()
            || circuit.output_names != specification.outputs()
    }) {
        let detail = "the circuit must have the specification's inputs and outputs, in its order";
        return Err(Reason::OtherModel.because(detail));
    }
    if specification.is_moore()
        && let Some(output) = circuit.as_ref().and_then(Circuit::immediate_output)
    {
        return Err(Reason::OtherModel.because(format!(
            "the specification has `synt-moore: true`, but the circuit's output {output} is \
             connected to an input of the same step: synthesize it again"
        )));
    }
    let [listed, mut splits] = certificate.choices.clone();
    let situations = situations(listed, specification, circuit.as_ref())?;
    let mut steps = steps::Steps::new(specification, circuit.as_ref(), &situations)?;
    let start = steps.start()?;
    for (index, situation) in situations.iter().enumerate() {
        situation.cases(&mut splits, specification, |case| steps.add(index, case))?;
    }
    splits.finish()?;
    let winner = circuit.as_ref().map_or(Player::Odd, |_| Player::Even);
    let arena = arena::Arena {
        specification,
        situations: &situations,
        moves: steps.into_moves()?,
        loser: winner.other(),
    };
    // The winner owns no position, and so is never asked.
    check_strategy(&arena, winner, [Position(start as u64)], |_, _| {
        Ok::<_, Failure>(0)
    })?;
    Ok(winner)
}
