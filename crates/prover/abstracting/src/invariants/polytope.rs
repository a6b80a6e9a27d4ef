//! A region in the shape in which linear programs are made of it.

use crate::arithmetic::value_at;
use crate::program::TOLERANCE;
use mucert_nets::PlaceId;
use mucert_regions::{Bounds, Constraint, Form, Region};

/// Stands for no upper bound.
pub const UNBOUNDED: i64 = i64::MAX;

/// A box that is not empty, cut by constraints on several places.
#[derive(Clone)]
pub struct Polytope {
    /// For each place, the fewest and the most tokens.
    pub intervals: Vec<(i64, i64)>,
    pub sums: Vec<Constraint>,
}

impl Polytope {
    /// That of a region in a net with so many places.
    pub fn new(region: &Region, bounds: &Bounds, places: usize) -> Self {
        let interval = |place| {
            let (least, most) = region.interval(PlaceId(place), bounds);
            (least, most.unwrap_or(UNBOUNDED))
        };
        Polytope {
            intervals: (0..places as u32).map(interval).collect(),
            sums: region.sums().to_vec(),
        }
    }

    /// The least value of a form within the box, if there is one.
    pub fn least(&self, form: &Form) -> Option<i128> {
        let term = |&(place, weight): &(PlaceId, i32)| {
            let (least, most) = self.intervals[place.0 as usize];
            let tokens = if weight > 0 { least } else { most };
            (tokens != UNBOUNDED).then(|| i128::from(weight) * i128::from(tokens))
        };
        form.terms().iter().map(term).sum()
    }
}

/// Whether a point clearly breaks a constraint.
pub fn breaks(point: &[f64], constraint: &Constraint) -> bool {
    value_at(&constraint.form, point) > constraint.bound as f64 + TOLERANCE
}

/// A constraint on one place that the point breaks, as it does its negation. It is about the place
/// with the fewest tokens among those where they are not whole.
pub fn branch(point: &[f64]) -> Option<Constraint> {
    let places = point.iter().zip((0..).map(PlaceId));
    let fractional = places.filter(|(tokens, _)| (*tokens - tokens.round()).abs() > 1e-4);
    let (tokens, place) = fractional.min_by(|a, b| a.0.floor().total_cmp(&b.0.floor()))?;
    Some(Constraint::at_most(place, tokens.floor() as i64))
}
