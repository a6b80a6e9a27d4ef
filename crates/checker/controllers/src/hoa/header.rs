//! The header of an automaton. Its items may come in any order.

use super::{acceptance::Acceptance, expression::expression};
use crate::{Gates, Literal, PROPOSITIONS, Tokens};
use mucert_text::{Error, limits};
use std::collections::HashMap;

/// The items of a header that are read. HOA lets a reader pass over others with a small initial.
pub const ITEMS: [&str; 8] = [
    "States:",
    "Start:",
    "AP:",
    "controllable-AP:",
    "Alias:",
    "Acceptance:",
    "acc-name:",
    "synt-moore:",
];

const NEXT_ITEM: &str = "the next item of the header, or `--BODY--`";
const MISNAMED: &str =
    "`acc-name:` names another condition than `Acceptance:`, which alone counts [acceptance-name]";
const SPLIT: &str = "this game is split: inputs and outputs take a step each. Give the automaton \
    as `ltl2tgba --deterministic --parity` writes it, with `controllable-AP:`";

/// The name of an item, and the start of its content.
type Item<'a> = (&'a str, Tokens<'a>);

#[derive(Clone, Debug)]
pub struct Header {
    pub state_count: Option<usize>,
    pub start: usize,
    /// Proposition `n` is signal `n + 1`.
    pub names: Vec<String>,
    /// The signals of the inputs, and those of the outputs, ascending.
    pub inputs: Vec<usize>,
    pub outputs: Vec<usize>,
    pub is_moore: bool,
    aliases: HashMap<String, Literal>,
    /// The gates of the aliases.
    pub gates: Gates,
    /// That of a transition in no set, and then that of each acceptance set.
    pub priorities: Vec<u32>,
    pub warning: Option<String>,
}

impl Header {
    /// Reads up to the first token of the body.
    pub fn read(tokens: &mut Tokens) -> Result<Self, Error> {
        let items = items(tokens)?;
        let find = |name| items.iter().find(|item| item.0 == name);
        let lacks = |what| tokens.refusal(format!("the header has no {what}"));
        let state_count = read(find("States:"), Tokens::number)?;
        let start = read(find("Start:"), |tokens| state(tokens, state_count))?;
        let start = start.ok_or_else(|| lacks("`Start:`: name the initial state"))?;
        let names = read(find("AP:"), propositions)?.unwrap_or_default();
        let is_output = read(find("controllable-AP:"), |tokens| {
            let mut is_output = vec![false; names.len()];
            while tokens.at_number() {
                is_output[tokens.index(names.len(), "proposition")?] = true;
            }
            Ok(is_output)
        })?;
        let advice = "`controllable-AP:`: list the numbers of the propositions that are outputs";
        let is_output = is_output.ok_or_else(|| lacks(advice))?;
        let (outputs, inputs) = (1..=names.len()).partition(|signal| is_output[signal - 1]);
        let acceptance = read(find("Acceptance:"), Acceptance::read)?;
        let acceptance = acceptance.ok_or_else(|| lacks("`Acceptance:`"))?;
        let words = read(find("acc-name:"), words)?.unwrap_or_default();
        let misnamed = find("acc-name:").filter(|_| acceptance.contradicts(&words));
        let mut gates = Gates::new(names.len() + 1);
        let mut header = Header {
            state_count,
            start,
            names,
            inputs,
            outputs,
            is_moore: read(find("synt-moore:"), boolean)?.unwrap_or_default(),
            aliases: HashMap::new(),
            gates: gates.clone(),
            priorities: acceptance.priorities()?,
            warning: misnamed.map(|(_, content)| content.error(MISNAMED).to_string()),
        };
        for alias in items.iter().filter(|item| item.0 == "Alias:") {
            read(Some(alias), |tokens| header.add_alias(tokens, &mut gates))?;
        }
        tokens.expect("--BODY--")?;
        Ok(Header { gates, ..header })
    }

    fn add_alias(&mut self, tokens: &mut Tokens, gates: &mut Gates) -> Result<(), Error> {
        if !tokens.token.starts_with('@') || self.aliases.contains_key(tokens.token) {
            return Err(tokens.expected("the `@name` of an alias that is not yet defined"));
        }
        let (name, label) = (tokens.take()?, self.label(tokens, gates)?);
        self.aliases.insert(name.to_owned(), label);
        Ok(())
    }

    /// Reads a label without its square brackets.
    pub fn label(&self, tokens: &mut Tokens, gates: &mut Gates) -> Result<Literal, Error> {
        let what = "the number of a proposition, an alias defined before, `t`, `f`, `!` or `(`";
        expression(tokens, gates, |tokens| {
            if tokens.at_number() {
                let proposition = tokens.index(self.names.len(), "proposition")?;
                return Ok(Literal::of(proposition + 1));
            }
            let label = self.aliases.get(tokens.token);
            let label = label.ok_or_else(|| tokens.expected(what))?;
            tokens.take().map(|_| *label)
        })
    }
}

/// Takes the number of a state, where HOA allows a conjunction of them.
pub(super) fn state(tokens: &mut Tokens, count: Option<usize>) -> Result<usize, Error> {
    let state = tokens.index(count.unwrap_or(usize::MAX), "state")?;
    if tokens.token == "&" {
        let cause = "the automaton is not deterministic: it is alternating, as `&` joins states";
        return Err(tokens.refusal(cause));
    }
    Ok(state)
}

/// Passes over the header, and finds the [`ITEMS`] in it. Only aliases may occur twice.
fn items<'a>(tokens: &mut Tokens<'a>) -> Result<Vec<Item<'a>>, Error> {
    if !tokens.eat("HOA:")? {
        return Err(tokens.error(match tokens.offset {
            0 => "expected `HOA:`, which starts a specification",
            _ => "expected `HOA:`, which starts a specification. Pipe DOT through `mucert convert`",
        }));
    } else if !tokens.eat("v1")? && !tokens.eat("v1.1")? {
        return Err(tokens.refusal("only the versions v1 and v1.1 of HOA are known"));
    }
    let mut items: Vec<Item> = Vec::new();
    while tokens.token.ends_with(':') {
        let (heading, name) = (*tokens, tokens.take()?);
        let is_read = ITEMS.contains(&name);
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

/// Reads the whole content of an item, if the header has it.
fn read<'a, T>(
    item: Option<&Item<'a>>,
    content: impl FnOnce(&mut Tokens<'a>) -> Result<T, Error>,
) -> Result<Option<T>, Error> {
    let Some(&(_, mut tokens)) = item else {
        return Ok(None);
    };
    match content(&mut tokens)? {
        found if tokens.at_heading() => Ok(Some(found)),
        _ => Err(tokens.expected(NEXT_ITEM)),
    }
}

fn boolean(tokens: &mut Tokens) -> Result<bool, Error> {
    match tokens.token {
        "true" | "t" => tokens.take().map(|_| true),
        "false" | "f" => tokens.take().map(|_| false),
        _ => Err(tokens.expected("`true` or `false`")),
    }
}

fn words<'a>(tokens: &mut Tokens<'a>) -> Result<Vec<&'a str>, Error> {
    std::iter::from_fn(|| (!tokens.at_heading()).then(|| tokens.take())).collect()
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
