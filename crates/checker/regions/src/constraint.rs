//! Linear constraints on markings.
//!
//! A coefficient has 32 bits and a number of tokens 64, and there are fewer than 2³² places. So no
//! value of a form overflows 128 bits.

use mucert_nets::{Link, PlaceId, Transition};
use mucert_text::{Error, ErrorKind};
use std::collections::BTreeMap;
use std::sync::Arc;

/// A weighted sum of the tokens in some places.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Form(Arc<[(PlaceId, i32)]>);

/// The value of a form is at most a bound.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Constraint {
    /// The left side.
    pub form: Form,
    /// The right side.
    pub bound: i64,
}

/// A number that must fit a smaller type, and its negation too.
pub(crate) fn narrow<T: TryFrom<i128>>(number: i128) -> Result<T, Error> {
    match (T::try_from(number), T::try_from(number.saturating_neg())) {
        (Ok(narrow), Ok(_)) => Ok(narrow),
        _ => Err(too_large()),
    }
}

pub(crate) fn too_large() -> Error {
    let message = "past the limit of 31 bits in a coefficient, or 63 bits in a bound";
    Error::new(ErrorKind::Limit, message)
}

impl Form {
    /// The sum of some terms. Those of one place add up.
    pub fn new(terms: impl IntoIterator<Item = (PlaceId, i64)>) -> Result<Self, Error> {
        let mut sums = BTreeMap::<_, i128>::new();
        for (place, weight) in terms {
            *sums.entry(place).or_default() += i128::from(weight);
        }
        let terms = sums.into_iter().filter(|&(_, weight)| weight != 0);
        let terms = terms.map(|(place, weight)| Ok((place, narrow(weight)?)));
        terms.collect::<Result<_, _>>().map(Form)
    }

    /// Each place with its coefficient, by ascending place. No coefficient is 0.
    #[inline]
    pub fn terms(&self) -> &[(PlaceId, i32)] {
        &self.0
    }

    /// The coefficient of a place.
    pub fn weight(&self, place: PlaceId) -> i128 {
        let before = self.0.partition_point(|term| term.0 < place);
        let term = self.0.get(before).filter(|term| term.0 == place);
        term.map_or(0, |term| term.1.into())
    }

    /// Its value in the marking that has these tokens in each place.
    #[inline]
    pub fn value(&self, tokens: impl Fn(PlaceId) -> i64) -> i128 {
        let term = |&(place, weight): &(_, i32)| i128::from(weight) * i128::from(tokens(place));
        self.0.iter().map(term).sum()
    }

    /// The most that it gains when a transition fires. `None` if there is no such bound.
    pub fn gain(&self, transition: &Transition) -> Option<i128> {
        let gain = |link: &Link| match (link.resets, self.weight(link.place)) {
            (false, weight) => Some(weight * i128::from(link.change)),
            (true, weight @ 0..) => Some(weight * i128::from(link.change - link.least)),
            (true, _) => None,
        };
        transition.links.iter().map(gain).sum()
    }
}

impl Constraint {
    /// A place has at most so many tokens.
    pub fn at_most(place: PlaceId, bound: i64) -> Self {
        let form = Form(Arc::new([(place, 1)]));
        Constraint { form, bound }
    }

    /// A place has at least so many tokens, which is not negative.
    pub fn at_least(place: PlaceId, least: i64) -> Self {
        let (form, bound) = (Form(Arc::new([(place, -1)])), -least);
        Constraint { form, bound }
    }

    /// Those that all hold exactly where a transition is enabled.
    pub fn guards(transition: &Transition) -> impl Iterator<Item = Self> {
        transition.links.iter().flat_map(|link| {
            let least = (link.least > 0).then(|| Constraint::at_least(link.place, link.least));
            let most = link.most.map(|most| Constraint::at_most(link.place, most));
            least.into_iter().chain(most)
        })
    }

    /// Whether it holds in the marking that has these tokens in each place.
    #[inline]
    pub fn holds(&self, tokens: impl Fn(PlaceId) -> i64) -> bool {
        self.form.value(tokens) <= self.bound.into()
    }

    /// The one that holds in exactly the other markings: `f > b` is `-f <= -b - 1`.
    pub fn negated(&self) -> Self {
        let terms = self.form.0.iter().map(|&(place, weight)| (place, -weight));
        let (form, bound) = (Form(terms.collect()), !self.bound);
        Constraint { form, bound }
    }

    /// The one that holds before a transition fires exactly if this one holds afterwards.
    pub fn before(&self, transition: &Transition) -> Result<Self, Error> {
        let (mut form, mut bound) = (self.form.clone(), i128::from(self.bound));
        for link in &transition.links {
            bound -= self.form.weight(link.place) * i128::from(link.change);
            if link.resets {
                let others = form.0.iter().filter(|term| term.0 != link.place);
                form = Form(others.copied().collect());
            }
        }
        let bound = narrow(bound)?;
        Ok(Constraint { form, bound })
    }
}
