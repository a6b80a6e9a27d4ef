//! A model after hiding, on which formulas see what a comparison sees.

use mucert_check::compare::Union;
use mucert_inputs::{Error, Model, ModelBuilder, StateId};

/// A model as a union, with one state without steps for its RIGHT.
pub(super) fn alone<T>(
    model: &Model,
    hidden: &[String],
    work: impl FnOnce(Union) -> Result<T, Error>,
) -> Result<T, Error> {
    let nothing = ModelBuilder::new().build(StateId(0), 1)?;
    work(Union::new([model, &nothing], hidden)?)
}

/// What is left of each label after hiding, and the warnings about that.
pub fn labels_after_hiding(
    model: &Model,
    hidden: &[String],
) -> Result<(Vec<String>, Vec<String>), Error> {
    alone(model, hidden, |union| {
        let warnings = union.warnings(hidden);
        Ok((union.alphabet.texts, warnings))
    })
}
