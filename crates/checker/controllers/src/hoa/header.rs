//! The header of an automaton. Its items may come in any order.

use super::{acceptance, expression::expression};
use crate::{Gates, Literal, PROPOSITIONS, Tokens};
use mucert_text::{Error, limits};
use std::collections::HashMap;

/// The items of a header that are read, in an order in which each needs only those before it. One
/// that must be there has the advice for its absence. HOA lets a reader pass over other items with
/// a small initial.
pub const ITEMS: [(&str, Option<&str>); 8] = [
    ("States:", None),
    ("Start:", Some(": name the initial state")),
    ("AP:", None),
    ("controllable-AP:", Some(NAME_OUTPUTS)),
    ("Acceptance:", Some("")),
    ("acc-name:", None),
    ("synt-moore:", None),
    ("Alias:", None),
];

const NAME_OUTPUTS: &str = ": list the numbers of the propositions that are outputs";
const NO_HOA: &str =
    "expected `HOA:`, which starts a specification. Pipe DOT through `mucert convert`";
const NEXT_ITEM: &str = "the next item of the header, or `--BODY--`";
const MISNAMED: &str =
    "`acc-name:` names another condition than `Acceptance:`, which alone counts [acceptance-name]";
const SPLIT: &str = "this game is split: inputs and outputs take a step each. Give the automaton \
    as `ltl2tgba --deterministic --parity` writes it, with `controllable-AP:`";

/// What a specification says before its states.
#[derive(Clone, Debug, Default)]
pub struct Header {
    pub(crate) state_count: Option<usize>,
    /// The number of the initial state.
    pub start: usize,
    /// The names of the propositions. Proposition `n` is signal `n + 1`.
    pub names: Vec<String>,
    /// The signals of those that the environment sets, ascending.
    pub inputs: Vec<usize>,
    /// The signals of those that the controller sets, ascending.
    pub outputs: Vec<usize>,
    /// Whether the controller must set its outputs before it sees the inputs of the same step.
    pub is_moore: bool,
    /// The gates of the aliases, which the labels of every state may use.
    pub aliases: Gates,
    alias_labels: HashMap<String, Literal>,
    /// That of a transition in no set, and then that of each acceptance set.
    pub(crate) priorities: Vec<u32>,
    pub(crate) warning: Option<String>,
}

impl Header {
    /// Reads up to the first token of the body.
    pub(crate) fn read(tokens: &mut Tokens) -> Result<Self, Error> {
        let (items, mut header) = (items(tokens)?, Header::default());
        for (name, advice) in ITEMS {
            if let Some(advice) = advice.filter(|_| items.iter().all(|item| item.0 != name)) {
                return Err(tokens.refusal(format!("the header has no `{name}`{advice}")));
            }
            for &(_, mut content) in items.iter().filter(|item| item.0 == name) {
                header.read_item(name, &mut content)?;
                if !content.at_heading() {
                    return Err(content.expected(NEXT_ITEM));
                }
            }
        }
        tokens.expect("--BODY--").map(|()| header)
    }

    /// Reads what follows the name of an item.
    fn read_item(&mut self, name: &str, tokens: &mut Tokens) -> Result<(), Error> {
        match name {
            "States:" => self.state_count = Some(tokens.number()?),
            "Start:" => self.start = self.state(tokens)?,
            "AP:" => self.names = propositions(tokens)?,
            "controllable-AP:" => {
                let (count, mut is_output) = (self.names.len(), vec![false; self.names.len()]);
                while tokens.at_number() {
                    is_output[tokens.index(count, "proposition")?] = true;
                }
                (self.outputs, self.inputs) = (1..=count).partition(|signal| is_output[signal - 1]);
                // This item is always there, so it is the one to say where the gates start.
                self.aliases = Gates::new(count + 1);
            }
            "Acceptance:" => self.priorities = acceptance::priorities(tokens)?,
            "acc-name:" => {
                let (start, mut words) = (*tokens, Vec::new());
                while !tokens.at_heading() {
                    words.push(tokens.take()?);
                }
                let is_misnamed = acceptance::contradicts(&words, &self.priorities);
                self.warning = is_misnamed.then(|| start.error(MISNAMED).to_string());
            }
            "synt-moore:" => {
                self.is_moore = tokens.eat("true")? || tokens.eat("t")?;
                if !(self.is_moore || tokens.eat("false")? || tokens.eat("f")?) {
                    return Err(tokens.expected("`true` or `false`"));
                }
            }
            // What is left is `Alias:`.
            _ if !tokens.token.starts_with('@') || self.alias_labels.contains_key(tokens.token) => {
                return Err(tokens.expected("the `@name` of an alias that is not yet defined"));
            }
            _ => {
                let (alias, mut gates) = (tokens.take()?, std::mem::take(&mut self.aliases));
                let label = self.label(tokens, &mut gates)?;
                self.alias_labels.insert(alias.to_owned(), label);
                self.aliases = gates;
            }
        }
        Ok(())
    }

    /// Reads a label without its square brackets.
    pub(crate) fn label(&self, tokens: &mut Tokens, gates: &mut Gates) -> Result<Literal, Error> {
        let what = "the number of a proposition, an alias defined before, `t`, `f`, `!` or `(`";
        expression(tokens, gates, |tokens| {
            if tokens.at_number() {
                let proposition = tokens.index(self.names.len(), "proposition")?;
                return Ok(Literal::of(proposition + 1));
            }
            let label = self.alias_labels.get(tokens.token);
            let label = label.ok_or_else(|| tokens.expected(what))?;
            tokens.take().map(|_| *label)
        })
    }

    /// Takes the number of a state, where HOA allows a conjunction of them.
    pub(crate) fn state(&self, tokens: &mut Tokens) -> Result<usize, Error> {
        let state = tokens.index(self.state_count.unwrap_or(usize::MAX), "state")?;
        if tokens.token == "&" {
            let cause =
                "the automaton is not deterministic: it is alternating, as `&` joins states";
            return Err(tokens.refusal(cause));
        }
        Ok(state)
    }
}

/// Passes over the header, and finds the [`ITEMS`] in it, each with the start of its content. Only
/// aliases may occur twice.
fn items<'a>(tokens: &mut Tokens<'a>) -> Result<Vec<(&'a str, Tokens<'a>)>, Error> {
    if !tokens.eat("HOA:")? {
        return Err(tokens.error(NO_HOA));
    } else if !tokens.eat("v1")? && !tokens.eat("v1.1")? {
        return Err(tokens.refusal("only the versions v1 and v1.1 of HOA are known"));
    }
    let mut items: Vec<(&str, Tokens)> = Vec::new();
    while tokens.token.ends_with(':') {
        let (heading, name) = (*tokens, tokens.take()?);
        let is_read = ITEMS.iter().any(|item| item.0 == name);
        let is_repeated = is_read && name != "Alias:" && items.iter().any(|item| item.0 == name);
        match name {
            "Start:" if is_repeated => {
                let cause = "the automaton is not deterministic: it has a second initial state";
                return Err(heading.refusal(cause));
            }
            _ if is_repeated => return Err(heading.error(format!("the header has `{name}` twice"))),
            _ if is_read => limits::push(&mut items, (name, *tokens))?,
            "State:" => return Err(heading.expected("`--BODY--`")),
            "spot-state-player:" | "spot.state-player:" => return Err(heading.refusal(SPLIT)),
            _ if name.starts_with(|c: char| c.is_ascii_lowercase()) => {}
            _ => {
                let cause = format!("`{name}` is not known, and may change the meaning");
                return Err(heading.refusal(cause));
            }
        }
        while !tokens.at_heading() {
            // Other items hold no labels or marks: a transition that has strayed is not skipped.
            if !is_read && "[]{}()&|".contains(tokens.token) {
                return Err(tokens.expected(NEXT_ITEM));
            }
            tokens.take()?;
        }
    }
    Ok(items)
}

fn propositions(tokens: &mut Tokens) -> Result<Vec<String>, Error> {
    let (start, mut names) = (*tokens, Vec::new());
    let count = start.within(PROPOSITIONS, tokens.number()?)?;
    while names.len() < count {
        let Some(quoted) = tokens.token.strip_prefix('"') else {
            return Err(tokens.expected(&format!("{count} names in quotes")));
        };
        let pieces = quoted[..quoted.len() - 1].split("\\\\");
        let pieces = Vec::from_iter(pieces.map(|piece| piece.replace("\\\"", "\"")));
        let name = pieces.join("\\");
        // A name must mean the same to every reader, on a line of a circuit too.
        let is_odd = |c: char| c.is_control() || c == '\\';
        if name.is_empty() || name.trim() != name || pieces.concat().contains(is_odd) {
            return Err(tokens.refusal(
                "a name must not be empty, and must be free of control characters, of white space \
                 at its ends, and of escapes other than \\\" and \\\\",
            ));
        } else if names.contains(&name) {
            return Err(tokens.error("two propositions have this name"));
        }
        names.push(name);
        tokens.take()?;
    }
    Ok(names)
}
