//! The set of labels that an action formula matches.

use super::core::Set;
use super::labels::Labels;
use super::sets::Sets;
use crate::evaluate::{Env, Evaluator, extended};
use crate::resolve::Step;
use crate::syntax::{Connective, Force, Outcome, Span, assumed, defer};
use mucert_models::LabelId;
use std::collections::BTreeSet;

/// The labels that are listed, or all the others. Work on it does not grow with the model.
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

    pub fn set(&self, sets: &mut Sets, count: usize, span: Span) -> Outcome<Set> {
        sets.make(
            count,
            self.others,
            self.listed.iter().map(|label| label.0),
            span,
        )
    }
}

/// With `assume`, that is what counts for a label that may or may not match.
pub fn matched(
    (it, labels): (&mut Evaluator, &mut Labels),
    step: &Step,
    env: &Env,
    assume: Option<bool>,
    span: Span,
) -> Outcome<Matched> {
    let (count, budget) = (labels.count(), it.budget);
    let mut part = |it: &mut Evaluator, step, env: &Env, negated: bool| {
        let assume = assume.map(|value| value != negated);
        let all = budget.nested(span, || matched((it, labels), step, env, assume, span));
        all.map(|all| all.negated_if(negated))
    };
    match step {
        Step::Constant(value) => Ok(Matched::all_if(*value)),
        Step::Test(test) => assumed(it.holds(test, env), assume).map(Matched::all_if),
        Step::Label(label) => Ok(Matched {
            listed: labels
                .matching(it, label, env, assume)?
                .into_iter()
                .collect(),
            others: false,
        }),
        Step::Not(operand) => part(it, operand, env, true),
        Step::Connective(operator, operands) => {
            // Actions come before tests: a generic matches no label, and then its guard,
            // which may log a long range of numbers, is not evaluated.
            let mut operands: Vec<_> = (0..).zip(operands).collect();
            operands.sort_by_key(|(_, operand)| matches!(operand, Step::Test(_)));
            let each = operands
                .into_iter()
                .map(|(i, step)| part(it, step, env, operator.negates(i)));
            junction(Force::of(*operator == Connective::And), each, count)
        }
        Step::Quantifier(force, binding, body) => {
            let cases = it.cases(binding, |it, value| {
                budget.spend(span, env.len())?;
                part(it, body, &extended(env, binding.variable, value), false)
            })?;
            junction(*force, cases, count)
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
