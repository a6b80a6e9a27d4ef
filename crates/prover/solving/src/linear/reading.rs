//! Reads the evidence for a formula that is a single `A[…]` or `E[…]`, in place of solving it.

use super::{End, Found, Solver, Walk};
use mucert_check::linear::{PathFormula, Paths, read_states};
use mucert_check::{Bits, Failure};
use mucert_inputs::Player;
use mucert_inputs::formula::Set;

impl Solver<'_> {
    /// `bits` are the choices of `winner`, for the initial state alone. Returns the path formula.
    pub fn recall(&mut self, winner: Player, mut bits: Bits) -> Result<PathFormula, Failure> {
        let (model, root, count) = (self.model, self.core.root(), self.model.state_count());
        let formula = PathFormula::new(model, self.core, root, |_| {
            let won = read_states(&mut bits, count as u32)?;
            Ok(Set::of(
                count,
                winner == Player::Odd,
                won.into_iter().flatten(),
            ))
        })?;
        let (mut choices, mut state, mut steps) = (Vec::new(), model.initial(), Vec::new());
        if formula.existential_player == winner {
            Paths::default().add(model, state, |options| {
                bits.choice(options).inspect(|&choice| choices.push(choice))
            })?;
        }
        let end = choices.pop().and_then(|point| point.checked_sub(1));
        for &index in choices.iter().step_by(2) {
            steps.push((state, index as u32));
            state = model
                .successors(state)
                .get(index)
                .map_or(state, |step| step.target);
        }
        let walk = Walk {
            steps,
            end: end.map_or(End::Open, End::Joins),
        };
        self.found.insert(
            root,
            (Found::of(formula.existential_player, walk)?, Vec::new()),
        );
        self.holds
            .insert(root, Set::of(count, winner == Player::Even, []));
        Ok(formula)
    }
}
