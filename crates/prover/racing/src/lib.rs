//! Shares the cores among the engines for Petri nets, so that the answer is the same in each run.
//!
//! There are two lanes. The search for a local strategy has the first to itself. In the second,
//! deduction, refinement and listing take turns. Each lane has a clock, which is its counted work. What
//! one finds reaches the other a little later *by these clocks*, however fast the threads run. Only the
//! first lane ends the race.
//!
//! | file | job |
//! |---|---|
//! | `outcome.rs` | answers, progress, and what was tried in vain |
//! | `listing.rs` | lists the markings, within the limits |
//! | `side.rs` | the second lane |
//! | `post.rs` | carries messages between the lanes, on one thread or two |
//! | `lead.rs` | the first lane |

mod lead;
mod listing;
mod outcome;
mod post;
mod side;

pub use outcome::{Cause, Progress, Settled, Undecided};

use mucert_models::Model;
use mucert_nets::Net;
use mucert_regions::Arena;
use mucert_strategies::Work;
use std::time::{Duration, Instant};

/// Which engines take part.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Engine {
    /// All of them.
    #[default]
    Auto,
    /// The search for a strategy on single markings.
    Local,
    /// Invariants and abstraction refinement.
    Regions,
    /// Lists all reachable markings.
    Listed,
}

/// The engines, and what they may use.
#[derive(Clone, Copy, Debug)]
pub struct Race {
    /// The engines.
    pub engine: Engine,
    /// More than two are not used. The answer does not depend on it.
    pub threads: usize,
    /// After this time there is no answer.
    pub timeout: Option<Duration>,
    /// After this much [counted work](Work) there is no answer, in each run alike.
    pub max_work: Option<u64>,
    /// The most markings that an engine stores.
    pub max_states: Option<u64>,
    /// The bytes that all engines may take together.
    pub memory: u64,
}

impl Default for Race {
    fn default() -> Self {
        Race {
            engine: Engine::Auto,
            threads: 2,
            timeout: None,
            max_work: None,
            max_states: None,
            memory: 4 << 30,
        }
    }
}

/// Is told now and then how far a race has come.
pub type Observer<'a> = &'a (dyn Fn(Progress) + Sync);

impl Race {
    /// Decides who wins an arena from the initial marking, or lists the markings if that is done first.
    pub fn run(&self, arena: &Arena, observer: Observer) -> Result<Settled, Undecided> {
        match self.engine {
            Engine::Listed => {
                (self.list(arena.net(), arena.formula(), observer)).map(Settled::Listed)
            }
            _ => lead::run(self, arena, observer),
        }
    }

    /// Lists the reachable markings, with the places that a formula names.
    pub fn list(&self, net: &Net, formula: &str, observer: Observer) -> Result<Model, Undecided> {
        let (deadline, mut work) = (self.deadline(), Work::default());
        let mut progress = Progress::default();
        let mut lister = listing::Lister::new(net, self.max_states, self.memory / 2);
        let cause = loop {
            work.grant(turn_at(work.spent()));
            let model = lister.advance(formula, &mut work);
            (progress.listed, progress.work) = (Some(lister.states()), work.spent());
            observer(progress);
            match model {
                Ok(Some(model)) => return Ok(model),
                Ok(None) if let Some(cause) = self.is_over(deadline, work.spent()) => break cause,
                Ok(None) => {}
                Err(cause) => break cause,
            }
        };
        Err(Undecided { cause, progress })
    }

    fn deadline(&self) -> Option<Instant> {
        Instant::now().checked_add(self.timeout?)
    }

    fn is_over(&self, deadline: Option<Instant>, clock: u64) -> Option<Cause> {
        if self.max_work.is_some_and(|most| clock >= most) {
            return Some(Cause::Work);
        }
        (deadline.is_some_and(|end| Instant::now() >= end)).then_some(Cause::Time)
    }
}

/// What the cost of an engine's first steps grows with.
fn size_of_game(arena: &Arena) -> u64 {
    (arena.net().places().len() + arena.net().transitions().len() + arena.nodes().len()) as u64
}

/// The work of one turn. Turns are short at first, so that an easy claim is not kept waiting.
fn turn_at(clock: u64) -> u64 {
    (clock / 16).clamp(50_000, 10_000_000)
}
