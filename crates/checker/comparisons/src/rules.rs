//! Games whose positions are too many to number in advance. They are numbered as they are met.

use mucert_format::Failure;
use mucert_kernel::{Game, Player, Position, check_strategy};
use mucert_text::{Error, limits, limits::Limit};
use std::cell::{OnceCell, RefCell};
use std::{collections::HashMap, hash::Hash};

/// Positions in the game of a comparison, and the pairs of states or weak steps that decide it.
pub const COMPARED_POSITIONS: Limit =
    Limit::new("positions or weak steps in a comparison", 1 << 26);

/// A max-parity game, like the kernel's [`Game`], in which Even must win from some positions.
pub trait Rules {
    /// A position as it is, without a number.
    type Place: Copy + Eq + Hash;

    /// Where plays start.
    fn starts(&self) -> Vec<Self::Place>;
    /// Who moves at a position, and its priority.
    fn owner_and_priority(&self, place: Self::Place) -> (Player, u32);
    /// Gives `add` the positions one move away. A choice is an index into these.
    fn moves(&self, place: Self::Place, add: impl FnMut(Self::Place));
    /// A position in the user's terms.
    fn describe(&self, place: Self::Place) -> String;
}

/// Succeeds only if Even wins from the starts by choosing as `choose` does.
pub fn check_rules<R: Rules>(
    rules: &R,
    mut choose: impl FnMut(R::Place, &[R::Place]) -> Result<usize, Failure>,
) -> Result<(), Failure> {
    let game = Numbered {
        rules,
        places: RefCell::default(),
        numbers: RefCell::default(),
        fault: OnceCell::new(),
    };
    let starts = rules.starts().into_iter().map(|start| game.position(start));
    let starts = starts.collect::<Result<Vec<_>, _>>()?;
    let outcome = check_strategy(&game, Player::Even, starts, |position, moves| {
        let moves = Vec::from_iter(moves.iter().map(|&next| game.place(next)));
        choose(game.place(position), &moves)
    });
    // After a fault the game lacked moves, so its outcome says nothing.
    (game.fault.into_inner()).map_or(outcome, |fault| Err(fault.into()))
}

struct Numbered<'a, R: Rules> {
    rules: &'a R,
    places: RefCell<Vec<R::Place>>,
    numbers: RefCell<HashMap<R::Place, u32>>,
    /// Why some position got no number. The kernel's [`Game::moves`] cannot fail.
    fault: OnceCell<Error>,
}

impl<R: Rules> Numbered<'_, R> {
    fn position(&self, place: R::Place) -> Result<Position, Error> {
        let (mut places, mut numbers) = (self.places.borrow_mut(), self.numbers.borrow_mut());
        numbers.try_reserve(1).map_err(limits::out_of_memory)?;
        let number = *numbers.entry(place).or_insert(places.len() as u32);
        if number as usize == places.len() {
            COMPARED_POSITIONS.check(u64::from(number) + 1)?;
            limits::push(&mut places, place)?;
        }
        Ok(Position(number.into()))
    }

    fn place(&self, position: Position) -> R::Place {
        self.places.borrow()[position.0 as usize]
    }
}

impl<R: Rules> Game for Numbered<'_, R> {
    fn position_bound(&self) -> u64 {
        COMPARED_POSITIONS.most()
    }

    fn owner(&self, position: Position) -> Player {
        self.rules.owner_and_priority(self.place(position)).0
    }

    fn priority(&self, position: Position) -> u32 {
        self.rules.owner_and_priority(self.place(position)).1
    }

    fn moves(&self, position: Position, moves: &mut Vec<Position>) {
        self.rules.moves(self.place(position), |next| {
            match self.fault.get().is_none().then(|| self.position(next)) {
                Some(Ok(position)) => moves.push(position),
                Some(Err(fault)) => _ = self.fault.get_or_init(|| fault),
                None => {}
            }
        });
    }

    fn describe(&self, position: Position) -> String {
        self.rules.describe(self.place(position))
    }
}
