//! Reads the usual line of a game eight bytes at a time.
//!
//! This is only a shortcut. It takes lines of the form `1 2 0 3,4 "name";`, as `Statement::read`
//! would read them. Every other line, and so every error in the text, is left to that function.

use crate::{Vertex, VertexId};
use mucert_kernel::Player;
use mucert_text::Lines;
use mucert_text::words::{comma, number};
use mucert_text::{Error, limits};

/// Takes lines for as long as they have the usual form and are in the buffer.
pub(crate) fn usual_lines(
    lines: &mut Lines,
    vertices: &mut Vec<Vertex>,
    edges: &mut Vec<VertexId>,
) -> Result<(), Error> {
    let (mut text, before) = (lines.buffered(), vertices.len());
    // No line in the buffer can add more edges than this.
    limits::reserve(edges, text.len() / 2)?;
    let mut whole = edges.len();
    while let Some((vertex, rest)) = usual_line(text, edges) {
        limits::push(vertices, vertex)?;
        (text, whole) = (rest, edges.len());
    }
    edges.truncate(whole);
    lines.skip(
        lines.buffered().len() - text.len(),
        (vertices.len() - before) as u64,
    );
    limits::TRANSITIONS.check(edges.len() as u64)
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
    let rest = text
        .strip_prefix(b";\n")
        .or_else(|| text.strip_prefix(b";\r\n"))?;
    Some((vertex, rest))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A shortcut that took nothing would change no result, and pass every other test.
    #[test]
    fn it_takes_the_usual_lines_and_no_more() {
        let text = "1 2 0 3,4;\n5 6 1 7, 8 \"name\";\r\n9 9 0 9 ; unusual";
        let mut lines = Lines::new("game", text.as_bytes()).unwrap();
        lines.peek().unwrap();
        let (mut vertices, mut edges) = (Vec::new(), Vec::new());
        usual_lines(&mut lines, &mut vertices, &mut edges).unwrap();
        assert_eq!(
            (vertices.len(), lines.buffered()),
            (2, &b"9 9 0 9 ; unusual"[..])
        );
        assert_eq!(edges, [3, 4, 7, 8].map(VertexId));
    }
}
