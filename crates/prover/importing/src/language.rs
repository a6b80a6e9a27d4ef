//! Tells the languages of designs from each other, and from the checker's own formats.

use super::dot::tokens::{blank, word};
use super::text::preview;
use mucert_vocabulary::formula::{self, syntax::SECTIONS};
use std::path::Path;

/// So many bytes at the start of a file are enough to tell, even after a long comment.
pub(super) const HEAD: usize = 1 << 16;

/// What a design is written in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Language {
    /// Graphviz, which TLC's state graphs are in too.
    Dot,
    /// A Petri net.
    Pnml,
    /// Something that mCRL2's tools read.
    Mcrl2(Stage),
}

/// How far mCRL2's tools have taken a design.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stage {
    Specification,
    Process,
    Space,
}

const LANGUAGES: [(&str, Language); 6] = [
    ("dot", Language::Dot),
    ("gv", Language::Dot),
    ("pnml", Language::Pnml),
    ("mcrl2", Language::Mcrl2(Stage::Specification)),
    ("lps", Language::Mcrl2(Stage::Process)),
    ("lts", Language::Mcrl2(Stage::Space)),
];

impl Language {
    /// By the content where that tells, and else by the name. `None` is for the checker's reader,
    /// which takes its own formats and refuses the rest.
    pub(super) fn of(path: &Path, head: &[u8]) -> Option<Self> {
        if head.starts_with(b"\0\x8b\xaf") {
            return Language::binary(head).or_else(|| Language::named(path));
        }
        let text = preview(head).replace('\r', "\n");
        match text.trim_start() {
            text if is_plain(text) => None,
            text => Language::shown(text).or_else(|| Language::named(path)),
        }
    }

    /// The extension of an original in an archive.
    pub fn extension(self) -> &'static str {
        let entry = LANGUAGES.iter().find(|it| it.1 == self);
        entry.expect("every language has an extension").0
    }

    /// Whether the files of some language have this extension.
    pub fn is_extension(text: &str) -> bool {
        LANGUAGES.iter().any(|it| it.0 == text)
    }

    pub(super) fn is_specification(self) -> bool {
        self == Language::Mcrl2(Stage::Specification)
    }

    /// By the extension, before that of a compressed file.
    pub(super) fn named(path: &Path) -> Option<Self> {
        let name = path.file_name()?.to_string_lossy().to_ascii_lowercase();
        let mut extensions = name.split_once('.')?.1.rsplit('.');
        let extension = extensions.find(|it| !["gz", "bz2", "xz", "zst"].contains(it))?;
        LANGUAGES.iter().find(|it| it.0 == extension).map(|it| it.1)
    }

    fn shown(text: &str) -> Option<Self> {
        let mut rest = text;
        let _ = blank(&mut rest);
        let keyword = word(&mut rest).unwrap_or_default().to_ascii_lowercase();
        let is_xml = ["<?xml", "<!--", "<!DOCTYPE", "<pnml"]
            .iter()
            .any(|it| text.starts_with(it));
        if is_xml {
            return Some(Language::Pnml);
        } else if ["strict", "digraph", "graph"].contains(&&*keyword) && rest.contains('{') {
            return Some(Language::Dot);
        }
        // A formula file may start with declarations too, but has no process.
        let mut tokens = formula::tokens(text).peekable();
        tokens.peek().filter(|first| SECTIONS.contains(first))?;
        let mut words = tokens.take_while(|token| *token != "form");
        (words.any(|word| word == "proc" || word == "init"))
            .then_some(Language::Mcrl2(Stage::Specification))
    }

    /// mCRL2's binary files name their kind near the start, at any bit.
    fn binary(head: &[u8]) -> Option<Self> {
        let kinds = [
            (&b"linear_process_specification"[..], Stage::Process),
            (b"labelled_transition_system", Stage::Space),
        ];
        (0..8).find_map(|shift| {
            let pairs = head[..head.len().min(256)].array_windows();
            let bytes: Vec<u8> = pairs
                .map(|&it| (u16::from_be_bytes(it) >> shift) as u8)
                .collect();
            let kind = kinds
                .iter()
                .find(|it| bytes.windows(it.0.len()).any(|own| own == it.0));
            kind.map(|it| Language::Mcrl2(it.1))
        })
    }
}

/// Whether a text starts as `.aut`, `.fsm`, a game or HOA does, whatever its file is called.
fn is_plain(text: &str) -> bool {
    let first = text.lines().next().unwrap_or_default();
    let heading = first.split_once('(').filter(|(name, rest)| {
        let counted = rest.trim_start().starts_with(|c: char| c.is_ascii_digit());
        counted
            && !name.trim_end().contains([' ', '\t', '<', '[', '{'])
            && !name.starts_with(['%', '#', '/'])
    });
    let starts = ["des", "---", "parity", "start"];
    // HOA and DOT may both start with a comment.
    let mut code = text;
    let _ = blank(&mut code);
    heading.is_some()
        || code.starts_with("HOA:")
        || starts.iter().any(|it| first.starts_with(it))
        || first.starts_with(|c: char| c.is_ascii_digit())
}
