//! Unfolds the nodes that can be reached, which gives the core formula.

use super::core::{Node, NodeId, Origin};
use super::fault::{Cause, Outcome};
use super::instance::{ABSENT, Instances, junction};
use super::normal::{FormId, Operator};
use super::value::Value;
use crate::{StateId, limits};
use std::collections::{BTreeMap, HashMap};

/// How far a formula is unfolded. Both ways are exact, so a certificate may name either.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Exploration {
    /// Follows every operand.
    Plain {
        /// Gives up on a formula with parameters when it has unfolded more nodes than this.
        budget: usize,
    },
    /// Follows pairs of a state and a node, so no play meets a node that is left folded. This
    /// decides formulas whose parameters only the model bounds.
    Guided {
        /// Whether plays start in every state, or only in the initial one.
        all_states: bool,
    },
}

impl Exploration {
    /// Plain, up to the limits.
    pub const PLAIN: Self = Exploration::Plain { budget: usize::MAX };
}

pub struct Explorer<'a> {
    pub instances: Instances<'a>,
    exploration: Exploration,
    /// For each node, the states with which it was reached, as bits. When plain, only state 0.
    reached: Vec<Vec<u64>>,
    stack: Vec<(StateId, NodeId)>,
    /// For each quantifier that is unfolded, its operands by value.
    operands: HashMap<NodeId, BTreeMap<Value, NodeId>>,
    unfolded: usize,
    pub steps: usize,
}

impl<'a> Explorer<'a> {
    pub fn new(instances: Instances<'a>, exploration: Exploration) -> Self {
        Explorer {
            instances,
            exploration,
            reached: Vec::new(),
            stack: Vec::new(),
            operands: HashMap::new(),
            unfolded: 0,
            steps: 0,
        }
    }

    /// Explores, and returns the root.
    pub fn run(&mut self, root: FormId) -> Outcome<NodeId> {
        let outcome = self.explore(root);
        let mut domains = self.instances.evaluator.domains.iter();
        let wide = domains.find(|domain| domain.values.len() > 1000);
        let wide = wide.map(|domain| &domain.quantifier.operands[0]);
        let Some(x) = self.instances.growing.or(wide).map(|tree| &tree.text) else {
            return outcome;
        };
        let cause =
            (self.instances.growing).map_or("has too many values", |_| "may grow without bound");
        let guard = format!("guard it, as `val({x} < 10)` does for a number");
        outcome.map_err(|fault| fault.blame(format!("`{x}` {cause}: {guard}")))
    }

    fn explore(&mut self, root: FormId) -> Outcome<NodeId> {
        let forms = self.instances.forms;
        let model = self.instances.evaluator.vocabulary.model;
        let has_parameters = forms.iter().any(|form| !form.parameters.is_empty());
        let shares = (model.state_count() + model.transition_count()).div_ceil(1 << 21);
        let (span, root) = (forms[root].span, self.instances.get(root, &[])?);
        let (initial, states) = (model.initial().0, model.state_count() as u32);
        let (starts, budget) = match self.exploration {
            Exploration::Plain { budget } => (0..1, budget),
            Exploration::Guided { all_states: true } => (0..states, usize::MAX),
            Exploration::Guided { all_states: false } => (initial..initial + 1, usize::MAX),
        };
        for state in starts {
            self.reach(StateId(state), root)?;
        }
        loop {
            if let Some((state, node)) = self.stack.pop() {
                self.follow(state, node)?;
            } else if let Some(domain) = self.instances.evaluator.grown.pop() {
                self.extend(domain)?;
            } else {
                return Ok(root);
            }
            if self.steps as u64 > limits::GUIDED_STEPS.most() * shares as u64 {
                return span.fail(Cause::Limit, limits::GUIDED_STEPS.to_string());
            } else if has_parameters && self.unfolded > budget {
                return span.fail(Cause::Limit, "past the budget of plain exploration");
            }
        }
    }

    fn reach(&mut self, state: StateId, node: NodeId) -> Outcome<()> {
        let (_, (form, _)) = self.instances.nodes[node.0 as usize];
        let span = self.instances.forms[form].span;
        let no_memory = |error| span.fail(Cause::Limit, format!("{error}"));
        while self.reached.len() <= node.0 as usize {
            self.reached.push(Vec::new());
        }
        let (marks, word) = (&mut self.reached[node.0 as usize], state.0 as usize / 64);
        let more = (word + 1).saturating_sub(marks.len());
        self.steps += 1 + 8 * more;
        if more > 0 {
            limits::reserve(marks, more).or_else(no_memory)?;
            marks.resize(word + 1, 0);
        }
        if marks[word] >> (state.0 % 64) & 1 == 0 {
            marks[word] |= 1 << (state.0 % 64);
            limits::push(&mut self.stack, (state, node)).or_else(no_memory)?;
        }
        Ok(())
    }

    fn follow(&mut self, state: StateId, id: NodeId) -> Outcome<()> {
        let model = self.instances.evaluator.vocabulary.model;
        if let Node::Box(labels, _) | Node::Diamond(labels, _) = self.node(id)
            && let Exploration::Guided { .. } = self.exploration
        {
            let labels = labels.clone();
            self.steps += model.successors(state).len();
            for transition in model.successors(state) {
                if labels.contains(transition.label.0) {
                    self.unfold(id)?;
                    self.reach(transition.target, self.node(id).operands()[0])?;
                }
            }
            return Ok(());
        }
        self.unfold(id)?;
        for index in 0..self.node(id).operands().len() {
            self.reach(state, self.node(id).operands()[index])?;
        }
        Ok(())
    }

    fn node(&self, id: NodeId) -> &Node {
        &self.instances.nodes[id.0 as usize].0
    }

    fn unfold(&mut self, id: NodeId) -> Outcome<()> {
        let (node, (form, env)) = &self.instances.nodes[id.0 as usize];
        match self.instances.forms[*form].operator {
            Operator::Quantifier(_, tree, _) if !self.operands.contains_key(&id) => {
                self.operands.insert(id, BTreeMap::new());
                self.instances.evaluator.open(tree, Some(id))?;
            }
            Operator::Modality(_, _, operand) | Operator::Fixpoint(_, operand)
                if node.operands() == [ABSENT] =>
            {
                let operand = self.instances.get(operand, &env.clone())?;
                set_operands(&mut self.instances.nodes[id.0 as usize].0, |_| operand);
            }
            _ => return Ok(()),
        }
        self.unfolded += 1;
        Ok(())
    }

    /// Gives a quantifier an operand for one more value.
    fn extend(&mut self, domain: usize) -> Outcome<()> {
        let instances = &mut self.instances;
        let domain = &mut instances.evaluator.domains[domain];
        if let (Some(id), Some(value)) = (domain.node, domain.untried.pop())
            && let (_, (form, env)) = &instances.nodes[id.0 as usize]
            && let Operator::Quantifier(universal, tree, body) = instances.forms[*form].operator
        {
            let binding = [(tree.operands[0].span.start, value.clone())];
            let operand = instances.get(body, &[env, &binding[..]].concat())?;
            if instances.constant(operand) == Some(universal) {
                return Ok(());
            }
            if let Node::And(all) | Node::Or(all) = &mut instances.nodes[id.0 as usize].0 {
                all.push(operand);
            }
            self.operands.entry(id).or_default().insert(value, operand);
            for (word, marks) in (0..).zip(self.reached[id.0 as usize].clone()) {
                self.steps += 1;
                for bit in (0..64).filter(|bit| marks >> bit & 1 == 1) {
                    self.reach(StateId(word * 64 + bit), operand)?;
                }
            }
        }
        Ok(())
    }

    /// The nodes that the root reaches, numbered anew from the root, with their origins.
    pub fn finish(&mut self, root: NodeId) -> (Vec<Node>, Vec<Origin>) {
        let all = &self.instances.nodes;
        let (mut order, mut numbers) = (vec![root], vec![None; all.len()]);
        numbers[root.0 as usize] = Some(NodeId(0));
        let (mut nodes, mut origins) = (Vec::new(), Vec::new());
        while let Some(id) = order.get(nodes.len()) {
            let (mut node, (form, env)) = all[id.0 as usize].clone();
            if let Some(by_value) = self.operands.remove(id) {
                let universal = matches!(node, Node::And(_));
                node = junction(universal, by_value.into_values().collect());
            }
            set_operands(&mut node, |operand| {
                *numbers[operand.0 as usize].get_or_insert_with(|| {
                    order.push(operand);
                    NodeId(order.len() as u32 - 1)
                })
            });
            let span = self.instances.forms[form].span;
            nodes.push(node);
            origins.push((span.start..span.end, env));
        }
        (nodes, origins)
    }
}

fn set_operands(node: &mut Node, mut new: impl FnMut(NodeId) -> NodeId) {
    let operands = match node {
        Node::Proposition(_) => &mut [],
        Node::And(operands) | Node::Or(operands) => &mut operands[..],
        Node::Box(_, id) | Node::Diamond(_, id) => std::slice::from_mut(id),
        Node::Mu(_, id) | Node::Nu(_, id) => std::slice::from_mut(id),
    };
    operands.iter_mut().for_each(|id| *id = new(*id));
}
