//! A process that reads one model or game, or the two of a comparison, and decides its claims, so
//! that it can be stopped.
//!
//! It takes requests on standard input and answers on standard output, each a line of JSON. When
//! its input ends, it stops at once with all that it has started. So it also stops when the suite
//! is killed, by whatever signal.

use crate::folder::Folder;
use crate::job::Job;
use crate::outcome::Fault;
use crate::shard::Shard;
use crate::storing::{self, Recipe, Stored};
use anyhow::{Context, Result};
use mucert_claims::{Kinds, Loaded};
use mucert_files::leftover;
use mucert_vocabulary::doubt::Doubt;
use serde::{Deserialize, Serialize};
use std::ffi::OsString;
use std::io::{self, Write};
use std::sync::mpsc;
use std::{process, thread};

/// The hidden command that starts a worker.
pub const WORKER_COMMAND: &str = "suite-worker";

/// The two places for what claims are about. Only a comparison uses the second.
#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Side {
    Left,
    Right,
}

/// Each is answered by a `Result` with a [`Fault`] error.
#[derive(Serialize, Deserialize)]
pub(crate) enum Request {
    /// For the name in the archive of another shard's model.
    Name(Recipe),
    /// To read the user's model and put it in the archive. The answer is a [`Reading`].
    Read {
        side: Side,
        recipe: Recipe,
        archive: OsString,
        shard: Shard,
    },
    /// To read a model that another worker has put in the archive.
    Load {
        side: Side,
        kind: String,
        path: OsString,
    },
    /// About what was read.
    Decide(Box<Job>),
}

/// A model's name in the archive, and its warnings or the reason why it cannot be used.
pub(crate) type Reading = (Stored, Result<Vec<Doubt>, Fault>);

/// Answers requests until the process is ended.
pub fn serve(kinds: Kinds) -> Result<u8> {
    let (sender, requests) = mpsc::channel();
    thread::Builder::new().spawn(move || {
        for line in io::stdin().lines().map_while(Result::ok) {
            let _ = sender.send(line);
        }
        let _ending = leftover::remove_all();
        kill_group(process::id());
        process::exit(0)
    })?;
    let mut systems = [None, None];
    for line in requests {
        let request = serde_json::from_str(&line).context("only `mucert suite` runs this")?;
        match request {
            Request::Name(recipe) => answer(storing::system_name(&recipe, kinds)),
            Request::Read {
                side,
                recipe,
                archive,
                shard,
            } => {
                systems[side as usize] = None;
                let folder = Folder::join(archive.as_ref(), shard);
                let reading = storing::system(&recipe, kinds, &folder).map(|(name, read)| {
                    let warnings = read.and_then(|parsed| {
                        (parsed.drafts.into_iter()).try_for_each(|draft| folder.commit(draft))?;
                        systems[side as usize] = Some(parsed.system);
                        Ok(parsed.warnings)
                    });
                    (name, warnings.map_err(Fault::from))
                });
                answer::<Reading>(reading)
            }
            Request::Load { side, kind, path } => {
                systems[side as usize] = None;
                let reader = kinds.named(&kind)?.profile().reader;
                let mut load = || {
                    let (name, text) = mucert_inputs::open(path.as_ref())?;
                    systems[side as usize] = Some(Loaded::read(reader, &name, text)?);
                    Ok(())
                };
                answer(load())
            }
            Request::Decide(job) => {
                answer(job.run(kinds, systems.iter().map_while(Option::as_ref)))
            }
        }?;
    }
    Ok(0)
}

fn answer<T: Serialize>(answer: Result<T>) -> Result<()> {
    let line = serde_json::to_string(&answer.map_err(Fault::from))? + "\n";
    // Writing fails only if the suite has gone, and then the input ends too.
    let _ = io::stdout().write_all(line.as_bytes());
    Ok(())
}

/// Kills the worker with this process id and all that it has started, where the system can.
pub(crate) fn kill_group(leader: u32) {
    #[cfg(unix)]
    {
        use rustix::process::{Pid, Signal, kill_process_group};
        // To the system, group 1 would mean every process.
        if let Some(group) = Pid::from_raw(leader as i32).filter(|group| !group.is_init()) {
            let _ = kill_process_group(group, Signal::KILL);
        }
    }
    #[cfg(not(unix))]
    let _ = leader;
}
