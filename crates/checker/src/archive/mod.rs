//! A folder of claims, as `docs/reference/archives.md` defines it.

mod folder;

use crate::{Certificate, Certified, Checker, Comparison, Failure, Parity, Reason};
use folder::{Folder, INDEX, read_all};
use mucert_inputs::formula::Property;
use mucert_inputs::{Source, System};
use sha2::{Digest, Sha256};
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

const NOTE: &str = "README.txt";

/// What was certified, with the property if it is about one.
type Outcome = Result<(Certified, Option<Property>), Failure>;

/// One line of an archive's index.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Claim {
    /// The verdict that the archive's maker expects. `None` for a game.
    pub holds: Option<bool>,
    /// How a game is played. `None` for a property.
    pub parity: Option<Parity>,
    /// What the maker called the model or game, the formula and the data. Nothing checks these.
    pub names: [String; 3],
    /// The model or game, formula, data and certificate in the folder; `-` where there is none.
    pub files: [String; 4],
    /// What is asked of two models. They are then the first two names, and files 0 and 2.
    pub comparison: Option<Comparison>,
    /// Whether the claim is about the specification of a controller, which is then file 0.
    pub synthesis: bool,
}

/// An archive with a whole index. Its claims have not been checked.
#[derive(Clone, Debug)]
pub struct Archive {
    folder: Folder,
    claims: Vec<Claim>,
    /// Files that are never parsed, each with the model that is said to be converted from it.
    originals: Vec<[String; 2]>,
    checksum: String,
}

impl Archive {
    /// Lists a folder and reads its index.
    pub fn open(folder: &Path) -> Result<Self, Failure> {
        let mut folder = Folder::list(folder)?;
        let index = folder.index()?;
        let damaged = |fault| Reason::Damaged.because(format!("{INDEX} is damaged: {fault}"));
        let text = str::from_utf8(&index).map_err(|_| damaged("it is not UTF-8"))?;
        let lines: Vec<&str> = text.split('\n').collect();
        let version = lines[0].strip_prefix("mucert archive ");
        if let Some(Ok(2u32..)) = version.map(str::parse) {
            let detail = "the archive's format is newer than version 1: upgrade mucert-check";
            return Err(Reason::NewerFormat.because(detail));
        }
        let ["mucert archive 1", note, ref claims @ .., last, ""] = lines[..] else {
            return Err(damaged("it was cut short, or is no index"));
        };
        let body = &index[..index.len().saturating_sub(last.len() + 1)];
        let checksum = format!("{:x}", Sha256::digest(body));
        if last != format!("checksum\t{checksum}") {
            return Err(damaged("its checksum is wrong, so it was altered"));
        }
        let claims: Option<Vec<Claim>> = claims.iter().copied().map(claim).collect();
        let claims = claims.filter(|claims| !claims.is_empty());
        let claims = claims.ok_or(damaged("it has no claim, or a line that is none"))?;
        let hash = note.strip_prefix("note\t").unwrap_or_default();
        let note = folder.pinned(NOTE, hash, |bytes| read_all(NOTE, bytes))?;
        let not_text = |_| Reason::Damaged.because(format!("{NOTE} is not UTF-8"));
        let originals = originals(str::from_utf8(&note).map_err(not_text)?, &claims)?;
        Ok(Archive {
            folder,
            claims,
            originals,
            checksum,
        })
    }

    /// The SHA-256 of the index without its last line. It pins every claim and every input.
    pub fn checksum(&self) -> &str {
        &self.checksum
    }

    /// Checks every claim, and gives `report` each one with the warnings about its model or game,
    /// and its outcome. If all are certified and the folder holds nothing else, returns how many
    /// do not have the expected verdict.
    pub fn check(
        &self,
        report: impl FnMut(&Claim, &[String], &Outcome) -> Result<(), Failure>,
    ) -> Result<usize, Failure> {
        Ok(self.check_with_remarks(report)?.0)
    }

    /// As [`check`](Self::check). It also returns a line for each original and for each thing that
    /// was tolerated, which must be escaped before it is printed.
    pub fn check_with_remarks(
        &self,
        mut report: impl FnMut(&Claim, &[String], &Outcome) -> Result<(), Failure>,
    ) -> Result<(usize, BTreeSet<String>), Failure> {
        let mut folder = self.folder.clone();
        let mut by_model: BTreeMap<&str, Vec<&Claim>> = BTreeMap::new();
        let mut listed = BTreeSet::from([INDEX, NOTE]);
        for claim in &self.claims {
            by_model.entry(&claim.files[0]).or_default().push(claim);
            listed.extend(claim.files.iter().map(String::as_str));
        }
        listed.remove("-");
        let (mut surprises, mut failures) = (0, Vec::new());
        for (file, claims) in by_model {
            let system = folder.input(file, |bytes| System::read(file, bytes));
            #[expect(
                clippy::disallowed_methods,
                reason = "`certify` gives the failure to each claim"
            )]
            let warnings = system.as_ref().map_or(&[][..], System::warnings);
            for claim in claims {
                let mut warnings = warnings.to_vec();
                let outcome = certify(&mut folder, claim, &system, &mut warnings);
                report(claim, &warnings, &outcome)?;
                match outcome {
                    Ok((certified, _)) if certified.holds() == claim.holds => {}
                    Ok(_) => surprises += 1,
                    Err(failure) => failures.push(failure),
                }
            }
        }
        for [file, model] in &self.originals {
            listed.insert(file);
            if let Err(failure) = folder.input(file, |_| Ok(())) {
                failures.push(failure);
            }
            folder.remarks.insert(format!(
                "original: {model} is said to be converted from {file}; \
                 the conversion is not certified"
            ));
        }
        for file in folder.present.iter().filter(|it| !listed.contains(&it[..])) {
            failures.push(Reason::Unexpected.because(format!("{file} is not in {INDEX}")));
        }
        let worst = failures.into_iter().rev().max_by_key(Failure::exit_code);
        worst.map_or(Ok((surprises, folder.remarks)), Err)
    }
}

fn certify(
    folder: &mut Folder,
    claim: &Claim,
    system: &Result<System, Failure>,
    warnings: &mut Vec<String>,
) -> Outcome {
    let [_, formula, data, certificate] = &claim.files;
    let bytes = folder.bytes(certificate)?;
    let certificate = Certificate::decode(&bytes)?;
    let confused = || {
        Reason::OtherModel.because(match (claim.synthesis, system) {
            (true, _) | (_, Ok(System::Specification(_))) => {
                "the claim takes a specification for a model or game, or the reverse"
            }
            _ => "the claim takes a game for a model, or the reverse",
        })
    };
    let system = system.as_ref().map_err(Failure::clone)?;
    match (system, claim.parity, &claim.comparison) {
        (System::Specification(specification), ..) if claim.synthesis => {
            Ok((Checker::new().synthesis(&certificate, specification)?, None))
        }
        (System::Model(left), _, Some(comparison)) => {
            let other = folder.input(data, |bytes| System::read(data, bytes))?;
            warnings.extend_from_slice(other.warnings());
            let right = other.into_model(data).map_err(|_| confused())?;
            let certified = Checker::new().comparison(&certificate, left, &right, comparison)?;
            Ok((certified, None))
        }
        (System::Game(game), Some(parity), _) => {
            Ok((Checker::new().game(&certificate, game, parity)?, None))
        }
        (System::Model(model), None, None) if !claim.synthesis => {
            // Hashed and parsed in two reads: the property is reported as it was parsed.
            let path = folder.path.clone();
            let mut source = |file| folder.input(file, |_| Source::open(&path.join(file)));
            let data = (data != "-").then(|| source(data)).transpose()?;
            let wanted = Property::parse(&source(formula)?, data.as_ref())?;
            let mut checked = None;
            let state = |property: &Property| {
                checked = Some(property.clone());
                Ok(())
            };
            let certified =
                Checker::new().model_stating(&certificate, model, Some(&wanted), state)?;
            Ok((certified, checked))
        }
        _ => Err(confused()),
    }
}

fn claim(line: &str) -> Option<Claim> {
    let fields: Vec<String> = line.split('\t').map(str::to_owned).collect();
    let (names, files) = fields[1..].split_first_chunk::<3>()?;
    let files = files.as_array::<4>()?.clone();
    let (holds, parity) = match (&fields[0][..], &files[1][..], &files[2][..]) {
        ("holds", ..) => (Some(true), None),
        ("fails", ..) => (Some(false), None),
        ("realizable", "-", "-") => (Some(true), None),
        ("unrealizable", "-", "-") => (Some(false), None),
        ("max-parity", "-", "-") => (None, Some(Parity::Max)),
        ("min-parity", "-", "-") => (None, Some(Parity::Min)),
        _ => return None,
    };
    let synthesis = fields[0].ends_with("realizable");
    let may_compare = holds.is_some() && !synthesis && files[1] == "-";
    let comparison = Comparison::parse(&names[2]).filter(|_| may_compare);
    Some(Claim {
        holds,
        parity,
        names: names.clone(),
        files,
        comparison,
        synthesis,
    })
}

fn originals(note: &str, claims: &[Claim]) -> Result<Vec<[String; 2]>, Failure> {
    let mut originals = Vec::new();
    for line in note.lines().filter_map(|it| it.strip_prefix("original\t")) {
        let is_right = |claim: &Claim, model| claim.comparison.is_some() && claim.files[2] == model;
        let is_claimed =
            |model| (claims.iter()).any(|it| it.files[0] == model || is_right(it, model));
        let Some((file, model)) = line.split_once('\t').filter(|it| is_claimed(it.1)) else {
            let detail = format!("{NOTE} has an original that belongs to no model in {INDEX}");
            return Err(Reason::Damaged.because(detail));
        };
        originals.push([file, model].map(str::to_owned));
    }
    Ok(originals)
}
