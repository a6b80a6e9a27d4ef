//! Claims that a property holds in a model, or that it fails.

#[cfg(feature = "data")]
use super::declarations::compare;
use super::{Claim, Kind, Rules};
use crate::arguments::usage;
use crate::{Certificate, Certified, Checker, Failure, Product, Reason, Report};
use crate::{check_strategy, model_digest};
use mucert_format::Envelope;
use mucert_inputs::formula::{BoundProperty, Core, Exploration, Property};
use mucert_inputs::{Error, ErrorKind, Model, Player, Source, StateId, System, escape_formula};

pub const RULES: Rules = Rules {
    usage: "  mucert-check CERT MODEL [FORMULA | -e TEXT] [--data SPEC] [--expect holds|fails]
      With a formula, a certificate for any other property is rejected. Without one, read the
      property that is printed.
  mucert-check --core CERT MODEL [FORMULA | -e TEXT] [--data SPEC]
      Prints the claim's core formula for another checker, and certifies nothing.",
    about: "a model",
    systems: 1,
    further_files: 1,
    read,
    check,
};

/// The flag that the formula is unfolded only as far as the model leads.
const GUIDED: u32 = 4;
/// The flag that what has no value counts against the claimed winner, and is no error.
const CAUTIOUS: u32 = 8;
/// The flag that the property has a path formula, `<->` or `like`.
const EXTENDED: u32 = 16;

fn read(envelope: &Envelope) -> Result<Kind, Failure> {
    Ok([Kind::InitialState, Kind::AllStates][envelope.kind as usize & 1])
}

impl Certificate<'_> {
    fn has(&self, flag: u32) -> bool {
        self.envelope.kind & flag != 0
    }

    /// The property that the certificate is about, parsed from its text.
    pub fn property(&self) -> Result<Property, Failure> {
        if !matches!(self.kind, Kind::InitialState | Kind::AllStates | Kind::Net) {
            return Err(self.is_not_for("a model"));
        }
        let formula = Source::new("<certificate>", self.formula);
        let declarations = Source::new("<certificate's declarations>", self.declarations);
        Property::parse(&formula, Some(&declarations)).map_err(bad_property)
    }

    /// How the property is instantiated, to give the game that the choices refer to.
    pub fn exploration(&self) -> Exploration {
        let all_states = self.kind == Kind::AllStates;
        match self.has(GUIDED) {
            true => Exploration::Guided { all_states },
            false => Exploration::PLAIN,
        }
    }

    /// The core formulas on whose games the choices are made: one for both players or, if the
    /// claim is cautious, one for each player who wins somewhere.
    pub fn cores(&self, bound: &BoundProperty) -> Result<Vec<(Option<Player>, Core)>, Failure> {
        let wins = |&player: &Player| {
            self.winners
                .clone()
                .any(|odd| odd == (player == Player::Odd))
        };
        let winners = [Player::Even, Player::Odd].into_iter().filter(wins);
        let players = match self.has(CAUTIOUS) {
            true => winners.map(Some).collect(),
            false => vec![None],
        };
        let core = |player| {
            let core = bound.instantiate(player).map_err(bad_property)?;
            if core.is_extended() != self.has(EXTENDED) {
                let detail = "the kind of claim is wrong about path formulas, `<->` and `like`";
                return Err(Reason::BadProperty.because(detail));
            }
            Ok((player, core))
        };
        players.into_iter().map(core).collect()
    }
}

/// A fault in the certificate's own property is the certificate's, unless it is only too large.
pub fn bad_property(error: Error) -> Failure {
    match error.kind() {
        ErrorKind::Limit => Failure::Input(error),
        _ => Failure::Rejected(Reason::BadProperty, error.to_string()),
    }
}

impl Checker {
    /// Checks a claim about a model. With `wanted`, the claim must be about that property;
    /// without, it is about the certificate's own, which [`model_stating`](Self::model_stating) shows.
    pub fn model(
        self,
        certificate: &Certificate,
        model: &Model,
        wanted: Option<&Property>,
    ) -> Result<Certified, Failure> {
        self.model_stating(certificate, model, wanted, |_| Ok(()))
    }

    /// As [`model`](Self::model). Before the check, `state` is given the very property that is
    /// translated, with all the declarations that it uses.
    pub fn model_stating(
        self,
        certificate: &Certificate,
        model: &Model,
        wanted: Option<&Property>,
        state: impl FnOnce(&Property) -> Result<(), Failure>,
    ) -> Result<Certified, Failure> {
        let check = |bound: &BoundProperty| check_property(certificate, model, bound);
        self.with_property(certificate, model, wanted, state, check)
    }

    /// Binds the property, once, for both `state` and `work`. Rejects a claim about another
    /// property or about another model.
    pub(crate) fn with_property<T>(
        self,
        certificate: &Certificate,
        model: &Model,
        wanted: Option<&Property>,
        state: impl FnOnce(&Property) -> Result<(), Failure>,
        work: impl FnOnce(&BoundProperty) -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        if certificate.kind == Kind::Net {
            return Err(certificate.is_not_for("a model"));
        }
        let stated = certificate.property()?;
        // The auditor's own parse is the one checked, so nothing rests on the comparisons.
        let property = wanted.unwrap_or(&stated);
        let bound = property.bind(model, certificate.exploration());
        // If it does not fit the model, another property or model explains that best.
        let own = match &bound {
            Ok(bound) => state(bound.property()).map(|()| bound.property())?,
            Err(_) => property,
        };
        if let [stated, own] = [&stated, own].map(Property::formula)
            && stated != own
        {
            let detail =
                format!("the certificate is for another property: `{stated}`, not `{own}`");
            return Err(Reason::OtherProperty.because(detail));
        }
        let omission: Option<Failure> = match (wanted, &bound) {
            #[cfg(feature = "data")]
            (Some(_), Ok(_)) => compare(certificate, own, || {
                stated.for_model(model).map_err(bad_property)
            })?,
            #[cfg(feature = "data")]
            (Some(_), Err(_)) => compare(certificate, own, || Ok(stated.clone()))?,
            _ => None,
        };
        let explained = |failure: Failure| match (failure.reason(), omission) {
            (None | Some(Reason::BadProperty), _) | (_, None) => failure,
            (_, Some(omission)) => omission,
        };
        let work = || work(&bound.map_err(bad_property)?).map_err(explained);
        self.about(certificate, "model", || model_digest(model), work)
    }
}

fn check_property(
    certificate: &Certificate,
    model: &Model,
    bound: &BoundProperty,
) -> Result<Certified, Failure> {
    let (cores, initial) = (certificate.cores(bound)?, model.initial().0);
    let claimed = match certificate.kind == Kind::AllStates {
        true => 0..model.state_count() as u32,
        false => initial..initial + 1,
    };
    let winners = certificate.winners(claimed.len())?;
    for winner in [Player::Even, Player::Odd] {
        let mut bits = certificate.choices[winner as usize].clone();
        let won = claimed
            .clone()
            .zip(&winners)
            .filter(|(_, own)| **own == winner);
        let won = won.map(|(state, _)| StateId(state));
        match cores
            .iter()
            .find(|(own, _)| own.is_none_or(|own| own == winner))
        {
            #[cfg(feature = "linear")]
            Some((_, core)) if core.has_paths() => {
                crate::linear::check(model, core, winner, won, &mut bits)?
            }
            Some((_, core)) => {
                let game = Product::new(model, core)?;
                let starts = won.map(|state| game.position(state, core.root()));
                check_strategy(&game, winner, starts, |_, moves| bits.choice(moves.len()))?;
            }
            // This player is not claimed to win anywhere.
            None => {}
        }
        bits.finish()?;
    }
    Ok(Certified {
        holds: Some(winners[(initial - claimed.start) as usize] == Player::Even),
        winners,
        warnings: [bound.property().warnings(), cores[0].1.warnings()].concat(),
    })
}

fn check(claim: &Claim, report: &mut Report) -> Result<Option<u8>, Failure> {
    let (given, certificate) = (claim.given, claim.certificate);
    let [System::Model(model)] = claim.systems else {
        return Ok(None);
    };
    if certificate.kind == Kind::Comparison && given.files.len() == 3 && report.kept.is_none() {
        let fault = "the certificate is for a comparison: give --equivalence or --preorder";
        return Err(usage(fault).into());
    }
    #[cfg(feature = "nets")]
    super::nets::refuse_for_model(certificate)?;
    check_model(Checker::new(), claim, model, wanted(claim)?, report).map(Some)
}

/// The auditor's property.
pub fn wanted(claim: &Claim) -> Result<Option<Property>, Failure> {
    let (given, certificate) = (claim.given, claim.certificate);
    let data = given.path("--data=").map(Source::open).transpose()?;
    let formula = match (given.files.get(2), given.text("-e=")?) {
        (Some(_), Some(_)) => return Err(usage("give a formula file or -e, not both").into()),
        (Some(path), None) => Some(Source::open(path)?),
        (None, Some(text)) => Some(Source::new("-e", text)),
        // --data alone pins the declarations of the certificate's own formula. Its field may hold
        // declarations too, and its canonical text has none.
        (None, None) if data.is_some() => {
            let own = certificate.property()?;
            Some(Source::new("<certificate>", own.formula()))
        }
        (None, None) => None,
    };
    let wanted = formula.map(|formula| Property::parse(&formula, data.as_ref()));
    Ok(wanted.transpose()?)
}

/// Checks and states a claim, and returns the exit code.
pub fn check_model(
    checker: Checker,
    claim: &Claim,
    model: &Model,
    wanted: Option<Property>,
    report: &mut Report,
) -> Result<u8, Failure> {
    let (given, certificate) = (claim.given, claim.certificate);
    if given.has("--core") {
        return cfg_select! {
            feature = "data" => crate::core_text::command(checker, claim, model, wanted, report),
            _ => Err(Error::without_feature("data").into()),
        };
    }
    let state = |property: &Property| state(property, report);
    let certified = checker.model_stating(certificate, model, wanted.as_ref(), state)?;
    report.warn(certified.warnings());
    report.enforce()?;
    // The report of an archive is about the initial state alone.
    if certificate.kind == Kind::AllStates && report.kept.is_none() {
        let winners = certified.winners().iter();
        let all = winners.len();
        let won = winners.filter(|&&winner| winner == Player::Even).count();
        report.say(&format!("states: {won} of {all} satisfy the property"))?;
    }
    Ok(report.verdict(given, &certified)?)
}

pub fn state(property: &Property, report: &mut Report) -> Result<(), Failure> {
    for line in property.declarations().lines() {
        report.say(&format!("data: {line}"))?;
    }
    Ok(report.say(&format!("property: {}", escape_formula(property.formula())))?)
}
