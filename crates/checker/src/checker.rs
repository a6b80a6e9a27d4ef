//! The checker, and the proof that a claim has passed it. Each file in `kinds/` adds its method.

use crate::{Certificate, Failure, Reason};
use mucert_kernel::Player;
use std::thread;

/// A claim that has passed the check. Only this crate can make one.
#[derive(Clone, Debug)]
pub struct Certified {
    pub(crate) winners: Vec<Player>,
    pub(crate) holds: Option<bool>,
    pub(crate) warnings: Vec<String>,
}

impl Certified {
    /// Whether the property holds in the initial state, the relation does, or the specification
    /// is realizable. `None` for a game.
    pub fn holds(&self) -> Option<bool> {
        self.holds
    }

    /// The winner of the initial state, of every state, or of every vertex, by the claim's
    /// [`Kind`](crate::Kind). The property holds where [`Player::Even`] wins.
    pub fn winners(&self) -> &[Player] {
        &self.winners
    }

    /// Reasons to doubt that the property says what was meant, ready to print.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}

/// Checks claims.
#[derive(Clone, Copy, Debug, Default)]
pub struct Checker {
    pub(crate) one_thread: bool,
    digest: Option<[u8; 32]>,
}

impl Checker {
    /// A checker that uses up to two threads.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether to keep to the calling thread. The result is the same either way.
    pub fn one_thread(self, one_thread: bool) -> Self {
        Checker { one_thread, ..self }
    }

    /// Spares hashing a model, game or specification whose digest the caller has. No verdict rests on it.
    pub fn known_digest(mut self, digest: [u8; 32]) -> Self {
        self.digest = Some(digest);
        self
    }

    /// Rejects a certificate for another `input`, which has this `digest`, or else gives the outcome
    /// of `work`. No verdict rests on the digest, so the two are found side by side.
    pub(crate) fn about<T>(
        self,
        certificate: &Certificate,
        input: &str,
        digest: impl Fn() -> [u8; 32] + Sync,
        work: impl FnOnce() -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        let (digest, outcome) = self.both(|| self.digest.unwrap_or_else(&digest), work);
        if certificate.digest != digest {
            let detail = format!("the certificate is for another {input}: the digests differ");
            return Err(Reason::OtherModel.because(detail));
        }
        outcome
    }

    /// Does two jobs, side by side if a second thread can be had.
    pub(crate) fn both<A: Send, B>(
        self,
        first: impl Fn() -> A + Sync,
        second: impl FnOnce() -> B,
    ) -> (A, B) {
        thread::scope(|scope| {
            let spawn = || thread::Builder::new().spawn_scoped(scope, &first);
            match ((!self.one_thread).then(spawn), second()) {
                (Some(Ok(helper)), second) => (helper.join().expect("no job panics"), second),
                (_, second) => (first(), second),
            }
        })
    }
}
