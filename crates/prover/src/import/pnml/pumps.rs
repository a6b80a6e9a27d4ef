//! Finds proof that a net is unbounded: steps that can be repeated for ever, and add tokens.
//!
//! Let steps lead from one marking to another that has as many tokens in each place, and more in
//! some. They can be repeated, unless one of them resets a place that grew or asks it to stay below
//! a bound. In a net without such steps, every long enough way has such a pair (Dickson's lemma).
//!
//! To compare every state with all on its way would take quadratic time. So the search runs each
//! time that the graph has grown by half, with a budget in proportion.

use super::graph::Graph;
use super::net::Net;
use crate::import::text::Text;
use std::cmp::Reverse;

/// The steps of the way from `start` to `end` can be repeated for ever.
pub(super) struct Pump {
    start: usize,
    end: usize,
}

/// The most tokens that a place has had.
#[derive(Clone, Copy)]
struct Record {
    tokens: u64,
    state: usize,
    /// How often it has been broken since the last search.
    broken: usize,
}

/// How a place stands between the end of a way and a state before it.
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
    /// The states that have been compared with all on their ways.
    swept: usize,
    next_search: usize,
    standings: Vec<Standing>,
    comparisons: u64,
    /// The links that comparisons have looked at.
    work: usize,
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
            records: net.places.iter().map(|it| record(it.tokens)).collect(),
            recorded: 1,
            swept: 1,
            next_search: 0,
            standings: vec![Standing::default(); net.places.len()],
            comparisons: 0,
            work: 0,
        }
    }

    /// Searches if it is time to.
    pub fn look(&mut self, graph: &Graph) -> Option<Pump> {
        (graph.states() >= self.next_search).then(|| self.search(graph))?
    }

    pub fn search(&mut self, graph: &Graph) -> Option<Pump> {
        self.next_search = graph.states() + graph.states() / 2;
        self.sweep(graph).or_else(|| self.follow_records(graph))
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
    /// lies on the way to that record, mostly near the end.
    fn follow_records(&mut self, graph: &Graph) -> Option<Pump> {
        self.update_records(graph);
        let mut suspects = Vec::from_iter(self.records.iter().copied().filter(|it| it.broken > 0));
        suspects.sort_by_key(|it| Reverse(it.broken));
        self.records.iter_mut().for_each(|it| it.broken = 0);
        let budget = self.work + 4 * graph.states() + (1 << 15);
        let near = graph.states().isqrt() / 2 + 16;
        for suspect in suspects {
            let ends = graph.way_back(suspect.state).take(near);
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
            let transition = &self.net.transitions[graph.arrivals[state].transition as usize];
            for link in transition.links.iter().filter(|it| it.change > 0) {
                let tokens = graph.markings.tokens(state, link.place);
                let record = &mut self.records[link.place];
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
        for (_, step) in graph.way_back(end).take(reach) {
            let start = step.state as usize;
            let links = &self.net.transitions[step.transition as usize].links;
            for link in links {
                let standing = &mut self.standings[link.place];
                if standing.comparison != comparison {
                    *standing = Standing {
                        comparison,
                        ..Standing::default()
                    };
                }
                let [before, after] = [start, end].map(|it| graph.markings.tokens(it, link.place));
                objections -= usize::from(standing.objects);
                standing.must_not_grow |= !link.is_monotone();
                standing.objects = after < before || after > before && standing.must_not_grow;
                objections += usize::from(standing.objects);
            }
            self.work += links.len();
            // Two states differ in some place, so if none has lost tokens, one has gained.
            if objections == 0 {
                return Some(Pump { start, end });
            }
        }
        None
    }
}

impl Pump {
    /// The error, at the first place that grows.
    pub fn refusal(&self, net: &Net, graph: &Graph, text: &Text) -> anyhow::Error {
        let tokens = |state, place| graph.markings.tokens(state, place);
        let gains = (0..net.places.len()).map(|it| tokens(self.end, it) - tokens(self.start, it));
        let mut growing = net.places.iter().zip(gains).filter(|(_, gain)| *gain > 0);
        let (place, gain) = growing.next().expect("the two markings differ");
        let when = match self.start {
            0 => "from the start".to_owned(),
            _ => format!("after {}", steps(net, graph, 0, self.start)),
        };
        let message = format!(
            "the net is unbounded: {when}, it can repeat {} for ever, and each round adds {gain} \
             to the place \"{:.60}\". Bound that place, as with a second one that counts its \
             free room",
            steps(net, graph, self.start, self.end),
            place.id,
        );
        text.fault(place.offset, message)
    }
}

/// The transitions on the way between two states, as in `[a, b]`. A long list loses its middle.
fn steps(net: &Net, graph: &Graph, start: usize, end: usize) -> String {
    const SHOWN: usize = 50;
    let way = || graph.way_back(end).take_while(|it| it.0 != start);
    let length = way().count();
    let mut words = Vec::new();
    for (index, (_, step)) in way().enumerate() {
        if index < SHOWN || index + SHOWN >= length {
            words.push(format!(
                "{:.60}",
                net.transitions[step.transition as usize].id
            ));
        } else if index == SHOWN {
            words.push(format!("… {} more …", length - 2 * SHOWN));
        }
    }
    words.reverse();
    format!("[{}]", words.join(", "))
}
