//! Path operators in positive normal form.

use super::forms::{FormId, Forms, Operator, PathOperator};
use crate::resolve::Step;
use crate::syntax::{Linear, Outcome, Span, StepOperator};

/// The operator if `positive`, else its negation. The operands are negated already.
pub fn linear(
    forms: &mut Forms,
    (operator, positive): (Linear, bool),
    mut operands: Vec<FormId>,
    span: Span,
) -> Outcome<FormId> {
    if operator == Linear::W {
        // `p W q` is `q R (p || q)`.
        let either = forms.add(span, Operator::Junction(!positive, operands.clone()))?;
        operands = vec![operands[1], either];
    }
    let operator = match operator {
        Linear::X => PathOperator::Next,
        _ if matches!(operator, Linear::F | Linear::U) == positive => PathOperator::Until,
        _ => PathOperator::Release,
    };
    forms.add(span, Operator::Path(operator, operands))
}

/// `{A}`, `WF{A}` or `SF{A}` if `positive`, else its negation.
pub fn step<'a>(
    forms: &mut Forms<'a>,
    (operator, positive): (StepOperator, bool),
    step: &'a Step,
    span: Span,
) -> Outcome<FormId> {
    let mut enabled = |sign: bool| {
        let then = forms.add(span, Operator::Constant(sign))?;
        forms.add(span, Operator::Modality(!sign, step, then))
    };
    let (enabled, disabled) = (enabled(positive)?, enabled(!positive)?);
    let taken = forms.add(span, Operator::Path(PathOperator::Step, vec![enabled]))?;
    let both = |forms: &mut Forms, [outer, inner]: [Linear; 2], operand| {
        let operand = linear(forms, (inner, positive), vec![operand], span)?;
        linear(forms, (outer, positive), vec![operand], span)
    };
    match operator {
        StepOperator::Taken => Ok(taken),
        // `GF(!<A>true || {A})`
        StepOperator::WeaklyFair => {
            let either = forms.add(span, Operator::Junction(!positive, vec![disabled, taken]))?;
            both(forms, [Linear::G, Linear::F], either)
        }
        // `FG !<A>true || GF {A}`
        StepOperator::StronglyFair => {
            let disabled = both(forms, [Linear::F, Linear::G], disabled)?;
            let taken = both(forms, [Linear::G, Linear::F], taken)?;
            forms.add(span, Operator::Junction(!positive, vec![disabled, taken]))
        }
    }
}
