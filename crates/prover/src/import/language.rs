//! Tells the languages of designs from each other, and from the checker's own formats.

use super::text::unicode;
use std::path::Path;

/// So many bytes at the start of a file are enough to tell, even after a long comment.
pub(crate) const HEAD: usize = 1 << 16;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Language {
    Dot,
    Pnml,
}

impl Language {
    /// `None` is for the checker's reader, which takes its own formats and refuses the rest.
    pub(crate) fn of(_path: &Path, head: &[u8]) -> Option<Self> {
        let (encoding, mark) = unicode(head).unwrap_or((encoding_rs::UTF_8, 0));
        let text = encoding.decode_without_bom_handling(&head[mark..]).0;
        text.trim_start().starts_with('<').then_some(Language::Pnml)
    }
}
