//! Places in the text, and faults found there. A fault is cheap, as many are never reported.

use mucert_text::limits::Limit;
use mucert_text::{Error, ErrorKind, Source, escape};

/// In a message, stands for the text at the fault's place.
pub const HERE: &str = "`\0`";

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum File {
    #[default]
    Formula,
    Data,
    /// One value in a label or a state.
    Model,
}

/// A stretch of text.
#[derive(Clone, Copy, Debug, Default)]
pub struct Span {
    pub file: File,
    pub start: usize,
    pub end: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    Invalid,
    Unsupported,
    Limit,
    /// A well-sorted expression has no known value. This is the only fault that a
    /// `false &&` or `true ||` absorbs.
    Unknown,
}

#[derive(Clone, Debug)]
pub struct Fault {
    pub cause: Cause,
    pub span: Span,
    pub message: String,
}

pub type Outcome<T> = Result<T, Fault>;

impl Span {
    pub fn fail<T>(self, cause: Cause, message: impl Into<String>) -> Outcome<T> {
        Err(Fault {
            cause,
            span: self,
            message: message.into(),
        })
    }

    pub fn invalid<T>(self, message: impl Into<String>) -> Outcome<T> {
        self.fail(Cause::Invalid, message)
    }

    pub fn unknown<T>(self, message: impl Into<String>) -> Outcome<T> {
        self.fail(Cause::Unknown, message)
    }

    pub fn unsupported<T>(self, what: &str) -> Outcome<T> {
        self.fail(Cause::Unsupported, format!("{what} are not supported"))
    }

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
    /// The sources are the formula file and the data specification.
    pub fn report(self, sources: &[Source; 2]) -> Error {
        let kind = match self.cause {
            Cause::Invalid => ErrorKind::Invalid,
            Cause::Unsupported | Cause::Unknown => ErrorKind::Unsupported,
            Cause::Limit => ErrorKind::Limit,
        };
        if self.span.file == File::Model {
            return Error::new(kind, self.message.replace(HERE, "a value in the model"));
        }
        let source = &sources[self.span.file as usize];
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
#[derive(Default)]
pub struct Warnings(Vec<(Span, String)>);

impl Warnings {
    /// Only so many are told with a place and a hint, which take long to find.
    pub const DETAILED: usize = 20;

    pub fn add(&mut self, span: Span, message: String) {
        self.0.push((span, message));
    }

    pub fn show(&self, formula: &Source) -> Vec<String> {
        let show = |(span, message): &(Span, String)| formula.place(span.start).show(message);
        let further = self.0.iter().skip(Self::DETAILED).map(|it| escape(&it.1));
        (self.0.iter().take(Self::DETAILED).map(show).chain(further)).collect()
    }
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
