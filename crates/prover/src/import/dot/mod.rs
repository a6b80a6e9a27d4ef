//! Graphviz DOT: the language, and the state machines that are drawn in it.

mod edges;
pub(super) mod graph;
pub(super) mod labels;
pub(super) mod machine;
pub(super) mod syntax;
pub(super) mod tokens;

use encoding_rs::Encoding;

/// The encoding in the graph's `charset` attribute.
pub(super) fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = bytes.windows(7).position(|it| it == b"charset")? + 7;
    let value = bytes[start..].trim_ascii_start().strip_prefix(b"=")?;
    let mut words = value.split(|byte| !byte.is_ascii_alphanumeric() && !b"-_".contains(byte));
    match &words.find(|it| !it.is_empty())?.to_ascii_lowercase()[..] {
        b"big-5" => Some(encoding_rs::BIG5),
        b"latin-1" => Some(encoding_rs::WINDOWS_1252),
        name => Encoding::for_label(name),
    }
}
