//! Looks for a pump beyond the graph, by walks from its states.
//!
//! Where much can happen side by side, a breadth-first search runs out of memory before it has
//! gone once round a long pump. A walk follows the tokens that it has just moved, and so leaves
//! the other parts of the net as they are. Its choices are random, from a fixed seed.

use super::graph::Graph;
use super::net;
use super::pump::{Pump, forbids};
use fastrand::Rng;
use mucert_nets::Net;

/// A smaller graph costs little, and the pumps in it are shorter than those that walks find.
const FEWEST_STATES: usize = 1 << 12;

pub(super) struct Probe<'a> {
    net: &'a Net,
    /// For each place, the transitions that need its tokens. A last entry has them all.
    users: Vec<Vec<u32>>,
    random: Rng,
    /// The links and places that walks have looked at.
    work: usize,
}

struct Walk {
    tokens: Vec<u64>,
    steps: Vec<u32>,
    /// The places that have been given tokens, the latest last.
    filled: Vec<usize>,
}

impl<'a> Probe<'a> {
    pub fn new(net: &'a Net) -> Self {
        let mut users = vec![Vec::new(); net.places().len() + 1];
        for (transition, index) in net.transitions().iter().zip(0..) {
            for place in net::inputs(transition).chain([net.places().len()]) {
                users[place].push(index);
            }
        }
        let random = Rng::with_seed(0);
        Probe {
            net,
            users,
            random,
            work: 0,
        }
    }

    /// Works in proportion to the size of the graph.
    pub fn search(&mut self, graph: &Graph) -> Option<Pump> {
        let budget = self.work + graph.states();
        while graph.states() >= FEWEST_STATES && self.work < budget {
            // An early state has a short path to it, and a late one is near what is still to come.
            let among = graph.states() >> self.random.u32(..=graph.states().ilog2());
            let state = self.random.u32(..among as u32) as usize;
            if let Some(pump) = self.walk(graph, state, budget) {
                return Some(pump);
            }
        }
        None
    }

    /// Tries stretches of doubling length, each from where the last one ended.
    fn walk(&mut self, graph: &Graph, state: usize, budget: usize) -> Option<Pump> {
        let net = self.net;
        let mut walk = Walk {
            tokens: graph.markings.unpack(state),
            steps: Vec::new(),
            filled: Vec::new(),
        };
        while walk.steps.len() <= 2 * net.transitions().len() && self.work < budget {
            let (before, start) = (walk.tokens.clone(), walk.steps.len());
            let (mut must_not_grow, mut objections) = (vec![false; before.len()], 0);
            self.work += before.len();
            for _ in 0..start.max(16) {
                let transition = self.choose(&mut walk)?;
                walk.steps.push(transition);
                let filled = walk.filled.len();
                for link in &net.transitions()[transition as usize].links {
                    let (place, old) = (net::place(link), walk.tokens[net::place(link)]);
                    let new = net::after(link, old)?;
                    objections -= usize::from(forbids(before[place], old, must_not_grow[place]));
                    must_not_grow[place] |= !net::is_monotone(link);
                    objections += usize::from(forbids(before[place], new, must_not_grow[place]));
                    walk.tokens[place] = new;
                    if new > old {
                        walk.filled.push(place);
                    }
                }
                let choices = walk.filled.len() - filled;
                if choices > 1 {
                    let followed = filled + self.random.u32(..choices as u32) as usize;
                    walk.filled.swap(followed, filled + choices - 1);
                }
                if objections == 0 {
                    // A walk that has only come back would likely go round again.
                    if before == walk.tokens {
                        return None;
                    }
                    let round = walk.steps.split_off(start);
                    let lead = [graph.path(state), walk.steps].concat();
                    return Pump::new(lead, round, &before, &walk.tokens);
                }
                if self.work >= budget {
                    return None;
                }
            }
        }
        None
    }

    /// An enabled transition that needs a place which was filled lately, or else any.
    fn choose(&mut self, walk: &mut Walk) -> Option<u32> {
        loop {
            let place = walk.filled.pop();
            let users = &self.users[place.unwrap_or(self.net.places().len())];
            let (last, first) = users.split_at(self.random.u32(..=users.len() as u32) as usize);
            let found = first.iter().chain(last).find(|&&transition| {
                let links = &self.net.transitions()[transition as usize].links;
                self.work += 1 + links.len();
                links
                    .iter()
                    .all(|link| net::after(link, walk.tokens[net::place(link)]).is_some())
            });
            if found.is_some() || place.is_none() {
                return found.copied();
            }
        }
    }
}
