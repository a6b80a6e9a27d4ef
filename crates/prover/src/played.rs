//! From the game of a core formula to its winners and their choices.

use crate::engine::{self, Engine, Strategies};
use crate::error::{Error, own_fault};
use crate::writer::{self, BitString};
use mucert_check::Product;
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
        let game = Product::new(model, core).map_err(own_fault)?;
        let claimed = match all_states {
            true => 0..model.state_count() as u32,
            false => model.initial().0..model.initial().0 + 1,
        };
        let claimed = claimed.map(StateId);
        match engine {
            Engine::Fixpoint => {
                let strategies = engine::fixpoint::solve(model, core, claimed.clone())?;
                Played::encode(&game, core, claimed, strategies)
            }
            Engine::Auto => {
                let strategies = engine::auto::solve(model, core, &game, all_states, threads)?;
                Played::encode(&game, core, claimed, strategies)
            }
        }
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
        game: &Product,
        core: &Core,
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
            let starts = won.map(|(state, _)| game.position(state, core.root()));
            writer::model_choices(game, core, player, starts, &mut strategies).map_err(own_fault)
        });
        Ok(Played {
            winners,
            choices: [even?, odd?],
            solved,
            warnings: core.warnings().to_vec(),
        })
    }
}
