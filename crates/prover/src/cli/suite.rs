//! `mucert suite`.

use super::options::Safeguards;
use anyhow::{Context, Result, anyhow};
use clap::Args;
use mucert_claims::manifest::Manifest;
use mucert_claims::terminal::{self, BAD, GOOD, WARNING};
use mucert_claims::{Kinds, TimeLimit};
use mucert_files::output;
use mucert_files::product::Product;
use mucert_inputs::{Source, escape};
use mucert_suites::{Claim, Policy, Report, Shard, Suite, junit, keep_outside};
use mucert_vocabulary::count;
use mucert_vocabulary::doubt::{self, Doubt};
use std::collections::HashSet;
use std::num::{NonZeroU64, NonZeroUsize};
use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{fs, thread};

/// Certify all the claims of a manifest, into an archive that stands alone
#[derive(Args)]
#[command(after_help = "\
The manifest is TOML. Its paths are relative to itself, and may be globs:
  allow = [\"unreached\"]               # optional; waivers, here or in an entry
  vacuity = true                      # optional
  timeout = 600                       # optional; seconds for each claim

  [[model]]
  file = \"abp/model.aut\"
  data = \"abp/spec.mcrl2\"             # optional
  holds = [\"abp/nodeadlock.mcf\"]
  fails = [\"abp/known_issues/*.mcf\"]  # optional

  [[model]]
  file = \"door.dot\"                   # or any other design
  initial = \"closed\"                  # optional
  max_states = 1000000                # optional
  holds = [\"door/*.mcf\"]

  [[game]]
  file = \"arbiter.pg\"
  min_parity = false                  # optional

  [[compare]]
  left = \"abp/model.aut\"
  right = \"buffer.aut\"
  equivalence = \"branching-bisim\"     # or preorder; see `mucert compare --help`
  tau = [\"c2\", \"c3\", \"i\"]             # optional
  expect = \"holds\"                    # optional

  [[synthesis]]
  file = \"arbiter.ehoa\"
  expect = \"holds\"                    # optional; \"fails\" if it is unrealizable

Examples:
  mucert suite claims.toml -o archive --junit report.xml
  parallel mucert suite claims.toml -o archive --shard {}/3 ::: 1 2 3
  mucert-check --archive archive")]
pub(super) struct Arguments {
    /// The claims: a TOML file
    manifest: PathBuf,
    /// The archive: a new or empty folder, or that of an earlier run
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    /// Remove the claims of the archive that the manifest lacks, in place of stopping
    #[arg(long)]
    prune: bool,
    /// The most claims to work on at once [default: the cores present]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// Run only part I of N, counted from 1; copy the parts' folders together afterwards
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// Write a JUnit report to this file, outside the archive
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    #[command(flatten)]
    safeguards: Safeguards,
    /// Warn of each part of a property that does not matter, as `vacuity = true` does
    #[arg(long)]
    vacuity: bool,
    /// Stop a claim after this long, as an error, unless its entry has a `timeout` of its own
    #[arg(long, value_name = "SECONDS")]
    timeout: Option<TimeLimit>,
    /// Make it an error if a model has more states than this, unless its entry has `max_states`
    #[arg(long, value_name = "N")]
    max_states: Option<NonZeroU64>,
}

const UNFINISHED: &str = "the run did not finish: it was killed, or is still under way";

pub(super) fn run(given: &Arguments, kinds: Kinds) -> Result<u8> {
    certify(given, kinds).or_else(|error| {
        terminal::error(&error);
        if let Some(path) = earlier_report(given) {
            report_error(path, error)?;
        }
        Ok(2)
    })
}

/// A build server would show the report of an earlier run as that of this one.
fn earlier_report(given: &Arguments) -> Option<&Path> {
    let is_earlier = |path: &&Path| output::is_replaced(path) && junit::is_report(path);
    given.junit.as_deref().filter(is_earlier)
}

/// Writes a report that has only `error`. If that fails, no earlier report is left either.
fn report_error(path: &Path, error: anyhow::Error) -> Result<()> {
    let report = Report {
        outcomes: Vec::new(),
        designs: Vec::new(),
        stored: Err(error),
    };
    output::write(path, |file| junit::write(&report, file)).inspect_err(|_| {
        if junit::is_report(path) {
            let _ = fs::remove_file(path);
        }
    })
}

fn certify(given: &Arguments, kinds: Kinds) -> Result<u8> {
    let earlier = earlier_report(given);
    if let Some(path) = earlier {
        report_error(path, anyhow!(UNFINISHED))?;
    }
    let shard = given.shard.unwrap_or(Shard::WHOLE);
    let policy = Policy {
        waivers: given.safeguards.waivers(),
        vacuity: given.vacuity,
        timeout: given.timeout,
    };
    let source = Source::open(&given.manifest)?;
    let manifest = Manifest {
        path: &given.manifest,
        text: source.text(),
        archive: &given.output,
        kinds,
    };
    let suite = Suite::read(&manifest, shard, policy, given.max_states)?;
    let junit_path = given.junit.as_deref();
    let inputs = suite.inputs();
    keep_outside(&given.output, inputs.iter().copied().chain(junit_path))?;
    if let Some(folder) = junit_path.and_then(Path::parent) {
        fs::create_dir_all(folder).with_context(|| format!("cannot make {}", folder.display()))?;
    }
    let outputs = [(Product::Report, given.junit.as_ref())];
    given.safeguards.check(&inputs, &outputs)?;
    // Any other file may be replaced only now that it is known to be no input, and not the user's to keep.
    if let Some(path) = junit_path.filter(|path| earlier.is_none() && output::is_replaced(path)) {
        report_error(path, anyhow!(UNFINISHED))?;
    }
    let cores = thread::available_parallelism().unwrap_or(NonZeroUsize::MIN);

    let claims = suite.share().len() as u64;
    let bar = terminal::progress(Some(claims), "{bar:30} {pos}/{len} {elapsed} {wide_msg}");
    if !bar.is_hidden() {
        bar.enable_steady_tick(Duration::from_millis(200));
    }
    let finished = |claim: &Claim| {
        bar.set_message(format!("{} {}", claim.system.name, claim.title));
        bar.inc(1);
    };
    let jobs = given.jobs.unwrap_or(cores);
    let report = suite.run(&given.output, given.prune, jobs, &finished);
    bar.finish_and_clear();
    let report = report?;

    let code = complain(&report);
    let written = junit_path.map(|path| output::write(path, |file| junit::write(&report, file)));
    terminal::print(&(surprises(&report) + &table(&report) + &totals(given, &report)))?;
    let errors = [report.stored.err(), written.and_then(Result::err)];
    Ok(errors.iter().flatten().fold(code, |code, error| {
        terminal::error(error);
        code.max(2)
    }))
}

/// Prints each warning, note and error once, and returns the worst exit code.
fn complain(report: &Report) -> u8 {
    let (mut said, mut code) = (HashSet::new(), 0);
    for (name, _, notes) in &report.designs {
        terminal::note(&Vec::from_iter(
            notes.iter().map(|note| format!("with {name}: {note}")),
        ));
    }
    for (claim, outcome) in &report.outcomes {
        // One formula may be claimed of many models, and be doubtful on one.
        let with = |text: &String| format!("with {}: {text}", claim.subject());
        let warnings = doubt::texts(outcome.warnings());
        let warnings = warnings.iter().map(with);
        terminal::warn(&Vec::from_iter(
            warnings.filter(|text| said.insert(text.clone())),
        ));
        match &outcome.verdict {
            Ok(verdict) => {
                let notes = verdict.notes.iter().map(with);
                terminal::note(&Vec::from_iter(
                    notes.filter(|text| said.insert(text.clone())),
                ));
                code = code.max(u8::from(verdict.surprise.is_some()));
            }
            Err(error) => {
                let text = error.to_string();
                if said.insert(text.clone()) {
                    terminal::error(&anyhow!(text));
                }
                code = code.max(error.exit_code);
            }
        }
    }
    code
}

fn surprises(report: &Report) -> String {
    let told = report.outcomes.iter().filter_map(|(claim, outcome)| {
        let verdict = outcome.verdict.as_ref().ok()?;
        let (model, formula) = (&claim.system.name, &claim.title);
        let (text, statement, why) = (
            &verdict.text,
            &verdict.statement,
            verdict.surprise.as_ref()?,
        );
        Some(format!(
            "{BAD}{formula} {text} on {model}, which is not as expected{BAD:#}\n{statement}{why}\n"
        ))
    });
    told.collect()
}

fn table(report: &Report) -> String {
    let headings = (report.outcomes.iter()).map(|(claim, _)| claim.kind.profile().heading);
    let subjects = headings.max_by_key(|heading| heading.len());
    let subjects = subjects.unwrap_or("model or game");
    let heading = ["result", "how", "seconds", subjects, "claim", "verdict"];
    let mut rows = vec![heading.map(str::to_owned)];
    for (claim, outcome) in &report.outcomes {
        let (result, how, verdict) = match &outcome.verdict {
            Ok(verdict) if verdict.surprise.is_none() => {
                ("ok", verdict.origin(), &verdict.text[..])
            }
            Ok(verdict) => ("FAILED", verdict.origin(), &verdict.text[..]),
            Err(_) => ("ERROR", "-", "-"),
        };
        let verdict = match outcome.warnings().len() {
            0 => verdict.to_owned(),
            number if outcome.verdict.is_ok() => format!(
                "{verdict} ({} waived)",
                count(number, "warning", "warnings")
            ),
            number => format!("{verdict} ({})", count(number, "warning", "warnings")),
        };
        let time = format!("{:7.2}", outcome.time.as_secs_f64());
        rows.push(
            [
                result,
                how,
                &time,
                &claim.system.name,
                &claim.title,
                &verdict,
            ]
            .map(str::to_owned),
        );
    }
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max();
    let [models, claims] =
        [(3, 60), (4, 80)].map(|(column, most)| width(column).unwrap_or(0).min(most));
    let line = |[result, how, time, model, claim, verdict]: &[String; 6], warnings: &[Doubt]| {
        let style = match &result[..] {
            "result" => anstyle::Style::new(),
            "ok" if warnings.is_empty() => GOOD,
            "ok" => WARNING,
            _ => BAD,
        };
        let warnings = doubt::texts(warnings);
        let warnings = warnings.iter().flat_map(|warning| warning.lines().next());
        let below: String = warnings
            .map(|line| format!("        warning: {line}\n"))
            .collect();
        format!(
            "{style}{result:6}{style:#}  {how:6}  {time}  {model:models$}  {claim:claims$}  {verdict}\n{below}"
        )
    };
    let warnings = report
        .outcomes
        .iter()
        .map(|(_, outcome)| outcome.warnings());
    let rows = rows.iter().zip([&[][..]].into_iter().chain(warnings));
    rows.map(|(row, warnings)| line(row, warnings)).collect()
}

fn totals(given: &Arguments, report: &Report) -> String {
    let all = report.outcomes.len();
    let verdicts = report
        .outcomes
        .iter()
        .filter_map(|(_, outcome)| outcome.verdict.as_ref().ok());
    let certified = verdicts.clone().count();
    let kept = verdicts.clone().filter(|verdict| verdict.kept).count();
    let failed = verdicts
        .filter(|verdict| verdict.surprise.is_some())
        .count();
    let (proved, errors) = (certified - kept, all - certified);
    let mut text = format!(
        "\nclaims: {all} ({proved} proved, {kept} kept), {failed} not as expected, {errors} with errors\n"
    );
    let warnings = report
        .outcomes
        .iter()
        .map(|(_, outcome)| outcome.warnings().len());
    if let (number @ 1.., claims) = (
        warnings.clone().sum(),
        warnings.filter(|&number| number > 0).count(),
    ) {
        let (number, claims) = (
            count(number, "warning", "warnings"),
            count(claims, "claim", "claims"),
        );
        text += &format!(
            "{WARNING}{number}{WARNING:#} on {claims}, which may not say what was meant\n"
        );
    }
    for (name, kind, _) in &report.designs {
        text += &terminal::conversion_line(&format!("{name}, {kind}"));
    }
    if let Ok(checksum) = &report.stored {
        let state = match given.shard {
            _ if errors > 0 => " (incomplete: it will not pass the check)".to_owned(),
            Some(Shard { number, count }) => format!(" (shard {number} of {count})"),
            None => String::new(),
        };
        let folder = escape(&given.output.to_string_lossy());
        text += &format!("archive: {folder}{state}\nchecksum: {checksum}\n");
    }
    text
}
