//! A folder of claims, as `docs/reference/archives.md` defines it.

mod folder;
mod index;

use crate::arguments::{Arguments, usage};
use crate::kinds::{Claim, KINDS, Rules};
use crate::{Certificate, Failure, Reason, Report};
use folder::{Folder, INDEX};
use index::{Entry, Index, NOTE};
use mucert_inputs::System;
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

const CONFUSED: &str = "the claim takes a game for a model, or the reverse";

impl Report {
    /// A report that prints nothing, and keeps its lines.
    pub fn kept() -> Self {
        let (kept, report) = (Some(Vec::new()), Report::default());
        Report { kept, ..report }
    }
}

/// `--archive DIR`.
pub fn command(given: &Arguments, report: &mut Report) -> Result<u8, Failure> {
    let applies = given.files.is_empty() && given.has_only(&["--archive="]);
    let folder = given.path("--archive=").filter(|_| applies);
    let folder = folder.ok_or_else(|| usage(crate::command::MISUSE))?;
    Ok(u8::from(check_archive(folder, report)? > 0))
}

/// Checks and reports every claim of an archive. If all are certified and the folder holds nothing
/// else, returns how many do not have the verdict that the index gives.
pub fn check_archive(folder: &Path, report: &mut Report) -> Result<usize, Failure> {
    let mut folder = Folder::list(folder)?;
    let index = Index::read(&mut folder)?;
    let mut by_system: BTreeMap<&str, Vec<_>> = BTreeMap::new();
    let mut listed = BTreeSet::from([INDEX, NOTE]);
    for claim in &index.claims {
        let row = KINDS.iter().find(|row| row.feature == claim.feature);
        let rules = row.expect("the index names only rows").rules()?;
        (by_system.entry(&claim.systems[0]).or_default()).push((claim, rules));
        let files = claim.systems.iter().chain(&claim.sources);
        listed.extend(files.chain([&claim.certificate]).map(String::as_str));
    }
    listed.remove("-");
    let (mut properties, mut failing, mut surprises, mut failures) = (0, 0, 0, Vec::new());
    for (file, claims) in by_system {
        let system = folder.input(file, |bytes| System::read(file, bytes));
        for (claim, rules) in claims {
            let mut own = Report::kept();
            let outcome = certify(claim, rules, &system, &mut folder, &mut own);
            tell(claim, own, &outcome, report)?;
            match (outcome, claim.given.text("--expect=")?) {
                (Err(failure), _) => failures.push(failure),
                (Ok(is_surprise), Some(expected)) => {
                    properties += 1;
                    failing += usize::from((expected == "fails") != is_surprise);
                    surprises += usize::from(is_surprise);
                }
                (Ok(_), None) => {}
            }
        }
    }
    for [file, model] in &index.originals {
        listed.insert(file);
        if let Err(failure) = folder.input(file, |_| Ok(())) {
            failures.push(failure);
        }
        folder.remarks.insert(format!(
            "original: {model} is said to be converted from {file}; the conversion is not certified"
        ));
    }
    for file in (folder.present.iter()).filter(|file| !listed.contains(&file[..])) {
        failures.push(Reason::Unexpected.because(format!("{file} is not in {INDEX}")));
    }
    if let Some(worst) = failures.into_iter().rev().max_by_key(Failure::exit_code) {
        return Err(worst);
    }
    (folder.remarks.iter()).try_for_each(|line| report.say(line))?;
    report.say(&format!("checksum: {}", index.checksum))?;
    report.summary().map_or(Ok(()), |line| report.say(&line))?;
    report.enforce()?;
    report.say(&format!("properties that fail: {failing} of {properties}"))?;
    let count = index.claims.len();
    let total = format!("archive: all {count} claims certified, {surprises} not as expected");
    report.say(&total)?;
    Ok(surprises)
}

/// Checks one claim, and says whether its verdict is not the one that the index gives.
fn certify(
    entry: &Entry,
    rules: &Rules,
    first: &Result<System, Failure>,
    folder: &mut Folder,
    report: &mut Report,
) -> Result<bool, Failure> {
    if let Ok(system) = first {
        report.warn(system.warnings());
    }
    let bytes = folder.bytes(&entry.certificate)?;
    let certificate = Certificate::decode(&bytes)?;
    let first = first.as_ref().map_err(Failure::clone)?;
    require_format(entry, first)?;
    let read = |file: &String| folder.input(file, |bytes| System::read(file, bytes));
    let second = entry.systems.get(1).map(read).transpose()?;
    (second.iter()).for_each(|system| report.warn(system.warnings()));
    // These are hashed here and parsed in a second read: a property is stated as it was parsed.
    (entry.sources.iter()).try_for_each(|file| folder.input(file, |_| Ok(())))?;
    let claim = Claim {
        given: &entry.given,
        certificate: &certificate,
        systems: &Vec::from_iter([first].into_iter().chain(&second)),
    };
    // The index has one kind of line for a property of a model and for that of a net.
    #[cfg(feature = "nets")]
    let rules = match (first, entry.feature) {
        (System::Net(_), "formulas") => &crate::kinds::nets::RULES,
        _ => rules,
    };
    let code = (rules.check)(&claim, report)?;
    Ok(code.ok_or_else(|| Reason::OtherModel.because(CONFUSED))? != 0)
}

/// Rejects a claim about a game or a specification that names another input, and the reverse.
fn require_format(entry: &Entry, system: &System) -> Result<(), Failure> {
    let feature = match system {
        #[cfg(feature = "games")]
        System::Game(_) => "games",
        #[cfg(feature = "controllers")]
        System::Specification(_) => "controllers",
        _ => "",
    };
    let disagree_on = |own| (feature == own) != (entry.feature == own);
    if disagree_on("controllers") {
        let detail = "the claim takes a specification for a model or game, or the reverse";
        return Err(Reason::OtherModel.because(detail));
    } else if disagree_on("games") {
        return Err(Reason::OtherModel.because(CONFUSED));
    }
    Ok(())
}

/// Prints the paragraph of one claim. What `own` has kept is printed only if it was certified.
fn tell(
    claim: &Entry,
    own: Report,
    outcome: &Result<bool, Failure>,
    report: &mut Report,
) -> Result<(), Failure> {
    let mut lines = vec![format!("claim: {}", claim.title)];
    lines.extend(claim.systems.iter().map(|file| format!("file: {file}")));
    // The report is kept without standard error, so it has each warning's first line.
    let headings = own.warnings.iter().flat_map(|text| text.lines().next());
    lines.extend(headings.map(|heading| format!("warning: {heading}")));
    report.warn(&own.warnings);
    match outcome {
        Ok(_) => lines.extend(own.kept.unwrap_or_default()),
        Err(failure) => lines.push(failure.to_string()),
    }
    if let Ok(true) = outcome {
        lines.push("NOT AS EXPECTED: the index gives the other verdict".to_owned());
    }
    lines.iter().try_for_each(|line| report.say(line))?;
    Ok(report.say("")?)
}
