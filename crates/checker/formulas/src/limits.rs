//! The limits on a formula and its translation.

use mucert_text::limits::Limit;

/// Names, numbers and operators in a formula, or in the declarations that it needs.
pub const SYMBOLS: Limit = Limit::new("symbols in a formula", 1 << 20);
/// Levels of operators and brackets in a formula or a value. A chain of `&&`, `||`, `.` or `+` is one level.
pub const NESTING: Limit = Limit::new("levels of nesting", 1000);
/// Variables in scope at one place of a formula or equation.
pub const VARIABLES: Limit = Limit::new("variables in scope", 1000);
/// Expressions whose evaluation is under way at one time.
pub const EVALUATION_DEPTH: Limit = Limit::new("nested evaluations", 5000);
/// Work in translating a formula: about one step for each symbol evaluated or 32 bytes stored.
pub const STEPS: Limit = Limit::new("steps of instantiation", 1 << 23);
/// Subformulas, counted once for each choice of values for their variables.
pub const INSTANCES: Limit = Limit::new("instances of subformulas", 1 << 18);
/// Bytes in the distinct sets of labels and of states that a core formula has.
pub const SETS: Limit = Limit::new("bytes in sets of labels and states", 1 << 32);
/// States times nodes of the core formula.
pub const POSITIONS: Limit = Limit::new("positions (states × formula nodes)", 1 << 38);
