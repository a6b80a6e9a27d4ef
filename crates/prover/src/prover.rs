//! From a claim to its certificate: solve, encode, check.

use crate::engine::{self, Strategies};
use crate::writer::{self, BitString};
use crate::{exploration, parity, threads};
use mucert_check::{Certificate, Certified, Checker, Failure, Kind, Parity, Product};
use mucert_inputs::formula::{Core, Property};
use mucert_inputs::{Model, ParityGame, Player, Solution, SolutionEntry, StateId, VertexId};
use std::num::NonZeroUsize;
use std::sync::OnceLock;
use std::time::{Duration, Instant};
use std::{fmt, thread};

/// How to decide a property. Both engines write the same format.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// Counters and work lists, with a parity solver for alternating fixpoints.
    #[default]
    Auto,
    /// The instrumented fixpoint iteration of Hofmann and Rueß.
    Fixpoint,
}

/// Why there is no proof.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Error {
    /// The property has no exact meaning on this model, or something is past a limit.
    Input(mucert_inputs::Error),
    /// The checker rejected the prover's own certificate. This is a bug in mucert.
    SelfCheck(Failure),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::Input(error) => error.fmt(f),
            Error::SelfCheck(failure) => write!(
                f,
                "this is a bug in mucert: the checker does not accept the prover's own \
                 certificate, so nothing was written. Please report it with the inputs.\n{failure}"
            ),
        }
    }
}

impl std::error::Error for Error {}

impl From<mucert_inputs::Error> for Error {
    fn from(error: mucert_inputs::Error) -> Self {
        Error::Input(error)
    }
}

/// What the checker says against a strategy of ours is our fault, unless it ran into a limit.
fn own_fault(failure: Failure) -> Error {
    match failure {
        Failure::Input(error) => Error::Input(error),
        rejection => Error::SelfCheck(rejection),
    }
}

/// An answer with its certificate.
#[derive(Clone, Debug)]
pub struct Proof {
    certificate: Vec<u8>,
    winners: Vec<Player>,
    holds: Option<bool>,
    /// For a game, the successor to take from each vertex that its winner owns.
    choices: Vec<u32>,
    warnings: Vec<String>,
    /// The time taken to solve, to encode and to check.
    pub(crate) timings: [Duration; 3],
}

impl Proof {
    /// The bytes of the certificate.
    pub fn certificate(&self) -> &[u8] {
        &self.certificate
    }

    /// Whether the property holds in the initial state. `None` for a game.
    pub fn holds(&self) -> Option<bool> {
        self.holds
    }

    /// The winner of the initial state, of every state, or of every vertex.
    /// A property holds where [`Player::Even`] wins.
    pub fn winners(&self) -> &[Player] {
        &self.winners
    }

    /// Reasons to doubt that the property says what was meant, ready to print.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The regions and strategies in the ids of `game`, which is the game that was solved.
    /// Empty if this proof is about a model.
    pub fn solution(&self, game: &ParityGame) -> Solution {
        let entry = |(index, (&winner, &choice)): (usize, (&Player, &u32))| {
            let vertex = VertexId(index as u32);
            let choice = (game.owner(vertex) == winner).then(|| game.id(VertexId(choice)));
            SolutionEntry {
                vertex: game.id(vertex),
                winner,
                choice,
            }
        };
        let entries = self
            .winners
            .iter()
            .zip(&self.choices)
            .enumerate()
            .map(entry)
            .collect();
        Solution { entries }
    }
}

/// Proves properties and solves games. The same inputs and options give the same certificate,
/// on any number of threads.
///
/// ```
/// use mucert::Prover;
/// use mucert::check::Parity;
/// use mucert::inputs::{ParityGame, Player};
///
/// let game = ParityGame::read("game", "0 3 1 1; 1 2 1 0;".as_bytes())?;
/// let proof = Prover::new().solve(&game, Parity::Max)?;
/// assert_eq!(proof.winners(), [Player::Odd, Player::Odd]);
/// assert_eq!(proof.solution(&game).entries[0].choice, Some(1));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Prover {
    engine: Engine,
    all_states: bool,
    self_check: bool,
    threads: usize,
}

impl Default for Prover {
    fn default() -> Self {
        let threads = thread::available_parallelism().map_or(1, usize::from);
        Prover {
            engine: Engine::Auto,
            all_states: false,
            self_check: true,
            threads,
        }
    }
}

impl Prover {
    /// The fast engine, for the initial state, with the self-check, on the cores present.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses the engine for properties.
    pub fn engine(self, engine: Engine) -> Self {
        Prover { engine, ..self }
    }

    /// Whether to certify the verdict of every state, and not just of the initial one.
    pub fn all_states(self, all_states: bool) -> Self {
        Prover { all_states, ..self }
    }

    /// Whether to run the checker on each certificate before returning it.
    pub fn self_check(self, self_check: bool) -> Self {
        Prover { self_check, ..self }
    }

    /// Sets the most threads to use.
    pub fn threads(self, threads: NonZeroUsize) -> Self {
        Prover {
            threads: threads.get(),
            ..self
        }
    }

    /// Decides a property, and certifies the verdict, whichever it is.
    pub fn prove(self, model: &Model, property: &Property) -> Result<Proof, Error> {
        self.prove_sharing(model, property, &OnceLock::new())
    }

    /// As `prove`, with a place where the proofs about one model share its digest.
    pub(crate) fn prove_sharing(
        self,
        model: &Model,
        property: &Property,
        digest: &OnceLock<[u8; 32]>,
    ) -> Result<Proof, Error> {
        let start = Instant::now();
        let (core, exploration) = exploration::instantiate(property, model, self.all_states)?;
        let (digest, played) = threads::both(
            self.threads > 1,
            || *digest.get_or_init(|| mucert_check::model_digest(model)),
            || self.play(model, &core),
        );
        let Played {
            winners,
            choices,
            solved,
        } = played?;
        let (kind, initial) = match self.all_states {
            true => (Kind::AllStates, model.initial().0 as usize),
            false => (Kind::InitialState, 0),
        };
        let proof = Proof {
            certificate: writer::certificate(
                kind,
                digest,
                Some((property, exploration)),
                &winners,
                choices,
            ),
            holds: Some(winners[initial] == Player::Even),
            winners,
            choices: Vec::new(),
            warnings: [property.warnings(), core.warnings()].concat(),
            timings: [solved - start, solved.elapsed(), Duration::ZERO],
        };
        drop(core);
        // Not pinned to `property`: the text in the certificate must stand on its own.
        self.checked(proof, |checker, certificate| {
            checker.known_digest(digest).model(certificate, model, None)
        })
    }

    /// Finds both winning regions of a game, and certifies them.
    pub fn solve(self, game: &ParityGame, parity: Parity) -> Result<Proof, Error> {
        let start = Instant::now();
        let (digest, regions) = threads::both(
            // For a small game, starting a thread costs more than it saves.
            self.threads > 1 && game.vertex_count() >= 10_000,
            || mucert_check::game_digest(game),
            || parity::solve_game(game, parity == Parity::Min),
        );
        let (regions, solved) = (regions?, Instant::now());
        let choices = writer::game_choices(game, &regions);
        let proof = Proof {
            certificate: writer::certificate(
                Kind::Game(parity),
                digest,
                None,
                &regions.winner,
                choices,
            ),
            winners: regions.winner,
            holds: None,
            choices: regions.choice,
            warnings: Vec::new(),
            timings: [solved - start, solved.elapsed(), Duration::ZERO],
        };
        self.checked(proof, |checker, certificate| {
            checker.known_digest(digest).game(certificate, game, parity)
        })
    }

    fn play(self, model: &Model, core: &Core) -> Result<Played, Error> {
        let game = Product::new(model, core).map_err(own_fault)?;
        let claimed = match self.all_states {
            true => 0..model.state_count() as u32,
            false => model.initial().0..model.initial().0 + 1,
        };
        let claimed = claimed.map(StateId);
        match self.engine {
            Engine::Fixpoint => {
                let strategies = engine::fixpoint::solve(model, core, claimed.clone())?;
                Played::new(&game, core, claimed, strategies)
            }
            Engine::Auto => {
                let strategies =
                    engine::auto::solve(model, core, &game, self.all_states, self.threads)?;
                Played::new(&game, core, claimed, strategies)
            }
        }
    }

    fn checked(
        self,
        mut proof: Proof,
        check: impl FnOnce(Checker, &Certificate) -> Result<Certified, Failure>,
    ) -> Result<Proof, Error> {
        if self.self_check {
            let start = Instant::now();
            let certificate = Certificate::decode(&proof.certificate).map_err(own_fault)?;
            let checker = Checker::new().one_thread(self.threads == 1);
            let certified = check(checker, &certificate).map_err(own_fault)?;
            // What is reported is what was checked.
            (proof.holds, proof.winners) = (certified.holds(), certified.winners().to_vec());
            proof.timings[2] = start.elapsed();
        }
        Ok(proof)
    }
}

/// The winners of the claimed states, and their choices as the certificate holds them.
struct Played {
    winners: Vec<Player>,
    choices: [BitString; 2],
    solved: Instant,
}

impl Played {
    fn new(
        game: &Product,
        core: &Core,
        claimed: impl Iterator<Item = StateId> + Clone,
        mut strategies: impl Strategies,
    ) -> Result<Self, Error> {
        let solved = Instant::now();
        let winners: Vec<Player> = claimed
            .clone()
            .map(|state| strategies.winner(state))
            .collect();
        let [even, odd] = [Player::Even, Player::Odd].map(|player| {
            let won = claimed
                .clone()
                .zip(&winners)
                .filter(|&(_, &winner)| winner == player);
            let starts = won.map(|(state, _)| game.position(state, core.root()));
            writer::model_choices(game, core, player, starts, &mut strategies).map_err(own_fault)
        });
        Ok(Played {
            winners,
            choices: [even?, odd?],
            solved,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use mucert_check::Reason;

    #[test]
    fn a_certificate_that_fails_the_self_check_is_a_bug_and_no_proof() {
        let read = |text: &str| ParityGame::read("game", text.as_bytes()).unwrap();
        let (game, other) = (read("0 2 0 0;"), read("0 1 0 0;"));
        let proof = Prover::new().solve(&game, Parity::Max).unwrap();
        let check = |checker: Checker, certificate: &Certificate| {
            checker.game(certificate, &other, Parity::Max)
        };
        let error = Prover::new().checked(proof, check).unwrap_err();
        assert!(matches!(&error, Error::SelfCheck(f) if f.reason() == Some(Reason::OtherModel)));
        assert!(error.to_string().starts_with("this is a bug in mucert"));
        assert_eq!(crate::cli::exit_code(&error.into()), 3);
    }
}
