//! Solutions of parity games in PGSolver's format.

use crate::GAME_NUMBER;
use crate::statement::{end_of_statement, player};
use mucert_kernel::Player;
use mucert_text::Error;
use mucert_text::Lines;
use mucert_text::limits;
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
        while let Some(mut line) = lines.next()? {
            while !line.rest.is_empty() {
                if entries.is_empty() && line.eat("paritysol") {
                    line.number(GAME_NUMBER, FORM)?;
                } else if line.rest.starts_with("parity ") {
                    return Err(
                        line.error("this is a game, not a solution: are the arguments swapped?")
                    );
                } else {
                    let vertex = line.number(GAME_NUMBER, FORM)?;
                    let winner = player(&mut line, FORM)?;
                    let choice = line.at_digit().then(|| line.number(GAME_NUMBER, FORM));
                    let choice = choice.transpose()?;
                    limits::push(
                        &mut entries,
                        SolutionEntry {
                            vertex,
                            winner,
                            choice,
                        },
                    )?;
                }
                end_of_statement(&mut line, FORM)?;
            }
        }
        if entries.is_empty() {
            return Err(lines.error(format!("the solution is empty: {FORM}")));
        }
        Ok(Solution { entries })
    }
}
