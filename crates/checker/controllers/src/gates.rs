//! Signals, and gates that make new signals from earlier ones.

use mucert_text::{Error, limits};

/// Twice the number of a signal, plus one for its negation, as in AIGER. Signal 0 is false.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Literal(pub u32);

impl Literal {
    /// Signal 0.
    pub const FALSE: Literal = Literal(0);
    /// The negation of signal 0.
    pub const TRUE: Literal = Literal(1);

    /// A signal as it is, not negated.
    pub fn of(signal: usize) -> Self {
        Literal(2 * signal as u32)
    }

    /// The number of its signal.
    pub fn signal(self) -> usize {
        self.0 as usize / 2
    }

    /// Whether it is true where its signal is false.
    pub fn is_negated(self) -> bool {
        self.0 % 2 == 1
    }

    /// Its negation, or else itself.
    pub fn negated_if(self, negated: bool) -> Self {
        Literal(self.0 ^ u32::from(negated))
    }
}

impl std::ops::Not for Literal {
    type Output = Literal;

    fn not(self) -> Literal {
        self.negated_if(true)
    }
}

/// The gates of some consecutive signals. Each is the conjunction of literals of earlier signals.
#[derive(Clone, Debug, Default)]
pub struct Gates {
    first: usize,
    /// For each gate, where its operands end. Those of the next start there.
    ends: Vec<usize>,
    operands: Vec<Literal>,
}

impl Gates {
    /// No gates yet. The first will make the signal `first`.
    pub(crate) fn new(first: usize) -> Self {
        Gates {
            first,
            ..Gates::default()
        }
    }

    /// The conjunction. It takes a new gate, unless there is just one operand.
    pub(crate) fn and(&mut self, operands: &[Literal]) -> Result<Literal, Error> {
        if let [only] = operands {
            return Ok(*only);
        }
        limits::reserve(&mut self.operands, operands.len())?;
        self.operands.extend_from_slice(operands);
        limits::push(&mut self.ends, self.operands.len())?;
        Ok(Literal::of(self.signals().end - 1))
    }

    /// The signals that these gates make.
    pub fn signals(&self) -> std::ops::Range<usize> {
        self.first..self.first + self.ends.len()
    }

    /// The operands of one of the [`signals`](Self::signals).
    #[inline]
    pub fn operands(&self, signal: usize) -> &[Literal] {
        let gate = signal - self.first;
        let start = if gate == 0 { 0 } else { self.ends[gate - 1] };
        &self.operands[start..self.ends[gate]]
    }

    /// The number of operands of all gates.
    pub fn size(&self) -> usize {
        self.operands.len()
    }
}
