//! Which arguments of labels have one value, when two models are compared.

use super::evaluate::{Budget, Evaluator};
use super::resolve::written;
use mucert_text::Error;
use std::collections::HashMap;

/// Gives each text a number, which two share exactly if they have one plain value, without any
/// declarations. One that has no plain value counts by its text.
pub fn number_values(arguments: &[&str]) -> Result<Vec<u32>, Error> {
    mucert_formulas::on_own_stack(|| {
        let (signature, equations) = Default::default();
        let (budget, mut numbers) = (Budget::default(), HashMap::new());
        let mut evaluator = Evaluator::new(&signature, &equations, &budget, false);
        let number = |&text| {
            let value = Some(written::argument(&mut evaluator, text));
            let value = value.filter(|value| value.is_plain() && written::is_read(value));
            let next = numbers.len() as u32;
            *numbers.entry(value.ok_or(text)).or_insert(next)
        };
        Ok(arguments.iter().map(number).collect())
    })
}
