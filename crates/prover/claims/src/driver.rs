//! From a claim to its answer: keep or prove, check, and apply the waivers.

use crate::{Age, Claim, Deadline, Log, Teller};
use anyhow::Result;
use mucert_check::{Certificate, Checker, Failure};
use mucert_importing::Options;
use mucert_proving::{Engine, Error, Proof, Prover};
use mucert_vocabulary::doubt::{Waivers, Written};
use std::num::NonZeroUsize;

/// The user's options for a claim, from a command line or from a manifest.
pub struct Settings {
    /// Which of the two they are from.
    pub written: Written,
    /// The warnings that do not stop the claim.
    pub waivers: Waivers,
    /// How to get a model from a design, the most states, and the most threads for any work.
    pub options: Options,
    /// How to decide a formula.
    pub engine: Engine,
    /// Whether to certify a formula's verdict in every state.
    pub all_states: bool,
    /// Whether to look for the parts of a formula that do not matter.
    pub vacuity: bool,
    /// Whether to run the checker on a new certificate.
    pub self_check: bool,
    /// When the time is up.
    pub deadline: Option<Deadline>,
    /// How many claims share the machine's memory.
    pub memory_shares: NonZeroUsize,
}

impl Settings {
    /// With the defaults for the other options.
    pub fn new(written: Written, waivers: Waivers, options: Options) -> Self {
        Settings {
            written,
            waivers,
            options,
            engine: Engine::Auto,
            all_states: false,
            vacuity: false,
            self_check: true,
            deadline: None,
            memory_shares: NonZeroUsize::MIN,
        }
    }

    /// A prover with these options.
    pub fn prover(&self) -> Prover {
        let prover = Prover::new()
            .engine(self.engine)
            .all_states(self.all_states)
            .self_check(self.self_check);
        (self.options.threads).map_or(prover, |threads| prover.threads(threads))
    }

    /// Fails unless every warning so far is waived.
    pub fn accept(&self, log: &Log) -> Result<()> {
        Ok(self.waivers.enforce(&log.warnings, self.written)?)
    }
}

/// A claim that is decided, and whose warnings are all waived.
pub struct Answer {
    /// The verdict and its certificate.
    pub proof: Proof,
    /// Where the certificate comes from.
    pub age: Age,
}

/// Decides a claim: by the `earlier` certificate if the checker accepts it, else by a proof.
pub fn certify(
    claim: &dyn Claim,
    earlier: Option<Vec<u8>>,
    settings: &Settings,
    log: &mut Log,
) -> Result<Answer> {
    let (proof, age) = match earlier.and_then(|bytes| keep(claim, bytes, settings)) {
        Some(proof) => (proof, Age::Earlier),
        None => {
            let proof = log.telling(claim.activity(), |tell| {
                prove(claim, settings.prover(), tell)
            })?;
            (proof, Age::Fresh)
        }
    };
    claim.doubt(&proof, log)?;
    settings.accept(log)?;
    log.note(proof.notes());
    Ok(Answer { proof, age })
}

fn keep(claim: &dyn Claim, bytes: Vec<u8>, settings: &Settings) -> Option<Proof> {
    let checker = Checker::new().one_thread(settings.options.threads == Some(NonZeroUsize::MIN));
    let certificate = Certificate::decode(&bytes).ok()?;
    let certified = claim.check(checker, &certificate, Age::Earlier).ok()?;
    Some(Proof::kept(bytes, &certified))
}

fn prove(claim: &dyn Claim, prover: Prover, tell: Teller) -> Result<Proof> {
    let proof = claim.decide_telling(prover.self_check(false), tell)?;
    Ok(prover.checked(proof, |checker, certificate| {
        claim.check(checker, certificate, Age::Fresh)
    })?)
}

/// 3 for a rejected certificate, 2 for any other error.
pub fn exit_code(error: &anyhow::Error) -> u8 {
    match (error.downcast_ref::<Failure>(), error.downcast_ref()) {
        (Some(failure), _) => failure.exit_code(),
        (_, Some(Error::SelfCheck(_))) => 3,
        _ => 2,
    }
}
