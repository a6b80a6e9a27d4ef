//! What the user sees: results, warnings, errors and progress.
//!
//! Colour appears only on a terminal, and not under `NO_COLOR`. Text from an input must pass
//! through `escape` before it gets here, as the errors and warnings of `mucert_inputs` have.

use anstyle::{AnsiColor, Style};
use anyhow::{Context, Result};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use mucert_check::Failure;
use mucert_files::output;
use mucert_inputs::escape;
use mucert_vocabulary::count;
use mucert_vocabulary::doubt::{self, Doubt};
use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::time::Duration;

/// For what is as it should be.
pub const GOOD: Style = AnsiColor::Green.on_default().bold();
/// For what fails.
pub const BAD: Style = AnsiColor::Red.on_default().bold();
/// For what is in doubt.
pub const WARNING: Style = AnsiColor::Yellow.on_default().bold();

/// Prints results. A reader who has left changes nothing.
pub fn print(text: &str) -> Result<()> {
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

/// Prints warnings, up to a screenful.
pub fn warn(warnings: &[impl Display]) {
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

/// Prints notes.
pub fn note(notes: &[String]) {
    for note in notes {
        let _ = writeln!(io::stderr(), "note: {note}");
    }
}

/// Prints an error, or the rejection of a certificate.
pub fn error(error: &anyhow::Error) {
    let lines: Vec<String> = format!("{error:#}").split('\n').map(escape).collect();
    let text = lines.join("\n");
    let _ = match error.downcast_ref::<Failure>() {
        Some(_) => writeln!(anstream::stderr(), "{text}"),
        None => writeln!(anstream::stderr(), "{BAD}error{BAD:#}: {text}"),
    };
}

/// `holds` or `fails`.
pub fn verdict(holds: bool) -> &'static str {
    if holds { "holds" } else { "fails" }
}

/// The same in its colour.
pub fn styled_verdict(holds: bool) -> String {
    let style = if holds { GOOD } else { BAD };
    format!("{style}{}{style:#}", verdict(holds))
}

/// The line that gives the size of a model.
pub fn size_line(heading: &str, states: usize, transitions: usize) -> String {
    let states = count(states, "state", "states");
    let transitions = count(transitions, "transition", "transitions");
    format!("{heading}: {states}, {transitions}\n")
}

/// The line that gives the size of a net.
pub fn net_line(places: usize, transitions: usize) -> String {
    let places = count(places, "place", "places");
    let transitions = count(transitions, "transition", "transitions");
    format!("net: {places}, {transitions}\n")
}

/// The line that names the warnings that were waived, if there are any.
pub fn waived_line(warnings: &[Doubt]) -> String {
    match warnings {
        [] => String::new(),
        _ => format!("waived: {}\n", doubt::names(warnings).join(", ")),
    }
}

/// The line that says that a file was written.
pub fn written_line(path: &Path) -> String {
    format!("written: {}\n", escape(&path.to_string_lossy()))
}

/// The line that says that a model was converted from `origin`.
pub fn conversion_line(origin: &str) -> String {
    format!("converted: from {origin}; the conversion is outside the certificate\n")
}

/// Prints how long each stage took.
pub fn seconds(stages: &[(&str, Duration)]) {
    let each = stages
        .iter()
        .map(|(name, time)| format!(" {name}={:.3}", time.as_secs_f64()));
    let _ = writeln!(io::stderr(), "timings:{}", each.collect::<String>());
}

/// Shows a spinner for as long as `work` takes, which may count on it.
pub(crate) fn spinning<T>(template: &str, work: impl FnOnce(&ProgressBar) -> T) -> T {
    let spinner = progress(None, template);
    if !spinner.is_hidden() {
        spinner.enable_steady_tick(Duration::from_millis(120));
    }
    let outcome = work(&spinner);
    spinner.finish_and_clear();
    outcome
}

/// Wipes out a bar that another thread has drawn.
pub(crate) fn clear_progress() {
    if io::stderr().is_terminal() {
        let _ = write!(io::stderr(), "\r\x1b[2K");
    }
}

/// A bar on standard error, drawn only if that is a terminal.
pub fn progress(length: Option<u64>, template: &str) -> ProgressBar {
    let style = ProgressStyle::with_template(template).expect("the template is ours");
    let bar = length.map_or_else(ProgressBar::no_length, ProgressBar::new);
    bar.with_style(style).with_finish(ProgressFinish::AndClear)
}
