//! A net as the dialects' reader gives it, and what the explorer asks of a link.

use mucert_nets::{Link, Transition};

/// The most tokens in a place, which is the largest number that a formula has.
pub(super) const MOST_TOKENS: u64 = i64::MAX as u64;

/// One of Yasper's XOR transitions is several here, which have its id.
pub(super) struct Drawn {
    pub net: mucert_nets::Net,
    /// Where each place is in the file.
    pub offsets: Vec<usize>,
}

/// The index of a link's place.
#[inline]
pub(super) fn place(link: &Link) -> usize {
    link.place.0 as usize
}

/// The places from which a transition needs tokens.
pub(super) fn inputs(transition: &Transition) -> impl Iterator<Item = usize> {
    let needed = transition.links.iter().filter(|link| link.least > 0);
    needed.map(place)
}

/// The tokens after a step, unless the link forbids it or they are too many.
pub(super) fn after(link: &Link, tokens: u64) -> Option<u64> {
    let after = link
        .allows(tokens as i64)
        .then(|| link.after(tokens as i64))?;
    Some(after.ok()? as u64)
}

/// With more tokens in the place, the step is still possible, and leaves as many more.
pub(super) fn is_monotone(link: &Link) -> bool {
    link.most.is_none() && !link.resets
}
