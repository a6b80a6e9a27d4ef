//! A certificate of a kind that this build knows.

use crate::kinds::{KINDS, Kind};
use mucert_format::{Envelope, Failure, Reason, newer};

/// A certificate that is whole. What it says has not been checked.
#[derive(Clone, Debug)]
pub struct Certificate<'a> {
    /// The kind of claim.
    pub kind: Kind,
    about: &'static str,
    pub(crate) envelope: Envelope<'a>,
}

impl<'a> Certificate<'a> {
    /// Takes a certificate apart.
    pub fn decode(bytes: &'a [u8]) -> Result<Self, Failure> {
        Self::of(Envelope::decode(bytes)?)
    }

    /// As [`decode`](Self::decode), but the file may also be a circuit with a certificate in its
    /// comments. That one is then copied to `spare`.
    #[cfg_attr(not(feature = "controllers"), allow(clippy::ptr_arg))]
    pub fn unpack(file: &'a [u8], spare: &'a mut Vec<u8>) -> Result<Self, Failure> {
        if !file.starts_with(b"aag ") {
            return Self::decode(file);
        }
        cfg_select! {
            feature = "controllers" => Self::of(mucert_controllers::carried(file, spare)?),
            _ => Err(mucert_text::Error::without_feature("controllers").into()),
        }
    }

    fn of(envelope: Envelope<'a>) -> Result<Self, Failure> {
        let Some(row) = KINDS.iter().find(|row| (row.owns)(envelope.kind)) else {
            return Err(newer(&format!("claim kind {}", envelope.kind)));
        };
        Ok(Certificate {
            kind: (row.rules()?.read)(&envelope)?,
            about: row.rules()?.about,
            envelope,
        })
    }

    /// The rejection where the auditor asks about something else, such as "a game".
    pub fn is_not_for(&self, wanted: &str) -> Failure {
        let detail = format!("the certificate is for {}, not {wanted}", self.about);
        Reason::OtherModel.because(detail)
    }
}

impl<'a> std::ops::Deref for Certificate<'a> {
    type Target = Envelope<'a>;

    fn deref(&self) -> &Envelope<'a> {
        &self.envelope
    }
}
