//! The warnings and notes about one claim.

use crate::{Teller, terminal};
use mucert_vocabulary::doubt::Doubt;

/// Gathers warnings and notes. The default one shows nothing, as a suite reports them at its end.
#[derive(Clone, Default)]
pub struct Log {
    is_shown: bool,
    /// Each needs a waiver.
    pub warnings: Vec<Doubt>,
    /// What else the user should know.
    pub notes: Vec<String>,
}

impl Log {
    /// One that also prints each at once, and shows progress.
    pub fn shown() -> Self {
        Log {
            is_shown: true,
            ..Log::default()
        }
    }

    /// Adds warnings.
    pub fn warn(&mut self, warnings: impl IntoIterator<Item = Doubt>) {
        let known = self.warnings.len();
        self.warnings.extend(warnings);
        if self.is_shown {
            terminal::warn(&self.warnings[known..]);
        }
    }

    /// Adds notes, which are ready to print.
    pub fn note(&mut self, notes: &[String]) {
        self.notes.extend_from_slice(notes);
        if self.is_shown {
            terminal::note(notes);
        }
    }

    /// Shows that `work` is under way, for as long as it takes.
    pub fn working<T>(&self, activity: &str, work: impl FnOnce() -> T) -> T {
        self.telling(activity, |_| work())
    }

    /// The same for work that tells how far it has come.
    pub fn telling<T>(&self, activity: &str, work: impl FnOnce(Teller) -> T) -> T {
        if !self.is_shown {
            return work(&|_| {});
        }
        let template = format!("{activity} {{spinner}} {{elapsed}} {{wide_msg}}");
        terminal::spinning(&template, |spinner| match spinner.is_hidden() {
            true => work(&|_| {}),
            false => work(&|progress| spinner.set_message(progress.to_string())),
        })
    }
}
