//! The markings that the plays of a local witness pass, and the steps between them.
//!
//! A state is the index of a marking. The `successor` of a step is the index of its transition or,
//! after all of those, that of a stretch.

use super::stretches::{self, Stretch};
use super::tokens::Tokens;
use crate::evidence::{Point, Step};
use anyhow::Result;
use mucert_inputs::Player;
use mucert_inputs::formula::NodeId as Subformula;
use mucert_nets::{StateId, TransitionId};
use mucert_regions::{Arena, Block, Node, NodeId, fire_run};
use std::collections::{BTreeMap, BTreeSet, HashMap};

pub(crate) struct Trail<'a> {
    pub arena: &'a Arena<'a>,
    pub tokens: Tokens<'a>,
    /// For each state and subformula, the claims that take plays over there.
    pub claims: BTreeMap<(u32, Subformula), BTreeSet<usize>>,
    /// The node of each subformula that is about a state. The arena's other nodes are parts of those.
    nodes: HashMap<Subformula, NodeId>,
    /// What each state is called. They count from 1 as they are met, and so do those within stretches.
    numbers: HashMap<u32, u128>,
    next_number: u128,
    stretches: Vec<Stretch>,
    /// The latest stretch between two states, for plays that take the same run.
    between: HashMap<[u32; 2], usize>,
    transitions: Vec<TransitionId>,
}

impl<'a> Trail<'a> {
    pub(super) fn new(arena: &'a Arena<'a>, tokens: Tokens<'a>) -> Self {
        // A node comes before those that are made as its parts.
        let all = (0..arena.nodes().len() as u32).rev().map(NodeId);
        let count = arena.net().transitions().len() as u32;
        Trail {
            arena,
            tokens,
            claims: BTreeMap::new(),
            nodes: all.map(|node| (arena.origin(node).1, node)).collect(),
            numbers: HashMap::from([(0, 1)]),
            next_number: 2,
            stretches: Vec::new(),
            between: HashMap::new(),
            transitions: (0..count).map(TransitionId).collect(),
        }
    }

    /// Takes an enabled transition.
    pub(super) fn fire(&mut self, from: StateId, transition: TransitionId) -> Result<Step> {
        let to = self.tokens.markings.fire(from, transition)?.0;
        self.numbers.entry(to).or_insert_with(|| {
            self.next_number += 1;
            self.next_number - 1
        });
        let (from, successor) = (from.0, transition.0);
        Ok(Step {
            from,
            successor,
            to,
        })
    }

    /// Takes a run, as `ends` steps from its start, as many from its end, and one for the rest.
    pub(super) fn run(
        &mut self,
        mut from: StateId,
        run: &[Block],
        ends: usize,
    ) -> Result<Vec<Step>> {
        let mut steps = Vec::new();
        for blocks in stretches::pieces(run, ends) {
            let (length, first_number) = (stretches::length(&blocks), self.next_number);
            let step = match length {
                1 => self.fire(from, TransitionId(blocks[0].steps[0]))?,
                _ => self.leap(
                    from,
                    Stretch {
                        blocks,
                        length,
                        first_number,
                    },
                )?,
            };
            // Each step uses up a number, so that a state has the same however much of a run is shown.
            self.next_number = first_number + length;
            from = StateId(step.to);
            steps.push(step);
        }
        Ok(steps)
    }

    fn leap(&mut self, from: StateId, stretch: Stretch) -> Result<Step> {
        let mut marking = self.tokens.markings.get(from);
        fire_run(
            self.arena.net(),
            &self.transitions,
            &stretch.blocks,
            &mut marking,
        )?;
        let (from, to) = (from.0, self.tokens.markings.add(&marking)?.0);
        (self.numbers.entry(to)).or_insert(stretch.first_number + stretch.length - 1);
        let known = self.between.get(&[from, to]).copied();
        let known = known.filter(|&index| self.stretches[index].blocks == stretch.blocks);
        let index = known.unwrap_or_else(|| {
            self.stretches.push(stretch);
            self.stretches.len() - 1
        });
        self.between.insert([from, to], index);
        let successor = (self.transitions.len() + index) as u32;
        Ok(Step {
            from,
            successor,
            to,
        })
    }

    /// The state after the first transition of a step.
    pub(super) fn enter(&mut self, step: Step) -> Result<u32> {
        let Some(number) = self.stretch(step).map(|stretch| stretch.first_number) else {
            return Ok(step.to);
        };
        let first = self.first(step);
        let state = self.tokens.markings.fire(StateId(step.from), first)?.0;
        self.numbers.entry(state).or_insert(number);
        Ok(state)
    }

    pub fn number(&self, state: u32) -> u128 {
        self.numbers[&state]
    }

    pub fn stretch(&self, step: Step) -> Option<&Stretch> {
        let index = (step.successor as usize).checked_sub(self.transitions.len())?;
        Some(&self.stretches[index])
    }

    /// The transitions of a step, in their order.
    pub fn transitions(&self, step: Step) -> impl Iterator<Item = TransitionId> {
        let stretch = self.stretch(step);
        let only = stretch.is_none().then_some(step.successor);
        let all = stretch.into_iter().flat_map(Stretch::steps);
        only.into_iter().chain(all).map(TransitionId)
    }

    pub fn first(&self, step: Step) -> TransitionId {
        (self.transitions(step).next()).expect("a stretch has steps")
    }

    /// What a step does, such as `(make, put) × 1000`.
    pub fn action(&self, step: Step) -> String {
        let name = |&step: &u32| self.tokens.names.transition(TransitionId(step));
        let Some(stretch) = self.stretch(step) else {
            return name(&step.successor);
        };
        match &stretch.blocks[..] {
            [
                Block {
                    steps,
                    times: times @ 2..,
                },
            ] => match &steps[..] {
                [only] => format!("{} × {times}", name(only)),
                _ => format!(
                    "({}) × {times}",
                    Vec::from_iter(steps.iter().map(name)).join(", ")
                ),
            },
            _ => format!("{} steps that are left out", stretch.length),
        }
    }

    /// The node of a subformula that is about a state, if a play can come to it.
    pub(super) fn node(&self, subformula: Subformula) -> Option<NodeId> {
        self.nodes.get(&subformula).copied()
    }

    /// Who wins a node in a state, if the marking settles that.
    pub(super) fn winner(&self, state: u32, node: NodeId) -> Option<Player> {
        let (core, subformula) = self.arena.origin(node);
        let is_test = core.nodes()[subformula.0 as usize].operands().is_empty()
            && !matches!(self.arena.node(node), Node::Step(..));
        let winner = || (self.arena).winner(&self.tokens.markings, StateId(state), node);
        (is_test || self.arena.is_immediate(node)).then(winner)
    }

    /// The value of a proposition.
    pub fn holds(&self, state: u32, proposition: Subformula) -> bool {
        (self.node(proposition)).is_some_and(|node| self.winner(state, node) == Some(Player::Even))
    }

    pub fn hands_over(&self, point: Point) -> bool {
        self.claims.contains_key(&(point.place, point.node))
    }
}
