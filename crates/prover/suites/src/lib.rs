//! Many claims in one run, and the archive that holds their certificates.
//!
//! The archive's bytes depend only on the manifest and the inputs. Every shard writes the same
//! complete index, and only the certificates and inputs of its own claims.
//!
//! | file | job |
//! |---|---|
//! | `manifest.rs`, `claim.rs`, `shard.rs` | the claims, and which of them to run |
//! | `index.rs`, `folder.rs`, `lock.rs`, `losses.rs` | the archive, and what protects it |
//! | `storing.rs`, `texts.rs` | the inputs, as the archive holds them |
//! | `job.rs`, `outcome.rs` | one claim, put to the driver of `mucert-claims` |
//! | `worker.rs`, `pool.rs` | the same in processes that can be stopped |
//! | `loader.rs`, `schedule.rs` | each model is read once, and its claims run in parallel |
//! | `junit.rs` | the report for build servers |

mod claim;
mod folder;
mod index;
mod job;
pub mod junit;
mod loader;
mod lock;
mod losses;
mod manifest;
mod outcome;
mod pool;
mod schedule;
mod shard;
mod storing;
mod texts;
mod worker;

pub use claim::{Claim, Policy};
pub use folder::keep_outside;
pub use outcome::{Fault, Outcome, Verdict};
pub use shard::Shard;
pub use worker::{WORKER_COMMAND, serve};

use anyhow::Result;
use folder::Folder;
use lock::Lock;
use mucert_claims::Kinds;
use mucert_claims::manifest::{File, Manifest};
use std::collections::HashSet;
use std::num::{NonZeroU64, NonZeroUsize};
use std::path::{Path, PathBuf};

/// A manifest that has been read, and the part of it that is to be run.
pub struct Suite {
    manifest: PathBuf,
    kinds: Kinds,
    groups: Vec<Vec<Claim>>,
    shard: Shard,
}

/// What a run did.
pub struct Report<'a> {
    /// The claims of the shard, in the order of the index.
    pub outcomes: Vec<(&'a Claim, Outcome)>,
    /// The designs that they are about: the name, what it was taken for, and its notes.
    pub designs: Vec<(&'a str, String, Vec<String>)>,
    /// The checksum of the index, if the archive could be written.
    pub stored: Result<String>,
}

impl Suite {
    /// `given` and `max_states` apply to every claim.
    pub fn read(
        manifest: &Manifest,
        shard: Shard,
        given: Policy,
        max_states: Option<NonZeroU64>,
    ) -> Result<Self> {
        Ok(Suite {
            groups: manifest::read(manifest, given, max_states)?,
            manifest: manifest.path.to_owned(),
            kinds: manifest.kinds,
            shard,
        })
    }

    /// The manifest and the files that it names.
    pub fn inputs(&self) -> Vec<&Path> {
        let files = self
            .groups
            .iter()
            .flatten()
            .flat_map(Claim::inputs)
            .flatten();
        let mut paths: Vec<&Path> = files.map(|file| &*file.path).collect();
        paths.push(&self.manifest);
        paths.sort();
        paths.dedup();
        paths
    }

    /// The numbers of the shard's claims.
    pub fn share(&self) -> std::ops::Range<usize> {
        self.shard.share(self.groups.iter().map(Vec::len).sum())
    }

    /// Brings the archive at `path` up to date. Call [`keep_outside`] first. Without `prune`,
    /// it changes nothing if a claim would be lost.
    pub fn run(
        &self,
        path: &Path,
        prune: bool,
        jobs: NonZeroUsize,
        finished: &(dyn Fn(&Claim) + Sync),
    ) -> Result<Report<'_>> {
        let lines = Vec::from_iter(self.groups.iter().flatten().map(index::unnamed));
        folder::create(path)?;
        let _lock = Lock::take(path, &lines, self.shard)?;
        let folder = Folder::open(path, self.shard, self.kinds)?;
        if !prune {
            // With no claim to decide, a run only names the inputs, and writes nothing.
            let name = || schedule::run(self, 0..0, &folder, jobs, finished);
            losses::refuse(self.kinds, &folder, &lines, name)?;
        }
        folder.begin(&lines)?;
        let done = schedule::run(self, self.share(), &folder, jobs, finished)?;
        let stored = done.stored.and_then(|()| {
            let originals = done
                .designs
                .iter()
                .map(|(_, design, model)| [&design.file[..], model]);
            let note = index::note(self.kinds, &done.lines, originals.clone().collect());
            let (text, checksum) = index::text(&note, &done.lines);
            folder.commit(folder.draft(index::NOTE, note.as_bytes())?)?;
            folder.commit(folder.draft(index::INDEX, text.as_bytes())?)?;
            let listed: HashSet<&str> = done
                .lines
                .iter()
                .flat_map(|(_, files)| files)
                .map(String::as_str)
                .chain(originals.flatten())
                .collect();
            // The archive may hold the last copy of an input that is gone or broken.
            let mut outcomes = done.outcomes.iter();
            if !listed.contains(index::UNREADABLE)
                && outcomes.all(|(_, outcome)| outcome.verdict.is_ok())
            {
                folder.remove_stale(&listed)?;
            }
            done.unnamed.map_or(Ok(checksum), Err)
        });
        // A design may have been converted for several comparisons, and is told of once.
        let own = done.outcomes.iter().flat_map(|(claim, _)| claim.inputs());
        let mut untold: HashSet<&File> = own.flatten().collect();
        let designs = done
            .designs
            .into_iter()
            .filter(|(input, _, _)| untold.remove(input));
        let designs =
            designs.map(|(input, design, _)| (&*input.name, design.origin.kind, design.notes));
        let (designs, outcomes) = (designs.collect(), done.outcomes);
        Ok(Report {
            outcomes,
            designs,
            stored,
        })
    }
}
