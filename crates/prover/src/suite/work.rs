//! Runs the claims of a shard in parallel.
//!
//! A thread that has read a model queues that model's claims for itself, and idle threads steal
//! them. It reads another model only when its queue is empty and no job waits inside the pool,
//! so there are never more models in memory than threads. If any claim has a time limit, the
//! threads have the [`Crew`] read and decide for them.

use super::claim::Claim;
use super::crew::Crew;
use super::folder::{Draft, Folder};
use super::index::{self, NONE, UNREADABLE};
use super::input::Input;
use super::intake::{self, Text};
use super::limit::TimeLimit;
use super::verdict::{self, Fault, Outcome, Question, Relayed, Subject, Verdict};
use crate::strict;
use anyhow::{Context, Result};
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
    /// Why a model of another shard has no name, although it may well be readable.
    pub unnamed: Option<anyhow::Error>,
}

/// Formulas and data, by path and extension in the archive.
type Texts<'a> = HashMap<(&'a Path, &'static str), Result<Text, Fault>>;

struct Work<'a> {
    folder: &'a Folder,
    crew: Option<Crew<'a>>,
    unnamed: &'a OnceLock<anyhow::Error>,
    texts: &'a Texts<'a>,
    drafts: SyncSender<Draft>,
    jobs: NonZeroUsize,
    unfinished: AtomicUsize,
    finished: &'a (dyn Fn(&Claim) + Sync),
}

/// A model or game that has been read.
struct Intake {
    /// Its name in the archive.
    name: String,
    warnings: Vec<String>,
    /// The time allowed for reading it.
    limit: Option<TimeLimit>,
    /// `None` if the crew has it.
    subject: Option<Subject>,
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
    let unnamed = OnceLock::new();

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
        let is_timed = groups
            .iter()
            .flatten()
            .any(|it| it.scrutiny.timeout.is_some());
        let work = Work {
            folder,
            crew: is_timed.then(|| Crew::new(folder, pool.current_num_threads())),
            unnamed: &unnamed,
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
                    name.get_or_init(|| work.group(group, tasks, scope));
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
        unnamed: unnamed.into_inner(),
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
        group: &'s [Claim],
        tasks: &'s [Task<'a>],
        scope: &rayon::Scope<'s>,
    ) -> String {
        let input = &group[0].system;
        // A model is read for as long as the most patient of its claims would wait.
        let limits: Option<Vec<_>> = group.iter().map(|it| it.scrutiny.timeout).collect();
        let limit = limits.into_iter().flatten().max();
        if tasks.is_empty() {
            return self.name(input, limit);
        }
        let (name, intake) = self
            .read(input, limit)
            .unwrap_or_else(|error| (UNREADABLE.to_owned(), Err(error)));
        let intake = intake.map(Arc::new).map_err(Arc::new);
        for (claim, slot) in tasks {
            let intake = intake.clone();
            scope.spawn(move |_| {
                let intake = intake.and_then(|it| self.load(input, &it).map(|()| it));
                let start = Instant::now();
                let verdict = intake.and_then(|intake| self.claim(claim, &intake));
                let time = start.elapsed();
                slot.get_or_init(|| Outcome { verdict, time });
                self.unfinished.fetch_sub(1, Relaxed);
                (self.finished)(claim);
            });
        }
        name
    }

    /// The name in the archive of a model or game that another shard deals with.
    fn name(&self, input: &Input, limit: Option<TimeLimit>) -> String {
        let name = match &self.crew {
            Some(crew) => crew.name(input, limit),
            None => intake::system_name(&input.path),
        };
        name.unwrap_or_else(|error| {
            // The other shard reports a bad input, but it may not be as slow as this one.
            if self.crew.is_some() && !error.is::<Relayed>() {
                let _ = self.unnamed.set(error.context("the index is incomplete"));
            }
            UNREADABLE.to_owned()
        })
    }

    /// Puts a model or game in the archive. Returns its name there, even if it cannot be used.
    fn read(&self, input: &Input, limit: Option<TimeLimit>) -> Result<(String, Result<Intake>)> {
        let (name, read) = match &self.crew {
            Some(crew) => {
                let (name, warnings) = crew.read(input, limit)?;
                (name, warnings.map(|it| (it, None)).map_err(Into::into))
            }
            None => {
                let (name, read) = intake::system(&input.path, self.folder)?;
                let read = read.map(|(system, draft)| {
                    self.store(draft);
                    (system.warnings().to_vec(), Some(Subject::new(system)))
                });
                (name, read)
            }
        };
        let intake = read.map(|(warnings, subject)| Intake {
            name: name.clone(),
            warnings,
            limit,
            subject,
        });
        Ok((name, intake))
    }

    /// Has the crew, if there is one, get ready for a claim on this thread.
    fn load(&self, input: &Input, intake: &Intake) -> Result<(), Fault> {
        let load = |crew: &Crew| crew.load(input, &intake.name, intake.limit);
        self.crew.as_ref().map_or(Ok(()), load).map_err(Arc::new)
    }

    fn claim(&self, claim: &'a Claim, intake: &Intake) -> Result<Verdict, Fault> {
        let text = |key| self.texts[&key].as_ref().map_err(Arc::clone);
        let [formula, data] = text_keys(claim).map(|key| key.map(text).transpose());
        let (formula, data) = (formula?, data?);
        let [.., certificate] = files(claim, &intake.name, self.texts);
        self.certify(claim, intake, [formula, data], &certificate)
            .map_err(Arc::new)
    }

    fn certify(
        &self,
        claim: &Claim,
        intake: &Intake,
        texts: [Option<&Text>; 2],
        certificate: &str,
    ) -> Result<Verdict> {
        // The last claims get the threads that have nothing left to do.
        let threads = self.jobs.get() / self.unfinished.load(Relaxed);
        let named = |text: &Text| (text.shown.clone(), text.source.text().to_owned());
        let question = Question {
            goal: claim.goal,
            system: claim.system.name.clone(),
            texts: texts.map(|text| text.map(named)),
            vacuity: claim.scrutiny.vacuity,
            earlier: self.folder.earlier(certificate),
            threads: NonZeroUsize::new(threads).unwrap_or(NonZeroUsize::MIN),
        };
        let (mut verdict, fresh) = match (&intake.subject, &self.crew) {
            (Some(subject), _) => verdict::decide(&question, subject)?,
            (None, crew) => {
                let crew = crew.as_ref().expect("the crew has read the model");
                crew.decide(question, &claim.title, claim.scrutiny.timeout)?
            }
        };
        verdict.warnings.splice(..0, intake.warnings.clone());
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
