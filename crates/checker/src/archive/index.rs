//! The index of an archive. Each of its claims stands for a command line.

use super::folder::{Folder, INDEX};
use crate::arguments::Arguments;
use crate::{Failure, Reason};
use mucert_text::read_all;
use sha2::{Digest, Sha256};
use std::collections::BTreeSet;

pub const NOTE: &str = "README.txt";

/// An index that is whole. Its claims have not been checked.
pub struct Index {
    pub claims: Vec<Entry>,
    /// Files that are never parsed, each with the model that is said to be converted from it.
    pub originals: Vec<[String; 2]>,
    /// The SHA-256 of the index without its last line. It pins every claim and every input.
    pub checksum: String,
}

/// One line of the index. Its files are named as in the folder.
pub struct Entry {
    /// The feature of its kind of claim.
    pub feature: &'static str,
    /// What the maker called the inputs. Nothing checks this.
    pub title: String,
    pub certificate: String,
    /// The model, game or specification, or both models.
    pub systems: Vec<String>,
    /// The data, if there is any, and the formula.
    pub sources: Vec<String>,
    pub given: Arguments,
}

impl Index {
    pub fn read(folder: &mut Folder) -> Result<Self, Failure> {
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
        let claims: Option<Vec<_>> = claims.iter().map(|line| entry(line, folder)).collect();
        let claims = claims.filter(|claims| !claims.is_empty());
        let claims = claims.ok_or(damaged("it has no claim, or a line that is none"))?;
        let hash = note.strip_prefix("note\t").unwrap_or_default();
        let note = folder.pinned(NOTE, hash, |bytes| read_all(NOTE, bytes))?;
        let not_text = |_| Reason::Damaged.because(format!("{NOTE} is not UTF-8"));
        let originals = originals(str::from_utf8(&note).map_err(not_text)?, &claims)?;
        Ok(Index {
            claims,
            originals,
            checksum,
        })
    }
}

fn entry(line: &str, folder: &Folder) -> Option<Entry> {
    let fields = Vec::from_iter(line.split('\t'));
    let [word, ref names @ .., system, formula, data, certificate] = *fields.as_array::<8>()?;
    let mut given = Arguments::default();
    let (mut systems, mut sources, mut title) = (vec![system], Vec::new(), names.join(" "));
    let feature = match (word, formula, data) {
        ("max-parity" | "min-parity", "-", "-") => "games",
        ("realizable" | "unrealizable", "-", "-") => "controllers",
        ("holds" | "fails", "-", _) if is_comparison(names[2], &mut given) => {
            systems.push(data);
            title = names[..2].join(" ");
            "comparisons"
        }
        ("holds" | "fails", ..) => {
            if data != "-" {
                sources.push(data);
                (given.options).insert("--data=", folder.path.join(data).into());
            }
            sources.push(formula);
            given.files =
                Vec::from([certificate, system, formula].map(|file| folder.path.join(file)));
            "formulas"
        }
        _ => return None,
    };
    given.options.extend(match word {
        "holds" | "realizable" => Some(("--expect=", "holds".into())),
        "fails" | "unrealizable" => Some(("--expect=", "fails".into())),
        _ => (word == "min-parity").then(|| ("--min-parity", "".into())),
    });
    Some(Entry {
        feature,
        title: title.trim_end_matches(" -").to_owned(),
        certificate: certificate.to_owned(),
        systems: systems.into_iter().map(String::from).collect(),
        sources: sources.into_iter().map(String::from).collect(),
        given,
    })
}

/// Whether a text names a comparison. If it does, `given` gets the options that ask for it.
#[cfg(feature = "comparisons")]
fn is_comparison(text: &str, given: &mut Arguments) -> bool {
    let Some(comparison) = crate::Comparison::parse(text) else {
        return false;
    };
    let option = match comparison.is_equivalence() {
        true => "--equivalence=",
        false => "--preorder=",
    };
    given.options.insert(option, comparison.name().into());
    if !comparison.hidden().is_empty() {
        (given.options).insert("--tau=", comparison.hidden().join(",").into());
    }
    true
}

/// This build cannot tell, so it refuses the claim as a comparison.
#[cfg(not(feature = "comparisons"))]
fn is_comparison(_: &str, _: &mut Arguments) -> bool {
    true
}

fn originals(note: &str, claims: &[Entry]) -> Result<Vec<[String; 2]>, Failure> {
    let mut originals = Vec::new();
    let models = BTreeSet::from_iter(claims.iter().flat_map(|claim| &claim.systems));
    for line in note
        .lines()
        .filter_map(|line| line.strip_prefix("original\t"))
    {
        let pair = line
            .split_once('\t')
            .map(|(file, model)| [file, model].map(str::to_owned));
        let Some(pair) = pair.filter(|[_, model]| models.contains(model)) else {
            let detail = format!("{NOTE} has an original that belongs to no model in {INDEX}");
            return Err(Reason::Damaged.because(detail));
        };
        originals.push(pair);
    }
    Ok(originals)
}
