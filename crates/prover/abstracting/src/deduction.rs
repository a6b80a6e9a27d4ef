//! Facts for the search.

use crate::Knowledge;
use mucert_format::Failure;
use mucert_regions::Arena;
use mucert_strategies::{Fact, Wish, Work};

/// Finds facts for the search.
pub struct Deduction<'a>(std::marker::PhantomData<&'a Arena<'a>>);

impl<'a> Deduction<'a> {
    /// Has done nothing yet.
    pub fn new(_: &'a Arena<'a>) -> Self {
        Deduction(std::marker::PhantomData)
    }

    /// Asks for a fact about a position.
    pub fn wish(&mut self, _: Wish) {}

    /// Whether only a new wish would give it something to do.
    pub fn is_idle(&self) -> bool {
        true
    }

    /// Goes on while work is left, and returns the new facts.
    pub fn advance(&mut self, _: &mut Knowledge<'a>, _: &mut Work) -> Result<Vec<Fact>, Failure> {
        Ok(Vec::new())
    }
}
