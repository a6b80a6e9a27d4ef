//! The limits on data, with those on formulas and text.

pub use mucert_formulas::limits::*;
pub use mucert_text::limits::*;

/// Symbols in a data value.
pub const VALUE_SIZE: Limit = Limit::new("symbols in a value", 1 << 17);
/// Moves followed, and bytes of marks, when the model guides instantiation. The limit
/// applies once for every 2,097,152 states and transitions, or part of that number.
pub const GUIDED_STEPS: Limit = Limit::new("steps along the model", 1 << 26);
