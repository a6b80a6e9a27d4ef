//! The whole text of a formula, a data specification or an automaton.

use crate::error::Place;
use crate::lines::Lines;
use crate::{Error, limits, open};
use std::path::Path;

/// A formula or data specification as text, with the name that messages call it by.
#[derive(Clone, Debug)]
pub struct Source {
    name: String,
    text: String,
}

impl Source {
    /// Text that is already in memory. Every line end becomes `\n`.
    pub fn new(name: &str, text: &str) -> Self {
        let text = text.strip_prefix('\u{feff}').unwrap_or(text);
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        let name = name.to_owned();
        Source { name, text }
    }

    /// Reads a file, or standard input for `-`.
    pub fn open(path: &Path) -> Result<Self, Error> {
        let (name, input) = open(path)?;
        let text = Lines::new(&name, input)?.into_rest(limits::FORMULA_SIZE)?;
        Ok(Source::new(&name, &text))
    }

    /// The text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The place of the character that starts at byte `offset`.
    pub fn place(&self, offset: usize) -> Place<'_> {
        let (before, after) = self.text.split_at(offset);
        Place {
            file: &self.name,
            line: before.split('\n').count() as u64,
            before: before.rsplit('\n').next().unwrap_or_default(),
            after: after.split('\n').next().unwrap_or_default(),
        }
    }
}
