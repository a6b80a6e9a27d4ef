//! From a file to UTF-8, for every reader. A file is UTF-8, or UTF-16 if a byte-order mark says so.

use crate::{Error, ErrorKind};
use std::io::{self, Cursor, Read};
use std::path::Path;

/// So many bytes are read at once. With whole pages, each piece would land a few bytes past its
/// place in a page of the file. Some processors copy four times as slowly then.
pub(crate) const PIECE: usize = 130_000;

/// No UTF-8 has this byte. It stands for whatever is not text, which is then refused at its place.
const NOT_TEXT: u8 = 0xff;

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
pub(crate) const ARCHIVED: &str =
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
    let file = std::fs::File::open(path).map_err(unreadable(&name))?;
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
    input: Box<dyn Read + 'a>,
    /// How two bytes make a unit, if the stream is UTF-16.
    unit: Option<fn([u8; 2]) -> u16>,
    /// What to say of bytes that are not UTF-8.
    pub fault: &'static str,
}

impl<'a> Decoder<'a> {
    pub fn new(name: &str, mut input: impl Read + 'a) -> Result<Self, Error> {
        let mut head = read_all(name, input.by_ref().take(256))?;
        let (mark, unit): (usize, Option<fn(_) -> _>) = match head[..] {
            [0xef, 0xbb, 0xbf, ..] => (3, None),
            // That of UTF-32.
            [0xff, 0xfe, 0, 0, ..] => (0, None),
            [0xff, 0xfe, ..] => (2, Some(u16::from_le_bytes)),
            [0xfe, 0xff, ..] => (2, Some(u16::from_be_bytes)),
            _ => (0, None),
        };
        if unit.is_none() {
            require_text(name, &head)?;
        }
        let zero = head.iter().position(|&byte| byte == 0 && unit.is_none());
        if let Some(zero) = zero {
            // Its first line ends there, so that no more is read.
            head.splice(zero..zero, [NOT_TEXT, b'\n']);
        }
        let input = Box::new(Cursor::new(head.split_off(mark)).chain(input));
        let fault = if zero.is_some() { BINARY } else { BROKEN };
        Ok(Decoder { input, unit, fault })
    }

    /// Appends the next piece, and says whether there was one.
    pub fn append(&mut self, text: &mut Vec<u8>) -> io::Result<bool> {
        let mut read = |count, bytes: &mut _| self.input.by_ref().take(count).read_to_end(bytes);
        let Some(unit) = self.unit else {
            return Ok(read(PIECE as u64, text)? > 0);
        };
        let mut bytes = Vec::new();
        read(PIECE as u64, &mut bytes)?;
        // A piece does not end between the two halves of a surrogate pair.
        if let Some(0xd800..0xdc00) = bytes.last_chunk().copied().map(unit) {
            read(2, &mut bytes)?;
        }
        let (pairs, odd) = bytes.as_chunks();
        for decoded in char::decode_utf16(pairs.iter().copied().map(unit)) {
            match decoded {
                Ok(c) => text.extend(c.encode_utf8(&mut [0; 4]).bytes()),
                Err(_) => text.push(NOT_TEXT),
            }
        }
        text.extend(odd.iter().map(|_| NOT_TEXT));
        Ok(!bytes.is_empty())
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
    } else {
        Ok(())
    }
}
