//! Subformulas that read state parameters, as sets of states.

use super::compiled;
use super::core::{Node, Set};
use super::sets::Sets;
use super::states::States;
use crate::evaluate::{Env, Evaluator, Expression, Value, Variable};
use crate::logic::Form;
use crate::syntax::{Outcome, assumed};
use mucert_models::StateId;
use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

/// Each class of states that agree on some parameters, with the values that these have there.
type Cases = Rc<[(Set, Vec<(Variable, Value)>)]>;

pub struct Propositions<'a> {
    states: States<'a>,
    cases: HashMap<&'a BTreeSet<Variable>, Cases>,
}

impl<'a> Propositions<'a> {
    pub fn new(states: States<'a>) -> Self {
        let cases = HashMap::new();
        Propositions { states, cases }
    }

    /// The node of a test, or of its negation.
    pub fn test(
        &self,
        (it, sets): (&mut Evaluator, &mut Sets),
        (form, env): (&Form, &Env),
        (positive, test): (bool, &Expression),
        assume: Option<bool>,
    ) -> Outcome<Node> {
        let (states, budget) = (&self.states, it.budget);
        let passes = |it: &mut Evaluator, state| {
            let holds = it.holds(test, &states.env(&form.reads, state, env));
            assumed(holds.map(|holds| holds == positive), assume)
        };
        // Only one state is paid for, so that the limit does not depend on the size of the model.
        let first = passes(it, StateId(0))?;
        let all: Vec<bool> = match compiled::holds(it, states, test, env) {
            Some(holds) => holds.into_iter().map(|holds| holds == positive).collect(),
            None => {
                let classes = states.classes(&form.reads);
                let each = classes
                    .firsts
                    .iter()
                    .map(|&state| budget.apart(|| passes(it, state)));
                let each = each.collect::<Outcome<Vec<_>>>()?;
                classes
                    .of_state
                    .iter()
                    .map(|&it| each[it as usize])
                    .collect()
            }
        };
        if !all.contains(&!first) {
            return Ok(Node::junction(first, Vec::new()));
        }
        let members = (0..).zip(&all).filter(|it| *it.1).map(|it| it.0);
        sets.make(all.len(), false, members, form.span)
            .map(Node::Proposition)
    }

    /// The cases of a modality or call.
    pub fn cases(&mut self, sets: &mut Sets, form: &'a Form) -> Outcome<Cases> {
        if let Some(known) = self.cases.get(&form.reads) {
            return Ok(known.clone());
        }
        let (classes, count) = (self.states.classes(&form.reads), self.states.count());
        sets.make_room(classes.firsts.len(), count, form.span)?;
        let mut members = vec![Vec::new(); classes.firsts.len()];
        for (state, class) in (0..).zip(classes.of_state) {
            members[class as usize].push(state);
        }
        let case = |(members, first)| {
            let values = self.states.env(&form.reads, first, &[]);
            Ok((sets.make(count, false, members, form.span)?, values))
        };
        let cases = members.into_iter().zip(classes.firsts).map(case);
        let cases = cases.collect::<Outcome<_>>()?;
        Ok(self.cases.entry(&form.reads).or_insert(cases).clone())
    }
}
