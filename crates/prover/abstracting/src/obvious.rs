//! Why a region is empty, where a glance shows it.

use crate::proof::Sum;
use mucert_nets::PlaceId;
use mucert_regions::{Bounds, Constraint, Region};

/// The box of a region under some bounds.
pub struct Glance<'g, F> {
    pub region: &'g Region,
    /// Bounds that say nothing, with which a region tells its own intervals.
    pub none: &'g Bounds,
    /// The bound of a place.
    pub most: F,
}

impl<F: Fn(PlaceId) -> Option<i64>> Glance<'_, F> {
    /// If a constraint is absurd within the box: the places whose bounds that takes.
    pub fn refutes(&self, constraint: &Constraint) -> Option<Vec<PlaceId>> {
        let (mut least, mut bounded) = (0, Vec::new());
        for &(place, weight) in constraint.form.terms() {
            let tokens = match (self.region.interval(place, self.none), weight > 0) {
                ((least, _), true) => least,
                ((_, own), false) => match (self.most)(place) {
                    Some(most) if own.is_none_or(|own| most < own) => {
                        bounded.push(place);
                        most
                    }
                    _ => own?,
                },
            };
            least += i128::from(weight) * i128::from(tokens);
        }
        (least > constraint.bound.into()).then_some(bounded)
    }

    /// A sum of at most two of its own constraints that is absurd, and the places whose bounds that
    /// takes. The sum has nothing if an interval is empty.
    pub fn absurdity(&self) -> Option<(Sum, Vec<PlaceId>)> {
        let sum = |own| Sum {
            invariants: Vec::new(),
            own,
        };
        let sums = self.region.sums();
        let pair = |last: usize| {
            let both = (sums[..last].iter().rev()).find_map(|other| opposed(&sums[last], other));
            both.map(|both| (sum(both), Vec::new()))
        };
        let single = |own: &Constraint| Some((sum(vec![(own.clone(), 1)]), self.refutes(own)?));
        let interval = |place| {
            let (least, _) = self.region.interval(place, self.none);
            ((self.most)(place)? < least).then(|| (Sum::default(), vec![place]))
        };
        // The newest constraint is the likeliest cause.
        (sums.len().checked_sub(1).and_then(pair))
            .or_else(|| sums.iter().rev().find_map(single))
            .or_else(|| self.region.places().find_map(interval))
            .or_else(|| (0..sums.len()).rev().find_map(pair))
    }
}

/// Multiples of two constraints in whose sum the forms cancel, and the bound is negative.
fn opposed(a: &Constraint, b: &Constraint) -> Option<Vec<(Constraint, u32)>> {
    let (left, right) = (a.form.terms(), b.form.terms());
    let (first, second) = (
        right.first()?.1.unsigned_abs(),
        left.first()?.1.unsigned_abs(),
    );
    let (first, second) = if first == second {
        (1, 1)
    } else {
        (first, second)
    };
    let sum =
        |a: i64, b: i64| i128::from(a) * i128::from(first) + i128::from(b) * i128::from(second);
    let cancel = |(a, b): (&(_, i32), &(_, i32))| a.0 == b.0 && sum(a.1.into(), b.1.into()) == 0;
    (left.len() == right.len() && sum(a.bound, b.bound) < 0 && left.iter().zip(right).all(cancel))
        .then(|| vec![(a.clone(), first), (b.clone(), second)])
}
