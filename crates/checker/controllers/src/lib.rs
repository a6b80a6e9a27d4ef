//! Claims that a circuit meets a specification, or that no controller does.
//!
//! # What is claimed
//!
//! A [`Specification`] is a parity automaton over inputs and outputs. [`check`] says "realizable"
//! only if the automaton accepts every word of the certificate's [`Circuit`]. It says
//! "unrealizable" only if the certificate has a *counter-strategy*: a way for the environment to
//! set the inputs so that no word is accepted, whatever the outputs are.
//!
//! # Why the check is sound
//!
//! The certificate lists [*situations*](Situation): a state of the automaton, with what is known of
//! the latches there, or with the inputs that the environment sets there. It splits each into
//! *cases*, one proposition at a time, so the cases cover every step. Gates and labels are
//! evaluated on what a case fixes, with a third value for "not known". Whatever that finds true is
//! true in every step of the case. So each case gives a move that stands for all its steps, and the
//! kernel decides whether the claimed winner wins every play of such moves.
//!
//! Neither verdict assumes that the automaton is deterministic. A circuit must be sure to take a
//! transition, which gives each of its words an accepting run. Against a counter-strategy, all but
//! one transition must be ruled out, so each word has at most the one run, which does not accept.
//!
//! A Moore controller sets its outputs first. So its circuit must have a latch on every path from
//! an input to an output, and the environment may choose its inputs case by case.
//!
//! # Reading order
//!
//! | file | job |
//! |---|---|
//! | `gates.rs` | conjunctions, of which labels and circuits are both made |
//! | `lanes.rs` | their evaluation with unknown values |
//! | `hoa/tokens.rs`, `hoa/expression.rs` | the words and the Boolean expressions of HOA |
//! | `hoa/acceptance.rs` | an acceptance condition → priorities |
//! | `hoa/header.rs`, `hoa/body.rs`, `specification.rs` | extended HOA → [`Specification`] |
//! | `circuit.rs` | ASCII AIGER → [`Circuit`] |
//! | `carrier.rs` | the certificate in a circuit's comments, and the circuit in a certificate |
//! | `situation.rs` | situations and their cases |
//! | `steps.rs` | from the cases to the game of their moves, and its check |
//! | `lib.rs` | from a certificate to a verdict |
#![forbid(unsafe_code)]
#![warn(clippy::let_underscore_must_use)]

mod carrier;
mod circuit;
mod gates;
mod hoa;
mod lanes;
mod situation;
mod specification;
mod steps;

pub use hoa::{body::Edge, body::State, header::Header, header::ITEMS, tokens::Tokens};
pub use {carrier::*, circuit::*, gates::*, lanes::*, situation::*, specification::*};

use mucert_format::{Envelope, Failure, Reason};
use mucert_kernel::Player;
use mucert_text::limits::Limit;

/// The kind of a certificate about a specification.
pub const KIND: u32 = 64;

/// Bytes in a specification, or in a circuit.
pub const AUTOMATON_SIZE: Limit = Limit::new("bytes in an automaton or circuit", 1 << 30);
/// Inputs and outputs of a specification.
pub const PROPOSITIONS: Limit = Limit::new("propositions", 1000);
/// Acceptance sets that a specification declares.
pub const ACCEPTANCE_SETS: Limit = Limit::new("acceptance sets", 1 << 24);
/// Work in finding the priorities of an acceptance condition that is not written as a chain.
pub const CONDITION_STEPS: Limit = Limit::new("steps in reading an acceptance condition", 1 << 26);
/// Work in checking a controller or its absence: about one step for each operand of a gate, which
/// is evaluated for 64 cases at once.
pub const CASE_STEPS: Limit = Limit::new("steps in checking cases", 1 << 35);

/// Returns [`Player::Even`] only if the certificate's circuit meets the specification, and
/// [`Player::Odd`] only if no controller does.
pub fn check(certificate: &Envelope, specification: &Specification) -> Result<Player, Failure> {
    let circuit = circuit(certificate)?;
    if let Some(circuit) = &circuit {
        check_interface(circuit, specification)?;
    }
    steps::check(specification, circuit.as_ref(), certificate.choices.clone())
}

/// Rejects a circuit that is no controller with the specification's inputs and outputs.
fn check_interface(circuit: &Circuit, specification: &Specification) -> Result<(), Failure> {
    let (inputs, outputs) = (specification.inputs(), specification.outputs());
    if circuit.input_names != inputs || circuit.output_names != outputs {
        let detail = "the circuit must have the specification's inputs and outputs, in its order";
        return Err(Reason::OtherModel.because(detail));
    } else if specification.header().is_moore
        && let Some(output) = circuit.immediate_output()
    {
        return Err(Reason::OtherModel.because(format!(
            "the specification has `synt-moore: true`, but the circuit's output {output} is \
             connected to an input of the same step: synthesize it again"
        )));
    }
    Ok(())
}
