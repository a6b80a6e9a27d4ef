//! Proof that a net is unbounded: steps that can be repeated for ever, and add tokens.
//!
//! Let steps lead from one marking to another that has as many tokens in each place, and more in
//! some. They can be repeated, unless one of them resets a place that grew or asks it to stay below
//! a bound.

use super::net::Drawn;
use crate::text::Text;
use mucert_nets::Net;

/// The message about a pump, as a type that tells it from other errors.
#[derive(Debug)]
pub(super) struct Unbounded(String);

impl std::fmt::Display for Unbounded {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.0)
    }
}

pub(super) struct Pump {
    /// The transitions from the initial marking to the first round, and those of a round.
    lead: Vec<u32>,
    round: Vec<u32>,
    /// The first place that grows, and by how much in each round.
    place: usize,
    gain: u64,
}

/// Whether a place with these tokens before and after some steps keeps them from being a pump.
#[inline]
pub(super) fn forbids(before: u64, after: u64, must_not_grow: bool) -> bool {
    after < before || after > before && must_not_grow
}

impl Pump {
    /// For a round that no place forbids. `None` if it is a mere cycle.
    pub fn new(lead: Vec<u32>, round: Vec<u32>, before: &[u64], after: &[u64]) -> Option<Self> {
        let place = before.iter().zip(after).position(|(old, new)| old < new)?;
        let gain = after[place] - before[place];
        Some(Pump {
            lead,
            round,
            place,
            gain,
        })
    }

    /// The error, at the place that grows.
    pub fn refusal(&self, drawn: &Drawn, text: &Text) -> anyhow::Error {
        let net = &drawn.net;
        let place = &net.places()[self.place];
        let when = match &self.lead[..] {
            [] => "from the start".to_owned(),
            lead => format!("after {}", list(net, lead)),
        };
        let message = format!(
            "the net is unbounded: {when}, it can repeat {} for ever, and each round adds {} \
             to the place \"{:.60}\". Bound that place, as with a second one that counts its \
             free room",
            list(net, &self.round),
            self.gain,
            place.id,
        );
        anyhow::Error::msg(Unbounded(
            text.fault(drawn.offsets[self.place], message).to_string(),
        ))
    }
}

/// As in `[a, b]`. A long list loses its middle.
fn list(net: &Net, transitions: &[u32]) -> String {
    const SHOWN: usize = 50;
    let ids = |part: &[u32]| {
        let id = |&transition: &u32| format!("{:.60}", net.transitions()[transition as usize].id);
        Vec::from_iter(part.iter().map(id)).join(", ")
    };
    match transitions.len().saturating_sub(2 * SHOWN) {
        0 => format!("[{}]", ids(transitions)),
        more => {
            let (first, last) = (&transitions[..SHOWN], &transitions[SHOWN + more..]);
            format!("[{}, … {more} more …, {}]", ids(first), ids(last))
        }
    }
}
