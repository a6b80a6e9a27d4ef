//! Regular formulas as fixpoints.

use super::forms::{FormId, Forms, Operator};
use crate::resolve::Step;
use crate::syntax::{Outcome, Regular, Span, Tree};

/// `[path]then` if `all`, else `<path>then`.
pub fn modality<'a>(
    forms: &mut Forms<'a>,
    (path, all): (&'a Tree<Regular<Step>>, bool),
    then: FormId,
    span: Span,
) -> Outcome<FormId> {
    match &*path.kind {
        Regular::Nil => Ok(then),
        Regular::Step(step) => forms.add(span, Operator::Modality(all, step, then)),
        Regular::Sequence(steps) => {
            let before = |then, step| modality(forms, (step, all), then, span);
            steps.iter().rev().try_fold(then, before)
        }
        Regular::Choice(choices) => {
            let each = choices
                .iter()
                .map(|it| modality(forms, (it, all), then, span));
            let operands = each.collect::<Outcome<_>>()?;
            forms.add(span, Operator::Junction(all, operands))
        }
        Regular::Star(step) => forms.fixpoint(span, all, |forms, again| {
            let step = modality(forms, (step, all), again, span)?;
            forms.add(span, Operator::Junction(all, vec![then, step]))
        }),
        Regular::Plus(step) => forms.fixpoint(span, all, |forms, again| {
            let after = forms.add(span, Operator::Junction(all, vec![then, again]))?;
            modality(forms, (step, all), after, span)
        }),
    }
}
