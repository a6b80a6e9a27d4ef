//! Asks for a winner's choices in the checker's order, without visiting each position.
//!
//! A *junction* is a position at which plays can join. The nodes between one and the next ones form
//! a tree within one state, so the order in which the checker meets them is fixed. Each such tree
//! becomes a list of the moves that matter.

use super::Strategies;
use super::paged::StateSet;
use super::work_list::WorkList;
use mucert_check::{Game, Product};
use mucert_inputs::formula::{Core, Node, NodeId, Set};
use mucert_inputs::{Error, Model, Player, StateId};
use std::collections::VecDeque;

/// A list is read whole, whatever is chosen. It may have so many actions that depend on a choice.
const MOST_GATED: usize = 64;

enum Action<'a> {
    /// A move to a junction in the same state.
    Enter(NodeId),
    /// All transitions with these labels, to a junction.
    EnterAll(&'a Set, NodeId),
    /// The winner's choice at a modality, and its operand if that is a junction.
    ChooseStep(NodeId, &'a Set, Option<NodeId>),
    /// The winner's choice among so many operands. It opens a gate, counted from this one.
    Choose(NodeId, usize, u32),
}

pub(crate) struct Order<'a> {
    model: &'a Model,
    /// By junction: each action, with the gate that must be open for it. Gate 0 always is.
    lists: Vec<Vec<(u32, Action<'a>)>>,
}

impl<'a> Order<'a> {
    /// `None` if the choices in some tree are too many.
    pub fn new(model: &'a Model, core: &'a Core, game: &Product, winner: Player) -> Option<Self> {
        let list = |node| match game.is_junction(game.position(StateId(0), node)) {
            true => actions(core, game, winner, node),
            false => Some(Vec::new()),
        };
        let nodes = (0..core.nodes().len() as u32).map(NodeId);
        let lists = nodes.map(list).collect::<Option<_>>()?;
        Some(Order { model, lists })
    }

    /// Follows the strategy from `root` in `starts`. `record` gets each choice and its options.
    pub fn follow(
        &self,
        (root, starts): (NodeId, impl Iterator<Item = StateId>),
        strategies: &mut impl Strategies,
        mut record: impl FnMut(usize, usize),
    ) -> Result<(), Error> {
        let model = self.model;
        let mut reached = Reached {
            states: vec![StateSet::new(model.state_count()); self.lists.len()],
            waiting: WorkList::default(),
        };
        for state in starts {
            reached.add(root, state)?;
        }
        while let Some((junction, state)) = reached.waiting.pop(|soon| {
            let firsts = soon.filter_map(|state| model.successors(StateId(state)).first());
            mucert_graphs::fetch(firsts.map(|first| first.target.0));
        }) {
            let (state, mut open) = (StateId(state), 1_u64);
            let targets = |labels: &'a Set| {
                let steps = model.successors(state).iter();
                steps
                    .filter(|step| labels.contains(step.label.0))
                    .map(|step| step.target)
            };
            for (gate, action) in &self.lists[junction] {
                match *action {
                    _ if open >> gate & 1 == 0 => {}
                    Action::Enter(next) => reached.add(next, state)?,
                    Action::EnterAll(labels, next) => {
                        targets(labels).try_for_each(|target| reached.add(next, target))?;
                    }
                    Action::ChooseStep(node, labels, next) => {
                        let (count, mut choice) = (targets(labels).count(), 0);
                        if count > 1 {
                            choice = strategies.choose(state, node);
                            record(choice, count);
                        }
                        if let Some((next, target)) = next.zip(targets(labels).nth(choice)) {
                            reached.add(next, target)?;
                        }
                    }
                    Action::Choose(node, count, first) => {
                        let choice = strategies.choose(state, node);
                        record(choice, count);
                        open |= 1 << (first as usize + choice);
                    }
                }
            }
        }
        Ok(())
    }
}

struct Reached {
    /// By node.
    states: Vec<StateSet>,
    waiting: WorkList,
}

impl Reached {
    #[inline(always)]
    fn add(&mut self, NodeId(node): NodeId, StateId(state): StateId) -> Result<(), Error> {
        match self.states[node as usize].insert(state)? {
            true => self.waiting.push(node as usize, state),
            false => Ok(()),
        }
    }
}

fn actions<'a>(
    core: &'a Core,
    game: &Product,
    winner: Player,
    junction: NodeId,
) -> Option<Vec<(u32, Action<'a>)>> {
    let position = |node| game.position(StateId(0), node);
    let is_junction = |&node: &NodeId| game.is_junction(position(node));
    let (mut list, mut gates, mut nearby) = (Vec::new(), 1, VecDeque::from([(0, junction)]));
    while let Some((gate, id)) = nearby.pop_front() {
        let (node, is_winners) = (
            &core.nodes()[id.0 as usize],
            game.owner(position(id)) == winner,
        );
        if let Node::Box(labels, operand) | Node::Diamond(labels, operand) = node {
            let next = Some(*operand).filter(is_junction);
            let action = match is_winners && !super::is_constant(core, *operand) {
                true => Some(Action::ChooseStep(id, labels, next)),
                false => next.map(|next| Action::EnterAll(labels, next)),
            };
            list.extend(action.map(|action| (gate, action)));
            continue;
        }
        let count = node.operands().len();
        let first = (is_winners && count > 1).then_some(gates);
        if let Some(first) = first {
            list.push((gate, Action::Choose(id, count, first)));
            gates = Some(first + count as u32).filter(|&gates| gates <= u64::BITS)?;
        }
        for (operand, index) in node.operands().iter().zip(0..) {
            let gate = first.map_or(gate, |first| first + index);
            match is_junction(operand) {
                true => list.push((gate, Action::Enter(*operand))),
                false => nearby.push_back((gate, *operand)),
            }
        }
    }
    let gated = list.iter().filter(|&&(gate, _)| gate != 0).count();
    (gated <= MOST_GATED).then_some(list)
}
