//! From a file as it was saved to UTF-8, or to the reason why it is not text.

use crate::{Error, ErrorKind};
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
    let file = File::open(path).map_err(|error| unreadable(&name, error))?;
    Ok((name, Box::new(file)))
}

pub(crate) fn unreadable(name: &str, error: io::Error) -> Error {
    Error::new(ErrorKind::Io, format!("cannot read {name}: {error}"))
}

/// The input as UTF-8 without a byte-order mark. The readers deal with invalid sequences.
pub(crate) fn decode<'a>(
    name: &str,
    mut input: impl Read + 'a,
) -> Result<Box<dyn Read + 'a>, Error> {
    let mut head = Vec::new();
    let read = input.by_ref().take(256).read_to_end(&mut head);
    read.map_err(|error| unreadable(name, error))?;
    let (mark, unit): (usize, Option<Unit>) = match head[..] {
        [0xef, 0xbb, 0xbf, ..] => (3, None),
        [0xff, 0xfe, 0, 0, ..] => (0, None),
        [0xff, 0xfe, ..] => (2, Some(u16::from_le_bytes)),
        [0xfe, 0xff, ..] => (2, Some(u16::from_be_bytes)),
        [b'\t'..=b'~', 0, b'\t'..=b'~', 0, ..] => (0, Some(u16::from_le_bytes)),
        [0, b'\t'..=b'~', 0, b'\t'..=b'~', ..] => (0, Some(u16::from_be_bytes)),
        _ => (0, None),
    };
    if unit.is_none() {
        require_text(name, &head)?;
    }
    let input = Cursor::new(head.split_off(mark)).chain(input);
    let Some(unit) = unit else {
        return Ok(Box::new(input));
    };
    let piece = Cursor::default();
    Ok(Box::new(Utf16 { input, unit, piece }))
}

type Unit = fn([u8; 2]) -> u16;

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
    } else if head.contains(&0) {
        let cause = "a binary file, not UTF-8 or UTF-16 text: convert an mCRL2 .lts with \
                     `ltsconvert IN.lts OUT.aut`, a CADP .bcg with `bcg_io IN.bcg OUT.aut`";
        fail(ErrorKind::Invalid, cause)
    } else {
        Ok(())
    }
}

/// UTF-16, converted a piece at a time.
struct Utf16<R> {
    input: R,
    unit: Unit,
    piece: Cursor<String>,
}

impl<R: Read> Read for Utf16<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.piece.position() == self.piece.get_ref().len() as u64 {
            let mut bytes = Vec::new();
            self.input.by_ref().take(8192).read_to_end(&mut bytes)?;
            // A piece does not end between the two halves of a surrogate pair.
            if let Some(0xd800..0xdc00) = bytes.last_chunk().copied().map(self.unit) {
                self.input.by_ref().take(2).read_to_end(&mut bytes)?;
            }
            let (pairs, rest) = bytes.as_chunks();
            let units: Vec<u16> = pairs.iter().copied().map(self.unit).collect();
            let text = String::from_utf16(&units).ok().filter(|_| rest.is_empty());
            let broken = || io::Error::other("its UTF-16 is broken: save it again, as UTF-8");
            self.piece = Cursor::new(text.ok_or_else(broken)?);
        }
        self.piece.read(buffer)
    }
}
