//! Adds what to write instead to the errors and warnings about a formula. The trusted crates say
//! only what is wrong, and where. Nothing here refuses or accepts anything, or does any work
//! unless there is an error or a warning.
//!
//! | file | job |
//! |---|---|
//! | `refusal.rs` | an error, taken apart into its place and its message |
//! | `habits.rs` | syntax errors that come from the habits of other languages |
//! | `names.rs` | names that mean nothing where they stand |
//! | `paths.rs` | a formula of CTL, rewritten as a path formula |
//! | `labels.rs` | the label that an absent action may be meant for |
//! | `nets.rs` | the same for the places and transitions of a net |

mod habits;
mod labels;
mod names;
mod nets;
mod paths;
mod refusal;

pub use labels::with_hints;
pub use nets::{with_net_advice, with_net_hints};

use mucert_inputs::formula::{Property, on_own_stack};
use mucert_inputs::{Error, Model, Source};
use refusal::Refusal;

/// [`Property::parse`], with advice in its error.
pub fn parse(formula: &Source, data: Option<&Source>) -> Result<Property, Error> {
    let sources = [formula].into_iter().chain(data);
    Property::parse(formula, data).map_err(|error| advised(error, sources, None))
}

/// [`Property::for_model`], with advice in its error.
pub fn for_model(property: &Property, model: &Model) -> Result<Property, Error> {
    (property.for_model(model)).map_err(|error| with_advice(error, property, model))
}

/// An error of binding or translating a property for a model, with any advice that there is.
pub fn with_advice(error: Error, property: &Property, model: &Model) -> Error {
    advised(error, property.sources(), Some(model))
}

fn advised<'a>(
    error: Error,
    sources: impl IntoIterator<Item = &'a Source>,
    model: Option<&Model>,
) -> Error {
    let mut sources = sources.into_iter();
    let Some(refusal) = sources.find_map(|source| Refusal::of(&error, source)) else {
        return error;
    };
    let message = on_own_stack(|| {
        Ok(habits::advise(&refusal)
            .or_else(|| names::advise(&refusal, model))
            .or_else(|| paths::advise(&refusal)))
    });
    match message {
        Ok(Some(message)) => refusal.saying(&message),
        _ => error,
    }
}
