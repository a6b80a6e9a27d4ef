//! Gets the models and games that claims are about, in this process or through the [`WorkerPool`].

use crate::claim::Claim;
use crate::folder::{Draft, Folder};
use crate::job::{Decided, Job};
use crate::outcome::Fault;
use crate::pool::WorkerPool;
use crate::storing::{self, Recipe, Stored};
use crate::worker::Side;
use anyhow::Result;
use mucert_claims::manifest::File;
use mucert_claims::{Kinds, Loaded, TimeLimit};
use mucert_importing::Options;
use mucert_vocabulary::doubt::Doubt;
use std::num::NonZeroUsize;
use std::sync::mpsc::SyncSender;
use std::sync::{Arc, OnceLock};

pub(crate) struct Loader<'a> {
    pub kinds: Kinds,
    pub folder: &'a Folder,
    pub workers: Option<WorkerPool<'a>>,
    /// Why a model of another shard has no name, although it may well be readable.
    pub unnamed: &'a OnceLock<anyhow::Error>,
    pub drafts: SyncSender<Draft>,
    /// Those that one conversion may use.
    pub threads: Option<NonZeroUsize>,
}

/// A model or game, and all the claims that have it on one side.
#[derive(Clone, Copy)]
pub(crate) struct Wanted<'a> {
    pub side: Side,
    pub input: &'a File,
    pub claims: &'a [Claim],
}

/// A model or game that has been read.
pub(crate) struct Held<'a> {
    wanted: Wanted<'a>,
    /// The time allowed for reading it.
    limit: Option<TimeLimit>,
    pub name: Stored,
    pub warnings: Vec<Doubt>,
    /// `None` if a worker has it.
    loaded: Option<Loaded>,
}

/// What the claims about a model or game share.
pub(crate) type Shared<'a> = Result<Arc<Held<'a>>, Fault>;

impl Wanted<'_> {
    /// A model is read for as long as the most patient of its claims would wait.
    fn limit(self) -> Option<TimeLimit> {
        let limits: Option<Vec<_>> = self
            .claims
            .iter()
            .map(|claim| claim.policy.timeout)
            .collect();
        limits.into_iter().flatten().max()
    }

    fn recipe(self, threads: Option<NonZeroUsize>) -> Recipe {
        let lacks_data = |claim: &Claim| claim.formula.is_some() && claim.data.is_none();
        Recipe {
            kind: self.claims[0].kind.profile().name.to_owned(),
            path: self.input.path.clone().into(),
            options: Options {
                threads,
                ..self.claims[0].options.clone()
            },
            needs_declarations: self.claims.iter().any(lacks_data),
        }
    }
}

impl Loader<'_> {
    /// The name in the archive of a model or game. If this shard has a claim about it, it is also
    /// read and put there.
    pub(crate) fn get<'a>(&self, wanted: Wanted<'a>, is_own: bool) -> (Stored, Option<Shared<'a>>) {
        if !is_own {
            return (self.name(wanted), None);
        }
        let (name, system) =
            (self.read(wanted)).unwrap_or_else(|error| (Stored::unreadable(), Err(error)));
        (name, Some(system.map(Arc::new).map_err(Fault::from)))
    }

    fn name(&self, wanted: Wanted) -> Stored {
        let recipe = wanted.recipe(self.threads);
        let name = match &self.workers {
            Some(workers) => workers.name(wanted.input, &recipe, wanted.limit()),
            None => storing::system_name(&recipe, self.kinds),
        };
        name.unwrap_or_else(|error| {
            // The other shard reports a bad input, but it may not be as slow as this one.
            if self.workers.is_some() && !error.is::<Fault>() {
                let _ = self.unnamed.set(error.context("the index is incomplete"));
            }
            Stored::unreadable()
        })
    }

    /// Returns its name in the archive, even if it cannot be used.
    fn read<'a>(&self, wanted: Wanted<'a>) -> Result<(Stored, Result<Held<'a>>)> {
        let (recipe, limit) = (wanted.recipe(self.threads), wanted.limit());
        let (name, read) = match &self.workers {
            Some(workers) => {
                let (name, warnings) = workers.read(wanted.side, wanted.input, &recipe, limit)?;
                (
                    name,
                    warnings
                        .map(|warnings| (warnings, None))
                        .map_err(Into::into),
                )
            }
            None => {
                let (name, read) = storing::system(&recipe, self.kinds, self.folder)?;
                let read = read.map(|parsed| {
                    parsed
                        .drafts
                        .into_iter()
                        .for_each(|draft| self.store(draft));
                    (parsed.warnings, Some(parsed.system))
                });
                (name, read)
            }
        };
        let system = read.map(|(warnings, loaded)| Held {
            wanted,
            limit,
            name: name.clone(),
            warnings,
            loaded,
        });
        Ok((name, system))
    }

    /// Gets ready for a claim on this thread, about one model or game, or about LEFT and RIGHT.
    pub(crate) fn load<'a>(&self, shared: Vec<Shared<'a>>) -> Result<Vec<Arc<Held<'a>>>, Fault> {
        let systems: Vec<_> = shared.into_iter().collect::<Result<_, _>>()?;
        if let Some(workers) = &self.workers {
            for system in &systems {
                let Wanted { side, input, .. } = system.wanted;
                let kind = system.wanted.claims[0].kind.profile().name;
                workers.load(side, input, kind, &system.name.file, system.limit)?;
            }
        }
        Ok(systems)
    }

    /// Decides a claim where its models have just been [loaded](Self::load).
    pub(crate) fn decide(&self, claim: &Claim, job: Job, systems: &[Arc<Held>]) -> Result<Decided> {
        if let Some(workers) = &self.workers {
            return workers.decide(job, claim);
        }
        job.run(self.kinds, systems.iter().flat_map(|system| &system.loaded))
    }

    pub(crate) fn store(&self, draft: Draft) {
        self.drafts
            .send(draft)
            .expect("the committer outlives the work");
    }
}
