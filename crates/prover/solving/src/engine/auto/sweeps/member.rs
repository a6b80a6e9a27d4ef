//! The moves of one equation within its block.

use super::region::Region;
use crate::engine::auto::equations::{Block, Equation, Link};
use crate::engine::auto::view::View;
use mucert_inputs::{Error, Player, Transition, limits};

/// An equation of the block. Its links lead to members, by their index.
pub(super) struct Member {
    pub owner: Player,
    pub priority: u32,
    pub links: Vec<Link>,
    pub users: Vec<Link>,
    /// For each state, 1 + the index of the owner's move among those in the block, or 0.
    /// Empty until one is chosen.
    pub moves: Vec<u32>,
}

impl Member {
    pub fn new(equation: &Equation, block: &Block) -> Self {
        let within = |link: &Link| Link {
            labels: link.labels.clone(),
            target: block
                .members
                .partition_point(|&member| member < link.target),
        };
        Member {
            owner: equation.owner,
            priority: equation.priority,
            links: equation.inner.iter().map(within).collect(),
            users: equation.users.iter().map(within).collect(),
            moves: Vec::new(),
        }
    }

    /// The index of the first move into a region.
    #[inline(always)]
    pub fn find(&self, state: u32, transitions: &[Transition], region: &Region) -> Option<usize> {
        let mut index = 0;
        for link in &self.links {
            let Some(labels) = &link.labels else {
                if region.contains(link.target, state) {
                    return Some(index);
                }
                index += 1;
                continue;
            };
            for transition in transitions {
                let is_move = labels.contains(transition.label.0);
                if is_move & region.contains(link.target, transition.target.0) {
                    return Some(index);
                }
                index += usize::from(is_move);
            }
        }
        None
    }

    /// The number of moves into a region.
    pub fn count(&self, state: u32, transitions: &[Transition], region: &Region) -> usize {
        let count = |link: &Link| match &link.labels {
            None => usize::from(region.contains(link.target, state)),
            Some(labels) => (transitions.iter())
                .filter(|step| {
                    labels.contains(step.label.0) & region.contains(link.target, step.target.0)
                })
                .count(),
        };
        self.links.iter().map(count).sum()
    }

    #[inline(always)]
    pub fn choose(&mut self, state: u32, index: usize, view: &View) -> Result<(), Error> {
        if let [Link { labels: None, .. }] = self.links[..] {
            return Ok(());
        } else if self.moves.is_empty() {
            self.moves = limits::filled(0, view.state_count())?;
        }
        limits::STORED_POSITIONS.check(index as u64)?;
        self.moves[state as usize] = index as u32 + 1;
        Ok(())
    }

    /// Chooses a move within `region` in each of its states. This member has the index `own`.
    pub fn stay(&mut self, own: usize, region: &Region, view: &View) -> Result<(), Error> {
        region.states(own).try_for_each(|state| {
            let found = self.find(state, view.successors(state), region);
            self.choose(state, found.expect("a subgame has no dead end"), view)
        })
    }
}
