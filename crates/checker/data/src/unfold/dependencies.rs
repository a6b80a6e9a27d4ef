//! The variables that each subformula depends on.

use crate::WithData;
use crate::evaluate::Variable;
use crate::resolve::DataAtoms;
use crate::syntax::Outcome;
use mucert_formulas::Budget;
use mucert_formulas::normal::{FormId, Forms, Operator, Step};
use std::collections::{BTreeSet, HashMap};

#[derive(Clone, Default)]
pub struct Dependencies {
    /// The data variables that its meaning depends on.
    pub variables: BTreeSet<Variable>,
    /// The state parameters that its own operator reads.
    pub reads: BTreeSet<Variable>,
    /// For a fixpoint: those of `variables` that are bound outside it.
    pub outer: BTreeSet<Variable>,
}

/// By [`FormId`].
pub fn of(bound: &WithData) -> Outcome<Vec<Dependencies>> {
    let (forms, budget) = (&bound.resolved.normal.forms, Budget::default());
    let first_bound = Variable(bound.vocabulary.parameters().len());
    let mut all = vec![Dependencies::default(); forms.all.len()];
    // A fixpoint comes before its body, so it waits for that.
    let mut waiting = HashMap::new();
    for (index, form) in forms.all.iter().enumerate() {
        let mut next = match form.operator {
            Operator::Fixpoint(.., body) => waiting.insert(body, FormId(index)).and(None),
            _ => Some(FormId(index)),
        };
        while let Some(id) = next {
            all[id.0] = own(forms, id, &all, first_bound);
            budget.spend(forms[id].span, all[id.0].variables.len())?;
            next = waiting.remove(&id);
        }
    }
    // A fixpoint variable depends on what its fixpoint does, except for the parameters.
    // A fixpoint comes before the forms in which its variable is free.
    for (index, form) in forms.all.iter().enumerate() {
        for fixpoint in &form.fixpoints {
            let outer = all[fixpoint.0].outer.clone();
            budget.spend(form.span, outer.len())?;
            all[index].variables.extend(&outer);
            if let Operator::Fixpoint(..) = form.operator {
                all[index].outer.extend(outer);
            }
        }
    }
    Ok(all)
}

/// What a form depends on, apart from the fixpoint variables in it.
fn own(
    forms: &Forms<DataAtoms>,
    id: FormId,
    all: &[Dependencies],
    first_bound: Variable,
) -> Dependencies {
    let (operator, mut own) = (&forms[id].operator, Dependencies::default());
    match operator {
        Operator::Test((_, test)) => test.free(&mut own.reads),
        Operator::Modality(_, step, _) => free(step, &mut own.reads),
        Operator::Call(_, arguments) => arguments
            .iter()
            .for_each(|value| value.free(&mut own.reads)),
        _ => {}
    }
    own.variables = own.reads.split_off(&first_bound);
    for operand in operator.operands() {
        own.variables.extend(&all[operand.0].variables);
    }
    match operator {
        Operator::Quantifier(_, binding, _) => _ = own.variables.remove(&binding.variable),
        // For a call from within the fixpoint, `outer` is still empty.
        Operator::Call(fixpoint, _) => own.variables.extend(&all[fixpoint.0].outer),
        Operator::Fixpoint(_, parameters, _) => {
            own.outer = own.variables.clone();
            parameters
                .iter()
                .for_each(|binding| _ = own.outer.remove(&binding.variable));
        }
        _ => {}
    }
    own
}

/// Adds the variables that are free in an action formula.
fn free(step: &Step<DataAtoms>, variables: &mut BTreeSet<Variable>) {
    match step {
        Step::Constant(_) | Step::Text(_) => {}
        Step::Test(expression) => expression.free(variables),
        Step::Actions(_, label) => {
            let arguments = label.actions.iter().flat_map(|action| &action.1);
            arguments.for_each(|argument| argument.free(variables));
        }
        Step::Not(operand) => free(operand, variables),
        Step::Connective(_, all) => all.iter().for_each(|operand| free(operand, variables)),
        Step::Quantifier(_, binding, body) => {
            free(body, variables);
            variables.remove(&binding.variable);
        }
    }
}
