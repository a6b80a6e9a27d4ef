//! Breadth-first search on many threads, with the numbers that one thread would give.
//!
//! A round takes the next states that wait, in shares. Each step offers its place in the round as
//! a number for its target, and the lowest offer stays. So the step that a lone search would take
//! first is the one that finds the state, and the finders get the true numbers in their order.

use super::firing::Rules;
use super::graph::{Graph, Step};
use super::index::{self, Index};
use super::markings::Markings;
use super::net::{MOST_TOKENS, Net};
use super::pumps::Watch;
use crate::import::{conversion::Options, text::Text};
use anyhow::Result;
use indicatif::ProgressBar;
use mucert_inputs::Error;
use mucert_inputs::limits::{self, TRANSITIONS};
use rayon::prelude::*;
use std::ops::Range;

/// The most shares in a round. Rounds do not depend on the threads, and so no error does.
pub(super) const SHARES: usize = 64;
/// A share has at most so many states, and their targets so many words, if it has several states.
const SHARE_STATES: usize = 256;
const SHARE_WORDS: usize = 1 << 18;
/// The bits of an offer below the share's number. One state has at most `LABELS` steps.
const STEP_BITS: u32 = limits::LABELS.most().ilog2();

/// Runs on the threads of the pool that it is called in.
pub(super) fn explore(
    net: &Net,
    text: &Text,
    options: &Options,
    progress: &ProgressBar,
) -> Result<Graph> {
    let (mut explorer, mut watch) = (Explorer::new(net), Watch::new(net));
    let mut shown = 0;
    while explorer.graph.ends.len() < explorer.graph.states() {
        let outcome = explorer.round(text);
        let (graph, states) = (&explorer.graph, explorer.graph.states());
        let outcome = outcome.and_then(|()| options.admit(&text.name, states as u64));
        // A pump is the better reason to give up.
        let pump = match outcome {
            Ok(()) => watch.look(graph),
            Err(_) => watch.search(graph),
        };
        if let Some(pump) = pump {
            return Err(pump.refusal(net, graph, text));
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
    /// Apart from the shares, as every thread reads the targets of all.
    targets: Vec<Targets>,
    shares: Vec<Share>,
}

/// The markings to which the steps of a share lead, one after another.
type Targets = Vec<u64>;

/// Why a share could not be expanded.
enum Obstacle {
    NarrowField { place: usize },
    Memory(Error),
}

/// One thread's part of a round. Its tables are kept for the next, and shares lie in different
/// cache lines.
#[derive(Default)]
#[repr(align(128))]
struct Share {
    sources: Range<usize>,
    obstacle: Option<Obstacle>,
    enabled: Vec<u32>,
    /// For each source, where its steps end.
    ends: Vec<u32>,
    steps: Vec<Step>,
    hashes: Vec<u64>,
    /// The offer of its first step.
    first_offer: u32,
    /// The steps whose targets are new in this round, with the slots of those in the index.
    open: Vec<(usize, usize)>,
    /// Those among them that find their targets.
    finders: Vec<(usize, usize)>,
    /// The number of the first state that it finds.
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
                ends: Vec::new(),
                steps: Vec::new(),
            },
            index: Index::default(),
            targets: vec![Targets::new(); SHARES],
            shares: (0..SHARES).map(|_| Share::default()).collect(),
        }
    }

    /// Expands some states, or makes the room in markings that this needs.
    fn round(&mut self, text: &Text) -> Result<()> {
        let count = self.expand();
        match (self.shares[..count].iter_mut()).find_map(|it| it.obstacle.take()) {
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
                return Err(text.fault(self.net.places[place].offset, message));
            }
        }
        Ok(())
    }

    /// Fires all that is enabled in the next states, and gives the number of shares.
    fn expand(&mut self) -> usize {
        let (markings, rules) = (&self.graph.markings, &self.rules);
        let (first, states) = (self.graph.ends.len(), self.graph.states());
        let most_words = markings.length() * self.net.transitions.len().max(1);
        let size = (SHARE_WORDS / most_words).clamp(1, SHARE_STATES);
        let count = (states - first).div_ceil(size).min(SHARES);
        for (share, index) in self.shares[..count].iter_mut().zip(0..) {
            let start = first + index as usize * size;
            share.sources = start..states.min(start + size);
            share.first_offer = states as u32 + (index << STEP_BITS);
        }
        let work = |(share, shared): (&mut Share, &mut Targets)| {
            // The lengths of neighbours in `targets` share a cache line.
            let mut targets = std::mem::take(shared);
            share.obstacle = share.expand(markings, rules, &mut targets).err();
            *shared = targets;
        };
        match &mut self.shares[..count] {
            [only] => work((only, &mut self.targets[0])),
            shares => shares.par_iter_mut().zip(&mut self.targets).for_each(work),
        }
        count
    }

    /// Gives each step the number of its target.
    fn number(&mut self, count: usize) -> Result<(), Error> {
        let (shares, markings) = (&mut self.shares[..count], &self.graph.markings);
        let (states, length) = (self.graph.states(), markings.length());
        let steps = shares.iter().map(|it| it.steps.len()).sum();
        TRANSITIONS.check((self.graph.steps.len() + steps) as u64)?;
        self.index.reserve(markings, states, steps)?;
        let (index, targets) = (&self.index, &self.targets);
        let marking = |number: u32| match (number as usize).checked_sub(states) {
            None => markings.get(number as usize),
            Some(offer) => {
                let step = offer % (1 << STEP_BITS);
                &targets[offer >> STEP_BITS][step * length..][..length]
            }
        };
        each(shares, |share| share.offer(index, states as u32, marking));
        each(shares, |share| share.pick_finders(index));
        let mut next = states as u32;
        for share in shares.iter_mut() {
            share.first_found = next;
            next += share.finders.len() as u32;
        }
        each(shares, |share| {
            for (&(_, slot), number) in share.finders.iter().zip(share.first_found..) {
                index.renumber(slot, number);
            }
        });
        each(shares, |share| {
            for &(step, slot) in &share.open {
                share.steps[step].state = index.number(slot);
            }
        });
        Ok(())
    }

    /// Adds the new states and all steps to the graph.
    fn keep(&mut self, count: usize) -> Result<(), Error> {
        let (length, graph) = (self.graph.markings.length(), &mut self.graph);
        for (share, targets) in self.shares[..count].iter().zip(&self.targets) {
            let mut source = 0;
            for &(step, _) in &share.finders {
                while share.ends[source] as usize <= step {
                    source += 1;
                }
                let state = (share.sources.start + source) as u32;
                graph.markings.push(&targets[step * length..][..length])?;
                limits::push(
                    &mut graph.arrivals,
                    Step {
                        state,
                        ..share.steps[step]
                    },
                )?;
            }
            let before = graph.steps.len() as u32;
            limits::reserve(&mut graph.ends, share.ends.len())?;
            graph.ends.extend(share.ends.iter().map(|end| before + end));
            limits::reserve(&mut graph.steps, share.steps.len())?;
            graph.steps.extend_from_slice(&share.steps);
        }
        Ok(())
    }
}

/// A thin graph has millions of rounds of one share, which must not wait for other threads.
fn each(shares: &mut [Share], work: impl Fn(&mut Share) + Send + Sync) {
    match shares {
        [only] => work(only),
        _ => shares.par_iter_mut().for_each(work),
    }
}

impl Share {
    fn expand(
        &mut self,
        markings: &Markings,
        rules: &Rules,
        targets: &mut Targets,
    ) -> Result<(), Obstacle> {
        targets.clear();
        self.ends.clear();
        self.steps.clear();
        self.hashes.clear();
        for source in self.sources.clone() {
            let marking = markings.get(source);
            rules.enabled(marking, &mut self.enabled);
            let count = self.enabled.len();
            limits::reserve(targets, count * marking.len())
                .and_then(|()| limits::reserve(&mut self.steps, count))
                .and_then(|()| limits::reserve(&mut self.hashes, count))
                .map_err(Obstacle::Memory)?;
            for &transition in &self.enabled {
                let start = targets.len();
                targets.extend_from_slice(marking);
                let target = &mut targets[start..];
                (rules.fire(transition, target))
                    .map_err(|place| Obstacle::NarrowField { place })?;
                self.hashes.push(index::hash(target));
                self.steps.push(Step {
                    transition,
                    state: 0,
                });
            }
            self.ends.push(self.steps.len() as u32);
        }
        for table in [&mut self.open, &mut self.finders] {
            table.clear();
            limits::reserve(table, self.steps.len()).map_err(Obstacle::Memory)?;
        }
        Ok(())
    }

    /// `marking` gives that of one of the first `states`, or that of an offer.
    fn offer<'a>(&mut self, index: &Index, states: u32, marking: impl Fn(u32) -> &'a [u64]) {
        index.prefetch(&self.hashes);
        for (at, (step, &hash)) in self.steps.iter_mut().zip(&self.hashes).enumerate() {
            let offer = self.first_offer + at as u32;
            let target = marking(offer);
            let (slot, number) = index.claim(hash, offer, |it| marking(it).iter().eq(target));
            step.state = number;
            if number >= states {
                self.open.push((at, slot));
            }
        }
    }

    fn pick_finders(&mut self, index: &Index) {
        let has_stayed = |&&(step, slot): &&(usize, usize)| {
            let offer = self.first_offer + step as u32;
            self.steps[step].state == offer && index.number(slot) == offer
        };
        self.finders.extend(self.open.iter().filter(has_stayed));
    }
}
