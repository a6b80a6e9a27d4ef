//! Why an input cannot be used, and how to show untrusted text.

use std::fmt;

/// The kind of fault in an input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The file could not be read.
    Io,
    /// The text breaks the rules of its format.
    Invalid,
    /// The input is well formed, but mucert cannot decide it exactly.
    Unsupported,
    /// The input is past one of the [`limits`](crate::limits), or does not fit in memory.
    Limit,
}

/// An input that cannot be used. Its text names the place, the cause and the way out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    text: String,
}

impl Error {
    /// An error without a place.
    pub fn new(kind: ErrorKind, message: impl AsRef<str>) -> Self {
        let text = escape(message.as_ref());
        Error { kind, text }
    }

    /// An error at a place.
    pub fn at(kind: ErrorKind, place: Place, message: impl AsRef<str>) -> Self {
        let text = place.show(message.as_ref());
        Error { kind, text }
    }

    /// The error of a build that lacks a Cargo feature. As for any limit, no certificate is to blame.
    pub fn without_feature(feature: &str) -> Self {
        let message = format!("this build lacks the feature `{feature}`: build it with that one");
        Error::new(ErrorKind::Limit, message)
    }

    /// Names the file of an error that has no place.
    pub fn in_file(self, name: &str) -> Self {
        Error::new(self.kind, format!("{name}: {}", self.text))
    }

    /// The kind of fault.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl std::error::Error for Error {}

/// A point in a file, with the text of its line on either side.
pub struct Place<'a> {
    /// The name of the file.
    pub file: &'a str,
    /// The number of the line, from 1.
    pub line: u64,
    /// The line up to the point.
    pub before: &'a str,
    /// The rest of the line.
    pub after: &'a str,
}

impl Place<'_> {
    /// `file:line:column: message`, then the line with a mark under the place.
    pub fn show(&self, message: &str) -> String {
        const CONTEXT: usize = 60;
        let column = self.before.chars().count();
        let skipped = column.saturating_sub(CONTEXT);
        let before: String = self.before.chars().skip(skipped).collect();
        let after: String = self.after.chars().take(CONTEXT).collect();
        let [before, after] = [before, after].map(|text| escape(&text.replace('\t', " ")));
        let indent = " ".repeat(before.chars().count());
        let heading = format!("{}:{}:{}: {message}", self.file, self.line, column + 1);
        format!("{}\n  | {before}{after}\n  | {indent}^", escape(&heading))
    }
}

/// Makes text safe to print: it cannot start a line, move the cursor, hide or reorder text.
///
/// ```
/// assert_eq!(mucert_text::escape("μ\n\"a\"\u{202e}"), "μ\\n\"a\"\\u{202e}");
/// ```
pub fn escape(text: &str) -> String {
    let mut safe = String::new();
    for c in text.chars() {
        match c {
            '"' | '\'' | '\\' => safe.push(c),
            _ => safe.extend(c.escape_debug()),
        }
    }
    safe
}
