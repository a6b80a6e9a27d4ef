//! Puts one claim to its kind and to the driver, in this process or in a worker.

use crate::outcome::Verdict;
use anyhow::{Context, Result};
use mucert_claims::{Age, Answer, Formula, Kinds, Loaded, Log, Question, Settings, Subject};
use mucert_claims::{Deadline, TimeLimit};
use mucert_importing::{Options, Origin};
use mucert_inputs::Source;
use mucert_vocabulary::doubt::{Doubt, Waivers, Written};
use serde::{Deserialize, Serialize};
use std::num::NonZeroUsize;

/// All that deciding a claim needs besides its systems.
#[derive(Serialize, Deserialize)]
pub(crate) struct Job {
    pub kind: String,
    pub topic: Option<String>,
    pub expected: Option<bool>,
    /// What messages call each system, and what it was converted from.
    pub subjects: Vec<(String, Option<Origin>)>,
    /// The formula and the data: what messages call each, and its text.
    pub texts: [Option<(String, String)>; 2],
    /// Those that reading the inputs gave.
    pub warnings: Vec<Doubt>,
    pub waivers: Waivers,
    pub vacuity: bool,
    pub timeout: Option<TimeLimit>,
    /// How many claims may be at work while this one is.
    pub memory_shares: NonZeroUsize,
    pub options: Options,
    /// The certificate of an earlier run.
    pub earlier: Option<Vec<u8>>,
}

/// A verdict, with its new certificate unless the earlier one is good.
pub(crate) type Decided = (Verdict, Option<Vec<u8>>);

impl Job {
    /// `systems` has one for each subject.
    pub(crate) fn run<'a>(
        self,
        kinds: Kinds,
        systems: impl Iterator<Item = &'a Loaded>,
    ) -> Result<Decided> {
        // Each text has lost its byte-order mark already, and must not lose a second one.
        let named = |(name, text): (String, String)| {
            let source = Source::new(&name, &format!("\u{feff}{text}"));
            (name, source)
        };
        let [formula, data] = self.texts.map(|text| text.map(named));
        let formula = formula.map(|file| Formula::parse(file, data)).transpose()?;
        let settings = &Settings {
            vacuity: self.vacuity,
            deadline: self.timeout.map(Deadline::for_worker),
            memory_shares: self.memory_shares,
            ..Settings::new(Written::InManifest, self.waivers, self.options)
        };
        let subjects = self.subjects.iter().zip(systems);
        let mut subjects = subjects.map(|((name, origin), system)| Subject {
            name,
            origin: origin.as_ref(),
            system,
        });
        let question = Question {
            subject: subjects.next().context("no model was read")?,
            right: subjects.next(),
            formula: formula.as_ref(),
            topic: self.topic.as_deref(),
            settings,
        };
        let mut log = Log::default();
        log.warn(self.warnings);
        let claim = kinds.named(&self.kind)?.load(question, &mut log)?;
        let Answer { proof, age } =
            mucert_claims::certify(&*claim, self.earlier, settings, &mut log)?;

        // A verdict stands without its explanation.
        let unexplained = |error| format!("there is no explanation: {error:#}\n");
        let explain = || claim.explain(&proof).unwrap_or_else(unexplained);
        log.notes.dedup();
        let verdict = Verdict {
            text: claim.outcome(&proof),
            kept: age == Age::Earlier,
            statement: claim.state(),
            surprise: (proof.holds() != self.expected).then(explain),
            warnings: log.warnings,
            notes: log.notes,
        };
        let fresh = (age == Age::Fresh).then(|| proof.certificate().to_vec());
        Ok((verdict, fresh))
    }
}
