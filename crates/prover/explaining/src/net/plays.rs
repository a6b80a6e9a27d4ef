//! Follows the plays of a local witness, and gives them as evidence about the core formula.
//!
//! The nodes of the arena that are about states are those of the core formula. All nodes of a path
//! formula count as its quantifier, and only their steps are moves of the evidence.

use super::choices::{Choice, Choices, Record};
use super::tokens::Tokens;
use super::trail::Trail;
use super::walk::Path;
use crate::evidence::{Evidence, Move, Point, STAY, Step};
use crate::space::Space;
use crate::subformulas::Subformulas;
use crate::{Extent, paths};
use anyhow::Result;
use indexmap::IndexSet;
use mucert_graphs::Adjacency;
use mucert_inputs::formula::{self, NodeId as Subformula};
use mucert_inputs::{Player, limits};
use mucert_nets::StateId;
use mucert_regions::{Arena, Node, NodeId};
use std::collections::{BTreeMap, HashSet};

/// The markings within one run take at most so many bytes.
const BYTES: usize = 1 << 27;
/// And a run is told as at most so many steps from its start, and as many from its end.
const ENDS: usize = 500_000;

/// A position of the evidence.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Spot {
    state: StateId,
    node: NodeId,
    /// The quantifier, within a path formula.
    quantifier: Option<Subformula>,
    /// Within a run: the index of its next step in [`Plays::runs`].
    ahead: Option<usize>,
}

/// A step of a run.
struct Leg {
    step: Step,
    /// The node at which the run was chosen, and the operand of that.
    nodes: [NodeId; 2],
    is_last: bool,
}

pub(super) struct Plays<'a> {
    arena: &'a Arena<'a>,
    winner: Player,
    record: Record,
    trail: Trail<'a>,
    ends: usize,
    runs: Vec<Leg>,
    /// The state formulas that the winner's paths rely on, and where.
    relied_on: HashSet<(u32, NodeId)>,
}

/// The moves from a spot, each with the `successor` of its step.
type Moves = Vec<(Spot, u32)>;

impl<'a> Plays<'a> {
    pub fn new(arena: &'a Arena<'a>, choices: Choices<'a>, extent: Extent) -> Self {
        let ends = match extent {
            // One more than is shown, so that the gap lies among the steps that are left out.
            Extent::Brief => crate::text::SCREEN + 1,
            Extent::Whole => {
                ENDS.min(BYTES / 2 / (choices.markings.bytes() / choices.markings.count()))
            }
        };
        Plays {
            arena,
            winner: choices.winner,
            record: choices.record,
            trail: Trail::new(arena, Tokens::new(choices.markings, extent)),
            ends,
            runs: Vec::new(),
            relied_on: HashSet::new(),
        }
    }

    /// Follows about `budget` moves, and adds to `formula` why the plays end at its quantifiers.
    pub fn follow(
        mut self,
        formula: &mut Subformulas,
        budget: usize,
    ) -> Result<(Space<'a>, Evidence)> {
        let mut spots = IndexSet::from([self.spot(StateId(0), Arena::ROOT)]);
        let (mut all_moves, mut moves) = (Adjacency::default(), Moves::new());
        while let Some(&spot) = spots.get_index(all_moves.len()) {
            moves.clear();
            if all_moves.entries().len() >= budget || !self.add_moves(spot, &mut moves)? {
                break;
            }
            for &(next, successor) in &moves {
                let to = spots.insert_full(next).0 as u32;
                limits::push(all_moves.entries_mut(), Move { to, successor })?;
            }
            limits::STORED_POSITIONS.check(spots.len() as u64)?;
            all_moves.end_list()?;
        }
        let points = spots.iter().map(|&spot| self.point(spot)).collect();
        let evidence = Evidence::new(self.winner, points, all_moves);

        // For each quantifier, the points at which the winner picks a path.
        let mut starts = BTreeMap::<Subformula, Vec<u32>>::new();
        for (spot, index) in spots.iter().zip(0..) {
            if let Some(quantifier) = spot
                .quantifier
                .filter(|&own| self.trail.node(own) == Some(spot.node))
            {
                let picks = self.seeker(quantifier) == self.winner;
                starts
                    .entry(quantifier)
                    .or_default()
                    .extend(picks.then_some(index));
            }
        }
        let all_starts = Vec::from_iter(starts.values().flatten().copied());
        let path = match all_starts[..] {
            [only] => Path::from(only, &evidence, &mut self.trail, &self.relied_on)?,
            _ => None,
        };
        let with_claims = HashSet::<_>::from_iter(self.trail.claims.keys().map(|key| key.1));
        for (&quantifier, starts) in &starts {
            let mut end = paths::end(formula, quantifier, !starts.is_empty());
            if let (Some(remark), true) = (&mut end.remark, with_claims.contains(&quantifier)) {
                *remark += ", as the regions below show";
            }
            formula.ends.insert(quantifier, end);
        }
        let space = Space::Played(Box::new(self.trail));
        if let Some(path) = path {
            formula
                .ends
                .insert(path.quantifier, path.reasons(&space, formula));
        }
        Ok((space, evidence))
    }

    /// The spot of a node that is about a state.
    fn spot(&self, state: StateId, node: NodeId) -> Spot {
        let (core, subformula) = self.arena.origin(node);
        Spot {
            state,
            node,
            quantifier: core.path_operator(subformula).map(|_| subformula),
            ahead: None,
        }
    }

    fn point(&self, spot: Spot) -> Point {
        let owner = match (spot.quantifier, self.arena.node(spot.node)) {
            (Some(quantifier), _) => self.seeker(quantifier),
            _ if self.is_test(spot.node) => self.winner.other(),
            (None, Node::Choice(owner, _) | Node::Step(owner, ..)) => *owner,
            (None, Node::Test(_)) => self.winner.other(),
        };
        Point {
            place: spot.state.0,
            node: spot.quantifier.unwrap_or(self.arena.origin(spot.node).1),
            owner,
        }
    }

    /// The player who needs just one path.
    fn seeker(&self, quantifier: Subformula) -> Player {
        paths::seeker(self.arena.origin(Arena::ROOT).0, quantifier)
    }

    fn is_test(&self, node: NodeId) -> bool {
        let (core, subformula) = self.arena.origin(node);
        matches!(
            core.nodes()[subformula.0 as usize],
            formula::Node::Proposition(_)
        )
    }

    /// Returns whether the replay has come so far. The same goes for the methods below.
    fn add_moves(&mut self, spot: Spot, moves: &mut Moves) -> Result<bool> {
        let Spot { state, node, .. } = spot;
        if let Some(ahead) = spot.ahead {
            moves.push(self.within_run(spot, ahead));
            return Ok(true);
        } else if spot.quantifier.is_some() {
            return self.along_path(spot, moves);
        } else if self.is_test(node) {
            return Ok(true);
        }
        match (self.hands_over(spot, node), self.arena.node(node)) {
            (None, _) => return Ok(false),
            (Some(true), _) | (_, Node::Test(_)) => {}
            (_, Node::Choice(owner, all)) => {
                let Some(operands) = self.operands(state, node, *owner, all) else {
                    return Ok(false);
                };
                moves.extend(
                    operands
                        .into_iter()
                        .map(|next| (self.spot(state, next), STAY)),
                );
            }
            (_, Node::Step(..)) => return self.add_steps(spot, node, moves),
        }
        Ok(true)
    }

    /// Whether a claim takes the play over, which is then noted.
    fn hands_over(&mut self, spot: Spot, node: NodeId) -> Option<bool> {
        let (claim, point) = (self.record.claim(spot.state, node)?, self.point(spot));
        if let Some(claim) = claim {
            (self
                .trail
                .claims
                .entry((point.place, point.node))
                .or_default())
            .insert(claim);
        }
        Some(claim.is_some())
    }

    /// Those that the plays go on with.
    fn operands(
        &self,
        state: StateId,
        node: NodeId,
        owner: Player,
        all: &[NodeId],
    ) -> Option<Vec<NodeId>> {
        if owner != self.winner {
            return Some(all.to_vec());
        }
        let (settled, open): (Vec<NodeId>, _) =
            all.iter().partition(|&&id| self.arena.is_immediate(id));
        let is_won = |id: &NodeId| self.trail.winner(state.0, *id) == Some(self.winner);
        match (settled.into_iter().find(is_won), &open[..]) {
            (Some(only), _) | (None, &[only]) => Some(vec![only]),
            _ => match self.record.choice(state, node)? {
                Choice::Operand(chosen) => Some(vec![chosen]),
                _ => None,
            },
        }
    }

    /// The steps that the seeker takes next. The challenges of the other player are no part of them.
    fn along_path(&mut self, spot: Spot, moves: &mut Moves) -> Result<bool> {
        let seeker = self.point(spot).owner;
        let (mut waiting, mut seen) = (vec![spot.node], HashSet::from([spot.node]));
        while let Some(node) = waiting.pop() {
            match (self.hands_over(spot, node), self.arena.node(node)) {
                (None, _) => return Ok(false),
                (Some(true), _) | (_, Node::Test(_)) => {}
                (_, Node::Choice(owner, all)) => {
                    let Some(mut next) = self.operands(spot.state, node, *owner, all) else {
                        return Ok(false);
                    };
                    if let ([challenge, on], true) = (&all[..], *owner != seeker) {
                        next.retain(|next| next == on);
                        let relied_on =
                            (seeker == self.winner).then_some((spot.state.0, *challenge));
                        self.relied_on.extend(relied_on);
                    }
                    waiting.extend(next.into_iter().filter(|&next| seen.insert(next)));
                }
                (_, Node::Step(..)) if !self.add_steps(spot, node, moves)? => return Ok(false),
                (_, Node::Step(..)) => {}
            }
        }
        Ok(true)
    }

    fn add_steps(&mut self, spot: Spot, node: NodeId, moves: &mut Moves) -> Result<bool> {
        let Node::Step(owner, among, then) = self.arena.node(node) else {
            return Ok(true);
        };
        let mut taken = Vec::new();
        if *owner != self.winner || self.arena.is_immediate(node) {
            taken = self.trail.tokens.enabled(spot.state.0);
            taken.retain(|transition| among.binary_search(transition).is_ok());
            taken.truncate(if *owner == self.winner { 1 } else { usize::MAX });
        } else {
            match self.record.choice(spot.state, node) {
                Some(Choice::Step(transition)) => taken.push(transition),
                Some(Choice::Run(run)) => {
                    let (first, steps) = (
                        self.runs.len(),
                        self.trail.run(spot.state, &run, self.ends)?,
                    );
                    let leg = |(index, &step): (usize, &Step)| Leg {
                        step,
                        nodes: [node, *then],
                        is_last: index + 1 == steps.len(),
                    };
                    self.runs.extend(steps.iter().enumerate().map(leg));
                    moves.push(self.within_run(Spot { node, ..spot }, first));
                }
                _ => return Ok(false),
            }
        }
        for transition in taken {
            let step = self.trail.fire(spot.state, transition)?;
            moves.push((self.after(spot, step, *then), step.successor));
        }
        Ok(true)
    }

    /// After each step of a run, the play goes from the operand straight back to the modality.
    fn within_run(&self, spot: Spot, ahead: usize) -> (Spot, u32) {
        let Leg {
            step,
            nodes: [node, then],
            is_last,
        } = self.runs[ahead];
        if spot.node != node && spot.quantifier.is_none() {
            return (Spot { node, ..spot }, STAY);
        }
        let (next, ahead) = (
            self.after(spot, step, then),
            (!is_last).then_some(ahead + 1),
        );
        (Spot { ahead, ..next }, step.successor)
    }

    fn after(&self, spot: Spot, step: Step, node: NodeId) -> Spot {
        let next = self.spot(StateId(step.to), node);
        let quantifier = spot.quantifier.or(next.quantifier);
        Spot { quantifier, ..next }
    }
}
