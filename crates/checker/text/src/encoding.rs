//! From bytes to text, for every reader. A file is UTF-8, or UTF-16 if a byte-order mark says so.

use crate::{Error, ErrorKind, Source};
use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;

/// Compressed formats: the first bytes, and the program that expands them.
const COMPRESSED: [(&[u8], &str); 4] = [
    (b"\x1f\x8b", "gzip"),
    (b"BZh", "bzip2"),
    (b"\xfd7zXZ", "xz"),
    (b"\x28\xb5\x2f\xfd", "zstd"),
];

const BINARY: &str = "text has no zero byte: convert an mCRL2 .lts with `ltsconvert IN.lts OUT.aut`, \
    a CADP .bcg with `bcg_io IN.bcg OUT.aut`, and UTF-16 without a byte-order mark with \
    `iconv -f utf-16le -t utf-8`";
const BROKEN: &str = "this is neither UTF-8 nor, after a byte-order mark, UTF-16: save the file as \
    UTF-8, or convert it, as with `iconv -f latin1 -t utf-8`";
const ARCHIVED: &str =
    "For a file in an archive, see \"Converting an input\" in docs/reference/archives.md";

/// Opens a file, or standard input for `-`. Returns its name for messages too.
pub fn open(path: &Path) -> Result<(String, Box<dyn Read>), Error> {
    if path == Path::new("-") {
        return Ok(("<stdin>".to_owned(), Box::new(io::stdin())));
    }
    let name = path.display().to_string();
    if path.is_dir() {
        let message = format!("{name} is a directory: name a file in it");
        return Err(Error::new(ErrorKind::Io, message));
    }
    let file = File::open(path).map_err(unreadable(&name))?;
    Ok((name, Box::new(file)))
}

/// All the bytes of a stream that messages call `name`.
pub fn read_all(name: &str, mut input: impl Read) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    input.read_to_end(&mut bytes).map_err(unreadable(name))?;
    Ok(bytes)
}

/// Names the file in an error of the operating system's.
pub fn unreadable(name: &str) -> impl Fn(io::Error) -> Error {
    move |error| Error::new(ErrorKind::Io, format!("cannot read {name}: {error}"))
}

/// The text of a stream, without its byte-order mark.
pub(crate) struct Decoder<'a> {
    name: &'a str,
    /// What should be UTF-8.
    input: Box<dyn Read + 'a>,
}

impl<'a> Decoder<'a> {
    pub fn new(name: &'a str, mut input: impl Read + 'a) -> Result<Self, Error> {
        let mut head = Vec::new();
        let read = input.by_ref().take(256).read_to_end(&mut head);
        read.map_err(unreadable(name))?;
        let (mark, unit): (usize, Option<Unit>) = match head[..] {
            [0xef, 0xbb, 0xbf, ..] => (3, None),
            [0xff, 0xfe, 0, 0, ..] => (0, None),
            [0xff, 0xfe, ..] => (2, Some(u16::from_le_bytes)),
            [0xfe, 0xff, ..] => (2, Some(u16::from_be_bytes)),
            _ => (0, None),
        };
        if unit.is_none() {
            require_text(name, &head)?;
        }
        let (input, piece) = (
            Cursor::new(head.split_off(mark)).chain(input),
            Cursor::default(),
        );
        let input: Box<dyn Read> = match unit {
            Some(unit) => Box::new(Utf16 { input, unit, piece }),
            None => Box::new(input),
        };
        Ok(Decoder { name, input })
    }

    /// Appends the next `count` bytes, and the rest of their last character, to a text that starts
    /// after so many `lines` of the file.
    pub fn extend(&mut self, text: String, lines: u64, mut count: u64) -> Result<String, Error> {
        let mut bytes = text.into_bytes();
        loop {
            let read = self.input.by_ref().take(count).read_to_end(&mut bytes);
            let read = read.map_err(unreadable(self.name))?;
            let (cause, whole) = match String::from_utf8(bytes) {
                Ok(text) => return Ok(text),
                Err(error) => (error.utf8_error(), error.into_bytes()),
            };
            if cause.error_len().is_some() || read == 0 {
                return Err(fault(self.name, lines, &whole, BROKEN));
            }
            (bytes, count) = (whole, 1);
        }
    }
}

/// Says why a file that starts with `head` is not text, and the way out.
fn require_text(name: &str, head: &[u8]) -> Result<(), Error> {
    let fail = |kind, cause: &str| Err(Error::new(kind, format!("{name} is {cause}")));
    if let Some((_, tool)) = COMPRESSED.iter().find(|(magic, _)| head.starts_with(magic)) {
        let file = name.replace("<stdin>", "FILE");
        let cause = format!(
            "compressed: expand it, or pipe it in and give `-` in its place, as in \
             `{tool} -dc {file} | mucert-check CERT -`"
        );
        fail(ErrorKind::Unsupported, &cause)
    } else if head.starts_with(b"\x89MUCERT") {
        let cause = "a certificate, where text is expected: are the arguments swapped?";
        fail(ErrorKind::Invalid, cause)
    } else if let Some(zero) = head.iter().position(|&byte| byte == 0) {
        Err(fault(name, 0, &head[..zero], BINARY))
    } else {
        Ok(())
    }
}

/// An error where `bytes`, which start after so many `lines`, cease to be UTF-8, or else end.
fn fault(name: &str, lines: u64, bytes: &[u8], cause: &str) -> Error {
    let text = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
    let source = Source::new(name, text);
    let mut place = source.place(source.text().len());
    place.line += lines;
    Error::at(ErrorKind::Invalid, place, format!("{cause}. {ARCHIVED}"))
}

type Unit = fn([u8; 2]) -> u16;

/// UTF-16 as UTF-8, a piece at a time. What is broken becomes a byte that is not UTF-8.
struct Utf16<R> {
    input: R,
    unit: Unit,
    piece: Cursor<Vec<u8>>,
}

impl<R: Read> Read for Utf16<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.piece.position() == self.piece.get_ref().len() as u64 {
            let (mut bytes, mut piece) = (Vec::new(), Vec::new());
            self.input.by_ref().take(8192).read_to_end(&mut bytes)?;
            // A piece does not end between the two halves of a surrogate pair.
            if let Some(0xd800..0xdc00) = bytes.last_chunk().copied().map(self.unit) {
                self.input.by_ref().take(2).read_to_end(&mut bytes)?;
            }
            let (pairs, odd) = bytes.as_chunks();
            for decoded in char::decode_utf16(pairs.iter().copied().map(self.unit)) {
                match decoded {
                    Ok(c) => piece.extend(c.encode_utf8(&mut [0; 4]).bytes()),
                    // No UTF-8 has this byte, so the reader refuses it at its place.
                    Err(_) => piece.push(0xff),
                }
            }
            piece.extend(odd.iter().map(|_| 0xff));
            self.piece = Cursor::new(piece);
        }
        self.piece.read(buffer)
    }
}
