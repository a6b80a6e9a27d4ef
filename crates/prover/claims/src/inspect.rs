//! `mucert inspect`, for the kind of claim that owns the certificate.

use crate::{Json, Kinds, terminal};
use anyhow::Result;
use mucert_check::{Certificate, FORMAT_VERSION};
use mucert_files::input;
use serde::Serialize;
use std::path::Path;

/// What a certificate claims, in the words of its kind.
#[derive(Default)]
pub struct Inspection {
    /// The field `kind` of JSON, such as `min-parity-game`.
    pub kind: &'static str,
    /// What its digest is of, such as `model`.
    pub subject: &'static str,
    /// The lines that state what is asked.
    pub statement: String,
    /// What it answers, as a clause.
    pub claim: String,
    /// Whether it has one verdict, and not a winner for each state or vertex.
    pub has_verdict: bool,
    /// The statement as fields of JSON.
    pub fields: Json,
}

impl Inspection {
    /// How many states or vertices a certificate gives to Even, and how many to Odd.
    pub fn regions(certificate: &Certificate) -> [usize; 2] {
        let odd = certificate.winners.clone().filter(|&odd| odd).count();
        [certificate.winners.clone().count() - odd, odd]
    }

    /// The verdict of a certificate that has one.
    pub fn holds(certificate: &Certificate) -> bool {
        !certificate.winners.clone().any(|odd| odd)
    }
}

#[derive(Serialize)]
struct Envelope<'a> {
    checked: bool,
    format_version: u32,
    kind: &'a str,
    digest: &'a str,
    /// These two are `null` unless the kind has such fields.
    property: (),
    declarations: (),
    verdict: Option<&'a str>,
    won_by_even: usize,
    won_by_odd: usize,
    choice_bits: usize,
    certificate_bytes: usize,
}

/// Prints what the certificate at `path` claims, without checking it.
pub fn inspect(kinds: Kinds, path: &Path, json: bool) -> Result<()> {
    let (bytes, mut spare) = (input::bytes(path)?, Vec::new());
    let certificate = Certificate::unpack(&bytes, &mut spare)?;
    let Inspection {
        kind,
        subject,
        statement,
        claim,
        has_verdict,
        fields,
    } = kinds.owner(&certificate)?.inspect(&certificate)?;
    let digest = String::from_iter(certificate.digest.map(|byte| format!("{byte:02x}")));
    let choices = certificate.choices.iter();
    let (size, choice_bits) = (bytes.len(), choices.map(|bits| bits.clone().count()).sum());
    if json {
        let [won_by_even, won_by_odd] = Inspection::regions(&certificate);
        let envelope = Json::of(Envelope {
            checked: false,
            format_version: FORMAT_VERSION,
            kind,
            digest: &digest,
            property: (),
            declarations: (),
            verdict: has_verdict.then_some(terminal::verdict(won_by_odd == 0)),
            won_by_even,
            won_by_odd,
            choice_bits,
            certificate_bytes: size,
        })?;
        return envelope.and(fields).print();
    }
    terminal::print(&format!(
        "{statement}claim: {claim}\n\
         {subject} digest: {digest}\n\
         format: version {FORMAT_VERSION}, {size} bytes, {choice_bits} bits of choices\n\
         This claim is not checked. To check it, run mucert-check with the {subject}.\n"
    ))
}
