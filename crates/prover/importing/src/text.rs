//! A design's file as text, and errors at a place in it.

use anyhow::{Result, anyhow};
use encoding_rs::{Encoding, UTF_8};
use mucert_inputs::escape;
use std::borrow::Cow;
use std::fmt::Display;

/// A whole file, without a byte-order mark. Every line ends in `\n`.
pub(super) struct Text {
    /// What messages call the file.
    pub name: String,
    pub content: String,
}

impl Text {
    /// Decodes a file by its byte-order mark, or else by the `charset` that it declares, or else as
    /// UTF-8.
    pub fn decode(name: &str, bytes: &[u8], charset: Option<&str>) -> Result<Self> {
        let declared = charset.map(|label| Encoding::for_label_no_replacement(label.as_bytes()));
        // A declaration that could be read as ASCII is not in UTF-16, whatever it says.
        let encoding = declared.flatten().map_or(UTF_8, Encoding::output_encoding);
        let (content, encoding, is_broken) = decode(bytes, encoding);
        let text = Text {
            name: name.to_owned(),
            content: match content.contains('\r') {
                true => content.replace("\r\n", "\n").replace('\r', "\n"),
                false => content.into_owned(),
            },
        };
        let (charset, encoding) = (charset.unwrap_or_default(), encoding.name());
        let (found, message) = if declared == Some(None) {
            let way_out = "convert the file to UTF-8, and declare that";
            (charset, format!("this charset is not known: {way_out}"))
        } else if text.content.contains('\0') {
            let way_out = "if the file is UTF-16 without a byte-order mark, convert it, as with \
                `iconv -f utf-16le -t utf-8`";
            ("\0", format!("text has no zero byte: {way_out}"))
        } else if is_broken {
            let way_out = "save the file as UTF-8, or convert it, as with \
                `iconv -f windows-1252 -t utf-8`";
            ("\u{fffd}", format!("this is not {encoding}: {way_out}"))
        } else if encoding != "UTF-8" && !bytes.is_ascii() && str::from_utf8(bytes).is_ok() {
            // Editors save a file as UTF-8 and leave its declaration, so either may be meant.
            let way_out = "declare UTF-8, after converting the file if this charset is right";
            (charset, format!("the file reads as UTF-8 too: {way_out}"))
        } else {
            return Ok(text);
        };
        Err(text.fault(text.content.find(found).unwrap_or_default(), message))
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

/// Bytes as text, for a look that decides nothing but a file's format and charset. It never fails:
/// what cannot be decoded shows as U+FFFD.
pub(super) fn preview(bytes: &[u8]) -> Cow<'_, str> {
    decode(bytes, UTF_8).0
}

/// The text, the encoding that was used, and whether some bytes are not in it.
fn decode<'a>(
    bytes: &'a [u8],
    unless_marked: &'static Encoding,
) -> (Cow<'a, str>, &'static Encoding, bool) {
    unless_marked.decode(bytes)
}
