//! Parity games in PGSolver's format.

use crate::shortcut::usual_lines;
use crate::{GAME_NUMBER, ParityGame, Vertex, VertexId};
use mucert_kernel::Player;
use mucert_text::{Error, Lines, escape, limits};

const HEADER: &str = "a header is `parity N;` or `start N;`";
const VERTEX: &str = "a vertex is `id priority owner successor,… [\"name\"];`";

/// Is told the id and the name of a vertex.
type Named<'a> = Option<&'a dyn Fn(u32, &str)>;

/// Reads a game. The names of its vertices bear on no verdict and are not kept, but `named` is told
/// each with its vertex's id.
pub fn read(lines: &mut Lines, named: Named) -> Result<ParityGame, Error> {
    // Until all vertices are known, `edges` holds the file's ids.
    let (mut vertices, mut edges, mut header) = (Vec::new(), Vec::new(), None);
    // For messages: the index and the line of each vertex that starts a run of one vertex a line.
    let mut runs: Vec<(u64, u64)> = Vec::new();
    // How many vertices there were when the first one ended in a number, or in nothing.
    let mut open_end = None;
    while lines.next()? {
        if vertices.is_empty() && lines.starts_with("paritysol") {
            return Err(lines.error("this is a solution, not a game: are the arguments swapped?"));
        } else if vertices.is_empty() && lines.eat("parity") {
            header = Some(lines.number(GAME_NUMBER, HEADER)?);
            end_of_statement(lines, VERTEX)?;
        } else if lines.eat("start") {
            lines.number(GAME_NUMBER, HEADER)?;
            end_of_statement(lines, VERTEX)?;
        } else {
            let index = vertices.len() as u64;
            if (runs.last()).is_none_or(|(first, line)| line + (index - first) != lines.line) {
                limits::push(&mut runs, (index, lines.line))?;
            }
            // The shortcut passes over names.
            if named.is_none() && usual_lines(lines, &mut vertices, &mut edges)? {
                continue;
            }
            let (vertex, is_closed) = vertex(lines, &mut edges, named)?;
            limits::push(&mut vertices, vertex)?;
            open_end = open_end.or((!is_closed).then_some(vertices.len()));
        }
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
    let line_of = |rank: usize| {
        let index = ids.get(rank).map_or(rank as u64, |id| id.1.into());
        let run = runs.iter().rfind(|&&(first, _)| first <= index);
        run.map_or(0, |(first, line)| line + (index - first))
    };
    if let Some(rank) = ids.windows(2).position(|pair| pair[0].0 == pair[1].0) {
        let (id, first, second) = (ids[rank].0, line_of(rank), line_of(rank + 1));
        let message = format!("vertex {id} is defined on line {first} and on line {second}");
        return Err(
            lines.file_error(message + ": tools disagree on what that means, so remove one")
        );
    }
    let Some(&Vertex { id: highest, .. }) = vertices.last() else {
        return Err(lines.file_error("the game has no vertices: export it again"));
    };

    let (count, warnings) = (vertices.len() as u32, Vec::new());
    let mut game = ParityGame {
        vertices,
        edges: Vec::new(),
        warnings,
    };
    // With no gaps among the ids, each is its own rank.
    if highest >= count || edges.iter().any(|edge| edge.0 > highest) {
        for (rank, source) in game.vertices.iter().enumerate() {
            for edge in &mut edges[source.start as usize..source.end as usize] {
                let (id, target) = (source.id, edge.0);
                *edge = game.vertex(target).ok_or_else(|| {
                    lines.file_error(format!(
                        "line {}: vertex {id} has successor {target}, which is never defined: \
                         add it, or export the game again",
                        line_of(rank)
                    ))
                })?;
            }
        }
    }
    game.edges = edges;
    let name = escape(lines.name);
    if count > 1 && open_end == Some(count as usize) {
        let warning = format!(
            "{name}: only the last vertex has no semicolon: is the file whole? [cut-short]"
        );
        game.warnings.push(warning);
    }
    if let Some(header) = header.filter(|n| ![highest, highest + 1, count].contains(n)) {
        game.warnings.push(format!(
            "{name}: the header says {header}, but the game has {count} vertices and its \
             highest id is {highest}: is the file whole? [wrong-header]"
        ));
    }
    Ok(game)
}

/// Reads a vertex, and says whether it is closed by a name or a semicolon. It may run over several
/// lines if it ends in a semicolon, and may do without one at the end of its only line.
fn vertex(
    lines: &mut Lines,
    edges: &mut Vec<VertexId>,
    named: Named,
) -> Result<(Vertex, bool), Error> {
    let (first, start) = (lines.line, edges.len() as u32);
    // If the file ends here, the place is that of the last word, whatever blank lines follow.
    let go_on = |lines: &mut Lines| {
        let missing = (lines.at_end()).then(|| lines.error(format!("expected a number: {VERTEX}")));
        let has_more = lines.next()?;
        missing.filter(|_| !has_more).map_or(Ok(()), Err)
    };
    let id = lines.number(GAME_NUMBER, VERTEX)?;
    go_on(lines)?;
    let priority = lines.number(GAME_NUMBER, VERTEX)?;
    go_on(lines)?;
    let owner = player(lines, VERTEX)?;
    let mut last = lines.line;
    let mut has_more = lines.next()? && lines.at_digit();
    if has_more && last == first && lines.line != first {
        // This line is the next vertex, unless no vertex starts as it does.
        let second = lines
            .after()
            .trim_start_matches(|c: char| c.is_ascii_digit());
        has_more = matches!(
            second.trim_ascii_start().as_bytes(),
            [] | [b',' | b'"' | b';', ..]
        );
    }
    while has_more {
        limits::push(edges, VertexId(lines.number(GAME_NUMBER, VERTEX)?))?;
        limits::TRANSITIONS.check(edges.len() as u64)?;
        last = lines.line;
        has_more = lines.next()? && lines.eat(",");
        has_more.then(|| go_on(lines)).transpose()?;
    }
    let has_name = lines.eat("\"");
    if has_name {
        let name = lines.until(b"\"");
        named.inspect(|tell| tell(id, name));
        lines.expect("\"", VERTEX)?;
        last = lines.line;
        lines.next()?;
    }
    let has_semicolon = lines.eat(";");
    if !has_semicolon && last != first {
        return Err(lines.error("expected `;`, as this vertex has several lines"));
    } else if !has_semicolon && lines.line == first {
        end_of_statement(lines, VERTEX)?;
    }
    let end = edges.len() as u32;
    let vertex = Vertex {
        id,
        priority,
        owner,
        start,
        end,
    };
    Ok((vertex, has_name || has_semicolon))
}

pub(crate) fn player(lines: &mut Lines, form: &str) -> Result<Player, Error> {
    let start = lines.at;
    match lines.number(GAME_NUMBER, form)? {
        number @ (0 | 1) => Ok(Player::of(number)),
        _ => Err(lines.error_at(start, format!("a player is 0 or 1: {form}"))),
    }
}

/// A statement ends with a semicolon or with its line.
pub(crate) fn end_of_statement(lines: &mut Lines, form: &str) -> Result<(), Error> {
    match lines.at_end() {
        true => Ok(()),
        false => lines.expect(";", form),
    }
}
