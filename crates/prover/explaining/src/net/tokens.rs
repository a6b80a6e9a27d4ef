//! The markings of the states in some evidence, as they are shown.

use super::names::Names;
use crate::Extent;
use crate::evidence::Used;
use crate::parameters::{Valuation, ZEROS};
use indexmap::IndexSet;
use mucert_inputs::{Model, StateId, escape};
use mucert_nets::{Markings, Net, PlaceId, TransitionId};
use mucert_vocabulary::labels::words;
use std::collections::hash_map::{Entry, HashMap};

/// A screenful shows so many places of one marking.
const PLACES: usize = 40;

pub(crate) struct Tokens<'a> {
    pub markings: Markings<'a>,
    pub names: Names<'a>,
    /// For the states of a listed net. A local witness has the markings themselves as its states.
    of_state: HashMap<u32, StateId>,
    extent: Extent,
}

impl<'a> Tokens<'a> {
    pub fn new(markings: Markings<'a>, extent: Extent) -> Self {
        Tokens {
            names: Names::new(markings.net()),
            markings,
            of_state: HashMap::new(),
            extent,
        }
    }

    /// Those of a part of a listed net, found by firing its steps. The model itself has only the places
    /// that a formula names. `None` if it is not a model of this net.
    pub fn of_listed(net: &'a Net, model: &Model, part: &Used, extent: Extent) -> Option<Self> {
        let mut this = Tokens::new(Markings::new(net).ok()?, extent);
        this.of_state.insert(model.initial().0, StateId(0));
        for (from, successor) in way_to(model, part.places[0])? {
            this.fire(model, from, [successor])?;
        }
        // Each place comes after one that leads to it.
        for &place in &part.places {
            this.fire(
                model,
                place,
                part.steps_from(place).iter().map(|step| step.successor),
            )?;
        }
        Some(this)
    }

    /// A listed state has a step for each enabled transition, in their order.
    fn fire(
        &mut self,
        model: &Model,
        from: u32,
        successors: impl IntoIterator<Item = u32>,
    ) -> Option<()> {
        let (before, steps) = (*self.of_state.get(&from)?, model.successors(StateId(from)));
        let enabled = Some(self.enabled(from)).filter(|enabled| enabled.len() == steps.len())?;
        for index in successors.into_iter().map(|successor| successor as usize) {
            if let Entry::Vacant(target) = self.of_state.entry(steps[index].target.0) {
                target.insert(self.markings.fire(before, enabled[index]).ok()?);
            }
        }
        Some(())
    }

    pub fn net(&self) -> &'a Net {
        self.markings.net()
    }

    fn marking(&self, state: u32) -> StateId {
        self.of_state.get(&state).copied().unwrap_or(StateId(state))
    }

    /// The tokens in each place.
    pub fn get(&self, state: u32) -> Vec<i64> {
        self.markings.get(self.marking(state))
    }

    pub fn enabled(&self, state: u32) -> Vec<TransitionId> {
        let mut enabled = Vec::new();
        self.markings.enabled(self.marking(state), &mut enabled);
        enabled
    }

    /// All places, or those that differ from the state `before`.
    pub fn valuation(&self, state: u32, before: Option<u32>) -> Valuation {
        let all = (0..).map(PlaceId).zip(self.get(state));
        let name = |place| self.names.place(place);
        match before.map(|before| self.get(before)) {
            None => self.sparse(all.collect(), name),
            Some(before) => {
                let changed = all.filter(|(place, tokens)| before[place.0 as usize] != *tokens);
                self.cut(changed.collect(), name)
            }
        }
    }

    /// The places that the text of a formula names, by those words.
    pub fn read_by(&self, state: u32, text: &str) -> Valuation {
        let (net, words) = (self.net(), IndexSet::<&str>::from_iter(words(text)));
        let mut read = Vec::from_iter(
            words
                .iter()
                .filter_map(|word| Some((net.place(word)?, word))),
        );
        read.sort_unstable();
        let tokens = |(place, word)| (word, self.markings.tokens(StateId(state), place));
        self.sparse(read.into_iter().map(tokens).collect(), |word| escape(word))
    }

    /// Only counts the empty places, if there are many.
    fn sparse<T: Copy>(&self, all: Vec<(T, i64)>, name: impl Fn(T) -> String) -> Valuation {
        let (empty, marked): (Vec<_>, Vec<_>) = all.iter().partition(|(_, tokens)| *tokens == 0);
        if empty.len() <= ZEROS {
            return self.cut(all, name);
        }
        // Only the page lists them.
        let zero = |(place, _): (T, i64)| match self.extent {
            Extent::Brief => String::new(),
            Extent::Whole => name(place),
        };
        Valuation {
            zeros: empty.into_iter().map(zero).collect(),
            ..self.cut(marked, &name)
        }
    }

    fn cut<T: Copy>(&self, all: Vec<(T, i64)>, name: impl Fn(T) -> String) -> Valuation {
        let most = match self.extent {
            Extent::Brief if all.len() > PLACES + 1 => PLACES,
            _ => all.len(),
        };
        let value = |&(place, tokens): &(T, i64)| format!("{} = {tokens}", name(place));
        let mut values = Vec::from_iter(all[..most].iter().map(value));
        values.extend((all.len() > most).then(|| format!("… {} more", all.len() - most)));
        let zeros = Vec::new();
        Valuation { values, zeros }
    }
}

/// The steps from the initial state to another, each as its source and its index there. A net is listed
/// breadth-first, so each state is entered from an earlier one.
fn way_to(model: &Model, mut state: u32) -> Option<Vec<(u32, u32)>> {
    let mut entered = vec![None; state as usize + 1];
    for from in 0..state {
        for (step, index) in model.successors(StateId(from)).iter().zip(0..) {
            if let Some(first) = entered
                .get_mut(step.target.0 as usize)
                .filter(|_| step.target.0 > from)
            {
                first.get_or_insert((from, index));
            }
        }
    }
    let mut way = Vec::new();
    while state != model.initial().0 {
        let step = entered[state as usize]?;
        way.push(step);
        state = step.0;
    }
    way.reverse();
    Some(way)
}
