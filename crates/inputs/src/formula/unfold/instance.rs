//! Positive normal form → nodes. An *instance* is a subformula with values for the variables
//! that it depends on. Each instance is translated once.
//!
//! The node of a modality, quantifier or fixpoint is made without its operands. They are added
//! only when the node is reached (see `explore.rs`), so what a constant absorbs is never unfolded.

use super::actions::Matcher;
use super::core::{Node, NodeId};
use super::labels::Labels;
use super::states::States;
use crate::formula::data::compare::require;
use crate::formula::data::domain::Domains;
use crate::formula::data::evaluate::Evaluate;
use crate::formula::data::evaluator::Evaluator;
use crate::formula::data::expression::{Env, Expression, lookup};
use crate::formula::data::value::Value;
use crate::formula::logic::forms::{FormId, Forms, Operator};
use crate::formula::syntax::fault::{Outcome, defer};
use crate::{Model, limits};
use std::collections::HashMap;
use std::sync::Arc;

/// The operand of a modality or fixpoint that is not unfolded: `false`.
pub const ABSENT: NodeId = NodeId(0);

/// A subformula, and the values of the variables that it depends on.
pub type Instance = (FormId, Arc<Env>);

pub struct Instances<'a> {
    forms: &'a Forms<'a>,
    model: &'a Model,
    evaluator: Evaluator<'a>,
    labels: Labels,
    states: States<'a>,
    /// By [`NodeId`].
    nodes: Vec<(Node, Instance)>,
    known: HashMap<Instance, Outcome<NodeId>>,
    /// Steps left for tests on state parameters. A large model may have a class for each state.
    allowance: usize,
    /// The parameter that last got a new number or term. It is blamed for a limit.
    growing: Option<&'a str>,
}

pub fn junction(universal: bool, operands: Vec<NodeId>) -> Node {
    match universal {
        true => Node::And(operands),
        false => Node::Or(operands),
    }
}

impl<'a> Instances<'a> {
    pub fn new(
        (forms, root): (&'a Forms<'a>, FormId),
        model: &'a Model,
        evaluator: Evaluator<'a>,
        labels: Labels,
        states: States<'a>,
    ) -> Self {
        Instances {
            forms,
            model,
            evaluator,
            labels,
            states,
            nodes: vec![(Node::Or(Vec::new()), (root, Arc::new([])))],
            known: HashMap::new(),
            allowance: model.state_count().saturating_mul(256),
            growing: None,
        }
    }

    pub fn labels(&self) -> &Labels {
        &self.labels
    }

    pub fn domains(&mut self) -> &mut Domains<'a> {
        self.evaluator.domains()
    }

    pub fn node(&mut self, id: NodeId) -> &mut Node {
        &mut self.nodes[id.0 as usize].0
    }

    pub fn instance(&self, id: NodeId) -> &Instance {
        &self.nodes[id.0 as usize].1
    }

    /// The variable that is the likely cause of a limit, and why.
    pub fn suspect(&mut self) -> Option<(&str, &str)> {
        let wide = self.evaluator.domains().widest();
        let growing = self.growing.map(|name| (name, "may grow without bound"));
        growing.or(wide.map(|name| (name, "has too many values")))
    }

    /// The value of a node that is `true` or `false`.
    pub fn constant(&self, id: NodeId) -> Option<bool> {
        let (node, (form, _)) = &self.nodes[id.0 as usize];
        match (node, &self.forms[*form].operator) {
            (_, Operator::Quantifier(..)) => None,
            (Node::And(operands), _) if operands.is_empty() => Some(true),
            (Node::Or(operands), _) if operands.is_empty() => Some(false),
            _ => None,
        }
    }

    /// The node of an instance.
    pub fn get(&mut self, id: FormId, env: &Env) -> Outcome<NodeId> {
        let (form, budget) = (&self.forms[id], self.evaluator.budget());
        let needed = env.iter().filter(|(x, _)| form.variables.contains(x));
        let instance: Instance = (id, needed.cloned().collect());
        budget.spend(form.span, env.iter().map(|(_, value)| value.size()).sum())?;
        budget.nested(form.span, || {
            if let Some(known) = self.known.get(&instance) {
                return known.clone();
            }
            form.span.within(limits::INSTANCES, self.known.len())?;
            let outcome = match form.reads.is_empty() {
                true => self.translate(&instance, &instance.1),
                false => self.by_cases(&instance),
            };
            self.known.insert(instance, outcome.clone());
            outcome
        })
    }

    fn add(&mut self, node: Node, instance: &Instance) -> NodeId {
        self.nodes.push((node, instance.clone()));
        NodeId(self.nodes.len() as u32 - 1)
    }

    /// `env` has the values of the instance, and those of the state parameters that it reads.
    fn translate(&mut self, instance: &Instance, env: &Env) -> Outcome<NodeId> {
        let form = &self.forms[instance.0];
        let node = match form.operator {
            Operator::Constant(flag) | Operator::Quantifier(flag, ..) => junction(flag, Vec::new()),
            Operator::Test(positive, test) => {
                junction(self.evaluator.holds(test, env)? == positive, Vec::new())
            }
            Operator::Junction(all, ref operands) => return self.join(all, operands, instance),
            Operator::Call(fixpoint, arguments) => return self.call(fixpoint, arguments, env),
            Operator::Fixpoint(true, _) => Node::Nu(form.depth, ABSENT),
            Operator::Fixpoint(false, _) => Node::Mu(form.depth, ABSENT),
            Operator::Modality(universal, step, _) => {
                let (count, span) = (self.model.labels().len(), form.span);
                let mut matcher = Matcher {
                    evaluator: &mut self.evaluator,
                    labels: &mut self.labels,
                    count,
                    span,
                };
                let matched = matcher.matched(step, env)?;
                let modality = if universal { Node::Box } else { Node::Diamond };
                match matched.is_empty(count) {
                    true => junction(universal, Vec::new()),
                    false => {
                        self.evaluator.budget().spend(span, count / 256)?;
                        modality(matched.set(count), ABSENT)
                    }
                }
            }
        };
        Ok(self.add(node, instance))
    }

    fn join(&mut self, all: bool, operands: &[FormId], instance: &Instance) -> Outcome<NodeId> {
        // With a generic in play, tests come last, for the reason that `val` does among actions.
        let (env, mut operands) = (&instance.1, operands.to_vec());
        if env.iter().any(|(_, value)| value.innermost().is_some()) {
            operands.sort_by_key(|&id| matches!(self.forms[id].operator, Operator::Test(..)));
        }
        let (mut nodes, mut unknown) = (Vec::new(), None);
        for operand in operands {
            let node = defer(self.get(operand, env), &mut unknown)?;
            match (node, node.and_then(|id| self.constant(id))) {
                (Some(id), Some(value)) if value != all => return Ok(id),
                (Some(id), None) => nodes.push(id),
                _ => {}
            }
        }
        match (unknown, &nodes[..]) {
            (Some(fault), _) => Err(fault),
            (None, &[only]) => Ok(only),
            _ => Ok(self.add(junction(all, nodes), instance)),
        }
    }

    fn call(&mut self, fixpoint: FormId, arguments: &[Expression], env: &Env) -> Outcome<NodeId> {
        let form = &self.forms[fixpoint];
        let mut inner = env.to_vec();
        inner.retain(|&(variable, _)| form.is_outer(variable));
        for (parameter, argument) in form.parameters().iter().zip(arguments) {
            let value = self.evaluator.value(argument, env)?;
            require(&mut self.evaluator, &value, &parameter.sort, argument.span)?;
            let old = lookup(env, parameter.variable);
            if old.is_some_and(|old| *old != value) && !matches!(value, Value::Bool(_)) {
                self.growing = Some(&parameter.name);
            }
            inner.push((parameter.variable, value));
        }
        self.get(fixpoint, &inner)
    }

    /// Translates a subformula that reads state parameters, once for each class of states that
    /// agree on them.
    fn by_cases(&mut self, instance: &Instance) -> Outcome<NodeId> {
        let (form, budget) = (&self.forms[instance.0], self.evaluator.budget());
        let sweep = self.model.state_count() / 256;
        budget.spend(form.span, form.reads.len() * sweep)?;
        let classes = self.states.classes(&form.reads);
        let (mut holds, mut cases) = (Vec::new(), Vec::new());
        for (index, &state) in classes.firsts().iter().enumerate() {
            let env = self.states.env(&form.reads, state, &instance.1);
            if let Operator::Test(positive, test) = form.operator {
                let value =
                    budget.allowing(&mut self.allowance, || self.evaluator.holds(test, &env));
                holds.push(value? == positive);
                continue;
            }
            // The nodes of a case are not counted as instances, so they are paid for here.
            budget.spend(form.span, 64 + sweep)?;
            let here = Node::Proposition(classes.states(|class| class == index));
            let case = vec![self.add(here, instance), self.translate(instance, &env)?];
            cases.push(self.add(Node::And(case), instance));
        }
        let node = match holds.first() {
            None => Node::Or(cases),
            Some(&value) if !holds.contains(&!value) => junction(value, Vec::new()),
            Some(_) => Node::Proposition(classes.states(|class| holds[class])),
        };
        Ok(self.add(node, instance))
    }
}
