//! The words of HOA. White space and comments, which nest, stand between them.

use mucert_text::{Error, ErrorKind, Source, limits::Limit};

/// A cursor in HOA that rests on a token. At the end of the text, the token is empty.
#[derive(Clone, Copy)]
pub struct Tokens<'a> {
    source: &'a Source,
    pub(crate) offset: usize,
    pub(crate) token: &'a str,
}

impl<'a> Tokens<'a> {
    /// A cursor on the first token.
    pub fn new(source: &'a Source) -> Result<Self, Error> {
        let mut tokens = Tokens {
            source,
            offset: 0,
            token: "",
        };
        tokens.take().map(|_| tokens)
    }

    /// Returns the token, and moves to the next.
    #[inline]
    pub fn take(&mut self) -> Result<&'a str, Error> {
        let (taken, text) = (self.token, self.source.text());
        self.offset += taken.len();
        let length = loop {
            let rest = &text.as_bytes()[self.offset..];
            let run =
                |is_part: fn(&u8) -> bool| 1 + rest[1..].iter().take_while(|c| is_part(c)).count();
            let Some(first) = rest.first() else { break 0 };
            match first {
                b'[' | b']' | b'{' | b'}' | b'(' | b')' | b'!' | b'&' | b'|' => break 1,
                b'0'..=b'9' => break run(u8::is_ascii_digit),
                b' ' | b'\t' | b'\n' => self.offset += 1,
                b'/' if rest.starts_with(b"/*") => self.offset += self.comment_length(rest)?,
                b'"' => break self.string_length(rest)?,
                b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'@' | b'-' => {
                    let length = run(|byte| byte.is_ascii_alphanumeric() || b"_-.".contains(byte));
                    break length + usize::from(rest.get(length) == Some(&b':'));
                }
                _ => return Err(self.error("HOA has this character only in strings and comments")),
            }
        };
        self.token = &text[self.offset..][..length];
        if self.token == "--ABORT--" {
            return Err(self.error("the program that wrote this automaton aborted it"));
        }
        Ok(taken)
    }

    fn comment_length(&self, text: &[u8]) -> Result<usize, Error> {
        let (mut length, mut depth) = (2, 1);
        while depth > 0 {
            (length, depth) = match text[length..] {
                [] => return Err(self.error("this comment is not closed; comments nest")),
                [b'/', b'*', ..] => (length + 2, depth + 1),
                [b'*', b'/', ..] => (length + 2, depth - 1),
                _ => (length + 1, depth),
            };
        }
        Ok(length)
    }

    fn string_length(&self, text: &[u8]) -> Result<usize, Error> {
        let mut length = 1;
        loop {
            length += match text[length..] {
                [] => return Err(self.error("this string has no closing quote")),
                [b'"', ..] => return Ok(length + 1),
                [b'\\', _, ..] => 2,
                _ => 1,
            };
        }
    }

    /// Takes `word` if it comes next.
    #[inline]
    pub(crate) fn eat(&mut self, word: &str) -> Result<bool, Error> {
        Ok(self.token == word && self.take()? == word)
    }

    pub(crate) fn expect(&mut self, word: &str) -> Result<(), Error> {
        match self.eat(word)? {
            true => Ok(()),
            false => Err(self.expected(&format!("`{word}`"))),
        }
    }

    #[inline]
    pub(crate) fn at_number(&self) -> bool {
        self.token.starts_with(|c: char| c.is_ascii_digit())
    }

    /// Whether a header's item, a state or the text ends here.
    pub(crate) fn at_heading(&self) -> bool {
        self.token.ends_with(':') || matches!(self.token, "--BODY--" | "--END--" | "")
    }

    /// Takes a number. HOA would read `01` as two, and a person as one.
    #[inline]
    pub(crate) fn number(&mut self) -> Result<usize, Error> {
        match decimal(self.token) {
            Some(number) => self.take().map(|_| number as usize),
            None => Err(self.expected("a number below 2^32, without a leading zero")),
        }
    }

    /// Takes the number of one of `count` things.
    #[inline]
    pub(crate) fn index(&mut self, count: usize, thing: &str) -> Result<usize, Error> {
        let start = *self;
        match self.number()? {
            index if index < count => Ok(index),
            index => Err(start.error(format!(
                "there is no {thing} {index}: the header declares {count}, numbered from 0"
            ))),
        }
    }

    /// Returns a count, or reports here that it is past its limit.
    pub(crate) fn within(self, limit: Limit, count: usize) -> Result<usize, Error> {
        let past = |error: Error| self.fault(ErrorKind::Limit, error.to_string());
        limit.check(count as u64).map(|()| count).map_err(past)
    }

    pub(crate) fn expected(&self, what: &str) -> Error {
        self.error(match self.token {
            "" => format!("expected {what}, but the file ends: was it cut short?"),
            _ => format!("expected {what}"),
        })
    }

    /// An error at this token.
    pub fn error(&self, message: impl AsRef<str>) -> Error {
        self.fault(ErrorKind::Invalid, message)
    }

    /// The error for what is right in HOA, but cannot be decided here.
    pub(crate) fn refusal(&self, message: impl AsRef<str>) -> Error {
        self.fault(ErrorKind::Unsupported, message)
    }

    #[cold]
    fn fault(&self, kind: ErrorKind, message: impl AsRef<str>) -> Error {
        Error::at(kind, self.source.place(self.offset), message)
    }
}

/// The number that a word is, if it has no sign and no leading zero.
#[inline]
pub(crate) fn decimal(word: &str) -> Option<u32> {
    match (word.as_bytes(), word.parse()) {
        ([b'0'] | [b'1'..=b'9', ..], Ok(number)) => Some(number),
        _ => None,
    }
}
