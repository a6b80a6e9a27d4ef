//! One player's claims and their evidence, as `docs/reference/certificate-format.md` orders them.

use super::{Solver, Walk, is_quantifier};
use crate::writer::{self, BitString};
use mucert_check::{Failure, Product};
use mucert_inputs::formula::{NodeId, Set};
use mucert_inputs::{Model, Player, StateId};
use std::cell::RefCell;
use std::collections::VecDeque;

/// A subformula, and the states in which the winner has to win it, in ascending order.
type Claim = (NodeId, Vec<StateId>);

impl Solver<'_> {
    /// The choices of `winner`, who wins the whole formula in `states`.
    pub(crate) fn evidence(
        &self,
        winner: Player,
        states: Vec<StateId>,
    ) -> Result<BitString, Failure> {
        let (mut bits, count) = (BitString::default(), self.model.state_count());
        let mut claims = VecDeque::from([(self.core.root(), states)]);
        while let Some(claim) = claims.pop_front() {
            if claim.1.is_empty() {
                continue;
            }
            let (assumed, choices) = match is_quantifier(self.core, claim.0) {
                true => self.of_paths(winner, claim)?,
                false => self.of_game(winner, claim)?,
            };
            for (_, states) in &assumed {
                let states = Set::of(count, false, states.iter().map(|state| state.0));
                bits.push_states(&states, count as u32);
            }
            bits.append(&choices);
            claims.extend(assumed);
        }
        Ok(bits)
    }

    /// A quantifier is assumed to be won just where a play reaches it.
    fn of_game(
        &self,
        winner: Player,
        (node, states): Claim,
    ) -> Result<(Vec<Claim>, BitString), Failure> {
        let (cut, old) = self.cut(node)?;
        let game = Product::new(self.model, &cut)?;
        let mut strategies = self.strategies((&cut, &game), states != [self.model.initial()])?;
        let reached = old
            .iter()
            .map(|&node| is_quantifier(self.core, node).then(Vec::new));
        let reached = RefCell::new(reached.collect::<Vec<_>>());
        let starts = states.iter().map(|&state| game.position(state, cut.root()));
        let choices = writer::watched_choices(&game, winner, starts, &mut strategies, |at| {
            if let Some(states) = &mut reached.borrow_mut()[game.node(at).0 as usize] {
                states.push(game.state(at));
            }
        })?;
        let assumed = old.iter().zip(reached.take());
        let assumed = assumed.filter_map(|(&node, states)| Some((node, sorted(states?))));
        Ok((assumed.collect(), choices))
    }

    fn of_paths(
        &self,
        winner: Player,
        (node, states): Claim,
    ) -> Result<(Vec<Claim>, BitString), Failure> {
        let (model, (found, atoms)) = (self.model, &self.found[&node]);
        let walks = (found.existential_player() == winner).then(|| found.walks(&states));
        // The existential player needs the state formulas only on the paths.
        let needed = match &walks {
            Some(walks) => sorted(walks.iter().flat_map(Walk::states).collect()),
            None if !atoms.is_empty() => (0..model.state_count() as u32).map(StateId).collect(),
            None => Vec::new(),
        };
        let mut assumed = Vec::new();
        for &atom in atoms {
            let holds = &self.holds[&atom];
            let won = needed
                .iter()
                .filter(|state| holds.contains(state.0) == (winner == Player::Even));
            assumed.push((atom, won.copied().collect()));
        }
        Ok((assumed, encode(model, &walks.unwrap_or_default())))
    }
}

fn sorted(mut states: Vec<StateId>) -> Vec<StateId> {
    states.sort_unstable();
    states.dedup();
    states
}

fn encode(model: &Model, walks: &[Walk]) -> BitString {
    let (mut bits, mut before) = (BitString::default(), 0);
    for walk in walks {
        walk.choices(model, before)
            .for_each(|(choice, among)| bits.push(choice, among));
        before += walk.steps.len();
    }
    bits
}
