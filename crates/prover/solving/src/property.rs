//! Decides a property of a model.

use crate::played::Played;
use crate::writer::{self, Unfolding};
use crate::{Engine, Error, exploration};
use mucert_inputs::formula::Property;
use mucert_inputs::{Model, Player};
use std::time::Instant;

/// The verdicts on a property, with the strategies that show them.
pub struct Decision<'a> {
    property: &'a Property,
    all_states: bool,
    unfolding: Unfolding,
    played: Played,
}

impl<'a> Decision<'a> {
    /// For the initial state or for all states, on at most so many threads. The property has its
    /// declarations for this model.
    pub fn new(
        model: &Model,
        property: &'a Property,
        engine: Engine,
        all_states: bool,
        threads: usize,
    ) -> Result<Self, Error> {
        let play = |core: &_| Played::new(model, core, engine, all_states, threads);
        let (played, unfolding) = exploration::decide(property, model, all_states, play)?;
        Ok(Decision {
            property,
            all_states,
            unfolding,
            played,
        })
    }

    /// The moment at which the winners were known, and their choices not yet written down.
    pub fn solved(&self) -> Instant {
        self.played.solved
    }

    /// The warnings about the property and about its translation.
    pub fn warnings(&self) -> Vec<String> {
        [self.property.warnings(), &self.played.warnings].concat()
    }

    /// The whole file, and the winner of each claimed state. `digest` is that of the model.
    pub fn into_certificate(self, digest: [u8; 32]) -> (Vec<u8>, Vec<Player>) {
        let (claim, played) = ((self.property, self.unfolding), self.played);
        let (winners, choices) = (played.winners, played.choices);
        let file = writer::property_certificate(claim, self.all_states, digest, &winners, choices);
        (file, winners)
    }
}
