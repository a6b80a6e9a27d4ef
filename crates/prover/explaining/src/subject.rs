//! Words for a model with its formula, for a game, or for a specification without a controller.
//! Every `String` from here is safe to print.

use super::added::STUTTER;
use super::evidence::{Point, Step};
use super::parameters::Valuation;
use super::space::Space;
use super::subformulas::{Operator, Subformulas, actions};
use super::vertex_names::VertexNames;
use mucert_check::Parity;
use mucert_inputs::formula::{Node, NodeId};
use mucert_inputs::{ParityGame, Player, StateId, VertexId, escape};
use mucert_synthesis::CounterStrategy;
use mucert_vocabulary::clip;

pub(super) enum Subject<'a> {
    Model(Space<'a>, Box<Subformulas>),
    Game(&'a ParityGame, Parity, VertexNames),
    /// The node of a point is 1 + the priority of the answer that has just led to it, or else 0.
    CounterStrategy(&'a CounterStrategy<'a>),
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
            Subject::Model(space, _) => space.key(place),
            Subject::Game(game, ..) => game.id(VertexId(place)),
            Subject::CounterStrategy(counter_strategy) => {
                counter_strategy.turns()[place as usize].state as u32
            }
        }
    }

    /// The name of a place, or its number. A game's names need not differ, so they follow the id.
    pub fn short_name(&self, place: u32) -> String {
        let number = self.number(place);
        match self {
            Subject::Model(space, _) => space.name(place),
            Subject::Game(.., names) => match names.get(number) {
                Some(name) => format!("{number} \"{}\"", escape(name)),
                None => number.to_string(),
            },
            Subject::CounterStrategy(counter_strategy) => escape(
                counter_strategy
                    .title(place as usize)
                    .trim_start_matches("state "),
            ),
        }
    }

    pub fn name(&self, place: u32) -> String {
        match self {
            Subject::Model(..) | Subject::CounterStrategy(_) => {
                format!("state {}", self.short_name(place))
            }
            Subject::Game(..) => format!("vertex {}", self.short_name(place)),
        }
    }

    /// The parameters of a state that differ from those of `before`, the priority and the owner
    /// of a vertex, or what breaks the specification.
    pub fn details(&self, place: u32, before: Option<u32>) -> Valuation {
        match (self, before) {
            (Subject::Model(Space::Played(trail), _), _) => trail.tokens.valuation(place, before),
            (Subject::Model(Space::Listed(_, Some(tokens)), _), _) => {
                tokens.valuation(place, before)
            }
            (Subject::Model(Space::Listed(model, None), _), None) => {
                Valuation::of(model, StateId(place), |_| true)
            }
            (Subject::Model(Space::Listed(model, None), _), Some(before)) => {
                Valuation::changed(model, StateId(before), StateId(place))
            }
            (Subject::Game(game, ..), _) => Valuation {
                values: vec![
                    format!("priority {}", game.priority(VertexId(place))),
                    format!("{} moves", player_name(game.owner(VertexId(place)))),
                ],
                zeros: Vec::new(),
            },
            (Subject::CounterStrategy(counter_strategy), _) => Valuation {
                values: Vec::from_iter(counter_strategy.remark(place as usize)),
                zeros: Vec::new(),
            },
        }
    }

    /// Whether a vertex is Odd's.
    pub fn is_odds(&self, place: u32) -> bool {
        matches!(self, Subject::Game(game, ..) if game.owner(VertexId(place)) == Player::Odd)
    }

    pub fn stutters(&self, step: Step) -> bool {
        step.from == step.to && self.label(step) == Some(STUTTER)
    }

    /// What a step does. It is empty in a game.
    pub fn action(&self, step: Step) -> String {
        match self {
            Subject::CounterStrategy(counter_strategy) => {
                counter_strategy.letter(step.from as usize, step.successor as usize)
            }
            _ if self.stutters(step) => "stutters for ever".to_owned(),
            Subject::Model(space, _) => {
                (space.caption(step)).unwrap_or_else(|| escape(space.label(step)))
            }
            _ => String::new(),
        }
    }

    /// The label of a transition, as in the file. The edges of a game have none.
    pub fn label(&self, step: Step) -> Option<&str> {
        match self {
            Subject::Model(space, _) => Some(space.label(step)),
            _ => None,
        }
    }

    /// The number of transitions that a step stands for.
    pub fn length(&self, step: Step) -> u128 {
        match self {
            Subject::Model(space, _) => space.length(step),
            _ => 1,
        }
    }

    /// Of the points on a cycle, one of the highest rank decides who wins it.
    pub fn rank(&self, point: Point) -> i64 {
        match self {
            Subject::Model(_, formula) => match formula.node(point.node) {
                Node::Mu(depth, _) => 2 * i64::from(*depth) + 1,
                Node::Nu(depth, _) => 2 * i64::from(*depth),
                _ => formula.ends.contains_key(&point.node).into(),
            },
            Subject::Game(game, Parity::Max, _) => game.priority(VertexId(point.place)).into(),
            Subject::Game(game, Parity::Min, _) => -i64::from(game.priority(VertexId(point.place))),
            Subject::CounterStrategy(_) => point.node.0.into(),
        }
    }

    /// Why a play is lost at a point without moves.
    pub fn why_stuck(&self, point: Point) -> String {
        let place = self.name(point.place);
        if let Subject::CounterStrategy(counter_strategy) = self {
            return counter_strategy.why_stuck(point.place as usize);
        }
        let Subject::Model(space, formula) = self else {
            let owner = player_name(point.owner);
            return format!("{owner} has no move at {place}, and who cannot move loses.");
        };
        let (node, state) = (point.node, point.place);
        if formula.ends.contains_key(&node) {
            return why_path(space, formula, point);
        } else if formula.is_constant(node)
            && (formula.is_literal(node) || formula.is_partial(node))
        {
            let verb = match point.owner {
                Player::Even => "forbids",
                Player::Odd => "accepts",
            };
            return format!("The formula {verb} getting to {place} this way.");
        }
        let mut finding = formula.finding(space, node, &[state]);
        if let Some(lack) = lack(space, formula, point) {
            let claim = formula.claim(node, &formula.text(node, space));
            return format!("In {place} {lack}, so {claim}.");
        }
        finding.when = format!("In {place},");
        finding.because = formula.folded(space, node);
        finding.paragraph()
    }

    /// Why a play is lost that goes round a cycle on which this point has the highest rank.
    pub fn why_cycle(&self, point: Point) -> String {
        match self {
            Subject::Model(space, formula) if formula.ends.contains_key(&point.node) => {
                why_path(space, formula, point)
            }
            Subject::Model(_, formula) => {
                let claim = formula.claim(point.node, formula.source(point.node));
                format!("So {claim}: {}.", looping(formula, point.node))
            }
            Subject::CounterStrategy(counter_strategy) => {
                counter_strategy.why_cycle(point.node.0 - 1)
            }
            Subject::Game(game, parity, _) => {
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

fn why_path(space: &Space, formula: &Subformulas, Point { node, .. }: Point) -> String {
    let mut finding = formula.finding(space, node, &[]);
    finding.when = "Where it is asked,".to_owned();
    finding.rest_on(&formula.ends[&node]);
    finding.paragraph()
}

/// Why a point has no move: what its state lacks for a modality, or that it lies in a region.
pub(super) fn lack(space: &Space, formula: &Subformulas, point: Point) -> Option<String> {
    if space.hands_over(point) {
        return Some("the regions below settle it".to_owned());
    }
    let (Node::Box(labels, _) | Node::Diamond(labels, _)) = formula.node(point.node) else {
        return None;
    };
    let what = match space.is_deadlock(point.place) {
        _ if formula.is_added(point.node) => return None,
        true => "at all (a deadlock)".to_owned(),
        false => format!("that matches `{}`", clip(&actions(labels, space), 400)),
    };
    Some(format!("there is no transition {what}"))
}

/// What it means that a fixpoint decides a loop.
pub(super) fn looping(formula: &Subformulas, node: NodeId) -> &'static str {
    let is_greatest = matches!(formula.node(node), Node::Nu(..));
    let is_written = formula.operator(node) == Operator::Fixpoint;
    match (formula.value(node).unwrap_or(is_greatest), is_written) {
        (false, true) => "it is a least fixpoint, which has to end, and a loop unfolds it for ever",
        (true, true) => "it is a greatest fixpoint, so a loop may unfold it for ever",
        (false, false) => "what it waits for never comes",
        (true, false) => "it goes on for ever, and nothing goes wrong",
    }
}
