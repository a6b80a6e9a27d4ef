//! `mucert prove`, for the kind of claim that recognises the model.

use crate::{Formula, Json, Kinds, Log, Question, Reading, Run};
use anyhow::{Context, Result, bail, ensure};
use mucert_inputs::Source;
use serde::Serialize;
use std::path::Path;

/// What `prove` is asked.
pub struct Prove<'a> {
    /// A model or a design.
    pub model: &'a Path,
    /// The file of the formula.
    pub formula: Option<&'a Path>,
    /// The formula as text. With neither, the claims are the design's own properties.
    pub text: Option<&'a str>,
    /// The data specification.
    pub data: Option<&'a Path>,
    /// The verdict that gives exit code 0.
    pub expected: bool,
}

#[derive(Serialize)]
struct OwnProperty<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<&'a str>,
}

impl Prove<'_> {
    /// Certifies, saves and reports each claim. Returns the exit code.
    pub fn run(&self, kinds: Kinds, run: &Run) -> Result<u8> {
        let (log, settings) = (&mut Log::shown(), &run.settings);
        let mut reading = Reading::open(self.model)?;
        let recognised = reading.recognise(kinds)?;
        let kind = recognised.or(kinds.0.first().copied());
        let kind = kind.context("this program knows no kind of claim")?;
        // The formula is read before the model, which may take long.
        let formula = self.read_formula(&mut reading)?;
        let unasked = || {
            let model = self.model.display();
            format!("{model} states no property: give a FORMULA file, or its text after -e")
        };
        ensure!(formula.is_some() || recognised.is_some(), unasked());
        ensure!(
            formula.is_some() || self.data.is_none(),
            "--data is for a formula, and there is none: leave it out"
        );
        let input = reading.load(&settings.options, log)?;
        let topics = match formula {
            Some(_) => vec![None],
            None => input.system.properties().into_iter().map(Some).collect(),
        };
        ensure!(!topics.is_empty(), unasked());
        ensure!(
            topics.len() == 1 || run.output.is_none(),
            "{} states {} properties, and -o takes one certificate: list it in a suite",
            input.name,
            topics.len()
        );
        let mut is_as_expected = true;
        for (index, topic) in topics.iter().enumerate() {
            // The warnings about one property are not those of the next.
            let log = &mut log.clone();
            let question = Question {
                subject: input.subject(),
                right: None,
                formula: formula.as_ref(),
                topic: topic.as_deref(),
                settings,
            };
            let claim = kind.load(question, log)?;
            let proof = run.certify(&*claim, log)?;
            let mut report = || {
                run.save(&proof)?;
                if !run.json {
                    return run.print_text(claim.text(&proof, log)?, &proof, None, log);
                }
                let name = Json::of(OwnProperty {
                    name: question.topic,
                })?;
                run.print_json(claim.json(&proof, log)?.and(name), &proof, None, log)
            };
            match &settings.deadline {
                Some(deadline) => deadline.report(index + 1 == topics.len(), report)?,
                None => report()?,
            }
            is_as_expected &= proof.holds() != Some(!self.expected);
        }
        Ok(u8::from(!is_as_expected))
    }

    fn read_formula(&self, model: &mut Reading) -> Result<Option<Formula>> {
        let named = |path: &Path, source| (path.display().to_string(), source);
        let mut parse = |formula| {
            let data = model.data(self.data)?;
            let data = data.map(|source| named(self.data.unwrap_or(self.model), source));
            Formula::parse(formula, data)
        };
        let Some(path) = self.formula else {
            let parse = |text| parse(("-e".to_owned(), Source::new("-e", text)));
            return self.text.map(parse).transpose();
        };
        let name = path.to_string_lossy();
        ensure!(
            path.exists() || !name.contains(['<', '[', '(', '&', '{', '!', ' ']),
            "there is no file {name}: to give a formula as text, put -e before it"
        );
        let source = Source::open(path).map_err(anyhow::Error::from);
        let formula = source.and_then(|source| parse(named(path, source)));
        if formula.is_err() && mucert_importing::starts_as_model(path) {
            bail!(
                "{name} is a model, not a formula: the arguments are swapped. Give the model first"
            );
        }
        formula.map(Some)
    }
}
