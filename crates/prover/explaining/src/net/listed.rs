//! A small net is listed, and explained as any model is.

use crate::space::Space;
use crate::subject::Subject;
use crate::{Explanation, Extent};
use mucert_check::Certificate;
use mucert_inputs::Player;
use mucert_inputs::formula::Property;
use mucert_nets::{Listing, Net};
use mucert_proving::Prover;
use std::borrow::Cow;

/// `None` if the net is too large, or if solving it again does not give the certified `winner`.
pub(super) fn explanation<'a>(
    net: &'a Net,
    (property, winner): (&Property, Player),
    extent: Extent,
) -> Option<Explanation<'a>> {
    // States times the size of the net: a fraction of a millisecond, or of a second.
    let effort = match extent {
        Extent::Brief => 10_000,
        Extent::Whole => 2_000_000,
    };
    let size = 1 + net.places().len() + net.transitions().len();
    let most = Some(effort / size).filter(|&most| most > 0)?;
    let mut listing = Listing::new(net).ok()?;
    listing.advance(most).ok()?.then_some(())?;
    let model = listing.into_model(property.formula()).ok()?;

    let proof = Prover::new()
        .self_check(false)
        .prove(&model, property)
        .ok()?;
    let certificate = Certificate::decode(proof.certificate()).ok()?;
    let (formula, evidence) =
        Explanation::follow(&certificate, &model, model.initial(), extent).ok()?;
    let subject = Subject::Model(Space::Listed(Cow::Owned(model), None), Box::new(formula));
    let told = Explanation::new(subject, evidence, 0, extent);
    (told.winner() == winner).then(|| told.in_words_of_net(net))
}
