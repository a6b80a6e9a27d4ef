//! The end of the time for a claim. Only the race for a net can stop by itself, and say what it has
//! tried. All other work is stopped by ending its process.

use crate::{TimeLimit, terminal};
use anyhow::{Context, Result, anyhow};
use mucert_files::leftover;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};
use std::{process, thread};

/// The time that a race has to stop in, and to free its memory.
const GRACE: Duration = Duration::from_secs(1);

/// A time limit that has begun to run.
pub struct Deadline {
    start: Instant,
    time: Duration,
    watch: Arc<Watch>,
}

#[derive(Default)]
struct Watch {
    stage: Mutex<Stage>,
    changed: Condvar,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Stage {
    #[default]
    Working,
    Racing,
    Over,
}

impl Deadline {
    /// For a command. When the time is up, the process ends with an error and leaves no file.
    pub fn for_command(limit: TimeLimit) -> Result<Self> {
        let deadline = Deadline::after(limit.time());
        let watch = Arc::clone(&deadline.watch);
        let watcher = thread::Builder::new().spawn(move || watch.keep(limit));
        watcher.context("cannot start a thread to keep the timeout")?;
        Ok(deadline)
    }

    /// For a worker, which its suite kills at the limit. A race is to answer before that.
    pub fn for_worker(limit: TimeLimit) -> Self {
        Deadline::after(limit.time() - GRACE.min(limit.time() / 20))
    }

    fn after(time: Duration) -> Self {
        Deadline {
            start: Instant::now(),
            time,
            watch: Arc::default(),
        }
    }

    /// Runs a race that keeps to the time which it is given. Its error ends the claim.
    pub(crate) fn race<T, E>(&self, race: impl FnOnce(Duration) -> Result<T, E>) -> Result<T, E> {
        self.watch.enter(Stage::Racing);
        let outcome = race(self.time.saturating_sub(self.start.elapsed()));
        self.watch.enter(match outcome {
            Ok(_) => Stage::Working,
            Err(_) => Stage::Over,
        });
        outcome
    }

    /// Saves and reports an answer without being cut short. After the last one, time does not count.
    pub(crate) fn report<T>(&self, is_last: bool, report: impl FnOnce() -> T) -> T {
        let mut stage = self.watch.stage();
        if is_last {
            *stage = Stage::Over;
        }
        report()
    }
}

impl Drop for Deadline {
    fn drop(&mut self) {
        self.watch.enter(Stage::Over);
    }
}

impl Watch {
    fn stage(&self) -> MutexGuard<'_, Stage> {
        self.stage.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn enter(&self, stage: Stage) {
        *self.stage() = stage;
        self.changed.notify_one();
    }

    fn keep(&self, limit: TimeLimit) {
        let wait = |stage, time, goes_on: fn(&mut Stage) -> bool| {
            let waited = self.changed.wait_timeout_while(stage, time, goes_on);
            waited.unwrap_or_else(PoisonError::into_inner).0
        };
        let stage = wait(self.stage(), limit.time(), |stage| *stage != Stage::Over);
        let stage = wait(stage, GRACE, |stage| *stage == Stage::Racing);
        if *stage != Stage::Over {
            let _ending = leftover::remove_all();
            terminal::clear_progress();
            terminal::error(&anyhow!(
                "timed out after {limit}, so there is no verdict: allow more with --timeout"
            ));
            process::exit(2);
        }
    }
}
