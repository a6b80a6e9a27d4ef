//! Positive normal form → nodes. An *instance* is a subformula with values for the variables
//! that it depends on. Each instance is translated once.
//!
//! The node of a modality, quantifier or fixpoint is made without its operands. They are added
//! only when the node is reached (see `explore.rs`), so what a constant absorbs is never unfolded.

use super::core::{Node, NodeId, Set};
use super::evaluate::{Evaluator, Truth};
use super::fault::{Outcome, defer};
use super::normal::{Form, FormId, Operator};
use super::syntax::Tree;
use super::value::{Env, Value, lookup};
use crate::{StateId, limits};
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::sync::Arc;

/// The operand of a modality or fixpoint that is not unfolded: `false`.
pub const ABSENT: NodeId = NodeId(0);

/// A subformula, and the values of the variables that it depends on.
pub type Instance = (FormId, Arc<Env>);

pub struct Instances<'a> {
    pub forms: &'a [Form<'a>],
    pub evaluator: Evaluator<'a>,
    /// By [`NodeId`].
    pub nodes: Vec<(Node, Instance)>,
    known: HashMap<Instance, Outcome<NodeId>>,
    /// For each form, the state parameters that it reads.
    reads: Vec<BTreeSet<usize>>,
    /// Steps left for tests on state parameters. A large model may have a class for each state.
    allowance: usize,
    /// The parameter that last got a new number or term. It is blamed for a limit.
    pub growing: Option<&'a Tree>,
}

pub fn junction(universal: bool, operands: Vec<NodeId>) -> Node {
    match universal {
        true => Node::And(operands),
        false => Node::Or(operands),
    }
}

impl<'a> Instances<'a> {
    pub fn new(forms: &'a [Form<'a>], root: FormId, evaluator: Evaluator<'a>) -> Self {
        let reads = |form: &Form| {
            let mut reads = BTreeSet::new();
            for expression in form.operator.expressions() {
                expression.walk(&mut |tree| reads.extend(evaluator.vocabulary.index(tree)));
            }
            reads
        };
        Instances {
            forms,
            reads: forms.iter().map(reads).collect(),
            allowance: (evaluator.vocabulary.model.state_count()).saturating_mul(256),
            evaluator,
            nodes: vec![(Node::Or(Vec::new()), (root, Arc::new([])))],
            known: HashMap::new(),
            growing: None,
        }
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
    pub fn get(&mut self, form: FormId, env: &Env) -> Outcome<NodeId> {
        let (span, variables) = (self.forms[form].span, &self.forms[form].variables);
        let needed = env.iter().filter(|(x, _)| variables.contains(x));
        let instance: Instance = (form, needed.cloned().collect());
        let size: usize = env.iter().map(|(_, value)| value.size()).sum();
        self.evaluator.spend(span, 1 + size)?;
        if let Some(known) = self.known.get(&instance) {
            return self.evaluator.pay_for(known.clone());
        }
        span.within(limits::INSTANCES, self.known.len())?;
        span.within(limits::EVALUATION_DEPTH, self.evaluator.depth)?;
        self.evaluator.depth += 1;
        let outcome = match self.reads[form].is_empty() {
            true => self.translate(&instance),
            false => self.by_cases(&instance),
        };
        self.evaluator.depth -= 1;
        self.known.insert(instance, outcome.clone());
        self.evaluator.pay_for(outcome)
    }

    fn add(&mut self, node: Node, instance: &Instance) -> NodeId {
        self.nodes.push((node, instance.clone()));
        NodeId(self.nodes.len() as u32 - 1)
    }

    fn translate(&mut self, instance: &Instance) -> Outcome<NodeId> {
        let (form, env) = (&self.forms[instance.0], &instance.1);
        let node = match form.operator {
            Operator::Constant(flag) | Operator::Quantifier(flag, ..) => junction(flag, Vec::new()),
            Operator::Test(positive, tree) => {
                junction(self.evaluator.holds(tree, env)? == positive, Vec::new())
            }
            Operator::Junction(all, ref operands) => return self.join(all, operands, instance),
            Operator::Call(fixpoint, ref arguments) => return self.call(fixpoint, arguments, env),
            Operator::Fixpoint(true, _) => Node::Nu(form.depth, ABSENT),
            Operator::Fixpoint(false, _) => Node::Mu(form.depth, ABSENT),
            Operator::Modality(universal, action, _) => {
                let modality = if universal { Node::Box } else { Node::Diamond };
                let vocabulary = self.evaluator.vocabulary;
                let labels = action.map(|action| self.evaluator.truth(action, env));
                match labels.transpose()? {
                    Some(Truth::Always(false)) => junction(universal, Vec::new()),
                    Some(Truth::On(labels)) => {
                        let count = vocabulary.model.labels().len();
                        self.evaluator.spend(form.span, count / 256)?;
                        modality(labels, ABSENT)
                    }
                    _ => modality(vocabulary.all.clone(), ABSENT),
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

    fn call(&mut self, fixpoint: FormId, arguments: &[&'a Tree], env: &Env) -> Outcome<NodeId> {
        let form = &self.forms[fixpoint];
        let mut inner = env.to_vec();
        inner.retain(|&(x, _)| x < form.span.start);
        for (parameter, argument) in form.parameters.iter().zip(arguments) {
            let value = self.evaluator.value(argument, env)?;
            let sort = self.evaluator.signature.sort(parameter);
            self.evaluator.require(&value, sort, argument)?;
            let old = lookup(env, parameter.span.start);
            if old.is_some_and(|old| *old != value) && !matches!(value, Value::Bool(_)) {
                self.growing = Some(parameter);
            }
            inner.push((parameter.span.start, value));
        }
        self.get(fixpoint, &inner)
    }

    /// Translates a subformula that reads state parameters, once for each class of states that
    /// agree on them. The classes are in the order of their first states.
    fn by_cases(&mut self, instance: &Instance) -> Outcome<NodeId> {
        let (model, form) = (self.evaluator.vocabulary.model, &self.forms[instance.0]);
        let size = model.state_count();
        let (mut classes, mut firsts) = (vec![0_u32; size], Vec::new());
        for &parameter in &self.reads[instance.0] {
            self.evaluator.spend(form.span, size / 256)?;
            let mut finer = BTreeMap::new();
            firsts.clear();
            for (state, class) in (0..).map(StateId).zip(&mut classes) {
                let entry = finer.entry((*class, model.value(state, parameter)));
                *class = *entry.or_insert_with(|| {
                    firsts.push(state);
                    firsts.len() as u32 - 1
                });
            }
        }
        let states = |test: &dyn Fn(usize) -> bool| {
            let members = (0..size as u32).filter(|&s| test(classes[s as usize] as usize));
            Node::Proposition(Set::of(size, members))
        };
        let (mut holds, mut cases) = (Vec::new(), Vec::new());
        for (index, state) in firsts.into_iter().enumerate() {
            self.evaluator.state = state;
            if let Operator::Test(positive, tree) = form.operator {
                let before = self.evaluator.steps;
                holds.push(self.evaluator.holds(tree, &instance.1)? == positive);
                let free = (self.evaluator.steps - before).min(self.allowance);
                self.evaluator.steps -= free;
                self.allowance -= free;
                continue;
            }
            // The nodes of a case are not counted as instances, so they are paid for here.
            self.evaluator.spend(form.span, 64 + size / 256)?;
            let here = self.add(states(&|class| class == index), instance);
            let case = Node::And(vec![here, self.translate(instance)?]);
            cases.push(self.add(case, instance));
        }
        let node = match holds.first() {
            None => Node::Or(cases),
            Some(&value) if !holds.contains(&!value) => junction(value, Vec::new()),
            Some(_) => states(&|class| holds[class]),
        };
        Ok(self.add(node, instance))
    }
}
