//! Specifications, linear processes and state spaces of mCRL2, by way of the user's own tools.
//!
//! The tools run without a shell, on a copy with a name of ours in a folder of their own. They write
//! `.aut`, so that a formula means just what it does in mCRL2, which has no state parameters.

use super::conversion::{Conversion, Options};
use super::listing::Listing;
use super::recognition::Stage;
use super::text::Text;
use anyhow::{Context, Result, anyhow, ensure};
use mucert_files::leftover::{self, Leftover};
use mucert_inputs::{Model, Source, escape};
use mucert_vocabulary::doubt::{Doubt, Kind};
use std::fs::{self, File};
use std::io::{BufRead, BufReader, ErrorKind};
use std::process::Command;

const SPECIFICATION: &str = "design.mcrl2";
const PROCESS: &str = "design.lps";
const SPACE: &str = "design.lts";
const MODEL: &str = "model.aut";
const PRINTED: &str = "printed.mcrl2";

/// A folder with a copy of the user's file.
struct Workshop<'a> {
    name: &'a str,
    folder: Leftover,
    /// What the tools said although they succeeded.
    remarks: Vec<String>,
}

impl<'a> Workshop<'a> {
    fn new(name: &'a str, stage: Stage, bytes: &[u8]) -> Result<Self> {
        let make = || {
            Ok((
                (),
                tempfile::Builder::new().prefix("mucert-").tempdir()?.keep(),
            ))
        };
        let made = Leftover::make(make);
        let ((), folder) = made.context("cannot make a temporary folder for the mCRL2 tools")?;
        let path = |file| folder.path().join(file);
        let written = match stage {
            Stage::Specification => fs::write(
                path(SPECIFICATION),
                Text::decode(name, bytes, None)?.content,
            ),
            Stage::Process => fs::write(path(PROCESS), bytes),
            Stage::Space => fs::write(path(SPACE), bytes),
        };
        written.with_context(|| format!("cannot copy {name} for the mCRL2 tools"))?;
        let remarks = Vec::new();
        Ok(Workshop {
            name,
            folder,
            remarks,
        })
    }

    fn run(&mut self, tool: &str, arguments: &[&str]) -> Result<()> {
        let (name, mut command) = (self.name, Command::new(tool));
        command.args(arguments).current_dir(self.folder.path());
        let output = leftover::run(&mut command).map_err(|error| match error.kind() {
            ErrorKind::NotFound => anyhow!(
                "{name} needs mCRL2's `{tool}`, which is not on the PATH: install the mCRL2 toolset \
                 from https://www.mcrl2.org, or give a model that was exported as .aut"
            ),
            _ => anyhow!("cannot run mCRL2's `{tool}`: {error}"),
        })?;
        let said = [output.stderr, output.stdout].concat();
        let said = String::from_utf8_lossy(&said).replace(SPECIFICATION, name);
        let said = said.trim_end();
        let status = output.status;
        ensure!(
            status.success(),
            "{name}: `{tool}` failed ({status}):\n{said}"
        );
        let lines = said.lines().filter(|line| !line.trim().is_empty());
        self.remarks
            .extend(lines.map(|line| escape(&format!("{tool}: {line}"))));
        Ok(())
    }

    fn open(&self, file: &str) -> Result<File> {
        let opened = File::open(self.folder.path().join(file));
        opened.with_context(|| format!("{}: the mCRL2 tools wrote no {file}", self.name))
    }
}

pub(super) fn convert(
    name: &str,
    stage: Stage,
    bytes: &[u8],
    options: &Options,
) -> Result<Conversion> {
    let mut workshop = Workshop::new(name, stage, bytes)?;
    if stage == Stage::Specification {
        workshop.run("mcrl22lps", &[SPECIFICATION, PROCESS])?;
    }
    // With one state more than is allowed, a part cannot pass for the whole.
    let bound = (options.max_states).map(|_| format!("--max={}", options.most_states() + 1));
    match (stage, &bound) {
        (Stage::Space, _) => workshop.run("ltsconvert", &[SPACE, MODEL])?,
        (_, Some(bound)) => workshop.run("lps2lts", &[bound, PROCESS, MODEL])?,
        (_, None) => workshop.run("lps2lts", &[PROCESS, MODEL])?,
    }
    let model = Model::read(&format!("the state space of {name}"), workshop.open(MODEL)?)?;
    options.admit(name, model.state_count() as u64)?;
    let mut conversion = Conversion::new(
        Listing::from(model),
        match stage {
            Stage::Specification => "an mCRL2 specification",
            Stage::Process => "a linear process of mCRL2",
            Stage::Space => "a state space of mCRL2",
        },
    );
    // Any other remark may say that something is lost, as time is.
    let is_harmless = |remark: &String| remark.contains("The action Terminate");
    let (notes, remarks): (_, Vec<_>) = workshop.remarks.into_iter().partition(is_harmless);
    conversion.notes = notes;
    conversion.warnings = Vec::from_iter(
        remarks
            .iter()
            .map(|remark| Doubt::new(Kind::ToolRemark, remark)),
    );
    Ok(conversion)
}

/// The text that declares the data in a file.
pub(super) fn declarations(name: &str, stage: Stage, bytes: &[u8]) -> Result<Source> {
    if stage == Stage::Specification {
        return Ok(Source::new(name, &Text::decode(name, bytes, None)?.content));
    }
    let mut workshop = Workshop::new(name, stage, bytes)?;
    if stage == Stage::Space {
        workshop.run("lts2lps", &[SPACE, PROCESS])?;
    }
    workshop.run("lpspp", &[PROCESS, PRINTED])?;
    // The process comes last, and may be as large as the state space.
    let mut text = String::new();
    for line in BufReader::new(workshop.open(PRINTED)?).lines() {
        let line = line.context("cannot read what `lpspp` wrote")?;
        if line.starts_with("proc ") {
            break;
        }
        text += &(line + "\n");
    }
    Ok(Source::new(&format!("the declarations in {name}"), &text))
}
