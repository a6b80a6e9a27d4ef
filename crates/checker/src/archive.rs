//! A folder of claims, as `docs/archives.md` defines it.
//!
//! A file is opened only if the folder's own listing shows it as a plain file, so no name in
//! the index can lead out of the folder. The folder must not change during the check.

use crate::{Certificate, Certified, Checker, Failure, Parity, Reason};
use mucert_inputs::formula::Property;
use mucert_inputs::{Error, ErrorKind, Source, System};
use sha2::{Digest, Sha256};
use std::collections::{BTreeMap, BTreeSet};
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

const INDEX: &str = "index.txt";
const NOTE: &str = "README.txt";

/// What was certified, with the property unless it is about a game.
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
}

/// An archive with a whole index. Its claims have not been checked.
#[derive(Clone, Debug)]
pub struct Archive {
    folder: PathBuf,
    present: BTreeSet<String>,
    claims: Vec<Claim>,
    checksum: String,
}

impl Archive {
    /// Lists a folder and reads its index.
    pub fn open(folder: &Path) -> Result<Self, Failure> {
        let mut archive = Archive {
            folder: folder.to_owned(),
            present: list(folder)?,
            claims: Vec::new(),
            checksum: String::new(),
        };
        let index = archive.bytes(INDEX)?;
        let damaged = |fault| Reason::Damaged.because(format!("{INDEX} is damaged: {fault}"));
        let text = String::from_utf8_lossy(&index);
        let lines: Vec<&str> = text.split('\n').collect();
        let version = lines[0].strip_prefix("mucert archive ");
        if let Some(Ok(2u32..)) = version.map(str::parse) {
            let detail = "the archive's format is newer than version 1: upgrade mucert-check";
            return Err(Reason::NewerFormat.because(detail));
        }
        let ["mucert archive 1", note, ref claims @ .., last, ""] = lines[..] else {
            return Err(damaged("it was cut short, or its line ends were changed"));
        };
        let body = &index[..index.len().saturating_sub(last.len() + 1)];
        archive.checksum = format!("{:x}", Sha256::digest(body));
        if last != format!("checksum\t{}", archive.checksum) {
            return Err(damaged("its checksum is wrong, so it was altered"));
        }
        let claims: Option<Vec<Claim>> = claims.iter().copied().map(claim).collect();
        let claims = claims.filter(|claims| !claims.is_empty());
        archive.claims = claims.ok_or(damaged("it has no claim, or a line that is none"))?;
        if note != format!("note\t{:x}", Sha256::digest(archive.bytes(NOTE)?)) {
            return Err(Reason::Altered.because(format!("{NOTE} was altered")));
        }
        Ok(archive)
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
        mut report: impl FnMut(&Claim, &[String], &Outcome) -> Result<(), Failure>,
    ) -> Result<usize, Failure> {
        let mut by_model: BTreeMap<&str, Vec<&Claim>> = BTreeMap::new();
        let mut listed = BTreeSet::from([INDEX, NOTE]);
        for claim in &self.claims {
            by_model.entry(&claim.files[0]).or_default().push(claim);
            listed.extend(claim.files.iter().map(String::as_str));
        }
        listed.remove("-");
        let (mut surprises, mut failures) = (0, Vec::new());
        for (file, claims) in by_model {
            let system = self.input(file, |bytes| System::read(file, bytes));
            let warnings = system.as_ref().map_or(&[][..], System::warnings);
            for claim in claims {
                let outcome = self.certify(claim, &system);
                report(claim, warnings, &outcome)?;
                match outcome {
                    Ok((certified, _)) if certified.holds() == claim.holds => {}
                    Ok(_) => surprises += 1,
                    Err(failure) => failures.push(failure),
                }
            }
        }
        for file in self
            .present
            .iter()
            .filter(|file| !listed.contains(&file[..]))
        {
            failures.push(Reason::Unexpected.because(format!("{file} is not in {INDEX}")));
        }
        let worst = failures.into_iter().rev().max_by_key(Failure::exit_code);
        worst.map_or(Ok(surprises), Err)
    }

    fn certify(&self, claim: &Claim, system: &Result<System, Failure>) -> Outcome {
        let [_, formula, data, certificate] = &claim.files;
        let bytes = self.bytes(certificate)?;
        let certificate = Certificate::decode(&bytes)?;
        match (system.as_ref().map_err(Failure::clone)?, claim.parity) {
            (System::Game(game), Some(parity)) => {
                Ok((Checker::new().game(&certificate, game, parity)?, None))
            }
            (System::Model(model), None) => {
                // Hashed and parsed in two reads: the property is reported as it was parsed.
                let source = |file| self.input(file, |_| Source::open(&self.folder.join(file)));
                let data = (data != "-").then(|| source(data)).transpose()?;
                let property = Property::parse(&source(formula)?, data.as_ref())?;
                let property = property.for_model(model).unwrap_or(property);
                let certified = Checker::new().model(&certificate, model, Some(&property))?;
                Ok((certified, Some(property)))
            }
            _ => {
                Err(Reason::OtherModel
                    .because("the claim takes a game for a model, or the reverse"))
            }
        }
    }

    /// Parses a file that is named after its SHA-256, and hashes the bytes as they pass.
    fn input<T>(
        &self,
        file: &str,
        parse: impl FnOnce(&mut dyn Read) -> Result<T, Error>,
    ) -> Result<T, Failure> {
        let mut bytes = Hashing(self.file(file)?, Sha256::new());
        let parsed = parse(&mut bytes);
        io::copy(&mut bytes, &mut io::sink()).map_err(unreadable(file))?;
        if !file.starts_with(&format!("{:x}.", bytes.1.finalize())) {
            let detail = format!("{file} was altered: its name is not its SHA-256");
            return Err(Reason::Altered.because(detail));
        }
        Ok(parsed?)
    }

    fn bytes(&self, file: &str) -> Result<Vec<u8>, Failure> {
        let mut bytes = Vec::new();
        let read = self.file(file)?.read_to_end(&mut bytes);
        read.map_err(unreadable(file))?;
        Ok(bytes)
    }

    fn file(&self, file: &str) -> Result<File, Failure> {
        if !self.present.contains(file) {
            return Err(Reason::Missing.because(format!(
                "the archive has no {file}: it was removed, a shard was not merged, \
                 or `mucert suite` ended with an error"
            )));
        }
        Ok(File::open(self.folder.join(file)).map_err(unreadable(file))?)
    }
}

/// The names in a folder that holds only plain files.
fn list(folder: &Path) -> Result<BTreeSet<String>, Failure> {
    let (shown, mut names) = (folder.to_string_lossy(), BTreeSet::new());
    for entry in fs::read_dir(folder).map_err(unreadable(&shown))? {
        let entry = entry.map_err(unreadable(&shown))?;
        let name = entry.file_name().to_string_lossy().into_owned();
        if !name.is_ascii() || !entry.file_type().is_ok_and(|kind| kind.is_file()) {
            let detail = format!("{name} is not a plain file with an ASCII name");
            return Err(Reason::Unexpected.because(detail));
        }
        names.insert(name);
    }
    Ok(names)
}

fn claim(line: &str) -> Option<Claim> {
    let fields: Vec<String> = line.split('\t').map(str::to_owned).collect();
    let (names, files) = fields[1..].split_first_chunk::<3>()?;
    let files: [String; 4] = files.to_vec().try_into().ok()?;
    let (holds, parity) = match (&fields[0][..], &files[1][..], &files[2][..]) {
        ("holds", ..) => (Some(true), None),
        ("fails", ..) => (Some(false), None),
        ("max-parity", "-", "-") => (None, Some(Parity::Max)),
        ("min-parity", "-", "-") => (None, Some(Parity::Min)),
        _ => return None,
    };
    Some(Claim {
        holds,
        parity,
        names: names.clone(),
        files,
    })
}

fn unreadable(name: &str) -> impl Fn(io::Error) -> Error {
    move |error| Error::new(ErrorKind::Io, format!("cannot read {name}: {error}"))
}

struct Hashing(File, Sha256);

impl Read for Hashing {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.0.read(buffer)?;
        self.1.update(&buffer[..count]);
        Ok(count)
    }
}
