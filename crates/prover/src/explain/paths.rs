//! The evidence for a formula with path quantifiers.
//!
//! Where a play reaches a quantifier, it goes on along the winner's path or, if the winner claims
//! all paths, along any that the loser picks. A formula that is a single quantifier is told
//! from its certificate. Any other is solved again, as the paths lie deep in the choices.

use super::evidence::{self, Evidence, Point, STAY};
use super::obligations;
use super::strategy;
use super::subformulas::Subformulas;
use crate::Engine;
use crate::linear::{Found, Solver, is_quantifier};
use anyhow::Result;
use mucert_check::{Certificate, Game, Kind, Position, Product};
use mucert_inputs::formula::{Core, NodeId, Property};
use mucert_inputs::{Model, Player, StateId};
use std::collections::HashMap;

/// The paths of a quantifier that the winner runs. From `first` on, each step has two positions:
/// before it, and after it if the path ends there.
struct Run<'a> {
    first: u64,
    node: NodeId,
    found: &'a Found,
}

/// The game of the formula without its path formulas, and the paths beyond it.
struct Extended<'a> {
    model: &'a Model,
    game: &'a Product<'a>,
    winner: Player,
    /// For each quantifier, the index of its run, unless the loser picks the path.
    quantifiers: HashMap<NodeId, Option<usize>>,
    runs: Vec<Run<'a>>,
    /// The position of a last step that the verdict does not need.
    needless: Option<Position>,
}

pub(super) fn evidence(
    (certificate, model): (&Certificate, &Model),
    (property, core): (Property, Core),
    from: StateId,
    budget: usize,
) -> Result<(Evidence, Subformulas)> {
    let mut solver = Solver::new(model, &core, Engine::Auto, 1);
    let (mut winner, mut recalled) = (strategy::winner_from(certificate, from)?, None);
    if certificate.kind == Kind::InitialState && is_quantifier(&core, core.root()) {
        recalled = Some(solver.recall(winner, certificate.choices[winner as usize].clone())?);
    } else {
        winner = solver.solve(&[from])?[0];
    }
    let (cut, old) = solver.cut(core.root())?;
    let game = Product::new(model, &cut)?;
    let mut strategies = solver.strategies((&cut, &game), from != model.initial())?;
    let start = game.position(from, cut.root());
    let (strategy, mut ends) =
        strategy::of_engine(&game, winner, start, &mut strategies, |node| {
            is_quantifier(&core, old[node.0 as usize])
        })?;
    drop(strategies);
    ends.dedup();

    let (mut quantifiers, mut runs, mut bound) =
        (HashMap::new(), Vec::new(), game.position_bound());
    for (&old, node) in old
        .iter()
        .zip((0..).map(NodeId))
        .filter(|it| is_quantifier(&core, *it.0))
    {
        let found = solver.found(old);
        quantifiers.insert(node, (found.runner() == winner).then_some(runs.len()));
        runs.push(Run {
            first: bound,
            node,
            found,
        });
        bound += 2 * found.hop_count() as u64;
    }
    let mut extended = Extended {
        model,
        game: &game,
        winner,
        quantifiers,
        runs,
        needless: None,
    };
    let mut told = Subformulas::new(property.clone(), cut.clone());
    for (&node, run) in &extended.quantifiers {
        let (quoted, side) = (
            told.quote(node, told.source(node)),
            obligations::side(winner),
        );
        told.ends.insert(
            node,
            match run {
                Some(_) => format!("This path decides {quoted} {side}."),
                None => format!("Every path from where {quoted} is asked decides it {side}."),
            },
        );
    }
    // A single path is told in detail.
    if let [end] = ends[..]
        && let Some(run) = extended.quantifiers[&game.node(end)].map(|it| &extended.runs[it])
    {
        let (node, walk) = (
            old[run.node.0 as usize],
            run.found.walks(&[game.state(end)]).remove(0),
        );
        let formula = recalled.map_or_else(|| solver.formula(node), Ok)?;
        let whole = Subformulas::new(property, core.clone());
        let reasons = obligations::Reasons::new(
            model,
            &whole,
            (node, &formula),
            (&walk, !solver.after_a_step().contains(&node)),
        )?;
        let mut last = run.found.first_hop(game.state(end));
        while let Some(next) = run.found.hop(last).1.filter(|_| !reasons.needs_last_step) {
            last = next;
        }
        extended.needless = (!reasons.needs_last_step).then(|| run.position(last, false));
        told.ends.insert(run.node, reasons.text);
    }
    let point = |position| extended.point(position);
    let mut in_game = evidence::game_moves(model, &cut, &game);
    let moves = |position, moves: &mut _| extended.moves(position, moves, &mut in_game);
    Ok((
        Evidence::follow(&strategy, start, bound, budget, point, moves)?,
        told,
    ))
}

impl Run<'_> {
    fn position(&self, hop: u32, is_after: bool) -> Position {
        Position(self.first + 2 * u64::from(hop) + u64::from(is_after))
    }
}

impl Extended<'_> {
    /// The run and the step of a position on a path, and whether it is after that step.
    fn on_path(&self, Position(position): Position) -> Option<(&Run<'_>, u32, bool)> {
        let run = self.runs[..self.runs.partition_point(|run| run.first <= position)].last()?;
        let offset = position - run.first;
        Some((run, (offset / 2) as u32, offset % 2 == 1))
    }

    fn point(&self, position: Position) -> Point {
        if let Some((run, hop, is_after)) = self.on_path(position) {
            let (state, index) = run.found.hop(hop).0;
            let step = self
                .model
                .successors(state)
                .get(index as usize)
                .filter(|_| is_after);
            let place = step.map_or(state, |it| it.target).0;
            return Point {
                place,
                node: run.node,
                owner: self.winner,
            };
        }
        let mut point = Point::of(self.game, position);
        match self.quantifiers.get(&point.node) {
            Some(Some(_)) => point.owner = self.winner,
            Some(None) => point.owner = self.winner.other(),
            None => {}
        }
        point
    }

    fn moves(
        &self,
        position: Position,
        moves: &mut Vec<(Position, u32)>,
        in_game: impl FnOnce(Position, &mut Vec<(Position, u32)>),
    ) {
        if let Some((run, hop, is_after)) = self.on_path(position) {
            let ((state, index), next) = run.found.hop(hop);
            let is_deadlock = self.model.successors(state).is_empty();
            if !is_after && !is_deadlock && self.needless != Some(position) {
                moves.push((run.position(next.unwrap_or(hop), next.is_none()), index));
            }
            return;
        }
        let (state, node) = (self.game.state(position), self.game.node(position));
        match self.quantifiers.get(&node) {
            Some(&Some(run)) => {
                let run = &self.runs[run];
                moves.push((run.position(run.found.first_hop(state), false), STAY));
            }
            Some(None) => {
                let targets = self.model.successors(state).iter();
                moves.extend(
                    targets
                        .map(|it| self.game.position(it.target, node))
                        .zip(0..),
                );
            }
            None => in_game(position, moves),
        }
    }
}
