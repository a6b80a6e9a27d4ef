//! The interface of a kind of claim.

use crate::manifest::{Entry, Listed};
use crate::terminal::{styled_verdict, verdict};
use crate::{Explain, Explained, Formula, Inspection, Json, Log, Reader, Settings, Subject};
use anyhow::{Context, Result};
use mucert_check::{Certificate, Certified, Checker, Failure};
use mucert_proving::{Proof, Prover};
use mucert_vocabulary::doubt::Doubt;
use std::fmt::Display;
use std::path::Path;

/// A kind of claim, such as a formula on a model.
pub trait Kind: Sync {
    /// Its names, and which files and options it takes.
    fn profile(&self) -> Profile;

    /// The claims of an entry in its own [`Profile::table`].
    fn list(&self, _entry: &Entry) -> Result<Vec<Listed>> {
        Ok(Vec::new())
    }

    /// Makes a claim ready to be decided. Refuses a formula or an option that it cannot honour.
    fn load<'a>(&self, question: Question<'a>, log: &mut Log) -> Result<Box<dyn Claim + 'a>>;

    /// Whether a certificate is for a claim of this kind.
    fn owns(&self, certificate: &Certificate) -> bool;

    /// States what one of its certificates claims, without checking it.
    fn inspect(&self, certificate: &Certificate) -> Result<Inspection>;

    /// Checks one of its certificates, and tells why the verdict is right.
    fn explain(
        &self,
        certificate: &Certificate,
        request: &Explain,
        log: &mut Log,
    ) -> Result<Explained>;
}

/// One claim, with its inputs in memory.
pub trait Claim {
    /// What the user sees while it is decided.
    fn activity(&self) -> &'static str {
        "proving"
    }

    /// Finds the answer and its certificate. The driver checks it, so `prover` does not.
    fn decide(&self, prover: Prover) -> Result<Proof>;

    /// As `decide`, for a claim that can tell the user how far the work has come.
    fn decide_telling(&self, prover: Prover, _tell: Teller) -> Result<Proof> {
        self.decide(prover)
    }

    /// Has the checker confirm that a certificate is for this claim, and right.
    fn check(
        &self,
        checker: Checker,
        certificate: &Certificate,
        age: Age,
    ) -> Result<Certified, Failure>;

    /// Looks for reasons to doubt that the claim is the one that was meant, now that it is decided.
    fn doubt(&self, proof: &Proof, log: &mut Log) -> Result<()> {
        log.warn(Doubt::all(proof.warnings()));
        Ok(())
    }

    /// The lines that state it in the reports of a suite.
    fn state(&self) -> String;

    /// Its answer in a few words.
    fn outcome(&self, proof: &Proof) -> String {
        verdict(proof.holds() == Some(true)).to_owned()
    }

    /// A screenful on why the verdict is right.
    fn explain(&self, proof: &Proof) -> Result<String>;

    /// What a command prints of it. The driver adds the waivers, the files and the certificate.
    fn text(&self, proof: &Proof, _log: &mut Log) -> Result<Lines> {
        let holds = proof.holds() == Some(true);
        let mut answer = format!("verdict: {}\n", styled_verdict(holds));
        if !holds {
            answer += &self.explain(proof)?;
        }
        let claim = self.state();
        Ok(Lines { claim, answer })
    }

    /// The same as fields of JSON. The driver also adds `verdict`.
    fn json(&self, proof: &Proof, log: &mut Log) -> Result<Json>;
}

/// Shows how far the work on a claim has come.
pub type Teller<'a> = &'a (dyn Fn(&dyn Display) + Sync);

/// The facts about a kind that commands, suites and archives need.
#[derive(Clone, Copy)]
pub struct Profile {
    /// Tells it from the others. The names of certificates in archives depend on it, so it
    /// never changes.
    pub name: &'static str,
    /// For designs that the checker reads itself. `prove` and `[[model]]` give the kind every file
    /// that this recognises, unconverted.
    pub reader: Option<Reader>,
    /// Its own entries in a manifest.
    pub table: Option<Table>,
    /// The words in the index of an archive for a claim that holds, and for one that fails.
    pub verdicts: [&'static str; 2],
    /// What an archive's README says about such claims.
    pub archive_note: &'static str,
    /// What a suite's table calls the files that claims are about. The longest heading is shown.
    pub heading: &'static str,
    /// Whether `explain` takes RIGHT.
    pub takes_right: bool,
    /// Whether `explain` takes `--aag`.
    pub writes_circuit: bool,
}

impl Profile {
    /// That of a kind with nothing special.
    pub fn named(name: &'static str) -> Self {
        Profile {
            name,
            reader: None,
            table: None,
            verdicts: ["holds", "fails"],
            archive_note: "",
            heading: "model or game",
            takes_right: false,
            writes_circuit: false,
        }
    }
}

/// A kind of entry in a manifest.
#[derive(Clone, Copy)]
pub struct Table {
    /// What stands between `[[` and `]]`.
    pub name: &'static str,
    /// Its keys, besides `allow`, `strict` and `timeout`. A suite itself reads `vacuity`, `initial`
    /// and `max_states` where they are listed.
    pub keys: &'static [&'static str],
}

/// What is claimed, as a command or a suite puts it to a kind.
#[derive(Clone, Copy)]
pub struct Question<'a> {
    /// The model, game, specification or design, or LEFT.
    pub subject: Subject<'a>,
    /// RIGHT, in a claim about two.
    pub right: Option<Subject<'a>>,
    /// The user's formula.
    pub formula: Option<&'a Formula>,
    /// What else is asked, in the words of an archive's index: a parity, a relation, or the name of
    /// one of a design's own properties.
    pub topic: Option<&'a str>,
    /// The user's options.
    pub settings: &'a Settings,
}

/// Where a certificate comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Age {
    /// It was just made from these inputs, and the checker has been given its digest.
    Fresh,
    /// An earlier run made it, perhaps for another claim.
    Earlier,
}

/// A report in whole lines. The waivers are printed between its two parts.
pub struct Lines {
    /// What is claimed.
    pub claim: String,
    /// The verdict, and why.
    pub answer: String,
}

/// The kinds that a program knows. `prove` gives the first one the files that none recognises.
#[derive(Clone, Copy)]
pub struct Kinds(pub &'static [&'static dyn Kind]);

impl Kinds {
    /// The profile of each.
    pub fn profiles(self) -> impl Iterator<Item = Profile> {
        self.0.iter().map(|kind| kind.profile())
    }

    /// The one with this [`Profile::name`].
    pub fn named(self, name: &str) -> Result<&'static dyn Kind> {
        let kind = self.0.iter().find(|kind| kind.profile().name == name);
        (kind.copied()).with_context(|| format!("this program has no claims of the kind {name}"))
    }

    pub(crate) fn owner(self, certificate: &Certificate) -> Result<&'static dyn Kind> {
        let kind = self.0.iter().find(|kind| kind.owns(certificate));
        (kind.copied()).context("this program does not know that kind of claim: use mucert-check")
    }

    /// The one whose reader recognises a file. `head` is not read if no kind has a reader.
    pub(crate) fn recognise(
        self,
        path: &Path,
        head: impl FnOnce() -> Result<Vec<u8>>,
    ) -> Result<Option<&'static dyn Kind>> {
        if self.profiles().all(|profile| profile.reader.is_none()) {
            return Ok(None);
        }
        let head = head()?;
        let recognises = |reader: Reader| (reader.recognises)(path, &head);
        let mut kinds = self.0.iter().copied();
        Ok(kinds.find(|kind| kind.profile().reader.is_some_and(recognises)))
    }
}
