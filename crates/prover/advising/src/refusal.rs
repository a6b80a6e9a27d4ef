//! An error, taken apart into its place and its message.
//!
//! The text at the place says what to advise. Many faults can share one place, so each piece of
//! advice also names the words of the message that it continues or replaces. If those change, the
//! error stays as it is, and the tests of this crate fail.

use mucert_inputs::{Error, ErrorKind, Source, escape};
use mucert_vocabulary::formula::syntax::{self, Token};

/// That the text at some place breaks a rule.
pub struct Refusal<'a> {
    source: &'a Source,
    /// The token at the place.
    pub token: Token<'a>,
    /// What the trusted code says of it.
    pub message: String,
}

impl<'a> Refusal<'a> {
    /// The error, if it is such a one and its `file:line:column:` is in this source.
    pub fn of(error: &Error, source: &'a Source) -> Option<Self> {
        let (shown, text) = (error.to_string(), source.text());
        let heading = shown.lines().next()?;
        let place = heading.strip_prefix(&escape(source.place(0).file))?;
        let (place, message) = place.strip_prefix(':')?.split_once(": ")?;
        let (line, column) = place.split_once(':')?;
        let [line, column] = [line, column].map(|number| number.parse::<usize>().ok());
        let lines_before = text.split_inclusive('\n').take(line?.checked_sub(1)?);
        let line_start: usize = lines_before.map(str::len).sum();
        let before = text[line_start..].chars().take(column?.checked_sub(1)?);
        let offset = line_start + before.map(char::len_utf8).sum::<usize>();
        let refusal = Refusal {
            source,
            token: syntax::token(text, offset),
            message: message.to_owned(),
        };
        // Two sources may have one name.
        (refusal.saying(message) == *error).then_some(refusal)
    }

    /// The whole text of its file.
    pub fn text(&self) -> &'a str {
        self.source.text()
    }

    /// The text before the place.
    pub fn before(&self) -> &'a str {
        &self.text()[..self.token.start]
    }

    /// The error with another message.
    pub fn saying(&self, message: &str) -> Error {
        let place = self.source.place(self.token.start);
        Error::at(ErrorKind::Invalid, place, message)
    }
}
