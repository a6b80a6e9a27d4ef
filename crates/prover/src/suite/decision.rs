//! Decides one claim: by a kept certificate if the checker accepts it, else by a proof.

use super::claim::Goal;
use super::verdict::{Answer, Question, Verdict};
use crate::compare::{Distinction, likeness};
use crate::doubt::Doubt;
use crate::lint::blindness;
use crate::statement::CircuitSize;
use crate::statement::{comparison_lines, property_lines, specification_lines};
use crate::synthesis::Spoiling;
use crate::{Prover, explain, lint, start, vacuity};
use anyhow::{Result, bail, ensure};
use mucert_check::{Certificate, Checker, Comparison, Parity, model_digest, pair_digest};
use mucert_inputs::formula::Property;
use mucert_inputs::{Model, ParityGame, Player, Source, Specification, System};
use std::sync::OnceLock;

/// A model, game or specification in memory.
pub(super) struct Subject {
    system: System,
    /// Computed by the first claim that needs it.
    digest: OnceLock<[u8; 32]>,
}

impl Subject {
    pub(super) fn new(system: System) -> Self {
        let digest = OnceLock::new();
        Subject { system, digest }
    }

    /// `model` is its own.
    fn digest(&self, model: &Model) -> [u8; 32] {
        *self.digest.get_or_init(|| model_digest(model))
    }

    fn compared(&self, name: &str) -> Result<&Model> {
        match &self.system {
            System::Model(model) => Ok(model),
            System::Specification(_) => {
                bail!(
                    "{name} is the specification of a controller, and only models can be compared"
                )
            }
            _ => bail!("{name} is a parity game, and only models can be compared"),
        }
    }
}

fn named_texts(question: &Question) -> [Option<lint::Named<'_>>; 2] {
    (question.texts.each_ref()).map(|it| it.as_ref().map(|(name, text)| (&**name, &**text)))
}

/// A comparison is about `subject` and `right`, and any other claim about `subject` alone.
pub(super) fn decide(
    question: &Question,
    subject: &Subject,
    right: Option<&Subject>,
) -> Result<Answer> {
    // Each text has lost its byte-order mark already, and must not lose a second one.
    let source = |(name, text): &(String, String)| Source::new(name, &format!("\u{feff}{text}"));
    let [formula, data] = question.texts.each_ref().map(|it| it.as_ref().map(source));
    let property = formula
        .map(|formula| Property::parse(&formula, data.as_ref()))
        .transpose()
        .map_err(|error| lint::with_remainders(error, named_texts(question)))?;
    let earlier = question.earlier.as_deref();
    let decision = Decision {
        question,
        prover: Prover::new().threads(question.threads),
        checker: Checker::new().one_thread(question.threads.get() == 1),
        earlier: earlier.and_then(|bytes| Certificate::decode(bytes).ok()),
    };
    let name = &question.system;
    if let (Some(asked), Some(right)) = (&question.versus, right) {
        return decision.comparison([subject, right], [name, &asked.right], &asked.comparison()?);
    }
    match (&subject.system, question.goal, property) {
        (System::Model(model), _, Some(property)) => decision.property(subject, model, &property),
        (System::Game(game), Goal::Solve(parity), _) => decision.game(game, parity),
        (System::Game(_), ..) => bail!("{name} is a parity game: list it under [[game]]"),
        (System::Specification(specification), goal, _) if goal.is_synthesis() => {
            decision.synthesis(specification)
        }
        (System::Specification(_), ..) => {
            bail!("{name} is the specification of a controller: list it under [[synthesis]]")
        }
        _ => bail!("{name} is a model: list it under [[model]], with its properties"),
    }
}

struct Decision<'a> {
    question: &'a Question,
    prover: Prover,
    checker: Checker,
    /// It has not been checked.
    earlier: Option<Certificate<'a>>,
}

impl Decision<'_> {
    fn property(&self, subject: &Subject, model: &Model, property: &Property) -> Result<Answer> {
        let name = &self.question.system;
        let property = &property.for_model(model)?;
        // Another shard, which only hashes this model, could not name a changed formula.
        ensure!(
            !start::is_added(model) || start::in_every_initial_state(property, false).is_none(),
            "{name} starts in a state that was added for several initial ones: \
             list the design itself, or write the property as [{}](…)",
            start::LABEL
        );
        let kept = self.earlier.as_ref().and_then(|old| {
            let checker = self.checker.known_digest(subject.digest(model));
            checker.model(old, model, Some(property)).ok()
        });
        let (holds, warnings, fresh) = match kept {
            Some(kept) => (kept.holds(), kept.warnings().to_vec(), None),
            None => {
                let proof = self
                    .prover
                    .prove_sharing(model, property, &subject.digest)?;
                (
                    proof.holds(),
                    proof.warnings().to_vec(),
                    Some(proof.certificate().to_vec()),
                )
            }
        };
        let claim = lint::Claim {
            model,
            origin: self.question.origin.as_ref(),
            formula: property.formula(),
            files: named_texts(self.question),
        };
        let mut warnings = claim.doubts(&warnings);
        let origin = self.question.origin.iter();
        warnings.extend(origin.flat_map(|it| it.doubts(model, property.formula())));
        let found = Goal::of(holds == Some(true));
        if found == Goal::Holds {
            warnings.extend(lint::impossible_assumptions(self.prover, model, property));
        }
        let mut findings = vacuity::Findings::default();
        if self.question.vacuity && found == Goal::Holds {
            findings = vacuity::find(self.prover, model, property);
        }
        warnings.extend(findings.warnings);
        let surprise = self.surprise(found, fresh.as_deref(), |it| {
            explain::summary(it, model, self.question.origin.as_ref())
        })?;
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

    fn game(&self, game: &ParityGame, parity: Parity) -> Result<Answer> {
        let check = |old| self.checker.game(old, game, parity).ok();
        let (text, fresh) = match self.earlier.as_ref().and_then(check) {
            Some(kept) => (regions(kept.winners()), None),
            None => {
                let proof = self.prover.solve(game, parity)?;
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

    fn comparison(
        &self,
        sides: [&Subject; 2],
        names: [&str; 2],
        comparison: &Comparison,
    ) -> Result<Answer> {
        blindness::refuse_hiding(comparison.hidden())?;
        let models @ [left, right] = [sides[0].compared(names[0])?, sides[1].compared(names[1])?];
        let kept = self.earlier.as_ref().and_then(|old| {
            let digest = pair_digest([sides[0].digest(left), sides[1].digest(right)]);
            let checker = self.checker.known_digest(digest);
            checker.comparison(old, left, right, comparison).ok()
        });
        let mut warnings = lint::about_comparison(&models, comparison);
        let mut notes = Vec::new();
        for (model, name) in models.into_iter().zip(names) {
            let (doubt, note) = blindness::about_parameters(name, model);
            warnings.extend(doubt);
            notes.extend(note);
        }
        notes.dedup();
        let (holds, fresh) = match kept {
            Some(kept) => {
                warnings.extend(Doubt::all(kept.warnings()));
                (kept.holds(), None)
            }
            None => {
                let proof = self.prover.compare(left, right, comparison)?;
                warnings.extend(Doubt::all(proof.warnings()));
                notes.extend_from_slice(proof.notes());
                (proof.holds(), Some(proof.certificate().to_vec()))
            }
        };
        if holds == Some(true) {
            warnings.extend(blindness::about_silence(&models, comparison)?);
        }
        let found = Goal::of(holds == Some(true));
        let surprise = self.surprise(found, fresh.as_deref(), |certificate| match found {
            Goal::Holds => likeness(certificate, models),
            _ => Ok(Distinction::new(certificate, models)?.text(true)),
        })?;
        let verdict = Verdict {
            text: found.word().to_owned(),
            kept: fresh.is_none(),
            statement: comparison_lines(comparison),
            surprise,
            warnings,
            notes,
        };
        Ok((verdict, fresh))
    }

    fn synthesis(&self, specification: &Specification) -> Result<Answer> {
        let check = |old| self.checker.synthesis(old, specification).ok();
        let (holds, fresh) = match self.earlier.as_ref().and_then(check) {
            Some(kept) => (kept.holds(), None),
            None => {
                let proof = self.prover.synthesize(specification)?;
                (proof.holds(), Some(proof.certificate().to_vec()))
            }
        };
        let found = Goal::of_synthesis(holds == Some(true));
        let verdict = Verdict {
            text: found.verdict().to_owned(),
            kept: fresh.is_none(),
            statement: specification_lines(specification),
            surprise: self.surprise(found, fresh.as_deref(), |it| {
                realizability(it, specification)
            })?,
            warnings: Vec::new(),
            notes: Vec::new(),
        };
        Ok((verdict, fresh))
    }

    /// If `found` is not as expected, explains the certificate that gave it: the `fresh` one, or
    /// else the earlier.
    fn surprise(
        &self,
        found: Goal,
        fresh: Option<&[u8]>,
        explain: impl FnOnce(&Certificate) -> Result<String>,
    ) -> Result<Option<String>> {
        if found == self.question.goal {
            return Ok(None);
        }
        let fresh = fresh.map(Certificate::decode).transpose()?;
        let certificate = fresh.as_ref().or(self.earlier.as_ref());
        Ok(certificate.map(|it| explain(it).unwrap_or_else(unexplained)))
    }
}

fn regions(winners: &[Player]) -> String {
    let even = winners
        .iter()
        .filter(|&&winner| winner == Player::Even)
        .count();
    format!("even wins {even}, odd wins {}", winners.len() - even)
}

fn realizability(certificate: &Certificate, specification: &Specification) -> Result<String> {
    Ok(match CircuitSize::of(certificate)? {
        Some(size) => format!("a controller meets the specification\n{}", size.line()),
        None => Spoiling::new(certificate, specification)?.text(),
    })
}

/// A verdict stands without its explanation.
fn unexplained(error: anyhow::Error) -> String {
    format!("there is no explanation: {error:#}\n")
}
