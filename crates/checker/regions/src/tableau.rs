//! A path formula as a part of the game.
//!
//! The *seeker* is the player who needs just one path: Even for `E[ψ]`, and Odd for `A[ψ]`. The seeker
//! builds that path step by step, and says at each state how the subformulas are met. The other
//! player can only challenge a state formula that the seeker relies on. So the seeker wins exactly if
//! some path gives the verdict that they seek. A marking in which nothing is enabled repeats for ever.
//!
//! An *until* is here a `U` for Even and an `R` for Odd: what the seeker must not put off for ever.
//! The untils are awaited in turn, by their numbers. The seeker wins a play with infinitely many rounds.

use crate::arena::{Builder, Key};
use crate::{NODES, Node, NodeId};
use mucert_formulas::{self as formulas, PathOperator};
use mucert_kernel::Player;
use mucert_nets::TransitionId;
use mucert_text::Error;
use std::collections::BTreeSet;

type Part = formulas::NodeId;

/// What the seeker owes at the start of a state.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Mode {
    seeker: Player,
    parts: BTreeSet<Part>,
    /// The until that was put off and is awaited, or `None` at the start of a round.
    awaited: Option<Part>,
}

/// What is left of a mode in the same state.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Task {
    now: Mode,
    /// So far. It awaits the first until, from the one awaited now, that is put off.
    next: Mode,
    /// The operands of [`PathOperator::Step`] that the next step must meet.
    steps: BTreeSet<Part>,
}

impl Mode {
    pub fn first(seeker: Player, formula: Part) -> Self {
        let (parts, awaited) = (BTreeSet::from([formula]), None);
        Mode {
            seeker,
            parts,
            awaited,
        }
    }
}

impl Task {
    /// What it adds to the size of the arena.
    fn size(&self) -> usize {
        4 * (self.now.parts.len() + self.next.parts.len() + self.steps.len())
    }
}

impl Builder<'_> {
    /// The node of a mode, with its priority.
    pub(crate) fn of_mode(&mut self, now: Mode) -> Result<(Node, u32), Error> {
        let priority = 1 + now.seeker as u32 + u32::from(now.awaited.is_none());
        let (mut next, steps) = (now.clone(), BTreeSet::new());
        (next.parts, next.awaited) = (BTreeSet::new(), None);
        Ok((self.of_task(Task { now, next, steps })?, priority))
    }

    /// Takes the parts apart, the smallest first, until a player has a choice.
    pub(crate) fn of_task(&mut self, mut task: Task) -> Result<Node, Error> {
        let seeker = task.now.seeker;
        while let Some(part) = task.now.parts.pop_first() {
            let node = &self.core.nodes()[part.0 as usize];
            let operands = node.operands();
            self.size += 1;
            if !self.is_path(part) {
                let both = [Key::Core(part), Key::Task(task)];
                let both = both.map(|key| self.key(key));
                return Ok(Node::Choice(seeker.other(), both.into()));
            }
            let with = |task: &Task, part: Option<&Part>| {
                let mut task = task.clone();
                task.now.parts.extend(part);
                task
            };
            let (last, left) = (operands.last(), operands.iter().rev().nth(1));
            let mut ways = Vec::new();
            match self.core.path_operator(part) {
                Some(PathOperator::Step) => task.steps.extend(last),
                Some(PathOperator::Next) => task.next.parts.extend(last),
                Some(_) if self.is_until(seeker, part) => {
                    let mut later = with(&task, left);
                    later.next.parts.insert(part);
                    if Some(part) >= task.now.awaited {
                        later.next.awaited = Some(part.min(task.next.awaited.unwrap_or(part)));
                    }
                    ways = vec![with(&task, last), later];
                }
                Some(_) => {
                    task.now.parts.extend(last);
                    ways.extend(left.map(|left| with(&task, Some(left))));
                    task.next.parts.insert(part);
                    ways.extend(left.map(|_| task.clone()));
                }
                None if matches!(node, formulas::Node::Or(_)) == (seeker == Player::Even) => {
                    NODES.check(operands.len() as u64 * task.size() as u64 / 64)?;
                    ways.extend(operands.iter().map(|operand| with(&task, Some(operand))));
                }
                None => task.now.parts.extend(operands),
            }
            if !ways.is_empty() {
                let ways = ways.into_iter().map(|way| self.key(Key::Task(way)));
                return Ok(Node::Choice(seeker, ways.collect()));
            }
        }
        Ok(self.step(task))
    }

    /// The seeker fires a transition or, if none is enabled and the task allows it, stays.
    fn step(
        &mut self,
        Task {
            mut next, steps, ..
        }: Task,
    ) -> Node {
        let seeker = next.seeker;
        // What is not an until asks for its last operand anyway.
        for part in next.parts.clone() {
            let operator = self.core.path_operator(part);
            let repeats = matches!(operator, Some(PathOperator::Until | PathOperator::Release));
            let last = self.core.nodes()[part.0 as usize].operands().last();
            if let Some(last) = last.filter(|_| repeats && !self.is_until(seeker, part)) {
                next.parts.remove(last);
            }
        }
        let won = Node::Choice(seeker.other(), Vec::new());
        let then = match next.parts.is_empty() {
            true if steps.is_empty() => return won,
            true => self.key(Key::Given(won)),
            false => self.key(Key::Mode(next)),
        };
        let all = Vec::from_iter((0..self.net.transitions().len() as u32).map(TransitionId));
        let (mut among, mut may_stay) = (all.clone(), true);
        for part in steps {
            let node = &self.core.nodes()[part.0 as usize];
            if let formulas::Node::Diamond(labels, _) | formulas::Node::Box(labels, _) = node {
                let is_in = matches!(node, formulas::Node::Diamond(..)) == (seeker == Player::Even);
                among.retain(|transition| labels.contains(transition.0) == is_in);
                may_stay &= !is_in;
            }
        }
        self.size += all.len() / 2;
        let mut ways = vec![self.key(Key::Given(Node::Step(seeker, among.into(), then)))];
        if may_stay {
            let lost = self.key(Key::Given(Node::Choice(seeker, Vec::new())));
            let challenge = self.key(Key::Given(Node::Step(seeker.other(), all.into(), lost)));
            ways.push(self.key(Key::Given(Node::Choice(
                seeker.other(),
                vec![challenge, then],
            ))));
        }
        Node::Choice(seeker, ways)
    }

    fn key(&mut self, key: Key) -> NodeId {
        if let Key::Task(task) = &key {
            self.size += task.size();
        }
        self.number(key)
    }

    fn is_until(&self, seeker: Player, part: Part) -> bool {
        (self.core.path_operator(part) == Some(PathOperator::Until)) == (seeker == Player::Even)
    }

    /// Whether a subformula is about a path, and not about its first state alone.
    fn is_path(&mut self, part: Part) -> bool {
        if !self.is_path.contains_key(&part) {
            let is_path = match (
                self.core.path_operator(part),
                &self.core.nodes()[part.0 as usize],
            ) {
                (Some(operator), _) => {
                    !matches!(operator, PathOperator::All | PathOperator::Exists)
                }
                (_, formulas::Node::And(all) | formulas::Node::Or(all)) => {
                    all.iter().any(|&operand| self.is_path(operand))
                }
                _ => false,
            };
            self.is_path.insert(part, is_path);
        }
        self.is_path[&part]
    }
}
