//! The situations and cases that a certificate gives.

use crate::{Circuit, Literal, Specification};
use mucert_format::{Bits, Failure, Reason};
use mucert_text::limits;

/// A state of the automaton, and what is true before its step.
pub struct Situation {
    /// The number of the state.
    pub state: usize,
    /// With a circuit: the latches that are known. Latch `n` is signal `n` here.
    pub latches: Vec<Literal>,
    /// Without one: the inputs that the environment sets. It may set the others in any way.
    pub inputs: Vec<Literal>,
}

/// Reads the situations of a circuit or, without one, of a counter-strategy.
pub fn situations(
    mut bits: Bits,
    specification: &Specification,
    circuit: Option<&Circuit>,
) -> Result<Vec<Situation>, Failure> {
    let (latches, inputs) = match circuit {
        Some(circuit) => (Vec::from_iter(0..circuit.latches.len()), &[][..]),
        None => (Vec::new(), &specification.header().inputs[..]),
    };
    let mut situations = Vec::new();
    while bits.flag()? {
        let situation = Situation {
            state: bits.index(specification.states().len(), "state")?,
            latches: known(&mut bits, &latches)?,
            inputs: known(&mut bits, inputs)?,
        };
        limits::push(&mut situations, situation)?;
    }
    bits.finish().map(|()| situations)
}

/// Reads which of some signals have a value, and that value.
fn known(bits: &mut Bits, signals: &[usize]) -> Result<Vec<Literal>, Failure> {
    let mut literals = Vec::new();
    for &signal in signals {
        if bits.flag()? {
            limits::push(&mut literals, Literal::of(signal).negated_if(!bits.flag()?))?;
        }
    }
    Ok(literals)
}

impl Situation {
    /// Reads the cases, and gives each to `each`. Every step from this situation makes the literals
    /// of one true.
    ///
    /// Against a Moore controller the environment sees the outputs. So in any case it may *reply*,
    /// by giving one of the inputs that it sets the other value.
    pub fn cases(
        &self,
        bits: &mut Bits,
        specification: &Specification,
        mut each: impl FnMut(Vec<Literal>) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        let mut waiting = vec![self.inputs.clone()];
        while let Some(mut case) = waiting.pop() {
            if !bits.flag()? {
                each(case)?;
                continue;
            }
            let signal = 1 + bits.index(specification.header().names.len(), "proposition")?;
            // A case starts with the inputs that the environment sets.
            let is_reply = |at| specification.header().is_moore && at < self.inputs.len();
            let fault = "a case is split by what it already fixes";
            match case.iter().position(|fixed| fixed.signal() == signal) {
                None => {
                    waiting.push([&case[..], &[Literal::of(signal)]].concat());
                    case.push(!Literal::of(signal));
                }
                Some(at) if is_reply(at) => case[at] = !case[at],
                Some(_) => return Err(Reason::NoSuchMove.because(fault)),
            }
            waiting.push(case);
        }
        Ok(())
    }
}
