//! Lists the markings by turns, within the limits.

use crate::Cause;
use mucert_models::Model;
use mucert_nets::{Listing, Net};
use mucert_strategies::Work;

/// So many markings are expanded between two looks at the work and the limits.
const BATCH: usize = 16;

pub struct Lister<'a> {
    net: &'a Net,
    /// `None` before the first turn, and after the last.
    listing: Option<Listing<'a>>,
    states: usize,
    max_states: Option<u64>,
    memory: u64,
}

impl<'a> Lister<'a> {
    pub fn new(net: &'a Net, max_states: Option<u64>, memory: u64) -> Self {
        Lister {
            net,
            listing: None,
            states: 0,
            max_states,
            memory,
        }
    }

    /// The markings that have been met.
    pub fn states(&self) -> usize {
        self.states
    }

    /// Takes a turn. After a model or an error, its memory is free, and it takes no more turns.
    pub fn advance(&mut self, formula: &str, work: &mut Work) -> Result<Option<Model>, Cause> {
        let mut listing = match self.listing.take() {
            Some(listing) => listing,
            None => Listing::new(self.net)?,
        };
        while work.is_left() {
            let (steps, bytes) = (listing.transitions(), listing.bytes());
            let is_complete = listing.advance(BATCH)?;
            self.states = listing.states();
            // A step copies and hashes a marking, and misses the cache once the table is large.
            let (marking, miss) = (bytes / self.states, if bytes < 1 << 22 { 25 } else { 70 });
            let steps = listing.transitions() - steps;
            work.spend(
                (steps * (miss + marking / 6) + BATCH * (40 + self.net.transitions().len() / 2))
                    as u64,
            );
            if let Some(most) = self.max_states.filter(|&most| self.states as u64 > most) {
                return Err(Cause::States(most));
            } else if listing.bytes() as u64 > self.memory {
                return Err(Cause::Memory(self.memory));
            } else if is_complete {
                return Ok(Some(listing.into_model(formula)?));
            }
        }
        self.listing = Some(listing);
        Ok(None)
    }
}
