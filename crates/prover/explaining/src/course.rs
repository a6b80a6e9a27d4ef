//! One path, with the value of each part of a path formula at each of its steps.

use super::added::STUTTER;
use super::evidence::Step;
use super::findings::Finding;
use super::obligations::Reader;
use super::space::Space;
use super::subformulas::Subformulas;
use anyhow::Result;
use mucert_check::linear::{PathFormula, Paths, Term};
use mucert_inputs::formula::{Core, Node, NodeId, PathOperator};
use mucert_inputs::{Model, Player, StateId};
use mucert_solving::linear::{End, Walk};
use std::collections::HashMap;

pub(super) struct Course {
    /// The player who picks the path.
    pub seeker: Player,
    pub stops: Vec<Stop>,
    pub end: End,
    /// By part and by stop, whether the seeker has what it needs of that part there.
    pub values: HashMap<NodeId, Vec<bool>>,
}

#[derive(Clone, Copy)]
pub(super) struct Stop {
    pub state: u32,
    /// There is none in a deadlock, or where the path may go on in any way.
    pub step: Option<Step>,
    /// That of its step, if the path is the first thing that is shown.
    pub number: u128,
}

/// What a part asks of the seeker. For Odd it is the dual of the operator.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    State,
    Step,
    All,
    Any,
    Next,
    Until,
    Release,
}

/// Why a path of a model decides a quantifier.
pub(super) struct Reasons {
    /// It has no claim of its own, but only what that of the quantifier rests on.
    pub finding: Finding,
    /// False if the verdict is settled in the last state, whichever step follows.
    pub needs_last_step: bool,
}

impl Course {
    pub fn next(&self, at: usize) -> Option<usize> {
        match self.end {
            _ if at + 1 < self.stops.len() => Some(at + 1),
            End::Joins(first) => Some(first),
            End::Open => None,
        }
    }
}

impl Role {
    pub fn of(core: &Core, part: NodeId, seeker: Player) -> Self {
        let is_even = seeker == Player::Even;
        match (core.path_operator(part), &core.nodes()[part.0 as usize]) {
            (Some(PathOperator::Step), _) => Role::Step,
            (Some(PathOperator::Next), _) => Role::Next,
            (Some(PathOperator::Until), _) if is_even => Role::Until,
            (Some(PathOperator::Release), _) if !is_even => Role::Until,
            (Some(PathOperator::Until | PathOperator::Release), _) => Role::Release,
            (None, Node::Or(_)) if is_even => Role::Any,
            (None, Node::And(_)) if !is_even => Role::Any,
            (None, Node::And(_) | Node::Or(_)) => Role::All,
            _ => Role::State,
        }
    }
}

impl Reasons {
    /// `words` are those of the whole core formula, and `node` is the quantifier in it.
    /// `is_first` says that no step comes before the walk, so that its steps have known numbers.
    pub fn new(
        model: &Model,
        words: &Subformulas,
        (node, formula): (NodeId, &PathFormula),
        (walk, is_first): (&Walk, bool),
    ) -> Result<Self> {
        let (mut walks, mut choices) = (Paths::default(), walk.choices(model, 0));
        walks.add(model, walk.steps[0].0, |_| {
            Ok(choices.next().map_or(0, |choice| choice.0))
        })?;
        let values = walks.values(formula)?;
        let parts = formula.numbers.iter().filter(|((_, is_step), _)| !is_step);
        let stop = |(&(StateId(from), successor), number)| {
            let transition = model.successors(StateId(from)).get(successor as usize);
            let step = transition.map(|own| Step {
                from,
                successor,
                to: own.target.0,
            });
            Stop {
                state: from,
                step,
                number,
            }
        };
        let course = Course {
            seeker: formula.existential_player,
            stops: walk.steps.iter().zip(1..).map(stop).collect(),
            end: walk.end,
            values: (parts.map(|(&(part, _), &term)| (part, values[term][1..].to_vec()))).collect(),
        };
        let space = Space::of(model);
        let reader = Reader::new(&space, words, &course, node);

        let last = walk.steps.len() - 1;
        let (state, index) = walk.steps[last];
        let label = (model.successors(state).get(index as usize)).map(|own| own.label.0);
        let is_asked = |term: &Term| match term {
            Term::Steps(labels) => label.is_none_or(|label| labels.contains(label)),
            _ => false,
        };
        let needs_last_step =
            walk.end != End::Open || formula.terms.iter().any(is_asked) || reader.tells_step(last);
        let stutters = walk.end == End::Joins(last) && reader.label(last) == Some(STUTTER);
        let numbered = match is_first {
            true => last + usize::from(needs_last_step && label.is_some() && !stutters),
            false => 0,
        };
        Ok(Reasons {
            finding: reader.reasons(numbered, label.is_none() && needs_last_step),
            needs_last_step,
        })
    }
}
