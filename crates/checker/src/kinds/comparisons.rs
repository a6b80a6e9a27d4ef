//! Claims that two models are related, or are not. Their rules are in [`mucert_comparisons`].

use super::{Claim, Kind, Rules};
use crate::arguments::usage;
use crate::{Certificate, Certified, Checker, Failure, Reason, Report, model_digest};
use mucert_comparisons::{Comparison, NumberValues, Union};
use mucert_format::{Envelope, Hasher, damaged};
use mucert_inputs::{Model, Player, System};

pub const RULES: Rules = Rules {
    usage: "  mucert-check CERT LEFT RIGHT (--equivalence NAME | --preorder NAME) [--tau ACTIONS]
                               [--expect holds|fails]",
    about: "two models",
    systems: 2,
    further_files: 0,
    read,
    check,
};

/// Tells the arguments of labels apart by their values, as far as this build can.
const VALUES: NumberValues = cfg_select! {
    feature = "data" => mucert_inputs::formula::number_values,
    _ => mucert_comparisons::number_atoms,
};

fn read(envelope: &Envelope) -> Result<Kind, Failure> {
    match envelope.declarations {
        "" => Ok(Kind::Comparison),
        _ => Err(damaged("a comparison has no declarations")),
    }
}

/// The digest of two models that are compared, from theirs.
pub fn pair_digest(digests: [[u8; 32]; 2]) -> [u8; 32] {
    let mut hasher = Hasher::default();
    hasher.bytes(digests.as_flattened());
    hasher.finish()
}

impl Certificate<'_> {
    /// The comparison that the certificate is about, parsed from its text.
    pub fn comparison(&self) -> Result<Comparison, Failure> {
        if self.kind != Kind::Comparison {
            return Err(self.is_not_for("two models"));
        }
        let unknown = || Reason::OtherProperty.because("the certificate names no known relation");
        Comparison::parse(self.formula).ok_or_else(unknown)
    }
}

impl Checker {
    /// Checks a claim that two models are related as `wanted` says, or that they are not.
    pub fn comparison(
        self,
        certificate: &Certificate,
        left: &Model,
        right: &Model,
        wanted: &Comparison,
    ) -> Result<Certified, Failure> {
        let (stated, models) = (certificate.comparison()?, [left, right]);
        if stated != *wanted {
            let detail = format!("the certificate is for `{stated}`, not for `{wanted}`");
            return Err(Reason::OtherProperty.because(detail));
        }
        let digest = || pair_digest(models.map(model_digest));
        self.about(
            certificate,
            "pair of models, or order of them",
            digest,
            || {
                let union = Union::new(models, wanted.hidden(), VALUES)?;
                let winner = mucert_comparisons::check(certificate, &union, wanted)?;
                Ok(Certified {
                    winners: vec![winner],
                    holds: Some(winner == Player::Even),
                    warnings: union.warnings(),
                })
            },
        )
    }
}

fn check(claim: &Claim, report: &mut Report) -> Result<Option<u8>, Failure> {
    #[cfg(feature = "nets")]
    if let [System::Net(_), _] | [_, System::Net(_)] = claim.systems {
        let fault = "a comparison is of states: list a net with `mucert convert --for-comparison`";
        return Err(usage(fault).into());
    }
    let ([System::Model(left), System::Model(right)], given) = (claim.systems, claim.given) else {
        return Ok(None);
    };
    let mut wanted = match (given.text("--equivalence=")?, given.text("--preorder=")?) {
        (Some(name), None) => Comparison::equivalence(name)?,
        (None, Some(name)) => Comparison::preorder(name)?,
        _ => return Err(usage("give either --equivalence or --preorder").into()),
    };
    if let Some(names) = given.text("--tau=")? {
        wanted = wanted.hiding(names)?;
    }
    report.say(&format!("relation: {} {}", wanted.kind(), wanted.name()))?;
    match wanted.hidden() {
        [] => report.say("hidden: (none)")?,
        names => report.say(&format!("hidden: {}", names.join(",")))?,
    }
    let certified = Checker::new().comparison(claim.certificate, left, right, &wanted)?;
    report.warn(certified.warnings());
    Ok(Some(report.verdict(given, &certified)?))
}
