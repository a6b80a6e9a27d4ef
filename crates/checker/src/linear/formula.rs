//! The path formula that the runner needs: ψ for `E[ψ]`, and its negation for `A[ψ]`.

use crate::Failure;
use mucert_inputs::formula::{Core, Node, NodeId, PathOperator, Set};
use mucert_inputs::{Model, Player, StateId, limits};
use std::collections::HashMap;

/// A subformula. Its operands are the indices of earlier ones.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Term {
    /// The current state is one of these.
    States(Set),
    /// The next step has one of these labels. One more than the model has is that of a deadlock.
    Steps(Set),
    All(Vec<usize>),
    Any(Vec<usize>),
    Next(usize),
    Until(usize, usize),
    Release(usize, usize),
}

pub(super) const TRUE: usize = 0;
pub(super) const FALSE: usize = 1;

/// A node, and whether it stands under [`PathOperator::Step`].
type Part = (NodeId, bool);

pub struct PathFormula {
    runner: Player,
    terms: Vec<Term>,
    numbers: HashMap<Part, usize>,
    root: NodeId,
}

/// The steps from a state, as a label and a target. A deadlock has one, to itself.
#[inline]
pub(super) fn steps(model: &Model, state: StateId) -> impl Iterator<Item = (u32, StateId)> {
    let (all, stay) = (
        model.successors(state),
        (model.labels().len() as u32, state),
    );
    (0..all.len().max(1))
        .map(move |index| all.get(index).map_or(stay, |it| (it.label.0, it.target)))
}

impl PathFormula {
    /// `assume` gives the states in which a state formula holds, unless that can be read off
    /// the state and its transitions. It is asked once for each, from left to right.
    pub fn new(
        model: &Model,
        core: &Core,
        node: NodeId,
        mut assume: impl FnMut(NodeId) -> Result<Set, Failure>,
    ) -> Result<Self, Failure> {
        let runner = Player::of((core.path_operator(node) == Some(PathOperator::All)).into());
        let (terms, numbers) = (vec![Term::All(vec![]), Term::Any(vec![])], HashMap::new());
        let root = core.nodes()[node.0 as usize].operands()[0];
        let mut this = PathFormula {
            runner,
            terms,
            numbers,
            root,
        };
        let mut known: HashMap<Term, usize> = this.terms.iter().cloned().zip(0..).collect();
        let (mut waiting, mut bytes) = (vec![(root, false)], 0);
        while let Some(part) = waiting.pop() {
            let operands = operands(core, part);
            if operands.iter().any(|it| !this.numbers.contains_key(it)) {
                waiting.push(part);
                waiting.extend(
                    operands
                        .iter()
                        .rev()
                        .filter(|it| !this.numbers.contains_key(it)),
                );
            } else if !this.numbers.contains_key(&part) {
                let operands = operands.iter().map(|it| this.numbers[it]).collect();
                let term = this.term(model, core, part, operands, &mut assume)?;
                let number = *known.entry(term).or_insert_with_key(|term| {
                    if let Term::States(_) | Term::Steps(_) = term {
                        bytes += model.state_count().max(model.labels().len()) as u64 / 8;
                    }
                    this.terms.push(term.clone());
                    this.terms.len() - 1
                });
                limits::SETS.check(bytes)?;
                this.numbers.insert(part, number);
            }
        }
        Ok(this)
    }

    fn term(
        &self,
        model: &Model,
        core: &Core,
        (id, is_step): Part,
        operands: Vec<usize>,
        assume: &mut impl FnMut(NodeId) -> Result<Set, Failure>,
    ) -> Result<Term, Failure> {
        let (node, positive) = (&core.nodes()[id.0 as usize], self.runner == Player::Even);
        let count = model.state_count();
        let states =
            |set: &Set| Term::States(Set::of_those(count, |it| set.contains(it) == positive));
        let is_diamond = matches!(node, Node::Diamond(..));
        Ok(match (core.path_operator(id), node) {
            (Some(PathOperator::Step), _) => self.terms[operands[0]].clone(),
            (Some(PathOperator::Next), _) => Term::Next(operands[0]),
            (Some(operator @ (PathOperator::Until | PathOperator::Release)), _) => {
                match (&operands[..], (operator == PathOperator::Until) == positive) {
                    (&[left, right], true) => Term::Until(left, right),
                    (&[left, right], false) => Term::Release(left, right),
                    (_, true) => Term::Until(TRUE, operands[0]),
                    (_, false) => Term::Release(FALSE, operands[0]),
                }
            }
            (None, Node::And(_) | Node::Or(_)) => match matches!(node, Node::And(_)) == positive {
                true => Term::All(operands),
                false => Term::Any(operands),
            },
            (_, Node::Proposition(set)) => states(set),
            (_, Node::Box(labels, _) | Node::Diamond(labels, _)) if is_step => {
                let count = model.labels().len();
                let has = |label: u32| (label as usize) < count && labels.contains(label);
                Term::Steps(Set::of_those(count + 1, |it| {
                    has(it) == (is_diamond == positive)
                }))
            }
            // `<A>true` and `[A]false`.
            (_, Node::Box(labels, then) | Node::Diamond(labels, then))
                if core.nodes()[then.0 as usize] == constant(is_diamond) =>
            {
                Term::States(Set::of_those(count, |state| {
                    let mut all = model.successors(StateId(state)).iter();
                    all.any(|it| labels.contains(it.label.0)) == (is_diamond == positive)
                }))
            }
            _ => states(&assume(id)?),
        })
    }

    pub fn runner(&self) -> Player {
        self.runner
    }

    pub fn terms(&self) -> &[Term] {
        &self.terms
    }

    /// The index of the whole formula among the terms.
    pub fn root(&self) -> usize {
        self.number(self.root)
    }

    /// The index of the term of a node that stands under no [`PathOperator::Step`].
    pub fn number(&self, node: NodeId) -> usize {
        self.numbers[&(node, false)]
    }
}

fn constant(value: bool) -> Node {
    match value {
        true => Node::And(Vec::new()),
        false => Node::Or(Vec::new()),
    }
}

/// The parts of the same path formula directly below one.
fn operands(core: &Core, (id, is_step): Part) -> Vec<Part> {
    match (core.path_operator(id), &core.nodes()[id.0 as usize]) {
        (Some(PathOperator::All | PathOperator::Exists), _) => Vec::new(),
        (operator, Node::And(all) | Node::Or(all)) => {
            let is_step = is_step || operator == Some(PathOperator::Step);
            all.iter().map(|&operand| (operand, is_step)).collect()
        }
        _ => Vec::new(),
    }
}
