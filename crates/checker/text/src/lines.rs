//! A stream of lines, and a cursor within one. Only one buffer of the file is held at a time.

use crate::encoding::Decoder;
use crate::error::Place;
use crate::limits::{self, Limit};
use crate::{Error, ErrorKind};
use std::io::Read;

/// Lines that end in LF, CRLF or CR, or with the file.
pub struct Lines<'a> {
    /// What messages call the file.
    pub name: &'a str,
    input: Decoder<'a>,
    buffer: String,
    /// `buffer[next..]` is yet to be taken.
    next: usize,
    /// The number of lines taken.
    pub taken: u64,
}

impl<'a> Lines<'a> {
    /// The lines of a stream that messages call `name`.
    pub fn new(name: &'a str, input: impl Read + 'a) -> Result<Self, Error> {
        Ok(Lines {
            name,
            input: Decoder::new(name, input)?,
            buffer: String::new(),
            next: 0,
            taken: 0,
        })
    }

    /// Takes the next line that is not blank.
    #[expect(clippy::should_implement_trait, reason = "a line borrows the buffer")]
    pub fn next(&mut self) -> Result<Option<Line<'_>>, Error> {
        let Some((length, with_end)) = self.find()? else {
            return Ok(None);
        };
        self.skip(with_end, 1);
        let text = &self.buffer[self.next - with_end..][..length];
        Ok(Some(Line::new(self.name, self.taken, text)))
    }

    /// The line that `next` would take.
    pub fn peek(&mut self) -> Result<Option<Line<'_>>, Error> {
        let found = self.find()?;
        let rest = &self.buffer[self.next..];
        let line = |(length, _)| Line::new(self.name, self.taken + 1, &rest[..length]);
        Ok(found.map(line))
    }

    /// What has been read but not taken. It starts at the start of a line.
    #[inline]
    pub fn buffered(&self) -> &[u8] {
        &self.buffer.as_bytes()[self.next..]
    }

    /// All that is not taken, after a line feed for each line that is.
    pub fn into_rest(mut self, limit: Limit) -> Result<String, Error> {
        let check = |size| limit.check(size).map_err(|error| error.in_file(self.name));
        check(self.taken)?;
        let start = "\n".repeat(self.taken as usize) + &self.buffer[self.next..];
        let text = self.input.extend(start, 0, limit.most() + 1)?;
        check(text.len() as u64).map(|()| text)
    }

    /// Takes whole lines off the front of `buffered`.
    pub fn skip(&mut self, bytes: usize, lines: u64) {
        self.next += bytes;
        self.taken += lines;
    }

    /// Skips blank lines, and measures the next without and with its line end.
    fn find(&mut self) -> Result<Option<(usize, usize)>, Error> {
        let mut length = 0;
        loop {
            let rest = &self.buffered()[length..];
            let end = rest.iter().position(|&byte| matches!(byte, b'\n' | b'\r'));
            length += end.unwrap_or(rest.len());
            // A CR may be half of a line end, so the byte after it must be in view too.
            if self.buffered().len() - length < 2 && self.refill()? {
                continue;
            }
            let with_end = match self.buffered()[length..] {
                [] if length == 0 => return Ok(None),
                [] => length,
                [b'\r', b'\n', ..] => length + 2,
                _ => length + 1,
            };
            if !self.buffered()[..length].trim_ascii_start().is_empty() {
                return Ok(Some((length, with_end)));
            }
            self.skip(with_end, 1);
            length = 0;
        }
    }

    /// Drops what was taken and reads on. Says whether there was more.
    fn refill(&mut self) -> Result<bool, Error> {
        // With whole pages, each piece would land a few bytes past its place in a page of the file.
        // Some processors copy four times as slowly then.
        const PIECE: usize = 130_000;
        self.buffer.drain(..self.next);
        self.next = 0;
        let fits = limits::LINE_LENGTH.check(self.buffer.len() as u64);
        fits.map_err(|error| error.in_file(self.name))?;
        // The decoder looks at the whole buffer, so a long line must come in few pieces.
        let (kept, mut text) = (self.buffer.len(), std::mem::take(&mut self.buffer));
        let count = PIECE.max(kept / 16);
        text.try_reserve(count).map_err(limits::out_of_memory)?;
        self.buffer = self.input.extend(text, self.taken, count as u64)?;
        Ok(self.buffer.len() > kept)
    }

    /// An error about the file as a whole.
    pub fn error(&self, message: impl AsRef<str>) -> Error {
        Error::new(ErrorKind::Invalid, message).in_file(self.name)
    }
}

/// A cursor in a line. It rests on something other than white space, or at the end.
#[derive(Clone)]
pub struct Line<'a> {
    file: &'a str,
    /// The number of the line, from 1.
    pub number: u64,
    text: &'a str,
    /// What is not yet taken.
    pub rest: &'a str,
}

impl<'a> Line<'a> {
    fn new(file: &'a str, number: u64, text: &'a str) -> Self {
        let rest = text.trim_ascii_start();
        Line {
            file,
            number,
            text,
            rest,
        }
    }

    /// Takes the next `length` bytes, without white space at their end.
    #[inline]
    pub fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest.trim_ascii_start();
        taken.trim_ascii_end()
    }

    /// Takes `word` if it comes next.
    #[inline]
    pub fn eat(&mut self, word: &str) -> bool {
        let found = self.rest.starts_with(word);
        if found {
            self.take(word.len());
        }
        found
    }

    /// Takes `word`, or fails and names the `form` of the line.
    pub fn expect(&mut self, word: &str, form: &str) -> Result<(), Error> {
        if !self.eat(word) {
            return Err(self.error(format!("expected `{word}`: {form}")));
        }
        Ok(())
    }

    /// Fails unless all is taken.
    pub fn expect_end(&self, form: &str) -> Result<(), Error> {
        if !self.rest.is_empty() {
            return Err(self.error(format!("expected the end of the line: {form}")));
        }
        Ok(())
    }

    /// Whether a digit comes next.
    #[inline]
    pub fn at_digit(&self) -> bool {
        self.rest.as_bytes().first().is_some_and(u8::is_ascii_digit)
    }

    /// Takes a decimal number. Every limit that is passed here fits in 32 bits.
    #[inline]
    pub fn number(&mut self, limit: Limit, form: &str) -> Result<u32, Error> {
        let (mut value, mut length) = (0, 0);
        while let Some(digit @ b'0'..=b'9') = self.rest.as_bytes().get(length) {
            value = value * 10 + u64::from(digit - b'0');
            length += 1;
            if value > limit.most() {
                return Err(self.fault(ErrorKind::Limit, limit.to_string()));
            }
        }
        if length == 0 {
            return Err(self.error(format!("expected a number: {form}")));
        }
        self.take(length);
        Ok(value as u32)
    }

    /// Takes the next `length` bytes as a label: without their quotes, if they have them.
    pub fn label(&mut self, length: usize) -> Result<&'a str, Error> {
        let (start, label) = (self.clone(), self.take(length));
        match label.as_bytes() {
            [b'"', .., b'"'] => Ok(&label[1..label.len() - 1]),
            [] => Err(start.error("expected a label")),
            [b'"', ..] => Err(start.error("this label has no closing quote")),
            _ => Ok(label),
        }
    }

    /// Takes the text before the first of some characters, or the rest of the line.
    pub fn until(&mut self, stops: &[char]) -> &'a str {
        self.take(self.rest.find(stops).unwrap_or(self.rest.len()))
    }

    /// An error in the text at the cursor.
    pub fn error(&self, message: impl AsRef<str>) -> Error {
        self.fault(ErrorKind::Invalid, message)
    }

    /// An error of any kind at the cursor.
    #[cold]
    pub fn fault(&self, kind: ErrorKind, message: impl AsRef<str>) -> Error {
        let place = Place {
            file: self.file,
            line: self.number,
            before: &self.text[..self.text.len() - self.rest.len()],
            after: self.rest,
        };
        Error::at(kind, place, message)
    }
}
