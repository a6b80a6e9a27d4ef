//! From a certificate or a solution to a verdict. Only this file can make a [`Certified`].

use crate::certificate::bad_property;
use crate::{Certificate, Comparison, Failure, Kind, Parity, Product, Reason};
use crate::{check_strategy, compare, game_digest, linear, model_digest, pair_digest, synthesis};
use mucert_games::{Explicit, Regions};
use mucert_inputs::formula::{BoundProperty, Property, number_values};
use mucert_inputs::{
    Error, ErrorKind, Model, ParityGame, Player, Solution, Specification, StateId,
};
use std::collections::HashSet;
use std::thread;

/// With fewer vertices than this, starting a thread costs more than it saves.
const SMALL_GAME: usize = 10_000;

/// A claim that has passed the check.
#[derive(Clone, Debug)]
pub struct Certified {
    winners: Vec<Player>,
    holds: Option<bool>,
    warnings: Vec<String>,
}

impl Certified {
    /// Whether the property holds in the initial state, the relation does, or the specification
    /// is realizable. `None` for a game.
    pub fn holds(&self) -> Option<bool> {
        self.holds
    }

    /// The winner of the initial state, of every state, or of every vertex, by the claim's
    /// [`Kind`]. The property holds where [`Player::Even`] wins.
    pub fn winners(&self) -> &[Player] {
        &self.winners
    }

    /// Reasons to doubt that the property says what was meant, ready to print.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}

/// Checks claims.
#[derive(Clone, Copy, Debug, Default)]
pub struct Checker {
    one_thread: bool,
    digest: Option<[u8; 32]>,
}

impl Checker {
    /// A checker that uses up to two threads.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether to keep to the calling thread. The result is the same either way.
    pub fn one_thread(self, one_thread: bool) -> Self {
        Checker { one_thread, ..self }
    }

    /// Spares hashing a model, game or specification whose digest the caller has. No verdict rests on it.
    pub fn known_digest(mut self, digest: [u8; 32]) -> Self {
        self.digest = Some(digest);
        self
    }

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
        let stated = certificate.property()?;
        // The auditor's own parse is the one checked, so nothing rests on the comparisons.
        let property = wanted.unwrap_or(&stated);
        let digest = || self.digest.unwrap_or_else(|| model_digest(model));
        let bound = match property
            .bind(model, certificate.exploration())
            .map_err(bad_property)
        {
            Ok(bound) => bound,
            // Another property or model explains best why the two do not fit.
            Err(failure) => {
                same_formula(&stated, property)?;
                same_declarations(stated.declarations(), property)?;
                return same_digest(certificate, digest(), "model").and(Err(failure));
            }
        };
        let own = bound.property();
        state(own)?;
        same_formula(&stated, own)?;
        let is_canonical = certificate.formula == own.formula()
            && are_among(certificate.declarations, own.declarations());
        let omission = match wanted {
            None => None,
            Some(_) if is_canonical => same_declarations(certificate.declarations, own)?,
            Some(_) => {
                let stated = stated.for_model(model).map_err(bad_property)?;
                same_declarations(stated.declarations(), own)?
            }
        };
        let (digest, outcome) = self.both(digest, || work(&bound));
        same_digest(certificate, digest, "model")?;
        outcome.map_err(|failure| match (failure.reason(), omission) {
            (None | Some(Reason::BadProperty), _) | (_, None) => failure,
            (_, Some(omission)) => omission,
        })
    }

    /// Checks a certificate's claim about a parity game.
    pub fn game(
        self,
        certificate: &Certificate,
        game: &ParityGame,
        parity: Parity,
    ) -> Result<Certified, Failure> {
        let Kind::Game(stated) = certificate.kind else {
            return Err(Reason::OtherModel.because(match certificate.kind {
                Kind::Synthesis => "the certificate is for a specification, not a game",
                _ => "the certificate is for a model, not a game",
            }));
        };
        if stated != parity {
            return Err(Reason::OtherParity.because(match stated {
                Parity::Min => {
                    "the certificate is for min-parity: add --min-parity if you mean that"
                }
                Parity::Max => "the certificate is for max-parity, not for --min-parity",
            }));
        }
        let explicit = Explicit(game, parity);
        let checker = self.one_thread(self.one_thread || game.vertex_count() < SMALL_GAME);
        let (digest, certified) = checker.both(
            || self.digest.unwrap_or_else(|| game_digest(game)),
            || {
                let winners = certificate.winners(game.vertex_count())?;
                let regions = Regions::decode(&explicit, winners, certificate.choices.clone())?;
                checker.regions(&explicit, regions)
            },
        );
        same_digest(certificate, digest, "game")?;
        certified
    }

    /// Checks a claim that two models are related as `wanted` says, or that they are not.
    pub fn comparison(
        self,
        certificate: &Certificate,
        left: &Model,
        right: &Model,
        wanted: &Comparison,
    ) -> Result<Certified, Failure> {
        let (stated, models) = (certificate.comparison()?, [left, right]);
        if stated != *wanted {
            let detail = format!("the certificate is for `{stated}`, not for `{wanted}`");
            return Err(Reason::OtherProperty.because(detail));
        }
        let (digest, certified) = self.both(
            || (self.digest).unwrap_or_else(|| pair_digest(models.map(model_digest))),
            || {
                let union = compare::Union::new(models, wanted.hidden(), number_values)?;
                let winner = compare::check(certificate, &union, wanted)?;
                Ok(Certified {
                    winners: vec![winner],
                    holds: Some(winner == Player::Even),
                    warnings: union.warnings(),
                })
            },
        );
        same_digest(certificate, digest, "pair of models, or order of them")?;
        certified
    }

    /// Checks a claim that a circuit meets a specification, or that no controller does.
    pub fn synthesis(
        self,
        certificate: &Certificate,
        specification: &Specification,
    ) -> Result<Certified, Failure> {
        if certificate.kind != Kind::Synthesis {
            return Err(Reason::OtherModel.because("the certificate is for no specification"));
        }
        let digest = || specification.digest();
        same_digest(
            certificate,
            self.digest.unwrap_or_else(digest),
            "specification",
        )?;
        let winner = synthesis::check(certificate, specification)?;
        Ok(Certified {
            winners: vec![winner],
            holds: Some(winner == Player::Even),
            warnings: Vec::new(),
        })
    }

    /// Checks any solver's solution of a parity game.
    pub fn solution(
        self,
        solution: &Solution,
        game: &ParityGame,
        parity: Parity,
    ) -> Result<Certified, Failure> {
        self.regions(
            &Explicit(game, parity),
            Regions::of_solution(game, solution)?,
        )
    }

    fn regions(self, game: &Explicit, regions: Regions) -> Result<Certified, Failure> {
        let (even, odd) = self.both(
            || regions.check(game, Player::Even),
            || regions.check(game, Player::Odd),
        );
        even.and(odd)?;
        Ok(Certified {
            winners: regions.winners,
            holds: None,
            warnings: Vec::new(),
        })
    }

    /// Does two jobs, side by side if a second thread can be had.
    #[doc(hidden)]
    pub fn both<A: Send, B>(
        self,
        first: impl Fn() -> A + Sync,
        second: impl FnOnce() -> B,
    ) -> (A, B) {
        thread::scope(|scope| {
            #[expect(
                clippy::disallowed_methods,
                reason = "without a thread, this one does both jobs"
            )]
            let spawn = || thread::Builder::new().spawn_scoped(scope, &first).ok();
            let helper = if self.one_thread { None } else { spawn() };
            let second = second();
            match helper {
                Some(helper) => (helper.join().expect("the job does not panic"), second),
                None => (first(), second),
            }
        })
    }
}

fn check_property(
    certificate: &Certificate,
    model: &Model,
    bound: &BoundProperty,
) -> Result<Certified, Failure> {
    // A cautious claim has a core formula for each player who wins somewhere.
    let exact = (!certificate.cautious).then(|| certificate.core_of(bound, Player::Even));
    let (mut core, mut warnings) = (exact.transpose()?, None);
    let initial = model.initial().0;
    let claimed = match certificate.kind == Kind::AllStates {
        true => 0..model.state_count() as u32,
        false => initial..initial + 1,
    };
    let winners = certificate.winners(claimed.len())?;
    for winner in [Player::Even, Player::Odd] {
        let mut bits = certificate.choices[winner as usize].clone();
        if certificate.cautious {
            let own = winners
                .contains(&winner)
                .then(|| certificate.core_of(bound, winner));
            core = own.transpose()?;
        }
        if let Some(core) = &core {
            let won = claimed.clone().zip(&winners).filter(|it| *it.1 == winner);
            let won = won.map(|(state, _)| StateId(state));
            if core.has_paths() {
                linear::check(model, core, winner, won, &mut bits)?;
            } else {
                let game = Product::new(model, core)?;
                let starts = won.map(|state| game.position(state, core.root()));
                check_strategy(&game, winner, starts, |_, moves| bits.choice(moves.len()))?;
            }
            warnings.get_or_insert_with(|| [bound.property().warnings(), core.warnings()].concat());
        }
        bits.finish()?;
    }
    Ok(Certified {
        holds: Some(winners[(initial - claimed.start) as usize] == Player::Even),
        winners,
        warnings: warnings.unwrap_or_default(),
    })
}

fn same_formula(stated: &Property, wanted: &Property) -> Result<(), Failure> {
    let (stated, wanted) = (stated.formula(), wanted.formula());
    if stated != wanted {
        let detail = format!("the certificate is for another property: `{stated}`, not `{wanted}`");
        return Err(Reason::OtherProperty.because(detail));
    }
    Ok(())
}

/// For stored certificates: those of an early release leave out some of the declarations that are
/// needed today. Nothing rests on this, as the auditor's property is translated with all of them.
fn are_among(some: &str, all: &str) -> bool {
    // An equation and its `var` line are one declaration.
    let declarations = |text: &str| {
        let mut variables = "";
        let mut found = HashSet::new();
        for line in text.lines() {
            if line.starts_with("var ") {
                variables = line;
            } else {
                found.insert([std::mem::take(&mut variables), line].concat());
            }
        }
        found
    };
    declarations(some).is_subset(&declarations(all))
}

/// If the certificate leaves some out, this returns the rejection that explains it best, should
/// its strategy not win.
fn same_declarations(stated: &str, wanted: &Property) -> Result<Option<Failure>, Failure> {
    let leaves_out = are_among(stated, wanted.declarations());
    let [stated, wanted] = [stated, wanted.declarations()].map(|text| text.replace('\n', " "));
    let other = |advice| {
        let detail = format!("the certificate has other declarations: `{stated}`, not `{wanted}`");
        Reason::OtherDeclarations.because(detail + advice)
    };
    if stated == wanted {
        Ok(None)
    } else if leaves_out {
        Ok(Some(other(
            ". Those that it leaves out change the game: prove the property again",
        )))
    } else if wanted.is_empty() {
        let message = format!(
            "the certificate's property uses declarations that you did not give: `{stated}`. \
             Give your own specification with --data"
        );
        Err(Error::new(ErrorKind::Invalid, message).into())
    } else {
        Err(other(""))
    }
}

fn same_digest(certificate: &Certificate, digest: [u8; 32], what: &str) -> Result<(), Failure> {
    if certificate.digest != digest {
        let detail = format!("the certificate is for another {what}: the digests differ");
        return Err(Reason::OtherModel.because(detail));
    }
    Ok(())
}
