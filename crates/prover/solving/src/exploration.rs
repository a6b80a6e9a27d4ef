//! Chooses how a formula is unfolded. The certificate names the choice, so this is not trusted.

use crate::error::Error;
use crate::played::Played;
use crate::writer::Unfolding;
use mucert_inputs::formula::{Core, Exploration, Property};
use mucert_inputs::{ErrorKind, Model, Player};

/// Parameters that take more nodes than this are likely to be bounded by the model alone.
const PLAIN: Exploration = Exploration::Plain { budget: 10_000 };

/// Plain exploration comes first, as its cost does not grow with the model. What it cannot
/// evaluate, or finds too large, the model may never reach. And what the model does reach may
/// not matter: then one player wins although it counts against that player.
pub(crate) fn decide(
    property: &Property,
    model: &Model,
    all_states: bool,
    play: impl Fn(&Core) -> Result<Played, Error>,
) -> Result<(Played, Unfolding), Error> {
    let mut refusals = Vec::new();
    for exploration in [PLAIN, Exploration::Guided { all_states }] {
        match property.instantiate(model, exploration) {
            Ok(core) => return Ok((play(&core)?, Unfolding::new(exploration, false, &core))),
            Err(error) if error.kind() == ErrorKind::Invalid => return Err(error.into()),
            Err(error) => refusals.push((exploration, error)),
        }
    }
    // A parameter that grew along the model would do so again.
    let unknown = refusals.iter().filter(|(exploration, error)| {
        *exploration == PLAIN || error.kind() == ErrorKind::Unsupported
    });
    for &(exploration, _) in unknown {
        let (mut even, mut translated) = (None, 0);
        for winner in [Player::Even, Player::Odd] {
            let bound = property.bind(model, exploration);
            let Ok(core) = bound.and_then(|bound| bound.instantiate(Some(winner))) else {
                continue;
            };
            let mut played = play(&core)?;
            translated += 1;
            let decided = match even.take() {
                Some(even) => played.complete(even),
                None => played.winners.iter().all(|&own| own == winner),
            };
            if decided {
                return Ok((played, Unfolding::new(exploration, true, &core)));
            }
            even = Some(played);
        }
        // The model would guide to the same unknowns.
        if translated == 2 {
            break;
        }
    }
    Err(refusals.remove(1).1.into())
}
