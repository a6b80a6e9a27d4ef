//! Runs the claims of a shard in parallel.
//!
//! A thread that has read a model queues that model's claims for itself, and idle threads steal
//! them. It reads another model only when its queue is empty and no job waits inside the pool,
//! so there are never more models in memory than threads. Each RIGHT that the model is compared with
//! is queued in the same way, and so adds at most one for each thread. If any claim has a time limit,
//! the threads have the [`WorkerPool`] read and decide for them.

use crate::Suite;
use crate::claim::Claim;
use crate::folder::Folder;
use crate::job::Job;
use crate::loader::{Held, Loader, Shared, Wanted};
use crate::outcome::{Fault, Outcome, Verdict};
use crate::pool::WorkerPool;
use crate::storing::{Converted, STACK, Stored};
use crate::texts::{self, Text, Texts};
use crate::worker::Side;
use anyhow::{Context, Result};
use mucert_claims::manifest::File;
use mucert_importing::Options;
use std::num::NonZeroUsize;
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, OnceLock, mpsc};
use std::thread;
use std::time::Instant;

/// What a run found out.
pub(crate) struct Done<'a> {
    /// Every claim of the suite, with its files in the archive.
    pub lines: Vec<(&'a Claim, [String; 4])>,
    /// Every design of the suite, with the name in the archive of its model.
    pub designs: Vec<(&'a File, Converted, String)>,
    /// The claims of this shard.
    pub outcomes: Vec<(&'a Claim, Outcome)>,
    /// Whether all files reached the disk.
    pub stored: Result<()>,
    /// Why a model of another shard has no name, although it may well be readable.
    pub unnamed: Option<anyhow::Error>,
}

struct Work<'a> {
    loader: Loader<'a>,
    texts: &'a Texts<'a>,
    jobs: NonZeroUsize,
    unfinished: AtomicUsize,
    finished: &'a (dyn Fn(&Claim) + Sync),
}

/// A claim of this shard, and the place for its outcome.
type Task<'a> = (&'a Claim, OnceLock<Outcome>);

/// The claims of a group that have the same RIGHT, or none.
struct Batch<'a> {
    claims: &'a [Claim],
    /// Those of this shard.
    tasks: Vec<Task<'a>>,
    right: OnceLock<Stored>,
}

/// Decides the claims numbered `share`, and names the inputs of all the others.
pub(crate) fn run<'a>(
    Suite { kinds, groups, .. }: &'a Suite,
    share: Range<usize>,
    folder: &Folder,
    jobs: NonZeroUsize,
    finished: &(dyn Fn(&Claim) + Sync),
) -> Result<Done<'a>> {
    let texts = Texts::read(groups.iter().flatten());
    let mut numbers = 0..;
    let mut own = |claim| {
        share
            .contains(&numbers.next()?)
            .then(|| (claim, OnceLock::new()))
    };
    let mut batch = |claims: &'a [Claim]| Batch {
        claims,
        tasks: claims.iter().filter_map(&mut own).collect(),
        right: OnceLock::new(),
    };
    let batches: Vec<Vec<Batch>> = groups
        .iter()
        .map(|group| {
            group
                .chunk_by(|a, b| a.right == b.right)
                .map(&mut batch)
                .collect()
        })
        .collect();
    let readings: usize = batches.iter().map(Vec::len).sum();
    let names = vec![OnceLock::new(); groups.len()];
    let unnamed = OnceLock::new();

    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(jobs.get().min(share.len() + readings))
        .stack_size(STACK)
        .build()
        .context("cannot start the threads: lower --jobs")?;
    let (drafts, queue) = mpsc::sync_channel(64);
    let stored = thread::scope(|threads| -> Result<Result<()>> {
        // Waiting for the disk is left to one thread, so that it overlaps with the proofs.
        let commit_all = || {
            queue
                .into_iter()
                .map(|draft| folder.commit(draft))
                .fold(Ok(()), Result::and)
        };
        let committer = thread::Builder::new().spawn_scoped(threads, commit_all)?;
        let is_timed = groups
            .iter()
            .flatten()
            .any(|claim| claim.policy.timeout.is_some());
        let work = Work {
            loader: Loader {
                kinds: *kinds,
                folder,
                workers: is_timed.then(|| WorkerPool::new(folder, pool.current_num_threads())),
                unnamed: &unnamed,
                drafts,
                threads: NonZeroUsize::new(jobs.get().div_ceil(readings)),
            },
            texts: &texts,
            jobs,
            unfinished: AtomicUsize::new(share.len()),
            finished,
        };
        pool.in_place_scope(|scope| {
            for ((group, batches), name) in groups.iter().zip(&batches).zip(&names) {
                let work = &work;
                scope.spawn(move |scope| {
                    name.get_or_init(|| work.group(group, batches, scope));
                });
            }
        });
        drop(work);
        Ok(committer.join().expect("committing does not panic"))
    })?;

    let (mut lines, mut designs) = (Vec::new(), Vec::new());
    for ((group, batches), name) in groups.iter().zip(&batches).zip(&names) {
        let name: &Stored = name.get().expect("every group has run");
        let mut models = vec![(&group[0].system, name)];
        for batch in batches {
            let right = batch.right.get();
            let files = |claim| texts::files(claim, name, right, &texts.of(claim, name));
            lines.extend(batch.claims.iter().map(|claim| (claim, files(claim))));
            models.extend(batch.claims[0].right.as_ref().zip(right));
        }
        for (input, Stored { file, design }) in models {
            designs.extend(design.clone().map(|design| (input, design, file.clone())));
        }
    }
    let outcome = |(claim, slot): Task<'a>| (claim, slot.into_inner().expect("every task has run"));
    let tasks = batches.into_iter().flatten().flat_map(|batch| batch.tasks);
    let outcomes = tasks.map(outcome).collect();
    Ok(Done {
        lines,
        designs,
        outcomes,
        stored,
        unnamed: unnamed.into_inner(),
    })
}

impl<'a> Work<'a> {
    /// Reads a model or game and queues its claims. Returns its name in the archive.
    fn group<'s>(
        &'s self,
        group: &'a [Claim],
        batches: &'s [Batch<'a>],
        scope: &rayon::Scope<'s>,
    ) -> Stored {
        let wanted = Wanted {
            side: Side::Left,
            input: &group[0].system,
            claims: group,
        };
        let is_own = batches.iter().any(|batch| !batch.tasks.is_empty());
        let (name, left) = self.loader.get(wanted, is_own);
        for batch in batches {
            let (mut shared, claims) = (Vec::from_iter(left.clone()), batch.claims);
            let Some(input) = &claims[0].right else {
                self.queue(&batch.tasks, shared, scope);
                continue;
            };
            scope.spawn(move |scope| {
                let side = Side::Right;
                let wanted = Wanted {
                    side,
                    input,
                    claims,
                };
                let (name, right) = self.loader.get(wanted, !batch.tasks.is_empty());
                batch.right.get_or_init(|| name);
                shared.extend(right);
                self.queue(&batch.tasks, shared, scope);
            });
        }
        name
    }

    fn queue<'s>(
        &'s self,
        tasks: &'s [Task<'a>],
        shared: Vec<Shared<'a>>,
        scope: &rayon::Scope<'s>,
    ) {
        for (claim, slot) in tasks {
            let shared = shared.clone();
            scope.spawn(move |_| {
                let systems = self.loader.load(shared);
                let start = Instant::now();
                let verdict = systems.and_then(|systems| self.claim(claim, &systems));
                let time = start.elapsed();
                slot.get_or_init(|| Outcome { verdict, time });
                self.unfinished.fetch_sub(1, Relaxed);
                (self.finished)(claim);
            });
        }
    }

    fn claim(&self, claim: &'a Claim, systems: &[Arc<Held>]) -> Result<Verdict, Fault> {
        let (name, right) = (&systems[0].name, systems.get(1).map(|right| &right.name));
        let texts = self.texts.of(claim, name);
        let [.., certificate] = texts::files(claim, name, right, &texts);
        let [formula, data] = texts.map(Option::transpose);
        let (formula, data) = (formula?, data?);
        self.certify(
            claim,
            systems,
            [formula.as_deref(), data.as_deref()],
            &certificate,
        )
        .map_err(Fault::from)
    }

    fn certify(
        &self,
        claim: &Claim,
        systems: &[Arc<Held>],
        texts: [Option<&Text>; 2],
        certificate: &str,
    ) -> Result<Verdict> {
        let (loader, folder) = (&self.loader, self.loader.folder);
        // The last claims get the threads and the memory that no others need.
        let unfinished = NonZeroUsize::new(self.unfinished.load(Relaxed));
        let at_work = unfinished.map_or(self.jobs, |claims| claims.min(self.jobs));
        let named = |text: &Text| (text.shown.clone(), text.source.text().to_owned());
        let files = [&claim.system].into_iter().chain(&claim.right);
        let subjects = files.zip(systems).map(|(file, system)| {
            let design = system.name.design.as_ref();
            (
                file.name.clone(),
                design.map(|design| design.origin.clone()),
            )
        });
        let of_systems = systems.iter().flat_map(|system| &system.warnings);
        let of_formula = texts[0].iter().flat_map(|formula| &formula.warnings);
        let job = Job {
            kind: claim.kind.profile().name.to_owned(),
            topic: claim.topic.clone(),
            expected: claim.expected,
            subjects: subjects.collect(),
            texts: texts.map(|text| text.map(named)),
            warnings: of_systems.chain(of_formula).cloned().collect(),
            waivers: claim.policy.waivers.clone(),
            vacuity: claim.policy.vacuity,
            timeout: claim.policy.timeout,
            memory_shares: at_work,
            options: Options {
                threads: NonZeroUsize::new(self.jobs.get() / at_work),
                ..claim.options.clone()
            },
            earlier: folder.earlier(certificate),
        };
        let (verdict, fresh) = loader.decide(claim, job, systems)?;
        if let Some(bytes) = fresh {
            loader.store(folder.draft(certificate, &bytes)?);
        }
        for text in texts.into_iter().flatten() {
            loader.store(folder.draft(&text.name, &text.bytes)?);
        }
        Ok(verdict)
    }
}
