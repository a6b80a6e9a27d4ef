//! The environment's counter-strategy in a certificate, with all that a controller can answer.

use super::labels::labels;
use super::sets::{Set, Sets};
use indexmap::{IndexMap, IndexSet};
use mucert_check::synthesis::situations;
use mucert_check::{Certificate, Failure};
use mucert_inputs::synthesis::{Literal, State};
use mucert_inputs::{Error, Specification};
use std::collections::HashMap;

/// The terms of a condition that are shown.
const TERMS: usize = 4;

/// A state that plays reach. The first is the start.
pub struct Turn {
    /// Its index in the specification.
    pub state: usize,
    /// There is just one, unless the environment sees the outputs of a Moore controller.
    pub replies: Vec<Reply>,
    /// What a controller can do without breaking the specification at once.
    pub answers: Vec<Answer>,
}

/// The inputs that the environment sets.
pub struct Reply {
    /// Those that matter, with their values.
    pub inputs: Vec<Literal>,
    /// The outputs that meet these inputs and are no answer, so that no word is accepted after them.
    pub breach: Option<String>,
}

/// Some outputs of the controller, and the transition that they take.
pub struct Answer {
    /// The outputs, as text.
    pub condition: String,
    /// The index of the reply that they meet.
    pub reply: usize,
    /// That of the transition.
    pub priority: u32,
    /// The index of the next turn.
    pub next: usize,
}

/// For each choice of inputs in a state, the outputs that meet it.
type Choices = IndexMap<Vec<Literal>, Set>;

/// The certificate says `fails`, and has passed the check.
pub(super) fn turns(
    certificate: &Certificate,
    specification: &Specification,
) -> Result<Vec<Turn>, Failure> {
    let sets = &mut Sets::new(specification)?;
    let mut choices = choices(certificate, specification, sets)?;
    let (labels, states) = (labels(specification, sets)?, specification.states());
    let (mut turns, mut reached) = (Vec::new(), IndexSet::from([specification.header().start]));
    while let Some(&state) = reached.get_index(turns.len()) {
        let edges = states[state].edges.iter().zip(&labels[state]);
        let edges = edges.map(|(edge, &label)| ((edge.target as usize, edge.priority), label));
        let is_alive = |&((target, _), _): &_| !is_dead_end(target, &states[target]);
        let alive = Vec::from_iter(edges.filter(is_alive));
        let (mut replies, mut answers) = (Vec::new(), Vec::new());
        for (inputs, met) in choices.remove(&state).expect("the check found a situation") {
            let mut moves = alive.clone();
            for &literal in &inputs {
                moves = sets.each_given(&moves, literal)?;
            }
            let moves = sets.each(&moves, |sets, outputs| sets.and(outputs, met))?;
            for ((target, priority), outputs) in sets.by_tag(&moves)? {
                answers.push(Answer {
                    condition: condition(specification, outputs, sets)?,
                    reply: replies.len(),
                    priority,
                    next: reached.insert_full(target).0,
                });
            }
            let answered =
                sets.union(&Vec::from_iter(moves.iter().map(|&(_, outputs)| outputs)))?;
            let breach = Some(sets.minus(met, answered)?).filter(|&outputs| outputs != Set::EMPTY);
            let breach =
                (breach.map(|outputs| condition(specification, outputs, sets))).transpose()?;
            replies.push(Reply { inputs, breach });
        }
        turns.push(Turn {
            state,
            replies,
            answers,
        });
    }
    Ok(turns)
}

/// Those of the first situation of each state.
fn choices(
    certificate: &Certificate,
    specification: &Specification,
    sets: &mut Sets,
) -> Result<HashMap<usize, Choices>, Failure> {
    let ([listed, mut splits], mut by_state) = (certificate.choices.clone(), HashMap::new());
    for situation in situations(listed, specification, None)? {
        let mut choices = Choices::new();
        if specification.header().is_moore {
            situation.cases(&mut splits, specification, |mut inputs| {
                let outputs = sets.cube(&inputs.split_off(situation.inputs.len()))?;
                let met = choices.entry(inputs).or_insert(Set::EMPTY);
                *met = sets.or(*met, outputs)?;
                Ok(())
            })?;
        } else {
            choices.insert(situation.inputs, Set::ALL);
        }
        by_state.entry(situation.state).or_insert(choices);
    }
    Ok(by_state)
}

/// Whether a state is never left, and accepts nothing.
fn is_dead_end(number: usize, state: &State) -> bool {
    (state.edges.iter()).all(|edge| edge.target as usize == number && edge.priority % 2 == 1)
}

fn condition(specification: &Specification, set: Set, sets: &mut Sets) -> Result<String, Error> {
    let (mut terms, mut rest) = (Vec::new(), set);
    while terms.len() < TERMS
        && let Some(mut term) = sets.letter(rest)
    {
        for index in (0..term.len()).rev() {
            let literal = term.remove(index);
            let wider = sets.cube(&term)?;
            if sets.minus(wider, set)? != Set::EMPTY {
                term.insert(index, literal);
            }
        }
        let covered = sets.cube(&term)?;
        rest = sets.minus(rest, covered)?;
        terms.push(term);
    }
    terms.sort();
    let mut texts = Vec::from_iter(terms.iter().map(|term| specification.describe(term)));
    texts.extend((rest != Set::EMPTY).then(|| "…".to_owned()));
    Ok(texts.join(" | "))
}
