//! Every limit on an input, and allocation that fails with a message.

use crate::{Error, ErrorKind};

/// A bound on some measure of an input.
#[derive(Clone, Copy, Debug)]
pub struct Limit {
    name: &'static str,
    most: u64,
}

const fn limit(name: &'static str, most: u64) -> Limit {
    Limit { name, most }
}

/// States of a model, or vertices of a game.
pub const STATES: Limit = limit("states", 2_000_000_000);
/// Transitions of a model, or edges of a game.
pub const TRANSITIONS: Limit = limit("transitions", 4_000_000_000);
/// State numbers below the highest one that no transition can account for.
pub const UNUSED_STATES: Limit = limit("unused state numbers", 1 << 24);
/// A priority or a vertex id in a game. It is even.
pub const GAME_NUMBER: Limit = limit("for a priority or vertex id", 4_000_000_000);
/// Distinct labels in a model.
pub const LABELS: Limit = limit("distinct labels", 1 << 24);
/// Bytes in a label.
pub const LABEL_LENGTH: Limit = limit("bytes in a label", 1 << 20);
/// Bytes in a line of a model, game or solution.
pub const LINE_LENGTH: Limit = limit("bytes in a line", 1 << 28);
/// Bytes in a formula or a data specification.
pub const FORMULA_SIZE: Limit = limit("bytes in a formula or specification", 1 << 23);
/// Names, numbers and operators in a formula, or in the declarations that it needs.
pub const SYMBOLS: Limit = limit("symbols in a formula", 1 << 20);
/// Levels of operators and brackets in a formula or a value. A chain of `&&`, `||`, `.` or `+` is one level.
pub const NESTING: Limit = limit("levels of nesting", 1000);
/// Variables in scope at one place of a formula or equation.
pub const VARIABLES: Limit = limit("variables in scope", 1000);
/// Symbols in a data value.
pub const VALUE_SIZE: Limit = limit("symbols in a value", 1 << 17);
/// Expressions whose evaluation is under way at one time.
pub const EVALUATION_DEPTH: Limit = limit("nested evaluations", 5000);
/// Work in translating a formula: about one step for each symbol evaluated or 32 bytes stored.
pub const STEPS: Limit = limit("steps of instantiation", 1 << 23);
/// Subformulas, counted once for each choice of values for their variables.
pub const INSTANCES: Limit = limit("instances of subformulas", 1 << 18);
/// Bytes in the distinct sets of labels and of states that a core formula has.
pub const SETS: Limit = limit("bytes in sets of labels and states", 1 << 32);
/// Moves followed, and bytes of marks, when the model guides instantiation. The limit
/// applies once for every 2,097,152 states and transitions, or part of that number.
pub const GUIDED_STEPS: Limit = limit("steps along the model", 1 << 26);
/// Work in building the automaton of one path formula: about one step for 64 bytes handled.
pub const AUTOMATON: Limit = limit("steps in building an automaton", 1 << 26);
/// States times nodes of the core formula.
pub const POSITIONS: Limit = limit("positions (states × formula nodes)", 1 << 38);
/// Positions, or moves between them, that the cycle check or one block of an engine stores.
pub const STORED_POSITIONS: Limit = limit("stored positions or moves", 2_000_000_000);
/// Work in comparing traces: about one step for each state that is put in a set or looked up there.
/// It counts beyond 64 steps for each state and transition of the reduced models.
pub const SUBSET_STEPS: Limit = limit("steps in a subset construction", 1 << 28);
/// Positions in the game of a comparison, and the pairs of states or weak steps that decide it.
pub const COMPARED_POSITIONS: Limit = limit("positions or weak steps in a comparison", 1 << 26);
/// Bytes in a specification for synthesis, or in a circuit.
pub const AUTOMATON_SIZE: Limit = limit("bytes in an automaton or circuit", 1 << 30);
/// Inputs and outputs of a specification.
pub const PROPOSITIONS: Limit = limit("propositions", 1000);
/// Acceptance sets that a specification declares.
pub const ACCEPTANCE_SETS: Limit = limit("acceptance sets", 1 << 24);
/// Work in checking a controller or its absence: about one step for each operand of a gate, which
/// is evaluated for 64 cases at once.
pub const CASE_STEPS: Limit = limit("steps in checking cases", 1 << 35);
/// Cases into which the prover splits the steps of a specification.
pub const CASES: Limit = limit("cases of inputs and outputs", 1 << 23);
/// Nodes in the prover's decision diagrams, and the results about them that it remembers.
pub const DIAGRAM_NODES: Limit = limit("nodes of decision diagrams", 1 << 27);

impl Limit {
    /// The largest value allowed.
    pub const fn most(self) -> u64 {
        self.most
    }

    /// Fails, naming the limit, if `value` is past it.
    #[inline]
    pub fn check(self, value: u64) -> Result<(), Error> {
        if value > self.most {
            return Err(Error::new(ErrorKind::Limit, self.to_string()));
        }
        Ok(())
    }
}

impl std::fmt::Display for Limit {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "past the limit of {} {}", self.most, self.name)
    }
}

/// Makes room for `more` entries in a large table.
pub fn reserve<T>(table: &mut Vec<T>, more: usize) -> Result<(), Error> {
    table.try_reserve(more).map_err(out_of_memory)
}

/// The error for a large table that cannot grow.
#[cold]
pub fn out_of_memory(_: std::collections::TryReserveError) -> Error {
    let message =
        "out of memory: a large table does not fit. Allow more memory, or use a smaller input";
    Error::new(ErrorKind::Limit, message)
}

/// Appends to a large table.
#[inline]
pub fn push<T>(table: &mut Vec<T>, entry: T) -> Result<(), Error> {
    if table.len() == table.capacity() {
        reserve(table, 1)?;
    }
    table.push(entry);
    Ok(())
}

/// A large table with `value` in each entry.
pub fn filled<T: Clone>(value: T, entries: usize) -> Result<Vec<T>, Error> {
    // `vec!` aborts on failure, so try first. It is worth it: `vec!` leaves zeroed pages untouched.
    let mut trial = Vec::<T>::new();
    reserve(&mut trial, entries)?;
    drop(std::hint::black_box(trial));
    Ok(vec![value; entries])
}
