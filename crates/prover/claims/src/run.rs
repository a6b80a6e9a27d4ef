//! The driver as a command uses it: it also saves the certificate and reports the answer.

use crate::terminal::{self, verdict, waived_line, written_line};
use crate::{Claim, Input, Json, Lines, Log, Reading, Settings};
use anyhow::Result;
use mucert_files::output;
use mucert_inputs::escape;
use mucert_proving::Proof;
use serde::Serialize;
use std::borrow::Cow;
use std::collections::BTreeMap;
use std::path::Path;
use std::time::{Duration, Instant};

/// One run of a command that certifies.
pub struct Run<'a> {
    /// How claims are decided.
    pub settings: Settings,
    /// Where to save the certificate.
    pub output: Option<&'a Path>,
    /// Whether to report as JSON.
    pub json: bool,
    /// Whether to print the seconds that each stage took.
    pub timings: bool,
    /// When the reading of the inputs began.
    pub start: Instant,
}

/// A file that a command writes besides the certificate.
#[derive(Clone, Copy)]
pub struct OutputFile<'a> {
    /// The field of JSON that names it.
    pub field: &'static str,
    /// `None` if it was not written.
    pub path: Option<&'a Path>,
    /// Whether the certificate is in its comments.
    pub has_certificate: bool,
}

#[derive(Serialize)]
struct Certified<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    verdict: Option<&'static str>,
    checked: bool,
    certificate: Option<Cow<'a, str>>,
    certificate_bytes: usize,
}

impl Run<'_> {
    /// Reads a model or game, or converts a design.
    pub fn read(&self, path: &Path, log: &mut Log) -> Result<Input> {
        Reading::open(path)?.load(&self.settings.options, log)
    }

    /// Decides a claim whose inputs have just been read.
    pub fn certify(&self, claim: &dyn Claim, log: &mut Log) -> Result<Proof> {
        let read = self.start.elapsed();
        let proof = crate::certify(claim, None, &self.settings, log)?.proof;
        self.print_timings(read, &proof);
        Ok(proof)
    }

    /// Prints how long each stage took, if that is asked for.
    pub fn print_timings(&self, read: Duration, proof: &Proof) {
        if self.timings {
            let [solve, encode, check] = proof.timings();
            terminal::seconds(&[
                ("read", read),
                ("solve", solve),
                ("encode", encode),
                ("check", check),
            ]);
        }
    }

    /// Writes the certificate, if the user has named a file for it.
    pub fn save(&self, proof: &Proof) -> Result<()> {
        let write = |path| output::write(path, |file| file.write_all(proof.certificate()));
        self.output.map_or(Ok(()), write)
    }

    /// Prints a claim with its answer.
    pub fn report(
        &self,
        claim: &dyn Claim,
        proof: &Proof,
        file: Option<OutputFile>,
        log: &mut Log,
    ) -> Result<()> {
        match self.json {
            true => self.print_json(claim.json(proof, log)?, proof, file, log),
            false => self.print_text(claim.text(proof, log)?, proof, file, log),
        }
    }

    /// Prints `fields`, and those that every result has.
    pub fn print_json(
        &self,
        fields: Json,
        proof: &Proof,
        file: Option<OutputFile>,
        log: &Log,
    ) -> Result<()> {
        let certified = Json::of(Certified {
            verdict: proof.holds().map(verdict),
            checked: self.settings.self_check,
            certificate: self.output.map(Path::to_string_lossy),
            certificate_bytes: proof.certificate().len(),
        })?;
        let file = file.map(|file| (file.field, file.path.map(Path::to_string_lossy)));
        let fields = fields.and(Json::of(BTreeMap::from_iter(file))?);
        fields.and(certified).waiving(&log.warnings)?.print()
    }

    /// Prints `lines`, and those that every result has.
    pub fn print_text(
        &self,
        lines: Lines,
        proof: &Proof,
        file: Option<OutputFile>,
        log: &Log,
    ) -> Result<()> {
        let mut text = lines.claim + &waived_line(&log.warnings) + &lines.answer;
        text.extend(file.and_then(|file| file.path).map(written_line));
        let carrier = file.and_then(|file| file.path.filter(|_| file.has_certificate));
        let shown = |path: &Path| escape(&path.to_string_lossy());
        let bytes = proof.certificate().len();
        let checked = match self.settings.self_check {
            true => "checked",
            false => "not checked",
        };
        let place = match (self.output, carrier) {
            (Some(path), _) => format!("{} ({bytes} bytes, {checked})", shown(path)),
            (None, Some(path)) => format!("in the comments of {} ({checked})", shown(path)),
            (None, None) => format!("not saved ({bytes} bytes, {checked}); keep it with -o FILE"),
        };
        terminal::print(&format!("{text}certificate: {place}\n"))
    }
}
