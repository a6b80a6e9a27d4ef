//! Words for a model with its formula, or for a game. Every `String` from here is safe to print.
//!
//! A subformula may stand under a negation, so nothing here calls its text true or false:
//! it settles the play for or against the property.

use super::evidence::{Point, Step};
use super::obligations::side;
use super::subformulas::{Subformulas, actions};
use crate::statement::clip;
use mucert_check::Parity;
use mucert_inputs::formula::Node;
use mucert_inputs::{Model, ParityGame, Player, StateId, VertexId, escape};

pub(super) enum Subject<'a> {
    Model(&'a Model, Box<Subformulas>),
    Game(&'a ParityGame, Parity),
}

pub(super) fn player_name(player: Player) -> &'static str {
    match player {
        Player::Even => "Even",
        Player::Odd => "Odd",
    }
}

impl Subject<'_> {
    /// The number that the user's file gives to a place.
    pub fn number(&self, place: u32) -> u32 {
        match self {
            Subject::Model(model, _) => model.state_number(StateId(place)),
            Subject::Game(game, _) => game.id(VertexId(place)),
        }
    }

    pub fn name(&self, place: u32) -> String {
        match self {
            Subject::Model(..) => format!("state {}", self.number(place)),
            Subject::Game(..) => format!("vertex {}", self.number(place)),
        }
    }

    /// The parameters of a state that differ from those of `before`, or the priority and the
    /// owner of a vertex.
    pub fn details(&self, place: u32, before: Option<u32>) -> Vec<String> {
        match self {
            Subject::Model(model, _) => {
                let parameters = model.parameters().iter().enumerate();
                let shown = parameters.filter_map(|(index, parameter)| {
                    let value = |place| model.value(StateId(place), index);
                    let text = parameter.values.get(value(place))?;
                    let changed = before.map(value) != Some(value(place));
                    changed.then(|| escape(&format!("{} = {text}", parameter.name)))
                });
                shown.collect()
            }
            Subject::Game(game, _) => vec![
                format!("priority {}", game.priority(VertexId(place))),
                format!("{} moves", player_name(game.owner(VertexId(place)))),
            ],
        }
    }

    /// The label of a transition, as in the file. The edges of a game have none.
    pub fn label(&self, step: Step) -> Option<&str> {
        let Subject::Model(model, _) = self else {
            return None;
        };
        let transition = model.successors(StateId(step.from))[step.successor as usize];
        Some(&model.labels()[transition.label.0 as usize])
    }

    /// Of the points on a cycle, one of the highest rank decides who wins it.
    pub fn rank(&self, point: Point) -> i64 {
        match self {
            Subject::Model(_, formula) => match formula.node(point.node) {
                Node::Mu(depth, _) => 2 * i64::from(*depth) + 1,
                Node::Nu(depth, _) => 2 * i64::from(*depth),
                _ => formula.ends.contains_key(&point.node).into(),
            },
            Subject::Game(game, Parity::Max) => game.priority(VertexId(point.place)).into(),
            Subject::Game(game, Parity::Min) => -i64::from(game.priority(VertexId(point.place))),
        }
    }

    /// Why a play is lost at a point without moves.
    pub fn why_stuck(&self, point: Point) -> String {
        let place = self.name(point.place);
        let Subject::Model(model, formula) = self else {
            let owner = player_name(point.owner);
            return format!("{owner} has no move at {place}, and who cannot move loses.");
        };
        if let Some(why) = formula.ends.get(&point.node) {
            return why.clone();
        }
        let side = side(point.owner.other());
        let text = formula.text(point.node, model);
        let quoted = formula.quote(point.node, &text);
        match formula.node(point.node) {
            Node::Box(labels, _) | Node::Diamond(labels, _) => {
                let lack = match model.successors(StateId(point.place)) {
                    [] => "at all (a deadlock)".to_owned(),
                    _ => format!("that matches `{}`", clip(&actions(labels, model), 70)),
                };
                format!("In {place} there is no transition {lack}, so {quoted} decides {side}.")
            }
            _ if matches!(&*text, "true" | "false") => {
                let verb = match point.owner {
                    Player::Even => "forbids",
                    Player::Odd => "accepts",
                };
                format!(
                    "The formula comes to {quoted} in {place}: it {verb} getting there this way."
                )
            }
            _ => format!("In {place}, {quoted} decides {side}."),
        }
    }

    /// Why a play is lost that goes round a cycle on which this point has the highest rank.
    pub fn why_cycle(&self, point: Point) -> String {
        match self {
            Subject::Model(_, formula) if let Some(why) = formula.ends.get(&point.node) => {
                why.clone()
            }
            Subject::Model(_, formula) => {
                let quoted = formula.quote(point.node, formula.source(point.node));
                let meaning = match formula.node(point.node) {
                    Node::Mu(..) => {
                        "least fixpoint, so it has to end: what it waits for never comes"
                    }
                    _ => "greatest fixpoint, so it may go on for ever: nothing ever goes wrong",
                };
                format!("A loop unfolds {quoted} again and again. Here that is a {meaning}.")
            }
            Subject::Game(game, parity) => {
                let priority = game.priority(VertexId(point.place));
                let (place, winner) = (self.name(point.place), player_name(Player::of(priority)));
                let most = match parity {
                    Parity::Max => "largest",
                    Parity::Min => "smallest",
                };
                let kind = winner.to_lowercase();
                format!(
                    "The {most} priority on the loop is {priority}, at {place}. \
                     It is {kind}, so {winner} wins."
                )
            }
        }
    }
}
