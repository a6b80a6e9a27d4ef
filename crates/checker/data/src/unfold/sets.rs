//! Keeps each set of labels or states once, within a limit on their memory.

use super::core::Set;
use crate::limits;
use crate::syntax::{Outcome, Span};
use std::collections::HashSet;

#[derive(Default)]
pub struct Sets {
    known: HashSet<Set>,
    bytes: usize,
}

impl Sets {
    /// Fails unless so many more sets out of `0..size` fit.
    pub fn make_room(&self, sets: usize, size: usize, span: Span) -> Outcome<()> {
        let bytes = sets.saturating_mul(size.div_ceil(8));
        span.within(limits::SETS, self.bytes.saturating_add(bytes))?;
        span.allocated(limits::filled(0_u8, bytes + size / 4))
            .map(drop)
    }

    /// Out of `0..size`, those that are listed, or else all the `others`.
    pub fn make(
        &mut self,
        size: usize,
        others: bool,
        listed: impl IntoIterator<Item = u32>,
        span: Span,
    ) -> Outcome<Set> {
        self.make_room(1, size, span)?;
        let set = Set::of(size, others, listed);
        if let Some(known) = self.known.get(&set) {
            return Ok(known.clone());
        }
        self.bytes += size.div_ceil(8);
        self.known.insert(set.clone());
        Ok(set)
    }
}
