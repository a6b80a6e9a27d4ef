//! Solutions of parity games in PGSolver's format.

use crate::GAME_NUMBER;
use crate::pgsolver::{end_of_statement, player};
use mucert_kernel::Player;
use mucert_text::{Error, Lines, limits};
use std::io::Read;

const FORM: &str = "a solution is `paritysol N;`, then `vertex winner [move];` for each vertex";

/// What a solution says about one vertex. Vertices have the ids of the game's file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SolutionEntry {
    /// The vertex.
    pub vertex: u32,
    /// Who is said to win from it.
    pub winner: Player,
    /// The successor to move to.
    pub choice: Option<u32>,
}

/// What some solver says about a game. Nothing in it has been checked.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Solution {
    /// The entries, in any order.
    pub entries: Vec<SolutionEntry>,
}

impl Solution {
    /// Reads a stream that messages call `name`. The header's number is ignored, as tools
    /// disagree on it and the game says which vertices there are.
    pub fn read(name: &str, input: impl Read) -> Result<Self, Error> {
        let mut lines = Lines::new(name, input)?;
        let mut entries = Vec::new();
        while lines.next()? {
            if entries.is_empty() && lines.eat("paritysol") {
                lines.number(GAME_NUMBER, FORM)?;
            } else if lines.starts_with("parity ") {
                let fault = "this is a game, not a solution: are the arguments swapped?";
                return Err(lines.error(fault));
            } else {
                let entry = SolutionEntry {
                    vertex: lines.number(GAME_NUMBER, FORM)?,
                    winner: player(&mut lines, FORM)?,
                    choice: (lines.at_digit().then(|| lines.number(GAME_NUMBER, FORM)))
                        .transpose()?,
                };
                limits::push(&mut entries, entry)?;
            }
            end_of_statement(&mut lines, FORM)?;
        }
        if entries.is_empty() {
            return Err(lines.file_error(format!("the solution is empty: {FORM}")));
        }
        Ok(Solution { entries })
    }
}
