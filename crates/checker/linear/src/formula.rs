//! The path formula that the existential player needs: ψ for `E[ψ]`, and its negation for `A[ψ]`.

use mucert_format::Failure;
use mucert_formulas::{Core, Node, NodeId, PathOperator, Set, limits::SETS};
use mucert_kernel::Player;
use mucert_models::{Model, StateId};
use std::collections::HashMap;

/// A subformula, with negation only in its atoms. Its operands are the indices of earlier ones.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Term {
    /// The current state is one of these.
    States(Set),
    /// The next step has one of these labels. One more than the model has is that of a deadlock.
    Steps(Set),
    /// All operands hold.
    All(Vec<usize>),
    /// Some operand holds.
    Any(Vec<usize>),
    /// The operand holds after the next step.
    Next(usize),
    /// The second operand holds at some time, and the first at all times before.
    Until(usize, usize),
    /// The second operand holds for ever, or up to and including a time at which the first does.
    Release(usize, usize),
}

/// The first two terms of every formula.
pub(crate) const TRUE: usize = 0;
pub(crate) const FALSE: usize = 1;

/// A node, and whether it stands under [`PathOperator::Step`].
type Part = (NodeId, bool);

/// A path formula on one model, as a list of distinct terms.
pub struct PathFormula {
    /// Who wins the node by one path that satisfies this formula. For Odd it is the negation of the
    /// formula in the brackets.
    pub existential_player: Player,
    /// The subformulas, each after its operands.
    pub terms: Vec<Term>,
    /// The index of the term of each node, with whether that stands under [`PathOperator::Step`].
    pub numbers: HashMap<Part, usize>,
    /// The index of the whole formula among the terms.
    pub root: usize,
}

/// The steps from a state, as a label and a target. A deadlock has one, to itself.
#[inline]
pub(crate) fn steps(model: &Model, state: StateId) -> impl Iterator<Item = (u32, StateId)> {
    let all = model.successors(state);
    let stay = (model.labels().len() as u32, state);
    (0..all.len().max(1)).map(move |at| all.get(at).map_or(stay, |by| (by.label.0, by.target)))
}

impl PathFormula {
    /// The formula of a `node` that is `A[…]` or `E[…]`.
    ///
    /// `assume` gives the states in which a state formula holds, unless that can be read off
    /// the state and its transitions. It is asked once for each, from left to right.
    pub fn new(
        model: &Model,
        core: &Core,
        node: NodeId,
        mut assume: impl FnMut(NodeId) -> Result<Set, Failure>,
    ) -> Result<Self, Failure> {
        let is_universal = core.path_operator(node) == Some(PathOperator::All);
        let root = (core.nodes()[node.0 as usize].operands()[0], false);
        let mut this = PathFormula {
            existential_player: Player::of(is_universal.into()),
            terms: vec![Term::All(vec![]), Term::Any(vec![])],
            numbers: HashMap::new(),
            root: FALSE,
        };
        let mut known: HashMap<Term, usize> = this.terms.iter().cloned().zip(0..).collect();
        // A part comes up twice: to have its operands translated, and then to be so itself.
        let (mut waiting, mut bytes) = (vec![(root, false)], 0);
        while let Some((part, is_ready)) = waiting.pop() {
            if this.numbers.contains_key(&part) {
                continue;
            } else if !is_ready {
                waiting.push((part, true));
                waiting.extend(operands(core, part).rev().map(|operand| (operand, false)));
                continue;
            }
            let term = this.term(model, core, part, &mut assume)?;
            let number = *known.entry(term).or_insert_with_key(|term| {
                if let Term::States(_) | Term::Steps(_) = term {
                    bytes += model.state_count().max(model.labels().len()) as u64 / 8;
                }
                this.terms.push(term.clone());
                this.terms.len() - 1
            });
            SETS.check(bytes)?;
            this.numbers.insert(part, number);
        }
        this.root = this.numbers[&root];
        Ok(this)
    }

    /// The term of a part whose operands have theirs.
    fn term(
        &self,
        model: &Model,
        core: &Core,
        part @ (id, is_step): Part,
        assume: impl FnOnce(NodeId) -> Result<Set, Failure>,
    ) -> Result<Term, Failure> {
        let operands = Vec::from_iter(operands(core, part).map(|operand| self.numbers[&operand]));
        let (node, count) = (&core.nodes()[id.0 as usize], model.state_count());
        let is_positive = self.existential_player == Player::Even;
        let states = |set: &Set| Set::of_those(count, |state| set.contains(state) == is_positive);
        // Whether the term is an "or", a diamond or an until, and not the dual of one.
        let is_until = core.path_operator(id) == Some(PathOperator::Until);
        let is_least = is_positive == (is_until || matches!(node, Node::Or(_) | Node::Diamond(..)));
        let is_test = |then: &NodeId| match (node, &core.nodes()[then.0 as usize]) {
            (Node::Diamond(..), Node::And(all)) | (Node::Box(..), Node::Or(all)) => all.is_empty(),
            _ => false,
        };
        Ok(match (core.path_operator(id), node) {
            (Some(PathOperator::Step), _) => self.terms[operands[0]].clone(),
            (Some(PathOperator::Next), _) => Term::Next(operands[0]),
            (Some(PathOperator::Until | PathOperator::Release), _) => match operands[..] {
                [left, right] if is_least => Term::Until(left, right),
                [left, right] => Term::Release(left, right),
                _ if is_least => Term::Until(TRUE, operands[0]),
                _ => Term::Release(FALSE, operands[0]),
            },
            (None, Node::And(_) | Node::Or(_)) if is_least => Term::Any(operands),
            (None, Node::And(_) | Node::Or(_)) => Term::All(operands),
            (_, Node::Proposition(set)) => Term::States(states(set)),
            (_, Node::Box(labels, _) | Node::Diamond(labels, _)) if is_step => {
                let count = model.labels().len();
                let has = |label: u32| (label as usize) < count && labels.contains(label);
                Term::Steps(Set::of_those(count + 1, |label| has(label) == is_least))
            }
            // `<A>true` and `[A]false`.
            (_, Node::Box(labels, then) | Node::Diamond(labels, then)) if is_test(then) => {
                Term::States(Set::of_those(count, |state| {
                    let mut all = model.successors(StateId(state)).iter();
                    all.any(|transition| labels.contains(transition.label.0)) == is_least
                }))
            }
            _ => Term::States(states(&assume(id)?)),
        })
    }
}

/// The parts of the same path formula directly below one.
fn operands(core: &Core, (id, is_step): Part) -> impl DoubleEndedIterator<Item = Part> {
    let all = match (core.path_operator(id), &core.nodes()[id.0 as usize]) {
        (Some(PathOperator::All | PathOperator::Exists), _) => &[],
        (_, Node::And(all) | Node::Or(all)) => &all[..],
        _ => &[],
    };
    let is_step = is_step || core.path_operator(id) == Some(PathOperator::Step);
    all.iter().map(move |&operand| (operand, is_step))
}
