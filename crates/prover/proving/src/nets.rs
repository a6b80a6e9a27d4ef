//! A property of a Petri net: the race among the engines, and the certificate of whichever wins.

use crate::{Proof, Prover, memory_budget};
use mucert_advising as advising;
use mucert_check::{Certificate, Certified, Checker, Failure};
use mucert_inputs::formula::{Exploration, Property};
use mucert_inputs::{self as inputs, ErrorKind, Model, Net, Player, Source};
use mucert_racing::{self as racing, Cause, Observer, Race, Settled, Undecided};
use mucert_regions::Arena;
use mucert_solving::writer::{self, BitString};
use mucert_solving::{Engine, Error};
use std::sync::OnceLock;
use std::time::Instant;

/// The number of a local witness in the envelope.
const WITNESS: u32 = 128;

/// A property whose words are known to mean something on a net.
pub struct NetClaim<'a> {
    net: &'a Net,
    property: Property,
    outline: Model,
    /// That of the canonical text, or why only listed states can decide the property.
    arena: Result<Arena<'a>, &'static str>,
    digest: OnceLock<[u8; 32]>,
}

impl<'a> NetClaim<'a> {
    /// Finds the mistakes in a property that show without the net's states.
    pub fn new(net: &'a Net, property: &Property) -> Result<Self, Error> {
        let outline = net.outline(property.formula())?;
        let advised = |error| advising::with_net_advice(error, property, net, &outline);
        let property = property.for_model(&outline).map_err(advised)?;
        let build = || Arena::new(net, &Source::new("the property", property.formula()));
        let arena = match property.declarations().is_empty().then(build) {
            Some(Ok(arena)) => Ok(arena),
            Some(Err(error)) if error.kind() == ErrorKind::Limit => {
                Err("the game of the property is too large")
            }
            _ => Err("the property has data, or a test that is not linear"),
        };
        // A mistake is told here, at its place in the user's own text.
        if arena.is_err() {
            (property.bind(&outline, Exploration::PLAIN)).map_err(advised)?;
        }
        Ok(NetClaim {
            net,
            property,
            outline,
            arena,
            digest: OnceLock::new(),
        })
    }

    /// The property, with the declarations that it needs for this net.
    pub fn property(&self) -> &Property {
        &self.property
    }

    /// The [outline](Net::outline) of the net for this property.
    pub fn outline(&self) -> &Model {
        &self.outline
    }

    /// The game of the property, if it has one on markings.
    pub fn arena(&self) -> Option<&Arena<'a>> {
        self.arena.as_ref().ok()
    }

    /// Has the checker confirm a certificate. `listed` is the checker's own listing of the net for
    /// this property, if that is at hand.
    pub fn check(
        &self,
        checker: Checker,
        certificate: &Certificate,
        listed: Option<&Model>,
        wanted: Option<&Property>,
    ) -> Result<Certified, Failure> {
        let checker = checker.known_digest(self.digest());
        match listed.filter(|_| certificate.digest == self.digest()) {
            Some(model) => checker.model(certificate, model, wanted),
            None => checker.net(certificate, self.net, wanted),
        }
    }

    /// That of the net.
    pub fn digest(&self) -> [u8; 32] {
        *self.digest.get_or_init(|| self.net.digest())
    }

    /// The warnings that show without the net's states, ready to print. They point into the user's
    /// own text, and not into the one that the arena was made of.
    pub fn warnings(&self) -> Vec<String> {
        let (property, outline) = (&self.property, &self.outline);
        let is_worth_translating = match &self.arena {
            Ok(arena) => !arena.warnings().is_empty(),
            // Only the real states may bound the values of a variable.
            Err(_) => !property.formula().contains(':'),
        };
        let translate = || property.instantiate(outline, Exploration::PLAIN).ok();
        let core = is_worth_translating.then(translate).flatten();
        let own = self.arena().map_or(&[][..], Arena::warnings);
        let more = core.as_ref().map_or(own, |core| core.warnings());
        advising::with_net_hints(&[property.warnings(), more].concat(), self.net)
    }
}

impl Prover {
    /// Decides a property in the initial marking of a net, and certifies the verdict, whichever it
    /// is. The net may be unbounded, so without a [`timeout`](Self::timeout) this may not end.
    ///
    /// ```
    /// # mod mucert { pub use {mucert_check as check, mucert_inputs as inputs, mucert_proving::*}; }
    /// use mucert::Prover;
    /// use mucert::check::{Certificate, Checker};
    /// use mucert::inputs::formula::Property;
    /// use mucert::inputs::{Net, Source};
    /// use std::time::Duration;
    ///
    /// let text = r#"<pnml><net id="n"><place id="jobs"/><transition id="submit"/>
    ///     <arc id="a" source="submit" target="jobs"/></net></pnml>"#;
    /// let net = Net::read("queue", text.as_bytes())?;
    /// let property = Property::parse(&Source::new("short", "AG val(jobs < 1000)"), None)?;
    /// let proof = Prover::new().timeout(Duration::from_secs(60)).prove_net(&net, &property)?;
    ///
    /// let certificate = Certificate::decode(proof.certificate())?;
    /// assert_eq!(Checker::new().net(&certificate, &net, Some(&property))?.holds(), Some(false));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn prove_net(self, net: &Net, property: &Property) -> Result<Proof, Error> {
        let (start, claim) = (Instant::now(), NetClaim::new(net, property)?);
        let settled = self.settle(&claim, &|_| {})?;
        let proof = self.certify_settled(&claim, &settled, start)?;
        self.checked(proof, |checker, certificate| {
            claim.check(checker, certificate, settled.model(), None)
        })
    }

    /// Why all states of the net must be listed, if they must. Fails if the engine does not list.
    pub fn reason_to_list(self, claim: &NetClaim) -> Result<Option<&'static str>, Error> {
        let reason = match (&claim.arena, self.engine) {
            (_, Engine::Listed | Engine::Fixpoint) => "this engine works on them",
            _ if self.all_states => "a verdict is asked for in every state",
            (Err(reason), _) => reason,
            (Ok(_), _) => return Ok(None),
        };
        if matches!(self.engine, Engine::Local | Engine::Regions) {
            let message = format!("all states must be listed, as {reason}: use --engine auto");
            return Err(inputs::Error::new(ErrorKind::Unsupported, message).into());
        }
        Ok(Some(reason))
    }

    /// Finds a witness, or lists the states of the net if that is needed or is done first.
    pub fn settle(self, claim: &NetClaim, observer: Observer) -> Result<Settled, Error> {
        let (race, reason) = (self.race(), self.reason_to_list(claim)?);
        let settled = match claim.arena().filter(|_| reason.is_none()) {
            Some(arena) => race.run(arena, observer),
            None => (race.list(claim.net, claim.property.formula(), observer)).map(Settled::Listed),
        };
        settled.map_err(|end| undecided(end, race, reason))
    }

    /// The proof of a claim that is settled. It is not checked. `start` is when the work began.
    pub fn certify_settled(
        self,
        claim: &NetClaim,
        settled: &Settled,
        start: Instant,
    ) -> Result<Proof, Error> {
        let (solved, digest) = (Instant::now(), claim.digest());
        let mut proof = match settled {
            Settled::Listed(model) => self.prove_plainly(model, &claim.property, &claim.digest)?,
            Settled::Witness(witness) => {
                let arena = claim.arena().expect("a witness is about the claim's arena");
                let (winner, mut choices) =
                    (witness.winner, [(); 2].map(|()| BitString::default()));
                for (choice, among) in witness.code(arena).choices() {
                    choices[winner as usize].push(choice, among);
                }
                let texts = [arena.formula(), ""];
                let certificate = writer::envelope(WITNESS, digest, texts, &[winner], choices);
                let timings = [Default::default(), solved.elapsed()];
                Proof {
                    warnings: claim.warnings(),
                    ..Proof::new(certificate, digest, winner == Player::Even, timings)
                }
            }
        };
        proof.timings[0] += solved - start;
        proof.warnings = advising::with_net_hints(&proof.warnings, claim.net);
        Ok(proof)
    }

    /// As [`holds`](Self::holds), for a net.
    pub fn holds_in_net(self, net: &Net, property: &Property) -> Result<bool, Error> {
        let (prover, claim) = (self.all_states(false), NetClaim::new(net, property)?);
        match prover.settle(&claim, &|_| {})? {
            Settled::Witness(witness) => Ok(witness.winner == Player::Even),
            Settled::Listed(model) => prover.holds(&model, &claim.property),
        }
    }

    fn race(self) -> Race {
        Race {
            engine: match self.engine {
                Engine::Local => racing::Engine::Local,
                Engine::Regions => racing::Engine::Regions,
                _ => racing::Engine::Auto,
            },
            threads: self.thread_count(),
            timeout: self.timeout,
            max_work: self.max_work,
            max_states: self.max_states,
            memory: self.memory.unwrap_or_else(memory_budget),
        }
    }
}

/// What was tried on the first line, and the way out on the second. `reason` is why the states had
/// to be listed.
fn undecided(end: Undecided, race: Race, reason: Option<&str>) -> Error {
    let advice = match end.cause {
        Cause::Failed(fault @ Failure::Rejected(..)) => return Error::SelfCheck(fault),
        Cause::Time => "allow more with --timeout",
        Cause::States(_) => "raise --max-states",
        _ if race.engine != racing::Engine::Auto => "try --engine auto",
        _ => "make the net smaller, or the property simpler",
    };
    let reason = reason.map_or(String::new(), |reason| {
        format!("All states must be listed, as {reason}. ")
    });
    Error::Undecided(format!("{end}\n{reason}There is no verdict: {advice}"))
}
