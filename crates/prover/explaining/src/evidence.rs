//! The part of the game that a strategy allows: the winner's choices, and all the loser's moves.

use super::strategy::{PositionMap, Strategy};
use mucert_check::{Game, Position, Product};
use mucert_graphs::Adjacency;
use mucert_inputs::formula::{Core, Node, NodeId};
use mucert_inputs::{Error, Model, ParityGame, Player, VertexId, limits};

/// A position of the evidence.
#[derive(Clone, Copy)]
pub(super) struct Point {
    /// The state of a model, or the vertex of a game.
    pub place: u32,
    /// Means nothing in a game.
    pub node: NodeId,
    pub owner: Player,
}

impl Point {
    pub fn of(game: &Product, position: Position) -> Self {
        Point {
            place: game.state(position).0,
            node: game.node(position),
            owner: game.owner(position),
        }
    }
}

/// What appends the moves of a position, each with the index of its transition, or `STAY`.
pub(super) fn game_moves(
    model: &Model,
    core: &Core,
    game: &Product,
) -> impl FnMut(Position, &mut Vec<(Position, u32)>) {
    let mut targets = Vec::new();
    move |position, moves| {
        game.moves(position, &mut targets);
        match &core.nodes()[game.node(position).0 as usize] {
            Node::Box(labels, _) | Node::Diamond(labels, _) => {
                let all = model.successors(game.state(position)).iter().zip(0..);
                let matching = all.filter(|(step, _)| labels.contains(step.label.0));
                moves.extend(targets.drain(..).zip(matching.map(|(_, index)| index)));
            }
            _ => moves.extend(targets.drain(..).map(|target| (target, STAY))),
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Move {
    /// An index into [`Evidence::points`].
    pub to: u32,
    /// The index among its place's successors, or `STAY` for a move within the formula.
    pub successor: u32,
}

pub(super) const STAY: u32 = u32::MAX;

/// A transition of the model, or an edge of the game.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Step {
    pub from: u32,
    /// The index among the successors of `from`.
    pub successor: u32,
    pub to: u32,
}

/// The places and steps that the evidence has, each once.
pub(super) struct Used {
    /// Nearest first, so the start is first.
    pub places: Vec<u32>,
    /// In the order of the input.
    pub steps: Vec<Step>,
}

impl Used {
    pub fn steps_from(&self, place: u32) -> &[Step] {
        let first = self.steps.partition_point(|step| step.from < place);
        &self.steps[first..self.steps.partition_point(|step| step.from <= place)]
    }
}

pub(super) struct Evidence {
    pub winner: Player,
    /// In breadth-first order from the start.
    pub points: Vec<Point>,
    /// By point. Points past these were not followed.
    moves: Adjacency<Move>,
}

impl Evidence {
    /// `moves` has those of the first points.
    pub fn new(winner: Player, points: Vec<Point>, moves: Adjacency<Move>) -> Self {
        Evidence {
            winner,
            points,
            moves,
        }
    }

    /// Follows at most `budget` positions, and none whose node is hidden.
    pub(crate) fn of_model(
        (model, core, game): (&Model, &Core, &Product),
        strategy: &Strategy,
        (start, budget): (Position, usize),
        is_hidden: impl Fn(NodeId) -> bool,
    ) -> Result<Self, Error> {
        let point = |position| Point::of(game, position);
        let (moves, bound) = (game_moves(model, core, game), game.position_bound());
        Self::follow(strategy, (start, budget), bound, point, moves, is_hidden)
    }

    pub fn of_game(game: &ParityGame, strategy: &Strategy, from: VertexId) -> Result<Self, Error> {
        let position = |vertex: &VertexId| Position(vertex.0.into());
        let point = |Position(vertex)| Point {
            place: vertex as u32,
            node: NodeId(0),
            owner: game.owner(VertexId(vertex as u32)),
        };
        let moves = |Position(vertex), moves: &mut Vec<(Position, u32)>| {
            let successors = game.successors(VertexId(vertex as u32));
            moves.extend(successors.iter().map(position).zip(0..));
        };
        let bound = game.vertex_count() as u64;
        let start = (position(&from), usize::MAX);
        Self::follow(strategy, start, bound, point, moves, |_| false)
    }

    pub fn follow(
        strategy: &Strategy,
        (start, budget): (Position, usize),
        bound: u64,
        point: impl Fn(Position) -> Point,
        mut all_moves: impl FnMut(Position, &mut Vec<(Position, u32)>),
        is_hidden: impl Fn(NodeId) -> bool,
    ) -> Result<Self, Error> {
        let mut this = Evidence::new(strategy.winner, vec![point(start)], Adjacency::default());
        let mut indices = PositionMap::new(bound);
        indices.insert(start, 0)?;
        let (mut waiting, mut moves) = (std::collections::VecDeque::from([start]), Vec::new());
        while let Some(position) = waiting
            .pop_front()
            .filter(|_| this.moves.entries().len() < budget)
        {
            let here = this.points[this.moves.len()];
            moves.clear();
            all_moves(position, &mut moves);
            let mut allowed = &moves[..];
            if here.owner == this.winner && moves.len() > 1 {
                let choice = strategy.choices.get(position);
                match choice.and_then(|choice| moves.get(choice as usize)) {
                    Some(chosen) => allowed = std::slice::from_ref(chosen),
                    None => break,
                }
            }
            for &(next, successor) in allowed {
                let to = indices.get(next).unwrap_or(this.points.len() as u32);
                if to as usize == this.points.len() {
                    let reached = point(next);
                    if is_hidden(reached.node) {
                        continue;
                    }
                    limits::STORED_POSITIONS.check(u64::from(to) + 1)?;
                    limits::push(&mut this.points, reached)?;
                    indices.insert(next, to)?;
                    waiting.push_back(next);
                }
                limits::push(this.moves.entries_mut(), Move { to, successor })?;
            }
            this.moves.end_list()?;
        }
        Ok(this)
    }

    /// The place where every play starts.
    pub fn start(&self) -> u32 {
        self.points[0].place
    }

    pub fn point(&self, index: u32) -> Point {
        self.points[index as usize]
    }

    /// Whether every position was followed.
    pub fn is_whole(&self) -> bool {
        self.moves.len() == self.points.len()
    }

    /// The moves from a point, or `None` if it was not followed.
    pub fn moves(&self, index: u32) -> Option<&[Move]> {
        ((index as usize) < self.moves.len()).then(|| self.moves.of(index))
    }

    /// The step that a move from the point `index` takes, unless it stays in its place.
    pub fn step(&self, index: u32, taken: Move) -> Option<Step> {
        (taken.successor != STAY).then(|| Step {
            from: self.point(index).place,
            successor: taken.successor,
            to: self.point(taken.to).place,
        })
    }

    pub fn used(&self) -> Used {
        let mut places: Vec<u32> = self.points.iter().map(|point| point.place).collect();
        let mut seen = vec![false; places.iter().max().map_or(0, |&last| last as usize + 1)];
        places.retain(|&place| !std::mem::replace(&mut seen[place as usize], true));
        let mut steps = Vec::new();
        for index in 0..self.points.len() as u32 {
            let moves = self.moves(index).unwrap_or_default();
            steps.extend(moves.iter().filter_map(|&taken| self.step(index, taken)));
        }
        steps.sort_unstable();
        steps.dedup();
        Used { places, steps }
    }
}
