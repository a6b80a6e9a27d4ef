//! Stubborn sets: if a goal can be reached, then also by a path that starts in the set.
//!
//! The set has a transition that every path to the goal fires. With a disabled transition it has all
//! that can meet one of its guards, and with an enabled one all that this can disable. So it lies in the
//! goal's cone of influence, and a step that is in conflict with no other is taken alone.

use super::goal::{Goal, excess};
use super::plans::{gaps, need, need_of, needs_of, served};
use crate::cursor::{Cursor, scatter};
use mucert_format::Failure;
use mucert_graphs::Adjacency;
use mucert_nets::TransitionId;
use mucert_strategies::Work;

pub(super) struct Stubborn {
    /// For each need, the transitions that may serve it.
    servers: Adjacency,
    /// The last round in which a transition was added, the servers of a need, and its victims.
    added: Vec<u64>,
    serving: Vec<u64>,
    harming: Vec<u64>,
    round: u64,
    waiting: Vec<TransitionId>,
}

impl Stubborn {
    pub fn new(cursor: &Cursor) -> Result<Self, Failure> {
        let (needs, transitions) = (2 * cursor.marking().len(), cursor.lacking().len());
        let own = |id| served(TransitionId(id), cursor).map(move |need| (need, id));
        let pairs = || (0..transitions as u32).flat_map(own);
        Ok(Stubborn {
            servers: Adjacency::grouped(needs, pairs().map(|pair| pair.0), pairs())?,
            added: vec![0; transitions],
            serving: vec![0; needs],
            harming: vec![0; needs],
            round: 0,
            waiting: Vec::new(),
        })
    }

    /// Puts in `enabled` the enabled members of a set for a goal that is not met. `salt` picks among
    /// the sets.
    pub fn find(
        &mut self,
        goal: &Goal,
        cursor: &Cursor,
        salt: u64,
        enabled: &mut Vec<TransitionId>,
        work: &mut Work,
    ) {
        self.round += 1;
        self.waiting.clear();
        enabled.clear();
        self.seed(goal, cursor, salt);
        work.spend(3 * goal.size() + 2 * cursor.enabled().len() as u64);
        while enabled.len() < cursor.enabled().len()
            && let Some(transition) = self.waiting.pop()
        {
            let links = &cursor.net().transition(transition).links;
            work.spend(20 + 5 * links.len() as u64);
            if cursor.is_enabled(transition) {
                enabled.push(transition);
                served(transition, cursor).for_each(|need| self.add_victims(need, cursor));
            } else {
                let is_new = |need: usize| self.serving[need] != self.round;
                let size =
                    |&need: &usize| usize::from(is_new(need)) * self.servers.of(need as u32).len();
                if let Some(need) = links
                    .iter()
                    .filter_map(|link| need_of(link, cursor))
                    .min_by_key(size)
                {
                    self.add_servers(need);
                }
            }
        }
        work.spend(4 * self.waiting.len() as u64);
    }

    fn seed(&mut self, goal: &Goal, cursor: &Cursor, salt: u64) {
        match goal {
            Goal::All(_) if goal.distance(cursor) > 0 => {
                self.seed(goal.first_unmet(salt, cursor), cursor, salt)
            }
            Goal::Marking(tokens) => gaps(tokens, cursor)
                .take(1)
                .for_each(|need| self.add_servers(need)),
            Goal::Any(all) => all.iter().for_each(|part| self.seed(part, cursor, salt)),
            Goal::Test(test) if excess(test, cursor) > 0 => {
                needs_of(test, cursor).for_each(|need| self.add_servers(need))
            }
            Goal::Deadlock(true) => {
                let key = cursor
                    .enabled()
                    .iter()
                    .min_by_key(|id| scatter(salt ^ u64::from(id.0)));
                for link in key
                    .iter()
                    .flat_map(|&&id| &cursor.net().transition(id).links)
                {
                    if link.least > 0 {
                        self.add_servers(need(link.place.0, false));
                    }
                    if link.most.is_some() {
                        self.add_servers(need(link.place.0, true));
                    }
                }
            }
            _ => {}
        }
    }

    fn add_servers(&mut self, need: usize) {
        if std::mem::replace(&mut self.serving[need], self.round) != self.round {
            for index in self.servers.places(need as u32) {
                self.add(self.servers.entries()[index]);
            }
        }
    }

    /// Adds the transitions that may be disabled when a need is served.
    fn add_victims(&mut self, need: usize, cursor: &Cursor) {
        if std::mem::replace(&mut self.harming[need], self.round) != self.round {
            let guards = cursor.guards(need as u32 / 2).iter();
            guards
                .filter(|guard| guard.is_upper == (need % 2 == 1))
                .for_each(|guard| self.add(guard.transition));
        }
    }

    fn add(&mut self, transition: u32) {
        if std::mem::replace(&mut self.added[transition as usize], self.round) != self.round {
            self.waiting.push(TransitionId(transition));
        }
    }
}
