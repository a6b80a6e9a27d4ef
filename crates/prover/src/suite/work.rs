//! Runs the claims of a shard in parallel.
//!
//! A thread that has read a model queues that model's claims for itself, and idle threads steal
//! them. It reads another model only when its queue is empty and no job waits inside the pool,
//! so there are never more models in memory than threads. If any claim has a time limit, the
//! threads have the [`Crew`] read and decide for them.

use super::claim::Claim;
use super::crew::Crew;
use super::folder::{Draft, Folder};
use super::input::Input;
use super::intake::{self, Converted, Named, Order, STACK};
use super::limit::TimeLimit;
use super::texts::{self, Text, Texts};
use super::verdict::{self, Fault, Outcome, Question, Relayed, Subject, Verdict};
use crate::import::Options;
use crate::strict;
use anyhow::{Context, Result};
use std::num::NonZeroUsize;
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{self, SyncSender};
use std::sync::{Arc, OnceLock};
use std::thread;
use std::time::Instant;

/// What a run found out.
pub(super) struct Done<'a> {
    /// Every claim of the suite, with its files in the archive.
    pub lines: Vec<(&'a Claim, [String; 4])>,
    /// Every design of the suite, with the name in the archive of its model.
    pub designs: Vec<(&'a Input, Converted, String)>,
    /// The claims of this shard.
    pub outcomes: Vec<(&'a Claim, Outcome)>,
    /// Whether all files reached the disk.
    pub stored: Result<()>,
    /// Why a model of another shard has no name, although it may well be readable.
    pub unnamed: Option<anyhow::Error>,
}

struct Work<'a> {
    folder: &'a Folder,
    crew: Option<Crew<'a>>,
    unnamed: &'a OnceLock<anyhow::Error>,
    texts: &'a Texts<'a>,
    drafts: SyncSender<Draft>,
    jobs: NonZeroUsize,
    /// Those that one conversion may use.
    threads: Option<NonZeroUsize>,
    unfinished: AtomicUsize,
    finished: &'a (dyn Fn(&Claim) + Sync),
}

/// A model or game that has been read.
struct Intake {
    name: Named,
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
    let texts = Texts::read(groups.iter().flatten());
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
            threads: NonZeroUsize::new(jobs.get().div_ceil(groups.len())),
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

    let (mut lines, mut designs) = (Vec::new(), Vec::new());
    for (group, name) in groups.iter().zip(names) {
        let name: Named = name.into_inner().expect("every group has run");
        let files = |claim| texts::files(claim, &name, &texts.of(claim, &name));
        lines.extend(group.iter().map(|claim| (claim, files(claim))));
        designs.extend(
            name.design
                .map(|design| (&group[0].system, design, name.file)),
        );
    }
    let outcome = |(claim, slot): Task<'a>| (claim, slot.into_inner().expect("every task has run"));
    let outcomes = tasks.into_iter().flatten().map(outcome).collect();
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
        group: &'s [Claim],
        tasks: &'s [Task<'a>],
        scope: &rayon::Scope<'s>,
    ) -> Named {
        let (input, threads) = (&group[0].system, self.threads);
        let order = Order {
            path: input.path.clone().into(),
            options: Options {
                threads,
                ..group[0].options.clone()
            },
            needs_declarations: group
                .iter()
                .any(|it| it.formula.is_some() && it.data.is_none()),
        };
        // A model is read for as long as the most patient of its claims would wait.
        let limits: Option<Vec<_>> = group.iter().map(|it| it.scrutiny.timeout).collect();
        let limit = limits.into_iter().flatten().max();
        if tasks.is_empty() {
            return self.name(input, &order, limit);
        }
        let (name, intake) = self
            .read(input, &order, limit)
            .unwrap_or_else(|error| (Named::unreadable(), Err(error)));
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
    fn name(&self, input: &Input, order: &Order, limit: Option<TimeLimit>) -> Named {
        let name = match &self.crew {
            Some(crew) => crew.name(input, order, limit),
            None => intake::system_name(order),
        };
        name.unwrap_or_else(|error| {
            // The other shard reports a bad input, but it may not be as slow as this one.
            if self.crew.is_some() && !error.is::<Relayed>() {
                let _ = self.unnamed.set(error.context("the index is incomplete"));
            }
            Named::unreadable()
        })
    }

    /// Puts a model or game in the archive. Returns its name there, even if it cannot be used.
    fn read(
        &self,
        input: &Input,
        order: &Order,
        limit: Option<TimeLimit>,
    ) -> Result<(Named, Result<Intake>)> {
        let (name, read) = match &self.crew {
            Some(crew) => {
                let (name, warnings) = crew.read(input, order, limit)?;
                (name, warnings.map(|it| (it, None)).map_err(Into::into))
            }
            None => {
                let (name, read) = intake::system(order, self.folder)?;
                let read = read.map(|taken| {
                    taken.drafts.into_iter().for_each(|it| self.store(it));
                    (taken.warnings, Some(Subject::new(taken.system)))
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
        let load = |crew: &Crew| crew.load(input, &intake.name.file, intake.limit);
        self.crew.as_ref().map_or(Ok(()), load).map_err(Arc::new)
    }

    fn claim(&self, claim: &'a Claim, intake: &Intake) -> Result<Verdict, Fault> {
        let texts = self.texts.of(claim, &intake.name);
        let [.., certificate] = texts::files(claim, &intake.name, &texts);
        let [formula, data] = texts.map(Option::transpose);
        let (formula, data) = (formula?, data?);
        self.certify(
            claim,
            intake,
            [formula.as_deref(), data.as_deref()],
            &certificate,
        )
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
            origin: intake.name.design.as_ref().map(|it| it.origin.clone()),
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
        let of_formula = texts[0].iter().flat_map(|it| &it.warnings);
        verdict
            .warnings
            .splice(..0, intake.warnings.iter().chain(of_formula).cloned());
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
