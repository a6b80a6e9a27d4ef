//! Unfolds the nodes that can be reached, and gives each quantifier its operands.

use super::instance::Translator;
use crate::evaluate::{DomainId, Value, extended};
use crate::limits;
use crate::syntax::{Cause, Outcome, Span};
use mucert_formulas::normal::Operator;
use mucert_formulas::translate::Translate;
use mucert_formulas::{Exploration, Node, NodeId, PathOperator};
use mucert_models::StateId;
use std::collections::{BTreeMap, HashMap};

/// Explores, and returns the root.
pub fn explore(translator: &mut Translator, exploration: Exploration) -> Outcome<NodeId> {
    let formula = translator.graph.formula;
    let mut explorer = Explorer {
        translator,
        is_guided: matches!(exploration, Exploration::Guided { .. }),
        span: formula.forms[formula.root].span,
        reached: Vec::new(),
        stack: Vec::new(),
        quantifiers: HashMap::new(),
        operands: HashMap::new(),
        unfolded: 0,
        steps: 0,
    };
    let root = explorer.run(exploration);
    root.map_err(
        |fault| match (translator.growing, translator.evaluator.widest()) {
            (Some(x), _) => fault.blame(format!("`{x}` may grow without bound: {}", guard(x))),
            (_, Some(x)) => fault.blame(format!("`{x}` has too many values: {}", guard(x))),
            _ => fault,
        },
    )
}

fn guard(x: &str) -> String {
    format!("guard it, as `val({x} < 10)` does for a number")
}

struct Explorer<'t, 'a> {
    translator: &'t mut Translator<'a>,
    is_guided: bool,
    span: Span,
    /// For each node, the states with which it was reached, as bits. When plain, only state 0.
    reached: Vec<Vec<u64>>,
    stack: Vec<(StateId, NodeId)>,
    quantifiers: HashMap<DomainId, NodeId>,
    /// For each quantifier that is unfolded, its operands by value.
    operands: HashMap<NodeId, BTreeMap<Value, NodeId>>,
    unfolded: usize,
    steps: usize,
}

impl Explorer<'_, '_> {
    fn run(&mut self, exploration: Exploration) -> Outcome<NodeId> {
        let (formula, model) = (self.translator.graph.formula, self.translator.graph.model);
        let mut operators = formula.forms.all.iter().map(|form| &form.operator);
        let has_parameters =
            operators.any(|own| matches!(own, Operator::Call(_, all) if !all.is_empty()));
        let shares = (model.state_count() + model.transition_count()).div_ceil(1 << 21);
        let (span, root) = (self.span, self.translator.instance(formula.root, &[])?);
        let (initial, states) = (model.initial().0, model.state_count() as u32);
        let (starts, budget) = match exploration {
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
            } else if let Some(domain) = self.translator.evaluator.grown.pop() {
                self.extend(domain)?;
            } else {
                self.sort_operands();
                return Ok(root);
            }
            if self.steps as u64 > limits::GUIDED_STEPS.most() * shares as u64 {
                return span.fail(Cause::Limit, limits::GUIDED_STEPS.to_string());
            } else if has_parameters && self.unfolded > budget {
                return span.fail(Cause::Limit, "past the budget of plain exploration");
            }
        }
    }

    fn node(&mut self, id: NodeId) -> &mut Node {
        &mut self.translator.graph.at(id).node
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
            (self.span).allocated(limits::push(&mut self.stack, (state, node)))?;
        }
        Ok(())
    }

    fn follow(&mut self, state: StateId, id: NodeId) -> Outcome<()> {
        use PathOperator::{Next, Release, Until};
        let (graph, is_guided) = (&mut self.translator.graph, self.is_guided);
        let (transitions, operator) = (graph.model.successors(state), graph.path_operator(id));
        if is_guided && let Node::Box(labels, _) | Node::Diamond(labels, _) = self.node(id) {
            let labels = labels.clone();
            self.steps += transitions.len();
            for transition in transitions
                .iter()
                .filter(|own| labels.contains(own.label.0))
            {
                self.unfold(id)?;
                let operand = self.node(id).operands()[0];
                self.reach(transition.target, operand)?;
            }
            return Ok(());
        } else if is_guided && let Some(Next | Until | Release) = operator {
            for transition in transitions {
                self.reach(transition.target, id)?;
            }
        }
        self.unfold(id)?;
        for index in 0..self.node(id).operands().len() {
            let operand = self.node(id).operands()[index];
            self.reach(state, operand)?;
        }
        Ok(())
    }

    fn unfold(&mut self, id: NodeId) -> Outcome<()> {
        let graph = &mut self.translator.graph;
        match &graph.formula.forms[graph.at(id).form].operator {
            Operator::Quantifier(_, binding, _) if !self.operands.contains_key(&id) => {
                let domain = self.translator.evaluator.open(binding, true)?;
                self.operands.insert(id, BTreeMap::new());
                self.quantifiers.insert(domain, id);
                self.unfolded += 1;
            }
            _ => self.unfolded += usize::from(self.translator.unfold(id)?),
        }
        Ok(())
    }

    /// Gives a quantifier an operand for one more value.
    fn extend(&mut self, domain: DomainId) -> Outcome<()> {
        let (
            id,
            Translator {
                graph, evaluator, ..
            },
        ) = (self.quantifiers[&domain], &mut *self.translator);
        let operator = &graph.formula.forms[graph.at(id).form].operator;
        let (Some(value), Operator::Quantifier(universal, binding, body)) =
            (evaluator.next(domain)?, operator)
        else {
            return Ok(());
        };
        let env = extended(&graph.at(id).values, binding.variable, value.clone());
        let operand = self.translator.instance(*body, &env)?;
        if self.translator.graph.at(operand).constant == Some(*universal) {
            return Ok(());
        } else if let Node::And(all) | Node::Or(all) = self.node(id) {
            all.push(operand);
        }
        self.operands.entry(id).or_default().insert(value, operand);
        for (word, marks) in (0..).zip(self.reached[id.0 as usize].clone()) {
            self.steps += 1;
            for bit in (0..64).filter(|bit| marks >> bit & 1 == 1) {
                self.reach(StateId(word * 64 + bit), operand)?;
            }
        }
        Ok(())
    }

    /// Puts the operands of each quantifier in the order of their values.
    fn sort_operands(&mut self) {
        for (domain, id) in std::mem::take(&mut self.quantifiers) {
            let mut by_value = self.operands.remove(&id).unwrap_or_default();
            by_value.retain(|value, _| !self.translator.evaluator.is_replaced(domain, value));
            let universal = matches!(self.node(id), Node::And(_));
            *self.node(id) = Node::connective(universal, by_value.into_values().collect());
        }
    }
}
