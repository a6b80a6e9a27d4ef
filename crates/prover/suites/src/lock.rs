//! Keeps two runs out of one folder, unless they are different shards of one suite.
//!
//! Each run makes a file whose name says what it runs, and holds the system's lock on it. Only then
//! does it look for the files of others, so of two runs at least one sees the other. The system
//! drops the lock of a killed run, so a file that nobody has locked counts for nothing. The folder
//! itself will not do for the lock, as NFS passes on to other machines only locks on plain files.

use crate::index::{self, Line};
use crate::shard::Shard;
use anyhow::{Context, Result, bail};
use mucert_files::leftover::Leftover;
use std::collections::HashMap;
use std::fs::{self, File, TryLockError};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, Read};
use std::path::Path;
use std::thread;
use std::time::Duration;

/// The checker passes over every name that starts with `._`.
const PREFIX: &str = "._mucert-lock-";
/// Two runs that start together may each see the other. Both step back, at most so many times.
const ATTEMPTS: usize = 8;
/// So many bytes at the start of an input stand for it, with its length.
const SAMPLE: u64 = 1 << 20;

/// Held for as long as a run uses the folder.
pub(crate) struct Lock {
    // Closed first, as NFS keeps a removed file under another name while it is open.
    _file: File,
    name: Leftover,
}

impl Lock {
    pub(crate) fn take(folder: &Path, lines: &[Line], shard: Shard) -> Result<Self> {
        let shown = folder.display();
        let suite = match shard.count {
            1 => "whole".to_owned(),
            _ => fingerprint(lines),
        };
        let family = format!("{PREFIX}{suite}-{}-", shard.count);
        let own = format!("{family}{}-", shard.number);
        let mut rival = None;
        for attempt in 0..ATTEMPTS {
            let cannot = || format!("cannot write to {shown}");
            let (lock, is_held) = Lock::new(folder, &own).with_context(cannot)?;
            let mut others = lock.others(folder).with_context(cannot)?.into_iter();
            rival = others.find(|name| name.starts_with(&own) || !name.starts_with(&family));
            if is_held && rival.is_none() {
                return Ok(lock);
            }
            drop(lock);
            let pause = RandomState::new().hash_one(attempt) % 100;
            thread::sleep(Duration::from_millis(pause));
        }
        let what = match rival {
            Some(name) if shard.count > 1 && name.starts_with(&own) => "the same shard",
            _ if shard.count > 1 => "other claims, other inputs or another number of shards",
            _ => "its own claims",
        };
        bail!(
            "{shown} is locked: another `mucert suite` is writing to it, with {what}. \
             Wait until that has ended, or give -o another folder"
        )
    }

    /// Also says whether it is held: another run may take the file for abandoned before that.
    fn new(folder: &Path, prefix: &str) -> io::Result<(Self, bool)> {
        let mut names = tempfile::Builder::new();
        let create = |path: &Path| File::create_new(path);
        let (file, name) =
            Leftover::make(|| Ok(names.prefix(prefix).make_in(folder, create)?.keep()?))?;
        let is_held = match file.try_lock() {
            Ok(()) => name.path().exists(),
            Err(TryLockError::WouldBlock) => false,
            // The file system has no locks, and a suite must still run there.
            Err(TryLockError::Error(_)) => true,
        };
        Ok((Lock { _file: file, name }, is_held))
    }

    /// The names of the other locks that are held. Those that are not are removed.
    fn others(&self, folder: &Path) -> io::Result<Vec<String>> {
        let mut held = Vec::new();
        for entry in fs::read_dir(folder)? {
            let entry = entry?;
            let name = entry.file_name();
            let is_own = self.name.path().file_name() == Some(&name);
            let name = name.to_string_lossy().into_owned();
            if is_own || !name.starts_with(PREFIX) || !entry.path().is_file() {
                continue;
            }
            let file = match File::open(entry.path()) {
                Err(error) if error.kind() == io::ErrorKind::NotFound => continue,
                file => file?,
            };
            match file.try_lock_shared() {
                Err(TryLockError::WouldBlock) => held.push(name),
                _ => drop(fs::remove_file(entry.path())),
            }
        }
        Ok(held)
    }
}

/// The same for all shards of a suite, wherever each has its copy of the inputs.
fn fingerprint(lines: &[Line]) -> String {
    let (mut text, mut samples) = (index::text("", lines).0, HashMap::new());
    for input in lines.iter().flat_map(|(claim, _)| claim.inputs()).flatten() {
        // An input that cannot be read is the error of its own claims.
        let read = || sample(&input.path).unwrap_or_default();
        text += samples.entry(&input.path).or_insert_with(read);
    }
    index::hash(text)[..32].to_owned()
}

fn sample(path: &Path) -> io::Result<String> {
    let mut bytes = Vec::new();
    if path.is_file() {
        let file = File::open(path)?;
        bytes.extend(file.metadata()?.len().to_le_bytes());
        file.take(SAMPLE).read_to_end(&mut bytes)?;
    }
    Ok(index::hash(bytes))
}
