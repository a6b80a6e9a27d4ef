//! From a claim to its certificate: solve, encode, check.

use crate::proof::Proof;
use mucert_check::{Certificate, Certified, Checker, Comparison, Failure, Parity};
use mucert_graphs::threads;
use mucert_inputs::formula::Property;
use mucert_inputs::{ErrorKind, Model, ParityGame, Player, Specification};
use mucert_solving::property::Decision;
use mucert_solving::writer::{self, BitString};
use mucert_solving::{Engine, Error, own_fault, parity};
use std::num::NonZeroUsize;
use std::sync::OnceLock;
use std::thread;
use std::time::{Duration, Instant};
use {mucert_advising as advising, mucert_comparing as compare, mucert_synthesis as synthesis};

/// Proves properties, solves games, compares models and builds controllers. The same inputs and
/// options give the same certificate, on any number of threads.
///
/// ```
/// # mod mucert { pub use {mucert_check as check, mucert_inputs as inputs, mucert_proving::*}; }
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
    pub(crate) engine: Engine,
    pub(crate) all_states: bool,
    self_check: bool,
    /// `None` for the cores present, which take long to count beside a small game.
    threads: Option<NonZeroUsize>,
    pub(crate) timeout: Option<Duration>,
    pub(crate) max_work: Option<u64>,
    pub(crate) max_states: Option<u64>,
    /// `None` for the [budget](crate::memory_budget) of this process.
    pub(crate) memory: Option<u64>,
}

impl Default for Prover {
    fn default() -> Self {
        Prover {
            engine: Engine::Auto,
            all_states: false,
            self_check: true,
            threads: None,
            timeout: None,
            max_work: None,
            max_states: None,
            memory: None,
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
            threads: Some(threads),
            ..self
        }
    }

    /// For a net, ends the search for a witness and the listing of states after this long.
    pub fn timeout(self, timeout: Duration) -> Self {
        let timeout = Some(timeout);
        Prover { timeout, ..self }
    }

    /// For a net, ends them after so much counted work, which is the same in each run. A unit takes
    /// about a nanosecond.
    pub fn max_work(self, units: u64) -> Self {
        let max_work = Some(units);
        Prover { max_work, ..self }
    }

    /// For a net, sets the most markings that an engine stores.
    pub fn max_states(self, states: u64) -> Self {
        let max_states = Some(states);
        Prover { max_states, ..self }
    }

    /// For a net, sets the bytes that the engines may take. The default is half of what is free.
    pub fn memory(self, bytes: u64) -> Self {
        let memory = Some(bytes);
        Prover { memory, ..self }
    }

    /// Decides a property, and certifies the verdict, whichever it is.
    pub fn prove(self, model: &Model, property: &Property) -> Result<Proof, Error> {
        self.prove_sharing(model, property, &OnceLock::new())
    }

    /// As `prove`, with a place where the proofs about one model share its digest.
    pub fn prove_sharing(
        self,
        model: &Model,
        property: &Property,
        digest: &OnceLock<[u8; 32]>,
    ) -> Result<Proof, Error> {
        let mut proof = self.prove_plainly(model, property, digest)?;
        proof.warnings = advising::with_hints(&proof.warnings, model);
        // Not pinned to `property`: the text in the certificate must stand on its own.
        self.checked(proof, |checker, certificate| {
            checker.model(certificate, model, None)
        })
    }

    /// Without the self-check, and without hints in the warnings.
    pub(crate) fn prove_plainly(
        self,
        model: &Model,
        property: &Property,
        digest: &OnceLock<[u8; 32]>,
    ) -> Result<Proof, Error> {
        if matches!(self.engine, Engine::Local | Engine::Regions) {
            let message = "the engines `local` and `regions` are for Petri nets, \
                           and this is a model whose states are listed: use `auto`";
            return Err(mucert_inputs::Error::new(ErrorKind::Unsupported, message).into());
        }
        let start = Instant::now();
        let property = &advising::for_model(property, model)?;
        let threads = self.thread_count();
        let (digest, decision) = threads::both(
            self.is_parallel(),
            || *digest.get_or_init(|| mucert_check::model_digest(model)),
            || Decision::new(model, property, self.engine, self.all_states, threads),
        );
        let decision = decision.map_err(|error| match error {
            Error::Input(error) => Error::Input(advising::with_advice(error, property, model)),
            other => other,
        })?;
        let solved = decision.solved();
        let warnings = decision.warnings();
        let (certificate, winners) = decision.into_certificate(digest);
        let initial = match self.all_states {
            true => model.initial().0 as usize,
            false => 0,
        };
        let holds = winners[initial] == Player::Even;
        Ok(Proof {
            winners,
            warnings,
            ..Proof::new(
                certificate,
                digest,
                holds,
                [solved - start, solved.elapsed()],
            )
        })
    }

    /// Whether a property holds in the initial state. Nothing certifies the answer.
    pub fn holds(self, model: &Model, property: &Property) -> Result<bool, Error> {
        // The certificate is thrown away, so any digest will do.
        let proof =
            self.all_states(false)
                .prove_plainly(model, property, &OnceLock::from([0; 32]))?;
        Ok(proof.holds() == Some(true))
    }

    /// Finds both winning regions of a game, and certifies them.
    pub fn solve(self, game: &ParityGame, parity: Parity) -> Result<Proof, Error> {
        let start = Instant::now();
        // For a small game, starting a thread costs more than it saves.
        let parallel_from = |vertices| self.is_parallel() && game.vertex_count() >= vertices;
        let prepared = parity::Prepared::new(game, parity == Parity::Min, parallel_from(50_000))?;
        let (digest, regions) = threads::both(
            parallel_from(10_000),
            || mucert_check::game_digest(game),
            || prepared.solve(self.is_parallel()),
        );
        let (regions, solved) = (regions?, Instant::now());
        let certificate =
            writer::game_certificate(game, parity, digest, &regions, parallel_from(200_000));
        let proof = Proof {
            winners: regions.winner,
            holds: None,
            choices: regions.choice,
            ..Proof::new(
                certificate,
                digest,
                false,
                [solved - start, solved.elapsed()],
            )
        };
        self.checked(proof, |checker, certificate| {
            check_game(checker, certificate, game, parity)
        })
    }

    /// Decides whether two models are related, and certifies the verdict, whichever it is.
    ///
    /// ```
    /// # mod mucert { pub use {mucert_check as check, mucert_inputs as inputs, mucert_proving::*}; }
    /// use mucert::Prover;
    /// use mucert::check::Comparison;
    /// use mucert::inputs::Model;
    ///
    /// let direct = Model::read("direct", "des (0,1,2)\n(0,tea,1)".as_bytes())?;
    /// let slow = Model::read("slow", "des (0,2,3)\n(0,brew,1)\n(1,tea,2)".as_bytes())?;
    /// let comparison = Comparison::equivalence("branching-bisim")?.hiding("brew")?;
    /// assert_eq!(Prover::new().compare(&slow, &direct, &comparison)?.holds(), Some(true));
    ///
    /// let (quotient, _proof) = Prover::new().reduce(&slow, &comparison)?;
    /// assert_eq!(quotient.state_count(), 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn compare(
        self,
        left: &Model,
        right: &Model,
        comparison: &Comparison,
    ) -> Result<Proof, Error> {
        let (start, models) = (Instant::now(), [left, right]);
        let (digests, decision) = threads::both(
            self.is_parallel(),
            || models.map(mucert_check::model_digest),
            || {
                compare::decide(
                    &mucert_comparing::union(models, comparison.hidden())?,
                    comparison,
                    self.is_parallel(),
                )
            },
        );
        let decision = decision.map_err(own_fault)?;
        let claim = (models, digests, comparison);
        let mut proof = self.compared(claim, decision.holds, decision.bits, start)?;
        let note = "the search for a trace that tells the models apart was given up at its limit";
        proof
            .notes
            .extend(decision.may_have_trace.then(|| note.to_owned()));
        Ok(proof)
    }

    /// The smallest model that is equivalent to `model` by `bisim`, `branching-bisim` or
    /// `dpbranching-bisim`. The proof has `model` as LEFT and that quotient as RIGHT.
    pub fn reduce(self, model: &Model, comparison: &Comparison) -> Result<(Model, Proof), Error> {
        let (quotient, proof, ()) = self.reduce_beside(model, comparison, |_| ())?;
        Ok((quotient, proof))
    }

    /// As `reduce`. While the quotient is being checked, `job` works on it.
    pub fn reduce_beside<T: Send>(
        self,
        model: &Model,
        comparison: &Comparison,
        job: impl FnOnce(&Model) -> T + Send,
    ) -> Result<(Model, Proof, T), Error> {
        let (start, parallel) = (Instant::now(), self.is_parallel());
        let (digest, reduced) = threads::both(
            parallel,
            || mucert_check::model_digest(model),
            || compare::reduce(model, comparison, parallel),
        );
        let (quotient, witness) = reduced?;
        let certify = || {
            let digests = [digest, mucert_check::model_digest(&quotient)];
            let claim = ([model, &quotient], digests, comparison);
            self.compared(claim, true, [witness, BitString::default()], start)
        };
        let (done, proof) = threads::both(parallel, || job(&quotient), certify);
        Ok((quotient, proof?, done))
    }

    /// Decides whether some controller meets a specification, and certifies the verdict, whichever
    /// it is. If one does, the proof has its [`circuit`](Proof::circuit).
    ///
    /// ```
    /// # mod mucert { pub use {mucert_check as check, mucert_inputs as inputs, mucert_proving::*}; }
    /// use mucert::Prover;
    /// use mucert::check::{Certificate, Checker};
    /// use mucert::inputs::Specification;
    ///
    /// let text = r#"HOA: v1  Start: 0  AP: 2 "request" "grant"  controllable-AP: 1
    ///     Acceptance: 0 t  --BODY--  State: 0  [0 & 1 | !0 & !1] 0  --END--"#;
    /// let specification = Specification::read("prompt", text.as_bytes())?;
    /// let proof = Prover::new().synthesize(&specification)?;
    ///
    /// // What the consumer of the circuit does.
    /// let (circuit, mut spare) = (proof.circuit().unwrap(), Vec::new());
    /// let certificate = Certificate::unpack(circuit.as_bytes(), &mut spare)?;
    /// assert_eq!(Checker::new().synthesis(&certificate, &specification)?.holds(), Some(true));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn synthesize(self, specification: &Specification) -> Result<Proof, Error> {
        let start = Instant::now();
        let digest = specification.digest();
        let synthesis::Decision { circuit, bits } = synthesis::decide(specification)?;
        let solved = Instant::now();
        let winner = circuit.as_ref().map_or(Player::Odd, |_| Player::Even);
        let carrier =
            (circuit.as_ref()).map(|text| synthesis::carrying(text, digest, bits.clone()));
        let circuit = circuit.unwrap_or_default();
        let certificate = synthesis::certificate(&circuit, digest, winner, bits);
        let timings = [solved - start, solved.elapsed()];
        let mut proof = Proof::new(certificate, digest, carrier.is_some(), timings);
        proof.circuit = carrier;
        self.checked(proof, |checker, certificate| {
            checker.synthesis(certificate, specification)
        })
    }

    pub(crate) fn thread_count(self) -> usize {
        let threads = (self.threads).or_else(|| thread::available_parallelism().ok());
        threads.map_or(1, usize::from)
    }

    /// Whether a job may have a second thread. On a single core that costs next to nothing.
    fn is_parallel(self) -> bool {
        self.threads != Some(NonZeroUsize::MIN)
    }

    fn compared(
        self,
        (models, digests, comparison): ([&Model; 2], [[u8; 32]; 2], &Comparison),
        holds: bool,
        bits: [BitString; 2],
        start: Instant,
    ) -> Result<Proof, Error> {
        let (solved, digest) = (Instant::now(), mucert_check::pair_digest(digests));
        let winner = if holds { Player::Even } else { Player::Odd };
        let certificate = compare::certificate(comparison, digest, winner, bits);
        let warnings = mucert_comparing::union(models, comparison.hidden())?.warnings();
        let mut proof = Proof::new(
            certificate,
            digest,
            holds,
            [solved - start, solved.elapsed()],
        );
        proof.warnings = warnings;
        self.checked(proof, |checker, certificate| {
            checker.comparison(certificate, models[0], models[1], comparison)
        })
    }

    /// Has the checker confirm a new proof, unless the self-check is off.
    pub fn checked(
        self,
        mut proof: Proof,
        check: impl FnOnce(Checker, &Certificate) -> Result<Certified, Failure>,
    ) -> Result<Proof, Error> {
        if self.self_check {
            let start = Instant::now();
            let certificate = Certificate::decode(&proof.certificate).map_err(own_fault)?;
            let checker = Checker::new().one_thread(!self.is_parallel());
            let checker = (proof.digest).map_or(checker, |digest| checker.known_digest(digest));
            let certified = check(checker, &certificate).map_err(own_fault)?;
            // What is reported is what was checked.
            (proof.holds, proof.winners) = (certified.holds(), certified.winners().to_vec());
            proof.timings[2] = start.elapsed();
        }
        Ok(proof)
    }
}

/// The self-check of a game. With its digest known, only a large game gains from a second thread.
pub fn check_game(
    mut checker: Checker,
    certificate: &Certificate,
    game: &ParityGame,
    parity: Parity,
) -> Result<Certified, Failure> {
    if game.vertex_count() < 50_000 {
        checker = checker.one_thread(true);
    }
    checker.game(certificate, game, parity)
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
        let check =
            |_, certificate: &Certificate| Checker::new().game(certificate, &other, Parity::Max);
        let error = Prover::new().checked(proof, check).unwrap_err();
        assert!(matches!(&error, Error::SelfCheck(f) if f.reason() == Some(Reason::OtherModel)));
        assert!(error.to_string().starts_with("this is a bug in mucert"));
    }
}
