//! The values of the state parameters that a formula names. They are its first variables.

use crate::evaluate::{Env, Evaluator, Value, Variable};
use crate::resolve::{Vocabulary, written};
use crate::syntax::{Outcome, Span};
use mucert_formulas::translate::{Set, Sets};
use mucert_models::{Column, Model};
use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

/// Each class of states that agree on some parameters, with the values that these have there.
type Cases = Rc<[(Set, Vec<(Variable, Value)>)]>;

pub struct States<'a> {
    pub count: usize,
    /// By variable: the values that a parameter lists, and the index of its value in each state.
    pub parameters: Vec<(Vec<Value>, &'a Column)>,
    cases: HashMap<&'a BTreeSet<Variable>, Cases>,
}

/// States that agree on some parameters. The classes are in the order of their first states.
pub struct Classes {
    pub of_state: Vec<u32>,
    pub firsts: Vec<usize>,
}

impl<'a> States<'a> {
    pub fn new(model: &'a Model, vocabulary: &Vocabulary, evaluator: &mut Evaluator) -> Self {
        let mut parameters = Vec::new();
        for &(index, parameter) in vocabulary.parameters() {
            let read = |text: &String| written::parameter(evaluator, parameter, text);
            let values = parameter.values.iter().map(read).collect();
            parameters.push((values, model.column(index)));
        }
        States {
            count: model.state_count(),
            parameters,
            cases: HashMap::new(),
        }
    }

    pub fn classes(&self, reads: &BTreeSet<Variable>) -> Classes {
        let (mut of_state, mut firsts) = (vec![0_u32; self.count], vec![0]);
        for variable in reads {
            // The finer class, by the class so far and the value. A table is faster, if it is small.
            let (values, column) = &self.parameters[variable.0];
            let keys = firsts.len().saturating_mul(values.len());
            let (mut table, mut map) = (vec![None; keys.min(2 * self.count)], HashMap::new());
            firsts.clear();
            for (state, class) in of_state.iter_mut().enumerate() {
                let key = *class as usize * values.len() + column.get(state) as usize;
                let finer = table.get_mut(key);
                let finer = finer.unwrap_or_else(|| map.entry(key).or_default());
                *class = *finer.get_or_insert_with(|| {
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
        state: usize,
        env: &Env,
    ) -> Vec<(Variable, Value)> {
        let values = reads.iter().map(|&variable| {
            let (values, column) = &self.parameters[variable.0];
            (variable, values[column.get(state) as usize].clone())
        });
        values.chain(env.iter().cloned()).collect()
    }

    /// The cases of a modality or call that reads these parameters.
    pub fn cases(
        &mut self,
        reads: &'a BTreeSet<Variable>,
        sets: &mut Sets,
        span: Span,
    ) -> Outcome<Cases> {
        if let Some(known) = self.cases.get(reads) {
            return Ok(known.clone());
        }
        let (classes, mut cases) = (self.classes(reads), Vec::new());
        sets.make_room(classes.firsts.len(), self.count, span)?;
        let mut members = vec![Vec::new(); classes.firsts.len()];
        for (state, class) in (0..).zip(classes.of_state) {
            members[class as usize].push(state);
        }
        for (members, first) in members.into_iter().zip(classes.firsts) {
            let set = sets.keep(self.count, span, || Set::of(self.count, false, members))?;
            cases.push((set, self.env(reads, first, &[])));
        }
        Ok(self.cases.entry(reads).or_insert(cases.into()).clone())
    }
}
