//! From the game of a core formula to its winners and their choices.

use crate::engine::{self, Engine, Strategies};
use crate::error::{Error, own_fault};
use crate::linear::Solver;
use crate::writer::{self, BitString};
use mucert_check::{Failure, Product};
use mucert_inputs::formula::Core;
use mucert_inputs::{Model, Player, StateId};
use std::time::Instant;

/// The winners of the claimed states, and their choices as the certificate holds them.
pub(crate) struct Played {
    pub winners: Vec<Player>,
    pub choices: [BitString; 2],
    pub solved: Instant,
    /// Those of the core formula.
    pub warnings: Vec<String>,
}

impl Played {
    pub fn new(
        model: &Model,
        core: &Core,
        engine: Engine,
        all_states: bool,
        threads: usize,
    ) -> Result<Self, Error> {
        let claimed = engine::claimed(model, all_states);
        if core.has_paths() {
            let solver = Solver::new(model, core, engine, threads);
            return Played::with_paths(solver, core, claimed.collect()).map_err(own_fault);
        }
        let game = Product::new(model, core)?;
        let strategies = engine.solve(model, (core, &game), all_states, threads)?;
        Played::encode((model, core, &game), claimed, strategies)
    }

    fn with_paths(mut solver: Solver, core: &Core, claimed: Vec<StateId>) -> Result<Self, Failure> {
        let winners = solver.solve(&claimed)?;
        let solved = Instant::now();
        let [even, odd] = [Player::Even, Player::Odd].map(|player| {
            let won = claimed
                .iter()
                .zip(&winners)
                .filter(|&(_, winner)| *winner == player);
            solver.evidence(player, won.map(|(state, _)| *state).collect())
        });
        Ok(Played {
            winners,
            choices: [even?, odd?],
            solved,
            warnings: core.warnings().to_vec(),
        })
    }

    /// Takes Even's part from the game that is cautious for Even; this one is so for Odd.
    /// Says whether each state is won in its winner's game.
    pub fn complete(&mut self, even: Played) -> bool {
        let [choices, _] = even.choices;
        if even.winners.contains(&Player::Even) {
            (self.choices[0], self.warnings) = (choices, even.warnings);
        }
        self.winners == even.winners
    }

    fn encode(
        (model, core, game): (&Model, &Core, &Product),
        claimed: impl Iterator<Item = StateId> + Clone,
        mut strategies: impl Strategies,
    ) -> Result<Self, Error> {
        let solved = Instant::now();
        let winners: Vec<Player> = claimed
            .clone()
            .map(|state| strategies.winner(state))
            .collect();
        let [even, odd] = [Player::Even, Player::Odd].map(|player| {
            let won = claimed
                .clone()
                .zip(&winners)
                .filter(|&(_, &winner)| winner == player);
            let starts = won.map(|(state, _)| state);
            writer::model_choices((model, core, game), player, starts, &mut strategies)
                .map_err(own_fault)
        });
        Ok(Played {
            winners,
            choices: [even?, odd?],
            solved,
            warnings: core.warnings().to_vec(),
        })
    }
}
