//! The limits on inputs, and allocation that fails with a message.

pub use mucert_games::GAME_NUMBER;
pub use mucert_models::{LABEL_LENGTH, LABELS, UNUSED_STATES};
pub use mucert_text::limits::*;

/// Names, numbers and operators in a formula, or in the declarations that it needs.
pub const SYMBOLS: Limit = Limit::new("symbols in a formula", 1 << 20);
/// Levels of operators and brackets in a formula or a value. A chain of `&&`, `||`, `.` or `+` is one level.
pub const NESTING: Limit = Limit::new("levels of nesting", 1000);
/// Variables in scope at one place of a formula or equation.
pub const VARIABLES: Limit = Limit::new("variables in scope", 1000);
/// Symbols in a data value.
pub const VALUE_SIZE: Limit = Limit::new("symbols in a value", 1 << 17);
/// Expressions whose evaluation is under way at one time.
pub const EVALUATION_DEPTH: Limit = Limit::new("nested evaluations", 5000);
/// Work in translating a formula: about one step for each symbol evaluated or 32 bytes stored.
pub const STEPS: Limit = Limit::new("steps of instantiation", 1 << 23);
/// Subformulas, counted once for each choice of values for their variables.
pub const INSTANCES: Limit = Limit::new("instances of subformulas", 1 << 18);
/// Bytes in the distinct sets of labels and of states that a core formula has.
pub const SETS: Limit = Limit::new("bytes in sets of labels and states", 1 << 32);
/// Moves followed, and bytes of marks, when the model guides instantiation. The limit
/// applies once for every 2,097,152 states and transitions, or part of that number.
pub const GUIDED_STEPS: Limit = Limit::new("steps along the model", 1 << 26);
/// Work in building the automaton of one path formula: about one step for 64 bytes handled.
pub const AUTOMATON: Limit = Limit::new("steps in building an automaton", 1 << 26);
/// States times nodes of the core formula.
pub const POSITIONS: Limit = Limit::new("positions (states × formula nodes)", 1 << 38);
/// Work in comparing traces: about one step for each state that is put in a set or looked up there.
/// It counts beyond 64 steps for each state and transition of the reduced models.
pub const SUBSET_STEPS: Limit = Limit::new("steps in a subset construction", 1 << 28);
/// Positions in the game of a comparison, and the pairs of states or weak steps that decide it.
pub const COMPARED_POSITIONS: Limit =
    Limit::new("positions or weak steps in a comparison", 1 << 26);
/// Bytes in a specification for synthesis, or in a circuit.
pub const AUTOMATON_SIZE: Limit = Limit::new("bytes in an automaton or circuit", 1 << 30);
/// Inputs and outputs of a specification.
pub const PROPOSITIONS: Limit = Limit::new("propositions", 1000);
/// Acceptance sets that a specification declares.
pub const ACCEPTANCE_SETS: Limit = Limit::new("acceptance sets", 1 << 24);
/// Work in checking a controller or its absence: about one step for each operand of a gate, which
/// is evaluated for 64 cases at once.
pub const CASE_STEPS: Limit = Limit::new("steps in checking cases", 1 << 35);
/// Cases into which the prover splits the steps of a specification.
pub const CASES: Limit = Limit::new("cases of inputs and outputs", 1 << 23);
/// Nodes in the prover's decision diagrams, and the results about them that it remembers.
pub const DIAGRAM_NODES: Limit = Limit::new("nodes of decision diagrams", 1 << 27);
