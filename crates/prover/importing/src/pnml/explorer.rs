//! Breadth-first search on many threads, with the numbers that one thread would give.
//!
//! A round takes the next states that wait, in shares. Each target of a share offers its position
//! in the round as its number, and the lowest offer for a marking stays. That is the one which a
//! lone search would meet first, so the offers that stay get the true numbers in their order.

use super::expansion::{Expansion, Obstacle};
use super::firing::Rules;
use super::graph::{Graph, Step};
use super::index::Index;
use super::markings::Markings;
use super::net::{Drawn, MOST_TOKENS};
use super::watch::Watch;
use crate::conversion::Options;
use crate::text::Text;
use anyhow::Result;
use indicatif::ProgressBar;
use mucert_graphs::Adjacency;
use mucert_inputs::{Error, limits};
use mucert_nets::Net;
use rayon::prelude::*;

/// The most shares in a round. Rounds do not depend on the threads, and so no error does.
pub(super) const SHARES: usize = 64;
/// A share has at most so many states, and their targets so many words, if it has several states.
const SHARE_STATES: usize = 512;
const SHARE_WORDS: usize = 1 << 18;
/// The bits of an offer below the share's number. One state has at most `LABELS` steps.
const TARGET_BITS: u32 = limits::LABELS.most().ilog2();

/// Runs on the threads of the pool that it is called in.
pub(super) fn explore(
    drawn: &Drawn,
    text: &Text,
    options: &Options,
    progress: &ProgressBar,
) -> Result<Graph> {
    let net = &drawn.net;
    let (mut explorer, mut watch) = (Explorer::new(net), Watch::new(net));
    let mut shown = 0;
    while explorer.graph.steps.len() < explorer.graph.states() {
        let outcome = explorer.round(&drawn.offsets, text);
        let (graph, states) = (&explorer.graph, explorer.graph.states());
        let outcome = outcome.and_then(|()| options.admit(&text.name, states as u64));
        // A pump is the better reason to give up.
        let pump = match outcome {
            Ok(()) => watch.look(graph),
            Err(_) => watch.search(graph),
        };
        if let Some(pump) = pump {
            return Err(pump.refusal(drawn, text));
        }
        outcome?;
        if states >= shown + 1024 {
            shown = states;
            progress.set_position(states as u64);
        }
    }
    progress.set_position(explorer.graph.states() as u64);
    Ok(explorer.graph)
}

struct Explorer<'a> {
    net: &'a Net,
    graph: Graph,
    rules: Rules,
    index: Index,
    /// The two halves of each share. Every thread reads all expansions, but has its own offers.
    expansions: Vec<Expansion>,
    offers: Vec<Offers>,
}

/// The numbers of a share's targets. Those of two shares lie in different cache lines.
#[derive(Default)]
#[repr(align(128))]
struct Offers {
    /// The offer of its first target.
    first: u32,
    numbers: Vec<u32>,
    /// The targets that are new in this round, with their slots in the index.
    open: Vec<(usize, usize)>,
    /// Those among them whose offers have stayed.
    found: Vec<(usize, usize)>,
    /// The true number of the first of these.
    first_found: u32,
}

impl<'a> Explorer<'a> {
    fn new(net: &'a Net) -> Self {
        let markings = Markings::new(net);
        Explorer {
            net,
            rules: Rules::new(net, &markings),
            graph: Graph {
                markings,
                arrivals: vec![Step::default()],
                steps: Adjacency::default(),
            },
            index: Index::default(),
            expansions: (0..SHARES).map(|_| Expansion::default()).collect(),
            offers: (0..SHARES).map(|_| Offers::default()).collect(),
        }
    }

    /// Expands some states, or makes the room in markings that this needs.
    fn round(&mut self, offsets: &[usize], text: &Text) -> Result<()> {
        let count = self.expand();
        match (self.expansions[..count].iter_mut()).find_map(|expansion| expansion.obstacle.take())
        {
            None => {
                self.number(count)?;
                self.keep(count)?;
            }
            Some(Obstacle::Memory(error)) => return Err(error.into()),
            Some(Obstacle::NarrowField { place }) if self.graph.markings.can_widen(place) => {
                self.index = Index::default();
                self.graph.markings.widen(place)?;
                self.rules = Rules::new(self.net, &self.graph.markings);
            }
            Some(Obstacle::NarrowField { place }) => {
                let message = format!("this place gets more than {MOST_TOKENS} tokens");
                return Err(text.fault(offsets[place], message));
            }
        }
        Ok(())
    }

    /// Fires all that is enabled in the next states, and gives the number of shares.
    fn expand(&mut self) -> usize {
        let (markings, rules) = (&self.graph.markings, &self.rules);
        let (first, states) = (self.graph.steps.len(), self.graph.states());
        let most_words = markings.length() * self.net.transitions().len().max(1);
        let size = (SHARE_WORDS / most_words).clamp(1, SHARE_STATES);
        let count = (states - first).div_ceil(size).min(SHARES);
        each(&mut self.expansions[..count], |share, expansion| {
            let start = first + share * size;
            expansion.expand(start..states.min(start + size), markings, rules);
        });
        count
    }

    /// Gives each step the number of its target.
    fn number(&mut self, count: usize) -> Result<(), Error> {
        let (expansions, offers) = (&self.expansions[..count], &mut self.offers[..count]);
        let (markings, states) = (&self.graph.markings, self.graph.states());
        let targets = expansions
            .iter()
            .map(|expansion| expansion.hashes.len())
            .sum();
        self.index.reserve(markings, states, targets)?;
        for (share, (offers, expansion)) in offers.iter_mut().zip(expansions).enumerate() {
            offers.prepare(states + (share << TARGET_BITS), expansion.hashes.len())?;
        }
        let index = &self.index;
        let marking = |number: u32| match (number as usize).checked_sub(states) {
            None => markings.get(number as usize),
            Some(offer) => expansions[offer >> TARGET_BITS].target(offer % (1 << TARGET_BITS)),
        };
        each(offers, |share, offer| {
            offer.make(&expansions[share], index, states, marking)
        });
        each(offers, |_, offer| offer.pick_found(index));
        let mut next = states as u32;
        for offers in offers.iter_mut() {
            offers.first_found = next;
            next += offers.found.len() as u32;
        }
        each(offers, |_, offers| {
            for (&(_, slot), number) in offers.found.iter().zip(offers.first_found..) {
                index.renumber(slot, number);
            }
        });
        each(offers, |_, offers| {
            for &(target, slot) in &offers.open {
                offers.numbers[target] = index.number(slot);
            }
        });
        each(&mut self.expansions[..count], |share, expansion| {
            for step in expansion.steps.entries_mut() {
                step.state = offers[share].numbers[step.state as usize];
            }
        });
        Ok(())
    }

    /// Adds the new states and all steps to the graph.
    fn keep(&mut self, count: usize) -> Result<(), Error> {
        let graph = &mut self.graph;
        for (expansion, offers) in self.expansions[..count].iter().zip(&self.offers) {
            for &(target, _) in &offers.found {
                graph.markings.push(expansion.target(target))?;
                limits::push(&mut graph.arrivals, expansion.arrivals[target])?;
            }
            graph.steps.append(&expansion.steps)?;
        }
        Ok(())
    }
}

/// A thin graph has millions of rounds of one share, which must not wait for other threads.
fn each<T: Send>(shares: &mut [T], work: impl Fn(usize, &mut T) + Sync) {
    match shares {
        [only] => work(0, only),
        _ => (shares.par_iter_mut().enumerate()).for_each(|(share, item)| work(share, item)),
    }
}

impl Offers {
    fn prepare(&mut self, first: usize, targets: usize) -> Result<(), Error> {
        self.first = first as u32;
        self.numbers.clear();
        self.open.clear();
        self.found.clear();
        limits::reserve(&mut self.numbers, targets)?;
        limits::reserve(&mut self.open, targets)?;
        limits::reserve(&mut self.found, targets)
    }

    /// `marking` gives that of one of the first `states`, or that of an offer.
    fn make<'a>(
        &mut self,
        expansion: &Expansion,
        index: &Index,
        states: usize,
        marking: impl Fn(u32) -> &'a [u64],
    ) {
        index.prefetch(&expansion.hashes);
        for (target, &hash) in expansion.hashes.iter().enumerate() {
            let is_same = |number| marking(number).iter().eq(expansion.target(target));
            let (slot, number) = index.claim(hash, self.first + target as u32, is_same);
            self.numbers.push(number);
            if number as usize >= states {
                self.open.push((target, slot));
            }
        }
    }

    fn pick_found(&mut self, index: &Index) {
        let has_stayed = |&&(target, slot): &&(usize, usize)| {
            let offer = self.first + target as u32;
            self.numbers[target] == offer && index.number(slot) == offer
        };
        self.found.extend(self.open.iter().filter(has_stayed));
    }
}
