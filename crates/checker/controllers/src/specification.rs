//! What a controller has to do, and how messages speak of it.

use crate::{AUTOMATON_SIZE, Edge, Gates, Header, Literal, State, Tokens, hoa::body::states};
use mucert_format::Hasher;
use mucert_text::{Error, ErrorKind, Lines, Source};

/// A parity automaton over inputs and outputs, from extended HOA. In each step the environment
/// sets the inputs, and then the controller sets the outputs; with `synt-moore: true`, the
/// controller goes first. It must make the automaton accept.
///
/// The propositions are the signals from 1 on, in the order of `AP:`. Reading does not find out
/// whether two labels of a state overlap: that takes a search.
#[derive(Clone, Debug)]
pub struct Specification {
    source: Source,
    header: Header,
    states: Vec<State>,
}

impl Specification {
    /// Reads a stream that messages call `name`.
    pub fn read(name: &str, input: impl std::io::Read) -> Result<Self, Error> {
        Self::of_lines(Lines::new(name, input)?)
    }

    /// Whether the first line of a file starts as HOA does.
    pub fn starts(lines: &Lines) -> bool {
        lines.starts_with("HOA:") || lines.starts_with("/*")
    }

    /// Reads all the lines that are left.
    pub fn of_lines(lines: Lines) -> Result<Self, Error> {
        let source = Source::new(lines.name, &lines.into_rest(AUTOMATON_SIZE)?);
        let mut tokens = Tokens::new(&source)?;
        let header = Header::read(&mut tokens)?;
        Ok(Specification {
            states: states(&mut tokens, &header)?,
            header,
            source,
        })
    }

    /// The text that it was read from.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// What was odd about the file, ready to print.
    pub fn warnings(&self) -> &[String] {
        self.header.warning.as_slice()
    }

    /// What it says before its states.
    pub fn header(&self) -> &Header {
        &self.header
    }

    /// The names of the propositions that the environment sets, in the order of `AP:`.
    pub fn inputs(&self) -> Vec<&str> {
        Vec::from_iter(self.header.inputs.iter().map(|&input| self.name(input)))
    }

    /// The names of the propositions that the controller sets, in the order of `AP:`.
    pub fn outputs(&self) -> Vec<&str> {
        Vec::from_iter(self.header.outputs.iter().map(|&output| self.name(output)))
    }

    /// The name of the proposition that a signal stands for.
    fn name(&self, signal: usize) -> &str {
        &self.header.names[signal - 1]
    }

    /// The states, by number.
    pub fn states(&self) -> &[State] {
        &self.states
    }

    /// SHA-256 of the automaton as it was parsed, so that the layout of its file does not count.
    pub fn digest(&self) -> [u8; 32] {
        let mut hasher = Hasher::default();
        hasher.text("specification");
        hasher.number(self.header.names.len() as u32);
        for (signal, name) in (1..).zip(&self.header.names) {
            hasher.text(name);
            hasher.number(self.header.outputs.contains(&signal).into());
        }
        hash_gates(&mut hasher, &self.header.aliases);
        hasher.number(self.header.start as u32);
        for state in &self.states {
            hash_gates(&mut hasher, &state.gates);
            hasher.number(state.edges.len() as u32);
            for edge in &state.edges {
                let numbers = [edge.label.0, edge.target, edge.priority];
                hasher.bytes(numbers.map(u32::to_le_bytes).as_flattened());
            }
        }
        hasher.finish()
    }

    /// A state by its number, and its name if it has one.
    pub fn title(&self, state: usize) -> String {
        let title = format!("state {state} {}", self.states[state].name);
        title.trim_end().to_owned()
    }

    /// The acceptance set that gives a transition its priority, as the file writes it.
    pub fn mark(&self, priority: u32) -> String {
        let set = (self.header.priorities.iter()).position(|&own| own == priority && own > 1);
        set.map_or("{}".to_owned(), |set| format!("{{{}}}", set - 1))
    }

    /// A conjunction of propositions and their negations, in the user's names.
    pub fn describe(&self, literals: &[Literal]) -> String {
        let sign = |literal: &Literal| if literal.is_negated() { "!" } else { "" };
        let word = |literal: &Literal| [sign(literal), self.name(literal.signal())].concat();
        let text = literals.iter().map(word).reduce(|a, b| a + " & " + &b);
        text.unwrap_or("true".to_owned())
    }

    /// The error for two transitions of one state that are both taken if `literals` are true.
    pub fn overlap(&self, edges: [&Edge; 2], literals: &[Literal]) -> Error {
        let [first, second] = edges.map(|edge| self.source.place(edge.offset));
        let (line, case) = (first.line, self.describe(literals));
        let message = format!(
            "the automaton is not deterministic: this transition and an earlier one, on line \
             {line}, are both taken if {case}. Spot's `autfilt --deterministic --parity` mends that"
        );
        Error::at(ErrorKind::Unsupported, second, message)
    }
}

fn hash_gates(hasher: &mut Hasher, gates: &Gates) {
    hasher.number(gates.signals().len() as u32);
    for operands in gates.signals().map(|signal| gates.operands(signal)) {
        hasher.number(operands.len() as u32);
        operands.iter().for_each(|operand| hasher.number(operand.0));
    }
}
