//! What these kinds say of a file that is for another of them.

use crate::Subject;
use anyhow::{Error, Result, anyhow};
use mucert_check::{Certificate, Checker, Parity};
use mucert_inputs::{Model, System};
use mucert_vocabulary::doubt::Written;

/// The model, or the way out if it is something else.
pub(super) fn model<'a>(subject: Subject<'a>, written: Written) -> Result<&'a Model> {
    match subject.system.explicit() {
        Some(System::Model(model)) => Ok(model),
        _ => Err(misplaced(subject, written)),
    }
}

/// What a file is, and the command and the entry of a manifest that take it.
pub(super) fn describe(subject: Subject) -> [&'static str; 3] {
    match subject.system.explicit() {
        Some(System::Game(_)) => [
            "a parity game",
            ", not a model: use `mucert solve`",
            "[[game]]",
        ],
        Some(System::Specification(_)) => [
            "the specification of a controller",
            ": use `mucert synthesize`",
            "[[synthesis]]",
        ],
        _ => [
            "a model",
            ", not a parity game: use `mucert prove`",
            "[[model]], with its properties",
        ],
    }
}

pub(crate) fn misplaced(subject: Subject, written: Written) -> Error {
    let (name, [what, command, entry]) = (subject.name, describe(subject));
    match written {
        Written::OnCommandLine => anyhow!("{name} is {what}{command}"),
        Written::InManifest => anyhow!("{name} is {what}: list it under {entry}"),
    }
}

/// Why a certificate for a model or game is rejected for a file that is not that.
pub(super) fn rejection(certificate: &Certificate, subject: Subject) -> Error {
    let failure = match subject.system.explicit() {
        Some(System::Model(model)) => Checker::new().model(certificate, model, None).err(),
        Some(System::Game(game)) => Checker::new().game(certificate, game, Parity::Max).err(),
        _ => None,
    };
    failure
        .unwrap_or(certificate.is_not_for("a specification"))
        .into()
}
