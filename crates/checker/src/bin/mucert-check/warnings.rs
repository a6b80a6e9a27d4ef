//! Prints and counts the warnings. Under `--strict` they are errors.

use mucert_inputs::{Error, ErrorKind, System};
use std::io::{self, Write};
use std::path::Path;

pub struct Warnings {
    strict: bool,
    count: usize,
}

impl Warnings {
    pub fn new(strict: bool) -> Self {
        Warnings { strict, count: 0 }
    }

    pub fn add(&mut self, warnings: &[String]) {
        for warning in warnings {
            let _ = writeln!(io::stderr(), "warning: {warning}");
        }
        self.count += warnings.len();
    }

    /// Reads a model or game, and adds its warnings.
    pub fn open(&mut self, path: &Path) -> Result<System, mucert_check::Failure> {
        let system = System::open(path)?;
        self.add(system.warnings());
        Ok(system)
    }

    pub fn summary(&self) -> Option<String> {
        let (count, plural) = (self.count, if self.count == 1 { "" } else { "s" });
        (count > 0).then(|| format!("{count} warning{plural}: a claim may not say what was meant"))
    }

    pub fn enforce(&self) -> Result<(), Error> {
        match self.summary().filter(|_| self.strict) {
            Some(summary) => Err(Error::new(
                ErrorKind::Invalid,
                format!("--strict, and {summary}"),
            )),
            None => Ok(()),
        }
    }
}
