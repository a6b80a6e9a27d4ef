//! The place or transition that an unknown word may be meant for.

use crate::labels::{hinted, nearest};
use crate::refusal::Refusal;
use mucert_inputs::formula::Property;
use mucert_inputs::{Error, Model, Net, escape};
use mucert_nets::{PlaceId, stem};
use mucert_vocabulary::formula::syntax::is_name;

/// As [`with_hints`](crate::with_hints), by the names that the author of a net sees.
pub fn with_net_hints(warnings: &[String], net: &Net) -> Vec<String> {
    let all = net.transitions().iter().filter(|_| !warnings.is_empty());
    hinted(warnings, &Vec::from_iter(all.map(|own| own.shown().into())))
}

/// As [`with_advice`](crate::with_advice). `model` has only the places that the property names.
pub fn with_net_advice(error: Error, property: &Property, net: &Net, model: &Model) -> Error {
    let error = crate::with_advice(error, property, model);
    let hint = |refusal: Refusal| {
        let word = refusal.token.text;
        let is_unknown = is_name(word) && net.place(word).is_none();
        let is_meant = ["is not declared", "is not bound"].map(|cause| format!("`{word}` {cause}"));
        if !is_unknown || !is_meant.iter().any(|cause| refusal.message.contains(cause)) {
            return None;
        }
        let shown = |(place, id): (&mucert_nets::Place, u32)| match &place.name {
            Some(name) if net.place(&stem(name)) == Some(PlaceId(id)) => stem(name),
            _ => net.word(PlaceId(id)).to_owned(),
        };
        let words = Vec::from_iter(net.places().iter().zip(0..).map(shown));
        let (message, nearest) = (&refusal.message, escape(nearest(word, &words)?));
        Some(refusal.saying(&format!("{message}. The nearest place is `{nearest:.200}`")))
    };
    (Refusal::of(&error, &property.sources()[0]).and_then(hint)).unwrap_or(error)
}
