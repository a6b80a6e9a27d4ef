//! A cursor in a stream of lines. Only one piece of the file is held at a time.

use crate::encoding::{ARCHIVED, Decoder, PIECE, unreadable};
use crate::limits::{LINE_LENGTH, Limit};
use crate::{Error, ErrorKind, Place};
use mucert_kernel::memory;
use std::io::Read;

/// A cursor in lines that end in LF, CRLF or CR, or with the file. Once [`next`](Self::next) has
/// been called, it rests on something other than white space, or at the end of a line. Only that
/// and [`pass`](Self::pass) leave the line.
pub struct Lines<'a> {
    /// What messages call the file.
    pub name: &'a str,
    /// The number of the cursor's line, from 1.
    pub line: u64,
    /// The cursor. A reader may put it back where it was on the same line.
    pub at: usize,
    /// Whole lines. A line feed is added, in case the last has no end.
    pub(crate) piece: String,
    /// Where the last line of the piece ends.
    end: usize,
    /// What has been read from there on, which starts the next piece. Empty at the end of the file.
    pub(crate) pending: Vec<u8>,
    input: Decoder<'a>,
}

fn is_line_end(byte: &u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

impl<'a> Lines<'a> {
    /// The start of a stream that messages call `name`.
    pub fn new(name: &'a str, input: impl Read + 'a) -> Result<Self, Error> {
        let mut lines = Lines {
            name,
            line: 1,
            at: 0,
            piece: String::new(),
            end: 0,
            pending: Vec::new(),
            input: Decoder::new(name, input)?,
        };
        lines.refill().map(|()| lines)
    }

    /// Passes over line ends and white space, and says whether anything follows.
    #[inline]
    #[expect(clippy::should_implement_trait, reason = "it moves a cursor")]
    pub fn next(&mut self) -> Result<bool, Error> {
        loop {
            match self.rest() {
                _ if self.at == self.end && self.pending.is_empty() => return Ok(false),
                _ if self.at == self.end => self.refill()?,
                [b'\r', b'\n', ..] | [b' ' | b'\t' | b'\x0c', ..] => self.at += 1,
                [b'\n' | b'\r', ..] => (self.at, self.line) = (self.at + 1, self.line + 1),
                _ => return Ok(true),
            }
        }
    }

    /// Replaces the piece by the next.
    fn refill(&mut self) -> Result<(), Error> {
        let mut bytes = std::mem::take(&mut self.piece).into_bytes();
        bytes.clear();
        bytes.append(&mut self.pending);
        self.end = loop {
            let kept = bytes.len();
            if !self.append(&mut bytes, LINE_LENGTH)? {
                break kept;
            } else if let Some(last) = bytes[kept..].iter().rposition(is_line_end) {
                self.pending = bytes[kept + last..].to_vec();
                // The line end stays too, as it may be the second half of one.
                bytes.truncate(kept + last + 1);
                break kept + last;
            }
        };
        self.load(bytes)
    }

    /// Reads on, unless `bytes` is past a limit, and says whether there was more.
    pub(crate) fn append(&mut self, bytes: &mut Vec<u8>, limit: Limit) -> Result<bool, Error> {
        (limit.check(bytes.len() as u64)).map_err(|error| error.in_file(self.name))?;
        memory::reserve(bytes, 2 * PIECE)?;
        self.input.append(bytes).map_err(unreadable(self.name))
    }

    /// Makes a piece of bytes that start on the cursor's line.
    pub(crate) fn load(&mut self, mut bytes: Vec<u8>) -> Result<(), Error> {
        bytes.push(b'\n');
        match String::from_utf8(bytes) {
            Ok(piece) => (self.piece, self.at) = (piece, 0),
            Err(error) => {
                let valid = &error.as_bytes()[..error.utf8_error().valid_up_to()];
                (self.end, self.pending) = (valid.len(), Vec::new());
                self.load(valid.to_vec())?;
                while self.next()? {
                    self.until(&[]);
                }
                return Err(self.error(format!("{}. {ARCHIVED}", self.input.fault)));
            }
        }
        Ok(())
    }

    /// For a shortcut: what follows the cursor, as far as the piece goes.
    pub fn buffered(&self) -> &[u8] {
        &self.piece.as_bytes()[self.at..self.end]
    }

    /// For a shortcut: passes over so many lines, which leave `left` bytes of `buffered`.
    pub fn pass(&mut self, lines: usize, left: usize) {
        (self.at, self.line) = (self.end - left, self.line + lines as u64);
    }

    /// What follows the cursor. It has the end of the line.
    #[inline]
    fn rest(&self) -> &[u8] {
        &self.piece.as_bytes()[self.at..]
    }

    pub(crate) fn before(&self) -> &str {
        let mut lines = self.piece[..self.at].rsplit(['\n', '\r']);
        lines.next().unwrap_or_default()
    }

    /// The line from the cursor on.
    pub fn after(&self) -> &str {
        let length = self.rest().iter().position(is_line_end);
        &self.piece[self.at..][..length.unwrap_or_default()]
    }

    /// Passes over `length` bytes of the line, and the white space after them.
    #[inline]
    pub fn skip(&mut self, length: usize) {
        self.at += length;
        while let [b' ' | b'\t' | b'\x0c', ..] = self.rest() {
            self.at += 1;
        }
    }

    /// Takes the text before the first of some ASCII characters, or the rest of the line. It has
    /// no white space at its end.
    pub fn until(&mut self, stops: &[u8]) -> &str {
        let goes_on = |byte: &&u8| !stops.contains(byte) && !is_line_end(byte);
        let start = self.at;
        self.at += self.rest().iter().take_while(goes_on).count();
        let end = self.at;
        self.skip(0);
        self.piece[start..end].trim_ascii_end()
    }

    /// Whether `word` comes next.
    #[inline]
    pub fn starts_with(&self, word: &str) -> bool {
        self.rest().starts_with(word.as_bytes())
    }

    /// Whether a digit comes next.
    #[inline]
    pub fn at_digit(&self) -> bool {
        self.rest()[0].is_ascii_digit()
    }

    /// Whether all of the line is taken.
    #[inline]
    pub fn at_end(&self) -> bool {
        is_line_end(&self.rest()[0])
    }

    /// Takes `word` if it comes next.
    #[inline]
    pub fn eat(&mut self, word: &str) -> bool {
        (self.starts_with(word).then(|| self.skip(word.len()))).is_some()
    }

    /// Takes `word`, or fails and names the `form` of the line.
    #[inline]
    pub fn expect(&mut self, word: &str, form: &str) -> Result<(), Error> {
        let found = self.eat(word).then_some(());
        found.ok_or_else(|| self.error(format!("expected `{word}`: {form}")))
    }

    /// Fails unless all of the line is taken.
    #[inline]
    pub fn expect_end(&self, form: &str) -> Result<(), Error> {
        let found = self.at_end().then_some(());
        found.ok_or_else(|| self.error(format!("expected the end of the line: {form}")))
    }

    /// Takes a decimal number. Every limit that is passed here fits in 32 bits.
    #[inline]
    pub fn number(&mut self, limit: Limit, form: &str) -> Result<u32, Error> {
        let (mut value, mut length) = (0, 0);
        while let (digit @ b'0'..=b'9', true) = (self.rest()[length], value <= limit.most()) {
            (value, length) = (value * 10 + u64::from(digit - b'0'), length + 1);
        }
        if length == 0 {
            return Err(self.error(format!("expected a number: {form}")));
        } else if value > limit.most() {
            return Err(self.fault(ErrorKind::Limit, limit.to_string()));
        }
        self.skip(length);
        Ok(value as u32)
    }

    /// An error in the text at the cursor.
    pub fn error(&self, message: impl AsRef<str>) -> Error {
        self.fault(ErrorKind::Invalid, message)
    }

    /// The same, once the cursor is put back where it was.
    pub fn error_at(&mut self, at: usize, message: impl AsRef<str>) -> Error {
        self.at = at;
        self.error(message)
    }

    /// An error of any kind at the cursor.
    #[cold]
    pub fn fault(&self, kind: ErrorKind, message: impl AsRef<str>) -> Error {
        let place = Place {
            file: self.name,
            line: self.line,
            before: self.before(),
            after: self.after(),
        };
        Error::at(kind, place, message)
    }

    /// An error about the file as a whole.
    pub fn file_error(&self, message: impl AsRef<str>) -> Error {
        Error::new(ErrorKind::Invalid, message).in_file(self.name)
    }
}
