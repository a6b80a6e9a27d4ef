//! The `charset` of a graph, which must be known before the file can be read.

use super::tokens::{blank, html, quoted, word};
use crate::text::preview;

/// The last value that the graph itself is given. That of a subgraph, a node or an edge means nothing.
pub fn declared(bytes: &[u8]) -> Option<String> {
    let text = preview(bytes);
    let mut rest = Some(&*text).filter(|text| text.contains("charset"))?;
    let (mut depth, mut is_own, mut before, mut charset) = (0, true, [""; 2], None);
    while let Some(token) = token(&mut rest) {
        match token {
            "{" => depth += 1,
            "}" => depth -= 1,
            // A list that follows another belongs to the same statement.
            "[" if before[1] != "]" => is_own = before[1].eq_ignore_ascii_case("graph"),
            _ if matches!(before, ["charset" | "\"charset\"", "="]) && depth == 1 && is_own => {
                charset = Some(token.trim_matches('"'));
            }
            _ => is_own |= before[1] == "]" && token != "[",
        }
        before = [before[1], token];
    }
    // Graphviz knows two more names than the web does.
    match &*charset?.to_ascii_lowercase() {
        "" => None,
        "latin-1" => Some("latin1".to_owned()),
        "big-5" => Some("big5".to_owned()),
        _ => charset.map(str::to_owned),
    }
}

/// Takes the next token, with its quotes.
fn token<'a>(rest: &mut &'a str) -> Option<&'a str> {
    blank(rest).ok()?;
    let (whole, first) = (*rest, rest.chars().next()?);
    match first {
        '"' => quoted(rest).ok()?,
        '<' => html(rest).ok()?,
        _ => word(rest).unwrap_or_else(|_| {
            *rest = &whole[first.len_utf8()..];
            ""
        }),
    };
    Some(&whole[..whole.len() - rest.len()])
}
