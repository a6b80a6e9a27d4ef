//! Reads models, games and specifications, converts designs, and names them after their content.

use crate::folder::{Draft, Folder};
use crate::index;
use anyhow::{Context, Result};
use indicatif::ProgressBar;
use mucert_claims::manifest::plain_file;
use mucert_claims::{Kinds, Loaded, NativeDesign, Reader};
use mucert_files::input;
use mucert_importing::{Conversion, Design, Opened, Options, Origin};
use mucert_vocabulary::doubt::Doubt;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Read, Write};
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::{mem, thread};

/// As much as the main thread has, on which a single proof runs.
pub(crate) const STACK: usize = 8 << 20;

/// How to get a model or game.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Recipe {
    /// The kind of claim that it is read for.
    pub kind: String,
    pub path: OsString,
    pub options: Options,
    /// Whether a claim has no `data`, and so takes that of a design.
    pub needs_declarations: bool,
}

/// What every shard must know of a model or game to write the index.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Stored {
    /// Its name in the archive.
    pub file: String,
    pub design: Option<Converted>,
}

/// The design that a model was converted from.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Converted {
    /// Its name in the archive.
    pub file: String,
    pub origin: Origin,
    pub notes: Vec<String>,
    pub declarations: Option<String>,
    pub has_added_start: bool,
}

/// A model or game that has been read, with its files for the archive.
pub(crate) struct Parsed {
    pub system: Loaded,
    pub warnings: Vec<Doubt>,
    pub drafts: Vec<Draft>,
}

impl Stored {
    pub(crate) fn unreadable() -> Self {
        Stored::plain(index::UNREADABLE.to_owned())
    }

    fn plain(file: String) -> Self {
        Stored { file, design: None }
    }
}

impl Recipe {
    fn reader(&self, kinds: Kinds) -> Result<Option<Reader>> {
        Ok(kinds.named(&self.kind)?.profile().reader)
    }
}

fn open(recipe: &Recipe) -> Result<Opened> {
    plain_file(recipe.path.as_ref())?;
    mucert_importing::open(recipe.path.as_ref(), &ProgressBar::hidden())
}

/// A file for a kind's own reader.
struct Native {
    shown: String,
    bytes: Vec<u8>,
    system: Result<Loaded>,
    stored: Stored,
}

impl Native {
    /// Even its name takes reading it, as the archive holds a dialect in the checker's format.
    fn read(recipe: &Recipe, reader: Reader) -> Result<Self> {
        plain_file(recipe.path.as_ref())?;
        let (shown, mut input) = input::open(recipe.path.as_ref(), &ProgressBar::hidden())?;
        let mut bytes = Vec::new();
        (input.read_to_end(&mut bytes)).with_context(|| format!("cannot read {shown}"))?;
        let system = Loaded::read(Some(reader), &shown, &bytes[..]);
        let name = |bytes: &[u8]| format!("{}.{}", index::hash(bytes), reader.extension);
        let mut stored = Stored::plain(name(&bytes));
        if let Some(design) = system.as_ref().ok().and_then(Loaded::native)
            && let Some(standard) = design.standard()
        {
            stored.design = Some(Converted {
                file: mem::replace(&mut stored.file, name(standard.text.as_bytes())),
                origin: Origin::plain(standard.origin),
                notes: design.notes(),
                declarations: None,
                has_added_start: false,
            });
        }
        Ok(Native {
            shown,
            bytes,
            system,
            stored,
        })
    }

    fn parsed(self, recipe: &Recipe, folder: &Folder) -> Result<Parsed> {
        let (system, Stored { file, design }) = (self.system?, &self.stored);
        let own = design.as_ref().map_or(file, |design| &design.file);
        let mut drafts = vec![folder.draft(own, &self.bytes)?];
        if let Some(standard) = system.native().and_then(NativeDesign::standard) {
            drafts.push(folder.draft(file, standard.text.as_bytes())?);
        }
        Ok(Parsed {
            warnings: system.admit(&self.shown, &recipe.options)?,
            system,
            drafts,
        })
    }
}

fn convert(design: &Design, recipe: &Recipe) -> Result<(Conversion, Converted)> {
    // A thread of the pool that waits for another pool would take on more models meanwhile.
    let mut conversion = thread::scope(|scope| {
        let convert = || design.convert(&recipe.options, &ProgressBar::hidden());
        let converter = thread::Builder::new()
            .stack_size(STACK)
            .spawn_scoped(scope, convert)?;
        converter.join().expect("converting does not panic")
    })?;
    let declarations =
        (recipe.needs_declarations).then(|| design.declarations(&mut conversion.warnings));
    let converted = Converted {
        file: format!(
            "{}.{}",
            index::hash(&design.bytes),
            design.language.extension()
        ),
        origin: conversion.origin(),
        notes: conversion.notes.clone(),
        declarations: declarations
            .flatten()
            .map(|source| source.text().to_owned()),
        has_added_start: conversion.space.has_added_start(),
    };
    Ok((conversion, converted))
}

/// Names a model or game that another shard deals with.
pub(crate) fn system_name(recipe: &Recipe, kinds: Kinds) -> Result<Stored> {
    if let Some(reader) = recipe.reader(kinds)? {
        return Ok(Native::read(recipe, reader)?.stored);
    }
    let mut namer = Namer::default();
    let design = match open(recipe)? {
        Opened::Plain(shown, mut input) => {
            io::copy(&mut input, &mut namer).with_context(|| format!("cannot read {shown}"))?;
            None
        }
        Opened::Design(design) => {
            let (conversion, converted) = convert(&design, recipe)?;
            conversion.space.write(conversion.format(), &mut namer)?;
            Some(converted)
        }
    };
    let file = namer.finish();
    Ok(Stored { file, design })
}

/// Reads a model or game. Returns its name in the archive, even if it cannot be parsed or copied.
pub(crate) fn system(
    recipe: &Recipe,
    kinds: Kinds,
    folder: &Folder,
) -> Result<(Stored, Result<Parsed>)> {
    if let Some(reader) = recipe.reader(kinds)? {
        let native = Native::read(recipe, reader)?;
        return Ok((native.stored.clone(), native.parsed(recipe, folder)));
    }
    let design = match open(recipe)? {
        Opened::Design(design) => design,
        Opened::Plain(shown, input) => {
            let (file, parsed) = read_and_copy(&shown, input, folder)?;
            let admitted = |mut parsed: Parsed| {
                parsed.warnings = parsed.system.admit(&shown, &recipe.options)?;
                Ok(parsed)
            };
            return Ok((Stored::plain(file), parsed.and_then(admitted)));
        }
    };
    let (conversion, converted) = convert(&design, recipe)?;
    let shown = format!("the model of {}", design.name);
    let (file, parsed) =
        conversion.stream(|text| read_and_copy(&shown, Box::new(text), folder))??;
    let parsed = parsed.and_then(|mut parsed| {
        parsed.warnings.extend(conversion.warnings);
        parsed
            .drafts
            .push(folder.draft(&converted.file, &design.bytes)?);
        Ok(parsed)
    });
    let design = Some(converted);
    Ok((Stored { file, design }, parsed))
}

/// Reads a text once: a second thread hashes and copies the very bytes that are parsed.
fn read_and_copy(
    shown: &str,
    input: Box<dyn Read>,
    folder: &Folder,
) -> Result<(String, Result<Parsed>)> {
    let (sender, pieces) = mpsc::sync_channel(64);
    thread::scope(|scope| {
        let copier = thread::Builder::new().spawn_scoped(scope, || copy(pieces, folder))?;
        let mut tee = Tee {
            input,
            sender,
            broken: false,
        };
        let system = Loaded::read(None, shown, &mut tee);
        let system = match system {
            Err(error) if tee.broken => return Err(error),
            system => system,
        };
        io::copy(&mut tee, &mut io::sink()).with_context(|| format!("cannot read {shown}"))?;
        drop(tee);
        let (name, draft) = copier.join().expect("copying does not panic");
        let parsed = system.and_then(|system| {
            let (warnings, drafts) = (Vec::new(), vec![draft?]);
            Ok(Parsed {
                system,
                warnings,
                drafts,
            })
        });
        Ok((name, parsed))
    })
}

fn copy(pieces: Receiver<Vec<u8>>, folder: &Folder) -> (String, Result<Draft>) {
    let (mut namer, mut file) = (Namer::default(), folder.temporary());
    for piece in pieces {
        namer.update(&piece);
        file = file.and_then(|file| {
            let mut plain: &File = file.file();
            plain
                .write_all(&piece)
                .with_context(|| folder.cannot_write())?;
            Ok(file)
        });
    }
    let name = namer.finish();
    (name.clone(), file.map(|file| Draft { file, name }))
}

/// Sends on a copy of all that is read.
struct Tee {
    input: Box<dyn Read>,
    sender: SyncSender<Vec<u8>>,
    broken: bool,
}

impl Read for Tee {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let most = buffer.len().min(1 << 18);
        let count = self
            .input
            .read(&mut buffer[..most])
            .inspect_err(|_| self.broken = true)?;
        self.sender
            .send(buffer[..count].to_vec())
            .map_err(io::Error::other)?;
        Ok(count)
    }
}

/// Names a model, game or specification: its SHA-256, and an extension by which other tools can
/// open it.
#[derive(Default)]
struct Namer {
    sha: Sha256,
    /// The first bytes.
    head: Vec<u8>,
}

impl Namer {
    fn update(&mut self, bytes: &[u8]) {
        self.sha.update(bytes);
        self.head.extend(bytes.iter().take(4096 - self.head.len()));
    }

    fn finish(self) -> String {
        let extension = mucert_importing::plain_extension(&self.head);
        format!("{:x}.{extension}", self.sha.finalize())
    }
}

impl Write for Namer {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.update(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
