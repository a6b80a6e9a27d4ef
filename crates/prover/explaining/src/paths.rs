//! The evidence for a formula with path quantifiers.
//!
//! Where a play reaches a quantifier, it goes on along the winner's path or, if the winner claims
//! all paths, along any that the loser picks. A formula that is a single quantifier is told
//! from its certificate. Any other is solved again, as the paths lie deep in the choices.

use super::added;
use super::evidence::{self, Evidence, Point, STAY};
use super::findings::Finding;
use super::obligations;
use super::strategy;
use super::subformulas::Subformulas;
use anyhow::{Result, ensure};
use mucert_check::{Certificate, Game, Kind, Position, Product};
use mucert_inputs::formula::{Core, Node, NodeId};
use mucert_inputs::{Model, Player, StateId};
use mucert_solving::engine::{Engine, Strategies};
use mucert_solving::linear::{End, Found, Solver, is_quantifier};
use std::collections::{HashMap, HashSet};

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
    whole: &Subformulas,
    from: StateId,
    budget: usize,
) -> Result<(Evidence, Subformulas)> {
    let (core, winner) = (&whole.core, strategy::winner_from(certificate, from)?);
    let (mut solver, mut recalled) = (Solver::new(model, core, Engine::Auto, 1), None);
    if certificate.kind == Kind::InitialState && is_quantifier(core, core.root()) {
        recalled = Some(solver.recall(winner, certificate.choices[winner as usize].clone())?);
    } else {
        let found = solver.solve(&[from])?[0];
        ensure!(
            found == winner,
            "solving again gives another verdict than the certificate's"
        );
    }
    let (cut, old) = solver.cut(core.root())?;
    let game = Product::new(model, &cut)?;
    let mut strategies = solver.strategies((&cut, &game), from != model.initial())?;
    let mut start = game.position(from, cut.root());
    let mut told = whole.cut(model, cut.clone(), &old);
    // The paths that were found from all states at once are longer than they need be.
    let mut nearest = None;
    if let Some(wrapper) = &told.wrapper {
        let choose = |at| Some(strategies.choose(game.state(at), game.node(at)));
        start = wrapper.enter((model, &cut, &game), (start, winner), choose);
        let node = old[game.node(start).0 as usize];
        if is_quantifier(core, node) && solver.found(node).runner() == winner {
            if from == model.initial() && winner == Player::Odd {
                let best = best_start(model, solver.found(node)).unwrap_or(game.state(start));
                start = game.position(best, game.node(start));
            }
            let found = Found::new(model, &solver.formula(node)?, &[game.state(start)])?;
            nearest = Some((node, found));
        }
    }
    let (strategy, mut ends) =
        strategy::of_engine(&game, winner, start, &mut strategies, |node| {
            is_quantifier(core, old[node.0 as usize])
        })?;
    drop(strategies);
    ends.dedup();

    let (mut quantifiers, mut runs, mut bound) =
        (HashMap::new(), Vec::new(), game.position_bound());
    for (&old, node) in old
        .iter()
        .zip((0..).map(NodeId))
        .filter(|it| is_quantifier(core, *it.0))
    {
        let nearest = nearest.as_ref().filter(|it| it.0 == old);
        let found = nearest.map_or(solver.found(old), |it| &it.1);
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
    for (&node, run) in &extended.quantifiers {
        let is_universal = told.source(node).starts_with('A');
        let remark = match (run, is_universal) {
            (Some(_), true) => "a path from there violates it",
            (Some(_), false) => "a path from there satisfies it",
            (None, true) => "every path from there satisfies it",
            (None, false) => "no path from there satisfies it",
        };
        told.ends.insert(node, Finding::remark(remark.to_owned()));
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
        let is_first = !is_after_a_step(&cut, game.node(start), run.node);
        let reasons = obligations::Reasons::new(model, whole, (node, &formula), (&walk, is_first))?;
        let mut last = run.found.first_hop(game.state(end));
        while let Some(next) = run.found.hop(last).1.filter(|_| !reasons.needs_last_step) {
            last = next;
        }
        extended.needless = (!reasons.needs_last_step).then(|| run.position(last, false));
        told.ends.insert(run.node, reasons.finding);
    }
    let point = |position| extended.point(position);
    let mut in_game = evidence::game_moves(model, &cut, &game);
    let moves = |position, moves: &mut _| extended.moves(position, moves, &mut in_game);
    let is_hidden = |node| told.is_guard(node);
    let evidence = Evidence::follow(&strategy, (start, budget), bound, point, moves, is_hidden)?;
    Ok((evidence, told))
}

/// Of the states that an added start leads to, the one with the shortest path. A trace goes first.
fn best_start(model: &Model, found: &Found) -> Option<StateId> {
    let initial = added::initial_states(model);
    let starts = found
        .starts()
        .filter(|it| initial.binary_search(it).is_ok());
    starts.min_by_key(|&state| {
        let walk = found.walks(&[state]).remove(0);
        (walk.end != End::Open, walk.steps.len())
    })
}

/// Whether a play from the node `start` can take a step before it reaches the node `end`.
fn is_after_a_step(core: &Core, start: NodeId, end: NodeId) -> bool {
    let (mut waiting, mut seen) = (vec![(start, false)], HashSet::new());
    while let Some((id, has_stepped)) = waiting.pop() {
        let node = &core.nodes()[id.0 as usize];
        let is_later = has_stepped || matches!(node, Node::Box(..) | Node::Diamond(..));
        if seen.insert((id, has_stepped)) {
            waiting.extend(node.operands().iter().map(|&it| (it, is_later)));
        }
    }
    seen.contains(&(end, true))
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
