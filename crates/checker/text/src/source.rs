//! The whole text of a formula, a data specification or an automaton.

use crate::limits::{self, Limit};
use crate::{Error, Lines, Place, escape, open};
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

impl Lines<'_> {
    /// The text from the cursor's line on, after a line feed for each line before that.
    pub fn into_rest(mut self, limit: Limit) -> Result<String, Error> {
        (limit.check(self.line - 1)).map_err(|error| error.in_file(self.name))?;
        let mut bytes = vec![b'\n'; self.line as usize - 1];
        bytes.extend([self.before().as_bytes(), self.buffered()].concat());
        bytes.append(&mut self.pending);
        while self.append(&mut bytes, limit)? {}
        self.line = 1;
        self.load(bytes)?;
        // Without the line feed that `load` adds.
        self.piece.pop();
        Ok(self.piece)
    }
}

/// As [`escape`], for the canonical text of a formula. Only a quoted label can need escapes, and
/// labels have none: `"a\tb"` is a label with a backslash. So each escape is put outside the quotes,
/// where it cannot be read as part of another formula.
///
/// ```
/// assert_eq!(mucert_text::escape_formula("<\"a\tb\">true"), r#"<"a"\t"b">true"#);
/// ```
pub fn escape_formula(formula: &str) -> String {
    let shown = |c: char| match escape(c.encode_utf8(&mut [0; 4])) {
        same if same.chars().eq([c]) => same,
        escaped => format!("\"{escaped}\""),
    };
    formula.chars().map(shown).collect()
}
