//! Chooses how a formula is unfolded. The certificate names the way, so this is not trusted.

use mucert_inputs::formula::{Core, Exploration, Property};
use mucert_inputs::{Error, ErrorKind, Model};

/// Parameters that take more nodes than this are likely to be bounded by the model alone.
const PLAIN: Exploration = Exploration::Plain { budget: 10_000 };

/// The core formula, and how it was made. Plain exploration comes first, as its cost does not
/// grow with the model. What it cannot evaluate, or finds too large, the model may never reach.
pub(crate) fn instantiate(
    property: &Property,
    model: &Model,
    all_states: bool,
) -> Result<(Core, Exploration), Error> {
    let attempt = |way| property.instantiate(model, way).map(|core| (core, way));
    attempt(PLAIN).or_else(|error| match error.kind() {
        ErrorKind::Unsupported | ErrorKind::Limit => attempt(Exploration::Guided { all_states }),
        _ => Err(error),
    })
}
