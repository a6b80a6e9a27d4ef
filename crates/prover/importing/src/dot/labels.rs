//! The text that Graphviz shows for a label.

use super::graph::{Edge, Graph, Id};
use crate::text::Text;
use anyhow::Result;
use html_escape::decode_html_entities;
use quick_xml::Reader;
use quick_xml::events::Event;

/// What a label belongs to, for the escapes that stand for names.
#[derive(Clone, Copy)]
pub enum Owner<'a> {
    Node(&'a Graph<'a>, usize),
    Edge(&'a Graph<'a>, &'a Edge<'a>),
}

/// A label with `\G`, `\N`, `\E`, `\T` and `\H` replaced by the names of the graph, the node, the
/// edge and its two ends. All other backslashes stay.
fn with_names(label: &str, owner: Owner) -> String {
    let (mut named, mut chars) = (String::new(), label.chars());
    while let Some(c) = chars.next() {
        match ((c == '\\').then(|| chars.next()).flatten(), owner) {
            (None, _) => named.push(c),
            (Some('G'), Owner::Node(graph, _) | Owner::Edge(graph, _)) => named += &graph.name,
            (Some('N'), Owner::Node(graph, node)) => named += graph.name_of(node),
            (Some('E'), Owner::Node(..)) => {}
            (Some('T'), Owner::Edge(graph, edge)) => named += graph.name_of(edge.from),
            (Some('H'), Owner::Edge(graph, edge)) => named += graph.name_of(edge.to),
            (Some('E'), Owner::Edge(graph, edge)) => {
                named += &format!("{}->{}", graph.name_of(edge.from), graph.name_of(edge.to));
            }
            (Some(other), _) => named.extend([c, other]),
        }
    }
    named
}

/// A label in quotes, with `\n` between its lines. Before any other character, a backslash is
/// dropped.
fn unescape(label: &str) -> String {
    let (mut shown, mut chars) = (String::new(), label.chars());
    while let Some(c) = chars.next() {
        match (c == '\\').then(|| chars.next()).flatten() {
            None => shown.push(c),
            Some('\n') => {}
            Some('n' | 'l' | 'r') => shown.push('\n'),
            Some(other) => shown.push(other),
        }
    }
    shown
}

/// The lines that are not blank, each without the white space around it.
fn trimmed(shown: &str) -> Vec<String> {
    let lines = shown.split(['\n', '\r']).map(str::trim);
    let lines = lines.filter(|line| !line.is_empty());
    lines.map(str::to_owned).collect()
}

/// The lines of a label that are not blank. A row of a table is a line.
pub fn lines(text: &Text, label: &Id, owner: Owner) -> Result<Vec<String>> {
    Ok(match label.is_html {
        true => trimmed(&with_names(&without_markup(text, label)?, owner)),
        false => trimmed(&decode_html_entities(&unescape(&with_names(
            &label.text,
            owner,
        )))),
    })
}

/// The label of a record, without its ports and outer braces: the lines of its first field, and
/// those of all that follows, if anything does.
pub fn fields(text: &Text, label: &Id, owner: Owner) -> Result<(Vec<String>, Option<Vec<String>>)> {
    // Until the fields are apart, a sign that is only text is kept as an entity.
    let mut plain = String::new();
    if label.is_html {
        plain = lines(text, label, owner)?.join("\n").replace('&', "&amp;");
    } else {
        let named = with_names(&label.text, owner);
        let mut chars = named.chars();
        while let Some(c) = chars.next() {
            match (c, (c == '\\').then(|| chars.next()).flatten()) {
                (_, Some(sign @ ('|' | '{' | '}'))) => plain += &format!("&#{};", sign as u32),
                (_, Some(other)) => plain += &unescape(&format!("\\{other}")),
                ('<', _) if chars.any(|c| c == '>') => {}
                ('<', _) => {
                    let message =
                        "in a record, `<` opens a port: close it with `>`, or write `\\<`";
                    return Err(text.fault(label.offset, message));
                }
                _ => plain.push(c),
            }
        }
    }
    let shown = |field: &str| trimmed(&decode_html_entities(field));
    let plain = plain.trim().trim_matches(['{', '}']);
    Ok(match plain.split_once('|') {
        Some((first, rest)) => (shown(first), Some(shown(rest))),
        None => (shown(plain), None),
    })
}

pub fn is_table(label: &Id) -> bool {
    label.is_html && label.text.to_ascii_lowercase().contains("<table")
}

/// Cells are joined by a space, but for one that holds just the `/` between input and output.
fn without_markup(text: &Text, label: &Id) -> Result<String> {
    const CELL: char = '\t';
    let (mut reader, mut shown) = (Reader::from_str(&label.text), String::new());
    reader.config_mut().check_end_names = false;
    reader.config_mut().allow_unmatched_ends = true;
    reader.config_mut().allow_dangling_amp = true;
    loop {
        let start = reader.buffer_position() as usize;
        let fault = |error| {
            let message = format!("this HTML-like label is malformed: {error}");
            text.fault(label.offset + 1 + start, message)
        };
        let no_text = || {
            let message =
                "this part of a label is no text, so no formula could match it: write it as text";
            text.fault(label.offset + 1 + start, message)
        };
        let event = reader.read_event().map_err(fault)?;
        let written = &label.text[start..reader.buffer_position() as usize];
        match event {
            Event::Eof => break,
            Event::Text(_) | Event::GeneralRef(_) => {
                shown += &decode_html_entities(written).replace(char::is_whitespace, " ");
            }
            Event::Start(_) | Event::Empty(_) => {
                let name = written[1..].split(|c: char| !c.is_alphanumeric()).next();
                match &name.unwrap_or_default().to_ascii_lowercase()[..] {
                    "br" | "tr" => shown.push('\n'),
                    "td" => shown.push(CELL),
                    "img" => return Err(no_text()),
                    _ => {}
                }
            }
            Event::End(_) | Event::Comment(_) => {}
            _ => return Err(no_text()),
        }
    }
    let row = |row: &str| {
        let cells = row
            .split(CELL)
            .map(|cell| cell.split_whitespace().collect::<Vec<_>>().join(" "));
        let cells: Vec<_> = cells.filter(|cell| !cell.is_empty()).collect();
        let sides: Vec<_> = cells
            .split(|cell| cell == "/")
            .map(|side| side.join(" "))
            .collect();
        sides.join("/")
    };
    Ok(shown.split('\n').map(row).collect::<Vec<_>>().join("\n"))
}
