//! Parity games in PGSolver's format.

use crate::GAME_NUMBER;
use crate::shortcut::usual_lines;
use crate::statement::{Part, Statement, VERTEX, end_of_statement};
use crate::{ParityGame, Vertex};
use mucert_text::Lines;
use mucert_text::limits;
use mucert_text::{Error, escape};

const HEADER: &str = "a header is `parity N;` or `start N;`";

/// Reads a game. The names of its vertices bear on no verdict and are not kept, but `named` is told
/// each with its vertex's id.
pub fn read(lines: &mut Lines, named: Option<&dyn Fn(u32, &str)>) -> Result<ParityGame, Error> {
    // Until all vertices are known, `edges` holds the file's ids.
    let (mut vertices, mut edges) = (Vec::new(), Vec::new());
    let (mut places, mut header) = (Places::default(), None);
    // How many vertices there were when the first one ended in a number, or in nothing.
    let mut open_end = None;
    let mut open: Option<Statement> = None;
    loop {
        let next = lines.next()?;
        // A semicolon is optional at the end of a line.
        if let Some(ended) = open.take_if(|it| !next.as_ref().is_some_and(|line| it.goes_on(line)))
        {
            open_end = open_end.or((ended.last != Part::Name).then_some(vertices.len() + 1));
            limits::push(&mut vertices, ended.fault.map_or(Ok(ended.vertex), Err)?)?;
        }
        let Some(mut line) = next else { break };
        let mut continued = open.is_some();
        while !line.rest.is_empty() {
            if open.is_none() && vertices.is_empty() && line.eat("parity") {
                header = Some(line.number(GAME_NUMBER, HEADER)?);
                end_of_statement(&mut line, VERTEX)?;
            } else if open.is_none() && line.eat("start") {
                line.number(GAME_NUMBER, HEADER)?;
                end_of_statement(&mut line, VERTEX)?;
            } else {
                if open.is_none() {
                    places.note(vertices.len(), line.number)?;
                }
                let statement = open.get_or_insert_with(|| Statement::new(edges.len()));
                if statement.read(&mut line, &mut edges, continued, named)? {
                    limits::push(&mut vertices, statement.vertex)?;
                    (open, continued) = (None, false);
                }
            }
        }
        // The shortcut passes over names.
        if open.is_none() && named.is_none() {
            places.note(vertices.len(), lines.taken + 1)?;
            usual_lines(lines, &mut vertices, &mut edges)?;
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
    // With no gaps among the ids, each is its own rank.
    if highest >= count || edges.iter().any(|edge| edge.0 > highest) {
        for (rank, source) in game.vertices.iter().enumerate() {
            for edge in &mut edges[source.start as usize..source.end as usize] {
                let (id, target) = (source.id, edge.0);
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
