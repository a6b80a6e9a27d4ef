//! The values of the state parameters that a formula names.

use super::core::Set;
use crate::formula::data::expression::{Env, Variable};
use crate::formula::data::value::Value;
use crate::formula::resolve::vocabulary::Vocabulary;
use crate::formula::resolve::written;
use crate::{Model, StateId};
use std::collections::{BTreeMap, BTreeSet};

pub struct States<'a> {
    model: &'a Model,
    /// By variable: the index of the parameter in the model, and the values that it lists.
    parameters: Vec<(usize, Vec<Value>)>,
}

/// States that agree on some parameters. The classes are in the order of their first states.
pub struct Classes {
    of_state: Vec<u32>,
    firsts: Vec<StateId>,
}

impl<'a> States<'a> {
    pub fn new(model: &'a Model, vocabulary: &Vocabulary) -> Self {
        let mut parameters = Vec::new();
        for &(index, parameter) in vocabulary.parameters() {
            let values = parameter.values.iter();
            parameters.push((
                index,
                values.map(|it| written::parameter(parameter, it)).collect(),
            ));
        }
        States { model, parameters }
    }

    pub fn classes(&self, reads: &BTreeSet<Variable>) -> Classes {
        let (mut of_state, mut firsts) = (vec![0_u32; self.model.state_count()], Vec::new());
        for variable in reads {
            let (mut finer, parameter) = (BTreeMap::new(), self.parameters[variable.0].0);
            firsts.clear();
            for (state, class) in (0..).map(StateId).zip(&mut of_state) {
                let entry = finer.entry((*class, self.model.value(state, parameter)));
                *class = *entry.or_insert_with(|| {
                    firsts.push(state);
                    firsts.len() as u32 - 1
                });
            }
        }
        Classes { of_state, firsts }
    }

    /// `env`, with the values that some parameters have in a state.
    pub fn env(
        &self,
        reads: &BTreeSet<Variable>,
        state: StateId,
        env: &Env,
    ) -> Vec<(Variable, Value)> {
        let values = reads.iter().map(|&variable| {
            let (index, values) = &self.parameters[variable.0];
            (variable, values[self.model.value(state, *index)].clone())
        });
        values.chain(env.iter().cloned()).collect()
    }
}

impl Classes {
    /// The first state of each class.
    pub fn firsts(&self) -> &[StateId] {
        &self.firsts
    }

    /// The states whose class passes a test.
    pub fn states(&self, test: impl Fn(usize) -> bool) -> Set {
        let members = (0..).zip(&self.of_state).filter(|it| test(*it.1 as usize));
        Set::of(self.of_state.len(), false, members.map(|it| it.0))
    }
}
