//! The set of labels that an action formula matches.

use super::core::Set;
use super::labels::Labels;
use crate::LabelId;
use crate::formula::data::evaluate::Evaluate;
use crate::formula::data::evaluator::Evaluator;
use crate::formula::data::expression::{Env, extended};
use crate::formula::resolve::formula::Step;
use crate::formula::syntax::fault::{Outcome, Span, defer};
use crate::formula::syntax::tree::{Connective, Force};
use std::collections::BTreeSet;

/// The labels that are listed, or all the others. Work on it does not grow with the model.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Matched {
    listed: BTreeSet<LabelId>,
    others: bool,
}

impl Matched {
    fn all_if(others: bool) -> Self {
        let listed = BTreeSet::new();
        Matched { listed, others }
    }

    fn negated_if(mut self, negate: bool) -> Self {
        self.others ^= negate;
        self
    }

    fn and(self, other: Self) -> Self {
        let [mut small, mut large] = [self, other];
        if small.listed.len() > large.listed.len() {
            std::mem::swap(&mut small, &mut large);
        }
        match (small.others, large.others) {
            (true, true) => large.listed.extend(small.listed),
            (true, false) => small
                .listed
                .iter()
                .for_each(|it| _ = large.listed.remove(it)),
            (false, others) => {
                (small.listed).retain(|it| large.listed.contains(it) != others);
                return small;
            }
        }
        large
    }

    /// Whether it has none of so many labels. `true` has some, even if there are none.
    pub fn is_empty(&self, count: usize) -> bool {
        match self.others {
            true => self.listed.len() == count && count > 0,
            false => self.listed.is_empty(),
        }
    }

    pub fn set(&self, count: usize) -> Set {
        Set::of(count, self.others, self.listed.iter().map(|label| label.0))
    }
}

/// Evaluates action formulas, on a model with `count` labels.
pub struct Matcher<'m, 'a> {
    pub evaluator: &'m mut Evaluator<'a>,
    pub labels: &'m mut Labels,
    pub count: usize,
    pub span: Span,
}

impl Matcher<'_, '_> {
    pub fn matched(&mut self, step: &Step, env: &Env) -> Outcome<Matched> {
        let budget = self.evaluator.budget();
        budget.nested(self.span, || self.decide(step, env))
    }

    fn decide(&mut self, step: &Step, env: &Env) -> Outcome<Matched> {
        match step {
            Step::Constant(value) => Ok(Matched::all_if(*value)),
            Step::Test(test) => self.evaluator.holds(test, env).map(Matched::all_if),
            Step::Label(label) => Ok(Matched {
                listed: (self
                    .labels
                    .matching(self.evaluator, label, env)?
                    .iter()
                    .copied())
                .collect(),
                others: false,
            }),
            Step::Not(operand) => Ok(self.matched(operand, env)?.negated_if(true)),
            Step::Connective(operator, operands) => {
                // Actions come before `val`: a generic matches no label, and then its guard,
                // which may log a long range of numbers, is not evaluated.
                let mut operands: Vec<_> = (0..).zip(operands).collect();
                operands.sort_by_key(|(_, operand)| matches!(operand, Step::Test(_)));
                let (force, count) = (Force::of(*operator == Connective::And), self.count);
                let each = operands.into_iter().map(|(index, operand)| {
                    Ok(self
                        .matched(operand, env)?
                        .negated_if(operator.negates(index)))
                });
                junction(force, each, count)
            }
            Step::Quantifier(force, binding, body) => {
                let (labels, count, span) = (&mut *self.labels, self.count, self.span);
                let cases = self.evaluator.cases(*force, binding, |evaluator, value| {
                    evaluator.budget().spend(span, env.len())?;
                    let mut inner = Matcher {
                        evaluator,
                        labels,
                        count,
                        span,
                    };
                    inner.matched(body, &extended(env, binding.variable, value))
                })?;
                junction(*force, cases, count)
            }
        }
    }
}

/// An intersection or union. It stops once it has no labels, or all, which absorbs unknowns.
fn junction(
    force: Force,
    operands: impl IntoIterator<Item = Outcome<Matched>>,
    count: usize,
) -> Outcome<Matched> {
    let (dual, mut unknown) = (force == Force::Existential, None);
    let mut result = Matched::all_if(true);
    for operand in operands {
        if let Some(operand) = defer(operand, &mut unknown)? {
            result = result.and(operand.negated_if(dual));
        }
        if result.is_empty(count) {
            return Ok(Matched::all_if(dual));
        }
    }
    unknown.map_or(Ok(result.negated_if(dual)), Err)
}
