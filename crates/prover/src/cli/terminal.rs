//! What the user sees: results, warnings, errors and progress.
//!
//! Colour appears only on a terminal, and not under `NO_COLOR`. Text from an input must pass
//! through `escape` before it gets here, as the errors and warnings of `mucert_inputs` have.

use crate::Proof;
use crate::doubt::Doubt;
use crate::files::output;
use anstyle::{AnsiColor, Style};
use anyhow::{Context, Result};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use mucert_check::Failure;
use mucert_inputs::escape;
use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;
use std::time::Duration;

pub(super) const GOOD: Style = AnsiColor::Green.on_default().bold();
pub(super) const BAD: Style = AnsiColor::Red.on_default().bold();
pub(super) const WARNING: Style = AnsiColor::Yellow.on_default().bold();

/// Prints results. A reader who has left changes nothing.
pub(super) fn print(text: &str) -> Result<()> {
    let mut stream: Box<dyn Write> = match output::stdout_is_taken() {
        true => Box::new(anstream::stderr()),
        false => Box::new(anstream::stdout()),
    };
    match stream
        .write_all(text.as_bytes())
        .and_then(|()| stream.flush())
    {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        outcome => outcome.context("cannot write the result"),
    }
}

/// Prints one JSON object on one line. Control characters that JSON allows are escaped too.
pub(super) fn print_json(value: &serde_json::Value) -> Result<()> {
    let mut text = String::new();
    for c in value.to_string().chars() {
        match c {
            _ if c.is_control() => text += &format!("\\u{:04x}", c as u32),
            _ => text.push(c),
        }
    }
    print(&(text + "\n"))
}

pub(super) fn warn(warnings: &[impl Display]) {
    const MOST: usize = 40;
    for warning in warnings.iter().take(MOST) {
        let _ = writeln!(anstream::stderr(), "{WARNING}warning{WARNING:#}: {warning}");
    }
    if warnings.len() > MOST {
        note(&[format!(
            "{} more warnings are not shown",
            warnings.len() - MOST
        )]);
    }
}

/// Prints more warnings, and adds them to the others.
pub(super) fn doubt(warnings: &mut Vec<Doubt>, more: Vec<Doubt>) {
    warn(&more);
    warnings.extend(more);
}

pub(super) fn note(notes: &[String]) {
    for note in notes {
        let _ = writeln!(io::stderr(), "note: {note}");
    }
}

pub(super) fn error(error: &anyhow::Error) {
    let lines: Vec<String> = format!("{error:#}").split('\n').map(escape).collect();
    let text = lines.join("\n");
    let _ = match error.downcast_ref::<Failure>() {
        Some(_) => writeln!(anstream::stderr(), "{text}"),
        None => writeln!(anstream::stderr(), "{BAD}error{BAD:#}: {text}"),
    };
}

/// The line that says where a proof's certificate went.
pub(super) fn certificate_line(proof: &Proof, path: Option<&Path>, checked: bool) -> String {
    let bytes = proof.certificate().len();
    let checked = if checked { "checked" } else { "not checked" };
    match path.map(|path| escape(&path.to_string_lossy())) {
        Some(path) => format!("certificate: {path} ({bytes} bytes, {checked})\n"),
        None => {
            format!("certificate: not saved ({bytes} bytes, {checked}); keep it with -o FILE\n")
        }
    }
}

/// The line that says that a model was converted from `origin`.
pub(super) fn conversion_line(origin: &str) -> String {
    format!("converted: from {origin}; the conversion is outside the certificate\n")
}

pub(super) fn timings(read: Duration, proof: &Proof) {
    let [solve, encode, check] = proof.timings();
    seconds(&[
        ("read", read),
        ("solve", solve),
        ("encode", encode),
        ("check", check),
    ]);
}

/// Prints how long each stage took.
pub(super) fn seconds(stages: &[(&str, Duration)]) {
    let each = stages
        .iter()
        .map(|(name, time)| format!(" {name}={:.3}", time.as_secs_f64()));
    let _ = writeln!(io::stderr(), "timings:{}", each.collect::<String>());
}

/// Shows that `work` is under way, for as long as it takes.
pub(super) fn working<T>(doing: &str, work: impl FnOnce() -> T) -> T {
    spinning(&format!("{doing} {{spinner}} {{elapsed}}"), |_| work())
}

/// The same with any template. `work` may count on the bar.
pub(super) fn spinning<T>(template: &str, work: impl FnOnce(&ProgressBar) -> T) -> T {
    let spinner = progress(None, template);
    if !spinner.is_hidden() {
        spinner.enable_steady_tick(Duration::from_millis(120));
    }
    let outcome = work(&spinner);
    spinner.finish_and_clear();
    outcome
}

/// A bar on standard error, drawn only if that is a terminal.
pub(super) fn progress(length: Option<u64>, template: &str) -> ProgressBar {
    let style = ProgressStyle::with_template(template).expect("the template is ours");
    let bar = length.map_or_else(ProgressBar::no_length, ProgressBar::new);
    bar.with_style(style).with_finish(ProgressFinish::AndClear)
}
