//! The envelope of a certificate, as `docs/reference/certificate-format.md` defines it.

use crate::{Bits, Comparison, Failure, Parity, Reason, synthesis};
use mucert_inputs::formula::{BoundProperty, Core, Exploration, Property};
use mucert_inputs::{Error, ErrorKind, Model, Player, Source};
use sha2::{Digest, Sha256};

/// The first bytes of every certificate.
pub const MAGIC: [u8; 8] = *b"\x89MUCERT\n";

/// The newest format version that this checker reads.
pub const FORMAT_VERSION: u32 = 1;

/// What a certificate names winners for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// A property, in the initial state of a model.
    InitialState,
    /// A property, in every state of a model.
    AllStates,
    /// Every vertex of a parity game.
    Game(Parity),
    /// A relation between two models. It holds if [`Player::Even`] wins.
    Comparison,
    /// That some controller meets a specification. It holds if [`Player::Even`] wins.
    Synthesis,
}

/// A certificate that is whole. What it says has not been checked.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Certificate<'a> {
    /// The kind of claim.
    pub kind: Kind,
    /// Whether the formula is unfolded only as far as the model leads.
    guided: bool,
    /// Whether what has no value counts against the claimed winner, and is no error.
    pub(crate) cautious: bool,
    /// Whether the property has a path formula, `<->` or `like`.
    extended: bool,
    /// The digest of the model, game or specification, or of both models.
    pub digest: [u8; 32],
    /// The text of the formula, comparison or circuit. Empty for a game.
    pub formula: &'a str,
    /// The text of the declarations that the formula uses. Empty for a game.
    pub declarations: &'a str,
    /// A bit for each claimed state or vertex, set where [`Player::Odd`] wins.
    pub winners: Bits<'a>,
    /// The choices of [`Player::Even`] and of [`Player::Odd`].
    pub choices: [Bits<'a>; 2],
}

/// Magic, version, kind, digest, formula, declarations, and the three strings of bits.
type Fields<'a> = ([u8; 8], u32, u32, [u8; 32], &'a str, &'a str, [&'a [u8]; 3]);

impl<'a> Certificate<'a> {
    /// As [`decode`](Self::decode), but the file may also be a circuit with a certificate in its
    /// comments. That one is then copied to `spare`.
    pub fn unpack(file: &'a [u8], spare: &'a mut Vec<u8>) -> Result<Self, Failure> {
        match synthesis::is_circuit(file) {
            true => synthesis::carried(file, spare),
            false => Self::decode(file),
        }
    }

    /// Takes a certificate apart.
    pub fn decode(bytes: &'a [u8]) -> Result<Self, Failure> {
        let damaged =
            |fault| Reason::Damaged.because(format!("the certificate is damaged: {fault}"));
        let newer = |what| {
            Reason::NewerFormat.because(format!(
                "{what} is newer than this checker, which reads format version {FORMAT_VERSION}: \
                 upgrade mucert-check. If it is the latest, the certificate is damaged"
            ))
        };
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
            Some(version) => return Err(newer(format!("format version {version}"))),
        }
        let body = match bytes.split_last_chunk::<32>() {
            Some((body, checksum)) if Sha256::digest(body)[..] == *checksum => body,
            _ => {
                return Err(damaged(
                    "its checksum is wrong, so it was cut short or altered",
                ));
            }
        };
        // Every field of variable length is borrowed, so a false length allocates nothing.
        let config = bincode::config::legacy();
        let (_, _, kind, digest, formula, declarations, strings): Fields =
            match bincode::borrow_decode_from_slice(body, config) {
                Ok((fields, length)) if length == body.len() => fields,
                _ => return Err(damaged("its fields do not fit the format")),
            };
        let (guided, cautious, extended) = (kind & 4 != 0, kind & 8 != 0, kind & 16 != 0);
        let kind = match (kind & !(4 | 8 | 16), kind) {
            (0, _) => Kind::InitialState,
            (1, _) => Kind::AllStates,
            (_, 2) => Kind::Game(Parity::Max),
            (_, 3) => Kind::Game(Parity::Min),
            (_, 32) => Kind::Comparison,
            (_, 64) => Kind::Synthesis,
            _ => return Err(newer(format!("claim kind {kind}"))),
        };
        if matches!(kind, Kind::Game(_)) && (formula, declarations) != ("", "") {
            return Err(damaged("a claim about a game has no property"));
        } else if kind == Kind::Comparison && !declarations.is_empty() {
            return Err(damaged("a comparison has no declarations"));
        } else if kind == Kind::Synthesis && !declarations.is_empty() {
            return Err(damaged("a claim about a specification has no declarations"));
        }
        let [Some(winners), Some(even), Some(odd)] = strings.map(Bits::new) else {
            return Err(damaged("a string of bits has no end mark"));
        };
        let choices = [even, odd];
        Ok(Certificate {
            kind,
            guided,
            cautious,
            extended,
            digest,
            formula,
            declarations,
            winners,
            choices,
        })
    }

    /// The property that the certificate is about, parsed from its text.
    pub fn property(&self) -> Result<Property, Failure> {
        if let Kind::Game(_) = self.kind {
            return Err(Reason::OtherModel.because("the certificate is for a game, not a model"));
        } else if self.kind == Kind::Comparison {
            let detail = format!("the certificate is for two models, and `{}`", self.formula);
            return Err(Reason::OtherModel.because(detail));
        } else if self.kind == Kind::Synthesis {
            let detail = "the certificate is for the specification of a controller, not a model";
            return Err(Reason::OtherModel.because(detail));
        }
        let formula = Source::new("<certificate>", self.formula);
        let declarations = Source::new("<certificate's declarations>", self.declarations);
        Property::parse(&formula, Some(&declarations)).map_err(bad_property)
    }

    /// The comparison that the certificate is about, parsed from its text.
    pub fn comparison(&self) -> Result<Comparison, Failure> {
        if self.kind != Kind::Comparison {
            return Err(Reason::OtherModel.because("the certificate is for no comparison"));
        }
        let unknown = || Reason::OtherProperty.because("the certificate names no known relation");
        Comparison::parse(self.formula).ok_or_else(unknown)
    }

    /// How the property is instantiated, to give the game that the choices refer to.
    pub fn exploration(&self) -> Exploration {
        let all_states = self.kind == Kind::AllStates;
        match self.guided {
            true => Exploration::Guided { all_states },
            false => Exploration::PLAIN,
        }
    }

    /// The core formula on whose game `winner` makes the choices.
    pub fn core(
        &self,
        property: &Property,
        model: &Model,
        winner: Player,
    ) -> Result<Core, Failure> {
        self.core_of(&property.bind(model).map_err(bad_property)?, winner)
    }

    /// The same, of a property that is bound already.
    pub fn core_of(&self, bound: &BoundProperty, winner: Player) -> Result<Core, Failure> {
        let core = match self.cautious {
            true => bound.instantiate_for(self.exploration(), winner),
            false => bound.instantiate(self.exploration()),
        };
        let core = core.map_err(bad_property)?;
        if core.is_extended() != self.extended {
            let detail = "the kind of claim is wrong about path formulas, `<->` and `like`";
            return Err(Reason::BadProperty.because(detail));
        }
        Ok(core)
    }

    /// The claimed winners, of which there must be `expected`.
    pub(crate) fn winners(&self, expected: usize) -> Result<Vec<Player>, Failure> {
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

/// A fault in the certificate's own property is the certificate's, unless it is only too large.
pub(crate) fn bad_property(error: Error) -> Failure {
    match error.kind() {
        ErrorKind::Limit => Failure::Input(error),
        _ => Failure::Rejected(Reason::BadProperty, error.to_string()),
    }
}
