//! Hands a test on state parameters down to `mucert-formulas`, which evaluates it for many states
//! at once. A part that is neither arithmetic nor `if` goes down as a table of its values.
//!
//! This is only a shortcut. It gives up unless every part of the test has a value in every state,
//! and so leaves every fault to the evaluator.

use super::states::States;
use crate::evaluate::{Env, Evaluator, Expression, Kind, Value, arithmetic};
use crate::syntax::Operator;
use mucert_formulas::translate::{Column, Operation, Scalar};
use std::{collections::BTreeSet, iter::zip, ops::Range};

impl<'a> States<'a> {
    /// For each state, whether the value of the test is `wanted`.
    pub fn passing(
        &self,
        evaluator: &mut Evaluator,
        (test, wanted): (&Expression, bool),
        env: &Env,
    ) -> Option<Vec<bool>> {
        // On a generic, what is logged depends on which parts are evaluated.
        let is_fixed = env.iter().all(|(_, value)| value.innermost().is_none());
        let column = is_fixed.then(|| self.column(evaluator, test, env))??;
        column.equals(wanted, self.count)
    }

    fn column(
        &self,
        evaluator: &mut Evaluator,
        whole: &Expression,
        env: &Env,
    ) -> Option<Column<'a>> {
        let operator = match whole.kind {
            Kind::Operator(operator) if evaluator.is_built_in(operator) => operator,
            _ => return self.table(evaluator, whole, env),
        };
        let operation = match operator {
            Operator::Not => Some(Operation::Not),
            _ => operator
                .infix_symbol()
                .and_then(Operation::infix)
                .map(|row| row.0),
        };
        let count = whole.operands.len();
        let is_arithmetic = arithmetic(operator, &vec![1; count]).is_some();
        if operation.is_none() && !is_arithmetic && operator != Operator::If {
            return self.table(evaluator, whole, env);
        }
        let operands = whole
            .operands
            .iter()
            .map(|operand| self.column(evaluator, operand, env));
        match (operands.collect::<Option<Vec<_>>>(), operation) {
            (Some(all), Some(operation)) => Column::apply(operation, all),
            (Some(all), None) if operator == Operator::If => choice(all),
            (Some(mut all), None) if all.iter().all(|column| column.0 == Scalar::Number) => {
                // A function of one number ignores a second.
                all.resize_with(2, || Column::constant((Scalar::Number, 0)));
                let apply = move |a, b| arithmetic(operator, &[a, b][..count])?;
                Some(Column::fold(Scalar::Number, all, apply))
            }
            // Values of any sort can be compared.
            _ => operator
                .is_comparison()
                .then(|| self.table(evaluator, whole, env))?,
        }
    }

    /// Asks the evaluator once for each value, or for each class of states.
    fn table(
        &self,
        evaluator: &mut Evaluator,
        whole: &Expression,
        env: &Env,
    ) -> Option<Column<'a>> {
        let mut reads = BTreeSet::new();
        whole.free(&mut reads);
        reads.retain(|variable| variable.0 < self.parameters.len());
        let mut scalar = |env: &Env| match evaluator.attempt(whole, env)? {
            Value::Bool(value) => Some((Scalar::Boolean, value.into())),
            Value::Number(number) => Some((Scalar::Number, number)),
            _ => None,
        };
        match Vec::from_iter(&reads)[..] {
            [] => scalar(env).map(Column::constant),
            [&variable] => {
                let (values, indices) = &self.parameters[variable.0];
                let with = |value: &Value| scalar(&[&[(variable, value.clone())], env].concat());
                let each: Option<Vec<_>> = values.iter().map(with).collect();
                Column::table(&each?, *indices)
            }
            _ => {
                let classes = self.classes(&reads);
                let at = |&state| scalar(&self.env(&reads, state, env));
                let each: Option<Vec<_>> = classes.firsts.iter().map(at).collect();
                Column::table(&each?, mucert_models::Column::Wide(classes.of_state))
            }
        }
    }
}

/// `if(c, a, b)`, from its three operands.
fn choice(all: Vec<Column>) -> Option<Column> {
    let scalar = all.last()?.0;
    let fits = all
        .iter()
        .map(|column| column.0)
        .eq([Scalar::Boolean, scalar, scalar]);
    let pick = move |states: Range<usize>| {
        let [conditions, yes, no] = [0, 1, 2].map(|index| all[index].1(states.clone()));
        let each = zip(conditions?, zip(yes?, no?));
        Some(each.map(|(c, (a, b))| if c == 1 { a } else { b }).collect())
    };
    fits.then(|| Column(scalar, Box::new(pick)))
}
