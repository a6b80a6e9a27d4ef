//! The words of the command line. The options are those that the kinds of claim name.

use crate::kinds::KINDS;
use mucert_text::{Error, ErrorKind};
use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

/// The options that belong to no kind of claim.
const COMMON: &str = "--strict --solution= --archive= -h --help -V --version";

#[derive(Debug, Default)]
pub struct Arguments {
    /// The certificate comes first.
    pub files: Vec<PathBuf>,
    /// By the names that [`KINDS`] has for them.
    pub options: BTreeMap<&'static str, OsString>,
}

impl Arguments {
    pub fn parse(mut words: impl Iterator<Item = OsString>) -> Result<Self, Error> {
        let of_kinds = KINDS.iter().flat_map(|row| row.options).copied();
        let known =
            |name: &str| (COMMON.split(' ').chain(of_kinds.clone())).find(|&own| own == name);
        let mut given = Arguments::default();
        while let Some(word) = words.next() {
            let text = word.to_string_lossy();
            let attached = word.to_str().and_then(|word| word.split_once('='));
            let name = attached.map_or(&*text, |(name, _)| name);
            if let Some(option) = known(&format!("{name}=")) {
                let value = attached.map(|(_, value)| value.into());
                match value.or_else(|| words.next()) {
                    Some(value) if !given.has(option) => given.options.insert(option, value),
                    _ => return Err(usage(&format!("{name} takes one value, once"))),
                };
            } else if let Some(flag) = known(&text) {
                given.options.insert(flag, OsString::new());
            } else if text == "--" {
                given.files.extend(words.by_ref().map(PathBuf::from));
            } else if text.starts_with('-') && text != "-" {
                return Err(usage(&format!("unknown option {text}")));
            } else {
                given.files.push(word.into());
            }
        }
        let named = ["--data=", "--solution="].map(|option| given.path(option));
        let files = (given.files.iter().map(PathBuf::as_path)).chain(named.into_iter().flatten());
        if files.filter(|&file| file == "-").count() > 1 {
            return Err(usage("only one file can be `-`, standard input"));
        } else if !matches!(given.text("--expect=")?, None | Some("holds" | "fails")) {
            return Err(usage("--expect takes holds or fails"));
        }
        Ok(given)
    }

    pub fn has(&self, option: &str) -> bool {
        self.options.contains_key(option)
    }

    /// Whether all options that were given, but `--strict`, are among these. An option that does
    /// not apply must be refused, lest the auditor think that it was checked.
    pub fn has_only(&self, options: &[&str]) -> bool {
        (self.options.keys()).all(|name| *name == "--strict" || options.contains(name))
    }

    /// The value of an option that names a file.
    pub fn path(&self, option: &str) -> Option<&Path> {
        self.options.get(option).map(Path::new)
    }

    /// The value of any other option.
    pub fn text(&self, option: &str) -> Result<Option<&str>, Error> {
        let fault = |word| usage(&format!("{word:?} is not UTF-8: type it in a UTF-8 locale"));
        let word = self.options.get(option);
        (word.map(|word| word.to_str().ok_or_else(|| fault(word)))).transpose()
    }
}

pub fn usage(fault: &str) -> Error {
    let message = format!("{fault}; see `mucert-check --help`");
    Error::new(ErrorKind::Invalid, message)
}
