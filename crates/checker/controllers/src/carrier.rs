//! A circuit carries its certificate in its comments, or a certificate carries its circuit.

use crate::{Circuit, KIND};
use mucert_format::{Envelope, Failure, Reason, damaged};
use mucert_kernel::Player;
use mucert_text::ErrorKind;

/// The start of each comment line that has bytes of the certificate.
pub const MARK: &str = "mucert-certificate ";

/// The certificate in the comments of a circuit, with the whole file as its circuit. Its bytes are
/// copied to `bytes`.
pub fn carried<'a>(file: &'a [u8], bytes: &'a mut Vec<u8>) -> Result<Envelope<'a>, Failure> {
    let damaged = |fault| Reason::Damaged.because(format!("the circuit is damaged: {fault}"));
    let text = str::from_utf8(file).map_err(|_| damaged("it is not UTF-8"))?;
    bytes.clear();
    let lines = text.lines().filter_map(|line| line.strip_prefix(MARK));
    for pair in lines.flat_map(|digits| digits.as_bytes().chunks(2)) {
        let digit = |at| char::from(*pair.get(at)?).to_digit(16);
        let byte = digit(0).zip(digit(1)).map(|(high, low)| 16 * high + low);
        let fault = "its certificate is not hexadecimal, or has a space at the end of a line";
        bytes.push(byte.ok_or_else(|| damaged(fault))? as u8);
    }
    if bytes.is_empty() {
        let detail = "the circuit carries no certificate: was its comment section removed, or do \
            its lines end in CR alone?";
        return Err(Reason::NotACertificate.because(detail));
    }
    let mut certificate = Envelope::decode(bytes)?;
    if certificate.kind != KIND || !certificate.formula.is_empty() {
        let fault = "its comments hold the certificate of something else";
        return Err(damaged(fault));
    }
    certificate.formula = text;
    Ok(certificate)
}

/// The circuit of a claim that holds. One that fails has none.
pub fn circuit<'a>(certificate: &Envelope<'a>) -> Result<Option<Circuit<'a>>, Failure> {
    let holds = certificate.winners(1)? == [Player::Even];
    let text = certificate.formula;
    if holds == text.is_empty() {
        return Err(damaged("it must have a circuit exactly if it says `holds`"));
    }
    let circuit = holds.then(|| Circuit::read("<circuit>", text)).transpose();
    circuit.map_err(|error| match error.kind() {
        ErrorKind::Invalid => Failure::Rejected(Reason::Damaged, error.to_string()),
        _ => Failure::Input(error),
    })
}
