//! The outcome of one claim: from a kept certificate if the checker accepts it, else from a proof.

use super::claim::Goal;
use crate::import::Origin;
use crate::statement::property_lines;
use crate::strict::Doubted;
use crate::{Prover, explain, start, vacuity};
use anyhow::{Result, bail, ensure};
use mucert_check::{Certificate, Checker, model_digest};
use mucert_inputs::formula::Property;
use mucert_inputs::{Player, Source, System};
use serde::{Deserialize, Serialize};
use std::fmt;
use std::num::NonZeroUsize;
use std::sync::{Arc, OnceLock};
use std::time::Duration;

/// All that deciding a claim needs besides its model or game.
#[derive(Serialize, Deserialize)]
pub(super) struct Question {
    pub goal: Goal,
    /// What messages call the model or game.
    pub system: String,
    /// The formula and the data: what messages call each, and its text.
    pub texts: [Option<(String, String)>; 2],
    /// What the model was converted from.
    pub origin: Option<Origin>,
    pub vacuity: bool,
    /// The certificate of an earlier run.
    pub earlier: Option<Vec<u8>>,
    pub threads: NonZeroUsize,
}

/// A verdict, with its new certificate unless the earlier one is good.
pub(super) type Answer = (Verdict, Option<Vec<u8>>);

/// What was certified.
#[derive(Serialize, Deserialize)]
pub(crate) struct Verdict {
    /// `holds`, `fails`, or the sizes of a game's regions.
    pub text: String,
    /// Whether the certificate is that of an earlier run.
    pub kept: bool,
    /// The lines that state the property.
    pub statement: String,
    /// Why the verdict is so, if it is not the expected one.
    pub surprise: Option<String>,
    pub warnings: Vec<String>,
    /// What the search for vacuity could not decide.
    pub notes: Vec<String>,
}

impl Verdict {
    pub(crate) fn origin(&self) -> &'static str {
        if self.kept { "kept" } else { "proved" }
    }
}

/// An error that several claims may share.
pub(crate) type Fault = Arc<anyhow::Error>;

/// An error that occurred in another process.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Relayed {
    pub message: String,
    pub exit_code: u8,
}

impl fmt::Display for Relayed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Relayed {}

pub(crate) struct Outcome {
    pub verdict: Result<Verdict, Fault>,
    pub time: Duration,
}

impl Outcome {
    /// Also those that made a strict claim an error.
    pub(crate) fn warnings(&self) -> &[String] {
        match &self.verdict {
            Ok(verdict) => &verdict.warnings,
            Err(fault) => fault.downcast_ref().map_or(&[], |it: &Doubted| &it.0),
        }
    }
}

/// A model or game in memory.
pub(super) struct Subject {
    pub system: System,
    /// Computed by the first claim that needs it.
    digest: OnceLock<[u8; 32]>,
}

impl Subject {
    pub(super) fn new(system: System) -> Self {
        let digest = OnceLock::new();
        Subject { system, digest }
    }
}

pub(super) fn decide(question: &Question, subject: &Subject) -> Result<Answer> {
    // Each text has lost its byte-order mark already, and must not lose a second one.
    let source = |(name, text): &(String, String)| Source::new(name, &format!("\u{feff}{text}"));
    let [formula, data] = question.texts.each_ref().map(|it| it.as_ref().map(source));
    let property = formula
        .map(|formula| Property::parse(&formula, data.as_ref()))
        .transpose()?;
    let Question { goal, threads, .. } = *question;
    let earlier = question.earlier.as_deref();
    let prover = Prover::new().threads(threads);
    let checker = Checker::new().one_thread(threads.get() == 1);
    let earlier = earlier.and_then(|bytes| Certificate::decode(bytes).ok());
    let name = &question.system;
    match (&subject.system, goal, property) {
        (System::Model(model), _, Some(property)) => {
            let property = &property.for_model(model)?;
            // Another shard, which only hashes this model, could not name a changed formula.
            ensure!(
                !start::is_added(model) || start::in_every_initial_state(property, false).is_none(),
                "{name} starts in a state that was added for several initial ones: \
                 list the design itself, or write the property as [{}](…)",
                start::LABEL
            );
            let kept = earlier.as_ref().and_then(|old| {
                let digest = subject.digest.get_or_init(|| model_digest(model));
                let checker = checker.known_digest(*digest);
                checker.model(old, model, Some(property)).ok()
            });
            let (holds, mut warnings, fresh) = match kept {
                Some(kept) => (kept.holds(), kept.warnings().to_vec(), None),
                None => {
                    let proof = prover.prove_sharing(model, property, &subject.digest)?;
                    (
                        proof.holds(),
                        proof.warnings().to_vec(),
                        Some(proof.certificate().to_vec()),
                    )
                }
            };
            let origin = question.origin.iter();
            warnings.extend(origin.flat_map(|it| it.doubts(model, property.formula())));
            let found = if holds == Some(true) {
                Goal::Holds
            } else {
                Goal::Fails
            };
            let mut findings = vacuity::Findings::default();
            if question.vacuity && found == Goal::Holds {
                findings = vacuity::find(prover, model, property);
            }
            warnings.extend(findings.warnings);
            let certificate = fresh
                .as_deref()
                .map(Certificate::decode)
                .transpose()?
                .or(earlier);
            let surprise = certificate.filter(|_| found != goal).map(|certificate| {
                explain::summary(&certificate, model).unwrap_or_else(unexplained)
            });
            let verdict = Verdict {
                text: found.word().to_owned(),
                kept: fresh.is_none(),
                statement: property_lines(property.formula(), property.declarations()),
                surprise,
                warnings,
                notes: findings.notes,
            };
            Ok((verdict, fresh))
        }
        (System::Game(game), Goal::Solve(parity), _) => {
            let (text, fresh) = match earlier.and_then(|old| checker.game(&old, game, parity).ok())
            {
                Some(kept) => (regions(kept.winners()), None),
                None => {
                    let proof = prover.solve(game, parity)?;
                    (regions(proof.winners()), Some(proof.certificate().to_vec()))
                }
            };
            let verdict = Verdict {
                text,
                kept: fresh.is_none(),
                statement: String::new(),
                surprise: None,
                warnings: Vec::new(),
                notes: Vec::new(),
            };
            Ok((verdict, fresh))
        }
        (System::Game(_), ..) => bail!("{name} is a parity game: list it under [[game]]"),
        _ => bail!("{name} is a model: list it under [[model]], with its properties"),
    }
}

fn regions(winners: &[Player]) -> String {
    let even = winners
        .iter()
        .filter(|&&winner| winner == Player::Even)
        .count();
    format!("even wins {even}, odd wins {}", winners.len() - even)
}

/// A verdict stands without its explanation.
fn unexplained(error: anyhow::Error) -> String {
    format!("there is no explanation: {error:#}\n")
}
