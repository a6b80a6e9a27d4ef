//! A controller that sets its outputs before it sees the inputs. Once each state has its outputs,
//! it is built as any other.

use super::aiger::Wiring;
use super::game::Solved;
use super::sets::{Set, Sets};
use mucert_inputs::synthesis::Literal;
use mucert_inputs::{Error, Player, Specification};

/// Narrows the labels of each state to one winning value of the outputs, or to nothing if the
/// controller does not win there. Returns which transitions are left.
pub(super) fn fix_outputs(
    specification: &Specification,
    labels: &mut [Vec<Set>],
    solved: &Solved,
    sets: &mut Sets,
) -> Result<Vec<Vec<bool>>, Error> {
    for (state, labels) in labels.iter_mut().enumerate() {
        let mut outputs = Set::EMPTY;
        if solved.winner(state as u32) == Some(Player::Even) {
            let letter = solved.opening(specification, state, labels, sets)?;
            let signals = specification.header().outputs.iter();
            outputs = sets.cube(&Vec::from_iter(signals.map(|signal| letter[signal - 1])))?;
        }
        for label in labels {
            *label = sets.and(*label, outputs)?;
        }
    }
    let left = |labels: &Vec<Set>| Vec::from_iter(labels.iter().map(|&label| label != Set::EMPTY));
    Ok(labels.iter().map(left).collect())
}

/// Gives the outputs gates of their own, in which every input is false. That changes no output whose
/// value follows from the latches, and leaves no path to it from an input.
pub(super) fn disconnect_outputs(wiring: &mut Wiring) {
    let first_gate = 1 + wiring.inputs + wiring.latches.len();
    let mut copies = Vec::from_iter((0..first_gate).map(Literal::of));
    copies[1..=wiring.inputs].fill(Literal::FALSE);
    let copy = |copies: &[Literal], literal: Literal| {
        copies[literal.signal()].negated_if(literal.is_negated())
    };
    for gate in 0..wiring.gates.len() {
        let own = wiring.gates[gate];
        let [one, other] = own.map(|operand| copy(&copies, operand));
        copies.push(match [one.max(other), one.min(other)] {
            _ if [one, other] == own => Literal::of(first_gate + gate),
            [_, Literal::FALSE] => Literal::FALSE,
            [only, Literal::TRUE] => only,
            operands => {
                wiring.gates.push(operands);
                Literal::of(first_gate + wiring.gates.len() - 1)
            }
        });
    }
    (wiring.outputs.iter_mut()).for_each(|output| *output = copy(&copies, *output));
}
