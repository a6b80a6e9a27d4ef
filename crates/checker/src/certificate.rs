//! The envelope of a certificate, as `docs/reference/certificate-format.md` defines it.

use crate::{Comparison, Failure, Parity, Reason, synthesis};
use mucert_format::{Envelope, damaged, newer};
use mucert_inputs::formula::{BoundProperty, Core, Exploration, Property};
use mucert_inputs::{Error, ErrorKind, Model, Player, Source};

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
    pub(crate) envelope: Envelope<'a>,
}

impl<'a> std::ops::Deref for Certificate<'a> {
    type Target = Envelope<'a>;

    fn deref(&self) -> &Envelope<'a> {
        &self.envelope
    }
}

impl<'a> Certificate<'a> {
    /// As [`decode`](Self::decode), but the file may also be a circuit with a certificate in its
    /// comments. That one is then copied to `spare`.
    pub fn unpack(file: &'a [u8], spare: &'a mut Vec<u8>) -> Result<Self, Failure> {
        match file.starts_with(b"aag ") {
            true => Self::of(synthesis::carried(file, spare)?),
            false => Self::decode(file),
        }
    }

    /// Takes a certificate apart.
    pub fn decode(bytes: &'a [u8]) -> Result<Self, Failure> {
        Self::of(Envelope::decode(bytes)?)
    }

    fn of(envelope: Envelope<'a>) -> Result<Self, Failure> {
        let (kind, formula, declarations) =
            (envelope.kind, envelope.formula, envelope.declarations);
        let (guided, cautious, extended) = (kind & 4 != 0, kind & 8 != 0, kind & 16 != 0);
        let kind = match (kind & !(4 | 8 | 16), kind) {
            (0, _) => Kind::InitialState,
            (1, _) => Kind::AllStates,
            (_, 2) => Kind::Game(Parity::Max),
            (_, 3) => Kind::Game(Parity::Min),
            (_, 32) => Kind::Comparison,
            (_, 64) => Kind::Synthesis,
            _ => return Err(newer(&format!("claim kind {kind}"))),
        };
        if matches!(kind, Kind::Game(_)) && (formula, declarations) != ("", "") {
            return Err(damaged("a claim about a game has no property"));
        } else if kind == Kind::Comparison && !declarations.is_empty() {
            return Err(damaged("a comparison has no declarations"));
        } else if kind == Kind::Synthesis && !declarations.is_empty() {
            return Err(damaged("a claim about a specification has no declarations"));
        }
        Ok(Certificate {
            kind,
            guided,
            cautious,
            extended,
            envelope,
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
        self.core_of(
            &property
                .bind(model, self.exploration())
                .map_err(bad_property)?,
            winner,
        )
    }

    /// The same, of a property that is bound already.
    pub fn core_of(&self, bound: &BoundProperty, winner: Player) -> Result<Core, Failure> {
        let core = bound.instantiate(self.cautious.then_some(winner));
        let core = core.map_err(bad_property)?;
        if core.is_extended() != self.extended {
            let detail = "the kind of claim is wrong about path formulas, `<->` and `like`";
            return Err(Reason::BadProperty.because(detail));
        }
        Ok(core)
    }
}

/// A fault in the certificate's own property is the certificate's, unless it is only too large.
pub(crate) fn bad_property(error: Error) -> Failure {
    match error.kind() {
        ErrorKind::Limit => Failure::Input(error),
        _ => Failure::Rejected(Reason::BadProperty, error.to_string()),
    }
}
