//! A formula on a Petri net, which the checker reads itself.
//!
//! | file | job |
//! |---|---|
//! | `file.rs` | reads a net in any dialect |
//! | `method.rs` | how a claim was settled, in words |
//! | `claim.rs` | decides, checks, doubts and reports one claim |

mod claim;
mod file;
mod method;

use super::formulas::Formulas;
use super::properties;
use crate::{Claim, Explain, Explained, Formula, Inspection, Kind, Log};
use crate::{Profile, Question, Reading};
use anyhow::{Context, Result, ensure};
use claim::OnNet;
use file::{NetFile, READER};
use mucert_check::Certificate;
use mucert_importing::Language;

/// The kind of claim of `mucert prove` and `[[model]]` for a file in PNML.
pub struct Nets;

impl Kind for Nets {
    fn profile(&self) -> Profile {
        Profile {
            reader: Some(READER),
            ..Profile::named("net")
        }
    }

    fn load<'a>(&self, question: Question<'a>, log: &mut Log) -> Result<Box<dyn Claim + 'a>> {
        let formula = question.formula.context("the claim has no formula")?;
        let claim = OnNet::new(question.subject, formula, question.settings)?;
        // The work on a net may be long or endless, so a slip stops it beforehand.
        log.warn(claim.first_doubts()?);
        question.settings.accept(log)?;
        Ok(Box::new(claim))
    }

    fn owns(&self, certificate: &Certificate) -> bool {
        is_witness(certificate) || properties::is_on_states(certificate) && is_marked(certificate)
    }

    fn inspect(&self, certificate: &Certificate) -> Result<Inspection> {
        let listed = Formulas.inspect(certificate)?;
        Ok(Inspection {
            kind: if is_witness(certificate) {
                "net"
            } else {
                listed.kind
            },
            subject: "net",
            ..listed
        })
    }

    fn explain(
        &self,
        certificate: &Certificate,
        request: &Explain,
        log: &mut Log,
    ) -> Result<Explained> {
        explain(certificate, Reading::open(request.model)?, request, log)
    }
}

fn is_witness(certificate: &Certificate) -> bool {
    certificate.kind == mucert_check::Kind::Net
}

/// Whether it has the digest of a net. One of an earlier release has that of the listed states.
pub(super) fn is_marked(certificate: &Certificate) -> bool {
    certificate.digest.starts_with(&mucert_nets::DIGEST_MARK)
}

pub(super) fn is_net(reading: &Reading) -> bool {
    (reading.design()).is_some_and(|design| design.language == Language::Pnml)
}

pub(super) fn explain(
    certificate: &Certificate,
    mut reading: Reading,
    request: &Explain,
    log: &mut Log,
) -> Result<Explained> {
    if !is_net(&reading) {
        // A file that is nothing at all has an error of its own.
        reading.load(&request.settings.options, log)?;
        let detail = "the certificate is for a net: give its PNML file";
        return Err(mucert_check::Reason::OtherModel.because(detail).into());
    }
    reading.read_with(Some(READER));
    let data = reading.data(request.data)?;
    let input = reading.load(&request.settings.options, log)?;
    ensure!(
        !is_witness(certificate) || request.from.is_none_or(|place| place == "1"),
        properties::ONLY_INITIAL
    );
    // On another net, the words of the formula may mean nothing.
    let design: &NetFile = input.subject().design()?;
    if is_marked(certificate) && certificate.digest != design.net().digest() {
        let detail = "the certificate is for another net: the digests differ";
        return Err(mucert_check::Reason::OtherModel.because(detail).into());
    }
    let property = certificate.property()?;
    let formula = Formula {
        file: (String::new(), property.sources()[0].clone()),
        data: data.map(|source| (String::new(), source)),
        property,
    };
    OnNet::new(input.subject(), &formula, &request.settings)?.tell(certificate, request, log)
}
