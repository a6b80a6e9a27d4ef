//! Watches a growing graph for a pump among the paths by which its states were reached. In a net
//! whose links are all monotone, every long enough path has one (Dickson's lemma).
//!
//! To compare every state with all on its path would take quadratic time. So the search runs each
//! time that the graph has grown by half, with a budget in proportion.

use super::graph::Graph;
use super::net;
use super::probe::Probe;
use super::pump::{Pump, forbids};
use mucert_nets::Net;
use std::cmp::Reverse;

/// The most tokens that a place has had.
#[derive(Clone, Copy)]
struct Record {
    tokens: u64,
    state: usize,
    /// How often it has been broken since the last search.
    broken: usize,
}

/// How a place stands between the end of a path and a state before it.
#[derive(Clone, Copy, Default)]
struct Standing {
    /// The comparison in which it was last met. In any other, its tokens have not changed.
    comparison: u64,
    must_not_grow: bool,
    objects: bool,
}

pub(super) struct Watch<'a> {
    net: &'a Net,
    records: Vec<Record>,
    /// The states that the records account for.
    recorded: usize,
    /// The states that have been compared with all on their paths.
    swept: usize,
    next_search: usize,
    standings: Vec<Standing>,
    comparisons: u64,
    /// The links that comparisons have looked at.
    work: usize,
    probe: Probe<'a>,
}

impl<'a> Watch<'a> {
    pub fn new(net: &'a Net) -> Self {
        let record = |tokens| Record {
            tokens,
            state: 0,
            broken: 0,
        };
        Watch {
            net,
            records: net
                .places()
                .iter()
                .map(|place| record(place.tokens as u64))
                .collect(),
            recorded: 1,
            swept: 1,
            next_search: 0,
            standings: vec![Standing::default(); net.places().len()],
            comparisons: 0,
            work: 0,
            probe: Probe::new(net),
        }
    }

    /// Searches if it is time to.
    pub fn look(&mut self, graph: &Graph) -> Option<Pump> {
        (graph.states() >= self.next_search).then(|| self.search(graph))?
    }

    pub fn search(&mut self, graph: &Graph) -> Option<Pump> {
        self.next_search = graph.states() + graph.states() / 2;
        (self.sweep(graph))
            .or_else(|| self.follow_records(graph))
            .or_else(|| self.probe.search(graph))
    }

    /// Takes the states in order, so that each has its turn in the end.
    fn sweep(&mut self, graph: &Graph) -> Option<Pump> {
        let budget = self.work + graph.states() / 2 + (1 << 15);
        while self.swept < graph.states() && self.work < budget {
            self.swept += 1;
            if let Some(pump) = self.compare(graph, self.swept - 1, usize::MAX) {
                return Some(pump);
            }
        }
        None
    }

    /// The sweep lags in a large graph. But a pump keeps breaking the record of its place, and so
    /// lies on the path to that record, mostly near the end.
    fn follow_records(&mut self, graph: &Graph) -> Option<Pump> {
        self.update_records(graph);
        let mut suspects = Vec::from_iter(
            self.records
                .iter()
                .copied()
                .filter(|record| record.broken > 0),
        );
        suspects.sort_by_key(|record| Reverse(record.broken));
        self.records.iter_mut().for_each(|record| record.broken = 0);
        let budget = self.work + 4 * graph.states() + (1 << 15);
        let near = graph.states().isqrt() / 2 + 16;
        for suspect in suspects {
            let ends = graph.path_back(suspect.state).take(near);
            for (end, _) in ends {
                let reach = if end == suspect.state {
                    usize::MAX
                } else {
                    near
                };
                if let Some(pump) = self.compare(graph, end, reach) {
                    return Some(pump);
                }
            }
            if self.work > budget {
                break;
            }
        }
        None
    }

    fn update_records(&mut self, graph: &Graph) {
        for state in self.recorded..graph.states() {
            let transition = &self.net.transitions()[graph.arrivals[state].transition as usize];
            for link in transition.links.iter().filter(|link| link.change > 0) {
                let tokens = graph.markings.tokens(state, net::place(link));
                let record = &mut self.records[net::place(link)];
                if tokens > record.tokens {
                    let broken = record.broken + 1;
                    *record = Record {
                        tokens,
                        state,
                        broken,
                    };
                }
            }
        }
        self.recorded = graph.states();
    }

    /// Looks for a pump that ends in this state, and has at most `reach` steps.
    fn compare(&mut self, graph: &Graph, end: usize, reach: usize) -> Option<Pump> {
        self.comparisons += 1;
        let (comparison, mut objections) = (self.comparisons, 0);
        for (_, step) in graph.path_back(end).take(reach) {
            let start = step.state as usize;
            let links = &self.net.transitions()[step.transition as usize].links;
            for link in links {
                let standing = &mut self.standings[net::place(link)];
                if standing.comparison != comparison {
                    *standing = Standing {
                        comparison,
                        ..Standing::default()
                    };
                }
                let [before, after] =
                    [start, end].map(|state| graph.markings.tokens(state, net::place(link)));
                objections -= usize::from(standing.objects);
                standing.must_not_grow |= !net::is_monotone(link);
                standing.objects = forbids(before, after, standing.must_not_grow);
                objections += usize::from(standing.objects);
            }
            self.work += links.len();
            // Two states differ in some place, so if none has lost tokens, one has gained.
            if objections == 0 {
                let mut lead = graph.path(end);
                let round = lead.split_off(graph.path_back(start).count());
                let markings = [start, end].map(|state| graph.markings.unpack(state));
                return Pump::new(lead, round, &markings[0], &markings[1]);
            }
        }
        None
    }
}
