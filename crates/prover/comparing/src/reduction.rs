//! The quotient of one model.

use super::classes::{Classes, class_bits};
use super::hiding::alone;
use super::spelling::first_texts;
use mucert_check::Comparison;
use mucert_check::compare::{Relation, Union};
use mucert_inputs::{Error, ErrorKind, Model, ModelBuilder, StateId, limits};
use mucert_solving::writer::BitString;

const UNREACHED: u32 = u32::MAX;

/// Fails unless a model can be reduced by this relation.
pub fn admit(comparison: &Comparison) -> Result<(), Error> {
    let relation = comparison.relation();
    if relation == Relation::Bisim || relation.is_branching() {
        return Ok(());
    }
    let message = format!(
        "a model cannot be reduced by `{}`: take bisim, branching-bisim or dpbranching-bisim",
        comparison.name()
    );
    Err(Error::new(ErrorKind::Unsupported, message))
}

/// The classes that the initial one reaches, as a model, and the witness that relates it to `model`.
pub fn reduce(
    model: &Model,
    comparison: &Comparison,
    parallel: bool,
) -> Result<(Model, BitString), Error> {
    admit(comparison)?;
    alone(model, comparison.hidden(), |union| {
        quotient(&union, comparison, parallel)
    })
}

fn quotient(
    union: &Union,
    comparison: &Comparison,
    parallel: bool,
) -> Result<(Model, BitString), Error> {
    let relation = comparison.relation();
    let (model, classes) = (union.models[0], Classes::new(union, relation, parallel)?);
    let of_model = &classes.of[..model.state_count()];

    let mut states = limits::filled(UNREACHED, classes.count())?;
    for (class, is_reached) in of_model.iter().zip(reached(model)?) {
        if is_reached {
            states[*class as usize] = 0;
        }
    }
    let mut kept = Vec::new();
    for (class, state) in (0..)
        .zip(&mut states)
        .filter(|(_, state)| **state != UNREACHED)
    {
        *state = kept.len() as u32;
        limits::push(&mut kept, class)?;
    }
    let texts = super::hiding::texts(union, comparison.hidden())?;
    let names = first_texts(union, &texts);
    let (mut builder, mut moves) = (ModelBuilder::new(), Vec::new());
    for (source, &class) in (0..).zip(&kept) {
        classes.moves(class, &mut moves);
        for step in &moves {
            let target = StateId(states[step.target as usize]);
            builder.transition(StateId(source), names[step.action as usize], target)?;
        }
    }
    let initial = states[of_model[model.initial().0 as usize] as usize];
    let quotient = builder.build(StateId(initial), kept.len())?;
    Ok((quotient, class_bits([of_model, &kept])))
}

/// For each state, whether the initial one reaches it.
fn reached(model: &Model) -> Result<Vec<bool>, Error> {
    let mut is_reached = limits::filled(false, model.state_count())?;
    let (mut found, mut done) = (vec![model.initial()], 0);
    is_reached[model.initial().0 as usize] = true;
    while let Some(&state) = found.get(done) {
        done += 1;
        for transition in model.successors(state) {
            if !std::mem::replace(&mut is_reached[transition.target.0 as usize], true) {
                limits::push(&mut found, transition.target)?;
            }
        }
    }
    Ok(is_reached)
}
