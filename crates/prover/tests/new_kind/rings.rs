//! A toy kind of claim, written against the public interface alone.
//!
//! A file such as `rings 4 7` states one property for each number: that a ring of so many steps,
//! which are `tick` and `tock` in turn, never repeats a step. The checker knows no rings, so the
//! certificate is that of a bisimulation with the ring of two steps.

use anyhow::{Context, Result};
use mucert::check::{Certificate, Certified, Checker, Comparison, Failure};
use mucert::inputs::{Model, ModelBuilder, StateId};
use mucert_claims::manifest::{Entry, Listed};
use mucert_claims::terminal::verdict;
use mucert_claims::{Age, Claim, Explain, Explained, Inspection, Json, Kind, Lines, Log};
use mucert_claims::{NativeDesign, Profile, Proof, Prover, Question, Reader, Table};
use mucert_vocabulary::doubt::{self, Doubt};
use serde::Serialize;
use std::io::{self, Read};

/// The ring on which the prover gives the certificate of another.
pub const MISPROVED: u32 = 13;
/// The ring on which the prover never ends.
pub const ENDLESS: u32 = 99;

pub struct Rings;

struct Lengths(Vec<u32>);

impl NativeDesign for Lengths {
    fn properties(&self) -> Vec<String> {
        self.0.iter().map(u32::to_string).collect()
    }
}

fn read(_name: &str, text: &mut dyn Read) -> Result<Box<dyn NativeDesign>> {
    let text = io::read_to_string(text)?;
    let lengths = text.split_whitespace().skip(1).map(str::parse);
    Ok(Box::new(Lengths(lengths.collect::<Result<_, _>>()?)))
}

impl Kind for Rings {
    fn profile(&self) -> Profile {
        Profile {
            reader: Some(Reader {
                extension: "rings",
                recognises: |_, head| head.starts_with(b"rings"),
                read,
            }),
            table: Some(Table {
                name: "ring",
                keys: &["file", "length", "expect"],
            }),
            archive_note: "\nSome claims are about rings.\n",
            ..Profile::named("ring")
        }
    }

    fn list(&self, entry: &Entry) -> Result<Vec<Listed>> {
        let length = entry.require("length")?.into_inner();
        let mut claims = entry.claims(&Rings, &entry.require("file")?)?;
        for claim in &mut claims {
            (claim.topic, claim.expected) = (Some(length.clone()), Some(entry.expected()?));
        }
        Ok(claims)
    }

    fn load<'a>(&self, question: Question<'a>, log: &mut Log) -> Result<Box<dyn Claim + 'a>> {
        let Lengths(lengths) = question.subject.design()?;
        let length = question.topic.context("a ring takes no formula")?.parse()?;
        anyhow::ensure!(lengths.contains(&length), "there is no such ring");
        log.warn((length == 2).then(|| Doubt::new(doubt::Kind::Vacuous, "this is the pattern")));
        Ok(Box::new(Alternates::new(length)?))
    }

    fn owns(&self, certificate: &Certificate) -> bool {
        certificate.comparison().is_ok()
    }

    fn inspect(&self, certificate: &Certificate) -> Result<Inspection> {
        Ok(Inspection {
            kind: "ring",
            subject: "ring",
            claim: format!("alternation {}", verdict(Inspection::holds(certificate))),
            has_verdict: true,
            ..Inspection::default()
        })
    }

    fn explain(
        &self,
        certificate: &Certificate,
        request: &Explain,
        log: &mut Log,
    ) -> Result<Explained> {
        let input = request.open(self)?.load(&request.settings.options, log)?;
        let Lengths(lengths) = input.subject().design()?;
        let ring = Alternates::new(lengths[0])?;
        let certified = ring.check(Checker::new(), certificate, Age::Earlier)?;
        let (claim, answer) = (ring.state(), ring.why());
        Ok(Explained {
            lines: Lines { claim, answer },
            holds: certified.holds(),
        })
    }
}

fn ring(length: u32) -> Result<Model> {
    let mut builder = ModelBuilder::new();
    for (from, label) in (0..length).zip(["tick", "tock"].into_iter().cycle()) {
        builder.transition(StateId(from), label, StateId((from + 1) % length))?;
    }
    Ok(builder.build(StateId(0), length as _)?)
}

struct Alternates {
    length: u32,
    rings: [Model; 2],
    relation: Comparison,
}

impl Alternates {
    fn new(length: u32) -> Result<Self> {
        Ok(Alternates {
            length,
            rings: [ring(length)?, ring(2)?],
            relation: Comparison::equivalence("bisim")?,
        })
    }

    fn why(&self) -> String {
        format!("{} leaves {}\n", self.length, self.length % 2)
    }
}

#[derive(Serialize)]
struct Fields {
    length: u32,
    /// They are not counted.
    states: Option<u64>,
}

impl Claim for Alternates {
    fn decide(&self, prover: Prover) -> Result<Proof> {
        let left = match self.length {
            MISPROVED => &self.rings[1],
            ENDLESS => loop {
                std::thread::park();
            },
            _ => &self.rings[0],
        };
        Ok(prover.compare(left, &self.rings[1], &self.relation)?)
    }

    fn check(
        &self,
        checker: Checker,
        certificate: &Certificate,
        _: Age,
    ) -> Result<Certified, Failure> {
        checker.comparison(certificate, &self.rings[0], &self.rings[1], &self.relation)
    }

    fn state(&self) -> String {
        format!("ring: {} steps\n", self.length)
    }

    fn explain(&self, _: &Proof) -> Result<String> {
        Ok(self.why())
    }

    fn json(&self, _: &Proof, _: &mut Log) -> Result<Json> {
        Json::of(Fields {
            length: self.length,
            states: None,
        })
    }
}
