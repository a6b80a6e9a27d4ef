//! The states and transitions of an automaton.

use crate::{Gates, Header, Literal, Tokens};
use mucert_text::{Error, limits};

/// A state of a specification's automaton.
#[derive(Clone, Debug)]
pub struct State {
    /// In its quotes, or empty.
    pub(crate) name: String,
    /// The gates of its labels. In every state, their signals follow those of the aliases.
    pub gates: Gates,
    /// Its transitions, in the order of the text.
    pub edges: Vec<Edge>,
}

/// A transition.
#[derive(Clone, Copy, Debug)]
pub struct Edge {
    /// What must be true of the inputs and outputs, for it to be taken.
    pub label: Literal,
    /// The number of the state that it leads to.
    pub target: u32,
    /// A run is accepted if the largest priority that it sees infinitely often is even.
    pub priority: u32,
    /// Where it stands in the text.
    pub(crate) offset: usize,
}

/// Reads the rest of the file. Returns the states in the order of their numbers.
pub fn states(tokens: &mut Tokens, header: &Header) -> Result<Vec<State>, Error> {
    let (mut listed, mut count) = (Vec::new(), header.state_count.unwrap_or(header.start + 1));
    while tokens.eat("State:")? {
        let (place, (number, state)) = (*tokens, read_state(tokens, header)?);
        let targets = state.edges.iter().map(|edge| edge.target as usize);
        count = count.max(1 + targets.fold(number, usize::max));
        limits::push(&mut listed, (number, place, state))?;
    }
    if tokens.token != "--END--" {
        return Err(tokens.expected("`State:` or `--END--`"));
    }
    listed.sort_by_key(|(number, ..)| *number);
    let is_missing = |&number: &usize| listed.get(number).is_none_or(|state| state.0 != number);
    if let Some([_, (number, place, _)]) = listed.windows(2).find(|two| two[0].0 == two[1].0) {
        return Err(place.error(format!("state {number} is listed twice")));
    } else if let Some(gap) = (0..count).find(is_missing) {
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

/// Reads what follows `State:`. The labels are on the transitions, on the state, or implicit.
fn read_state(tokens: &mut Tokens, header: &Header) -> Result<(usize, State), Error> {
    let (start, mut gates) = (*tokens, Gates::new(header.aliases.signals().end));
    let mut label = |tokens: &mut Tokens| {
        if !tokens.eat("[")? {
            return Ok(None);
        }
        let label = header.label(tokens, &mut gates)?;
        tokens.expect("]").map(|()| Some(label))
    };
    let own_label = label(tokens)?;
    let number = header.state(tokens)?;
    let is_named = tokens.token.starts_with('"');
    let name = if is_named { tokens.take()? } else { "" }.to_owned();
    let own_priority = priority(tokens, &header.priorities)?;
    let is_explicit = own_label.is_none() && tokens.token == "[";
    let mut edges = Vec::new();
    while !tokens.at_heading() {
        if (tokens.token == "[") != is_explicit {
            let what = "a label on all transitions of a state, or on the state, or on neither";
            return Err(tokens.expected(what));
        }
        let edge = Edge {
            offset: tokens.offset,
            label: label(tokens)?.or(own_label).unwrap_or(Literal::FALSE),
            target: header.state(tokens)? as u32,
            priority: priority(tokens, &header.priorities)?.max(own_priority),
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

/// Reads `{…}`, if it comes next. Of several sets, the one that decides first counts.
fn priority(tokens: &mut Tokens, priorities: &[u32]) -> Result<u32, Error> {
    let (mut priority, of_sets) = (priorities[0], &priorities[1..]);
    if tokens.eat("{")? {
        while tokens.at_number() {
            priority = priority.max(of_sets[tokens.index(of_sets.len(), "acceptance set")?]);
        }
        tokens.expect("}")?;
    }
    Ok(priority)
}
