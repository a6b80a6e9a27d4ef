//! Where the nodes of a distinguishing formula hold, worked out on the quotient as it is asked.

use mucert_check::compare::{
    COMPARED_POSITIONS, Difference, Literal, Point, Quotient, Rules, Stage,
};
use mucert_inputs::{Error, Player, limits};
use rustc_hash::FxHashMap;

pub(super) struct Truth<'a> {
    quotient: &'a Quotient,
    /// For a class, a node and a stage, whether the player who affirms the node wins.
    known: FxHashMap<(u32, u32, Stage), bool>,
}

impl<'a> Truth<'a> {
    pub fn new(quotient: &'a Quotient) -> Self {
        let known = FxHashMap::default();
        Truth { quotient, known }
    }

    pub fn holds(&mut self, game: &Difference, class: u32, claim: Literal) -> Result<bool, Error> {
        self.wins(game, (class, claim, Stage::Wait))
    }

    /// Whether Even wins from a point whose state is a class.
    pub fn wins(&mut self, game: &Difference, start: Point) -> Result<bool, Error> {
        // The points under way, each with where its untried moves start in `moves`.
        let (mut path, mut moves) = (Vec::<(Point, usize)>::new(), Vec::new());
        let mut asked = start;
        loop {
            let mut answer = self.recall(asked);
            if answer.is_none() {
                // The only cycles are the loops of divergent classes, which their priority decides.
                self.record(
                    asked,
                    Player::of(game.owner_and_priority(asked).1) == Player::Even,
                )?;
                let first = moves.len();
                let after = |action| self.quotient.after(asked.0, action);
                game.moves_by(asked, after, |next| moves.push(next));
                moves[first..].reverse();
                limits::push(&mut path, (asked, first))?;
            }
            loop {
                let Some(&(point, first)) = path.last() else {
                    return Ok(answer == Some(true));
                };
                let wanted = game.owner_and_priority(point).0 == Player::Even;
                let is_found = answer == Some(wanted);
                if !is_found && moves.len() > first {
                    asked = moves[moves.len() - 1];
                    moves.pop();
                    break;
                }
                self.record(point, is_found == wanted)?;
                answer = Some(is_found == wanted);
                moves.truncate(first);
                path.pop();
            }
        }
    }

    fn recall(&self, (class, claim, stage): Point) -> Option<bool> {
        let holds = self.known.get(&(class, claim.node, stage))?;
        Some(*holds == claim.affirmed)
    }

    fn record(&mut self, (class, claim, stage): Point, is_won: bool) -> Result<(), Error> {
        COMPARED_POSITIONS.check(self.known.len() as u64)?;
        self.known.try_reserve(1).map_err(limits::out_of_memory)?;
        (self.known).insert((class, claim.node, stage), is_won == claim.affirmed);
        Ok(())
    }
}
