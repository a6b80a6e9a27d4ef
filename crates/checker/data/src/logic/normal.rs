//! Pushes negations to the leaves.

use super::forms::{FormId, Forms, Operator, PathOperator};
use super::{ctl, linear, regular};
use crate::resolve::Formula;
use crate::syntax::{Connective, Force, Outcome, Tree};
use std::collections::HashMap;

/// The subformulas, and the whole formula among them.
pub fn normal(formula: &Tree<Formula>, state_parameters: usize) -> Outcome<(Forms<'_>, FormId)> {
    let mut normal = Normal {
        forms: Forms::new(state_parameters),
        fixpoints: HashMap::new(),
    };
    let root = normal.state(formula, true)?;
    Ok((normal.forms.finish()?, root))
}

struct Normal<'a> {
    forms: Forms<'a>,
    /// By number: its form, and whether that stands under no negation.
    fixpoints: HashMap<usize, (FormId, bool)>,
}

impl<'a> Normal<'a> {
    /// The formula if `positive`, else its negation.
    fn state(&mut self, tree: &'a Tree<Formula>, positive: bool) -> Outcome<FormId> {
        let span = tree.span;
        let universal = |force: &Force| (*force == Force::Universal) == positive;
        let operator = match &*tree.kind {
            Formula::Constant(value) => Operator::Constant(*value == positive),
            Formula::Test(expression) => Operator::Test(positive, expression),
            Formula::Not(operand) => return self.state(operand, !positive),
            Formula::Connective(operator, operands) => {
                let each = (0..).zip(operands);
                let each = each.map(|(i, it)| self.state(it, positive != operator.negates(i)));
                let all = (*operator == Connective::And) == positive;
                Operator::Junction(all, each.collect::<Outcome<_>>()?)
            }
            Formula::Modality(force, path, then) => {
                let then = self.state(then, positive)?;
                return regular::modality(&mut self.forms, (path, universal(force)), then, span);
            }
            Formula::Quantifier(force, binding, body) => {
                Operator::Quantifier(universal(force), binding, self.state(body, positive)?)
            }
            Formula::Fixpoint(force, fixpoint, body) => {
                let id = self.forms.reserve(span, Some(fixpoint))?;
                self.fixpoints.insert(fixpoint.number, (id, positive));
                let body = self.state(body, positive)?;
                (self.forms).define(id, Operator::Fixpoint(universal(force), body))?;
                Operator::Call(id, &fixpoint.initial)
            }
            Formula::Call(number, name, arguments) => {
                let (id, sign) = self.fixpoints[number];
                if sign != positive {
                    let rule = "an even number of negations (the left side of `=>` is one)";
                    return span.invalid(format!("not monotone: `{name}` must stand under {rule}"));
                }
                Operator::Call(id, arguments)
            }
            Formula::Ctl(force, operator, operands) => {
                let each = operands.iter().map(|it| self.state(it, positive));
                let operands = each.collect::<Outcome<_>>()?;
                let operator = (*force == Force::Universal, *operator);
                return ctl::ctl(&mut self.forms, operator, positive, operands, span);
            }
            Formula::Paths(force, path) => {
                let operator =
                    Force::of(universal(force)).pick(PathOperator::All, PathOperator::Exists);
                Operator::Path(operator, vec![self.state(path, positive)?])
            }
            Formula::Linear(operator, operands) => {
                let each = operands.iter().map(|it| self.state(it, positive));
                let operands = each.collect::<Outcome<_>>()?;
                return linear::linear(&mut self.forms, (*operator, positive), operands, span);
            }
            Formula::Step(operator, step) => {
                return linear::step(&mut self.forms, (*operator, positive), step, span);
            }
            // `(p && q) || (!p && !q)`, and its negation is that with `!q` for `q`.
            Formula::Iff(both) => {
                let mut case = |sign: bool| {
                    let left = self.state(&both[0], sign)?;
                    let right = self.state(&both[1], sign == positive)?;
                    (self.forms).add(span, Operator::Junction(true, vec![left, right]))
                };
                Operator::Junction(false, vec![case(true)?, case(false)?])
            }
        };
        self.forms.add(span, operator)
    }
}
