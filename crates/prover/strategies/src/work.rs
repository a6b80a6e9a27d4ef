//! Counted work. No result may depend on a clock, so engines take turns by this count.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// What an engine may still do. A unit takes about a nanosecond.
#[derive(Clone, Debug, Default)]
pub struct Work {
    spent: u64,
    allowed: u64,
    stop: Arc<AtomicBool>,
}

impl Work {
    /// None is allowed yet. Once `stop` is set, the engine's results are no longer wanted.
    pub fn new(stop: Arc<AtomicBool>) -> Self {
        Work {
            stop,
            ..Work::default()
        }
    }

    /// Allows so much more. An engine that has overdrawn pays its debt first.
    pub fn grant(&mut self, units: u64) {
        self.allowed = self.allowed.min(self.spent).saturating_add(units);
    }

    /// Counts work that is done.
    #[inline]
    pub fn spend(&mut self, units: u64) {
        self.spent += units;
    }

    /// All work so far.
    #[inline]
    pub fn spent(&self) -> u64 {
        self.spent
    }

    /// Whether the engine should go on.
    #[inline]
    pub fn is_left(&self) -> bool {
        self.spent < self.allowed && !self.is_stopped()
    }

    /// Whether its results are no longer wanted.
    #[inline]
    pub fn is_stopped(&self) -> bool {
        self.stop.load(Ordering::Relaxed)
    }
}
