//! The kinds of claim. The command line and archives reach each one through its row in [`KINDS`].

#[cfg(feature = "comparisons")]
pub mod comparisons;
#[cfg(feature = "controllers")]
mod controllers;
#[cfg(feature = "data")]
mod declarations;
#[cfg(feature = "formulas")]
pub mod formulas;
#[cfg(feature = "games")]
pub mod games;
#[cfg(feature = "nets")]
pub mod nets;

use crate::arguments::Arguments;
use crate::{Certificate, Failure, Report};
use mucert_inputs::{Error, System};

/// What a certificate names winners for. A claim holds where player Even wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// A property, in the initial state of a model.
    InitialState,
    /// A property, in every state of a model.
    AllStates,
    /// Every vertex of a parity game.
    #[cfg(feature = "games")]
    Game(crate::Parity),
    /// A relation between two models.
    Comparison,
    /// That some controller meets a specification.
    Synthesis,
    /// A property, in the initial marking of a net whose markings are not listed.
    Net,
}

/// What every build knows of a kind of claim, so that it can name the feature that it lacks.
pub struct Row {
    pub feature: &'static str,
    /// Whether the number in an envelope is one of this kind's.
    pub owns: fn(u32) -> bool,
    /// The options that apply, besides `--strict`. One that takes a value ends in `=`.
    pub options: &'static [&'static str],
    pub rules: Option<Rules>,
}

pub const KINDS: &[Row] = &[
    Row {
        feature: "formulas",
        // 0 and 1, with any of the flags 4, 8 and 16.
        owns: |number| number & !(4 | 8 | 16) <= 1,
        options: &["-e=", "--data=", "--expect=", "--core"],
        rules: cfg_select! { feature = "formulas" => Some(formulas::RULES), _ => None },
    },
    Row {
        feature: "comparisons",
        owns: |number| number == 32,
        options: &["--equivalence=", "--preorder=", "--tau=", "--expect="],
        rules: cfg_select! { feature = "comparisons" => Some(comparisons::RULES), _ => None },
    },
    Row {
        feature: "games",
        owns: |number| number == 2 || number == 3,
        options: &["--min-parity"],
        rules: cfg_select! { feature = "games" => Some(games::RULES), _ => None },
    },
    Row {
        feature: "controllers",
        owns: |number| number == 64,
        options: &["--expect="],
        rules: cfg_select! { feature = "controllers" => Some(controllers::RULES), _ => None },
    },
    Row {
        feature: "nets",
        owns: |number| number == 128,
        options: &["-e=", "--data=", "--expect=", "--core"],
        rules: cfg_select! { feature = "nets" => Some(nets::RULES), _ => None },
    },
];

/// What the file of a kind of claim supplies.
pub struct Rules {
    /// Its lines in `--help`.
    pub usage: &'static str,
    /// What its claims are about, such as "a game".
    pub about: &'static str,
    /// How many files after the certificate are models, games or specifications.
    pub systems: usize,
    /// How many more files may follow those.
    pub further_files: usize,
    /// Reads its part of an envelope.
    pub read: fn(&mucert_format::Envelope) -> Result<Kind, Failure>,
    /// Checks a claim, states it and returns the exit code. `None` if the systems are not its own.
    pub check: fn(&Claim, &mut Report) -> Result<Option<u8>, Failure>,
}

/// What the auditor asks, on the command line or by a line of an archive's index.
pub struct Claim<'a> {
    pub given: &'a Arguments,
    pub certificate: &'a Certificate<'a>,
    pub systems: &'a [&'a System],
}

impl Row {
    pub fn rules(&self) -> Result<&Rules, Error> {
        let rules = self.rules.as_ref();
        rules.ok_or_else(|| Error::without_feature(self.feature))
    }
}
