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
    arena: Result<Arena<'a>, String>,
    digest: OnceLock<[u8; 32]>,
}

impl<'a> NetClaim<'a> {
    /// Finds the mistakes in a property that show without the net's states.
    pub fn new(net: &'a Net, property: &Property) -> Result<Self, Error> {
        let outline = net.outline(property.formula())?;
        let advised = |error| advising::with_net_advice(error, property, net, &outline);
        let property = property.for_model(&outline).map_err(advised)?;
        let arena = match property.declarations() {
            "" => Arena::new(net, &Source::new("the property", property.formula())),
            _ => Err(unsupported("")),
        };
        if arena.is_err() {
            (property.bind(&outline, Exploration::PLAIN)).map_err(advised)?;
        }
        let arena = arena.map_err(|error| match error.kind() {
            ErrorKind::Limit => "the game of the property is too large".to_owned(),
            _ => "the property has data, or a test that is not linear".to_owned(),
        });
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

    /// They point into the user's own text, and not into the one that the arena was made of.
    fn warnings(&self, arena: &Arena) -> Vec<String> {
        let (property, outline) = (&self.property, &self.outline);
        let translate = || property.instantiate(outline, Exploration::PLAIN).ok();
        let core = (!arena.warnings().is_empty()).then(translate).flatten();
        let more = core
            .as_ref()
            .map_or(arena.warnings(), |core| core.warnings());
        [property.warnings(), more].concat()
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

    /// Finds a witness, or lists the states of the net if that is asked for, needed or done first.
    pub fn settle(self, claim: &NetClaim, observer: Observer) -> Result<Settled, Error> {
        let arena = match (&claim.arena, self.engine) {
            (_, Engine::Listed | Engine::Fixpoint) => Err(None),
            _ if self.all_states => Err(Some("a verdict is asked for in every state")),
            (arena, _) => arena.as_ref().map_err(|reason| Some(&reason[..])),
        };
        let race = self.race();
        match arena {
            Ok(arena) => (race.run(arena, observer)).map_err(|end| undecided(end, race, None)),
            Err(Some(reason)) if race.engine != racing::Engine::Auto => {
                let message = format!("{reason}, so the states must be listed: use --engine auto");
                Err(unsupported(&message).into())
            }
            Err(reason) => (race.list(claim.net, claim.property.formula(), observer))
                .map(Settled::Listed)
                .map_err(|end| undecided(end, race, reason)),
        }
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
                    warnings: claim.warnings(arena),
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

fn unsupported(message: &str) -> inputs::Error {
    inputs::Error::new(ErrorKind::Unsupported, message)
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
