//! What a reader sees of a node or an edge.

use super::graph::{Attributes, Edge, Graph};
use super::labels::{self, Owner};
use crate::text::Text;
use anyhow::Result;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Look {
    /// An outline, or a colour behind the text.
    Shape,
    /// Text or a table with nothing around it.
    Bare,
    /// A sheet with a folded corner.
    Note,
    /// A point, a black disc on which no text shows, or a shape of no size.
    Dot,
    /// A thin black box, as UML draws a fork.
    Bar,
    Nothing,
}

/// A disc is a dot up to this size, in inches, even if it has a name on it.
const DOT_SIZE: f64 = 0.3;

fn is_one_of(attributes: &Attributes, key: &str, words: &[&str]) -> bool {
    let value = attributes.get(key).map(|value| value.text.trim());
    value.is_some_and(|value| words.iter().any(|word| word.eq_ignore_ascii_case(value)))
}

pub fn number(attributes: &Attributes, key: &str) -> Option<f64> {
    attributes.get(key)?.text.trim().parse().ok()
}

/// Whether a colour does not show against the page.
fn is_clear(graph: &Graph, attributes: &Attributes, key: &str) -> bool {
    let alpha = || attributes.get(key)?.text.strip_prefix('#')?.get(6..);
    is_one_of(attributes, key, &["transparent", "none", "invis"])
        || matches!(alpha(), Some("00" | "01"))
        || !graph.has_background && is_one_of(attributes, key, &["white", "#ffffff", "#fff"])
}

fn is_invisible(attributes: &Attributes) -> bool {
    attributes.has("style", "invis") || attributes.has("style", "invisible")
}

fn has_no_line(graph: &Graph, attributes: &Attributes) -> bool {
    is_clear(graph, attributes, "color") || number(attributes, "penwidth") == Some(0.0)
}

pub fn is_record(attributes: &Attributes) -> bool {
    is_one_of(attributes, "shape", &["record", "Mrecord"])
}

pub fn of_node(text: &Text, graph: &Graph, node: usize) -> Result<Look> {
    let attributes = &graph.nodes[node].attributes;
    let shape_is = |shapes: &[&str]| is_one_of(attributes, "shape", shapes);
    let (width, height) = (number(attributes, "width"), number(attributes, "height"));
    if is_invisible(attributes) {
        return Ok(Look::Nothing);
    } else if shape_is(&["point"]) {
        let is_gone = [width, height].contains(&Some(0.0)) || is_clear(graph, attributes, "color");
        return Ok(if is_gone { Look::Nothing } else { Look::Dot });
    }
    let label = attributes.written("label");
    let lines = label.map(|label| labels::lines(text, label, Owner::Node(graph, node)));
    let is_blank = lines.transpose()?.is_some_and(|lines| lines.is_empty());

    let fill = match attributes.get("fillcolor") {
        Some(_) => "fillcolor",
        None => "color",
    };
    let is_filled = attributes.has("style", "filled") && !is_clear(graph, attributes, fill);
    let is_black = |key| is_one_of(attributes, key, &["black", "#000000", "#000"]);
    let has_black_text = attributes.get("fontcolor").is_none() || is_black("fontcolor");
    let is_small = [width, height]
        .iter()
        .flatten()
        .any(|&size| size <= DOT_SIZE);
    let is_solid = match is_black(fill) {
        true => is_filled && (is_blank || has_black_text),
        false => is_filled && is_blank && is_small,
    };
    let has_outline = !shape_is(&["none", "plain", "plaintext"])
        && number(attributes, "peripheries") != Some(0.0)
        && !has_no_line(graph, attributes);
    Ok(if is_solid && shape_is(&["box", "rect", "rectangle"]) {
        Look::Bar
    } else if is_solid || is_blank && width == Some(0.0) && height == Some(0.0) {
        Look::Dot
    } else if shape_is(&["note"]) {
        Look::Note
    } else if has_outline || is_filled || attributes.has("class", "state") {
        Look::Shape
    } else if is_blank || is_clear(graph, attributes, "fontcolor") {
        Look::Nothing
    } else {
        Look::Bare
    })
}

/// Whether no line shows. A pen of no width still leaves the arrowhead.
pub fn is_hidden(graph: &Graph, edge: &Edge) -> bool {
    let attributes = &edge.attributes;
    is_invisible(attributes)
        || is_clear(graph, attributes, "color")
        || has_no_line(graph, attributes) && is_headless(edge)
}

pub fn is_headless(edge: &Edge) -> bool {
    edge.attributes.has("arrowhead", "none") || edge.attributes.has("dir", "none")
}

pub fn is_broken(edge: &Edge) -> bool {
    edge.attributes.has("style", "dashed") || edge.attributes.has("style", "dotted")
}
