//! Parity games in PGSolver's format.

use crate::limits::{self, GAME_NUMBER};
use crate::lines::{Line, Lines};
use crate::model::shortcut::{comma, number};
use crate::{Error, System, escape, open};
use std::io::Read;
use std::path::Path;

const HEADER: &str = "a header is `parity N;` or `start N;`";
const VERTEX: &str = "a vertex is `id priority owner successor,… [\"name\"];`";

/// A player. In model checking, `Even` is the proponent and `Odd` the opponent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Player {
    /// Player 0, who wins a play that an even priority decides.
    Even,
    /// Player 1, who wins a play that an odd priority decides.
    Odd,
}

impl Player {
    /// The player whom a priority favours.
    #[inline]
    pub fn of(priority: u32) -> Player {
        match priority % 2 {
            0 => Player::Even,
            _ => Player::Odd,
        }
    }

    /// The other player.
    #[inline]
    pub fn other(self) -> Player {
        match self {
            Player::Even => Player::Odd,
            Player::Odd => Player::Even,
        }
    }
}

/// A vertex, by its rank among the ids in the file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct VertexId(pub u32);

#[derive(Clone, Copy, Debug)]
struct Vertex {
    id: u32,
    priority: u32,
    owner: Player,
    /// Its successors are `edges[start..end]`.
    start: u32,
    end: u32,
}

/// A parity game with at least one vertex. A vertex may have no successor.
#[derive(Clone, Debug)]
pub struct ParityGame {
    /// In ascending order of id.
    vertices: Vec<Vertex>,
    edges: Vec<VertexId>,
    pub(crate) warnings: Vec<String>,
}

impl ParityGame {
    /// Reads a file, or standard input for `-`.
    pub fn open(path: &Path) -> Result<Self, Error> {
        let (name, input) = open(path)?;
        ParityGame::read(&name, input)
    }

    /// Reads a stream that messages call `name`.
    pub fn read(name: &str, input: impl Read) -> Result<Self, Error> {
        System::read(name, input)?.into_game(name)
    }

    /// The number of vertices.
    pub fn vertex_count(&self) -> usize {
        self.vertices.len()
    }

    /// The id that the file gives to a vertex.
    #[inline]
    pub fn id(&self, vertex: VertexId) -> u32 {
        self.vertices[vertex.0 as usize].id
    }

    /// The vertex with this id in the file.
    #[inline]
    pub fn vertex(&self, id: u32) -> Option<VertexId> {
        let rank = match self.vertices.get(id as usize) {
            Some(vertex) if vertex.id == id => id as usize,
            _ => self
                .vertices
                .binary_search_by_key(&id, |vertex| vertex.id)
                .ok()?,
        };
        Some(VertexId(rank as u32))
    }

    /// Who moves at a vertex.
    #[inline]
    pub fn owner(&self, vertex: VertexId) -> Player {
        self.vertices[vertex.0 as usize].owner
    }

    /// The priority of a vertex.
    #[inline]
    pub fn priority(&self, vertex: VertexId) -> u32 {
        self.vertices[vertex.0 as usize].priority
    }

    /// The successors of a vertex, in the order of the file.
    #[inline]
    pub fn successors(&self, vertex: VertexId) -> &[VertexId] {
        let Vertex { start, end, .. } = self.vertices[vertex.0 as usize];
        &self.edges[start as usize..end as usize]
    }
}

pub(crate) fn read(lines: &mut Lines) -> Result<ParityGame, Error> {
    // Until all vertices are known, `edges` holds the file's ids.
    let (mut vertices, mut edges) = (Vec::new(), Vec::new());
    let (mut places, mut header) = (Places::default(), None);
    while let Some(mut line) = lines.next()? {
        while !line.rest.is_empty() {
            if vertices.is_empty() && line.eat("parity") {
                header = Some(line.number(GAME_NUMBER, HEADER)?);
            } else if line.eat("start") {
                line.number(GAME_NUMBER, HEADER)?;
            } else {
                places.note(vertices.len(), line.number)?;
                limits::push(&mut vertices, vertex(&mut line, &mut edges)?)?;
            }
            end_of_statement(&mut line, VERTEX)?;
        }
        places.note(vertices.len(), lines.taken + 1)?;
        usual_lines(lines, &mut vertices, &mut edges)?;
    }
    limits::STATES.check(vertices.len() as u64)?;

    // Each id with its index in the file. Most files are in order already, and need none.
    let mut ids = Vec::new();
    if !vertices.is_sorted_by(|a, b| a.id < b.id) {
        limits::reserve(&mut ids, vertices.len())?;
        ids.extend(vertices.iter().map(|vertex| vertex.id).zip(0u32..));
        ids.sort_unstable();
        vertices.sort_unstable_by_key(|vertex| vertex.id);
    }
    let line_of = |rank: usize| places.line(ids.get(rank).map_or(rank, |id| id.1 as usize));
    if let Some(rank) = ids.windows(2).position(|pair| pair[0].0 == pair[1].0) {
        let (id, first, second) = (ids[rank].0, line_of(rank), line_of(rank + 1));
        let message = format!("vertex {id} is defined on line {first} and on line {second}");
        return Err(lines.error(message + ": tools disagree on what that means, so remove one"));
    }
    let Some(&Vertex { id: highest, .. }) = vertices.last() else {
        return Err(lines.error("the game has no vertices: export it again"));
    };

    let (count, warnings) = (vertices.len() as u32, Vec::new());
    let mut game = ParityGame {
        vertices,
        edges: Vec::new(),
        warnings,
    };
    for (rank, source) in game.vertices.iter().enumerate() {
        for edge in &mut edges[source.start as usize..source.end as usize] {
            let (id, target) = (source.id, edge.0);
            // With no gaps among the ids, each is its own rank.
            if highest >= count || target > highest {
                *edge = game.vertex(target).ok_or_else(|| {
                    lines.error(format!(
                        "line {}: vertex {id} has successor {target}, which is never defined: \
                         add it, or export the game again",
                        line_of(rank)
                    ))
                })?;
            }
        }
    }
    game.edges = edges;
    if let Some(header) = header.filter(|n| ![highest, highest + 1, count].contains(n)) {
        let name = escape(lines.name);
        game.warnings.push(format!(
            "{name}: the header says {header}, but the game has {count} vertices and its \
             highest id is {highest}: is the file whole?"
        ));
    }
    Ok(game)
}

/// For messages: the index and the line of each vertex that starts a run of one vertex a line.
#[derive(Default)]
struct Places(Vec<(usize, u64)>);

impl Places {
    fn note(&mut self, index: usize, line: u64) -> Result<(), Error> {
        if self.line(index) == line {
            return Ok(());
        }
        limits::push(&mut self.0, (index, line))
    }

    fn line(&self, index: usize) -> u64 {
        let run = self.0.iter().rfind(|run| run.0 <= index);
        run.map_or(0, |&(first, line)| line + (index - first) as u64)
    }
}

/// A shortcut: takes buffered lines of the form `1 2 0 3,4 "name";`, as `vertex` would read them.
/// Every other line, and so every error in the text, is left to `vertex`.
fn usual_lines(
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

fn vertex(line: &mut Line, edges: &mut Vec<VertexId>) -> Result<Vertex, Error> {
    let id = line.number(GAME_NUMBER, VERTEX)?;
    let priority = line.number(GAME_NUMBER, VERTEX)?;
    let owner = player(line, VERTEX)?;
    let start = edges.len() as u32;
    let mut more = line.at_digit();
    while more {
        limits::push(edges, VertexId(line.number(GAME_NUMBER, VERTEX)?))?;
        more = line.eat(",");
    }
    limits::TRANSITIONS.check(edges.len() as u64)?;
    if line.eat("\"") {
        line.take(line.rest.iter().take_while(|&&byte| byte != b'"').count());
        line.expect("\"", VERTEX)?;
    }
    let end = edges.len() as u32;
    Ok(Vertex {
        id,
        priority,
        owner,
        start,
        end,
    })
}

pub(crate) fn player(line: &mut Line, form: &str) -> Result<Player, Error> {
    let start = line.clone();
    match line.number(GAME_NUMBER, form)? {
        number @ (0 | 1) => Ok(Player::of(number)),
        _ => Err(start.error(format!("a player is 0 or 1: {form}"))),
    }
}

/// A statement ends with a semicolon or with its line.
pub(crate) fn end_of_statement(line: &mut Line, form: &str) -> Result<(), Error> {
    if line.rest.is_empty() {
        return Ok(());
    }
    line.expect(";", form)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A space at the end of a line keeps the shortcut from taking it.
    #[test]
    fn the_shortcut_changes_no_game_and_no_message() {
        let read = |text: &str| format!("{:?}", ParityGame::read("game", text.as_bytes()));
        let before = "parity 9;\n\n1 0 0 1;\n2 7 1 1,2, 2 \"a;b\";\r\n\n3 0 0 1;\n";
        let after = "\n8 0 0 1;\n9 0 1 8;\n";
        for line in [
            "4 12345678 1 1,3;",
            "4 123456789 1 1,3;",
            "4 0 0 000000001;",
            "0 0 0 4;",
            "2 0 0 1;",
            "8 0 0 1;",
            "4 0 0 1,5;",
            "4 0 0 ;",
            "4 0 0 1; 5 0 0 6;",
        ] {
            let text = [before, line, after].concat();
            let slow = text.replace(";\n", "; \n").replace(";\r", "; \r");
            assert_eq!(read(&text), read(&slow), "{line}");
        }
        let dangling = read(&[before, "4 0 0 1;\n5 0 0 6;", after].concat());
        assert!(dangling.contains("line 8: vertex 5"), "{dangling}");
        for bad in ["4 0 2 1;", "4 0 0 1,;", "4 0 0 1 \"a\n\";"] {
            let message = read(&[before, bad, after].concat());
            assert!(message.contains("game:7:"), "{message}");
        }
    }
}
