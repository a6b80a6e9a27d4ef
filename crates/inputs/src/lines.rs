//! A stream of lines, and a cursor within one. Only one buffer of the file is held at a time.

use crate::encoding::{decode, unreadable};
use crate::error::Place;
use crate::limits::{self, Limit};
use crate::{Error, ErrorKind};
use std::io::{self, Read};

/// Lines that end in LF, CRLF or CR, or with the file.
pub(crate) struct Lines<'a> {
    pub name: &'a str,
    input: Box<dyn Read + 'a>,
    buffer: Vec<u8>,
    /// `buffer[next..]` is yet to be taken.
    next: usize,
    /// The number of lines taken.
    pub taken: u64,
}

impl<'a> Lines<'a> {
    pub fn new(name: &'a str, input: impl Read + 'a) -> Result<Self, Error> {
        Ok(Lines {
            name,
            input: decode(name, input)?,
            buffer: Vec::new(),
            next: 0,
            taken: 0,
        })
    }

    /// Takes the next line that is not blank.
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
        let line = |(length, _)| Line::new(self.name, self.taken + 1, &self.buffered()[..length]);
        Ok(found.map(line))
    }

    /// What has been read but not taken. It starts at the start of a line.
    pub fn buffered(&self) -> &[u8] {
        &self.buffer[self.next..]
    }

    /// All that is not taken, after a line feed for each line that is.
    pub fn into_rest(mut self) -> impl Read + 'a {
        let buffered = io::Cursor::new(self.buffer.split_off(self.next));
        let taken = io::repeat(b'\n').take(self.taken);
        taken.chain(buffered).chain(self.input)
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
        limits::reserve(&mut self.buffer, PIECE)?;
        let mut piece = self.input.by_ref().take(PIECE as u64);
        let read = piece.read_to_end(&mut self.buffer);
        Ok(read.map_err(|error| unreadable(self.name, error))? > 0)
    }

    /// An error about the file as a whole.
    pub fn error(&self, message: impl AsRef<str>) -> Error {
        Error::new(ErrorKind::Invalid, message).in_file(self.name)
    }
}

/// A cursor in a line. It rests on something other than white space, or at the end.
#[derive(Clone)]
pub(crate) struct Line<'a> {
    file: &'a str,
    pub number: u64,
    text: &'a [u8],
    pub rest: &'a [u8],
}

impl<'a> Line<'a> {
    fn new(file: &'a str, number: u64, text: &'a [u8]) -> Self {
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
    pub fn take(&mut self, length: usize) -> &'a [u8] {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest.trim_ascii_start();
        taken.trim_ascii_end()
    }

    /// Takes `word` if it comes next.
    #[inline]
    pub fn eat(&mut self, word: &str) -> bool {
        let found = self.rest.starts_with(word.as_bytes());
        if found {
            self.take(word.len());
        }
        found
    }

    pub fn expect(&mut self, word: &str, form: &str) -> Result<(), Error> {
        if !self.eat(word) {
            return Err(self.error(format!("expected `{word}`: {form}")));
        }
        Ok(())
    }

    pub fn expect_end(&self, form: &str) -> Result<(), Error> {
        if !self.rest.is_empty() {
            return Err(self.error(format!("expected the end of the line: {form}")));
        }
        Ok(())
    }

    #[inline]
    pub fn at_digit(&self) -> bool {
        self.rest.first().is_some_and(u8::is_ascii_digit)
    }

    /// Takes a decimal number. Every limit that is passed here fits in 32 bits.
    #[inline]
    pub fn number(&mut self, limit: Limit, form: &str) -> Result<u32, Error> {
        let (mut value, mut length) = (0, 0);
        while let Some(digit @ b'0'..=b'9') = self.rest.get(length) {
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
        let start = self.clone();
        match self.take(length) {
            [b'"', label @ .., b'"'] => start.utf8(label),
            [] => Err(start.error("expected a label")),
            [b'"', ..] => Err(start.error("this label has no closing quote")),
            label => start.utf8(label),
        }
    }

    /// Guessing an encoding could make two labels one, or hide a label from a formula.
    pub fn utf8(&self, bytes: &'a [u8]) -> Result<&'a str, Error> {
        let message = "this is not UTF-8: convert the file, as with `iconv -f latin1 -t utf-8`";
        str::from_utf8(bytes).map_err(|_| self.error(message))
    }

    pub fn error(&self, message: impl AsRef<str>) -> Error {
        self.fault(ErrorKind::Invalid, message)
    }

    #[cold]
    pub fn fault(&self, kind: ErrorKind, message: impl AsRef<str>) -> Error {
        let before = &self.text[..self.text.len() - self.rest.len()];
        let place = Place {
            file: self.file,
            line: self.number,
            before: &String::from_utf8_lossy(before),
            after: &String::from_utf8_lossy(self.rest),
        };
        Error::at(kind, place, message)
    }
}
