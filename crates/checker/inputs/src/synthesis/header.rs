//! The header of an automaton. Its items may come in any order.

use super::acceptance::Acceptance;
use super::expression::expression;
use super::gates::{Gates, Literal};
use super::tokens::Tokens;
use crate::{Error, limits};
use std::collections::HashMap;

/// The items that count, in the order in which they are read.
const ITEMS: [&str; 8] = [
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

pub(super) struct Header<'a> {
    pub state_count: Option<usize>,
    pub start: usize,
    /// Proposition `n` is signal `n + 1`.
    pub names: Vec<String>,
    pub is_output: Vec<bool>,
    pub is_moore: bool,
    pub aliases: HashMap<&'a str, Literal>,
    /// The gates of the aliases.
    pub gates: Gates,
    pub acceptance: Acceptance,
    /// Where `acc-name:` has another condition than `Acceptance:`.
    pub misnamed: Option<usize>,
    /// The name and the offset of each item that is not read.
    pub ignored: Vec<(String, usize)>,
}

impl<'a> Header<'a> {
    /// Reads up to the first token of the body.
    pub fn read(tokens: &mut Tokens<'a>) -> Result<Self, Error> {
        let mut ignored = Vec::new();
        let [
            states,
            start,
            names,
            outputs,
            aliases,
            acceptance,
            name,
            moore,
        ] = items(tokens, &mut ignored)?;
        let lacks = |what| tokens.refusal(format!("the header has no {what}"));
        let state_count = item(&states, Tokens::number)?;
        let start = item(&start, |tokens| state(tokens, state_count))?;
        let start = start.ok_or_else(|| lacks("`Start:`: name the initial state"))?;
        let names = item(&names, propositions)?.unwrap_or_default();
        let is_output = item(&outputs, |tokens| {
            let mut is_output = vec![false; names.len()];
            while tokens.at_number() {
                is_output[tokens.index(names.len(), "proposition")?] = true;
            }
            Ok(is_output)
        })?;
        let advice = "`controllable-AP:`: list the numbers of the propositions that are outputs";
        let is_output = is_output.ok_or_else(|| lacks(advice))?;
        let acceptance = item(&acceptance, Acceptance::read)?;
        let acceptance = acceptance.ok_or_else(|| lacks("`Acceptance:`"))?;
        let words = item(&name, words)?.unwrap_or_default();
        let mut header = Header {
            state_count,
            start,
            gates: Gates::new(names.len() + 1),
            names,
            is_output,
            is_moore: item(&moore, boolean)?.unwrap_or(false),
            aliases: HashMap::new(),
            misnamed: acceptance.contradicts(&words).then(|| name[0].offset),
            acceptance,
            ignored,
        };
        for alias in aliases.chunks(1) {
            item(alias, |tokens| header.alias(tokens))?;
        }
        tokens.expect("--BODY--")?;
        Ok(header)
    }

    fn alias(&mut self, tokens: &mut Tokens<'a>) -> Result<(), Error> {
        if !tokens.token.starts_with('@') || self.aliases.contains_key(tokens.token) {
            return Err(tokens.expected("the `@name` of an alias that is not yet defined"));
        }
        let (name, mut gates) = (
            tokens.take()?,
            std::mem::replace(&mut self.gates, Gates::new(0)),
        );
        let label = self.label(tokens, &mut gates)?;
        self.aliases.insert(name, label);
        self.gates = gates;
        Ok(())
    }

    /// Reads a label without its square brackets.
    pub fn label(&self, tokens: &mut Tokens, gates: &mut Gates) -> Result<Literal, Error> {
        expression(tokens, gates, |tokens| {
            if tokens.at_number() {
                let proposition = tokens.index(self.names.len(), "proposition")?;
                return Ok(Literal::of(proposition + 1));
            }
            let what = "the number of a proposition, an alias defined before, `t`, `f`, `!` or `(`";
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

/// Finds where the content of each of the [`ITEMS`] starts. Only aliases may occur twice.
fn items<'a>(
    tokens: &mut Tokens<'a>,
    ignored: &mut Vec<(String, usize)>,
) -> Result<[Vec<Tokens<'a>>; 8], Error> {
    if !tokens.eat("HOA:")? {
        return Err(tokens.error(match tokens.offset {
            0 => "expected `HOA:`, which starts a specification",
            _ => "expected `HOA:`, which starts a specification. Pipe DOT through `mucert convert`",
        }));
    } else if !tokens.eat("v1")? && !tokens.eat("v1.1")? {
        return Err(tokens.refusal("only the versions v1 and v1.1 of HOA are known"));
    }
    let mut items = ITEMS.map(|_| Vec::new());
    while tokens.token.ends_with(':') {
        let (heading, name) = (tokens.clone(), tokens.take()?);
        let refuse = |cause: &str| Err(heading.refusal(cause));
        match ITEMS.iter().position(|&item| item == name) {
            Some(at) if items[at].is_empty() || name == "Alias:" => items[at].push(tokens.clone()),
            Some(_) if name == "Start:" => {
                return refuse("the automaton is not deterministic: it has a second initial state");
            }
            Some(_) => return Err(heading.error(format!("the header has `{name}` twice"))),
            None if name == "State:" => return Err(heading.expected("`--BODY--`")),
            None if matches!(name, "spot-state-player:" | "spot.state-player:") => {
                return refuse(
                    "this game is split: inputs and outputs take a step each. Give the automaton \
                     as `ltl2tgba --deterministic --parity` writes it, with `controllable-AP:`",
                );
            }
            // HOA lets only the items with a small initial be ignored.
            None if name.starts_with(|c: char| c.is_ascii_lowercase()) => {
                limits::push(ignored, (name.to_owned(), heading.offset))?;
                // They hold no labels or marks: a transition that has strayed here is not skipped.
                while !tokens.at_heading() {
                    if "[]{}()&|".contains(tokens.token) {
                        return Err(tokens.expected(NEXT_ITEM));
                    }
                    tokens.take()?;
                }
            }
            None => {
                return refuse(&format!(
                    "`{name}` is not known, and may change the meaning"
                ));
            }
        }
        words(tokens)?;
    }
    Ok(items)
}

/// Reads the whole content of an item, if the header has it.
fn item<'a, T>(
    places: &[Tokens<'a>],
    read: impl FnOnce(&mut Tokens<'a>) -> Result<T, Error>,
) -> Result<Option<T>, Error> {
    let Some(mut tokens) = places.first().cloned() else {
        return Ok(None);
    };
    match read(&mut tokens)? {
        content if tokens.at_heading() => Ok(Some(content)),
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
    let mut words = Vec::new();
    while !tokens.at_heading() {
        limits::push(&mut words, tokens.take()?)?;
    }
    Ok(words)
}

fn propositions(tokens: &mut Tokens) -> Result<Vec<String>, Error> {
    let count = tokens.count(limits::PROPOSITIONS)?;
    let mut names = Vec::new();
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
