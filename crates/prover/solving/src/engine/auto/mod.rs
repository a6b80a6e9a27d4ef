//! The fast engine.
//!
//! The formula becomes `equations`, grouped into blocks. `blocks` solves them bottom-up on the
//! positions in `reach` of the claim, handing what alternates to `alternating`. Small `view`s of
//! the model are tried before the whole. `choices` and `shortest` turn the result into moves.

mod alternating;
mod blocks;
mod choices;
mod equations;
mod reach;
mod row;
mod shortest;
mod sweeps;
mod view;

use super::{Strategies, may_choose};
use blocks::Solved;
use choices::Choices;
use equations::Equations;
use mucert_check::Product;
use mucert_inputs::formula::Core;
use mucert_inputs::{Error, Model, Player};
use view::View;

/// Each neighbourhood is so many times the size of the one before, and the model of the last.
/// Each is solved twice, so together they add less than a seventh to the work.
const GROWTH: usize = 16;

/// Solves the game from the initial state, or from all states.
pub(crate) fn solve<'a>(
    model: &'a Model,
    core: &Core,
    game: &Product,
    all_states: bool,
    threads: usize,
) -> Result<impl Strategies + use<'a>, Error> {
    let equations = Equations::new(core, game);
    let size = model.state_count() + model.transition_count();
    let fractions = std::iter::successors(Some(size / GROWTH), |size| Some(size / GROWTH));
    let budgets: Vec<usize> = fractions
        .take_while(|&size| size > 1 && !all_states)
        .collect();
    for &budget in budgets.iter().rev() {
        let Some(view) = View::near_initial(model, budget)? else {
            continue;
        };
        // Who wins although every play that leaves the view counts as lost, wins the real game.
        for winner in [Player::Odd, Player::Even] {
            let solved = Solved::new(&equations, &view, [view.initial()], winner.other())?;
            if solved.winner(&equations.root, view.initial(), &view) != Some(winner) {
                continue;
            }
            let trace = shortest::search(&equations, &view, &solved, winner)?;
            // A shorter trace might leave the view, unless this one stays well inside.
            if trace.steps + equations.lookahead <= view.radius() {
                return Ok(Choices::new(equations, view, solved, trace));
            }
            break;
        }
    }

    let view = View::whole(model, threads);
    let initial = view.initial();
    let starts = match all_states {
        true => 0..model.state_count() as u32,
        false => initial..initial + 1,
    };
    let solved = Solved::new(&equations, &view, starts, Player::Even)?;
    let winner = solved.winner(&equations.root, initial, &view);
    let winner = winner.expect("it is solved");
    let trace = match may_choose(core, winner) {
        true => shortest::search(&equations, &view, &solved, winner)?,
        false => shortest::Trace::default(),
    };
    Ok(Choices::new(equations, view, solved, trace))
}
