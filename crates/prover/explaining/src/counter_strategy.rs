//! The environment's strategy against a specification, as evidence.
//!
//! A place is a turn of the strategy, and a step is an answer of the controller. Marks are on the
//! steps, but points have the ranks. So an answer leads to a point that has its priority, and from
//! there a move within the place leads to the turn.

use super::evidence::{Evidence, Point, STAY, Step};
use super::story::{Shape, Story};
use super::strategy::{PositionMap, Strategy};
use super::subject::Subject;
use super::{Explanation, Extent};
use anyhow::Result;
use indexmap::IndexSet;
use mucert_check::Position;
use mucert_inputs::Player;
use mucert_inputs::formula::NodeId;
use mucert_synthesis::CounterStrategy;

/// The node of a turn. That of an arrival is 1 + its priority.
const TURN: NodeId = NodeId(0);

impl<'a> Explanation<'a> {
    /// The story is the play of a controller that lasts as long as any can.
    pub fn of_counter_strategy(counter_strategy: &'a CounterStrategy<'a>) -> Result<Self> {
        let (turns, (answers, loop_start)) =
            (counter_strategy.turns(), counter_strategy.longest_play());
        let mut places = IndexSet::<_>::from_iter((0..turns.len()).map(|turn| (turn, TURN.0)));
        let all = turns.iter().flat_map(|turn| &turn.answers);
        places.extend(all.map(|answer| (answer.next, answer.priority + 1)));
        let position = |key| Position(places.get_index_of(&key).expect("it was added") as u64);
        let point = |Position(index)| Point {
            place: places[index as usize].0 as u32,
            node: NodeId(places[index as usize].1),
            owner: Player::Even,
        };
        let moves = |Position(index), moves: &mut Vec<_>| match places[index as usize] {
            (turn, 0) => {
                let answers = turns[turn].answers.iter();
                moves.extend(
                    (answers.map(|answer| position((answer.next, answer.priority + 1)))).zip(0..),
                );
            }
            (turn, _) => moves.push((position((turn, TURN.0)), STAY)),
        };
        // The inputs are part of each turn, so the winner has no choice left.
        let strategy = Strategy {
            winner: Player::Odd,
            choices: PositionMap::new(0),
        };
        let (start, bound) = ((Position(0), usize::MAX), places.len() as u64);
        let evidence = Evidence::follow(&strategy, start, bound, point, moves, |_| false)?;
        let step = |(turn, answer): (usize, usize)| Step {
            from: turn as u32,
            successor: answer as u32,
            to: turns[turn].answers[answer].next as u32,
        };
        let path = (
            answers.into_iter().map(step).collect(),
            loop_start.map_or(Shape::Trace, Shape::Lasso),
        );
        let subject = Subject::CounterStrategy(counter_strategy);
        let story = Story::of(path, Vec::new(), &subject);
        Ok(Explanation {
            subject,
            evidence,
            story,
            asked: 0,
            extent: Extent::Whole,
            shortened: false,
            abstraction: None,
        })
    }
}
