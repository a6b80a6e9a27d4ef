//! Evaluation with unknown values, of many cases at once. Each case has a *lane*: a bit of a word.

use crate::{Gates, Literal};
use mucert_text::{Error, limits};

/// The number of cases that are evaluated at once.
pub const LANES: usize = 64;

/// For each literal, the lanes in which it is sure to be true.
#[derive(Default)]
pub struct Lanes(Vec<u64>);

impl Lanes {
    /// As after [`clear_before`](Self::clear_before), for gates whose inputs may be very many.
    pub fn before(gates: &Gates) -> Result<Self, Error> {
        let mut lanes = Lanes(limits::filled(0, 2 * gates.signals().start)?);
        lanes.learn(Literal::TRUE, u64::MAX);
        Ok(lanes)
    }

    /// Knows only the constant, of all the signals before `gates`.
    pub fn clear_before(&mut self, gates: &Gates) {
        self.0.clear();
        self.0.resize(2 * gates.signals().start, 0);
        self.learn(Literal::TRUE, u64::MAX);
    }

    /// Notes that a literal is true in some lanes.
    #[inline]
    pub fn learn(&mut self, literal: Literal, lanes: u64) {
        self.0[literal.0 as usize] |= lanes;
    }

    /// Takes back all that was learnt of a literal.
    pub(crate) fn forget(&mut self, literal: Literal) {
        self.0[literal.0 as usize] = 0;
    }

    /// The lanes in which a literal is sure to be true.
    #[inline]
    pub fn sure(&self, literal: Literal) -> u64 {
        self.0[literal.0 as usize]
    }

    /// Works out some gates from the signals before them, and forgets all later signals.
    /// A gate is sure to be true if all its operands are, and sure to be false if one is.
    pub fn evaluate(&mut self, gates: &Gates) -> Result<(), Error> {
        self.0.truncate(2 * gates.signals().start);
        limits::reserve(&mut self.0, 2 * gates.signals().len())?;
        for signal in gates.signals() {
            let (mut is_true, mut is_false) = (u64::MAX, 0);
            for &operand in gates.operands(signal) {
                is_true &= self.sure(operand);
                is_false |= self.sure(!operand);
            }
            self.0.extend([is_true, is_false]);
        }
        Ok(())
    }
}
