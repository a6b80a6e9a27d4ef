//! Why one path decides a path formula: what happens on it, and what is never met.

use super::subformulas::Subformulas;
use crate::linear::{End, Walk};
use crate::outline;
use crate::statement::clip;
use anyhow::Result;
use mucert_check::linear::{PathFormula, Term, Walks};
use mucert_inputs::formula::{NodeId, PathOperator};
use mucert_inputs::{Model, Player};
use std::collections::{HashMap, HashSet};
use std::ops::Range;

/// So many facts are told.
const MOST: usize = 5;

pub(super) fn side(winner: Player) -> &'static str {
    match winner {
        Player::Even => "in favour of the property",
        Player::Odd => "against the property",
    }
}

pub(super) struct Reasons {
    pub text: String,
    /// False if the verdict is settled in the last state, whichever step follows.
    pub needs_last_step: bool,
}

/// How a part of the formula is settled at a step of the path. The first kinds are told first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fact {
    Step,
    State,
    /// Only the whole rest of the path settles it.
    ForEver,
    Fairness,
}

struct Reader<'a> {
    model: &'a Model,
    words: &'a Subformulas,
    formula: &'a PathFormula,
    walk: &'a Walk,
    /// By term, and by 1 + the index of a step.
    values: Vec<Vec<bool>>,
    /// The sign of each part of the text.
    signs: HashMap<Range<usize>, Option<bool>>,
    is_first: bool,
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
        let (mut walks, mut choices) = (Walks::default(), walk.choices(model, 0));
        walks.add(model, walk.steps[0].0, |_| {
            Ok(choices.next().map_or(0, |it| it.0))
        })?;
        let parts = outline::parts(words.property.formula()).into_iter();
        let signs = parts.map(|part| (part.span, part.sign)).collect();
        let reader = Reader {
            model,
            words,
            formula,
            walk,
            values: walks.values(formula)?,
            signs,
            is_first,
        };

        let (state, index) = walk.steps[walk.steps.len() - 1];
        let label = model
            .successors(state)
            .get(index as usize)
            .map(|it| it.label.0);
        let is_asked = |term: &Term| match term {
            Term::Steps(labels) => label.is_none_or(|it| labels.contains(it)),
            _ => false,
        };
        let facts = reader.facts(words.node(node).operands()[0]);
        let is_told = |it: &(Fact, _, usize)| it.0 == Fact::Step && it.2 + 1 == walk.steps.len();
        let needs_last_step = walk.end != End::Open
            || formula.terms().iter().any(is_asked)
            || facts.iter().any(is_told);
        let mut sentences = reader.sentences(facts);
        if label.is_none() && needs_last_step {
            let number = model.state_number(state);
            sentences.push(format!(
                "State {number} is a deadlock: the path stays there for ever, and takes no action."
            ));
        }
        if sentences.is_empty() {
            let (quoted, side) = (
                words.quote(node, words.source(node)),
                side(formula.runner()),
            );
            sentences.push(format!("Any path decides {quoted} {side}."));
        }
        Ok(Reasons {
            text: sentences.join(" "),
            needs_last_step,
        })
    }
}

impl Reader<'_> {
    /// Whether the runner has what it needs of a node at a step.
    fn serves(&self, node: NodeId, at: usize) -> bool {
        self.values[self.formula.number(node)][at + 1]
    }

    /// The steps from one on, each once.
    fn from(&self, at: usize) -> impl Iterator<Item = usize> + use<> {
        let again = match self.walk.end {
            End::Joins(first) => first..at,
            End::Open => 0..0,
        };
        (at..self.walk.steps.len()).chain(again)
    }

    /// Goes down from a node that serves the runner at the first step, to the facts behind that.
    fn facts(&self, root: NodeId) -> Vec<(Fact, NodeId, usize)> {
        let (mut facts, mut waiting, mut seen) = (Vec::new(), vec![(root, 0)], HashSet::new());
        while let Some((node, at)) = waiting.pop() {
            let (operands, source) = (self.words.node(node).operands(), self.words.source(node));
            let first = |operand| self.from(at).find(|&it| self.serves(operand, it));
            let is_fairness = (source.starts_with("WF{") || source.starts_with("SF{"))
                && operands.iter().all(|&it| self.words.source(it) == source);
            let term = &self.formula.terms()[self.formula.number(node)];
            match (self.words.core.path_operator(node), term, operands) {
                _ if !seen.insert((node, at)) => {}
                (Some(PathOperator::Step), ..) if !is_fairness => {
                    facts.push((Fact::Step, node, at))
                }
                (_, Term::All(none) | Term::Any(none), _) if none.is_empty() => {}
                _ if is_fairness => facts.push((Fact::Fairness, node, at)),
                (_, Term::All(_), all) => waiting.extend(all.iter().rev().map(|&it| (it, at))),
                (_, Term::Any(_), all) => {
                    waiting.extend(
                        all.iter()
                            .find(|&&it| self.serves(it, at))
                            .map(|&it| (it, at)),
                    );
                }
                (_, Term::Next(_), &[then]) => {
                    let is_last = at + 1 == self.walk.steps.len();
                    let next = match self.walk.end {
                        End::Joins(first) if is_last => Some(first),
                        _ => (!is_last).then_some(at + 1),
                    };
                    waiting.extend(next.map(|next| (then, next)));
                }
                (_, Term::Until(..), &[.., right]) => {
                    waiting.extend(first(right).map(|it| (right, it)))
                }
                (_, Term::Release(..), &[left, right]) if let Some(it) = first(left) => {
                    waiting.extend([(right, it), (left, it)]);
                }
                (_, Term::Release(..), _) => facts.push((Fact::ForEver, node, at)),
                _ => facts.push((Fact::State, node, at)),
            }
        }
        facts
    }

    /// Whether the text of a node holds, given that the node serves the runner.
    fn value(&self, node: NodeId) -> Option<bool> {
        let sign = self
            .signs
            .get(&self.words.core.origin(node))
            .copied()
            .flatten()?;
        Some(sign == (self.formula.runner() == Player::Even))
    }

    fn sentences(&self, facts: Vec<(Fact, NodeId, usize)>) -> Vec<String> {
        let is_assumption =
            |it: &(Fact, _, _)| it.0 == Fact::Fairness && self.value(it.1) == Some(true);
        let (assumptions, mut facts): (Vec<_>, Vec<_>) = facts.into_iter().partition(is_assumption);
        let is_unmet = |it: &(Fact, _, _)| it.0 >= Fact::ForEver && self.value(it.1) == Some(false);
        // What is never met is kept, and comes last.
        facts.sort_by_key(|fact| !is_unmet(fact));
        let more = facts.split_off(facts.len().min(MOST)).len();
        facts.sort_by_key(|fact| (is_unmet(fact), fact.2, fact.0));
        let mut sentences: Vec<_> = facts.into_iter().map(|it| self.sentence(it)).collect();
        sentences.extend((more > 0).then(|| format!("{more} more parts count too.")));
        sentences.extend(match assumptions[..] {
            [] => None,
            [(_, node, _)] => Some(format!("The path meets {}.", self.quoted(node))),
            _ => Some(format!(
                "The path meets the {} fairness assumptions.",
                assumptions.len()
            )),
        });
        sentences
    }

    fn quoted(&self, node: NodeId) -> String {
        self.words.quote(node, self.words.source(node))
    }

    fn sentence(&self, (fact, node, at): (Fact, NodeId, usize)) -> String {
        let (quoted, (state, index)) = (self.quoted(node), self.walk.steps[at]);
        let (number, value) = (self.model.state_number(state), self.value(node));
        let verb = |holds: &str, fails: &str| match value {
            Some(true) => holds.to_owned(),
            Some(false) => fails.to_owned(),
            None => format!("counts {}", side(self.formula.runner())),
        };
        let label = self.model.successors(state).get(index as usize);
        let label = label.map(|it| clip(&self.model.labels()[it.label.0 as usize], 70));
        let place = match &label {
            Some(_) if self.is_first => format!("step {}", at + 1),
            _ => format!("state {number}"),
        };
        match (fact, label) {
            (Fact::State, _) => format!(
                "In state {number}, {quoted} {}.",
                verb("holds", "does not hold")
            ),
            (Fact::Step, Some(label)) if value == Some(false) => {
                format!("At {place}, `{label}` happens, and not {quoted}.")
            }
            (Fact::Step, _) => format!(
                "At {place}, {quoted} {}.",
                verb("happens", "does not happen")
            ),
            _ => format!(
                "From {place} on, {quoted} {}.",
                verb("holds for ever", "is never met")
            ),
        }
    }
}
