//! Tells a model from a net, a game or a specification, and one format from another, by the first line.

use mucert_text::{Error, Lines, open};
use std::io::Read;
use std::path::Path;

const UNKNOWN: &str = "not the start of a model or game: .aut starts with `des (…)`, .fsm with \
    `name(2) Bool \"false\" \"true\"` or `---`, a game with `parity N;`. Pipe a design through \
    `mucert convert`. If this is a formula or a circuit, the arguments are swapped";
const IF_PARTIAL: &str = cfg_select! {
    all(feature = "models", feature = "games", feature = "controllers", feature = "nets") => "",
    _ => ". A build reads models only with the feature `formulas` or `comparisons`, games with \
          `games`, HOA with `controllers`, and PNML with `nets`",
};

/// What a claim is about.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum System {
    /// A labelled transition system, from `.aut` or `.fsm` text.
    #[cfg(feature = "models")]
    Model(crate::Model),
    /// A parity game, from PGSolver text.
    #[cfg(feature = "games")]
    Game(crate::ParityGame),
    /// What a controller has to do, from extended HOA.
    #[cfg(feature = "controllers")]
    Specification(crate::Specification),
    /// A Petri net, from standard PNML.
    #[cfg(feature = "nets")]
    Net(crate::Net),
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
        if !lines.next()? {
            return Err(lines.file_error("the file is empty: export the model or game again"));
        }
        // A state parameter may be called `start`, so a model is tried first.
        #[cfg(feature = "models")]
        if let Some(model) = crate::Model::recognise(&mut lines)? {
            return Ok(System::Model(model));
        }
        #[cfg(feature = "games")]
        if crate::ParityGame::starts(&lines) {
            return mucert_games::read_pgsolver(&mut lines, None).map(System::Game);
        }
        #[cfg(feature = "controllers")]
        if crate::Specification::starts(&lines) {
            return crate::Specification::of_lines(lines).map(System::Specification);
        }
        #[cfg(feature = "nets")]
        if crate::Net::starts(&lines) {
            return crate::Net::of_lines(lines).map(System::Net);
        }
        Err(lines.error([UNKNOWN, IF_PARTIAL].concat()))
    }

    /// What was odd about the file, ready to print.
    pub fn warnings(&self) -> &[String] {
        match *self {
            #[cfg(feature = "models")]
            System::Model(ref model) => model.warnings(),
            #[cfg(feature = "games")]
            System::Game(ref game) => game.warnings(),
            #[cfg(feature = "controllers")]
            System::Specification(ref specification) => specification.warnings(),
            #[cfg(feature = "nets")]
            System::Net(ref net) => net.warnings(),
        }
    }
}
