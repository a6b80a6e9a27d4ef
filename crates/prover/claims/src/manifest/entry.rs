//! The tables of a manifest: their values with the place of each, and the files that their paths
//! stand for.

use super::globs::{Glob, has_wildcard};
use super::{File, Listed, plain_file};
use crate::{Kind, Kinds, Loaded, Reader};
use anyhow::{Result, anyhow, ensure};
use indicatif::ProgressBar;
use mucert_files::input;
use mucert_importing::Options;
use mucert_inputs::escape;
use serde::Deserialize;
use serde::de::{DeserializeOwned, IgnoredAny};
use std::io::Read;
use std::path::Path;
use toml::Spanned;
use toml::de::{DeTable, ValueDeserializer};

/// The file of a manifest.
pub struct Manifest<'a> {
    /// Where it is.
    pub path: &'a Path,
    /// Its TOML.
    pub text: &'a str,
    /// The folder that globs leave out.
    pub archive: &'a Path,
    /// The kinds whose entries it may have.
    pub kinds: Kinds,
}

impl Manifest<'_> {
    /// Its top level, which may have `keys` and the tables of the kinds.
    pub fn root(&self, keys: &[&str]) -> Result<Entry<'_>> {
        let table = DeTable::parse(self.text).map_err(|error| self.toml_fault(&error))?;
        let keys = [keys, &self.tables()].concat();
        Entry::new(self, table.into_inner(), 0, &keys)
    }

    /// Its kinds of entry, each between `before` and `after`, with `last` before the last.
    pub fn list_tables(&self, before: &str, after: &str, last: &str) -> String {
        let tables = self.tables().into_iter();
        let tables = Vec::from_iter(tables.map(|name| format!("{before}[[{name}]]{after}")));
        match &tables[..] {
            [others @ .., one] if !others.is_empty() => {
                format!("{} {last} {one}", others.join(", "))
            }
            _ => tables.concat(),
        }
    }

    fn tables(&self) -> Vec<&'static str> {
        let tables = self.kinds.profiles().filter_map(|profile| profile.table);
        tables.map(|table| table.name).collect()
    }

    fn fault(&self, offset: usize, message: &str) -> anyhow::Error {
        let before = &self.text[..self.text.floor_char_boundary(offset)];
        let line = before.split('\n').count();
        let column = before.chars().rev().take_while(|&c| c != '\n').count() + 1;
        let (path, message) = (self.path.display(), escape(message));
        anyhow!("{path}:{line}:{column}: {message}")
    }

    fn toml_fault(&self, error: &toml::de::Error) -> anyhow::Error {
        let mut message = error.message().to_owned();
        if message.ends_with("expected a sequence") {
            let tables = self.list_tables("`", "`", "and");
            message += &format!(": write {tables}, and lists as `holds = [\"a.mcf\"]`");
        }
        self.fault(error.span().map_or(0, |span| span.start), &message)
    }
}

/// One table of a manifest.
pub struct Entry<'a> {
    manifest: &'a Manifest<'a>,
    table: DeTable<'a>,
    start: usize,
}

impl<'a> Entry<'a> {
    fn new(
        manifest: &'a Manifest,
        table: DeTable<'a>,
        start: usize,
        keys: &[&str],
    ) -> Result<Self> {
        if let Some(key) = table.keys().find(|key| !keys.contains(&&**key.get_ref())) {
            let keys = keys.join("`, `");
            let message = format!("unknown field `{key}`, expected one of `{keys}`");
            return Err(manifest.fault(key.span().start, &message));
        }
        Ok(Entry {
            manifest,
            table,
            start,
        })
    }

    /// The entries `[[name]]` in it, which may have `keys`.
    pub fn entries(&self, name: &str, keys: &[&str]) -> Result<Vec<Entry<'a>>> {
        self.get::<Vec<IgnoredAny>>(name)?;
        let items = (self.table.get(name)).and_then(|items| items.get_ref().as_array());
        let mut entries = Vec::new();
        for item in items.into_iter().flatten() {
            let message = format!("this is no table: write `[[{name}]]`, and its keys below");
            let table = item.get_ref().as_table();
            let table = table.ok_or_else(|| self.fault(item, &message))?.clone();
            entries.push(Entry::new(self.manifest, table, item.span().start, keys)?);
        }
        Ok(entries)
    }

    /// The value of a key, if it has one.
    pub fn get<T: DeserializeOwned>(&self, key: &str) -> Result<Option<T>> {
        let value = self.table.get(key).cloned().map(ValueDeserializer::from);
        // As an `Option`, an error in a conversion after parsing gets the value's place too.
        let value = value.map_or(Ok(None), Option::deserialize);
        value.map_err(|error| self.manifest.toml_fault(&error))
    }

    /// The text of a key that it must have.
    pub fn require(&self, key: &str) -> Result<Spanned<String>> {
        let missing = || (self.manifest).fault(self.start, &format!("missing field `{key}`"));
        self.get(key)?.ok_or_else(missing)
    }

    /// An error at the place of a value.
    pub fn fault<T>(&self, value: &Spanned<T>, message: &str) -> anyhow::Error {
        self.manifest.fault(value.span().start, message)
    }

    /// The verdict in `expect`, which is "holds" by default.
    pub fn expected(&self) -> Result<bool> {
        match self.get::<Spanned<String>>("expect")? {
            Some(word) if word.get_ref() == "fails" => Ok(false),
            Some(word) if word.get_ref() != "holds" => {
                Err(self.fault(&word, "`expect` is \"holds\" or \"fails\""))
            }
            _ => Ok(true),
        }
    }

    /// The files of a path or glob, in the order of their names.
    pub fn files(&self, pattern: &Spanned<String>) -> Result<Vec<File>> {
        let (text, Manifest { path, archive, .. }) = (pattern.get_ref(), self.manifest);
        let fault = |cause: &str| self.fault(pattern, &format!("`{text}` {cause}"));
        let folder = path.parent().filter(|folder| *folder != Path::new(""));
        let folder = folder.unwrap_or(Path::new("."));
        let literal = folder.join(text);
        if !has_wildcard(text) || literal.is_file() {
            return Ok(vec![File::new(folder, Path::new(text))]);
        }
        let glob = Glob::new(text)
            .map_err(|error| fault(&format!("is not a valid glob: {}", error.msg)))?;
        let found = (glob.files(folder, archive))
            .map_err(|error| fault(&format!("cannot be searched: {error}")))?;
        let mut files: Vec<File> = found.iter().map(|path| File::new(folder, path)).collect();
        if files.is_empty() {
            return Err(fault("matches no file; paths are relative to the manifest"));
        }
        files.sort_by(|a, b| a.name.cmp(&b.name));
        Ok(files)
    }

    /// The same, with the node at which each model starts in its name.
    pub fn systems(&self, pattern: &Spanned<String>) -> Result<Vec<File>> {
        let initial = self.get::<String>("initial")?;
        let mut systems = self.files(pattern)?;
        for system in &mut systems {
            (system.name).extend(initial.iter().map(|node| format!(" from {}", escape(node))));
        }
        Ok(systems)
    }

    /// For each of those, a claim that is expected to hold, which the kind then completes.
    pub fn claims(
        &self,
        kind: &'static dyn Kind,
        pattern: &Spanned<String>,
    ) -> Result<Vec<Listed>> {
        let options = Options {
            initial: self.get("initial")?,
            max_states: self.get("max_states")?,
            ..Options::default()
        };
        let claim = |system| Listed {
            kind,
            system,
            right: None,
            formula: None,
            data: None,
            topic: None,
            expected: Some(true),
            title: kind.profile().name.to_owned(),
            options: options.clone(),
        };
        Ok(self.systems(pattern)?.into_iter().map(claim).collect())
    }

    /// The kind whose own reader recognises a file. One that cannot be read is the error of its
    /// claims, and not of the manifest.
    pub(crate) fn recognise(&self, file: &File) -> Option<&'static dyn Kind> {
        let head = || {
            let mut head = Vec::new();
            open(file)?.1.take(Reader::HEAD).read_to_end(&mut head)?;
            Ok(head)
        };
        self.manifest
            .kinds
            .recognise(&file.path, head)
            .unwrap_or_default()
    }
}

impl Listed {
    /// A claim for each property that the design states itself.
    pub(crate) fn own_properties(&self) -> Result<Vec<Listed>> {
        let Some(reader) = self.kind.profile().reader else {
            return Ok(Vec::new());
        };
        let (name, text) = open(&self.system)?;
        let names = Loaded::read(Some(reader), &name, text)?.properties();
        ensure!(
            !names.concat().contains(char::is_control),
            "{name} has a property with a control character in its name, \
             which the index of an archive cannot hold: rename it"
        );
        let claim = |name: String| Listed {
            title: escape(&name),
            topic: Some(name),
            ..self.clone()
        };
        Ok(names.into_iter().map(claim).collect())
    }
}

fn open(file: &File) -> Result<(String, Box<dyn Read>)> {
    plain_file(&file.path)?;
    input::open(&file.path, &ProgressBar::hidden())
}
