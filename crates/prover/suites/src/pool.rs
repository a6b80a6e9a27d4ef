//! Keeps time limits: each thread of the pool has its work done by a [worker](crate::worker), and
//! stops it when the time is up. A worker holds at most one model on each side.

use crate::claim::Claim;
use crate::folder::Folder;
use crate::job::{Decided, Job};
use crate::outcome::Fault;
use crate::storing::{Recipe, Stored};
use crate::worker::{self, Reading, Request, Side, WORKER_COMMAND};
use anyhow::{Context, Result, bail};
use mucert_claims::TimeLimit;
use mucert_claims::manifest::File;
use serde::de::DeserializeOwned;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Mutex, MutexGuard};
use std::time::Duration;
use std::{env, thread};

/// The time that a worker gets to remove its temporary files.
const GRACE: Duration = Duration::from_secs(5);

/// A worker, and the name in the archive of the model that it holds on each side.
type Slot = Option<(Worker, [Option<String>; 2])>;

pub(crate) struct WorkerPool<'a> {
    folder: &'a Folder,
    /// One for each thread of the pool.
    slots: Vec<Mutex<Slot>>,
}

impl<'a> WorkerPool<'a> {
    pub(crate) fn new(folder: &'a Folder, threads: usize) -> Self {
        let slots = (0..threads).map(|_| Mutex::default()).collect();
        WorkerPool { folder, slots }
    }

    /// As `storing::system_name`.
    pub(crate) fn name(
        &self,
        input: &File,
        recipe: &Recipe,
        limit: Option<TimeLimit>,
    ) -> Result<Stored> {
        *self.slot() = None;
        Worker::start()?.ask(&Request::Name(recipe.clone()), limit, &reading(input))
    }

    /// As `storing::system`, and puts the model in the archive.
    pub(crate) fn read(
        &self,
        side: Side,
        input: &File,
        recipe: &Recipe,
        limit: Option<TimeLimit>,
    ) -> Result<Reading> {
        let request = Request::Read {
            side,
            recipe: recipe.clone(),
            archive: self.folder.path().into(),
            shard: self.folder.shard(),
        };
        let name = |read: &Reading| read.1.is_ok().then(|| read.0.file.clone());
        self.replace(
            side,
            |worker| worker.ask(&request, limit, &reading(input)),
            name,
        )
    }

    /// Sees to it that this thread's worker holds a model that was [read](Self::read), and is
    /// `name` in the archive. LEFT is loaded before RIGHT.
    pub(crate) fn load(
        &self,
        side: Side,
        input: &File,
        kind: &str,
        name: &str,
        limit: Option<TimeLimit>,
    ) -> Result<()> {
        let holds =
            |(_, held): &(_, [Option<String>; 2])| held[side as usize].as_deref() == Some(name);
        if self.slot().as_ref().is_some_and(holds) {
            return Ok(());
        }
        let (kind, path) = (kind.to_owned(), self.folder.path().join(name).into());
        let request = Request::Load { side, kind, path };
        let load = |worker: &mut Worker| worker.ask(&request, limit, &reading(input));
        self.replace(side, load, |()| Some(name.to_owned()))
    }

    /// Has this thread's worker `get` another model, and notes the `name` of what it then holds.
    fn replace<T>(
        &self,
        side: Side,
        get: impl FnOnce(&mut Worker) -> Result<T>,
        name: impl FnOnce(&T) -> Option<String>,
    ) -> Result<T> {
        let mut slot = self.slot();
        // Only the end of a process is sure to give its memory back.
        let kept = (slot.take()).filter(|(_, [left, _])| side == Side::Right || left.is_none());
        let (mut worker, mut held) = match kept {
            Some(kept) => kept,
            None => (Worker::start()?, [None, None]),
        };
        let answer = get(&mut worker)?;
        held[side as usize] = name(&answer);
        *slot = held.iter().any(Option::is_some).then_some((worker, held));
        Ok(answer)
    }

    /// As `Job::run`, about what this thread has just [loaded](Self::load).
    pub(crate) fn decide(&self, job: Job, claim: &Claim) -> Result<Decided> {
        let mut slot = self.slot();
        let (worker, _) = slot.as_mut().expect("the model is loaded");
        let work = format!("{} on {}", claim.title, claim.system.name);
        let answer = worker.ask(&Request::Decide(job.into()), claim.policy.timeout, &work);
        if answer.as_ref().is_err_and(|error| !error.is::<Fault>()) {
            *slot = None;
        }
        answer
    }

    fn slot(&self) -> MutexGuard<'_, Slot> {
        let thread = rayon::current_thread_index().expect("claims run in the pool");
        self.slots[thread].lock().expect("only one thread uses it")
    }
}

fn reading(input: &File) -> String {
    format!("reading {}", input.name)
}

/// Dropping it ends the process, and waits until its memory is free.
struct Worker {
    process: Child,
    answers: Receiver<String>,
    is_reaped: bool,
}

impl Worker {
    fn start() -> Result<Self> {
        let cannot = "cannot start a process to keep the timeout";
        let mut command = Command::new(env::current_exe().context(cannot)?);
        command.arg(WORKER_COMMAND);
        command.stdin(Stdio::piped()).stdout(Stdio::piped());
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        let (sender, answers) = mpsc::channel();
        let mut process = command.spawn().context(cannot)?;
        let output = BufReader::new(process.stdout.take().expect("it is piped"));
        let worker = Worker {
            process,
            answers,
            is_reaped: false,
        };
        let listen = move || {
            let mut lines = output.lines().map_while(Result::ok);
            lines.try_for_each(|line| sender.send(line))
        };
        thread::Builder::new().spawn(listen).context(cannot)?;
        Ok(worker)
    }

    /// After any error but a [`Fault`], the worker is of no more use.
    fn ask<T: DeserializeOwned>(
        &mut self,
        request: &Request,
        limit: Option<TimeLimit>,
        work: &str,
    ) -> Result<T> {
        let line = serde_json::to_string(request)? + "\n";
        // If the process has died, that shows when the answer is missing.
        let _ = (self.process.stdin.as_mut()).map(|input| input.write_all(line.as_bytes()));
        let limit = limit.unwrap_or(TimeLimit::ENDLESS);
        match self.answers.recv_timeout(limit.time()) {
            Ok(line) => {
                let answer: Result<T, Fault> = serde_json::from_str(&line)
                    .with_context(|| format!("the process for {work} gave no whole answer"))?;
                Ok(answer?)
            }
            Err(RecvTimeoutError::Timeout) => {
                bail!(
                    "{work} timed out after {limit}: allow more with --timeout or in the manifest"
                )
            }
            Err(RecvTimeoutError::Disconnected) => {
                let status = self.stop()?;
                bail!("the process for {work} ended ({status}): was it killed, or out of memory?")
            }
        }
    }

    fn stop(&mut self) -> std::io::Result<ExitStatus> {
        // Once it is reaped, its id may be another's.
        if !std::mem::replace(&mut self.is_reaped, true) {
            drop(self.process.stdin.take());
            while self.answers.recv_timeout(GRACE).is_ok() {}
            worker::kill_group(self.process.id());
            self.process.kill()?;
        }
        self.process.wait()
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        let _ = self.stop();
    }
}
