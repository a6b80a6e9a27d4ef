//! Every way in which a check can end without a verdict.

use mucert_kernel::{Exhausted, Fault};
use mucert_text::{Error, escape};
use std::fmt;

/// Why a certificate or solution is rejected. `docs/reference/certificate-format.md` and the output use
/// the same names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// The file does not start as a certificate does.
    NotACertificate,
    /// It has a later format version, or a kind of claim that this checker does not know.
    NewerFormat,
    /// Its checksum or its layout is wrong.
    Damaged,
    /// Its property cannot be read, or has no exact meaning on this model.
    BadProperty,
    /// It is for another model, game or specification.
    OtherModel,
    /// It is for another formula or comparison than the auditor's.
    OtherProperty,
    /// It has other declarations than the auditor's.
    OtherDeclarations,
    /// It is for min-parity and the auditor asked for max-parity, or the reverse.
    OtherParity,
    /// Some state or vertex does not have exactly one winner.
    WrongWinners,
    /// The winner has a choice to make, and none is given.
    ChoiceMissing,
    /// There are more choices than the plays need.
    ChoicesLeftOver,
    /// A choice is not a move of the game.
    NoSuchMove,
    /// A play leaves the region that is claimed for its winner.
    OpenRegion,
    /// A play ends where the claimed winner cannot move.
    Stuck,
    /// A play can repeat a cycle whose largest priority is the loser's, or a path can repeat one
    /// that gives a path formula the other verdict.
    LosingCycle,
    /// An archive lacks a file that it needs.
    Missing,
    /// A file of an archive does not have the SHA-256 that the index gives.
    Altered,
    /// An archive holds something that its index does not list, or that is no plain file.
    Unexpected,
    /// A path that the certificate gives does not show what is claimed of a path formula.
    WrongPath,
    /// The classes of a comparison are no bisimulation that relates the initial states.
    WrongClasses,
    /// A case of inputs and outputs does not settle which transition a specification takes.
    OpenCase,
    /// An invariant of a net is false in the initial marking.
    WrongInvariant,
    /// A sum of constraints does not show that a region is empty.
    WrongSum,
    /// A rank may be negative.
    WrongRank,
}

impl Reason {
    /// A rejection for this reason.
    pub fn because(self, detail: impl AsRef<str>) -> Failure {
        Failure::Rejected(self, escape(detail.as_ref()))
    }
}

/// Why there is no verdict.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Failure {
    /// An input cannot be read, or is past a limit. This says nothing about the certificate.
    Input(Error),
    /// The certificate or solution is wrong, with the details ready to print.
    Rejected(Reason, String),
}

impl Failure {
    /// The reason, if this is a rejection.
    pub fn reason(&self) -> Option<Reason> {
        match self {
            Failure::Input(_) => None,
            Failure::Rejected(reason, _) => Some(*reason),
        }
    }

    /// The exit code of both programs for this failure.
    pub fn exit_code(&self) -> u8 {
        match self {
            Failure::Input(_) => 2,
            Failure::Rejected(..) => 3,
        }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Failure::Input(error)
    }
}

impl From<Exhausted> for Failure {
    fn from(cause: Exhausted) -> Self {
        Failure::Input(cause.into())
    }
}

impl From<Fault> for Failure {
    fn from(fault: Fault) -> Self {
        match fault {
            Fault::Exhausted(cause) => cause.into(),
            Fault::Stuck(detail) => Reason::Stuck.because(detail),
            Fault::NoSuchMove(detail) => Reason::NoSuchMove.because(detail),
            Fault::LosingCycle(detail) => Reason::LosingCycle.because(detail),
        }
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Failure::Input(error) => write!(f, "error: {error}"),
            Failure::Rejected(reason, detail) => write!(f, "rejected ({reason:?}): {detail}"),
        }
    }
}

impl std::error::Error for Failure {}
