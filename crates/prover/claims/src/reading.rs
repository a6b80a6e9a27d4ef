//! The MODEL argument of a command: read under a progress bar, and converted if it is a design.

use crate::{Input, Kind, Kinds, Loaded, Log, NativeDesign, Reader, terminal};
use anyhow::{Context, Result};
use indicatif::ProgressBar;
use mucert_importing::{Conversion, Design, Opened, Options};
use mucert_inputs::Source;
use mucert_vocabulary::doubt::Doubt;
use std::io::{self, Cursor, Read};
use std::mem;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// A file of which only the start has been read, unless it is a design.
pub struct Reading {
    path: String,
    opened: Opened,
    reader: Option<Reader>,
    bar: ProgressBar,
    /// They wait, as the conversion may fail for the same cause.
    warnings: Vec<Doubt>,
}

impl Reading {
    /// Opens a file, or standard input for `-`.
    pub fn open(path: &Path) -> Result<Self> {
        let bar = progress(path);
        let opened = mucert_importing::open(path, &bar)?;
        if matches!(opened, Opened::Design(_)) {
            bar.finish_and_clear();
        }
        Ok(Reading {
            path: path.to_string_lossy().into_owned(),
            opened,
            reader: None,
            bar,
            warnings: Vec::new(),
        })
    }

    /// The design, if the file needs a conversion.
    pub fn design(&self) -> Option<&Design> {
        match &self.opened {
            Opened::Design(design) => Some(design),
            Opened::Plain(..) => None,
        }
    }

    /// The kind whose own reader recognises the file, and will now read it.
    pub(crate) fn recognise(&mut self, kinds: Kinds) -> Result<Option<&'static dyn Kind>> {
        let path = PathBuf::from(&self.path);
        let kind = kinds.recognise(&path, || Ok(self.peek(Reader::HEAD)?.to_vec()))?;
        self.read_with(kind.and_then(|kind| kind.profile().reader));
        Ok(kind)
    }

    /// Has a kind's own reader, if it has one, take the file as it is.
    pub(crate) fn read_with(&mut self, reader: Option<Reader>) {
        self.reader = reader;
        if let (Opened::Design(design), Some(_)) = (&mut self.opened, reader) {
            let text = Cursor::new(mem::take(&mut design.bytes));
            self.opened = Opened::Plain(design.name.clone(), Box::new(text));
        }
    }

    /// The declarations for formulas about it: those of `--data`, or else a design's own.
    pub(crate) fn data(&mut self, given: Option<&Path>) -> Result<Option<Source>> {
        Ok(match (given, &self.opened) {
            (Some(path), _) => Some(Source::open(path)?),
            (None, Opened::Design(design)) => design.declarations(&mut self.warnings),
            (None, Opened::Plain(..)) => None,
        })
    }

    /// The first bytes of the text. They are kept, as standard input can be read only once.
    pub(crate) fn peek(&mut self, most: u64) -> Result<Arc<[u8]>> {
        let (name, input) = match &mut self.opened {
            Opened::Plain(name, input) => (name, input),
            Opened::Design(Design { bytes, .. }) => {
                return Ok(bytes[..most.min(bytes.len() as u64) as usize].into());
            }
        };
        let mut bytes = Vec::new();
        let read = input.by_ref().take(most).read_to_end(&mut bytes);
        read.with_context(|| format!("cannot read {name}"))?;
        let (bytes, rest) = (Arc::from(bytes), mem::replace(input, Box::new(io::empty())));
        *input = Box::new(Cursor::new(Arc::clone(&bytes)).chain(rest));
        Ok(bytes)
    }

    /// Reads the rest.
    pub fn load(self, options: &Options, log: &mut Log) -> Result<Input> {
        let (system, origin) = match self.opened {
            Opened::Plain(name, text) => {
                let system = Loaded::read(self.reader, &name, text);
                self.bar.finish_and_clear();
                let system = system?;
                log.warn(system.admit(&name, options)?);
                log.note(&system.native().map_or(Vec::new(), NativeDesign::notes));
                (system, None)
            }
            Opened::Design(design) => {
                let conversion = convert(&design, options, log)?;
                log.warn(self.warnings);
                let name = format!("the model of {}", design.name);
                let read = || conversion.stream(|text| Loaded::read(None, &name, text));
                (log.working("converting", read)??, Some(conversion.origin()))
            }
        };
        Ok(Input {
            name: self.path,
            origin,
            system,
        })
    }
}

pub(crate) fn progress(path: &Path) -> ProgressBar {
    match path.metadata().ok().filter(|file| file.is_file()) {
        Some(file) => terminal::progress(
            Some(file.len()),
            "reading {wide_bar} {bytes}/{total_bytes} {eta}",
        ),
        None => terminal::progress(None, "reading {spinner} {bytes}"),
    }
}

/// Converts a design, and logs its warnings and notes.
pub fn convert(design: &Design, options: &Options, log: &mut Log) -> Result<Conversion> {
    let template = "exploring {spinner} {human_pos} states {elapsed}";
    let mut conversion = terminal::spinning(template, |bar| design.convert(options, bar))?;
    log.warn(mem::take(&mut conversion.warnings));
    log.note(&conversion.notes);
    Ok(conversion)
}
