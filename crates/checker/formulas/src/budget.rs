//! The work done so far, against the limits.

use crate::limits;
use crate::syntax::{Outcome, Span};
use mucert_text::{Error, ErrorKind};
use std::cell::Cell;

/// Counts the steps and the depth of one translation.
#[derive(Default)]
pub struct Budget {
    /// The steps that are spent.
    pub steps: Cell<usize>,
    depth: Cell<usize>,
}

impl Budget {
    /// Pays for work at a place.
    #[inline]
    pub fn spend(&self, span: Span, steps: usize) -> Outcome<()> {
        let spent = self.steps.get() + steps.min(u32::MAX as usize);
        self.steps.set(spent);
        span.within(limits::STEPS, spent)
    }

    /// Every recursion that the syntax tree does not bound passes through here.
    pub fn nested<T>(&self, span: Span, work: impl FnOnce() -> Outcome<T>) -> Outcome<T> {
        self.spend(span, 1)?;
        span.within(limits::EVALUATION_DEPTH, self.depth.get())?;
        self.depth.update(|depth| depth + 1);
        let outcome = work();
        self.depth.update(|depth| depth - 1);
        // An unknown may be absorbed and made again, and its message may be long.
        outcome.inspect_err(|fault| self.steps.update(|spent| spent + fault.message.len() / 16))
    }

    /// Work that is done for each state or label has the whole limit to itself, and is free.
    pub fn apart<T>(&self, work: impl FnOnce() -> T) -> T {
        let (before, result) = (self.steps.replace(0), work());
        self.steps.set(before);
        result
    }
}

/// Does work on a stack that the limits on nesting and evaluation fit, whatever the caller's is.
#[expect(clippy::disallowed_methods, reason = "a panic is passed on")]
pub fn on_own_stack<T: Send>(work: impl FnOnce() -> Result<T, Error> + Send) -> Result<T, Error> {
    let no_stack = |_| Error::new(ErrorKind::Limit, "out of memory or threads for the formula");
    std::thread::scope(|scope| {
        let builder = std::thread::Builder::new().stack_size(64 << 20);
        let outcome = builder.spawn_scoped(scope, work).map_err(no_stack)?.join();
        outcome.unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
