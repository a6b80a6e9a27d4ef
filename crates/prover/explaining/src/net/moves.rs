//! The moves between the claims of a witness, read off their proofs.

use anyhow::{Context, Result};
use mucert_inputs::Player;
use mucert_nets::TransitionId;
use mucert_regions::{Arena, Lemmas, Node, Rule, Rules};
use std::collections::BTreeSet;

/// Who picks the steps of a move.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Force {
    /// The winner picks all of them, where they are enabled.
    Must,
    /// Some step is any one that is enabled.
    May,
}

/// A play goes from some markings of one claim to another claim.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Move {
    pub claims: [usize; 2],
    pub force: Force,
    /// In their order. There may be none.
    pub steps: Vec<TransitionId>,
}

/// The lemmas must have been checked.
pub(super) fn of(arena: &Arena, winner: Player, lemmas: &Lemmas) -> Result<BTreeSet<Move>> {
    let (mut rules, mut moves) = (Rules::new(arena), BTreeSet::new());
    for invariant in &lemmas.invariants {
        rules.assume(invariant.constraint.clone());
    }
    for (index, claim) in lemmas.claims.iter().enumerate() {
        let mut open = vec![(rules.goal(claim.node, &claim.region)?, Force::Must)];
        let mut proof = claim.proof.iter();
        while let Some((goal, mut force)) = open.pop() {
            if goal.region.is_empty() {
                continue;
            }
            let rule = proof
                .next()
                .context("the certificate has too few rules: make it again")?;
            match (rule, goal.node.map(|node| arena.node(node))) {
                (Rule::Follow, Some(Node::Step(..))) | (Rule::StepOrStop(_), _) => {
                    force = Force::May
                }
                (Rule::Cover(target), _) => {
                    let (claims, steps) = ([index, *target], goal.fired.clone());
                    moves.insert(Move {
                        claims,
                        force,
                        steps,
                    });
                }
                _ => {}
            }
            let left = rules.apply(winner, &lemmas.claims, &goal, rule)?;
            open.extend(left.into_iter().rev().map(|next| (next, force)));
        }
    }
    Ok(moves)
}
