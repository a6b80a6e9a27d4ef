//! The kinds of file that we write, and how each is told from a file of the user's.

use mucert_check::MAGIC;
use mucert_check::synthesis::MARK;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::Path;

/// The first lines of a drawing.
pub const DRAWING_START: &str = "digraph evidence {\n  \
    // Written by `mucert explain --dot`, which may replace any file that has this line.\n";
/// The first line of a formula.
pub const FORMULA_START: &str =
    "% Written by `mucert compare --formula`, which may replace any file that has this line.\n";
/// The first lines of a net.
pub const NET_START: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
    <!-- Written by `mucert convert`, which may replace any file that has this line. -->\n";
/// What stands in the head of a page.
pub const PAGE_MARK: &str = "<meta name=\"generator\" content=\"mucert\">";

/// So many bytes are read from each end of a file.
const SAMPLE: u64 = 1 << 16;

/// A kind of output.
#[derive(Clone, Copy)]
pub enum Product {
    /// A `.cert`.
    Certificate,
    /// AIGER that carries its certificate.
    Circuit,
    /// An explanation in DOT.
    Drawing,
    /// A formula that tells two models apart.
    Formula,
    /// An `.aut` or `.fsm`.
    Model,
    /// Standard PNML.
    Net,
    /// An explanation in HTML.
    Page,
    /// The results of a suite, in JUnit XML.
    Report,
    /// The solution of a game, in PGSolver's format.
    Solution,
}

impl Product {
    /// What a message calls it.
    pub fn name(self) -> &'static str {
        match self {
            Product::Certificate => "a certificate",
            Product::Circuit => "a circuit",
            Product::Drawing => "a drawing",
            Product::Formula => "a formula",
            Product::Model => "a model",
            Product::Net => "a net",
            Product::Page => "a page",
            Product::Report => "a report",
            Product::Solution => "a solution",
        }
    }

    /// Whether the plain file at `path` is one of this kind that we wrote.
    pub fn is_at(self, path: &Path) -> io::Result<bool> {
        let mut file = File::open(path)?;
        let length = file.metadata()?.len();
        let bytes = sample(&mut file, 0)?;
        // Git may have changed the line ends.
        let head = String::from_utf8_lossy(&bytes).replace("\r\n", "\n");
        Ok(match self {
            Product::Certificate => bytes.starts_with(&MAGIC),
            Product::Circuit => {
                let tail = sample(&mut file, length.saturating_sub(SAMPLE))?;
                let mut lines = tail.split(|&byte| byte == b'\n');
                head.starts_with("aag ") && lines.any(|line| line.starts_with(MARK.as_bytes()))
            }
            Product::Drawing => head.starts_with(DRAWING_START) || is_unmarked_drawing(&head),
            Product::Formula => head.starts_with(FORMULA_START),
            Product::Model => {
                let is_cut = length > SAMPLE;
                is_aut(&head, is_cut) || is_fsm(&head, is_cut)
            }
            Product::Net => head.starts_with(NET_START),
            Product::Page => is_page(&head),
            Product::Report => {
                let root = head.lines().nth(1).unwrap_or_default();
                head.starts_with("<?xml") && root.starts_with("<testsuites name=\"mucert\"")
            }
            Product::Solution => head.starts_with("paritysol "),
        })
    }
}

fn sample(file: &mut File, start: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    file.seek(SeekFrom::Start(start))?;
    file.take(SAMPLE).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// Drawings from before there was a mark show by their caption.
fn is_unmarked_drawing(head: &str) -> bool {
    let caption = head.strip_prefix("digraph evidence {\n  label=\"");
    let kind = caption.and_then(|caption| caption.split_once(": "));
    matches!(kind, Some(("witness" | "counterexample" | "strategy", _)))
}

/// Pages from before there was a mark have a fixed title in its place.
fn is_page(head: &str) -> bool {
    let mut lines = head.lines();
    let mut after_policy =
        (lines.clone()).skip_while(|line| !line.contains("Content-Security-Policy"));
    lines.next() == Some("<!doctype html>")
        && matches!(
            after_policy.nth(1),
            Some(PAGE_MARK | "<title>mucert</title>")
        )
}

/// Neither format of models has comments, so ours show only by their exact layout.
fn is_aut(head: &str, is_cut: bool) -> bool {
    let within = |line: &'_ str, start| {
        let inner = line.strip_prefix(start)?.strip_suffix(')')?;
        let (first, rest) = inner.split_once(',')?;
        let (middle, last) = rest.rsplit_once(',')?;
        (is_number(first) && is_number(last)).then(|| middle.to_owned())
    };
    let mut lines = whole_lines(head, is_cut);
    let header = lines.next().and_then(|line| within(line, "des ("));
    header.is_some_and(|count| is_number(&count))
        && lines.all(|line| within(line, "(").is_some_and(|label| is_quoted(&label)))
}

fn is_fsm(head: &str, is_cut: bool) -> bool {
    let is_parameter = |line: &str| {
        let name = line
            .split_once(") ")
            .and_then(|(before, _)| before.rsplit_once('('));
        name.is_some_and(|(_, size)| is_number(size))
    };
    let is_transition = |line: &str| match Vec::from_iter(line.splitn(3, ' '))[..] {
        [from, to, label] => is_number(from) && is_number(to) && is_quoted(label),
        _ => false,
    };
    let mut section = 0;
    let fits = whole_lines(head, is_cut).all(|line| {
        section += usize::from(line == "---");
        match section {
            _ if line == "---" => true,
            0 => is_parameter(line),
            2 => is_transition(line),
            _ => line.split(' ').all(is_number),
        }
    });
    // The values of the first parameter alone may fill the sample.
    fits && (section >= 2 || is_cut && (section > 0 || is_parameter(head)))
}

fn whole_lines(head: &str, is_cut: bool) -> impl Iterator<Item = &str> {
    let lines = head.split_inclusive('\n');
    lines.filter_map(move |line| line.strip_suffix('\n').or((!is_cut).then_some(line)))
}

fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn is_quoted(text: &str) -> bool {
    text.starts_with('"') && text.ends_with('"')
}
