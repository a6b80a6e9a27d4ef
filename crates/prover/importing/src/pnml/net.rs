//! A net, reduced to what decides its steps.

/// The most tokens in a place, which is the largest number that a formula has.
pub(super) const MOST_TOKENS: u64 = i64::MAX as u64;

/// Places and transitions are in the order of the file.
#[derive(Default)]
pub(super) struct Net {
    pub places: Vec<Place>,
    /// One of Yasper's XOR transitions is several here, which have its id.
    pub transitions: Vec<Transition>,
}

pub(super) struct Place {
    pub id: String,
    /// Where it is in the file.
    pub offset: usize,
    /// In the initial marking.
    pub tokens: u64,
    /// The links already keep to it.
    pub capacity: Option<u64>,
}

pub(super) struct Transition {
    pub id: String,
    /// At most one for each place.
    pub links: Vec<Link>,
}

impl Transition {
    /// The places from which it needs tokens.
    pub fn inputs(&self) -> impl Iterator<Item = usize> {
        let needed = self.links.iter().filter(|link| link.least > 0);
        needed.map(|link| link.place)
    }
}

/// What a transition asks of a place, and does to it.
pub(super) struct Link {
    pub place: usize,
    /// The place must have so many tokens.
    pub least: u64,
    /// It must have fewer than so many.
    pub below: Option<u64>,
    /// It is emptied before the change, which is then not negative.
    pub resets: bool,
    /// It never takes more than `least`.
    pub change: i64,
}

impl Link {
    /// The tokens after the step, unless the link forbids it or they are too many.
    pub fn after(&self, tokens: u64) -> Option<u64> {
        let allows = tokens >= self.least && self.below.is_none_or(|bound| tokens < bound);
        let kept = if self.resets { 0 } else { tokens };
        let after = kept.checked_add_signed(self.change)?;
        (allows && after <= MOST_TOKENS).then_some(after)
    }

    pub fn has_effect(&self) -> bool {
        self.resets || self.change != 0
    }

    /// With more tokens in the place, the step is still possible, and leaves as many more.
    pub fn is_monotone(&self) -> bool {
        self.below.is_none() && !self.resets
    }
}
