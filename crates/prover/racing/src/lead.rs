//! The first lane: runs the search, hears the other engines, and ends the race.

use crate::post::Post;
use crate::side::News;
use crate::{Cause, Engine, Observer, Progress, Race, Settled, Undecided, size_of_game, turn_at};
use mucert_format::Failure;
use mucert_kernel::Player;
use mucert_nets::{Markings, StateId};
use mucert_regions::{Arena, NodeId};
use mucert_searching::Search;
use mucert_strategies::{Fact, Move, Moves, Witness, Work, used_facts};
use std::time::Instant;

/// The search works alone so long. That settles many claims, before a thread is started.
const HEAD_START: u64 = 200_000;
/// News is never older than this when it is heard, apart from what the size of the net adds.
const LONGEST_LAG: u64 = 200_000_000;
/// Once no engine may store more markings, the race goes on for as long again, and so much more.
const LAST_CHANCE: u64 = 200_000_000;

struct Lead<'a> {
    race: &'a Race,
    arena: &'a Arena<'a>,
    deadline: Option<Instant>,
    search: Option<Search<'a>>,
    post: Option<Post<'a>>,
    facts: Vec<Fact>,
    clock: u64,
    /// Whether the markings may still be listed.
    is_listing: bool,
    /// The first limit that ended an engine.
    limit: Option<Cause>,
    /// The clock at which the race is given up.
    end: Option<u64>,
    progress: Progress,
}

pub fn run<'a>(
    race: &'a Race,
    arena: &'a Arena<'a>,
    observer: Observer,
) -> Result<Settled, Undecided> {
    let mut lead = Lead {
        race,
        arena,
        deadline: race.deadline(),
        search: None,
        post: None,
        facts: Vec::new(),
        clock: 0,
        is_listing: race.engine == Engine::Auto,
        limit: None,
        end: None,
        progress: Progress::default(),
    };
    lead.run(observer).map_err(|cause| Undecided {
        cause,
        progress: lead.progress,
    })
}

impl<'a> Lead<'a> {
    fn run(&mut self, observer: Observer) -> Result<Settled, Cause> {
        if self.race.engine != Engine::Regions {
            let mut search = Search::new(self.arena)?;
            let (bytes, states) = self.room();
            search.limit(bytes, states);
            self.search = Some(search);
        }
        loop {
            if let Some(winner) = self.search_turn()? {
                let search = self.search.take().expect("the search has just won");
                self.post.iter().for_each(Post::stop);
                let (markings, moves) = search.finish()?;
                return Ok(self.witness(markings, winner, &moves)?);
            }
            if let Some(settled) = self.hear()? {
                return Ok(settled);
            }
            observer(self.progress);
            if let Some(cause) = self.race.is_over(self.deadline, self.clock) {
                return Err(cause);
            } else if self.end.is_some_and(|end| self.clock >= end) {
                return Err(self.limit.take().unwrap_or(Cause::Exhausted));
            }
        }
    }

    /// The bytes and the markings that the search may store. Checking its strategy takes as much again.
    fn room(&self) -> (usize, usize) {
        let size = |number: u64| usize::try_from(number).unwrap_or(usize::MAX);
        (
            size(self.race.memory / 3),
            self.race.max_states.map_or(usize::MAX, size),
        )
    }

    fn search_turn(&mut self) -> Result<Option<Player>, Cause> {
        let (units, mut work, (bytes, states)) =
            (turn_at(self.clock), Work::default(), self.room());
        work.grant(units);
        let mut is_storing = false;
        if let Some(search) = &mut self.search {
            match search.advance(&mut work) {
                Ok(Some(winner)) => return Ok(Some(winner)),
                Ok(None) => {
                    self.progress.searched = Some(search.states());
                    if search.states() >= states {
                        self.limit.get_or_insert(Cause::States(states as u64));
                    } else if search.bytes() >= bytes {
                        self.limit.get_or_insert(Cause::Memory(self.race.memory));
                    } else {
                        is_storing = true;
                    }
                }
                Err(limit @ Failure::Input(_)) => {
                    self.limit.get_or_insert(limit.into());
                    self.search = None;
                }
                Err(fault) => return Err(fault.into()),
            }
        }
        self.clock += work.spent().max(units);
        self.progress.work = self.clock;
        if !is_storing && !self.is_listing && self.race.engine != Engine::Regions {
            self.end.get_or_insert(2 * self.clock + LAST_CHANCE);
        }
        Ok(None)
    }

    /// Exchanges messages with the second lane.
    fn hear(&mut self) -> Result<Option<Settled>, Cause> {
        if self.race.engine == Engine::Local || self.clock < HEAD_START {
            return Ok(None);
        }
        // The second lane needs time to start, and its single steps are long on a large net.
        let lag = HEAD_START + 200 * size_of_game(self.arena) + LONGEST_LAG.min(self.clock / 8);
        let net = self.arena.net();
        let post = (self.post).get_or_insert_with(|| Post::new(self.race, self.arena, self.clock));
        post.send(
            self.clock,
            (self.search.as_mut()).map_or(Vec::new(), Search::wishes),
        );
        let news = post.receive(self.clock.saturating_sub(lag), self.deadline);
        self.progress = Progress {
            searched: self.progress.searched,
            work: self.clock,
            ..post.progress
        };
        for news in news? {
            match news {
                News::Fact(fact) if fact.settles(&net.initial()) => {
                    self.post.iter().for_each(Post::stop);
                    let (winner, moves) = (fact.winner, AtOnce(fact.id));
                    self.facts = vec![fact];
                    return Ok(Some(self.witness(Markings::new(net)?, winner, &moves)?));
                }
                News::Fact(fact) => {
                    (self.search.iter_mut()).for_each(|search| search.learn(fact.clone()));
                    self.facts.push(fact);
                }
                News::Hint(hint) => {
                    (self.search.iter_mut()).for_each(|search| search.follow(hint.clone()))
                }
                News::Listed(model) => return Ok(Some(Settled::Listed(model))),
                News::Unlisted(cause) => {
                    self.limit.get_or_insert(cause);
                    self.is_listing = false;
                }
                News::Idle if self.search.is_none() => self.end = Some(0),
                News::Idle => {}
                News::Failed(fault) => return Err(fault.into()),
            }
        }
        Ok(None)
    }

    fn witness(
        &mut self,
        mut markings: Markings<'a>,
        winner: Player,
        moves: &dyn Moves,
    ) -> Result<Settled, Failure> {
        let used = used_facts(self.arena, &mut markings, (winner, moves), &self.facts)?;
        let (lemmas, claims) = match &mut self.post {
            Some(post) if !used.is_empty() => post.support(winner, used)?,
            _ => Default::default(),
        };
        Witness::new(
            self.arena,
            &mut markings,
            (winner, moves),
            (lemmas, &claims),
        )
        .map(Settled::Witness)
    }
}

/// The strategy that hands the initial position over to a fact.
struct AtOnce(usize);

impl Moves for AtOnce {
    fn fact(&self, _: StateId, _: NodeId) -> Option<usize> {
        Some(self.0)
    }

    fn choice(&self, _: StateId, _: NodeId) -> Option<Move> {
        None
    }
}
