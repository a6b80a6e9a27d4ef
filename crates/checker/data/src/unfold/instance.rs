//! What the atoms and variables of the data language mean to the translator.

use super::dependencies::Dependencies;
use super::patterns::Patterns;
use super::states::States;
use crate::evaluate::{Binding, Env, Evaluator, Expression, Value, Variable, extended, lookup};
use crate::resolve::{DataAtoms, Label, Test};
use crate::syntax::{Outcome, assumed, defer, join};
use crate::{WithData, limits};
use mucert_formulas::Translation;
use mucert_formulas::normal::{FormId, Operator};
use mucert_formulas::translate::*;
use mucert_kernel::Player;
use std::collections::HashMap;
use std::fmt::{self, Display};
use std::sync::Arc;

pub struct Translator<'a> {
    pub graph: Graph<'a, DataAtoms, Arc<Env>>,
    pub evaluator: Evaluator<'a>,
    pub patterns: Patterns<'a>,
    states: States<'a>,
    dependencies: &'a [Dependencies],
    /// By variable.
    names: Arc<[Arc<str>]>,
    /// In a cautious translation, what an unknown counts as.
    assume: Option<bool>,
    /// The node of each instance so far.
    known: HashMap<(FormId, Arc<Env>), Outcome<NodeId>>,
    /// The parameter that last got a new number or term. It is blamed for a limit.
    pub growing: Option<&'a str>,
}

impl<'a> Translator<'a> {
    pub fn new(
        bound: &'a WithData,
        dependencies: &'a [Dependencies],
        translation: Translation<'a>,
        mut evaluator: Evaluator<'a>,
    ) -> Self {
        let (model, resolved) = (translation.model, &bound.resolved);
        Translator {
            graph: Graph::new(&resolved.normal, &bound.labels, translation),
            patterns: Patterns::new(model, bound, &mut evaluator),
            states: States::new(model, &bound.vocabulary, &mut evaluator),
            evaluator,
            dependencies,
            names: resolved.names.clone(),
            assume: translation.against.map(|player| player == Player::Odd),
            known: HashMap::new(),
            growing: None,
        }
    }

    /// The node of a subformula where its variables have their values in `env`.
    pub fn instance(&mut self, id: FormId, env: &Env) -> Outcome<NodeId> {
        let span = self.graph.formula.forms[id].span;
        let needed = env
            .iter()
            .filter(|(x, _)| self.dependencies[id.0].variables.contains(x));
        let (own, budget) = (needed.cloned().collect::<Arc<Env>>(), self.graph.budget);
        budget.spend(
            span,
            env.iter().map(|(_, value)| 1 + value.size() / 16).sum(),
        )?;
        budget.nested(span, || {
            if let Some(known) = self.known.get(&(id, own.clone())) {
                return known.clone();
            }
            span.within(limits::INSTANCES, self.known.len())?;
            let mut outcome = self.by_classes(id, &own, None);
            if self.assume.is_some() && defer(outcome.clone(), &mut None)?.is_none() {
                outcome = self.by_classes(id, &own, self.assume);
                // What rests on `assume` absorbs nothing. So the operands beside it are still
                // translated, and single out the values of quantifiers that they need.
                if let Some(node) = defer(outcome.clone(), &mut None)? {
                    self.graph.at(node).constant = None;
                }
            }
            self.known.insert((id, own), outcome.clone());
            outcome
        })
    }

    /// A modality or call that reads state parameters has a case for each class of states.
    fn by_classes(&mut self, id: FormId, env: &Arc<Env>, assume: Option<bool>) -> Outcome<NodeId> {
        let (form, reads) = (
            &self.graph.formula.forms[id],
            &self.dependencies[id.0].reads,
        );
        if reads.is_empty() || matches!(form.operator, Operator::Test(_)) {
            return self.translate(&Instance::new(id, env, assume));
        }
        let mut cases = Vec::new();
        for (class, values) in self
            .states
            .cases(reads, &mut self.graph.sets, form.span)?
            .iter()
        {
            // The nodes of a case are not counted as instances, so they are paid for here.
            self.graph.budget.spend(form.span, 64)?;
            let here = self.graph.add(Node::Proposition(class.clone()), id, env);
            let values = [values, &env[..]].concat().into();
            let then = self.translate(&Instance::new(id, &values, assume))?;
            // A node keeps only the values of its instance, which the cases share.
            if self.graph.at(then).form == id {
                self.graph.at(then).values = env.clone();
            }
            cases.push(self.graph.add(Node::And(vec![here, then]), id, env));
        }
        Ok(self.graph.add(Node::Or(cases), id, env))
    }
}

impl<'a> AsMut<Evaluator<'a>> for Translator<'a> {
    fn as_mut(&mut self) -> &mut Evaluator<'a> {
        &mut self.evaluator
    }
}

impl<'a> Evaluate<'a, DataAtoms, Arc<Env>> for Translator<'a> {
    fn graph(&mut self) -> &mut Graph<'a, DataAtoms, Arc<Env>> {
        &mut self.graph
    }

    fn get(&mut self, form: FormId, env: &Arc<Env>) -> Outcome<NodeId> {
        self.instance(form, env)
    }

    fn test(&mut self, (positive, test): &Test, at: &Instance<Arc<Env>>) -> Outcome<Node> {
        let (form, env, assume) = (at.form, at.values, at.assume);
        let (states, reads) = (&self.states, &self.dependencies[form.0].reads);
        let passes = |evaluator: &mut Evaluator, state| {
            let holds = evaluator.holds(test, &states.env(reads, state, env));
            assumed(holds.map(|holds| holds == *positive), assume)
        };
        // Only one state is paid for, so that the limit does not depend on the size of the model.
        let first = passes(&mut self.evaluator, 0)?;
        let span = self.graph.formula.forms[form].span;
        if reads.is_empty() {
            return Ok(Node::connective(first, Vec::new()));
        } else if let Some(all) = states.passing(&mut self.evaluator, (test, *positive), env) {
            return self.graph.sets.test(&all, span);
        }
        let (classes, mut by_class) = (states.classes(reads), Vec::new());
        for state in classes.firsts {
            by_class.push(
                self.graph
                    .budget
                    .apart(|| passes(&mut self.evaluator, state))?,
            );
        }
        let all = classes
            .of_state
            .iter()
            .map(|&class| by_class[class as usize]);
        self.graph.sets.test(&Vec::from_iter(all), span)
    }

    fn matching(&mut self, label: &Arc<Label>, at: &Instance<Arc<Env>>) -> Matching {
        let (env, assume) = (at.values, at.assume);
        let (logs, patterns) = (self.evaluator.logs, &self.patterns);
        let mut shaped = patterns
            .like(label, true)
            .iter()
            .chain(patterns.like(label, false));
        let ids = match patterns.matching(&mut self.evaluator, label, env, assume) {
            Ok(ids) => ids,
            Err(fault) => match assumed(Err(fault), assume)? {
                true => shaped.clone().map(|(id, _)| *id).collect(),
                false => Vec::new(),
            },
        };
        Ok((
            ids,
            self.evaluator.logs > logs || assume.is_some() && shaped.next().is_some(),
        ))
    }

    fn holds(&mut self, test: &Arc<Expression>, env: &Arc<Env>) -> Outcome<bool> {
        self.evaluator.holds(test, env)
    }

    fn cases(&mut self, binding: &Binding, env: &Arc<Env>, body: &Body<Self, Arc<Env>>) -> Cases {
        Evaluator::cases(self, binding, |this, value| {
            this.graph.budget.spend(binding.span, env.len())?;
            body(this, &extended(env, binding.variable, value).into())
        })
    }

    fn call(
        &mut self,
        fixpoint: FormId,
        arguments: &[Arc<Expression>],
        env: &Arc<Env>,
    ) -> Outcome<NodeId> {
        let mut inner = env.to_vec();
        inner.retain(|(variable, _)| self.dependencies[fixpoint.0].outer.contains(variable));
        if let Operator::Fixpoint(_, parameters, _) = &self.graph.formula.forms[fixpoint].operator {
            for (parameter, argument) in parameters.iter().zip(arguments) {
                let value = self.evaluator.value(argument, env)?;
                self.evaluator
                    .require(&value, &parameter.sort, argument.span)?;
                let old = lookup(env, parameter.variable);
                if old.is_some_and(|old| *old != value) && !matches!(value, Value::Bool(_)) {
                    self.growing = Some(&parameter.name);
                }
                inner.push((parameter.variable, value));
            }
        }
        self.instance(fixpoint, &inner)
    }

    fn has_generic(env: &Arc<Env>) -> bool {
        env.iter().any(|(_, value)| value.innermost().is_some())
    }

    fn bindings(&self, env: &Arc<Env>) -> Option<Arc<dyn Bindings>> {
        Some(Arc::new(Named(self.names.clone(), env.clone())))
    }
}

/// The names of all variables, and the values of some.
#[derive(Debug)]
struct Named(Arc<[Arc<str>]>, Arc<Env>);

impl Bindings for Named {}

impl Display for Named {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = |(x, value): &(Variable, _)| format!("{} = {value}", self.0[x.0]);
        f.write_str(&join(self.1.iter().map(text), ", "))
    }
}
