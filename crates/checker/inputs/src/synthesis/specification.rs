//! What a controller has to do.

use super::body::{Edge, State, states};
use super::gates::{Gates, Literal};
use super::header::Header;
use super::tokens::Tokens;
use crate::{Error, ErrorKind, Source, limits};
use mucert_text::Lines;
use std::io::Read;

/// A parity automaton over inputs and outputs, from extended HOA. In each step the environment
/// sets the inputs, and then the controller sets the outputs; with `synt-moore: true`, the
/// controller goes first. It must make the automaton accept.
///
/// Reading does not find out whether two labels of a state overlap: that takes a search.
///
/// ```
/// let text = r#"HOA: v1  Start: 0  AP: 2 "request" "grant"  controllable-AP: 1
///     Acceptance: 0 t  --BODY--  State: 0  [!0 | 1] 0  --END--"#;
/// let specification = mucert_inputs::Specification::read("prompt", text.as_bytes())?;
/// assert_eq!(specification.inputs(), ["request"]);
/// assert_eq!(specification.outputs(), ["grant"]);
/// # Ok::<(), mucert_inputs::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Specification {
    source: Source,
    names: Vec<String>,
    /// The signals of the inputs, and those of the outputs.
    signals: [Vec<usize>; 2],
    is_moore: bool,
    aliases: Gates,
    start: usize,
    states: Vec<State>,
    priorities: Vec<u32>,
    warnings: Vec<String>,
    ignored: Vec<(String, usize)>,
}

impl Specification {
    /// Reads a stream that messages call `name`.
    pub fn read(name: &str, input: impl Read) -> Result<Self, Error> {
        Self::of_lines(Lines::new(name, input)?)
    }

    pub(crate) fn of_lines(lines: Lines) -> Result<Self, Error> {
        let source = Source::new(lines.name, &lines.into_rest(limits::AUTOMATON_SIZE)?);
        let mut tokens = Tokens::new(&source)?;
        let header = Header::read(&mut tokens)?;
        let states = states(&mut tokens, &header)?;
        let doubt = "`acc-name:` names another condition than `Acceptance:`, which alone counts [acceptance-name]";
        let all = 1..=header.names.len();
        let (outputs, inputs) = all.partition(|signal| header.is_output[signal - 1]);
        Ok(Specification {
            warnings: Vec::from_iter(header.misnamed.map(|at| source.place(at).show(doubt))),
            ignored: header.ignored,
            names: header.names,
            signals: [inputs, outputs],
            is_moore: header.is_moore,
            aliases: header.gates,
            start: header.start,
            states,
            priorities: header.acceptance.priorities,
            source,
        })
    }

    /// The propositions that the environment sets, in the order of `AP:`.
    pub fn inputs(&self) -> Vec<&str> {
        Vec::from_iter(self.input_signals().iter().map(|&it| self.name(it)))
    }

    /// The propositions that the controller sets, in the order of `AP:`.
    pub fn outputs(&self) -> Vec<&str> {
        Vec::from_iter(self.output_signals().iter().map(|&it| self.name(it)))
    }

    /// Whether the controller must set its outputs before it sees the inputs of the same step.
    pub fn is_moore(&self) -> bool {
        self.is_moore
    }

    /// The number of states.
    pub fn state_count(&self) -> usize {
        self.states.len()
    }

    /// What was odd about the file, ready to print.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}

/// The automaton itself. The propositions are the signals from 1 on.
#[doc(hidden)]
impl Specification {
    pub fn proposition_count(&self) -> usize {
        self.names.len()
    }

    pub fn name(&self, signal: usize) -> &str {
        &self.names[signal - 1]
    }

    pub fn input_signals(&self) -> &[usize] {
        &self.signals[0]
    }

    pub fn output_signals(&self) -> &[usize] {
        &self.signals[1]
    }

    /// The name and the offset of each item of the header that is not read.
    pub fn ignored(&self) -> &[(String, usize)] {
        &self.ignored
    }

    /// A message about the text at an offset, ready to print.
    pub fn remark(&self, offset: usize, message: &str) -> String {
        self.source.place(offset).show(message)
    }

    pub fn aliases(&self) -> &Gates {
        &self.aliases
    }

    pub fn start(&self) -> usize {
        self.start
    }

    pub fn states(&self) -> &[State] {
        &self.states
    }

    /// A state by its number, and its name if it has one.
    pub fn title(&self, state: usize) -> String {
        let title = format!("state {state} {}", self.states[state].name);
        title.trim_end().to_owned()
    }

    /// The acceptance set that gives a transition its priority, as the file writes it.
    pub fn mark(&self, priority: u32) -> String {
        let set = (self.priorities.iter()).position(|&it| it == priority && priority > 1);
        set.map_or("{}".to_owned(), |set| format!("{{{set}}}"))
    }

    /// A conjunction of propositions and their negations, in the user's names.
    pub fn describe(&self, literals: &[Literal]) -> String {
        let sign = |it: &Literal| if it.is_negated() { "!" } else { "" };
        let words = literals
            .iter()
            .map(|it| [sign(it), self.name(it.signal())].concat());
        words
            .reduce(|all, word| all + " & " + &word)
            .unwrap_or("true".to_owned())
    }

    /// The error for two transitions of one state that are both taken if `literals` are true.
    pub fn overlap(&self, [first, second]: [&Edge; 2], literals: &[Literal]) -> Error {
        let (line, case) = (
            self.source.place(first.offset).line,
            self.describe(literals),
        );
        let message = format!(
            "the automaton is not deterministic: this transition and an earlier one, on line \
             {line}, are both taken if {case}. Spot's `autfilt --deterministic --parity` mends that"
        );
        Error::at(
            ErrorKind::Unsupported,
            self.source.place(second.offset),
            message,
        )
    }
}
