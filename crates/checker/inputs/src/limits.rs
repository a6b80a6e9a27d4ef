//! The limits on inputs, and allocation that fails with a message.

pub use mucert_data::limits::*;
pub use mucert_games::GAME_NUMBER;
pub use mucert_models::{LABEL_LENGTH, LABELS, UNUSED_STATES};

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
