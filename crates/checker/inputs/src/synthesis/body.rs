//! The states and transitions of an automaton.

use super::gates::{Gates, Literal};
use super::header::{Header, state};
use super::tokens::Tokens;
use crate::{Error, limits};

#[derive(Clone, Debug)]
pub struct State {
    /// In its quotes, or empty.
    pub(super) name: String,
    /// The gates of its labels. In every state, their signals follow those of the aliases.
    pub gates: Gates,
    pub edges: Vec<Edge>,
}

/// A transition.
#[derive(Clone, Copy, Debug)]
pub struct Edge {
    pub label: Literal,
    pub target: u32,
    /// A run is accepted if the largest priority that it sees infinitely often is even.
    pub priority: u32,
    /// Where it stands in the text.
    pub(super) offset: usize,
}

/// Reads the rest of the file. Returns the states in the order of their numbers.
pub(super) fn states(tokens: &mut Tokens, header: &Header) -> Result<Vec<State>, Error> {
    let (mut listed, mut count) = (Vec::new(), header.state_count.unwrap_or(header.start + 1));
    while tokens.eat("State:")? {
        let (place, (number, state)) = (tokens.clone(), read_state(tokens, header)?);
        let targets = state.edges.iter().map(|edge| edge.target as usize);
        count = count.max(1 + targets.fold(number, usize::max));
        limits::push(&mut listed, (number, place, state))?;
    }
    if tokens.token != "--END--" {
        return Err(tokens.expected("`State:` or `--END--`"));
    }
    listed.sort_by_key(|(number, ..)| *number);
    if let Some([_, (number, place, _)]) = listed.windows(2).find(|it| it[0].0 == it[1].0) {
        return Err(place.error(format!("state {number} is listed twice")));
    } else if let Some(gap) = (0..count).find(|&at| listed.get(at).is_none_or(|it| it.0 != at)) {
        return Err(tokens.error(format!(
            "state {gap} is not listed: write `State: {gap}`, even if it has no transitions"
        )));
    }
    tokens.take()?;
    if !tokens.token.is_empty() {
        return Err(tokens.refusal("the file goes on after its automaton: give one in each file"));
    }
    Ok(listed.into_iter().map(|(.., state)| state).collect())
}

fn read_state(tokens: &mut Tokens, header: &Header) -> Result<(usize, State), Error> {
    let (start, mut gates) = (tokens.clone(), Gates::new(header.gates.signals().end));
    let own_label = label(tokens, header, &mut gates)?;
    let number = state(tokens, header.state_count)?;
    let is_named = tokens.token.starts_with('"');
    let name = if is_named { tokens.take()? } else { "" }.to_owned();
    let own_priority = priority(tokens, header)?;
    let is_explicit = own_label.is_none() && tokens.token == "[";
    let mut edges = Vec::new();
    while !tokens.at_heading() {
        if (tokens.token == "[") != is_explicit {
            let what = "a label on all transitions of a state, or on the state, or on neither";
            return Err(tokens.expected(what));
        }
        let edge = Edge {
            offset: tokens.offset,
            label: (label(tokens, header, &mut gates)?.or(own_label)).unwrap_or(Literal::FALSE),
            target: state(tokens, header.state_count)? as u32,
            priority: priority(tokens, header)?.max(own_priority),
        };
        limits::push(&mut edges, edge)?;
    }
    if !is_explicit && own_label.is_none() && !edges.is_empty() {
        let (found, propositions) = (edges.len(), header.names.len());
        if Some(found) != 1usize.checked_shl(propositions as u32) {
            return Err(start.error(format!(
                "without labels, a state needs 2^{propositions} transitions, and this has {found}"
            )));
        }
        for (letter, edge) in edges.iter_mut().enumerate() {
            let value = |bit: usize| Literal::of(bit + 1).negated_if(letter >> bit & 1 == 0);
            edge.label = gates.and(&Vec::from_iter((0..propositions).map(value)))?;
        }
    }
    Ok((number, State { name, gates, edges }))
}

fn label(
    tokens: &mut Tokens,
    header: &Header,
    gates: &mut Gates,
) -> Result<Option<Literal>, Error> {
    if !tokens.eat("[")? {
        return Ok(None);
    }
    let label = header.label(tokens, gates)?;
    tokens.expect("]").map(|()| Some(label))
}

/// Reads `{…}`, if it comes next. Of several sets, the one that decides first counts.
fn priority(tokens: &mut Tokens, header: &Header) -> Result<u32, Error> {
    let (priorities, mut priority) = (&header.acceptance.priorities, header.acceptance.otherwise);
    if tokens.eat("{")? {
        while tokens.at_number() {
            priority = priority.max(priorities[tokens.index(priorities.len(), "acceptance set")?]);
        }
        tokens.expect("}")?;
    }
    Ok(priority)
}
