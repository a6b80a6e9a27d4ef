//! The second lane: deduction, refinement and listing take turns.

use crate::listing::Lister;
use crate::{Cause, Engine, Progress, Race, size_of_game, turn_at};
use mucert_abstracting::{Deduction, Knowledge};
use mucert_format::Failure;
use mucert_kernel::Player;
use mucert_models::Model;
use mucert_refining::Refinement;
use mucert_regions::{Arena, Lemmas};
use mucert_strategies::{Fact, Hint, Wish, Work};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

/// What the second lane tells the first.
pub enum News {
    Fact(Fact),
    Hint(Hint),
    Listed(Model),
    /// The markings will not be listed.
    Unlisted(Cause),
    /// No engine there has anything to do, unless it is sent a wish.
    Idle,
    /// An engine has a fault.
    Failed(Failure),
}

/// Lemmas, and the index of the claim for each fact.
pub type Support = (Lemmas, BTreeMap<usize, usize>);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Runner {
    Deduction,
    Listing,
    Refinement,
}

/// Each runner with its share of the turns.
const SHARES: [(Runner, u64); 3] = [
    (Runner::Deduction, 5),
    (Runner::Listing, 4),
    (Runner::Refinement, 2),
];

pub struct Side<'a> {
    arena: &'a Arena<'a>,
    knowledge: Knowledge<'a>,
    deduction: Option<Deduction<'a>>,
    refinement: Option<Refinement<'a>>,
    lister: Option<Lister<'a>>,
    /// By runner: its work so far, divided by its share.
    served: [u64; 3],
    stop: Arc<AtomicBool>,
    pub clock: u64,
    pub progress: Progress,
}

impl<'a> Side<'a> {
    /// A lane whose clock starts at `clock`.
    pub fn new(race: &Race, arena: &'a Arena<'a>, clock: u64, stop: Arc<AtomicBool>) -> Self {
        let lister = || Lister::new(arena.net(), race.max_states, race.memory / 4);
        // Deduction mostly succeeds soon or never, so it starts alone. Refinement is slow, and starts last.
        let late = 1_000_000 + 1000 * size_of_game(arena);
        Side {
            arena,
            knowledge: Knowledge::new(arena),
            deduction: Some(Deduction::new(arena)),
            refinement: Some(Refinement::new(arena)),
            lister: (race.engine == Engine::Auto).then(lister),
            served: [0, late, late + 1_000_000],
            stop,
            clock,
            progress: Progress::default(),
        }
    }

    /// Gives a turn to the runner that is furthest behind its share.
    pub fn turn(&mut self, wishes: Vec<Wish>) -> Vec<News> {
        for wish in wishes {
            (self.deduction.iter_mut()).for_each(|deduction| deduction.wish(wish.clone()));
        }
        let (units, mut work) = (turn_at(self.clock), Work::new(self.stop.clone()));
        let ready = SHARES
            .into_iter()
            .filter(|&(runner, _)| self.is_ready(runner));
        let Some((runner, share)) = ready.min_by_key(|&(runner, _)| self.served[runner as usize])
        else {
            self.clock += units;
            return vec![News::Idle];
        };
        // One that was idle has no claim to the turns that it missed.
        let now = self.served[runner as usize];
        (self.served.iter_mut()).for_each(|served| *served = now.max(*served));
        work.grant(units);
        let mut news = self.run(runner, &mut work);
        let hints = self.deduction.iter_mut().flat_map(Deduction::hints);
        news.extend(hints.map(News::Hint));
        let spent = work.spent().max(units / 8);
        self.served[runner as usize] += spent / share;
        self.clock += spent;
        self.progress.invariants = Some(self.knowledge.rules().invariants().len());
        news
    }

    fn is_ready(&self, runner: Runner) -> bool {
        match runner {
            Runner::Deduction => (self.deduction.as_ref()).is_some_and(|own| !own.is_idle()),
            Runner::Listing => self.lister.is_some(),
            Runner::Refinement => (self.refinement.as_ref()).is_some_and(|own| !own.is_idle()),
        }
    }

    fn run(&mut self, runner: Runner, work: &mut Work) -> Vec<News> {
        let facts = match (runner, &mut self.deduction, &mut self.refinement) {
            (Runner::Deduction, Some(deduction), _) => deduction.advance(&mut self.knowledge, work),
            (Runner::Refinement, _, Some(refinement)) => {
                let facts = refinement.advance(&mut self.knowledge, work);
                self.progress.regions = Some(refinement.regions());
                facts
            }
            _ => return Vec::from_iter(self.list(work)),
        };
        match facts {
            Ok(facts) => {
                let initial = self.arena.net().initial();
                if facts.iter().any(|fact| fact.settles(&initial)) {
                    self.retire();
                }
                facts.into_iter().map(News::Fact).collect()
            }
            // A limit, such as that on the size of a coefficient, ends only this runner.
            Err(Failure::Input(_)) => {
                self.deduction.take_if(|_| runner == Runner::Deduction);
                self.refinement.take_if(|_| runner == Runner::Refinement);
                Vec::new()
            }
            Err(fault) => vec![News::Failed(fault)],
        }
    }

    fn list(&mut self, work: &mut Work) -> Option<News> {
        let lister = self.lister.as_mut()?;
        let model = lister.advance(self.arena.formula(), work);
        self.progress.listed = Some(lister.states());
        match model.transpose()? {
            Ok(model) => {
                self.retire();
                Some(News::Listed(model))
            }
            Err(cause) => {
                self.lister = None;
                Some(News::Unlisted(cause))
            }
        }
    }

    /// The race ends as soon as the first lane hears the last news.
    fn retire(&mut self) {
        (self.deduction, self.refinement, self.lister) = (None, None, None);
    }

    /// The lemmas that prove some of a player's facts.
    pub fn support(&mut self, winner: Player, facts: &BTreeSet<usize>) -> Result<Support, Failure> {
        self.knowledge.lemmas(winner, facts)
    }
}
