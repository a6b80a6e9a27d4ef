//! Unfolds the nodes that can be reached, which gives the core formula.

use super::core::{Node, NodeId, Origin};
use super::instance::{ABSENT, Instances};
use crate::evaluate::{DomainId, Value, extended};
use crate::limits;
use crate::logic::{FormId, Forms, Operator, PathOperator};
use crate::syntax::{Cause, Outcome, Span};
use mucert_models::{Model, StateId};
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

/// The nodes that the root reaches, numbered from the root, with their origins.
pub fn explore<'a>(
    (forms, root): (&'a Forms<'a>, FormId),
    model: &Model,
    instances: &mut Instances<'a>,
    exploration: Exploration,
) -> Outcome<(Vec<Node>, Vec<Origin>)> {
    let mut explorer = Explorer {
        forms,
        model,
        instances,
        exploration,
        span: forms[root].span,
        reached: Vec::new(),
        stack: Vec::new(),
        quantifiers: HashMap::new(),
        operands: HashMap::new(),
        unfolded: 0,
        steps: 0,
    };
    let graph = explorer.run(root).map(|root| explorer.finish(root));
    graph.map_err(|fault| match instances.suspect() {
        Some((x, cause)) => {
            let guard = format!("guard it, as `val({x} < 10)` does for a number");
            fault.blame(format!("`{x}` {cause}: {guard}"))
        }
        None => fault,
    })
}

struct Explorer<'e, 'a> {
    forms: &'a Forms<'a>,
    model: &'e Model,
    instances: &'e mut Instances<'a>,
    exploration: Exploration,
    span: Span,
    /// For each node, the states with which it was reached, as bits. When plain, only state 0.
    reached: Vec<Vec<u64>>,
    stack: Vec<(StateId, NodeId)>,
    quantifiers: HashMap<DomainId, NodeId>,
    /// For each quantifier that is unfolded, its operands by value.
    operands: HashMap<NodeId, (DomainId, BTreeMap<Value, NodeId>)>,
    unfolded: usize,
    steps: usize,
}

impl Explorer<'_, '_> {
    /// Explores, and returns the root.
    fn run(&mut self, root: FormId) -> Outcome<NodeId> {
        let (model, has_parameters) = (self.model, self.forms.has_parameters());
        let shares = (model.state_count() + model.transition_count()).div_ceil(1 << 21);
        let (span, root) = (self.span, self.instances.get(root, &[])?);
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
            } else if let Some(domain) = self.instances.domains().grown.pop() {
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
        while self.reached.len() <= node.0 as usize {
            self.reached.push(Vec::new());
        }
        let (marks, word) = (&mut self.reached[node.0 as usize], state.0 as usize / 64);
        let more = (word + 1).saturating_sub(marks.len());
        self.steps += 1 + 8 * more;
        if more > 0 {
            self.span.allocated(limits::reserve(marks, more))?;
            marks.resize(word + 1, 0);
        }
        if marks[word] >> (state.0 % 64) & 1 == 0 {
            marks[word] |= 1 << (state.0 % 64);
            self.span
                .allocated(limits::push(&mut self.stack, (state, node)))?;
        }
        Ok(())
    }

    fn follow(&mut self, state: StateId, id: NodeId) -> Outcome<()> {
        if let Node::Box(labels, _) | Node::Diamond(labels, _) = self.instances.node(id)
            && let Exploration::Guided { .. } = self.exploration
        {
            let labels = labels.clone();
            self.steps += self.model.successors(state).len();
            for transition in self.model.successors(state) {
                if labels.contains(transition.label.0) {
                    self.unfold(id)?;
                    let operand = self.instances.node(id).operands()[0];
                    self.reach(transition.target, operand)?;
                }
            }
            return Ok(());
        }
        if let Some(PathOperator::Next | PathOperator::Until | PathOperator::Release) =
            self.instances.path_operator(id)
            && let Exploration::Guided { .. } = self.exploration
        {
            for transition in self.model.successors(state) {
                self.reach(transition.target, id)?;
            }
        }
        self.unfold(id)?;
        for index in 0..self.instances.node(id).operands().len() {
            let operand = self.instances.node(id).operands()[index];
            self.reach(state, operand)?;
        }
        Ok(())
    }

    fn unfold(&mut self, id: NodeId) -> Outcome<()> {
        let folded = self.instances.node(id).operands() == [ABSENT];
        let (form, env) = self.instances.instance(id);
        match self.forms[*form].operator {
            Operator::Quantifier(_, binding, _) if !self.operands.contains_key(&id) => {
                let domain = (self.instances.domains()).open(binding, true)?;
                self.operands.insert(id, (domain, BTreeMap::new()));
                self.quantifiers.insert(domain, id);
            }
            Operator::Modality(_, _, operand) | Operator::Fixpoint(_, operand) if folded => {
                let operand = self.instances.get(operand, &env.clone())?;
                self.instances.node(id).set_operands(|_| operand);
            }
            _ => return Ok(()),
        }
        self.unfolded += 1;
        Ok(())
    }

    /// Gives a quantifier an operand for one more value.
    fn extend(&mut self, domain: DomainId) -> Outcome<()> {
        let id = self.quantifiers[&domain];
        let (form, env) = self.instances.instance(id).clone();
        if let Some(value) = self.instances.domains().next(domain)?
            && let Operator::Quantifier(universal, binding, body) = self.forms[form].operator
        {
            let env = extended(&env, binding.variable, value.clone());
            let operand = self.instances.get(body, &env)?;
            if self.instances.constant(operand) == Some(universal) {
                return Ok(());
            }
            if let Node::And(all) | Node::Or(all) = self.instances.node(id) {
                all.push(operand);
            }
            self.operands
                .entry(id)
                .and_modify(|it| _ = it.1.insert(value, operand));
            for (word, marks) in (0..).zip(self.reached[id.0 as usize].clone()) {
                self.steps += 1;
                for bit in (0..64).filter(|bit| marks >> bit & 1 == 1) {
                    self.reach(StateId(word * 64 + bit), operand)?;
                }
            }
        }
        Ok(())
    }

    fn finish(&mut self, root: NodeId) -> (Vec<Node>, Vec<Origin>) {
        let (mut order, mut numbers) = (vec![root], HashMap::from([(root, NodeId(0))]));
        let (mut nodes, mut origins) = (Vec::new(), Vec::new());
        while let Some(&id) = order.get(nodes.len()) {
            let mut node = self.instances.node(id).clone();
            if let Some((domain, mut by_value)) = self.operands.remove(&id) {
                by_value.retain(|value, _| !self.instances.domains().is_replaced(domain, value));
                let universal = matches!(node, Node::And(_));
                node = Node::junction(universal, by_value.into_values().collect());
            }
            node.number_operands(&mut order, &mut numbers);
            let (form, env) = self.instances.instance(id);
            let span = self.forms[*form].span;
            nodes.push(node);
            let operator = self.instances.path_operator(id);
            origins.push((span.start..span.end, env.clone(), operator));
        }
        (nodes, origins)
    }
}
