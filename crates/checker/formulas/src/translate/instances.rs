//! The translator: positive normal form → nodes. An *instance* is a subformula with values for
//! the variables that it depends on. Each instance is translated once.
//!
//! The node of a modality, quantifier or fixpoint is made without its operands. They are added
//! only when the node is reached, so what a constant absorbs is never unfolded.

use super::*;
use crate::normal::{Atoms, FormId, Operator, Step};
use crate::syntax::{Connective, Force, Outcome, Warnings, assumed, defer};
use mucert_models::LabelId;
use std::sync::Arc;

/// The instance that is being translated.
pub struct Instance<'v, V> {
    /// The subformula.
    pub form: FormId,
    /// The values of its variables.
    pub values: &'v V,
    /// In a cautious translation, what an unknown counts as.
    pub assume: Option<bool>,
}

impl<'v, V> Instance<'v, V> {
    /// A subformula with these values.
    pub fn new(form: FormId, values: &'v V, assume: Option<bool>) -> Self {
        Instance {
            form,
            values,
            assume,
        }
    }

    /// For a part with these values, in which an unknown counts as its opposite if `negated`.
    fn part<'p>(&self, values: &'p V, negated: bool) -> Instance<'p, V> {
        Instance::new(self.form, values, self.assume.map(|value| value != negated))
    }
}

/// The labels that a multi-action matches, and whether it may fit any for other values.
pub type Matching = Outcome<(Vec<LabelId>, bool)>;

/// What the body of a quantifier in an action formula gives for each value of its variable.
pub type Cases = Outcome<Vec<Outcome<Matched>>>;

/// What atoms and variables mean. The defaults are for a formula without variables.
pub trait Evaluate<'a, A: Atoms + 'a, V: Clone + Default> {
    /// The nodes so far.
    fn graph(&mut self) -> &mut Graph<'a, A, V>;

    /// The node of an instance. The first time, [`Translate::translate`] makes it.
    fn get(&mut self, form: FormId, values: &V) -> Outcome<NodeId>;

    /// The node of a test in a state formula.
    fn test(&mut self, test: &A::Test, at: &Instance<V>) -> Outcome<Node>;

    /// The labels of a multi-action.
    fn matching(&mut self, pattern: &A::Pattern, at: &Instance<V>) -> Matching;

    /// The value of a test in an action formula.
    fn holds(&mut self, test: &A::Expression, values: &V) -> Outcome<bool>;

    /// Tries the values of a quantifier in an action formula.
    fn cases(&mut self, binder: &A::Binder, values: &V, body: &Body<Self, V>) -> Cases;

    /// The instance of a fixpoint with these arguments.
    fn call(&mut self, fixpoint: FormId, _: &[A::Expression], values: &V) -> Outcome<NodeId> {
        self.get(fixpoint, values)
    }

    /// Whether a value stands for many, so that tests are better translated after what is beside them.
    fn has_generic(_: &V) -> bool {
        false
    }

    /// The values, for messages.
    fn bindings(&self, _: &V) -> Option<Arc<dyn Bindings>> {
        None
    }
}

/// The body of a quantifier in an action formula: from the values to its labels.
pub type Body<'b, T, V> = dyn Fn(&mut T, &V) -> Outcome<Matched> + 'b;

impl<'a, A: Atoms + 'a, V: Clone + Default, T: Evaluate<'a, A, V>> Translate<'a, A, V> for T {}

/// The one translator. It fixes the shape of the core formula, and so the bits of a certificate.
pub trait Translate<'a, A: Atoms + 'a, V: Clone + Default>: Evaluate<'a, A, V> {
    /// Makes the node of an instance.
    fn translate(&mut self, at: &Instance<V>) -> Outcome<NodeId> {
        let (form, values) = (&self.graph().formula.forms[at.form], at.values);
        let constant = |value| Node::connective(value, Vec::new());
        let node = match form.operator {
            Operator::Test(ref test) => self.test(test, at)?,
            Operator::Quantifier(universal, ..) => constant(universal),
            Operator::Connective(all, ref operands) => return self.join(all, operands, at),
            Operator::Call(fixpoint, ref given) => match self.call(fixpoint, given, values) {
                Err(fault) => constant(assumed(Err(fault), at.assume)?),
                node => return node,
            },
            Operator::Path(_, ref operands) => {
                let each = operands.iter().map(|&operand| self.get(operand, values));
                let nodes: Vec<_> = each.collect::<Outcome<_>>()?;
                // Every state has a path, and every path goes on for ever.
                match nodes[..] {
                    [.., last] if self.graph().at(last).constant.is_some() => return Ok(last),
                    _ => Node::And(nodes),
                }
            }
            Operator::Fixpoint(true, ..) => Node::Nu(form.depth, ABSENT),
            Operator::Fixpoint(false, ..) => Node::Mu(form.depth, ABSENT),
            Operator::Modality(universal, ref step, _) => {
                // More labels make a box harder to satisfy, and a diamond easier.
                let matched = self.matched(step, &at.part(values, universal))?;
                let count = self.graph().model.labels().len();
                let set = || Set::of(count, matched.others, matched.listed.iter().map(|id| id.0));
                let modality = if universal { Node::Box } else { Node::Diamond };
                match matched.is_empty(count) && at.assume.is_none() {
                    true => constant(universal),
                    false => modality(self.graph().sets.keep(count, form.span, set)?, ABSENT),
                }
            }
        };
        Ok(self.graph().add(node, at.form, values))
    }

    /// The node of a conjunction if `all`, else of a disjunction.
    fn join(&mut self, all: bool, operands: &[FormId], at: &Instance<V>) -> Outcome<NodeId> {
        let (forms, mut operands) = (&self.graph().formula.forms, operands.to_vec());
        if Self::has_generic(at.values) {
            operands.sort_by_key(|&id| matches!(forms[id].operator, Operator::Test(_)));
        }
        let (mut nodes, mut unknown) = (Vec::new(), None);
        for operand in operands {
            let node = defer(self.get(operand, at.values), &mut unknown)?;
            match node.map(|node| (node, self.graph().at(node).constant)) {
                Some((node, Some(value))) if value != all => return Ok(node),
                Some((node, None)) => nodes.push(node),
                _ => {}
            }
        }
        match (unknown, &nodes[..]) {
            (Some(fault), _) => Err(fault),
            (None, &[only]) => Ok(only),
            _ => Ok((self.graph()).add(Node::connective(all, nodes), at.form, at.values)),
        }
    }

    /// The labels that an action formula matches. `at.assume` counts for one that may or may not.
    fn matched(&mut self, step: &Step<A>, at: &Instance<V>) -> Outcome<Matched> {
        let graph = self.graph();
        let (span, budget) = (graph.formula.forms[at.form].span, graph.budget);
        let (count, labels) = (graph.model.labels().len(), graph.labels);
        let part = |this: &mut Self, step, values: &V, negated: bool| {
            let all = budget.nested(span, || this.matched(step, &at.part(values, negated)))?;
            Ok(all.negated_if(negated))
        };
        match step {
            Step::Constant(value) => Ok(Matched::all_if(*value)),
            Step::Test(test) => {
                assumed(self.holds(test, at.values), at.assume).map(Matched::all_if)
            }
            Step::Text(text) => Ok(Matched::of(&labels.quoted[text])),
            Step::Actions(place, pattern) => {
                let (ids, may_fit) = self.matching(pattern, at)?;
                *self.graph().fitted.entry(*place).or_default() |= may_fit || !ids.is_empty();
                Ok(Matched::of(&ids))
            }
            Step::Not(operand) => part(self, operand, at.values, true),
            Step::Connective(operator, operands) => {
                // Actions come before tests: a generic matches no label, and then its guard,
                // which may single out a long range of numbers, is not evaluated.
                let mut order = Vec::from_iter(0..operands.len());
                order.sort_by_key(|&index| matches!(operands[index], Step::Test(_)));
                let operand = |i: usize| part(self, &operands[i], at.values, operator.negates(i));
                let force = Force::of(*operator == Connective::And);
                Matched::combine(force, order.into_iter().map(operand), count)
            }
            Step::Quantifier(force, binder, body) => {
                let body = |this: &mut Self, values: &V| part(this, body, values, false);
                Matched::combine(*force, self.cases(binder, at.values, &body)?, count)
            }
        }
    }

    /// Gives a modality or fixpoint its operand. Returns whether it lacked that.
    fn unfold(&mut self, id: NodeId) -> Outcome<bool> {
        let (forms, made) = (&self.graph().formula.forms, self.graph().at(id));
        let is_folded = made.node.operands() == [ABSENT];
        if is_folded {
            let (body, values) = (forms[made.form].operator.operands()[0], made.values.clone());
            self.graph().at(id).node.operands_mut()[0] = self.get(body, &values)?;
        }
        Ok(is_folded)
    }

    /// The core formula of what `root` reaches.
    /// `more` are further warnings about its labels.
    fn core(&mut self, root: NodeId, more: Warnings) -> Outcome<Core> {
        let (mut core, _) = Core::reached(root, |id| {
            let made = self.graph().at(id).clone();
            let origin = Origin {
                span: self.graph().formula.forms[made.form].span,
                bindings: self.bindings(&made.values),
                operator: self.graph().path_operator(id),
            };
            Ok((made.node, origin))
        })?;
        let graph = self.graph();
        (core.text, core.warnings) = (graph.source.text().into(), graph.warnings(more));
        core.is_extended = graph.formula.mentions.is_extended;
        Ok(core)
    }
}
