//! The envelope of a certificate, as `docs/reference/certificate-format.md` defines it.

use crate::{Bits, Failure, Reason};
use mucert_kernel::Player;
use sha2::{Digest, Sha256};

/// The first bytes of every certificate.
pub const MAGIC: [u8; 8] = *b"\x89MUCERT\n";

/// The newest format version that this checker reads.
pub const FORMAT_VERSION: u32 = 1;

/// The fields of a certificate that is whole. What they mean depends on the kind of claim, and
/// what they say has not been checked.
#[derive(Clone, Debug)]
pub struct Envelope<'a> {
    /// The number of the kind of claim, with its flags.
    pub kind: u32,
    /// The digest of what the claim is about.
    pub digest: [u8; 32],
    /// The text of the claim: a formula, a comparison or a circuit.
    pub formula: &'a str,
    /// The text of the declarations that the formula uses.
    pub declarations: &'a str,
    /// A bit for each claimed state or vertex, set where [`Player::Odd`] wins.
    pub winners: Bits<'a>,
    /// The choices of [`Player::Even`] and of [`Player::Odd`].
    pub choices: [Bits<'a>; 2],
}

impl<'a> Envelope<'a> {
    /// Takes a certificate apart. Every field of variable length is borrowed, so a false length
    /// allocates nothing.
    pub fn decode(bytes: &'a [u8]) -> Result<Self, Failure> {
        let Some(after_magic) = bytes.strip_prefix(&MAGIC) else {
            return Err(Reason::NotACertificate.because(match bytes {
                [] => "the certificate file is empty: make it again",
                _ => {
                    "this is not a certificate, or its start is damaged. The certificate \
                      comes first; the text of a solution needs --solution"
                }
            }));
        };
        match after_magic.first_chunk().copied().map(u32::from_le_bytes) {
            Some(FORMAT_VERSION) => {}
            Some(0) | None => return Err(damaged("it has no format version")),
            Some(version) => return Err(newer(&format!("format version {version}"))),
        }
        let body = match bytes.split_last_chunk::<32>() {
            Some((body, checksum)) if Sha256::digest(body)[..] == *checksum => body,
            _ => {
                return Err(damaged(
                    "its checksum is wrong, so it was cut short or altered",
                ));
            }
        };
        let misfit = || damaged("its fields do not fit the format");
        let rest = body.get(MAGIC.len() + 4..).unwrap_or_default();
        let (kind, rest) = rest.split_first_chunk().ok_or_else(misfit)?;
        let (digest, mut rest) = rest.split_first_chunk().ok_or_else(misfit)?;
        let mut field = || field(&mut rest).ok_or_else(misfit);
        let text = |bytes| str::from_utf8(bytes).map_err(|_| misfit());
        let bits =
            |bytes| Bits::new(bytes).ok_or_else(|| damaged("a string of bits has no end mark"));
        let envelope = Envelope {
            kind: u32::from_le_bytes(*kind),
            digest: *digest,
            formula: text(field()?)?,
            declarations: text(field()?)?,
            winners: bits(field()?)?,
            choices: [bits(field()?)?, bits(field()?)?],
        };
        rest.is_empty().then_some(envelope).ok_or_else(misfit)
    }

    /// The claimed winners, of which there must be `expected`.
    pub fn winners(&self, expected: usize) -> Result<Vec<Player>, Failure> {
        let found = self.winners.clone().count();
        if found != expected {
            let detail = format!("{found} winners are named, for {expected} states or vertices");
            return Err(Reason::WrongWinners.because(detail));
        }
        Ok(self
            .winners
            .clone()
            .map(|odd| Player::of(odd.into()))
            .collect())
    }
}

/// Takes a length of 64 bits off the front of `rest`, and then so many bytes.
fn field<'a>(rest: &mut &'a [u8]) -> Option<&'a [u8]> {
    let (length, after) = rest.split_first_chunk()?;
    let length = u64::from_le_bytes(*length).min(usize::MAX as u64);
    *rest = after;
    rest.split_off(..length as usize)
}

/// The rejection of a certificate whose layout is wrong.
pub fn damaged(fault: &str) -> Failure {
    Reason::Damaged.because(format!("the certificate is damaged: {fault}"))
}

/// The rejection of a certificate with a version or a kind of claim that is not known.
pub fn newer(what: &str) -> Failure {
    Reason::NewerFormat.because(format!(
        "{what} is newer than this checker, which reads format version {FORMAT_VERSION}: \
         upgrade mucert-check. If it is the latest, the certificate is damaged"
    ))
}
