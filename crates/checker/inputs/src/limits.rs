//! The limits on inputs, and allocation that fails with a message.

pub use mucert_controllers::{ACCEPTANCE_SETS, PROPOSITIONS};
pub use mucert_data::limits::*;
pub use mucert_games::GAME_NUMBER;
pub use mucert_models::{LABEL_LENGTH, LABELS, UNUSED_STATES};

/// Work in building the automaton of one path formula: about one step for 64 bytes handled.
pub const AUTOMATON: Limit = Limit::new("steps in building an automaton", 1 << 26);
