//! A design's file as text, however it was saved, and errors at a place in it.

use anyhow::{Result, anyhow};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use mucert_inputs::escape;
use std::borrow::Cow;
use std::fmt::Display;

/// A whole file, without a byte-order mark. Every line ends in `\n`.
pub(super) struct Text {
    /// What messages call the file.
    pub name: String,
    pub content: String,
    /// The file is not UTF-8 and names no encoding, so it was taken for Windows-1252.
    guessed: bool,
}

impl Text {
    /// `declared` is the encoding that the file names, if it does. Editors save a file in another
    /// encoding and leave that name as it is, so Unicode that shows in the bytes goes first.
    pub fn decode(name: &str, bytes: &[u8], declared: Option<&'static Encoding>) -> Result<Self> {
        let declared = declared.filter(|it| it.is_ascii_compatible() && *it != UTF_8);
        let shown = unicode(bytes).or_else(|| str::from_utf8(bytes).is_ok().then_some((UTF_8, 0)));
        let (encoding, mark) = shown.unwrap_or((declared.unwrap_or(WINDOWS_1252), 0));
        let (content, broken) = encoding.decode_without_bom_handling(&bytes[mark..]);
        let text = Text {
            name: name.to_owned(),
            content: match content.contains('\r') {
                true => content.replace("\r\n", "\n").replace('\r', "\n"),
                false => content.into_owned(),
            },
            guessed: shown.is_none() && declared.is_none(),
        };
        if broken {
            let offset = text.content.find('\u{fffd}').unwrap_or_default();
            let encoding = encoding.name();
            let message = format!("this is not {encoding}: save the file again, as UTF-8");
            return Err(text.fault(offset, message));
        }
        Ok(text)
    }

    /// A warning, if one of the names that a formula may use rests on a guess at the encoding.
    pub fn doubt<'a>(&self, mut names: impl Iterator<Item = &'a str>) -> Option<String> {
        let name = names.find(|name| self.guessed && !name.is_ascii())?;
        Some(escape(&format!(
            "{} is not UTF-8, so it is read as Windows-1252, which gives \"{name}\": \
             if that is wrong, save the file as UTF-8",
            self.name
        )))
    }

    /// `file:line:column: message`, then the line with a mark under the byte at `offset`.
    pub fn fault(&self, offset: usize, message: impl Display) -> anyhow::Error {
        const CONTEXT: usize = 60;
        let (before, after) = (self.content).split_at(self.content.floor_char_boundary(offset));
        let line = before.split('\n').count();
        let before = before.rsplit('\n').next().unwrap_or_default();
        let column = before.chars().count();
        let before: String = (before.chars().skip(column.saturating_sub(CONTEXT))).collect();
        let after: String = (after.chars().take_while(|&c| c != '\n').take(CONTEXT)).collect();
        let [before, after] = [before, after].map(|part| escape(&part.replace('\t', " ")));
        let heading = escape(&format!("{}:{line}:{}: {message}", self.name, column + 1));
        let indent = " ".repeat(before.chars().count());
        anyhow!("{heading}\n  | {before}{after}\n  | {indent}^")
    }
}

/// UTF-8 or UTF-16 text without its byte-order mark, in which what is broken does not matter.
pub(crate) fn lossy(bytes: &[u8]) -> Cow<'_, str> {
    let (encoding, mark) = unicode(bytes).unwrap_or((UTF_8, 0));
    encoding.decode_without_bom_handling(&bytes[mark..]).0
}

/// The encoding that the first bytes show, and the length of its byte-order mark.
fn unicode(bytes: &[u8]) -> Option<(&'static Encoding, usize)> {
    Encoding::for_bom(bytes).or(match bytes {
        [b'\t'..=b'~', 0, b'\t'..=b'~', 0, ..] => Some((UTF_16LE, 0)),
        [0, b'\t'..=b'~', 0, b'\t'..=b'~', ..] => Some((UTF_16BE, 0)),
        _ => None,
    })
}
