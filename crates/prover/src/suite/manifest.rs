//! From the user's TOML to a list of claims.

use anyhow::{Context, Result, anyhow, ensure};
use glob::{MatchOptions, Pattern};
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
}

impl Claim {
    pub(crate) fn inputs(&self) -> [Option<&Input>; 3] {
        [
            Some(&self.system),
            self.formula.as_ref(),
            self.data.as_ref(),
        ]
    }

    /// The formula's name, or the game's parity.
    pub(crate) fn title(&self) -> &str {
        self.formula
            .as_ref()
            .map_or(self.goal.word(), |file| &file.name)
    }
}

/// The claims in the manifest's order, in a group for each model or game file.
pub(super) fn read(path: &Path) -> Result<Vec<Vec<Claim>>> {
    let source = Source::open(path)?;
    let place = Place {
        path,
        text: source.text(),
    };
    let manifest: Manifest = toml::from_str(place.text)
        .map_err(|error| place.fault(error.span().map_or(0, |span| span.start), error.message()))?;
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
        let path = &claim.system.path;
        let real = path.canonicalize().unwrap_or_else(|_| path.clone());
        let number = *numbers.entry(real).or_insert(groups.len());
        if number == groups.len() {
            groups.push(Vec::new());
        }
        groups[number].push(claim);
    }
    groups
}

/// The manifest's file.
struct Place<'a> {
    path: &'a Path,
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
                    if *goals.entry(file.path.clone()).or_insert(goal) != goal {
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
        if !text.contains(['*', '?', '[']) || literal.is_file() {
            return Ok(vec![input(folder, Path::new(text))]);
        }
        // `glob` drops a leading `./`, so only a real path can be taken off its matches again.
        let real = folder.canonicalize()?;
        let prefix = real
            .to_str()
            .context("a glob needs a folder whose path is UTF-8")?;
        let whole = Path::new(&Pattern::escape(prefix)).join(text);
        let options = MatchOptions {
            require_literal_leading_dot: true,
            ..MatchOptions::new()
        };
        let matches = glob::glob_with(&whole.to_string_lossy(), options)
            .map_err(|error| fault(&format!("is not a valid glob: {}", error.msg)))?;
        let mut files = Vec::new();
        for found in matches {
            let found = found.map_err(|error| fault(&format!("cannot be searched: {error}")))?;
            if !found.is_dir() {
                files.push(input(folder, found.strip_prefix(&real).unwrap_or(&found)));
            }
        }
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
