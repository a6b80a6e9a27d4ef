//! Unfolds the nodes that can be reached, which gives the core formula.
//!
//! *Plain* exploration follows every operand. *Guided* exploration follows pairs of a state and
//! a node, as a play would, so it unfolds only what the model can reach. It decides formulas
//! whose parameters are bounded by the model alone. A play from a claimed state never meets a
//! node that it left folded.

use super::core::{Node, NodeId, Origin};
use super::fault::{Cause, Outcome};
use super::instance::{Instances, junction};
use super::normal::{FormId, Operator};
use super::value::Value;
use crate::{StateId, limits};
use std::collections::{BTreeMap, HashMap};

/// Plain exploration of a formula with parameters gives up when it has unfolded more nodes
/// than this. The number is part of the certificate format.
const PLAIN_BUDGET: usize = 10_000;

pub struct Explorer<'a> {
    pub instances: Instances<'a>,
    guided: bool,
    /// For each node, the states with which it was reached, as bits. When plain, only state 0.
    reached: Vec<Vec<u64>>,
    stack: Vec<(StateId, NodeId)>,
    /// For each quantifier, its operands by value.
    operands: HashMap<NodeId, BTreeMap<Value, NodeId>>,
    unfolded: usize,
    steps: usize,
}

impl<'a> Explorer<'a> {
    pub fn new(instances: Instances<'a>, guided: bool) -> Self {
        Explorer {
            instances,
            guided,
            reached: Vec::new(),
            stack: Vec::new(),
            operands: HashMap::new(),
            unfolded: 0,
            steps: 0,
        }
    }

    /// Explores from these states, and returns the root.
    pub fn run(&mut self, root: FormId, starts: std::ops::Range<u32>) -> Outcome<NodeId> {
        self.explore(root, starts).map_err(|mut fault| {
            if let Some(parameter) = self.instances.growing
                && fault.cause == Cause::Limit
            {
                let name = &parameter.text;
                fault.message += &format!(
                    "; the parameter `{name}` may grow without bound: \
                     guard it, as in `val({name} < 10) && …`"
                );
            }
            fault
        })
    }

    fn explore(&mut self, root: FormId, starts: std::ops::Range<u32>) -> Outcome<NodeId> {
        let forms = self.instances.forms;
        let model = self.instances.evaluator.vocabulary.model;
        let has_parameters = forms.iter().any(|form| !form.parameters.is_empty());
        let shares = (model.state_count() + model.transition_count()).div_ceil(1 << 21);
        let (span, root) = (forms[root].span, self.instances.get(root, &[])?);
        starts.for_each(|state| self.reach(StateId(state), root));
        loop {
            if let Some((state, node)) = self.stack.pop() {
                self.follow(state, node)?;
            } else if let Some(domain) = self.instances.evaluator.grown.pop() {
                self.extend(domain)?;
            } else {
                return Ok(root);
            }
            span.within(limits::GUIDED_STEPS, self.steps / shares)?;
            if !self.guided && has_parameters && self.unfolded > PLAIN_BUDGET {
                return span.fail(Cause::Unknown, "");
            }
        }
    }

    fn reach(&mut self, state: StateId, node: NodeId) {
        self.steps += 1;
        self.reached.resize(self.instances.all.len(), Vec::new());
        let (marks, word) = (&mut self.reached[node.0 as usize], state.0 as usize / 64);
        if marks.len() <= word {
            self.steps += 8 * (word + 1 - marks.len());
            marks.resize(word + 1, 0);
        }
        if marks[word] >> (state.0 % 64) & 1 == 0 {
            marks[word] |= 1 << (state.0 % 64);
            self.stack.push((state, node));
        }
    }

    fn follow(&mut self, state: StateId, id: NodeId) -> Outcome<()> {
        let model = self.instances.evaluator.vocabulary.model;
        if let Node::Box(labels, _) | Node::Diamond(labels, _) = self.node(id)
            && self.guided
        {
            let labels = labels.clone();
            self.steps += model.successors(state).len();
            for transition in model.successors(state) {
                if labels.contains(transition.label.0) {
                    self.unfold(id)?;
                    self.reach(transition.target, self.node(id).operands()[0]);
                }
            }
            return Ok(());
        }
        self.unfold(id)?;
        for index in 0..self.node(id).operands().len() {
            self.reach(state, self.node(id).operands()[index]);
        }
        Ok(())
    }

    fn node(&self, id: NodeId) -> &Node {
        &self.instances.all[id.0 as usize].node
    }

    fn unfold(&mut self, id: NodeId) -> Outcome<()> {
        let instance = &mut self.instances.all[id.0 as usize];
        if !std::mem::take(&mut instance.folded) {
            return Ok(());
        }
        self.unfolded += 1;
        let environment = instance.environment.clone();
        match self.instances.forms[instance.form].operator {
            Operator::Quantifier(universal, variable, _) => {
                self.instances
                    .evaluator
                    .open(variable, universal, Some(id))?;
            }
            Operator::Modality(_, _, operand) | Operator::Fixpoint(_, operand) => {
                let operand = self.instances.get(operand, &environment)?;
                set_operands(&mut self.instances.all[id.0 as usize].node, |_| operand);
            }
            _ => {}
        }
        Ok(())
    }

    /// Gives a quantifier an operand for one more value.
    fn extend(&mut self, domain: usize) -> Outcome<()> {
        let domain = &mut self.instances.evaluator.domains[domain];
        let (Some(id), Some(value)) = (domain.node, domain.untried.pop()) else {
            return Ok(());
        };
        let instance = &self.instances.all[id.0 as usize];
        let Operator::Quantifier(universal, variable, body) =
            self.instances.forms[instance.form].operator
        else {
            return Ok(());
        };
        let environment = [
            &instance.environment,
            &[(variable.span.start, value.clone())][..],
        ]
        .concat();
        let operand = self.instances.get(body, &environment)?;
        if self.instances.constant(operand) == Some(universal) {
            return Ok(());
        }
        self.operands.entry(id).or_default().insert(value, operand);
        if let Node::And(operands) | Node::Or(operands) =
            &mut self.instances.all[id.0 as usize].node
        {
            operands.push(operand);
        }
        for (word, marks) in (0..).zip(self.reached[id.0 as usize].clone()) {
            self.steps += 1;
            for bit in (0..64).filter(|bit| marks >> bit & 1 == 1) {
                self.reach(StateId(word * 64 + bit), operand);
            }
        }
        Ok(())
    }

    /// The nodes that the root reaches, numbered anew from the root, with their origins.
    pub fn finish(&mut self, root: NodeId) -> (Vec<Node>, Vec<Origin>) {
        let all = &self.instances.all;
        let (mut order, mut numbers) = (vec![root], vec![None; all.len()]);
        numbers[root.0 as usize] = Some(NodeId(0));
        let (mut nodes, mut origins) = (Vec::new(), Vec::new());
        while let Some(id) = order.get(nodes.len()) {
            let instance = &all[id.0 as usize];
            let mut node = instance.node.clone();
            if let Some(by_value) = self.operands.remove(id) {
                node = junction(
                    matches!(node, Node::And(_)),
                    by_value.into_values().collect(),
                );
            }
            set_operands(&mut node, |operand| {
                *numbers[operand.0 as usize].get_or_insert_with(|| {
                    order.push(operand);
                    NodeId(order.len() as u32 - 1)
                })
            });
            let span = self.instances.forms[instance.form].span;
            nodes.push(node);
            origins.push((span.start..span.end, instance.environment.clone()));
        }
        (nodes, origins)
    }
}

fn set_operands(node: &mut Node, mut new: impl FnMut(NodeId) -> NodeId) {
    match node {
        Node::Proposition(_) => {}
        Node::And(operands) | Node::Or(operands) => {
            operands.iter_mut().for_each(|id| *id = new(*id))
        }
        Node::Box(_, id) | Node::Diamond(_, id) | Node::Mu(_, id) | Node::Nu(_, id) => {
            *id = new(*id)
        }
    }
}
