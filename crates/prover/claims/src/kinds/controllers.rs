//! That some controller meets a specification.

use super::explicit;
use crate::manifest::{Entry, Listed};
use crate::terminal::styled_verdict;
use crate::{Age, Claim, Explain, Explained, Inspection, Json, Kind, Lines, Log};
use crate::{Profile, Question, Table, reading};
use anyhow::{Result, ensure};
use mucert_check::{Certificate, Certified, Checker, Failure};
use mucert_doubting::lint;
use mucert_explaining::{Explanation, Opening};
use mucert_files::{input, output};
use mucert_importing::Options;
use mucert_inputs::{Specification, System, escape};
use mucert_proving::{Proof, Prover};
use mucert_solving::writer::BitString;
use mucert_synthesis::{CounterStrategy, carrying, memory, notes_on_names};
use mucert_vocabulary::{clip, count};
use serde::Serialize;
use std::path::Path;

const VERDICTS: [&str; 2] = ["realizable", "unrealizable"];
const ARCHIVE_NOTE: &str = "
Some claims are about the specification of a controller. Their lines in index.txt start with
`realizable` or `unrealizable`, and name the specification where others name a model. The certificate
of a realizable one holds a circuit that meets it. To get that as ASCII AIGER, run
`mucert explain CERT SPEC --aag FILE`, with FILE outside this folder.
";

/// The kind of claim of `mucert synthesize` and `[[synthesis]]`.
pub struct Controllers;

impl Kind for Controllers {
    fn profile(&self) -> Profile {
        Profile {
            table: Some(Table {
                name: "synthesis",
                keys: &["file", "expect"],
            }),
            verdicts: VERDICTS,
            archive_note: ARCHIVE_NOTE,
            heading: "model, game or spec",
            writes_circuit: true,
            ..Profile::named("synthesis")
        }
    }

    fn list(&self, entry: &Entry) -> Result<Vec<Listed>> {
        let (file, expected) = (entry.require("file")?, Some(entry.expected()?));
        let claim = |specification| Listed {
            expected,
            title: "realizability".to_owned(),
            ..specification
        };
        let specifications = entry.claims(&Controllers, &file)?;
        Ok(specifications.into_iter().map(claim).collect())
    }

    fn load<'a>(&self, question: Question<'a>, _: &mut Log) -> Result<Box<dyn Claim + 'a>> {
        match question.subject.system.explicit() {
            Some(System::Specification(specification)) => Ok(Box::new(Realizable(specification))),
            _ => Err(explicit::misplaced(
                question.subject,
                question.settings.written,
            )),
        }
    }

    fn owns(&self, certificate: &Certificate) -> bool {
        certificate.kind == mucert_check::Kind::Synthesis
    }

    fn inspect(&self, certificate: &Certificate) -> Result<Inspection> {
        let size = CircuitSize::of(certificate)?;
        let claim = match Inspection::holds(certificate) {
            true => "this circuit meets the specification",
            false => "no controller meets the specification",
        };
        Ok(Inspection {
            kind: "synthesis",
            subject: "specification",
            statement: size.line(),
            claim: claim.to_owned(),
            has_verdict: true,
            fields: Json::of(size)?,
        })
    }

    fn explain(
        &self,
        certificate: &Certificate,
        request: &Explain,
        log: &mut Log,
    ) -> Result<Explained> {
        let has_no_options = request.settings.options == Options::default();
        ensure!(
            request.from.is_none() && request.aut.is_none() && has_no_options,
            "--from, --aut, --initial and --max-states are not for a specification: leave them out"
        );
        let specification = &read(request.model, log)?;
        log.working("checking", || {
            Checker::new().synthesis(certificate, specification)
        })?;
        request.settings.accept(log)?;

        let (size, name) = (CircuitSize::of(certificate)?, Opening::name(request.model));
        let mut opening = Opening::default();
        opening.facts.push(("specification", name.clone()));
        for (heading, names) in signals(specification) {
            let fact = || (heading, clip(&names.join(", "), 200));
            opening.facts.extend((!names.is_empty()).then(fact));
        }
        let controller = match specification.header().is_moore {
            true => "Moore controller",
            false => "controller",
        };
        let why = if let Some(size) = size.text() {
            ensure!(
                request.dot.is_none(),
                "--dot shows how the environment wins, and here it does not: leave it out"
            );
            opening.title = format!("{name} is realizable: a {controller} meets it");
            opening.facts.push(("circuit", size));
            let why = memory(certificate, specification)?;
            request.write_plain_page(&why, opening, log)?;
            if let Some(path) = request.aag {
                let bits = certificate.choices.clone().map(BitString::from);
                let circuit = carrying(certificate.formula, certificate.digest, bits);
                output::write(path, |file| file.write_all(circuit.as_bytes()))?;
                log.note(&notes_on_names(specification));
            }
            why
        } else {
            ensure!(
                request.aag.is_none(),
                "--aag writes a controller, and there is none: leave it out"
            );
            opening.title = format!("{name} is unrealizable: no {controller} meets it");
            opening.evidence = Some("the longest that a controller can last".to_owned());
            let strategy = log.working("explaining", || {
                CounterStrategy::new(certificate, specification)
            })?;
            if request.outputs().next().is_some() {
                request.write_evidence(
                    &Explanation::of_counter_strategy(&strategy)?,
                    opening,
                    log,
                )?;
            }
            strategy.text()
        };
        let (holds, statement) = (size.latches.is_some(), Realizable(specification).state());
        let (circuit, verdict) = (size.line(), verdict_with_meaning(holds));
        let lines = Lines {
            claim: String::new(),
            answer: format!("{statement}{circuit}certified: {verdict}\n{why}"),
        };
        let holds = Some(holds);
        Ok(Explained { lines, holds })
    }
}

/// Reads the specification of a controller, and logs its warnings.
pub fn read(path: &Path, log: &mut Log) -> Result<Specification> {
    let (name, text) = input::open(path, &reading::progress(path))?;
    let specification = Specification::read(&name, text)?;
    log.warn(lint::about_specification(&specification));
    Ok(specification)
}

fn signals(specification: &Specification) -> [(&'static str, Vec<&str>); 2] {
    [
        ("inputs", specification.inputs()),
        ("outputs", specification.outputs()),
    ]
}

fn verdict_with_meaning(holds: bool) -> String {
    let meaning = VERDICTS[usize::from(!holds)];
    format!("{} ({meaning})", styled_verdict(holds))
}

/// Both are `None` if there is no circuit.
#[derive(Serialize)]
struct CircuitSize {
    latches: Option<usize>,
    gates: Option<usize>,
}

impl CircuitSize {
    fn of(certificate: &Certificate) -> Result<Self, Failure> {
        let circuit = mucert_check::synthesis::circuit(certificate)?;
        Ok(CircuitSize {
            latches: circuit.as_ref().map(|circuit| circuit.latches.len()),
            gates: circuit.map(|circuit| circuit.gates.signals().len()),
        })
    }

    fn text(&self) -> Option<String> {
        let latches = count(self.latches?, "latch", "latches");
        Some(format!(
            "{latches}, {}",
            count(self.gates?, "gate", "gates")
        ))
    }

    fn line(&self) -> String {
        String::from_iter(self.text().map(|size| format!("circuit: {size}\n")))
    }
}

#[derive(Serialize)]
struct Synthesized<'a> {
    states: usize,
    inputs: Vec<&'a str>,
    outputs: Vec<&'a str>,
    #[serde(flatten)]
    size: CircuitSize,
}

/// The claim that a specification is realizable.
pub struct Realizable<'a>(pub &'a Specification);

impl Claim for Realizable<'_> {
    fn activity(&self) -> &'static str {
        "synthesizing"
    }

    fn decide(&self, prover: Prover) -> Result<Proof> {
        Ok(prover.synthesize(self.0)?)
    }

    fn check(
        &self,
        checker: Checker,
        certificate: &Certificate,
        _: Age,
    ) -> Result<Certified, Failure> {
        checker.synthesis(certificate, self.0)
    }

    fn state(&self) -> String {
        let states = count(self.0.states().len(), "state", "states");
        let mut text = match self.0.header().is_moore {
            true => format!("specification: {states}, for a Moore controller\n"),
            false => format!("specification: {states}\n"),
        };
        for (heading, names) in signals(self.0) {
            text += &match names[..] {
                [] => format!("{heading}: (none)\n"),
                _ => format!("{heading}: {}\n", escape(&names.join(", "))),
            };
        }
        text
    }

    fn explain(&self, proof: &Proof) -> Result<String> {
        let certificate = Certificate::decode(proof.certificate())?;
        if proof.holds() != Some(true) {
            return Ok(CounterStrategy::new(&certificate, self.0)?.text());
        }
        let circuit = CircuitSize::of(&certificate)?.line();
        Ok(format!("a controller meets the specification\n{circuit}"))
    }

    fn text(&self, proof: &Proof, _: &mut Log) -> Result<Lines> {
        let circuit = CircuitSize::of(&Certificate::decode(proof.certificate())?)?.line();
        let verdict = verdict_with_meaning(proof.holds() == Some(true));
        Ok(Lines {
            claim: self.state(),
            answer: format!("verdict: {verdict}\n{circuit}"),
        })
    }

    fn json(&self, proof: &Proof, _: &mut Log) -> Result<Json> {
        Json::of(Synthesized {
            states: self.0.states().len(),
            inputs: self.0.inputs(),
            outputs: self.0.outputs(),
            size: CircuitSize::of(&Certificate::decode(proof.certificate())?)?,
        })
    }
}
