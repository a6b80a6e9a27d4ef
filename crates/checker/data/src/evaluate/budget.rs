//! The work done so far, against the limits.

use crate::limits;
use crate::syntax::{Outcome, Span};
use std::cell::Cell;

#[derive(Default)]
pub struct Budget {
    steps: Cell<usize>,
    depth: Cell<usize>,
}

impl Budget {
    pub fn steps(&self) -> usize {
        self.steps.get()
    }

    pub fn spend(&self, span: Span, steps: usize) -> Outcome<()> {
        self.steps
            .update(|spent| spent + steps.min(u32::MAX as usize));
        span.within(limits::STEPS, self.steps())
    }

    /// Every recursion that the syntax tree does not bound passes through here.
    pub fn nested<T>(&self, span: Span, work: impl FnOnce() -> Outcome<T>) -> Outcome<T> {
        self.spend(span, 1)?;
        span.within(limits::EVALUATION_DEPTH, self.depth.get())?;
        self.depth.update(|depth| depth + 1);
        let outcome = work();
        self.depth.update(|depth| depth - 1);
        // An unknown may be absorbed and made again, and its message may be long.
        outcome.inspect_err(|fault| self.steps.update(|it| it + fault.message.len() / 16))
    }

    /// Work that is done for each state or label has the whole limit to itself, and is free.
    pub fn apart<T>(&self, work: impl FnOnce() -> T) -> T {
        let (before, result) = (self.steps.replace(0), work());
        self.steps.set(before);
        result
    }
}
