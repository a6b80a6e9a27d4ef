//! Decides formulas with path quantifiers, and writes their evidence.
//!
//! Each `A[…]` and `E[…]` is decided before the formula around it, in which it is then a
//! proposition. What is between them goes to the engines.
//!
//! | file | job |
//! |---|---|
//! | `search.rs` | from which states the existential player has a path, and a short one from each |
//! | `fair_cycle.rs` | a fair cycle in a component that has one |
//! | `evidence.rs` | the claims, in the checker's order |
//! | `reading.rs` | the reverse, for a formula that is one quantifier |

mod evidence;
mod fair_cycle;
mod reading;
mod search;

pub use search::{End, Found, Walk};

use crate::engine::{Engine, Strategies};
use mucert_check::linear::PathFormula;
use mucert_check::{Failure, Product};
use mucert_inputs::formula::{Core, Node, NodeId, PathOperator, Set};
use mucert_inputs::{Model, Player, StateId};
use std::collections::{HashMap, HashSet};

/// Decides one core formula with path quantifiers on one model.
pub struct Solver<'a> {
    model: &'a Model,
    core: &'a Core,
    engine: Engine,
    threads: usize,
    /// Where the state formulas hold that are decided. Of the states that no play reaches with
    /// a formula, this says nothing.
    holds: HashMap<NodeId, Set>,
    /// The paths for each quantifier, and the state formulas in it that are assumed.
    found: HashMap<NodeId, (Found, Vec<NodeId>)>,
}

impl<'a> Solver<'a> {
    /// What is between the quantifiers goes to `engine`, on at most so many threads.
    pub fn new(model: &'a Model, core: &'a Core, engine: Engine, threads: usize) -> Self {
        let (holds, found) = (HashMap::new(), HashMap::new());
        Solver {
            model,
            core,
            engine,
            threads,
            holds,
            found,
        }
    }

    /// The winners of the whole formula in these states, which are in ascending order.
    pub fn solve(&mut self, states: &[StateId]) -> Result<Vec<Player>, Failure> {
        let (core, later) = (self.core, self.after_a_step());
        let nodes = (0..core.nodes().len() as u32).map(NodeId);
        let mut quantifiers: Vec<_> = nodes.filter(|&node| is_quantifier(core, node)).collect();
        // One that stands within another has a shorter text.
        quantifiers.sort_by_key(|&node| core.origin(node).len());
        let all: Vec<_> = match quantifiers.iter().any(|node| later.contains(node)) {
            true => (0..self.model.state_count() as u32).map(StateId).collect(),
            false => Vec::new(),
        };
        for node in quantifiers {
            let mut atoms = Vec::new();
            let formula = PathFormula::new(self.model, core, node, |atom| {
                atoms.push(atom);
                self.decide(atom, true)
            })?;
            let starts = if later.contains(&node) { &all } else { states };
            let found = Found::new(self.model, &formula, starts)?;
            let for_all = formula.existential_player == Player::Odd;
            let with_path = found.starts().map(|state| state.0);
            self.holds
                .insert(node, Set::of(self.model.state_count(), for_all, with_path));
            self.found.insert(node, (found, atoms));
        }
        let holds = self.decide(core.root(), states != [self.model.initial()])?;
        let winner = |state: &StateId| Player::of((!holds.contains(state.0)).into());
        Ok(states.iter().map(winner).collect())
    }

    /// The path formula of a quantifier, once all is solved.
    pub fn formula(&self, node: NodeId) -> Result<PathFormula, Failure> {
        PathFormula::new(self.model, self.core, node, |atom| {
            Ok(self.holds[&atom].clone())
        })
    }

    /// A state formula, with its quantifiers as propositions. The list has the old node of each.
    pub fn cut(&self, node: NodeId) -> Result<(Core, Vec<NodeId>), Failure> {
        self.core.cut(node, |part| Ok(self.holds[&part].clone()))
    }

    /// The strategies in the game of a formula that was cut.
    pub fn strategies<'c>(
        &self,
        cut: (&'c Core, &Product),
        all_states: bool,
    ) -> Result<impl Strategies + use<'c>, Failure>
    where
        'a: 'c,
    {
        Ok(self
            .engine
            .solve(self.model, cut, all_states, self.threads)?)
    }

    /// The paths that were found for a quantifier.
    pub fn found(&self, node: NodeId) -> &Found {
        &self.found[&node].0
    }

    /// Where a state formula holds, among all states or just the initial one.
    fn decide(&mut self, node: NodeId, all_states: bool) -> Result<Set, Failure> {
        if let Some(known) = self.holds.get(&node) {
            return Ok(known.clone());
        }
        let ((cut, _), model) = (self.cut(node)?, self.model);
        let strategies = self.strategies((&cut, &Product::new(model, &cut)?), all_states)?;
        let holds = Set::of_those(model.state_count(), |state| {
            let is_solved = all_states || state == model.initial().0;
            is_solved && strategies.winner(StateId(state)) == Player::Even
        });
        self.holds.insert(node, holds.clone());
        Ok(holds)
    }

    /// The nodes that may be asked about in other states than the whole formula is.
    pub fn after_a_step(&self) -> HashSet<NodeId> {
        let (nodes, mut later) = (self.core.nodes(), HashSet::new());
        let steps = nodes.iter().zip(0..).filter(|&(node, id)| {
            matches!(node, Node::Box(..) | Node::Diamond(..))
                || is_quantifier(self.core, NodeId(id))
        });
        let mut waiting: Vec<_> = steps.flat_map(|(node, _)| node.operands()).collect();
        while let Some(&node) = waiting.pop() {
            if later.insert(node) {
                waiting.extend(nodes[node.0 as usize].operands());
            }
        }
        later
    }
}

/// Whether a node is an `A[…]` or an `E[…]`.
pub fn is_quantifier(core: &Core, node: NodeId) -> bool {
    matches!(
        core.path_operator(node),
        Some(PathOperator::All | PathOperator::Exists)
    )
}
