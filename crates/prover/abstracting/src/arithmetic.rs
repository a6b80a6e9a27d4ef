//! Exact sums and quotients of constraints.

use mucert_nets::PlaceId;
use mucert_regions::{Constraint, Form};

/// The greatest common divisor, which is 0 only if both numbers are.
pub fn gcd(a: i64, b: i64) -> i64 {
    if b == 0 { a.abs() } else { gcd(b, a % b) }
}

/// `None` if a coefficient is too large.
pub fn constraint(
    terms: impl IntoIterator<Item = (PlaceId, i64)>,
    bound: i64,
) -> Option<Constraint> {
    let form = Form::new(terms).ok()?;
    Some(Constraint { form, bound })
}

/// The constraint that a form has at most its value in a marking.
pub fn capped(form: Form, marking: &[i64]) -> Option<Constraint> {
    let bound = form.value(|place| marking[place.0 as usize]);
    let bound = i64::try_from(bound).ok().filter(|&own| own > i64::MIN)?;
    Some(Constraint { form, bound })
}

/// The sum of multiples of constraints. `None` if a number is too large.
pub fn total<'c>(parts: impl IntoIterator<Item = (&'c Constraint, u32)>) -> Option<Constraint> {
    let (mut terms, mut bound) = (Vec::new(), 0_i128);
    for (part, factor) in parts {
        let times = |&(place, weight): &(_, i32)| (place, i64::from(weight) * i64::from(factor));
        terms.extend(part.form.terms().iter().map(times));
        bound += i128::from(part.bound) * i128::from(factor);
    }
    let bound = i64::try_from(bound).ok().filter(|&own| own > i64::MIN)?;
    constraint(terms, bound)
}

/// The constraint with the smallest coefficients that holds in the same markings.
pub fn reduced(own: &Constraint) -> Constraint {
    let terms = own.form.terms().iter();
    let divisor = (terms.clone()).fold(0, |divisor, term| gcd(term.1.into(), divisor));
    if divisor <= 1 {
        return own.clone();
    }
    let terms = terms.map(|&(place, weight)| (place, i64::from(weight) / divisor));
    constraint(terms, own.bound.div_euclid(divisor)).unwrap_or_else(|| own.clone())
}

/// The value of a form at a point whose tokens need not be whole.
pub fn value_at(form: &Form, point: &[f64]) -> f64 {
    let term = |&(place, weight): &(PlaceId, i32)| f64::from(weight) * point[place.0 as usize];
    form.terms().iter().map(term).sum()
}
