//! A circuit carries its certificate in its comments, or a certificate carries its circuit.

use crate::{Certificate, Failure, Kind, Reason};
use mucert_inputs::synthesis::Circuit;
use mucert_inputs::{ErrorKind, Player};

/// The start of each comment line that has bytes of the certificate.
pub const MARK: &str = "mucert-certificate ";

pub(crate) fn is_circuit(file: &[u8]) -> bool {
    file.starts_with(b"aag ")
}

/// The certificate in the comments of a circuit, with the whole file as its circuit.
pub(crate) fn carried<'a>(
    file: &'a [u8],
    bytes: &'a mut Vec<u8>,
) -> Result<Certificate<'a>, Failure> {
    let damaged = |fault| Reason::Damaged.because(format!("the circuit is damaged: {fault}"));
    let text = str::from_utf8(file).map_err(|_| damaged("it is not UTF-8"))?;
    bytes.clear();
    for digits in text.lines().filter_map(|line| line.strip_prefix(MARK)) {
        for pair in digits.as_bytes().chunks(2) {
            let digit = |at| char::from(*pair.get(at)?).to_digit(16);
            let byte = digit(0).zip(digit(1)).map(|(high, low)| 16 * high + low);
            let fault = "its certificate is not hexadecimal, or has a space at the end of a line";
            bytes.push(byte.ok_or_else(|| damaged(fault))? as u8);
        }
    }
    if bytes.is_empty() {
        let detail = "the circuit carries no certificate: was its comment section removed, or do \
            its lines end in CR alone?";
        return Err(Reason::NotACertificate.because(detail));
    }
    let mut certificate = Certificate::decode(bytes)?;
    if certificate.kind != Kind::Synthesis || !certificate.formula.is_empty() {
        return Err(damaged(
            "its comments hold the certificate of something else",
        ));
    }
    certificate.envelope.formula = text;
    Ok(certificate)
}

/// The circuit of a claim that holds. One that fails has none.
pub fn circuit<'a>(certificate: &Certificate<'a>) -> Result<Option<Circuit<'a>>, Failure> {
    if (certificate.winners(1)? == [Player::Odd]) != certificate.formula.is_empty() {
        let detail =
            "the certificate is damaged: it must have a circuit exactly if it says `holds`";
        return Err(Reason::Damaged.because(detail));
    }
    let text = Some(certificate.formula).filter(|text| !text.is_empty());
    let circuit = text.map(|text| Circuit::read("<circuit>", text));
    circuit.transpose().map_err(|error| match error.kind() {
        ErrorKind::Invalid => Failure::Rejected(Reason::Damaged, error.to_string()),
        _ => Failure::Input(error),
    })
}
