//! From the user's TOML to a list of claims.

use super::claim::{Claim, Goal, Scrutiny, group};
use super::globs::{Glob, has_wildcard};
use super::input::Input;
use super::limit::TimeLimit;
use crate::import::Options;
use anyhow::{Result, anyhow, ensure};
use mucert_check::Parity;
use mucert_inputs::{Source, escape};
use serde::Deserialize;
use std::collections::HashMap;
use std::num::NonZeroU64;
use std::path::Path;
use toml::Spanned;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Manifest {
    #[serde(default)]
    strict: bool,
    #[serde(default)]
    vacuity: bool,
    timeout: Option<TimeLimit>,
    max_states: Option<NonZeroU64>,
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
    initial: Option<String>,
    max_states: Option<NonZeroU64>,
    #[serde(default)]
    holds: Vec<Spanned<String>>,
    #[serde(default)]
    fails: Vec<Spanned<String>>,
    #[serde(default)]
    strict: bool,
    #[serde(default)]
    vacuity: bool,
    timeout: Option<TimeLimit>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct GameEntry {
    file: Spanned<String>,
    #[serde(default)]
    min_parity: bool,
    #[serde(default)]
    strict: bool,
    timeout: Option<TimeLimit>,
}

/// The claims in the manifest's order, in a group for each model or game file.
/// Globs leave out the `archive`, and `given` and `max_states` apply to every claim.
pub(super) fn read(
    path: &Path,
    archive: &Path,
    given: Scrutiny,
    max_states: Option<NonZeroU64>,
) -> Result<Vec<Vec<Claim>>> {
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
            scrutiny: Scrutiny {
                strict: entry.strict,
                vacuity: false,
                timeout: entry.timeout,
            },
            options: Options::default(),
        }));
    }
    ensure!(
        !claims.is_empty(),
        "{} has no claims: add a [[model]] or a [[game]]",
        path.display()
    );
    let common = given.or(Scrutiny {
        strict: manifest.strict,
        vacuity: manifest.vacuity,
        timeout: manifest.timeout,
    });
    for claim in &mut claims {
        claim.scrutiny = claim.scrutiny.or(common);
        let own = &mut claim.options.max_states;
        *own = own.or(max_states).or(manifest.max_states);
    }
    Ok(group(claims))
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
        let options = Options {
            initial: entry.initial.clone(),
            max_states: entry.max_states,
            threads: None,
        };
        for mut system in self.expand(&entry.file)? {
            system.name.extend(
                entry
                    .initial
                    .iter()
                    .map(|it| format!(" from {}", escape(it))),
            );
            claims.extend(formulas.iter().map(|(goal, formula)| Claim {
                goal: *goal,
                system: system.clone(),
                formula: Some(formula.clone()),
                data: data.clone(),
                title: formula.name.clone(),
                scrutiny: Scrutiny {
                    strict: entry.strict,
                    vacuity: entry.vacuity,
                    timeout: entry.timeout,
                },
                options: options.clone(),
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
            return Ok(vec![Input::new(folder, Path::new(text))]);
        }
        let glob = Glob::new(text)
            .map_err(|error| fault(&format!("is not a valid glob: {}", error.msg)))?;
        let found = (glob.files(folder, self.archive))
            .map_err(|error| fault(&format!("cannot be searched: {error}")))?;
        let mut files: Vec<Input> = found.iter().map(|path| Input::new(folder, path)).collect();
        if files.is_empty() {
            return Err(fault("matches no file; paths are relative to the manifest"));
        }
        files.sort_by(|a, b| a.name.cmp(&b.name));
        Ok(files)
    }
}
