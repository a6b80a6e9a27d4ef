//! The archive's folder. A file appears under its name only when it is whole, so a killed run
//! can resume and several shards can share the folder.

use crate::index::{
    self, ATTRIBUTES, ATTRIBUTES_TEXT, INDEX, INDEX_START, Line, NOTE, NOTE_START, NOTE_TEXT,
};
use crate::shard::Shard;
use anyhow::{Context, Result, bail, ensure};
use mucert_claims::Kinds;
use mucert_files::temporary::{TEMPORARY_PREFIX, Temporary};
use std::collections::HashSet;
use std::fs::{self, DirEntry, File};
use std::io::{self, BufRead, BufReader, Read, Seek, Write};
use std::path::{Path, PathBuf};

const ADVICE: &str = "give -o a new or empty folder";

pub(crate) struct Folder {
    path: PathBuf,
    shard: Shard,
    /// The inputs and certificates that were here before this run.
    found: HashSet<String>,
    /// The temporary files of runs that were killed.
    abandoned: Vec<String>,
}

/// A file that is written, and waits to be put under its name.
pub(crate) struct Draft {
    pub file: Temporary,
    pub name: String,
}

impl Folder {
    /// Takes a folder that is new, empty or an archive, and holds nothing of the user's. What the
    /// checker ignores is left alone. Nothing is changed yet.
    pub(crate) fn open(path: &Path, shard: Shard, kinds: Kinds) -> Result<Self> {
        let shown = path.display();
        let cannot = || format!("cannot write to {shown}");
        let (mut found, mut abandoned) = (HashSet::new(), Vec::new());
        for entry in fs::read_dir(path).with_context(cannot)? {
            let entry = entry.with_context(cannot)?;
            let name = entry.file_name().to_string_lossy().into_owned();
            if let Some(owner) = owner_of_temporary(&name) {
                // Another shard of this split may still be writing.
                if owner == shard || owner.count != shard.count {
                    abandoned.push(name);
                }
            } else if entry.file_type().is_ok_and(|kind| kind.is_file())
                && (index::is_stored_name(&name, kinds) || name == INDEX || name == NOTE)
            {
                found.insert(name);
            } else if !is_tolerated(&entry) && !name.starts_with(".nfs") {
                // NFS shows a replaced file under such a name while a shard has it open.
                bail!("{shown} holds {name}, which is no part of an archive: move it, or {ADVICE}");
            }
        }
        let (index, note) = (head(&path.join(INDEX)), head(&path.join(NOTE)));
        let version = index
            .strip_prefix("mucert archive ")
            .and_then(|rest| rest.lines().next());
        if let Some(Ok(2u32..)) = version.map(str::parse) {
            bail!("{shown} is an archive in a newer format: upgrade mucert, or {ADVICE}");
        }
        ensure!(
            found.is_empty() || index.starts_with(INDEX_START) || note.starts_with(NOTE_START),
            "{shown} is not empty, and is not an archive: {ADVICE}"
        );
        let path = path.to_owned();
        Ok(Folder {
            path,
            shard,
            found,
            abandoned,
        })
    }

    /// Makes the first changes, for a run of the claims in `lines`.
    pub(crate) fn begin(&self, lines: &[Line]) -> Result<()> {
        self.abandoned
            .iter()
            .try_for_each(|name| self.remove(name))?;
        // The note comes first: it marks the folder as ours if the run is killed.
        if !head(&self.path.join(NOTE)).starts_with(NOTE_START) {
            self.commit(self.draft(NOTE, NOTE_TEXT.as_bytes())?)?;
        }
        // The user's own may have more to say, as for Git LFS.
        if !self.path.join(ATTRIBUTES).exists() {
            self.commit(self.draft(ATTRIBUTES, ATTRIBUTES_TEXT.as_bytes())?)?;
        }
        // Should the first run be killed, the next one learns from this what its claims were.
        if self.certificates().next().is_none() && !self.path.join(INDEX).exists() {
            let (text, _) = index::text(NOTE_TEXT, lines);
            self.commit(self.draft(INDEX, text.as_bytes())?)?;
        }
        Ok(())
    }

    /// The folder that another process of this run has opened. It knows of no earlier files.
    pub(crate) fn join(path: &Path, shard: Shard) -> Self {
        Folder {
            path: path.to_owned(),
            shard,
            found: HashSet::new(),
            abandoned: Vec::new(),
        }
    }

    pub(crate) fn path(&self) -> &Path {
        &self.path
    }

    pub(crate) fn shard(&self) -> Shard {
        self.shard
    }

    /// The bytes of a file from an earlier run.
    pub(crate) fn earlier(&self, name: &str) -> Option<Vec<u8>> {
        fs::read(self.path.join(self.found.get(name)?)).ok()
    }

    pub(crate) fn has(&self, name: &str) -> bool {
        self.found.contains(name)
    }

    /// The names of the certificates from earlier runs.
    pub(crate) fn certificates(&self) -> impl Iterator<Item = &str> {
        let names = self.found.iter().map(String::as_str);
        names.filter(|name| name.ends_with(".cert"))
    }

    pub(crate) fn temporary(&self) -> Result<Temporary> {
        let Shard { number, count } = self.shard;
        Temporary::new(&self.path, &format!("{number}of{count}-"))
            .with_context(|| self.cannot_write())
    }

    pub(crate) fn cannot_write(&self) -> String {
        format!("cannot write to {}", self.path.display())
    }

    pub(crate) fn draft(&self, name: &str, bytes: &[u8]) -> Result<Draft> {
        let file = self.temporary()?;
        file.file()
            .write_all(bytes)
            .with_context(|| self.cannot_write())?;
        let name = name.to_owned();
        Ok(Draft { file, name })
    }

    /// Gives a draft its name. A file that already has these bytes is left as it is.
    pub(crate) fn commit(&self, Draft { file, name }: Draft) -> Result<()> {
        let path = self.path.join(name);
        if same_bytes(file.file(), &path).unwrap_or(false) {
            return Ok(());
        }
        let persisted = file.persist(&path);
        persisted.with_context(|| format!("cannot write {}", path.display()))
    }

    /// Removes the inputs and certificates of earlier runs that are not `listed`.
    pub(crate) fn remove_stale(&self, listed: &HashSet<&str>) -> Result<()> {
        let stored = (self.found.iter()).filter(|&name| name != INDEX && name != NOTE);
        let mut stale = stored.filter(|name| !listed.contains(name.as_str()));
        stale.try_for_each(|name| self.remove(name))
    }

    fn remove(&self, name: &str) -> Result<()> {
        let path = self.path.join(name);
        match fs::remove_file(&path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(()),
            removed => removed.with_context(|| format!("cannot remove {}", path.display())),
        }
    }
}

/// Makes the folder of an archive, if there is none.
pub(crate) fn create(path: &Path) -> Result<()> {
    let shown = path.display();
    ensure!(!path.is_file(), "{shown} is a file: {ADVICE}");
    fs::create_dir_all(path).with_context(|| format!("cannot write to {shown}"))
}

/// The start of a text, which is empty if the file cannot be read.
fn head(path: &Path) -> String {
    let mut head = Vec::new();
    let _ = File::open(path).and_then(|file| file.take(64).read_to_end(&mut head));
    String::from_utf8_lossy(&head).replace("\r\n", "\n")
}

/// Refuses inputs and reports in the archive, where they would be removed or fail the check.
pub fn keep_outside<'a>(archive: &Path, mut files: impl Iterator<Item = &'a Path>) -> Result<()> {
    let real = resolve(archive);
    if let Some(inside) = files.find(|file| resolve(file).starts_with(&real)) {
        let (inside, archive) = (inside.display(), archive.display());
        bail!("{inside} is inside {archive}, which must hold the archive alone: keep them apart");
    }
    Ok(())
}

/// Whether the checker passes over an entry, as `docs/reference/archives.md` lists them.
fn is_tolerated(entry: &DirEntry) -> bool {
    const NAMES: &str = ".git .gitattributes .gitignore .gitkeep .ds_store .appledouble __macosx \
                         icon\r thumbs.db ehthumbs.db desktop.ini .directory";
    let name = entry.file_name().to_string_lossy().to_ascii_lowercase();
    let is_known = NAMES.split(' ').any(|known| known == name);
    (is_known || name.starts_with("._") || name.ends_with(":zone.identifier"))
        && (entry.file_type()).is_ok_and(|kind| kind.is_file() || kind.is_dir())
}

fn owner_of_temporary(name: &str) -> Option<Shard> {
    let (shard, _) = name.strip_prefix(TEMPORARY_PREFIX)?.split_once('-')?;
    shard.replace("of", "/").parse().ok()
}

/// The absolute form of a path that need not exist, without the links in the part that does.
fn resolve(path: &Path) -> PathBuf {
    let mut real = Path::new(".").canonicalize().unwrap_or_default();
    for part in path.components() {
        if part == std::path::Component::ParentDir {
            real.pop();
        } else {
            real.push(part);
            real = real.canonicalize().unwrap_or(real);
        }
    }
    real
}

fn same_bytes(mut first: &File, second: &Path) -> io::Result<bool> {
    let second = File::open(second)?;
    first.rewind()?;
    let [mut first, mut second] =
        [first, &second].map(|file| BufReader::with_capacity(1 << 16, file));
    loop {
        let (a, b) = (first.fill_buf()?, second.fill_buf()?);
        let count = a.len().min(b.len());
        if count == 0 || a[..count] != b[..count] {
            return Ok(a.is_empty() && b.is_empty());
        }
        first.consume(count);
        second.consume(count);
    }
}
