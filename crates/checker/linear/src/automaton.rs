//! The automaton of a path formula. Its states are called *modes*, to tell them from the model's.
//! A mode is a set of terms that must hold, and its edges are the branches in which they all do.
//!
//! A path satisfies the formula exactly if the automaton can follow it from mode 0 so that the
//! steps that recur are [fair](crate::Tally::is_fair).

use crate::{BitSet, Classes, PathFormula, Term, branch::Branch, steps, tableau::Tableau};
use mucert_kernel::{Graph, Search};
use mucert_models::{Model, StateId};
use mucert_text::{Error, limits};
use std::collections::{BTreeSet, HashMap};

/// A branch, and the mode that stands for what it has next.
type Edge = (Branch, u32);

/// A state of the automaton.
pub struct Mode {
    /// Those that must hold of the rest of the path.
    pub terms: Vec<usize>,
    /// `None` until it is expanded.
    edges: Option<Vec<Edge>>,
}

/// A Streett automaton that reads the paths of one model. It is built as far as it is needed.
pub struct Automaton<'a> {
    pub(crate) model: &'a Model,
    pub(crate) tableau: Tableau<'a>,
    /// The modes so far, by number.
    pub modes: Vec<Mode>,
    /// By their terms, those of the modes.
    numbers: HashMap<Vec<usize>, u32>,
    /// Those of the states, and of the labels.
    classes: [Classes; 2],
    /// The marks that each of these allows. A step has those that its state and its label both do.
    marks: [Vec<BitSet>; 2],
}

/// A step of the model, with the edge of the automaton that follows it.
#[derive(Clone, Copy)]
pub struct Step<'a> {
    /// Its index among the steps from its state.
    pub index: usize,
    /// The state and the mode that it leads to.
    pub(crate) target: (StateId, u32),
    /// The classes of its state and of its label.
    classes: [usize; 2],
    pub(crate) branch: &'a Branch,
    automaton: &'a Automaton<'a>,
}

impl<'a> Automaton<'a> {
    /// The automaton with just its first mode, which asks for the whole formula.
    pub fn new(model: &'a Model, formula: &'a PathFormula) -> Result<Self, Error> {
        let (mut of_states, mut of_labels) = (Vec::new(), Vec::new());
        for term in &formula.terms {
            match term {
                Term::States(set) => of_states.push(set),
                Term::Steps(set) => of_labels.push(set),
                _ => {}
            }
        }
        let states = Classes::new(model.state_count(), &of_states)?;
        let classes = [states, Classes::new(model.labels().len() + 1, &of_labels)?];
        let tableau = Tableau::new(formula, &classes)?;
        let marks = [0, 1].map(|side| {
            let allows = |mark: &Branch, class| [&mark.states, &mark.labels][side].contains(class);
            let allowed = |class| BitSet::of(&tableau.marks, |mark| allows(mark, class));
            (0..classes[side].members.len()).map(allowed).collect()
        });
        let mut this = Automaton {
            model,
            tableau,
            modes: Vec::new(),
            numbers: HashMap::new(),
            classes,
            marks,
        };
        this.mode(vec![formula.root]);
        Ok(this)
    }

    /// The number of the mode with these terms.
    fn mode(&mut self, terms: Vec<usize>) -> u32 {
        *self.numbers.entry(terms.clone()).or_insert_with(|| {
            self.modes.push(Mode { terms, edges: None });
            self.modes.len() as u32 - 1
        })
    }

    /// Gives a mode its edges. Only those that the model leads to get them: there may be
    /// exponentially many others.
    #[inline]
    pub(crate) fn expand(&mut self, mode: u32) -> Result<(), Error> {
        if self.modes[mode as usize].edges.is_none() {
            let mut edges = Vec::new();
            for mut branch in self.tableau.all(&self.modes[mode as usize].terms)? {
                let target = self.mode(self.tableau.essential(std::mem::take(&mut branch.next)));
                limits::push(&mut edges, (branch, target))?;
            }
            self.modes[mode as usize].edges = Some(edges);
        }
        Ok(())
    }

    fn edges(&self, mode: u32) -> &[Edge] {
        (self.modes[mode as usize].edges.as_deref()).unwrap_or_default()
    }

    /// For each mode, whether a fair cycle may pass it. A cycle of the product lies over one
    /// component of the automaton, and postpones whatever all the edges of that do.
    pub(crate) fn may_be_fair(&self) -> Result<Vec<bool>, Error> {
        let (mut graph, modes) = (Graph::new(), Vec::from_iter(0..self.modes.len() as u32));
        for &mode in &modes {
            (graph.edges).extend(self.edges(mode).iter().map(|edge| edge.1));
            graph.end_vertex()?;
        }
        let mut may = vec![false; modes.len()];
        Search::new(&graph)?.cyclic_components(&modes, |component| {
            let inside = BTreeSet::from_iter(component);
            let edges = component.iter().flat_map(|&mode| self.edges(mode));
            let inner = Vec::from_iter(edges.filter(|edge| inside.contains(&edge.1)));
            let postpones =
                |until, (own, _): &Edge| self.postpones(own, until, |stop| stop.meets(own));
            let is_fulfilled = |until| !inner.iter().all(|edge| postpones(until, edge));
            let is_open = inner[0].0.postponed.iter().all(is_fulfilled);
            (component.iter()).for_each(|&mode| may[mode as usize] = is_open);
            Ok::<_, Error>(())
        })?;
        Ok(may)
    }

    /// Whether a branch postpones an until, on a step that `fits` only some stops.
    fn postpones(&self, branch: &Branch, until: &usize, fits: impl Fn(&Branch) -> bool) -> bool {
        let stops = || self.tableau.stops.get(until).into_iter().flatten();
        branch.postponed.contains(until) && !stops().any(fits)
    }

    /// The marks that some step from a state may have.
    #[inline]
    pub(crate) fn marks_at(&self, state: StateId) -> &BitSet {
        &self.marks[0][self.classes[0].of[state.0 as usize] as usize]
    }

    /// The steps from a state that the automaton can follow from a mode.
    #[inline]
    pub(crate) fn steps(&self, state: StateId, mode: u32) -> impl Iterator<Item = Step<'_>> {
        let class = self.classes[0].of[state.0 as usize] as usize;
        let edges = (self.edges(mode).iter()).filter(move |edge| edge.0.states.contains(class));
        edges.flat_map(move |(branch, mode)| {
            let all = steps(self.model, state).enumerate();
            let all = all.map(move |(index, (label, target))| Step {
                index,
                target: (target, *mode),
                classes: [class, self.classes[1].of[label as usize] as usize],
                branch,
                automaton: self,
            });
            all.filter(|step| branch.labels.contains(step.classes[1]))
        })
    }
}

impl Step<'_> {
    /// Whether it puts off an until.
    #[inline]
    pub fn postpones(&self, until: &usize) -> bool {
        let [state, label] = self.classes;
        let fits = |stop: &Branch| stop.states.contains(state) && stop.labels.contains(label);
        self.automaton.postpones(self.branch, until, fits)
    }

    /// The words of the set of its marks.
    #[inline]
    pub(crate) fn marks(&self) -> impl Iterator<Item = u64> {
        let [state, label] = [0, 1].map(|side| &self.automaton.marks[side][self.classes[side]].0);
        state.iter().zip(label).map(|(a, b)| a & b)
    }

    /// Whether it has one of these marks.
    #[inline]
    pub fn has(&self, marks: &BitSet) -> bool {
        self.marks().zip(&marks.0).any(|(a, b)| a & b != 0)
    }
}
