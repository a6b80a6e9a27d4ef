//! Reads the usual line of a game eight bytes at a time.
//!
//! This is only a shortcut. It takes lines of the form `1 2 0 3,4 "name";`, as `pgsolver::vertex`
//! would read them. Every other line, and so every error in the text, is left to that function.

use crate::{Vertex, VertexId};
use mucert_kernel::{Player, memory};
use mucert_text::words::{comma, line_end, number};
use mucert_text::{Error, Lines, limits};

/// Takes lines for as long as they have the usual form and are in the buffer. Says if there was one.
pub(crate) fn usual_lines(
    lines: &mut Lines,
    vertices: &mut Vec<Vertex>,
    edges: &mut Vec<VertexId>,
) -> Result<bool, Error> {
    let (mut text, before, mut whole) = (lines.buffered(), vertices.len(), edges.len());
    // No line in the buffer can add more edges than this.
    memory::reserve(edges, text.len() / 2)?;
    while let Some((vertex, rest)) = usual_line(text, edges) {
        memory::push(vertices, vertex)?;
        (text, whole) = (rest, edges.len());
    }
    edges.truncate(whole);
    lines.pass(vertices.len() - before, text.len());
    limits::TRANSITIONS.check(edges.len() as u64)?;
    Ok(vertices.len() > before)
}

#[inline]
fn usual_line<'a>(text: &'a [u8], edges: &mut Vec<VertexId>) -> Option<(Vertex, &'a [u8])> {
    let (id, text) = number(text)?;
    let (priority, text) = number(text.strip_prefix(b" ")?)?;
    let [b' ', owner @ (b'0' | b'1'), b' ', text @ ..] = text else {
        return None;
    };
    let (start, mut more, mut text) = (edges.len() as u32, Some(text), text);
    while let Some(digits) = more {
        let (successor, rest) = number(digits)?;
        edges.push(VertexId(successor));
        (more, text) = (comma(rest), rest);
    }
    if let Some(name) = text.strip_prefix(b" \"") {
        let length = name.iter().position(|byte| b"\"\n\r".contains(byte))?;
        text = name[length..].strip_prefix(b"\"")?;
    }
    let (owner, end) = (Player::of(u32::from(owner - b'0')), edges.len() as u32);
    let vertex = Vertex {
        id,
        priority,
        owner,
        start,
        end,
    };
    Some((vertex, line_end(text.strip_prefix(b";")?)?))
}

#[cfg(test)]
mod tests;
