//! Tells a model from a game or a specification, and one format from another, by the first line.

use crate::{Error, ErrorKind, Model, ParityGame, Specification, open};
use mucert_text::Lines;
use std::io::Read;
use std::path::Path;

/// What a claim is about.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum System {
    /// A labelled transition system, from `.aut` or `.fsm` text.
    Model(Model),
    /// A parity game, from PGSolver text.
    Game(ParityGame),
    /// What a controller has to do, from extended HOA.
    Specification(Specification),
}

impl System {
    /// Reads a file, or standard input for `-`.
    pub fn open(path: &Path) -> Result<Self, Error> {
        let (name, input) = open(path)?;
        System::read(&name, input)
    }

    /// Reads a stream that messages call `name`.
    pub fn read(name: &str, input: impl Read) -> Result<Self, Error> {
        let mut lines = Lines::new(name, input)?;
        // A state parameter may be called `start`, so a model is tried first.
        if let Some(model) = Model::recognise(&mut lines)? {
            return Ok(System::Model(model));
        } else if let Some(game) = ParityGame::recognise(&mut lines)? {
            return Ok(System::Game(game));
        }
        let Some(first) = lines.peek()? else {
            return Err(lines.error("the file is empty: export the model or game again"));
        };
        if Specification::starts(&first) {
            Specification::of_lines(lines).map(System::Specification)
        } else {
            Err(first.error(
                "not the start of a model or game: .aut starts with `des (…)`, .fsm with \
                 `name(2) Bool \"false\" \"true\"` or `---`, a game with `parity N;`. Pipe a \
                 design through `mucert convert`. If this is a formula or a circuit, the arguments \
                 are swapped",
            ))
        }
    }

    /// The model, or an error if the file called `name` held a game.
    pub fn into_model(self, name: &str) -> Result<Model, Error> {
        let message = format!("{name} is a parity game, not a model: use `mucert solve`");
        match self {
            System::Model(model) => Ok(model),
            System::Game(_) => Err(Error::new(ErrorKind::Invalid, message)),
            System::Specification(_) => Err(for_synthesis(name)),
        }
    }

    /// The game, or an error if the file called `name` held a model.
    pub fn into_game(self, name: &str) -> Result<ParityGame, Error> {
        let message = format!("{name} is a model, not a parity game: use `mucert prove`");
        match self {
            System::Game(game) => Ok(game),
            System::Model(_) => Err(Error::new(ErrorKind::Invalid, message)),
            System::Specification(_) => Err(for_synthesis(name)),
        }
    }

    /// What was odd about the file, ready to print.
    pub fn warnings(&self) -> &[String] {
        match self {
            System::Model(model) => model.warnings(),
            System::Game(game) => game.warnings(),
            System::Specification(specification) => specification.warnings(),
        }
    }
}

fn for_synthesis(name: &str) -> Error {
    let message = format!("{name} is the specification of a controller: use `mucert synthesize`");
    Error::new(ErrorKind::Invalid, message)
}
