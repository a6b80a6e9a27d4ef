//! Sets of reachable markings: a box, cut by further constraints.

use crate::{Constraint, Form};
use mucert_nets::PlaceId;
use std::collections::BTreeMap;

/// For each place, the most tokens that the invariants plainly allow it.
#[derive(Clone, Debug)]
pub struct Bounds(Vec<Option<i64>>);

impl Bounds {
    /// No bound on any of so many places.
    pub fn new(places: usize) -> Self {
        Bounds(vec![None; places])
    }

    /// The bound of a place.
    #[inline]
    pub fn most(&self, place: PlaceId) -> Option<i64> {
        self.0[place.0 as usize]
    }

    /// Bounds each place with a positive coefficient in a constraint that all reachable markings
    /// meet, by what is left when the others make the form as small as they can.
    pub fn learn(&mut self, invariant: &Constraint) {
        let Some(least) = Region::default().least(&invariant.form, self) else {
            return;
        };
        for &(place, weight) in invariant.form.terms().iter().filter(|term| term.1 > 0) {
            let most = (i128::from(invariant.bound) - least).div_euclid(weight.into());
            if let Ok(most) = i64::try_from(most) {
                self.0[place.0 as usize] = Some(most.min(self.most(place).unwrap_or(most)));
            }
        }
    }
}

/// The reachable markings that meet some constraints. The default has them all.
#[derive(Clone, Debug, Default)]
pub struct Region {
    /// The box: the fewest and the most tokens, by the constraints on a single place.
    intervals: BTreeMap<PlaceId, (i64, Option<i64>)>,
    sums: Vec<Constraint>,
    is_empty: bool,
}

impl Region {
    /// One that is plainly empty.
    pub(crate) fn empty() -> Self {
        Region {
            is_empty: true,
            ..Region::default()
        }
    }

    /// Whether it is plainly empty: some constraint was absurd within the box of those before it.
    pub fn is_empty(&self) -> bool {
        self.is_empty
    }

    /// Its constraints on more or fewer places than one, in the order in which they were added.
    pub fn sums(&self) -> &[Constraint] {
        &self.sums
    }

    /// The places that have a constraint of their own, ascending.
    pub fn places(&self) -> impl Iterator<Item = PlaceId> {
        self.intervals.keys().copied()
    }

    /// The number of its intervals and sums.
    pub fn size(&self) -> usize {
        self.intervals.len() + self.sums.len()
    }

    /// The fewest and the most tokens that its box allows a place.
    pub fn interval(&self, place: PlaceId, bounds: &Bounds) -> (i64, Option<i64>) {
        let (least, most) = self.intervals.get(&place).copied().unwrap_or_default();
        (least, most.into_iter().chain(bounds.most(place)).min())
    }

    /// The least value of a form within its box, if there is one.
    pub fn least(&self, form: &Form, bounds: &Bounds) -> Option<i128> {
        let term = |&(place, weight): &(PlaceId, i32)| {
            let (least, most) = self.interval(place, bounds);
            Some(i128::from(weight) * i128::from(if weight > 0 { least } else { most? }))
        };
        form.terms().iter().map(term).sum()
    }

    /// Whether no marking within its box meets a constraint.
    pub fn refutes(&self, constraint: &Constraint, bounds: &Bounds) -> bool {
        (self.least(&constraint.form, bounds)).is_some_and(|least| least > constraint.bound.into())
    }

    /// Keeps only the markings that meet a constraint.
    pub fn restrict(&mut self, constraint: Constraint, bounds: &Bounds) {
        self.is_empty = self.is_empty || self.refutes(&constraint, bounds);
        let &[(place, weight)] = constraint.form.terms() else {
            return self.sums.push(constraint);
        };
        // Tokens are whole, so the bound is rounded.
        let quotient = constraint.bound.div_euclid(weight.abs().into());
        let (least, most) = self.intervals.entry(place).or_default();
        match weight > 0 {
            true => *most = Some(quotient.min(most.unwrap_or(quotient))),
            false => *least = quotient.saturating_neg().max(*least),
        }
    }
}
