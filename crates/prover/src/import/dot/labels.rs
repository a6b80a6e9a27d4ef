//! The text that Graphviz shows for a label.

use super::graph::Id;
use crate::import::text::Text;
use anyhow::Result;
use quick_xml::Reader;
use quick_xml::events::Event;

/// What the escapes `\N`, `\T` and `\H` stand for: the node, or the two ends of the edge.
#[derive(Clone, Copy)]
pub enum Owner<'a> {
    Node(&'a str),
    Edge(&'a str, &'a str),
}

/// A label in quotes, with `\n` between its lines.
pub fn unescape(label: &str, owner: Owner) -> String {
    let (mut shown, mut chars) = (String::new(), label.chars());
    while let Some(c) = chars.next() {
        match ((c == '\\').then(|| chars.next()).flatten(), owner) {
            (None, _) => shown.push(c),
            (Some('\n'), _) => {}
            (Some('n' | 'l' | 'r'), _) => shown.push('\n'),
            (Some('N'), Owner::Node(name))
            | (Some('T'), Owner::Edge(name, _))
            | (Some('H'), Owner::Edge(_, name)) => shown += name,
            (Some('E'), Owner::Edge(from, to)) => shown += &format!("{from}->{to}"),
            (Some(c @ ('"' | '\\')), _) => shown.push(c),
            (Some(other), _) => shown.extend([c, other]),
        }
    }
    shown
}

/// The lines of a label that are not blank, each without the white space around it. A row of a
/// table is a line.
pub fn lines(text: &Text, label: &Id, owner: Owner) -> Result<Vec<String>> {
    let shown = match label.is_html {
        true => without_markup(text, label)?,
        false => html_escape::decode_html_entities(&unescape(&label.text, owner)).into_owned(),
    };
    let lines = shown.split(['\n', '\r']).map(str::trim);
    Ok(lines
        .filter(|it| !it.is_empty())
        .map(str::to_owned)
        .collect())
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
                shown +=
                    &html_escape::decode_html_entities(written).replace(char::is_whitespace, " ");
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
        let cells: Vec<_> = cells.filter(|it| !it.is_empty()).collect();
        let sides: Vec<_> = cells.split(|it| it == "/").map(|it| it.join(" ")).collect();
        sides.join("/")
    };
    Ok(shown.split('\n').map(row).collect::<Vec<_>>().join("\n"))
}

/// The transitions that an edge stands for. Learning tools draw the transitions of a Mealy machine
/// with one target as one edge, in two ways: as a table with a row `input/output` for each, or as
/// `input | input<br/>output`. Any other label is one transition, with spaces between its lines.
pub fn transitions(label: &Id, lines: Vec<String>) -> Vec<String> {
    let is_table = label.text.to_ascii_lowercase().contains("<table");
    match &lines[..] {
        _ if !label.is_html => vec![lines.join(" ")],
        [_, ..] if is_table && lines.iter().all(|row| row.contains('/')) => lines,
        [inputs, output] if !is_table && !inputs.contains('/') && !output.starts_with('/') => {
            let inputs = inputs.split(" | ");
            inputs.map(|input| format!("{input}/{output}")).collect()
        }
        _ => vec![lines.join(" ")],
    }
}
