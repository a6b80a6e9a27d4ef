//! The automaton of a path formula. A *mode* of it is a set of terms that must hold.
//!
//! A cycle is *fair* if no until is postponed on all its steps, and if it has a grant for each
//! pair of its modes that it requests. A path satisfies the formula exactly if the automaton can
//! follow it from mode 0 so that the steps that recur are fair.

use super::formula::{PathFormula, Term, steps};
use super::guards::{Classes, Guard};
use super::tableau::{Tableau, Way};
use crate::Failure;
use mucert_inputs::{Error, Model, StateId, limits};
use mucert_kernel::{Graph, Search};
use std::collections::{BTreeSet, HashMap};
use std::ops::Range;

struct Edge {
    /// What it has next is left out: the target stands for that.
    way: Way,
    target: u32,
}

struct Mode {
    terms: Vec<usize>,
    /// `None` until it is expanded.
    edges: Option<Vec<Edge>>,
    pairs: Vec<Marks>,
}

/// Of a pair, the marks of the requests and those of the grants.
type Marks = [Range<usize>; 2];

impl Mode {
    fn edges(&self) -> &[Edge] {
        self.edges.as_deref().unwrap_or_default()
    }
}

pub struct Automaton<'a> {
    model: &'a Model,
    tableau: Tableau<'a>,
    modes: Vec<Mode>,
    /// By their terms, those of the modes.
    numbers: HashMap<Vec<usize>, u32>,
    /// By the term of a pair.
    ranges: HashMap<usize, Marks>,
    states: Classes,
    labels: Classes,
    /// A *mark* is a request or a grant. A step has it if both its state and its label do.
    /// These have `words` words of marks for each class.
    marks: [Vec<u64>; 2],
    words: usize,
}

/// A step of the model, with the edge of the automaton that follows it.
#[derive(Clone, Copy)]
pub struct Step<'a> {
    /// Its index among the steps from its state.
    pub index: usize,
    pub target: StateId,
    /// Those of its state and of its label.
    classes: [usize; 2],
    edge: &'a Edge,
}

impl Step<'_> {
    /// The mode that it leads to.
    pub fn mode(&self) -> u32 {
        self.edge.target
    }
}

impl<'a> Automaton<'a> {
    pub fn new(model: &'a Model, formula: &'a PathFormula) -> Result<Self, Error> {
        let (mut states, mut labels) = (Vec::new(), Vec::new());
        for term in formula.terms() {
            match term {
                Term::States(set) => states.push(set),
                Term::Steps(set) => labels.push(set),
                _ => {}
            }
        }
        let states = Classes::new(model.state_count(), states.into_iter())?;
        let labels = Classes::new(model.labels().len() + 1, labels.into_iter())?;
        let tableau = Tableau::new(formula, &states, &labels)?;

        let (mut ways, mut ranges) = (Vec::new(), HashMap::new());
        for (&term, pair) in &tableau.pairs {
            let add = |more: &Vec<Way>| {
                ways.extend(more.iter().cloned());
                ways.len() - more.len()..ways.len()
            };
            ranges.insert(term, [&pair.requests, &pair.grants].map(add));
        }
        let marks = [
            marks(&states, ways.iter().map(|way| &way.states))?,
            marks(&labels, ways.iter().map(|way| &way.steps))?,
        ];

        let mut this = Automaton {
            model,
            tableau,
            modes: Vec::new(),
            numbers: HashMap::new(),
            ranges,
            states,
            labels,
            marks,
            words: ways.len().div_ceil(64),
        };
        this.mode(vec![formula.root()]);
        Ok(this)
    }

    /// The number of the mode with these terms.
    fn mode(&mut self, terms: Vec<usize>) -> u32 {
        *self.numbers.entry(terms).or_insert_with_key(|terms| {
            let pairs = terms.iter().filter_map(|it| self.ranges.get(it));
            self.modes.push(Mode {
                terms: terms.clone(),
                edges: None,
                pairs: pairs.cloned().collect(),
            });
            self.modes.len() as u32 - 1
        })
    }

    /// Gives a mode its edges. Only those that the model leads to get them: there may be
    /// exponentially many others.
    #[inline]
    pub(super) fn expand(&mut self, mode: u32) -> Result<(), Error> {
        if self.modes[mode as usize].edges.is_none() {
            let mut edges = Vec::new();
            for way in self.tableau.all(&self.modes[mode as usize].terms)? {
                let target = self.mode(self.tableau.essential(&way.next));
                let way = Way {
                    next: BTreeSet::new(),
                    ..way
                };
                edges.push(Edge { way, target });
            }
            self.modes[mode as usize].edges = Some(edges);
        }
        Ok(())
    }

    /// The numbers of the model's states, and of the modes so far.
    pub(super) fn size(&self) -> (u64, u64) {
        (self.model.state_count() as u64, self.modes.len() as u64)
    }

    /// For each mode, whether a fair cycle may pass it. A cycle of the product lies over one
    /// component of the automaton, and postpones whatever all the edges of that do.
    pub(super) fn may_be_fair(&self) -> Result<Vec<bool>, Failure> {
        let (mut graph, mut may) = (Graph::new(), vec![false; self.modes.len()]);
        for mode in &self.modes {
            graph
                .edges
                .extend(mode.edges().iter().map(|edge| edge.target));
            graph.end_vertex()?;
        }
        let all: Vec<u32> = (0..self.modes.len() as u32).collect();
        Search::new(&graph)?.cyclic_components(&all, |component| {
            let inside: BTreeSet<_> = component.iter().collect();
            let edges = component
                .iter()
                .flat_map(|&it| self.modes[it as usize].edges());
            let each = edges.filter(|it| inside.contains(&it.target)).map(|edge| {
                let meets = |way: &Way| way.meets(&edge.way);
                let untils = edge.way.postponed.iter().copied();
                BTreeSet::from_iter(untils.filter(|&it| !self.stops(it).iter().any(meets)))
            });
            let always = each.reduce(|a, b| &a & &b).unwrap_or_default();
            component
                .iter()
                .for_each(|&it| may[it as usize] = always.is_empty());
            Ok::<_, Failure>(())
        })?;
        Ok(may)
    }

    /// Whether a mode asks nothing of the rest of the path.
    pub fn is_free(&self, mode: u32) -> bool {
        self.modes[mode as usize].terms.is_empty()
    }

    /// The steps from a state that the automaton can follow from a mode.
    #[inline]
    pub(super) fn steps(&self, state: StateId, mode: u32) -> impl Iterator<Item = Step<'_>> {
        let (edges, class) = (self.modes[mode as usize].edges(), self.states.of(state.0));
        let edges = edges
            .iter()
            .filter(move |edge| edge.way.states.contains(class));
        edges.flat_map(move |edge| {
            steps(self.model, state)
                .enumerate()
                .filter_map(move |(index, (label, target))| {
                    let classes = [class, self.labels.of(label)];
                    (edge.way.steps.contains(classes[1])).then_some(Step {
                        index,
                        target,
                        classes,
                        edge,
                    })
                })
        })
    }

    fn stops(&self, until: usize) -> &[Way] {
        self.tableau.stops.get(&until).map_or(&[], Vec::as_slice)
    }

    fn postpones(&self, step: Step, until: usize) -> bool {
        let [state, label] = step.classes;
        let fits = |way: &Way| way.states.contains(state) && way.steps.contains(label);
        step.edge.way.postponed.contains(&until) && !self.stops(until).iter().any(fits)
    }

    #[inline]
    fn marks(&self, step: Step) -> impl Iterator<Item = u64> {
        let row = |side: usize| &self.marks[side][step.classes[side] * self.words..][..self.words];
        row(0).iter().zip(row(1)).map(|(a, b)| a & b)
    }
}

fn marks<'a>(
    classes: &Classes,
    guards: impl ExactSizeIterator<Item = &'a Guard>,
) -> Result<Vec<u64>, Error> {
    let words = guards.len().div_ceil(64);
    let mut marks = limits::filled(0, classes.count() * words)?;
    for (mark, guard) in guards.enumerate() {
        for class in 0..classes.count() {
            marks[class * words + mark / 64] |= u64::from(guard.contains(class)) << (mark % 64);
        }
    }
    Ok(marks)
}

/// What some steps on cycles through one mode have between them. No step drops a pair, so all
/// modes on a cycle have the same pairs.
pub struct Tally<'a> {
    automaton: &'a Automaton<'a>,
    pairs: &'a [Marks],
    marks: Vec<u64>,
    /// The untils that every step postpones. `None` before the first step.
    postponed: Option<BTreeSet<usize>>,
}

impl<'a> Tally<'a> {
    pub(super) fn new(automaton: &'a Automaton, mode: u32) -> Self {
        let pairs = &automaton.modes[mode as usize].pairs;
        Tally {
            automaton,
            pairs,
            marks: vec![0; automaton.words],
            postponed: None,
        }
    }

    #[inline]
    pub fn add(&mut self, step: Step) {
        let untils = (self.postponed).get_or_insert_with(|| step.edge.way.postponed.clone());
        if !untils.is_empty() {
            untils.retain(|&it| self.automaton.postpones(step, it));
        }
        if !self.pairs.is_empty() {
            self.marks
                .iter_mut()
                .zip(self.automaton.marks(step))
                .for_each(|(a, b)| *a |= b);
        }
    }

    /// Whether a step would fulfil an until that all the others postpone.
    pub fn fulfils(&self, step: Step) -> bool {
        self.postponed
            .as_ref()
            .is_none_or(|all| all.iter().any(|&it| !self.automaton.postpones(step, it)))
    }

    /// Whether there are steps, and each until is not postponed on one of them.
    pub fn fulfils_all(&self) -> bool {
        self.postponed.as_ref().is_some_and(BTreeSet::is_empty)
    }

    /// The requests, and the grants, of the pairs that are requested and not granted.
    pub fn unmet(&self) -> [Vec<u64>; 2] {
        let has = |marks: &Range<usize>| {
            marks
                .clone()
                .any(|it| self.marks[it / 64] >> (it % 64) & 1 == 1)
        };
        [0, 1].map(|side| {
            let unmet = self
                .pairs
                .iter()
                .filter(|pair| has(&pair[0]) && !has(&pair[1]));
            let mut words = vec![0; self.marks.len()];
            for mark in unmet.flat_map(|pair| pair[side].clone()) {
                words[mark / 64] |= 1 << (mark % 64);
            }
            words
        })
    }

    /// Whether any step from a state may have one of these marks.
    #[inline]
    pub(super) fn may_have(&self, state: StateId, marks: &[u64]) -> bool {
        let own = &self.automaton.marks[0][self.automaton.states.of(state.0) * marks.len()..];
        own.iter().zip(marks).any(|(a, b)| a & b != 0)
    }

    /// Whether a step has one of these marks.
    #[inline]
    pub fn has(&self, step: Step, marks: &[u64]) -> bool {
        self.automaton
            .marks(step)
            .zip(marks)
            .any(|(a, b)| a & b != 0)
    }

    pub fn is_fair(&self) -> bool {
        self.fulfils_all() && self.unmet()[0].iter().all(|&word| word == 0)
    }
}
