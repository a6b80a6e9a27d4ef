//! The values of the state parameters that a formula names.

use crate::evaluate::{Env, Evaluator, Value, Variable};
use crate::resolve::{Vocabulary, written};
use mucert_models::Column;
use mucert_models::{Model, StateId};
use std::collections::{BTreeSet, HashMap};

pub struct States<'a> {
    count: usize,
    /// By variable: the values that a parameter lists, and the index of its value in each state.
    parameters: Vec<(Vec<Value>, &'a Column)>,
}

/// States that agree on some parameters. The classes are in the order of their first states.
pub struct Classes {
    pub of_state: Vec<u32>,
    pub firsts: Vec<StateId>,
}

impl<'a> States<'a> {
    pub fn new(model: &'a Model, vocabulary: &Vocabulary, evaluator: &mut Evaluator) -> Self {
        let (count, mut parameters) = (model.state_count(), Vec::new());
        for &(index, parameter) in vocabulary.parameters() {
            let read = |text: &String| written::parameter(evaluator, parameter, text);
            parameters.push((
                parameter.values.iter().map(read).collect(),
                model.column(index),
            ));
        }
        States { count, parameters }
    }

    pub fn count(&self) -> usize {
        self.count
    }

    /// The values of a parameter, and the index of that in each state. `None` for other variables.
    pub fn parameter(&self, variable: Variable) -> Option<(&[Value], &'a Column)> {
        (self.parameters.get(variable.0)).map(|(values, column)| (&values[..], *column))
    }

    pub fn classes(&self, reads: &BTreeSet<Variable>) -> Classes {
        let (mut of_state, mut firsts) = (vec![0_u32; self.count], vec![StateId(0)]);
        for variable in reads {
            // The finer class, by the class so far and the value. A table is faster, if it is small.
            let (values, column) = &self.parameters[variable.0];
            let keys = firsts.len().saturating_mul(values.len());
            let (mut table, mut map) = (vec![None; keys.min(2 * self.count)], HashMap::new());
            firsts.clear();
            for (state, class) in (0..).zip(&mut of_state) {
                let key = *class as usize * values.len() + column.get(state as usize) as usize;
                let finer = table
                    .get_mut(key)
                    .unwrap_or_else(|| map.entry(key).or_default());
                *class = *finer.get_or_insert_with(|| {
                    firsts.push(StateId(state));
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
            let (values, column) = &self.parameters[variable.0];
            (
                variable,
                values[column.get(state.0 as usize) as usize].clone(),
            )
        });
        values.chain(env.iter().cloned()).collect()
    }
}
