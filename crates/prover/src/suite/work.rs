//! Runs the claims of a shard in parallel.
//!
//! A worker that has read a model queues that model's claims for itself, and idle workers steal
//! them. It reads another model only when its queue is empty and no job waits inside the pool,
//! so there are never more models in memory than workers.

use super::claim::Claim;
use super::folder::{Draft, Folder};
use super::index::{self, NONE, UNREADABLE};
use super::input::Input;
use super::intake::{self, Text};
use super::verdict::{self, Fault, Outcome, Subject, Verdict};
use crate::strict;
use anyhow::{Context, Result};
use mucert_inputs::formula::Property;
use std::collections::HashMap;
use std::num::NonZeroUsize;
use std::ops::Range;
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{self, SyncSender};
use std::sync::{Arc, OnceLock};
use std::thread;
use std::time::Instant;

/// As much as the main thread has, on which a single proof runs.
const STACK: usize = 8 << 20;

/// What a run found out.
pub(super) struct Done<'a> {
    /// Every claim of the suite, with its files in the archive.
    pub lines: Vec<(&'a Claim, [String; 4])>,
    /// The claims of this shard.
    pub outcomes: Vec<(&'a Claim, Outcome)>,
    /// Whether all files reached the disk.
    pub stored: Result<()>,
}

/// Formulas and data, by path and extension in the archive.
type Texts<'a> = HashMap<(&'a Path, &'static str), Result<Text, Fault>>;

struct Work<'a> {
    folder: &'a Folder,
    texts: &'a Texts<'a>,
    drafts: SyncSender<Draft>,
    jobs: NonZeroUsize,
    unfinished: AtomicUsize,
    finished: &'a (dyn Fn(&Claim) + Sync),
}

/// A claim of this shard, and the place for its outcome.
type Task<'a> = (&'a Claim, OnceLock<Outcome>);

/// Decides the claims numbered `share`, and names the inputs of all the others.
pub(super) fn run<'a>(
    groups: &'a [Vec<Claim>],
    share: Range<usize>,
    folder: &Folder,
    jobs: NonZeroUsize,
    finished: &(dyn Fn(&Claim) + Sync),
) -> Result<Done<'a>> {
    let mut texts = Texts::new();
    for key in groups.iter().flatten().flat_map(text_keys).flatten() {
        texts
            .entry(key)
            .or_insert_with(|| intake::text(key.0, key.1).map_err(Arc::new));
    }
    let mut numbers = 0..;
    let mut own = |claim| {
        share
            .contains(&numbers.next()?)
            .then(|| (claim, OnceLock::new()))
    };
    let tasks: Vec<Vec<Task>> = groups
        .iter()
        .map(|group| group.iter().filter_map(&mut own).collect())
        .collect();
    let names = vec![OnceLock::new(); groups.len()];

    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(jobs.get().min(share.len() + groups.len()))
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
        let work = Work {
            folder,
            texts: &texts,
            drafts,
            jobs,
            unfinished: AtomicUsize::new(share.len()),
            finished,
        };
        pool.in_place_scope(|scope| {
            for ((group, tasks), name) in groups.iter().zip(&tasks).zip(&names) {
                let work = &work;
                scope.spawn(move |scope| {
                    name.get_or_init(|| work.group(&group[0].system, tasks, scope));
                });
            }
        });
        drop(work);
        Ok(committer.join().expect("committing does not panic"))
    })?;

    let mut lines = Vec::new();
    for (group, name) in groups.iter().zip(&names) {
        let name = name.get().expect("every group has run");
        lines.extend(
            group
                .iter()
                .map(|claim| (claim, files(claim, name, &texts))),
        );
    }
    let outcome = |(claim, slot): Task<'a>| (claim, slot.into_inner().expect("every task has run"));
    let outcomes = tasks.into_iter().flatten().map(outcome).collect();
    Ok(Done {
        lines,
        outcomes,
        stored,
    })
}

fn text_keys(claim: &Claim) -> [Option<(&Path, &'static str)>; 2] {
    [(&claim.formula, "mcf"), (&claim.data, "mcrl2")]
        .map(|(file, extension)| Some((file.as_ref()?.path.as_path(), extension)))
}

fn files<'a>(claim: &'a Claim, system: &str, texts: &Texts<'a>) -> [String; 4] {
    let name = |key| texts[&key].as_ref().map_or(UNREADABLE, |text| &text.name);
    let [formula, data] = text_keys(claim).map(|key| key.map_or(NONE, name));
    index::files(claim.goal, [system, formula, data])
}

impl<'a> Work<'a> {
    /// Reads a model or game and queues its claims. Returns its name in the archive.
    fn group<'s>(
        &'s self,
        input: &Input,
        tasks: &'s [Task<'a>],
        scope: &rayon::Scope<'s>,
    ) -> String {
        if tasks.is_empty() {
            return intake::system_name(&input.path).unwrap_or(UNREADABLE.to_owned());
        }
        let read = intake::system(&input.path, self.folder);
        let (name, read) = read.unwrap_or_else(|error| (UNREADABLE.to_owned(), Err(error)));
        let subject = read.map_err(Arc::new).map(|(system, draft)| {
            self.store(draft);
            let digest = OnceLock::new();
            Arc::new(Subject { system, digest })
        });
        for (claim, slot) in tasks {
            let (subject, name) = (subject.clone(), name.clone());
            scope.spawn(move |_| {
                let start = Instant::now();
                let verdict = subject.and_then(|subject| self.claim(claim, &subject, &name));
                let time = start.elapsed();
                slot.get_or_init(|| Outcome { verdict, time });
                self.unfinished.fetch_sub(1, Relaxed);
                (self.finished)(claim);
            });
        }
        name
    }

    fn claim(&self, claim: &'a Claim, subject: &Subject, system: &str) -> Result<Verdict, Fault> {
        let text = |key| self.texts[&key].as_ref().map_err(Arc::clone);
        let [formula, data] = text_keys(claim).map(|key| key.map(text).transpose());
        let (formula, data) = (formula?, data?);
        let [.., certificate] = files(claim, system, self.texts);
        self.certify(claim, subject, [formula, data], &certificate)
            .map_err(Arc::new)
    }

    fn certify(
        &self,
        claim: &Claim,
        subject: &Subject,
        texts: [Option<&Text>; 2],
        certificate: &str,
    ) -> Result<Verdict> {
        let [formula, data] = texts.map(|text| text.map(|text| &text.source));
        let property = formula
            .map(|formula| Property::parse(formula, data))
            .transpose()?;
        let earlier = self.folder.earlier(certificate);
        // The last claims get the threads of the workers that have nothing left to do.
        let threads = self.jobs.get() / self.unfinished.load(Relaxed);
        let threads = NonZeroUsize::new(threads).unwrap_or(NonZeroUsize::MIN);
        let (mut verdict, fresh) = verdict::decide(
            claim,
            subject,
            property.as_ref(),
            earlier.as_deref(),
            threads,
        )?;
        verdict
            .warnings
            .splice(..0, subject.system.warnings().iter().cloned());
        strict::enforce(claim.scrutiny.strict, &verdict.warnings)?;
        if let Some(bytes) = fresh {
            self.store(self.folder.draft(certificate, &bytes)?);
        }
        for text in texts.into_iter().flatten() {
            self.store(self.folder.draft(&text.name, &text.bytes)?);
        }
        Ok(verdict)
    }

    fn store(&self, draft: Draft) {
        self.drafts
            .send(draft)
            .expect("the committer outlives the work");
    }
}
