//! Claims that a circuit meets a specification, or that no controller does. Their rules are in
//! [`mucert_controllers`].

use super::{Claim, Kind, Rules};
use crate::{Certificate, Certified, Checker, Failure, Report};
use mucert_format::{Envelope, damaged};
use mucert_inputs::{Player, Specification, System};

pub const RULES: Rules = Rules {
    usage: "  mucert-check (CIRCUIT | CERT) SPEC [--expect holds|fails]",
    about: "a specification",
    systems: 1,
    further_files: 0,
    read,
    check,
};

fn read(envelope: &Envelope) -> Result<Kind, Failure> {
    match envelope.declarations {
        "" => Ok(Kind::Synthesis),
        _ => Err(damaged("a claim about a specification has no declarations")),
    }
}

impl Checker {
    /// Checks a claim that a circuit meets a specification, or that no controller does.
    pub fn synthesis(
        self,
        certificate: &Certificate,
        specification: &Specification,
    ) -> Result<Certified, Failure> {
        if certificate.kind != Kind::Synthesis {
            return Err(certificate.is_not_for("a specification"));
        }
        // The digest comes first: the cases of another specification could take long to fail.
        let (checker, digest) = (self.one_thread(true), || specification.digest());
        checker.about(certificate, "specification", digest, || Ok(()))?;
        let winner = mucert_controllers::check(certificate, specification)?;
        Ok(Certified {
            winners: vec![winner],
            holds: Some(winner == Player::Even),
            warnings: Vec::new(),
        })
    }
}

fn check(claim: &Claim, report: &mut Report) -> Result<Option<u8>, Failure> {
    let [System::Specification(specification)] = claim.systems else {
        return Ok(None);
    };
    let certified = Checker::new().synthesis(claim.certificate, specification)?;
    let mut controller = "some controller".to_owned();
    // The report of an archive names neither the signals nor the circuit's file.
    if report.kept.is_none() {
        report.say(&format!("inputs: {:?}", specification.inputs()))?;
        report.say(&format!("outputs: {:?}", specification.outputs()))?;
        if certified.holds() == Some(true) {
            controller = format!("the circuit in {}", claim.given.files[0].display());
        }
    }
    report.say(&format!("property: {controller} meets the specification"))?;
    Ok(Some(report.verdict(claim.given, &certified)?))
}
