//! Validates classes of states as a strong or branching bisimulation, which gives the quotient.
//!
//! If silent steps are passed, one within a class is *inert*. Any other step gives its source a
//! *move*: its action, and the class of its target. A *group* is a strongly connected component of
//! the inert steps, and a *bottom* is a group that no inert step leaves. Where divergence counts, a
//! group with a cycle also has a silent move to its own class.
//!
//! Each bottom must have every move of its class. Inert steps lead from any state into a bottom,
//! and there to each of its states, so any state can then answer any move of its class.

use crate::{Relation, Step, TAU, Union, targets};
use mucert_format::{Bits, Failure, Reason};
use mucert_kernel::{Graph, Search};
use mucert_text::limits;

/// A state for each class, which is bisimilar to its members.
pub struct Quotient {
    /// The classes of the initial states.
    pub initial: [u32; 2],
    /// Whether the relation passes silent steps.
    pub is_weak: bool,
    /// For each class, its part of `moves`, once one of its bottoms has been seen.
    ranges: Vec<Option<std::ops::Range<usize>>>,
    pub(crate) moves: Vec<Step>,
}

impl Quotient {
    /// Rejects unless each bottom has every move of its class. `classes` has one for each state.
    pub fn new(union: &Union, relation: Relation, classes: &[u32]) -> Result<Self, Failure> {
        let class = |state: u32| classes[state as usize];
        let is_weak = relation.passes_silence();
        let is_inert = |source: u32, step: Step| {
            is_weak && step.action == TAU && class(step.target) == class(source)
        };
        let step_to = |action, target| Step { action, target };
        let moves_of = |state: u32| {
            let steps = (union.steps(state)).filter(move |&step| !is_inert(state, step));
            steps.map(|step| step_to(step.action, class(step.target)))
        };
        let differs = |state: u32| {
            let detail = union.describe(state) + " and another in its class differ in their moves";
            Reason::WrongClasses.because(detail)
        };
        let count = classes.iter().max().map_or(0, |&last| last as usize + 1);
        let mut quotient = Quotient {
            initial: union.initial().map(class),
            is_weak,
            ranges: limits::filled(None, count)?,
            moves: Vec::new(),
        };

        // The first bottom of a class says what its moves are. Every class has one.
        let (mut moves, mut divergences) = (Vec::new(), Vec::new());
        let mut is_in_bottom = limits::filled(false, classes.len())?;
        groups(union, is_inert, |members, has_cycle, is_bottom| {
            let diverges = has_cycle && relation == Relation::DivergentBranching;
            let first = members[0];
            let divergence = diverges.then(|| step_to(TAU, class(first)));
            if !is_bottom {
                divergences.extend(divergence.map(|step| (first, step)));
                return Ok(());
            }
            moves.clear();
            moves.extend(divergence);
            for &state in members {
                is_in_bottom[state as usize] = true;
                moves_of(state).try_for_each(|step| limits::push(&mut moves, step))?;
            }
            moves.sort_unstable();
            moves.dedup();
            if let range @ None = &mut quotient.ranges[class(first) as usize] {
                *range = Some(quotient.moves.len()..quotient.moves.len() + moves.len());
                limits::reserve(&mut quotient.moves, moves.len())?;
                quotient.moves.extend_from_slice(&moves);
            }
            let fits = quotient.steps(class(first)) == moves;
            fits.then_some(()).ok_or_else(|| differs(first))
        })?;
        let rest = (0..union.state_count()).filter(|&state| !is_in_bottom[state as usize]);
        let rest = rest.flat_map(|state| moves_of(state).map(move |step| (state, step)));
        let is_missing = |&(state, step): &(u32, Step)| !has(quotient.steps(class(state)), step);
        match rest.chain(divergences).find(is_missing) {
            Some((state, _)) => Err(differs(state)),
            None => Ok(quotient),
        }
    }

    /// The number of classes.
    pub fn state_count(&self) -> usize {
        self.ranges.len()
    }

    /// The moves of a class: sorted, and without repeats.
    #[inline]
    pub fn steps(&self, class: u32) -> &[Step] {
        &self.moves[self.ranges[class as usize].clone().unwrap_or_default()]
    }

    /// The targets of those with one action, ascending.
    #[inline]
    pub fn after(&self, class: u32, action: u32) -> impl Iterator<Item = u32> + Clone {
        targets(self.steps(class), action)
    }
}

#[expect(clippy::disallowed_methods, reason = "to find nothing is no error")]
pub(crate) fn has<T: Ord>(sorted: &[T], member: T) -> bool {
    sorted.binary_search(&member).is_ok()
}

/// Shows `visit` each group that has a cycle or is a bottom, and which of the two it is.
fn groups(
    union: &Union,
    is_inert: impl Fn(u32, Step) -> bool,
    mut visit: impl FnMut(&[u32], bool, bool) -> Result<(), Failure>,
) -> Result<(), Failure> {
    let (mut inert, mut sources) = (Graph::new(), Vec::new());
    for state in 0..union.state_count() {
        for step in union.steps(state).filter(|&step| is_inert(state, step)) {
            limits::push(&mut inert.edges, step.target)?;
        }
        inert.end_vertex()?;
        match inert.successors(state) {
            [] => visit(&[state], false, true)?,
            _ => limits::push(&mut sources, state)?,
        }
    }
    let mut inside = limits::filled(false, union.state_count() as usize)?;
    Search::new(&inert)?.cyclic_components(&sources, |members| {
        members.iter().for_each(|&s| inside[s as usize] = true);
        let mut targets = members.iter().flat_map(|&state| inert.successors(state));
        let is_bottom = targets.all(|&target| inside[target as usize]);
        members.iter().for_each(|&s| inside[s as usize] = false);
        visit(members, true, is_bottom)
    })
}

/// Reads the class of each state. A class is at most one more than all before it, so none is empty.
pub fn read_classes(union: &Union, bits: &mut Bits) -> Result<Vec<u32>, Failure> {
    let (mut classes, mut count) = (Vec::new(), 0);
    limits::reserve(&mut classes, union.state_count() as usize)?;
    for model in union.models {
        let mut next = 0;
        for _ in 0..model.state_count() {
            let class = match bits.flag()? {
                false => next,
                true => bits.index(count + 1, "class")?,
            };
            next = next.max(class + 1);
            count = count.max(next);
            classes.push(class as u32);
        }
    }
    Ok(classes)
}
