//! Prints claims, warnings and verdicts.

use crate::Certified;
use crate::arguments::Arguments;
use mucert_text::{Error, ErrorKind, escape};
use std::io::{self, Write};

/// Where the lines of a check go: by default to standard output, and warnings to standard error.
#[derive(Debug, Default)]
pub struct Report {
    /// Whether a warning is an error.
    pub strict: bool,
    /// The warnings so far.
    pub warnings: Vec<String>,
    /// With `Some`, nothing is printed, and the lines are kept here.
    pub kept: Option<Vec<String>>,
}

impl Report {
    /// Prints one line. No text in it can start another, so only we write a line of verdict.
    pub(crate) fn say(&mut self, line: &str) -> Result<(), Error> {
        match &mut self.kept {
            Some(lines) => lines.push(escape(line)),
            None => print(&(escape(line) + "\n"))?,
        }
        Ok(())
    }

    pub(crate) fn warn(&mut self, warnings: &[String]) {
        for warning in warnings.iter().filter(|_| self.kept.is_none()) {
            complain(&format!("warning: {warning}"));
        }
        self.warnings.extend_from_slice(warnings);
    }

    /// The line that counts the warnings, if there are any.
    pub(crate) fn summary(&self) -> Option<String> {
        let count = self.warnings.len();
        let plural = if count == 1 { "" } else { "s" };
        (count > 0).then(|| format!("{count} warning{plural}: a claim may not say what was meant"))
    }

    /// Under `--strict`, fails if there was a warning.
    pub(crate) fn enforce(&self) -> Result<(), Error> {
        let summary = self.summary().filter(|_| self.strict);
        let error = |summary| Error::new(ErrorKind::Invalid, format!("--strict, and {summary}"));
        summary.map(error).map_or(Ok(()), Err)
    }

    /// Prints whether a claim holds, and returns the exit code.
    pub(crate) fn verdict(&mut self, given: &Arguments, of: &Certified) -> Result<u8, Error> {
        let holds = of.holds() == Some(true);
        let verdict = if holds { "holds" } else { "fails" };
        self.enforce()?;
        self.say(&format!("certified: {verdict}"))?;
        let expected = given.text("--expect=")?.unwrap_or("holds");
        Ok(u8::from(verdict != expected))
    }
}

/// Writes to standard output. A reader who has left changes no verdict.
pub(crate) fn print(lines: &str) -> Result<(), Error> {
    match io::stdout().write_all(lines.as_bytes()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            let message = format!("cannot write the result: {error}");
            Err(Error::new(ErrorKind::Io, message))
        }
        _ => Ok(()),
    }
}

/// Writes a line to standard error.
pub(crate) fn complain(line: &str) {
    #[expect(clippy::let_underscore_must_use, reason = "nobody is left to tell")]
    let _ = writeln!(io::stderr(), "{line}");
}
