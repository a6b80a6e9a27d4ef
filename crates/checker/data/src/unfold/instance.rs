//! Positive normal form → nodes. An *instance* is a subformula with values for the variables
//! that it depends on. Each instance is translated once.
//!
//! The node of a modality, quantifier or fixpoint is made without its operands. They are added
//! only when the node is reached (see `explore.rs`), so what a constant absorbs is never unfolded.

use super::actions;
use super::core::{Node, NodeId};
use super::labels::Labels;
use super::propositions::Propositions;
use super::sets::Sets;
use super::states::States;
use crate::evaluate::{Env, Evaluator, Expression, Value, lookup};
use crate::limits;
use crate::logic::{FormId, Forms, Operator, PathOperator};
use crate::resolve::Bound;
use crate::syntax::{Outcome, assumed, defer};
use mucert_models::Model;
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

/// The operand of a modality or fixpoint that is not unfolded: `false`.
pub const ABSENT: NodeId = NodeId(0);

/// A subformula, and the values of the variables that it depends on.
pub type Instance = (FormId, Arc<Env>);

pub struct Instances<'a> {
    forms: &'a Forms<'a>,
    evaluator: Evaluator<'a>,
    labels: Labels<'a>,
    propositions: Propositions<'a>,
    /// In a cautious translation, what an unknown counts as.
    assume: Option<bool>,
    /// By [`NodeId`].
    nodes: Vec<(Node, Instance)>,
    known: HashMap<Instance, Outcome<NodeId>>,
    sets: Sets,
    /// The nodes that rest on `assume`. They absorb nothing, so that what is beside them logs.
    doubtful: HashSet<NodeId>,
    /// The parameter that last got a new number or term. It is blamed for a limit.
    growing: Option<&'a str>,
}

impl<'a> Instances<'a> {
    pub fn new(
        (forms, root): (&'a Forms<'a>, FormId),
        (model, bound): (&'a Model, &Bound<'a>),
        mut evaluator: Evaluator<'a>,
        assume: Option<bool>,
    ) -> Self {
        Instances {
            forms,
            labels: Labels::new(model, bound, &mut evaluator),
            propositions: Propositions::new(States::new(model, &bound.vocabulary, &mut evaluator)),
            evaluator,
            assume,
            nodes: vec![(Node::Or(Vec::new()), (root, Arc::new([])))],
            known: HashMap::new(),
            sets: Sets::default(),
            doubtful: HashSet::new(),
            growing: None,
        }
    }

    pub fn labels(&self) -> &Labels<'a> {
        &self.labels
    }

    pub fn domains(&mut self) -> &mut Evaluator<'a> {
        &mut self.evaluator
    }

    pub fn node(&mut self, id: NodeId) -> &mut Node {
        &mut self.nodes[id.0 as usize].0
    }

    pub fn instance(&self, id: NodeId) -> &Instance {
        &self.nodes[id.0 as usize].1
    }

    /// The path operator that an and-node stands for.
    pub fn path_operator(&self, id: NodeId) -> Option<PathOperator> {
        match self.forms[self.instance(id).0].operator {
            Operator::Path(operator, _) if id != ABSENT => Some(operator),
            _ => None,
        }
    }

    /// The variable that is the likely cause of a limit, and why.
    pub fn suspect(&mut self) -> Option<(&str, &str)> {
        let wide = self.evaluator.widest();
        let growing = self.growing.map(|name| (name, "may grow without bound"));
        growing.or(wide.map(|name| (name, "has too many values")))
    }

    /// The value of a node that is `true` or `false`.
    pub fn constant(&self, id: NodeId) -> Option<bool> {
        let (node, (form, _)) = &self.nodes[id.0 as usize];
        match (node, &self.forms[*form].operator) {
            (_, Operator::Quantifier(..)) => None,
            _ if self.doubtful.contains(&id) => None,
            (Node::And(operands), _) if operands.is_empty() => Some(true),
            (Node::Or(operands), _) if operands.is_empty() => Some(false),
            _ => None,
        }
    }

    /// The node of an instance.
    pub fn get(&mut self, id: FormId, env: &Env) -> Outcome<NodeId> {
        let (form, budget) = (&self.forms[id], self.evaluator.budget);
        let needed = env.iter().filter(|(x, _)| form.variables.contains(x));
        let instance: Instance = (id, needed.cloned().collect());
        let size = env.iter().map(|(_, value)| 1 + value.size() / 16).sum();
        budget.spend(form.span, size)?;
        budget.nested(form.span, || {
            if let Some(known) = self.known.get(&instance) {
                return known.clone();
            }
            form.span.within(limits::INSTANCES, self.known.len())?;
            let mut outcome = self.translate(&instance, None);
            if self.assume.is_some() && defer(outcome.clone(), &mut None)?.is_none() {
                outcome = self.translate(&instance, self.assume);
                self.doubtful.extend(defer(outcome.clone(), &mut None)?);
            }
            self.known.insert(instance, outcome.clone());
            outcome
        })
    }

    fn add(&mut self, node: Node, instance: &Instance) -> NodeId {
        self.nodes.push((node, instance.clone()));
        NodeId(self.nodes.len() as u32 - 1)
    }

    fn translate(&mut self, instance: &Instance, assume: Option<bool>) -> Outcome<NodeId> {
        let (form, env, mut cases) = (&self.forms[instance.0], &instance.1, Vec::new());
        if form.reads.is_empty() {
            return self.case(instance, env, assume);
        } else if let Operator::Test(positive, test) = form.operator {
            let tools = (&mut self.evaluator, &mut self.sets);
            let node = (self.propositions).test(tools, (form, env), (positive, test), assume)?;
            return Ok(self.add(node, instance));
        }
        for (class, values) in self.propositions.cases(&mut self.sets, form)?.iter() {
            // The nodes of a case are not counted as instances, so they are paid for here.
            self.evaluator.budget.spend(form.span, 64)?;
            let here = self.add(Node::Proposition(class.clone()), instance);
            let then = self.case(instance, &[values, &env[..]].concat(), assume)?;
            cases.push(self.add(Node::And(vec![here, then]), instance));
        }
        Ok(self.add(Node::Or(cases), instance))
    }

    /// `env` has the values of the instance, and those of the state parameters that it reads.
    fn case(&mut self, instance: &Instance, env: &Env, assume: Option<bool>) -> Outcome<NodeId> {
        let (form, constant) = (&self.forms[instance.0], |it| Node::junction(it, Vec::new()));
        let node = match form.operator {
            Operator::Constant(flag) | Operator::Quantifier(flag, ..) => constant(flag),
            Operator::Test(positive, test) => {
                let holds = self.evaluator.holds(test, env);
                constant(assumed(holds.map(|holds| holds == positive), assume)?)
            }
            Operator::Junction(all, ref operands) => return self.join(all, operands, instance),
            Operator::Call(fixpoint, arguments) => match self.call(fixpoint, arguments, env) {
                Err(fault) => constant(assumed(Err(fault), assume)?),
                node => return node,
            },
            Operator::Path(_, ref operands) => {
                let each = operands.iter().map(|&operand| self.get(operand, env));
                let nodes: Vec<_> = each.collect::<Outcome<_>>()?;
                // Every state has a path, and every path goes on for ever.
                match nodes[..] {
                    [.., last] if self.constant(last).is_some() => return Ok(last),
                    _ => Node::And(nodes),
                }
            }
            Operator::Fixpoint(true, _) => Node::Nu(form.depth, ABSENT),
            Operator::Fixpoint(false, _) => Node::Mu(form.depth, ABSENT),
            Operator::Modality(universal, step, _) => {
                // More labels make a box harder to satisfy, and a diamond easier.
                let (count, assume) = (self.labels.count(), assume.map(|it| it != universal));
                let tools = (&mut self.evaluator, &mut self.labels);
                let matched = actions::matched(tools, step, env, assume, form.span)?;
                let modality = if universal { Node::Box } else { Node::Diamond };
                match matched.is_empty(count) && assume.is_none() {
                    true => constant(universal),
                    false => modality(matched.set(&mut self.sets, count, form.span)?, ABSENT),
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
            _ => Ok(self.add(Node::junction(all, nodes), instance)),
        }
    }

    fn call(&mut self, fixpoint: FormId, arguments: &[Expression], env: &Env) -> Outcome<NodeId> {
        let form = &self.forms[fixpoint];
        let mut inner = env.to_vec();
        inner.retain(|&(variable, _)| form.is_outer(variable));
        for (parameter, argument) in form.parameters().iter().zip(arguments) {
            let value = self.evaluator.value(argument, env)?;
            self.evaluator
                .require(&value, &parameter.sort, argument.span)?;
            let old = lookup(env, parameter.variable);
            if old.is_some_and(|old| *old != value) && !matches!(value, Value::Bool(_)) {
                self.growing = Some(&parameter.name);
            }
            inner.push((parameter.variable, value));
        }
        self.get(fixpoint, &inner)
    }
}
