//! Tells what a file holds, once it is expanded. This is the only place in the prover that does, and
//! whether it is in one of the checker's own formats is for the checker's readers to say.

use super::dot::tokens::{blank, word};
use super::format::Format;
use super::text::preview;
use mucert_inputs::{Net, ParityGame, Specification};
use mucert_text::Lines;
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
    pub fn of(path: &Path, head: &[u8]) -> Option<Self> {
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
        let entry = LANGUAGES.iter().find(|(_, language)| *language == self);
        entry.expect("every language has an extension").0
    }

    /// Whether the files of some language have this extension.
    pub fn is_extension(text: &str) -> bool {
        LANGUAGES.iter().any(|(extension, _)| *extension == text)
    }

    /// By the extension, before that of a compressed file.
    fn named(path: &Path) -> Option<Self> {
        let name = path.file_name()?.to_string_lossy().to_ascii_lowercase();
        let mut extensions = name.split_once('.')?.1.rsplit('.');
        let extension = extensions.find(|last| !["gz", "bz2", "xz", "zst"].contains(last))?;
        let entry = LANGUAGES.iter().find(|(own, _)| *own == extension);
        entry.map(|&(_, language)| language)
    }

    fn shown(text: &str) -> Option<Self> {
        let mut rest = text;
        let _ = blank(&mut rest);
        let keyword = word(&mut rest).unwrap_or_default().to_ascii_lowercase();
        let start = &text[..text.floor_char_boundary(80)];
        if first_line(start).is_some_and(|line| Net::starts(&line)) {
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
                .map(|&pair| (u16::from_be_bytes(pair) >> shift) as u8)
                .collect();
            let kind = kinds
                .iter()
                .find(|(name, _)| bytes.windows(name.len()).any(|own| own == *name));
            kind.map(|&(_, stage)| Language::Mcrl2(stage))
        })
    }
}

/// A format that the checker reads.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Plain {
    Model(Format),
    Game,
    Specification,
}

impl Plain {
    /// Asks the checker's readers, in the order in which the checker does.
    fn of(text: &str) -> Option<Self> {
        let mut lines = first_line(text)?;
        if mucert_models::starts_fsm(&mut lines) {
            Some(Plain::Model(Format::Fsm))
        } else if lines.starts_with("des") {
            Some(Plain::Model(Format::Aut))
        } else if ParityGame::starts(&lines) {
            Some(Plain::Game)
        } else {
            Specification::starts(&lines).then_some(Plain::Specification)
        }
    }
}

fn first_line(text: &str) -> Option<Lines<'_>> {
    let mut lines = Lines::new("", text.as_bytes()).ok()?;
    lines.next().ok()?.then_some(lines)
}

/// Whether a text is for the checker's readers, whatever its file is called. They know no designs, so
/// they would take a comment for the start of HOA, and `%f(1)` or `digraph{"f(1)"` for that of `.fsm`.
fn is_plain(text: &str) -> bool {
    let mut code = text;
    let _ = blank(&mut code);
    let name = code.split(['(', '\n']).next().unwrap_or_default();
    match Plain::of(code) {
        _ if code.starts_with(['%', '/']) => false,
        Some(Plain::Model(Format::Fsm)) => !name.contains('{'),
        format => format.is_some(),
    }
}

/// The extension by which other tools open a model, specification or game that starts with `head`.
pub fn plain_extension(head: &[u8]) -> &'static str {
    match Plain::of(&preview(head)) {
        Some(Plain::Model(format)) => format.extension(),
        Some(Plain::Specification) => "ehoa",
        Some(Plain::Game) | None => "pg",
    }
}

/// Whether a file is a model or a design, and no formula. A formula may start as some of them do,
/// with declarations, `desk` or `a(1)`, so for those more has to show.
pub(super) fn is_model(path: &Path, head: &[u8]) -> bool {
    let text = preview(head).replace([' ', '\t'], "");
    match Language::of(path, head) {
        mcrl2 @ Some(Language::Mcrl2(Stage::Specification)) => Language::named(path) == mcrl2,
        Some(_) => true,
        None => match Plain::of(&text) {
            Some(Plain::Model(Format::Aut)) => text.trim_start().starts_with("des("),
            Some(Plain::Model(Format::Fsm)) => text.split(['\n', '\r']).any(|line| line == "---"),
            _ => false,
        },
    }
}
