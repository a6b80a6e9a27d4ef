//! The limits on inputs, gathered for the prover from the readers that use them.

pub use mucert_controllers::{ACCEPTANCE_SETS, PROPOSITIONS};
pub use mucert_data::limits::*;
pub use mucert_games::GAME_NUMBER;
pub use mucert_models::{LABEL_LENGTH, LABELS, UNUSED_STATES};
pub use mucert_nets::{LISTED, MARKINGS, NET_SIZE};
