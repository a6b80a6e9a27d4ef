//! Why the prover gives no answer.

use mucert_check::Failure;
use std::fmt;

/// Why there is no proof.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Error {
    /// The property has no exact meaning on this model, or something is past a limit.
    Input(mucert_inputs::Error),
    /// The engines for a net reached a limit. The text says which, and what was tried.
    Undecided(String),
    /// The checker rejected the prover's own certificate. This is a bug in mucert.
    SelfCheck(Failure),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::Input(error) => error.fmt(f),
            Error::Undecided(text) => f.write_str(text),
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
pub fn own_fault(failure: Failure) -> Error {
    match failure {
        Failure::Input(error) => Error::Input(error),
        rejection => Error::SelfCheck(rejection),
    }
}
