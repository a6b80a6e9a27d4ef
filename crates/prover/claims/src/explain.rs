//! `mucert explain`, for the kind of claim that owns the certificate.

use crate::terminal::{self, waived_line, written_line};
use crate::{Kind, Kinds, Lines, Log, Reading, Settings};
use anyhow::{Result, bail, ensure};
use mucert_check::{Certificate, MAGIC};
use mucert_explaining::{Explanation, Opening};
use mucert_files::{input, output};
use mucert_importing::Format;
use mucert_vocabulary::doubt;
use std::path::Path;

/// What `explain` is asked. A kind refuses the options that it cannot honour.
pub struct Explain<'a> {
    /// The certificate, or a circuit that carries one.
    pub certificate: &'a Path,
    /// What it is about, or LEFT.
    pub model: &'a Path,
    /// RIGHT.
    pub right: Option<&'a Path>,
    /// The data specification.
    pub data: Option<&'a Path>,
    /// The state or vertex to start at.
    pub from: Option<&'a str>,
    /// Where to write the part of the model that the strategy uses.
    pub aut: Option<&'a Path>,
    /// Where to draw the evidence.
    pub dot: Option<&'a Path>,
    /// Where to write the page.
    pub html: Option<&'a Path>,
    /// Where to write the controller.
    pub aag: Option<&'a Path>,
    /// The verdict that gives exit code 0, if the user has named one.
    pub expected: Option<bool>,
    /// The waivers, and the options for designs.
    pub settings: Settings,
}

/// What a kind tells of a certificate that has passed the check.
pub struct Explained {
    /// The claim, the verdict, and why.
    pub lines: Lines,
    /// The verdict, if the claim has one.
    pub holds: Option<bool>,
}

impl Explain<'_> {
    /// Checks the certificate, and writes and prints its explanation. Returns the exit code.
    pub fn run(&self, kinds: Kinds) -> Result<u8> {
        if mucert_importing::starts_as_model(self.certificate) {
            let path = self.certificate.display();
            bail!("{path} is a model: the arguments are swapped. Give the certificate first");
        }
        let (bytes, mut spare) = (input::bytes(self.certificate)?, Vec::new());
        let (certificate, log) = (Certificate::unpack(&bytes, &mut spare), &mut Log::shown());
        if certificate.is_err() && !bytes.starts_with(&MAGIC) {
            // If the arguments are swapped, reading the second one says so.
            Reading::open(self.model)?.load(&self.settings.options, log)?;
        }
        let certificate = certificate?;
        let kind = kinds.owner(&certificate)?;
        ensure!(
            self.aag.is_none() || kind.profile().writes_circuit,
            "--aag writes a controller, and the certificate is for no specification: leave it out"
        );
        if let Some(right) = self.right.filter(|_| !kind.profile().takes_right) {
            let right = right.display();
            bail!("the certificate is for no comparison: leave out {right}");
        }
        let Explained { lines, holds } = kind.explain(&certificate, self, log)?;
        self.settings.accept(log)?;
        let mut text = lines.claim + &waived_line(&log.warnings) + &lines.answer;
        text.extend(self.outputs().map(written_line));
        terminal::print(&text)?;
        Ok(u8::from(holds == Some(!self.expected.unwrap_or(true))))
    }

    /// Opens MODEL, for the kind's own reader if it has one.
    pub fn open(&self, kind: &dyn Kind) -> Result<Reading> {
        let mut reading = Reading::open(self.model)?;
        reading.read_with(kind.profile().reader);
        Ok(reading)
    }

    pub(crate) fn outputs(&self) -> impl Iterator<Item = &Path> {
        let outputs = [self.aut, self.dot, self.html, self.aag];
        outputs.into_iter().flatten()
    }

    /// Writes the model, the drawing and the page, as far as they are asked for.
    pub fn write_evidence(
        &self,
        evidence: &Explanation,
        opening: Opening,
        log: &Log,
    ) -> Result<()> {
        let opening = self.complete(opening, log)?;
        if let Some(path) = self.aut {
            let format = Format::named_by(path).unwrap_or(Format::Aut);
            output::write(path, evidence.submodel(format)?)?;
        }
        if let Some(path) = self.dot {
            output::write(path, |file| evidence.write_dot(&opening, file))?;
        }
        if let Some(path) = self.html {
            output::write(path, |file| evidence.write_page(&opening, file))?;
        }
        Ok(())
    }

    /// Writes the page, if it is asked for, of a verdict that has no evidence to draw.
    pub fn write_plain_page(&self, why: &str, opening: Opening, log: &Log) -> Result<()> {
        let opening = self.complete(opening, log)?;
        let write = |path| output::write(path, |file| opening.write_page(why, file));
        self.html.map_or(Ok(()), write)
    }

    /// Adds what every claim has to its opening. No file is written for a claim that is in doubt.
    fn complete(&self, mut opening: Opening, log: &Log) -> Result<Opening> {
        self.settings.accept(log)?;
        (opening.facts).push(("certificate", Opening::name(self.certificate)));
        opening.warnings = doubt::texts(&log.warnings);
        Ok(opening)
    }
}
