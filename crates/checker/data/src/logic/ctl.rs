//! CTL as fixpoints. A path is maximal: it is infinite, or ends in a state without transitions.

use super::forms::{FormId, Forms, Operator};
use crate::resolve::Step;
use crate::syntax::{Outcome, Span, Temporal};

const ANY: &Step = &Step::Constant(true);

/// The operator if `positive`, else its negation. The operands are negated already.
pub fn ctl(
    forms: &mut Forms,
    (all_paths, operator): (bool, Temporal),
    positive: bool,
    mut operands: Vec<FormId>,
    span: Span,
) -> Outcome<FormId> {
    let (all_paths, goal) = (all_paths == positive, operands.remove(operands.len() - 1));
    if operator == Temporal::Next {
        return forms.add(span, Operator::Modality(all_paths, ANY, goal));
    }
    let greatest = (operator == Temporal::Globally) == positive;
    forms.fixpoint(span, greatest, |forms, again| {
        operands.push(forms.add(span, Operator::Modality(all_paths, ANY, again))?);
        if all_paths != greatest {
            let constant = forms.add(span, Operator::Constant(all_paths))?;
            operands.push(forms.add(span, Operator::Modality(greatest, ANY, constant))?);
        }
        let onward = forms.add(span, Operator::Junction(!greatest, operands))?;
        forms.add(span, Operator::Junction(greatest, vec![goal, onward]))
    })
}
