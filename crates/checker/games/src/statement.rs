//! One vertex in PGSolver's format. It may run over several lines, if it ends in a semicolon.

use crate::GAME_NUMBER;
use crate::{Vertex, VertexId};
use mucert_kernel::Player;
use mucert_text::Error;
use mucert_text::Line;
use mucert_text::limits;

pub(crate) const VERTEX: &str = "a vertex is `id priority owner successor,… [\"name\"];`";

/// In the order of the text.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Part {
    Nothing,
    Id,
    Priority,
    Comma,
    // After these the vertex may end.
    Owner,
    Successor,
    Name,
}

pub(crate) struct Statement {
    pub vertex: Vertex,
    /// What was read last.
    pub last: Part,
    /// Why it cannot end with the line that was read last.
    pub fault: Option<Error>,
}

impl Statement {
    /// Its successors will follow so many edges.
    pub fn new(edges: usize) -> Self {
        let vertex = Vertex {
            id: 0,
            priority: 0,
            owner: Player::Even,
            start: edges as u32,
            end: edges as u32,
        };
        Statement {
            vertex,
            last: Part::Nothing,
            fault: None,
        }
    }

    /// Whether the next line belongs to it: it needs more, or no vertex starts as that line does.
    pub fn goes_on(&self, line: &Line) -> bool {
        let mut rest = line.clone();
        if self.last == Part::Owner {
            rest.take(
                line.rest
                    .bytes()
                    .take_while(|it| it.is_ascii_digit())
                    .count(),
            );
        }
        self.fault.is_some() || matches!(rest.rest.as_bytes(), [] | [b',' | b'"' | b';', ..])
    }

    /// Reads up to its semicolon or the end of the line, and says whether it was the semicolon.
    pub fn read(
        &mut self,
        line: &mut Line,
        edges: &mut Vec<VertexId>,
        continued: bool,
        named: Option<&dyn Fn(u32, &str)>,
    ) -> Result<bool, Error> {
        while !line.rest.is_empty() {
            self.last = match self.last {
                Part::Nothing => {
                    self.vertex.id = line.number(GAME_NUMBER, VERTEX)?;
                    Part::Id
                }
                Part::Id => {
                    self.vertex.priority = line.number(GAME_NUMBER, VERTEX)?;
                    Part::Priority
                }
                Part::Priority => {
                    self.vertex.owner = player(line, VERTEX)?;
                    Part::Owner
                }
                last if last == Part::Comma || last == Part::Owner && line.at_digit() => {
                    limits::push(edges, VertexId(line.number(GAME_NUMBER, VERTEX)?))?;
                    limits::TRANSITIONS.check(edges.len() as u64)?;
                    self.vertex.end = edges.len() as u32;
                    Part::Successor
                }
                Part::Successor if line.eat(",") => Part::Comma,
                Part::Owner | Part::Successor if line.eat("\"") => {
                    let name = line.until(&['"']);
                    named.inspect(|tell| tell(self.vertex.id, name));
                    line.expect("\"", VERTEX).and(Ok(Part::Name))?
                }
                _ => return line.expect(";", VERTEX).map(|()| true),
            };
        }
        self.fault = match self.last < Part::Owner {
            #[expect(clippy::disallowed_methods, reason = "the error is what is kept")]
            true => line.number(GAME_NUMBER, VERTEX).err(),
            false => {
                continued.then(|| line.error("expected `;`, as this vertex has several lines"))
            }
        };
        Ok(false)
    }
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
