//! Finds the files of a glob, as a shell does.
//!
//! `glob::glob` will not do: it panics on a name that is not UTF-8, and `**` follows links.

use glob::{MatchOptions, Pattern, PatternError};
use std::path::{Path, PathBuf};
use std::{fs, io};

/// One component of a glob.
enum Part {
    Literal(PathBuf),
    Wildcard(Pattern),
    /// `**`: any number of folders that are neither hidden nor links.
    Folders,
}

pub(super) struct Glob(Vec<Part>);

pub(super) fn has_wildcard(text: &str) -> bool {
    text.contains(['*', '?', '['])
}

impl Glob {
    pub(super) fn new(text: &str) -> Result<Self, PatternError> {
        let mut parts = Vec::new();
        for component in Path::new(text).components() {
            parts.push(match &*component.as_os_str().to_string_lossy() {
                "**" => Part::Folders,
                name if has_wildcard(name) => Part::Wildcard(Pattern::new(name)?),
                name => Part::Literal(name.into()),
            });
        }
        if let Some(Part::Folders) = parts.last() {
            parts.push(Part::Wildcard(Pattern::new("*")?));
        }
        Ok(Glob(parts))
    }

    /// The matches, relative to `folder`. No wildcard stands for the folder `avoided`.
    pub(super) fn files(&self, folder: &Path, avoided: &Path) -> io::Result<Vec<PathBuf>> {
        let options = MatchOptions {
            require_literal_leading_dot: true,
            ..MatchOptions::new()
        };
        let (mut found, mut waiting) = (Vec::new(), vec![(PathBuf::new(), &self.0[..])]);
        while let Some((path, parts)) = waiting.pop() {
            let whole = folder.join(&path);
            match parts {
                [] if whole.is_symlink() || whole.exists() => {
                    found.extend((!whole.is_dir()).then_some(path));
                }
                [Part::Literal(name), rest @ ..] => waiting.push((path.join(name), rest)),
                [part, rest @ ..] if whole.is_dir() => {
                    for entry in fs::read_dir(&whole).map_err(|error| naming(&whole, error))? {
                        let entry = entry?;
                        let name = entry.file_name();
                        let text = name.to_string_lossy();
                        let (matches, next) = match part {
                            Part::Wildcard(pattern) => (pattern.matches_with(&text, options), rest),
                            _ => (entry.file_type()?.is_dir() && !text.starts_with('.'), parts),
                        };
                        if matches && !is_folder(&entry.path(), avoided) {
                            waiting.push((path.join(name), next));
                        }
                    }
                    if let Part::Folders = part {
                        waiting.push((path, rest));
                    }
                }
                _ => {}
            }
        }
        Ok(found)
    }
}

fn is_folder(path: &Path, folder: &Path) -> bool {
    path.is_dir() && folder.is_dir() && same_file::is_same_file(path, folder).unwrap_or(false)
}

fn naming(folder: &Path, error: io::Error) -> io::Error {
    io::Error::other(format!("{}: {error}", folder.display()))
}
