//! Reads inputs, and names them after their content.

use super::folder::{Draft, Folder};
use super::index;
use crate::files::input;
use anyhow::{Context, Result, ensure};
use indicatif::ProgressBar;
use mucert_inputs::{Source, System};
use sha2::{Digest, Sha256};
use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::thread;

/// A formula or a data specification.
pub(super) struct Text {
    pub source: Source,
    /// What messages call it.
    pub shown: String,
    pub bytes: Vec<u8>,
    /// Its name in the archive.
    pub name: String,
}

pub(super) fn text(path: &Path, extension: &str) -> Result<Text> {
    plain_file(path)?;
    let (source, bytes) = (Source::open(path)?, input::bytes(path)?);
    let name = format!("{}.{extension}", index::hash(&bytes));
    Ok(Text {
        source,
        shown: path.display().to_string(),
        bytes,
        name,
    })
}

/// A pipe would block the suite, and give other bytes to each shard.
fn plain_file(path: &Path) -> Result<()> {
    let shown = path.display();
    ensure!(
        path.is_file() || !path.exists(),
        "{shown} is not a plain file"
    );
    Ok(())
}

/// The name in the archive of a model or game that another shard deals with.
pub(super) fn system_name(path: &Path) -> Result<String> {
    plain_file(path)?;
    let (shown, mut input) = input::open(path, &ProgressBar::hidden())?;
    let mut namer = Namer::default();
    io::copy(&mut input, &mut namer).with_context(|| format!("cannot read {shown}"))?;
    Ok(namer.finish())
}

/// Reads a model or game once: a second thread hashes and copies the very bytes that are parsed.
/// Returns its name in the archive, even if it cannot be parsed or copied.
pub(super) fn system(path: &Path, folder: &Folder) -> Result<(String, Result<(System, Draft)>)> {
    plain_file(path)?;
    let (shown, input) = input::open(path, &ProgressBar::hidden())?;
    let (sender, pieces) = mpsc::sync_channel(64);
    thread::scope(|scope| {
        let copier = thread::Builder::new().spawn_scoped(scope, || copy(pieces, folder))?;
        let mut tee = Tee {
            input,
            sender,
            broken: false,
        };
        let system = System::read(&shown, &mut tee);
        let system = match system {
            Err(error) if tee.broken => return Err(error.into()),
            system => system,
        };
        io::copy(&mut tee, &mut io::sink()).with_context(|| format!("cannot read {shown}"))?;
        drop(tee);
        let (name, draft) = copier.join().expect("copying does not panic");
        Ok((
            name,
            system
                .map_err(Into::into)
                .and_then(|system| Ok((system, draft?))),
        ))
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

/// Names a model or game: its SHA-256, and an extension by which other tools can open it.
#[derive(Default)]
struct Namer {
    sha: Sha256,
    /// The first visible characters. Leaving out the others deals with UTF-16 too.
    head: Vec<u8>,
}

impl Namer {
    fn update(&mut self, bytes: &[u8]) {
        self.sha.update(bytes);
        let visible = bytes.iter().filter(|byte| byte.is_ascii_graphic());
        self.head.extend(visible.take(64 - self.head.len()));
    }

    /// A line of `.fsm` that declares a parameter has a bracket before any comma, semicolon or
    /// quote. A game has brackets only in quotes.
    fn finish(self) -> String {
        let mut marks = self.head.iter().filter(|byte| b"(),;-\"".contains(byte));
        let extension = match [marks.next(), marks.next()] {
            [Some(b'('), Some(b',')] => "aut",
            [Some(b'(' | b'-'), _] => "fsm",
            _ => "pg",
        };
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
