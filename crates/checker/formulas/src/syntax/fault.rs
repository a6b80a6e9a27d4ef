//! Places in the text, and faults found there. A fault is cheap, as many are never reported.

use mucert_text::limits::Limit;
use mucert_text::{Error, ErrorKind, Source};

/// In a message, stands for the text at the fault's place.
pub const HERE: &str = "`\0`";

/// The text that a place is in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum File {
    /// The formula's file.
    #[default]
    Formula,
    /// The data specification.
    Data,
    /// One value in a label or a state.
    Model,
}

/// A stretch of text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    /// The text.
    pub file: File,
    /// The first byte.
    pub start: usize,
    /// The byte after the last.
    pub end: usize,
}

/// The kind of a fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// The text breaks a rule.
    Invalid,
    /// The text is well formed, but has no meaning here.
    Unsupported,
    /// A limit was passed.
    Limit,
    /// A well-sorted expression has no known value. This is the only fault that a
    /// `false &&` or `true ||` absorbs.
    Unknown,
}

/// Why a text has no meaning.
#[derive(Clone, Debug)]
pub struct Fault {
    /// Its kind.
    pub cause: Cause,
    /// Its place.
    pub span: Span,
    /// What was found. It may hold [`HERE`].
    pub message: String,
}

/// A result, or the fault that prevents it.
pub type Outcome<T> = Result<T, Fault>;

impl Span {
    /// A fault at this place.
    pub fn fail<T>(self, cause: Cause, message: impl Into<String>) -> Outcome<T> {
        Err(Fault {
            cause,
            span: self,
            message: message.into(),
        })
    }

    /// The text here breaks a rule.
    pub fn invalid<T>(self, message: impl Into<String>) -> Outcome<T> {
        self.fail(Cause::Invalid, message)
    }

    /// The expression here has no known value.
    pub fn unknown<T>(self, message: impl Into<String>) -> Outcome<T> {
        self.fail(Cause::Unknown, message)
    }

    /// The text here uses something that we refuse. `what` is a plural.
    pub fn unsupported<T>(self, what: &str) -> Outcome<T> {
        self.fail(Cause::Unsupported, format!("{what} are not supported"))
    }

    /// Fails at this place if `value` is past the limit.
    #[inline]
    pub fn within(self, limit: Limit, value: usize) -> Outcome<()> {
        match value as u64 <= limit.most() {
            true => Ok(()),
            false => self.fail(Cause::Limit, limit.to_string()),
        }
    }

    /// Gives this place to a lack of memory.
    pub fn allocated<T>(self, outcome: Result<T, Error>) -> Outcome<T> {
        match outcome {
            Ok(value) => Ok(value),
            Err(error) => self.fail(Cause::Limit, error.to_string()),
        }
    }
}

impl Fault {
    /// The error for users. The sources are the formula's file and the data specification.
    pub fn report(self, sources: &[Source; 2]) -> Error {
        let kind = match self.cause {
            Cause::Invalid => ErrorKind::Invalid,
            Cause::Unsupported | Cause::Unknown => ErrorKind::Unsupported,
            Cause::Limit => ErrorKind::Limit,
        };
        let Some(source) = sources.get(self.span.file as usize) else {
            return Error::new(kind, self.message.replace(HERE, "a value in the model"));
        };
        let words = source.text()[self.span.start..self.span.end].split_whitespace();
        let text = words.collect::<Vec<_>>().join(" ");
        let message = self.message.replace(HERE, &format!("`{text:.200}`"));
        Error::at(kind, source.place(self.span.start), message)
    }

    /// Adds the likely reason, if a limit was passed.
    pub fn blame(mut self, reason: String) -> Fault {
        if self.cause == Cause::Limit {
            self.message += &format!("; {reason}");
        }
        self
    }
}

/// Doubts about a formula, on which no verdict depends.
pub type Warnings = Vec<(Span, String)>;

/// The warnings, ready to print. Only the first twenty get a place, which takes long to find.
pub fn show_warnings(warnings: &Warnings, formula: &Source) -> Vec<String> {
    let show = |(index, (span, message)): (usize, &(Span, String))| match index < 20 {
        true => formula.place(span.start).show(message),
        false => mucert_text::escape(message),
    };
    warnings.iter().enumerate().map(show).collect()
}

/// Replaces an unknown by what it counts as, if anything.
pub fn assumed(outcome: Outcome<bool>, assume: Option<bool>) -> Outcome<bool> {
    match outcome {
        Err(fault) if fault.cause == Cause::Unknown => assume.ok_or(fault),
        other => other,
    }
}

/// Sets an unknown aside, in case another operand decides the result.
pub fn defer<T>(outcome: Outcome<T>, unknown: &mut Option<Fault>) -> Outcome<Option<T>> {
    match outcome {
        Err(fault) if fault.cause == Cause::Unknown => {
            unknown.get_or_insert(fault);
            Ok(None)
        }
        other => other.map(Some),
    }
}
