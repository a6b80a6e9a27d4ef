//! The command line: reads the files, and hands the claim to its kind.

use crate::arguments::{Arguments, usage};
use crate::kinds::{Claim, KINDS, Rules};
use crate::report::{complain, print};
use crate::{Certificate, Checker, FORMAT_VERSION, Failure, Reason, Report};
use mucert_inputs::System;
use std::ffi::OsString;

const PURPOSE: &str = "Checks a certificate against your own model, net, game or specification, and trusts nothing else.";

const NOTES: &str = "\
`-` in place of one file is standard input. With --strict, each warning about a claim is an error.

Exit codes:
  0  certified, and the verdict is the expected one (holds, unless --expect says otherwise)
  1  certified, and the verdict is the other one
  2  wrong usage, or an input that cannot be read or is past a limit
  3  the certificate, circuit, solution or archive is rejected";

pub const MISUSE: &str =
    "expected CERT and MODEL, NET, GAME or SPEC, or --solution FILE GAME, or --archive DIR";

/// Runs `mucert-check` with these arguments, and returns its exit code.
pub fn run(words: impl Iterator<Item = OsString>) -> u8 {
    match command(words).inspect_err(|failure| complain(&failure.to_string())) {
        Ok(code) => code,
        Err(failure) => failure.exit_code(),
    }
}

fn command(words: impl Iterator<Item = OsString>) -> Result<u8, Failure> {
    let (given, mut report) = (Arguments::parse(words)?, Report::default());
    report.strict = given.has("--strict");
    if given.has("-h") || given.has("--help") {
        let built = KINDS.iter().flat_map(|row| &row.rules);
        let mut usages = Vec::from_iter(built.map(|rules| rules.usage));
        usages.extend(cfg!(feature = "archives").then_some("  mucert-check --archive DIR"));
        let usages = usages.join("\n");
        print(&format!("{PURPOSE}\n\nUsage:\n{usages}\n\n{NOTES}\n"))?;
    } else if given.has("-V") || given.has("--version") {
        let built = KINDS.iter().filter(|row| row.rules.is_some());
        let mut features = Vec::from_iter(built.map(|row| row.feature));
        features.extend(cfg!(feature = "data").then_some("data"));
        features.extend(cfg!(feature = "linear").then_some("linear"));
        features.extend(cfg!(feature = "archives").then_some("archives"));
        let version = env!("CARGO_PKG_VERSION");
        let heading = format!("mucert-check {version} (certificate format {FORMAT_VERSION})");
        print(&format!("{heading}\nfeatures: {}\n", features.join(", ")))?;
    } else if given.has("--archive=") {
        return cfg_select! {
            feature = "archives" => crate::archive::command(&given, &mut report),
            _ => Err(mucert_text::Error::without_feature("archives").into()),
        };
    } else if given.has("--solution=") {
        return cfg_select! {
            feature = "games" => crate::kinds::games::solution(&given, &mut report),
            _ => Err(mucert_text::Error::without_feature("games").into()),
        };
    } else {
        return check(&given, &mut report);
    }
    Ok(0)
}

/// The auditor's options and files say what kind of claim is meant. The certificate does not.
fn check(given: &Arguments, report: &mut Report) -> Result<u8, Failure> {
    let ([certificate, first] | [certificate, first, _]) = &given.files[..] else {
        return Err(usage(MISUSE).into());
    };
    let rows = KINDS.iter().filter(|row| given.has_only(row.options));
    // A kind of claim that this build lacks might have taken them.
    let misfit = || {
        rows.clone().try_for_each(|row| row.rules().map(drop))?;
        Err(usage("no kind of claim takes these files with these options").into())
    };
    let takes_files = |own: &&Rules| {
        (own.systems..=own.systems + own.further_files).contains(&(given.files.len() - 1))
    };
    let fitting = Vec::from_iter(rows.clone().flat_map(|row| &row.rules).filter(takes_files));
    let Some(is_pair) = fitting.first().map(|own| own.systems == 2) else {
        return misfit();
    };
    let (name, input) = mucert_text::open(certificate)?;
    let (bytes, mut spare) = (mucert_text::read_all(&name, input)?, Vec::new());
    let certificate = match Certificate::unpack(&bytes, &mut spare) {
        // If the arguments are swapped, reading the second one says so.
        Err(failure) if !is_pair && failure.reason() == Some(Reason::NotACertificate) => {
            return Err(System::open(first).map(|_| failure)?);
        }
        outcome => outcome?,
    };
    let second = || is_pair.then(|| System::open(&given.files[2])).transpose();
    let checker = Checker::new().one_thread(!is_pair);
    let (second, first) = checker.both(second, || System::open(first));
    let systems = [Some(first?), second?];
    let systems = Vec::from_iter(systems.iter().flatten());
    (systems.iter()).for_each(|system| report.warn(system.warnings()));
    let claim = Claim {
        given,
        certificate: &certificate,
        systems: &systems,
    };
    for rules in fitting {
        if let Some(code) = (rules.check)(&claim, report)? {
            return Ok(code);
        }
    }
    misfit()
}
