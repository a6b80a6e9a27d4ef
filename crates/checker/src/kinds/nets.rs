//! Claims that a property holds in the initial marking of a Petri net, or that it fails.
//!
//! A certificate has a witness on markings and regions, or is one about a model: the reachable
//! markings, which are listed here. The words of a formula mean the same in both.

use super::formulas::{bad_property, check_model, state, wanted};
use super::{Claim, Kind, Rules};
use crate::arguments::usage;
use crate::{Certificate, Certified, Checker, Failure, Reason, Report};
use mucert_inputs::formula::Property;
use mucert_inputs::{Model, Net, Player, Source, System};
use mucert_nets::{DIGEST_MARK, Listing};
use mucert_regions::Arena;

pub const RULES: Rules = Rules {
    usage: "  mucert-check CERT NET [FORMULA | -e TEXT] [--data SPEC] [--expect holds|fails]
      As for a model. NET is standard PNML, which `mucert convert` makes of an editor's file.",
    about: "a net",
    systems: 1,
    further_files: 1,
    read: |_| Ok(Kind::Net),
    check,
};

impl Checker {
    /// Checks a claim about a net. With `wanted`, the claim must be about that property, though it
    /// may have other words for the same places and transitions.
    pub fn net(
        self,
        certificate: &Certificate,
        net: &Net,
        wanted: Option<&Property>,
    ) -> Result<Certified, Failure> {
        let property = self.property_of_net(certificate, net, wanted)?;
        if certificate.kind == Kind::Net {
            return check_witness(certificate, net, &property, |_| Ok(()));
        }
        let (certificate, model) = list(certificate, net, &property)?;
        let checker = self.known_digest(certificate.digest);
        checker.model(&certificate, &model, wanted)
    }

    /// The property to check. A claim about another property or net is rejected before any work.
    fn property_of_net(
        self,
        certificate: &Certificate,
        net: &Net,
        wanted: Option<&Property>,
    ) -> Result<Property, Failure> {
        if !matches!(
            certificate.kind,
            Kind::Net | Kind::InitialState | Kind::AllStates
        ) {
            return Err(certificate.is_not_for("a net"));
        }
        // Earlier releases stored ids, which the net may have as names too.
        let is_earlier = certificate.kind != Kind::Net && !is_about_net(certificate);
        let by_ids = (is_earlier && wanted.is_none()).then(|| net.by_ids(certificate.formula));
        let mut stored = certificate.clone();
        stored.envelope.formula = by_ids.as_deref().unwrap_or(certificate.formula);
        let stated = stored.property()?;
        let property = wanted.unwrap_or(&stated);
        if let [stated, own] = [&stated, property].map(Property::formula)
            && stated != own
            && !net.is_respelling(stated, own)
        {
            let detail =
                format!("the certificate is for another property: `{stated}`, not `{own}`");
            return Err(Reason::OtherProperty.because(detail));
        }
        if !is_earlier {
            self.one_thread(true)
                .about(certificate, "net", || net.digest(), || Ok(()))?;
        }
        Ok(property.clone())
    }
}

/// Otherwise it has the digest of the listed states, as those of earlier releases have.
fn is_about_net(certificate: &Certificate) -> bool {
    certificate.digest.starts_with(&DIGEST_MARK)
}

/// Rejects a certificate for a net where the auditor gives a model.
pub fn refuse_for_model(certificate: &Certificate) -> Result<(), Failure> {
    let detail = "the certificate is for a net, not a model: give the PNML, and not its states";
    match is_about_net(certificate) {
        true => Err(Reason::OtherModel.because(detail)),
        false => Ok(()),
    }
}

/// The model of a net for one property, and the certificate in the words of that property.
fn list<'a>(
    certificate: &Certificate<'a>,
    net: &Net,
    property: &'a Property,
) -> Result<(Certificate<'a>, Model), Failure> {
    let listed = Listing::new(net)?.finish(property.formula(), !is_about_net(certificate));
    let (model, _, digest) = listed?;
    if digest.is_some_and(|digest| digest != certificate.digest) {
        let detail = "the certificate is for another model or net: the digests differ";
        return Err(Reason::OtherModel.because(detail));
    }
    let mut respelt = certificate.clone();
    if certificate.property()?.formula() != property.formula() {
        respelt.envelope.formula = property.formula();
    }
    Ok((respelt, model))
}

/// Before the check, `state` is given the property whose text was translated.
fn check_witness(
    certificate: &Certificate,
    net: &Net,
    property: &Property,
    state: impl FnOnce(&Property) -> Result<(), Failure>,
) -> Result<Certified, Failure> {
    let (mut source, mut warnings) = (property.sources()[0].clone(), Vec::new());
    // The arena reads no declarations, so a formula that has some must need none.
    if (property.sources().iter()).any(|own| own.text().contains(';')) {
        let bound = property.for_model(&net.outline(property.formula())?);
        if !bound.map_err(bad_property)?.declarations().is_empty() {
            let detail = "this kind of claim has no data, and the property needs declarations";
            return Err(Reason::OtherDeclarations.because(detail));
        }
        source = Source::new("the property", property.formula());
        warnings.extend_from_slice(property.warnings());
    }
    let arena = Arena::new(net, &source).map_err(bad_property)?;
    if arena.formula() != property.formula() || !certificate.declarations.is_empty() {
        return Err(Reason::BadProperty.because("this kind of claim has no data"));
    }
    state(property)?;
    let winners = certificate.winners(1)?;
    let [own, other] = [winners[0], winners[0].other()];
    let choices = |player: Player| certificate.choices[player as usize].clone();
    choices(other).finish()?;
    mucert_regions::check(&arena, own, choices(own))?;
    warnings.extend_from_slice(arena.warnings());
    Ok(Certified {
        holds: Some(own == Player::Even),
        winners,
        warnings,
    })
}

fn check(claim: &Claim, report: &mut Report) -> Result<Option<u8>, Failure> {
    let [System::Net(net)] = claim.systems else {
        return Ok(None);
    };
    let (certificate, wanted) = (claim.certificate, wanted(claim)?);
    let property = Checker::new().property_of_net(certificate, net, wanted.as_ref())?;
    if certificate.kind != Kind::Net {
        let (certificate, model) = &list(certificate, net, &property)?;
        let checker = Checker::new().known_digest(certificate.digest);
        let claim = Claim {
            certificate,
            ..*claim
        };
        return check_model(checker, &claim, model, wanted, report).map(Some);
    } else if claim.given.has("--core") {
        let fault = "--core is for claims about listed states: prove with --engine listed";
        return Err(usage(fault).into());
    }
    let certified = check_witness(certificate, net, &property, |own| state(own, report))?;
    report.warn(certified.warnings());
    Ok(Some(report.verdict(claim.given, &certified)?))
}
