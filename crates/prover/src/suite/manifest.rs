//! From the user's TOML to a list of claims.

use super::globs::{Glob, has_wildcard};
use anyhow::{Result, anyhow, ensure};
use mucert_check::Parity;
use mucert_inputs::{Source, escape};
use serde::Deserialize;
use std::collections::{HashMap, HashSet};
use std::path::{Component, Path, PathBuf};
use toml::Spanned;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Manifest {
    #[serde(default)]
    model: Vec<ModelEntry>,
    #[serde(default)]
    game: Vec<GameEntry>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct ModelEntry {
    file: Spanned<String>,
    data: Option<Spanned<String>>,
    #[serde(default)]
    holds: Vec<Spanned<String>>,
    #[serde(default)]
    fails: Vec<Spanned<String>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct GameEntry {
    file: Spanned<String>,
    #[serde(default)]
    min_parity: bool,
}

/// A file that the manifest names. It need not exist.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Input {
    pub path: PathBuf,
    /// What people see: safe to print, never absolute, and the same wherever the suite is run.
    pub name: String,
}

impl Input {
    fn real_path(&self) -> PathBuf {
        (self.path.canonicalize()).unwrap_or_else(|_| self.path.clone())
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Goal {
    Holds,
    Fails,
    Solve(Parity),
}

impl Goal {
    /// Its word in the index.
    pub(crate) fn word(self) -> &'static str {
        match self {
            Goal::Holds => "holds",
            Goal::Fails => "fails",
            Goal::Solve(Parity::Max) => "max-parity",
            Goal::Solve(Parity::Min) => "min-parity",
        }
    }
}

pub(crate) struct Claim {
    pub goal: Goal,
    /// The model or game.
    pub system: Input,
    pub formula: Option<Input>,
    pub data: Option<Input>,
    /// The formula's name, or the game's parity.
    pub title: String,
}

impl Claim {
    pub(crate) fn inputs(&self) -> [Option<&Input>; 3] {
        [
            Some(&self.system),
            self.formula.as_ref(),
            self.data.as_ref(),
        ]
    }
}

/// The claims in the manifest's order, in a group for each model or game file.
/// Globs leave out the `archive`.
pub(super) fn read(path: &Path, archive: &Path) -> Result<Vec<Vec<Claim>>> {
    let source = Source::open(path)?;
    let place = Place {
        path,
        archive,
        text: source.text(),
    };
    let manifest: Manifest = toml::from_str(place.text).map_err(|error| {
        let advice = match error.message().ends_with("expected a sequence") {
            true => ": write `[[model]]` and `[[game]]`, and lists as `holds = [\"a.mcf\"]`",
            false => "",
        };
        let offset = error.span().map_or(0, |span| span.start);
        place.fault(offset, &format!("{}{advice}", error.message()))
    })?;
    let mut claims = Vec::new();
    for entry in &manifest.model {
        place.model_claims(entry, &mut claims)?;
    }
    for entry in &manifest.game {
        let parity = if entry.min_parity {
            Parity::Min
        } else {
            Parity::Max
        };
        claims.extend(place.expand(&entry.file)?.into_iter().map(|system| Claim {
            goal: Goal::Solve(parity),
            system,
            formula: None,
            data: None,
            title: Goal::Solve(parity).word().to_owned(),
        }));
    }
    ensure!(
        !claims.is_empty(),
        "{} has no claims: add a [[model]] or a [[game]]",
        path.display()
    );
    Ok(group(claims))
}

/// Overlapping globs repeat claims, and several entries may name one model.
fn group(claims: Vec<Claim>) -> Vec<Vec<Claim>> {
    let (mut seen, mut numbers) = (HashSet::new(), HashMap::new());
    let mut groups: Vec<Vec<Claim>> = Vec::new();
    for claim in claims {
        if !seen.insert((claim.goal.word(), claim.inputs().map(|file| file.cloned()))) {
            continue;
        }
        let number = *numbers
            .entry(claim.system.real_path())
            .or_insert(groups.len());
        if number == groups.len() {
            groups.push(Vec::new());
        }
        groups[number].push(claim);
    }
    groups.iter_mut().for_each(|group| tell_apart(group));
    groups
}

/// Claims about one model with one formula differ in their data, so their titles name it.
fn tell_apart(group: &mut [Claim]) {
    let mut counts = HashMap::new();
    for claim in group.iter() {
        *counts.entry(claim.title.clone()).or_insert(0) += 1;
    }
    for claim in group {
        if let Some(data) = claim.data.as_ref().filter(|_| counts[&claim.title] > 1) {
            claim.title += &format!(" with {}", data.name);
        }
    }
}

/// The manifest's file.
struct Place<'a> {
    path: &'a Path,
    archive: &'a Path,
    text: &'a str,
}

impl Place<'_> {
    fn fault(&self, offset: usize, message: &str) -> anyhow::Error {
        let before = &self.text[..self.text.floor_char_boundary(offset)];
        let line = before.split('\n').count();
        let column = before.chars().rev().take_while(|&c| c != '\n').count() + 1;
        anyhow!(
            "{}:{line}:{column}: {}",
            self.path.display(),
            escape(message)
        )
    }

    fn model_claims(&self, entry: &ModelEntry, claims: &mut Vec<Claim>) -> Result<()> {
        let mut formulas = Vec::new();
        let mut goals = HashMap::new();
        for (goal, patterns) in [(Goal::Holds, &entry.holds), (Goal::Fails, &entry.fails)] {
            for pattern in patterns {
                for file in self.expand(pattern)? {
                    if *goals.entry(file.real_path()).or_insert(goal) != goal {
                        let message = format!("{} is in both `holds` and `fails`", file.name);
                        return Err(self.fault(pattern.span().start, &message));
                    }
                    formulas.push((goal, file));
                }
            }
        }
        if formulas.is_empty() {
            let message = "this model has no property: list its formulas in `holds` or `fails`";
            return Err(self.fault(entry.file.span().start, message));
        }
        let mut data = None;
        if let Some(pattern) = &entry.data {
            let mut files = self.expand(pattern)?;
            if files.len() > 1 {
                let message = format!("`data` is one file, but this matches {}", files.len());
                return Err(self.fault(pattern.span().start, &message));
            }
            data = files.pop();
        }
        for system in self.expand(&entry.file)? {
            claims.extend(formulas.iter().map(|(goal, formula)| Claim {
                goal: *goal,
                system: system.clone(),
                formula: Some(formula.clone()),
                data: data.clone(),
                title: formula.name.clone(),
            }));
        }
        Ok(())
    }

    /// The files of a path or glob, in the order of their names.
    fn expand(&self, pattern: &Spanned<String>) -> Result<Vec<Input>> {
        let text = pattern.get_ref();
        let fault = |cause: &str| self.fault(pattern.span().start, &format!("`{text}` {cause}"));
        let folder = self.path.parent().filter(|folder| *folder != Path::new(""));
        let folder = folder.unwrap_or(Path::new("."));
        let literal = folder.join(text);
        if !has_wildcard(text) || literal.is_file() {
            return Ok(vec![input(folder, Path::new(text))]);
        }
        let glob = Glob::new(text)
            .map_err(|error| fault(&format!("is not a valid glob: {}", error.msg)))?;
        let found = (glob.files(folder, self.archive))
            .map_err(|error| fault(&format!("cannot be searched: {error}")))?;
        let mut files: Vec<Input> = found.iter().map(|path| input(folder, path)).collect();
        if files.is_empty() {
            return Err(fault("matches no file; paths are relative to the manifest"));
        }
        files.sort_by(|a, b| a.name.cmp(&b.name));
        Ok(files)
    }
}

fn input(folder: &Path, path: &Path) -> Input {
    let real = folder.canonicalize().unwrap_or_default();
    let relative = path.strip_prefix(real).unwrap_or(path);
    let parts = relative
        .components()
        .filter(|part| *part != Component::CurDir);
    let mut parts: Vec<_> = parts
        .map(|part| part.as_os_str().to_string_lossy())
        .collect();
    if relative.has_root() {
        // Its last two parts tell most files apart, and say nothing of the machine.
        let kept = if parts.len() > 3 { 2 } else { 1 };
        parts.splice(..parts.len() - kept, ["…".into()]);
    }
    // Alone, `-` would mean standard input, and in the index that there is no file.
    let name = match parts.join("/") {
        name if name == "-" => "./-".to_owned(),
        name => name,
    };
    Input {
        path: match folder == Path::new(".") && path != Path::new("-") {
            true => path.to_owned(),
            false => folder.join(path),
        },
        name: escape(&name),
    }
}
