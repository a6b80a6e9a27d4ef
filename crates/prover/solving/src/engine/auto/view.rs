//! The model as the engine sees it: whole, or just the states near the initial one.

use super::equations::Term;
use mucert_graphs::{Adjacency, fetch};
use mucert_inputs::formula::Set;
use mucert_inputs::{Error, Model, Player, StateId, Transition, limits};
use std::sync::OnceLock;

/// Every thread that reverses edges reads all of them, so only a few are of use.
const MOST_THREADS: usize = 4;
const TRANSITIONS_FOR_A_THREAD: usize = 100_000;

/// In a view with fewer states, every block gets the work list, whose evidence is shorter.
const LARGE: usize = if cfg!(test) { 64 } else { 1 << 14 };
/// To follow the moves to one position costs about as much as to sweep over so many.
const SPARSE: usize = 16;

/// The first states in breadth-first order, and one more that stands for all others.
/// A state keeps all its transitions in their order, so a choice means the same in the model.
struct Neighbourhood {
    forward: Adjacency<Transition>,
    /// The model's state for each state here.
    original: Vec<StateId>,
    /// For each of the model's states, 1 + its number here, or 0.
    local: Vec<u32>,
    /// Every state within so many steps of the initial one is here.
    radius: usize,
}

pub(super) struct View<'a> {
    model: &'a Model,
    near: Option<Neighbourhood>,
    reversed: OnceLock<Adjacency<Transition>>,
    threads: usize,
}

impl<'a> View<'a> {
    pub fn whole(model: &'a Model, threads: usize) -> Self {
        View {
            model,
            near: None,
            reversed: OnceLock::new(),
            threads,
        }
    }

    /// At most `budget` states and transitions, or `None` if the initial state has more.
    pub fn near_initial(model: &'a Model, budget: usize) -> Result<Option<Self>, Error> {
        let mut local = limits::filled(0, model.state_count())?;
        let mut original = vec![model.initial()];
        local[model.initial().0 as usize] = 1;
        let mut forward = Adjacency::default();
        let (mut inside, mut levels, mut level_end) = (0, 0, 1);
        while let Some(&state) = original.get(inside) {
            if inside + 1 + forward.entries().len() + model.successors(state).len() > budget {
                break;
            }
            for &Transition { label, target } in model.successors(state) {
                let number = &mut local[target.0 as usize];
                if *number == 0 {
                    limits::push(&mut original, target)?;
                    *number = original.len() as u32;
                }
                let target = StateId(*number - 1);
                limits::push(forward.entries_mut(), Transition { label, target })?;
            }
            forward.end_list()?;
            inside += 1;
            if inside == level_end {
                (levels, level_end) = (levels + 1, original.len());
            }
        }
        if inside == 0 {
            return Ok(None);
        }
        let radius = if inside == original.len() {
            usize::MAX
        } else {
            levels - 1
        };
        original.truncate(inside);
        for transition in forward.entries_mut() {
            transition.target = transition.target.min(StateId(inside as u32));
        }
        forward.end_list()?;
        let near = Some(Neighbourhood {
            forward,
            original,
            local,
            radius,
        });
        Ok(Some(View {
            near,
            ..View::whole(model, 1)
        }))
    }

    pub fn state_count(&self) -> usize {
        self.outside()
            .map_or(self.model.state_count(), |last| last as usize + 1)
    }

    /// The number of states and transitions.
    pub fn size(&self) -> usize {
        let near = self.near.as_ref().map(|near| near.forward.entries().len());
        self.state_count() + near.unwrap_or(self.model.transition_count())
    }

    pub fn label_count(&self) -> usize {
        self.model.labels().len()
    }

    /// Whether so many states are better swept over than followed one by one.
    #[inline]
    pub fn is_many(&self, states: usize) -> bool {
        self.state_count() >= LARGE && states >= self.state_count() / SPARSE
    }

    pub fn initial(&self) -> u32 {
        self.local(self.model.initial())
    }

    /// The state that stands for all that are left out.
    #[inline]
    pub fn outside(&self) -> Option<u32> {
        self.near.as_ref().map(|near| near.original.len() as u32)
    }

    pub fn radius(&self) -> usize {
        self.near.as_ref().map_or(usize::MAX, |near| near.radius)
    }

    /// The number here of a state of the model that is not left out.
    #[inline]
    pub fn local(&self, state: StateId) -> u32 {
        self.near
            .as_ref()
            .map_or(state.0, |near| near.local[state.0 as usize] - 1)
    }

    /// Who wins a proposition that holds in these states of the model.
    #[inline]
    pub fn winner(&self, holds: &Set, state: u32, outside: Player) -> Player {
        let original = match &self.near {
            Some(near) => near.original.get(state as usize).copied(),
            None => Some(StateId(state)),
        };
        original.map_or(outside, |state| {
            Player::of((!holds.contains(state.0)).into())
        })
    }

    #[inline]
    pub fn successors(&self, state: u32) -> &[Transition] {
        match &self.near {
            Some(near) => near.forward.of(state),
            None => self.model.successors(StateId(state)),
        }
    }

    /// Brings the transitions from some states into the cache.
    #[inline]
    pub fn fetch(&self, states: impl Iterator<Item = u32>) {
        let firsts = states.filter_map(|state| self.successors(state).first());
        fetch(firsts.map(|transition| transition.target.0));
    }

    pub fn is_reversed(&self) -> bool {
        self.reversed.get().is_some()
    }

    /// The transitions into each state, with their source as `target`. Built on first use.
    pub fn reversed(&self) -> Result<&Adjacency<Transition>, Error> {
        if let Some(reversed) = self.reversed.get() {
            return Ok(reversed);
        }
        let reversed = self.reverse()?;
        Ok(self.reversed.get_or_init(|| reversed))
    }

    fn reverse(&self) -> Result<Adjacency<Transition>, Error> {
        let states = self.state_count();
        let reversed_from = |source: u32| {
            self.successors(source).iter().map(move |transition| {
                let (label, target) = (transition.label, StateId(source));
                (transition.target.0 as usize, Transition { label, target })
            })
        };
        let worthwhile = 1 + (self.size() - states) / TRANSITIONS_FOR_A_THREAD;
        let threads = self.threads.min(worthwhile).min(MOST_THREADS);
        let transitions = || (0..states as u32).flat_map(reversed_from);
        Adjacency::grouped_on_threads(states, transitions, threads)
    }
}

/// Brings the transitions into some states into the cache.
#[inline]
pub(super) fn fetch_reversed(reversed: &Adjacency<Transition>, states: impl Iterator<Item = u32>) {
    let firsts = states.map(|state| reversed.entry_near(state));
    fetch(firsts.map(|first| first.map_or(0, |transition| transition.target.0)));
}

impl<T> Term<T> {
    /// The states that this term leads to from `state`, whose transitions are given.
    #[inline]
    pub fn states<'a>(&'a self, state: u32, transitions: &'a [Transition]) -> States<'a> {
        match &self.labels {
            Some(labels) => States::After(labels, transitions.iter()),
            None => States::Same(Some(state)),
        }
    }
}

pub(super) enum States<'a> {
    Same(Option<u32>),
    After(&'a Set, std::slice::Iter<'a, Transition>),
}

impl Iterator for States<'_> {
    type Item = u32;

    #[inline(always)]
    fn next(&mut self) -> Option<u32> {
        match self {
            States::Same(state) => state.take(),
            States::After(labels, transitions) => {
                let found = transitions.find(|transition| labels.contains(transition.label.0));
                found.map(|transition| transition.target.0)
            }
        }
    }
}
