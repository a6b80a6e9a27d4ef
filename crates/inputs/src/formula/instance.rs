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
use super::value::{Environment, Value, lookup};
use crate::{StateId, limits};
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::sync::Arc;

/// The operand of a node that is not unfolded: `false`.
pub const ABSENT: NodeId = NodeId(0);

pub struct Instance {
    pub node: Node,
    pub form: FormId,
    pub environment: Arc<Environment>,
    /// Its operands are still to be added.
    pub folded: bool,
}

pub struct Instances<'a> {
    pub forms: &'a [Form<'a>],
    pub evaluator: Evaluator<'a>,
    /// By [`NodeId`].
    pub all: Vec<Instance>,
    known: HashMap<(FormId, Arc<Environment>), Outcome<NodeId>>,
    /// For each form, the state parameters that it reads.
    reads: Vec<BTreeSet<usize>>,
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
        let absent = Instance {
            node: Node::Or(Vec::new()),
            form: root,
            environment: Arc::new([]),
            folded: false,
        };
        Instances {
            forms,
            reads: forms.iter().map(reads).collect(),
            evaluator,
            all: vec![absent],
            known: HashMap::new(),
            growing: None,
        }
    }

    /// The value of a node that is `true` or `false`.
    pub fn constant(&self, id: NodeId) -> Option<bool> {
        let Instance { node, form, .. } = &self.all[id.0 as usize];
        match (node, &self.forms[*form].operator) {
            (_, Operator::Quantifier(..)) => None,
            (Node::And(operands), _) if operands.is_empty() => Some(true),
            (Node::Or(operands), _) if operands.is_empty() => Some(false),
            _ => None,
        }
    }

    /// The node of an instance.
    pub fn get(&mut self, form: FormId, environment: &Environment) -> Outcome<NodeId> {
        let Form {
            span, variables, ..
        } = &self.forms[form];
        let bindings = variables
            .iter()
            .filter_map(|&x| Some((x, lookup(environment, x)?.clone())));
        let key: (_, Arc<Environment>) = (form, bindings.collect());
        let size: usize = key.1.iter().map(|(_, value)| 1 + value.size()).sum();
        self.evaluator.spend(*span, 1 + size)?;
        if let Some(known) = self.known.get(&key) {
            return known.clone();
        }
        span.within(limits::INSTANCES, self.known.len())?;
        span.within(limits::EVALUATION_DEPTH, self.evaluator.depth)?;
        self.evaluator.depth += 1;
        let outcome = match self.reads[form].is_empty() {
            true => self.translate(form, &key.1),
            false => self.by_cases(form, &key.1),
        };
        self.evaluator.depth -= 1;
        self.known.insert(key, outcome.clone());
        outcome
    }

    fn add(
        &mut self,
        node: Node,
        form: FormId,
        environment: &Arc<Environment>,
        folded: bool,
    ) -> NodeId {
        let environment = environment.clone();
        self.all.push(Instance {
            node,
            form,
            environment,
            folded,
        });
        NodeId(self.all.len() as u32 - 1)
    }

    fn translate(&mut self, form: FormId, environment: &Arc<Environment>) -> Outcome<NodeId> {
        let Form {
            operator,
            span,
            depth,
            ..
        } = &self.forms[form];
        let constant = |value| (junction(value, Vec::new()), false);
        let (node, folded) = match *operator {
            Operator::Constant(value) => constant(value),
            Operator::Test(positive, tree) => {
                constant(self.evaluator.holds(tree, environment)? == positive)
            }
            Operator::Junction(universal, ref operands) => {
                return self.join(universal, operands, form, environment);
            }
            Operator::Call(fixpoint, ref arguments) => {
                return self.call(fixpoint, arguments, environment);
            }
            Operator::Quantifier(universal, ..) => (junction(universal, Vec::new()), true),
            Operator::Fixpoint(true, _) => (Node::Nu(*depth, ABSENT), true),
            Operator::Fixpoint(false, _) => (Node::Mu(*depth, ABSENT), true),
            Operator::Modality(universal, action, _) => {
                let modality = if universal { Node::Box } else { Node::Diamond };
                let vocabulary = self.evaluator.vocabulary;
                match action
                    .map(|action| self.evaluator.truth(action, environment))
                    .transpose()?
                {
                    Some(Truth::Always(false)) => constant(universal),
                    Some(Truth::On(labels)) => {
                        self.evaluator
                            .spend(*span, vocabulary.model.labels().len() / 128)?;
                        (modality(labels, ABSENT), true)
                    }
                    _ => (modality(vocabulary.all.clone(), ABSENT), true),
                }
            }
        };
        Ok(self.add(node, form, environment, folded))
    }

    fn join(
        &mut self,
        universal: bool,
        operands: &[FormId],
        form: FormId,
        environment: &Arc<Environment>,
    ) -> Outcome<NodeId> {
        // With a generic in play, tests come last, for the reason that `val` does among actions.
        let generic = environment
            .iter()
            .any(|(_, value)| value.innermost().is_some());
        let mut operands = operands.to_vec();
        operands
            .sort_by_key(|&id| generic && matches!(self.forms[id].operator, Operator::Test(..)));
        let (mut nodes, mut unknown) = (Vec::new(), None);
        for operand in operands {
            let Some(id) = defer(self.get(operand, environment), &mut unknown)? else {
                continue;
            };
            match self.constant(id) {
                Some(value) if value != universal => return Ok(id),
                Some(_) => {}
                None => nodes.push(id),
            }
        }
        match (unknown, &nodes[..]) {
            (Some(fault), _) => Err(fault),
            (None, &[only]) => Ok(only),
            _ => Ok(self.add(junction(universal, nodes), form, environment, false)),
        }
    }

    fn call(
        &mut self,
        fixpoint: FormId,
        arguments: &[&'a Tree],
        environment: &Environment,
    ) -> Outcome<NodeId> {
        let Form {
            span, parameters, ..
        } = &self.forms[fixpoint];
        let mut inner = environment.to_vec();
        // `R*` and CTL have no parameters, and no variable declared within them is in scope.
        inner.retain(|&(x, _)| x < span.start);
        for (parameter, argument) in parameters.iter().zip(arguments) {
            let value = self.evaluator.value(argument, environment)?;
            let sort = self.evaluator.signature.sort(parameter);
            self.evaluator.require(&value, sort, argument)?;
            let old = lookup(environment, parameter.span.start);
            if old.is_some_and(|old| *old != value) && !matches!(value, Value::Bool(_)) {
                self.growing = Some(parameter);
            }
            inner.push((parameter.span.start, value));
        }
        self.get(fixpoint, &inner)
    }

    /// Translates a subformula that reads state parameters, once for each class of states that
    /// agree on them. The classes are in the order of their first states.
    fn by_cases(&mut self, form: FormId, environment: &Arc<Environment>) -> Outcome<NodeId> {
        let (model, span) = (self.evaluator.vocabulary.model, self.forms[form].span);
        let size = model.state_count();
        let (mut class, mut firsts) = (vec![0; size], Vec::new());
        for &parameter in &self.reads[form] {
            self.evaluator.spend(span, size / 128)?;
            let mut classes = BTreeMap::new();
            firsts.clear();
            for (state, class) in (0..).map(StateId).zip(&mut class) {
                *class = *classes
                    .entry((*class, model.value(state, parameter)))
                    .or_insert_with(|| {
                        firsts.push(state);
                        firsts.len() as u32 - 1
                    });
            }
        }
        let states = |test: &dyn Fn(usize) -> bool| {
            let members = (0..)
                .zip(&class)
                .filter(|&(_, &class)| test(class as usize));
            Node::Proposition(Set::of(size, members.map(|(state, _)| state)))
        };
        let (mut holds, mut cases) = (Vec::new(), Vec::new());
        for (index, state) in firsts.into_iter().enumerate() {
            self.evaluator.state = state;
            if let Operator::Test(positive, tree) = self.forms[form].operator {
                holds.push(self.evaluator.holds(tree, environment)? == positive);
                continue;
            }
            self.evaluator.spend(span, 64 + size / 128)?;
            let here = self.add(states(&|class| class == index), form, environment, false);
            let case = Node::And(vec![here, self.translate(form, environment)?]);
            cases.push(self.add(case, form, environment, false));
        }
        let node = match holds.first() {
            None => Node::Or(cases),
            Some(&value) if !holds.contains(&!value) => junction(value, Vec::new()),
            Some(_) => states(&|class| holds[class]),
        };
        Ok(self.add(node, form, environment, false))
    }
}
