//! The evidence for a formula with path quantifiers.
//!
//! Where a play reaches a quantifier, it goes on along the winner's path or, if the winner claims
//! all paths, along any that the loser picks. A formula that is a single quantifier is told
//! from its certificate. Any other is solved again, as the paths lie deep in the choices.

use super::added;
use super::course;
use super::evidence::{self, Evidence, Point, STAY};
use super::findings::Finding;
use super::strategy;
use super::subformulas::Subformulas;
use anyhow::{Result, ensure};
use mucert_check::{Certificate, Game, Kind, Position, Product};
use mucert_inputs::formula::{Core, Node, NodeId, PathOperator};
use mucert_inputs::{Model, Player, StateId};
use mucert_solving::engine::{Engine, Strategies};
use mucert_solving::linear::{End, Found, Solver, is_quantifier};
use mucert_vocabulary::formula::Form;
use mucert_vocabulary::formula::syntax::Force;
use std::collections::{HashMap, HashSet};

/// The paths of a quantifier that the winner picks. From `first` on, each step has two positions:
/// before it, and after it if the path ends there.
struct Paths<'a> {
    first: u64,
    node: NodeId,
    found: &'a Found,
}

/// The game of the formula without its path formulas, and the paths beyond it.
struct Extended<'a> {
    model: &'a Model,
    game: &'a Product<'a>,
    winner: Player,
    /// For each quantifier, the index of its paths, unless the loser picks the path.
    quantifiers: HashMap<NodeId, Option<usize>>,
    all_paths: Vec<Paths<'a>>,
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
        if is_quantifier(core, node) && solver.found(node).existential_player() == winner {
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

    let (mut quantifiers, mut all_paths, mut bound) =
        (HashMap::new(), Vec::new(), game.position_bound());
    for (&old, node) in old
        .iter()
        .zip((0..).map(NodeId))
        .filter(|(old, _)| is_quantifier(core, **old))
    {
        let nearest = nearest
            .as_ref()
            .filter(|(quantifier, _)| *quantifier == old);
        let found = nearest.map_or(solver.found(old), |(_, found)| found);
        quantifiers.insert(
            node,
            (found.existential_player() == winner).then_some(all_paths.len()),
        );
        all_paths.push(Paths {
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
        all_paths,
        needless: None,
    };
    for (&node, paths) in &extended.quantifiers {
        told.ends.insert(node, end(&told, node, paths.is_some()));
    }
    // A single path is told in detail.
    if let [end] = ends[..]
        && let Some(paths) =
            extended.quantifiers[&game.node(end)].map(|index| &extended.all_paths[index])
    {
        let (node, walk) = (
            old[paths.node.0 as usize],
            paths.found.walks(&[game.state(end)]).remove(0),
        );
        let formula = recalled.map_or_else(|| solver.formula(node), Ok)?;
        let is_first = !is_after_a_step(&cut, game.node(start), paths.node);
        let reasons = course::Reasons::new(model, whole, (node, &formula), (&walk, is_first))?;
        let mut last = paths.found.first_hop(game.state(end));
        while let Some(next) = paths.found.hop(last).1.filter(|_| !reasons.needs_last_step) {
            last = next;
        }
        extended.needless = (!reasons.needs_last_step).then(|| paths.position(last, false));
        told.ends.insert(paths.node, reasons.finding);
    }
    let point = |position| extended.point(position);
    let mut in_game = evidence::game_moves(model, &cut, &game);
    let moves = |position, moves: &mut _| extended.moves(position, moves, &mut in_game);
    let is_hidden = |node| told.is_guard(node);
    let evidence = Evidence::follow(&strategy, (start, budget), bound, point, moves, is_hidden)?;
    Ok((evidence, told))
}

/// What the plays show that end at a quantifier, where the winner `picks` a path or claims all.
pub(super) fn end(formula: &Subformulas, node: NodeId, picks: bool) -> Finding {
    let is_universal = formula.form(node) == Some(&Form::Paths(Force::Universal));
    let remark = match (picks, is_universal) {
        (true, true) => "a path from there violates it",
        (true, false) => "a path from there satisfies it",
        (false, true) => "every path from there satisfies it",
        (false, false) => "no path from there satisfies it",
    };
    Finding::remark(remark.to_owned())
}

/// The player who needs just one path at a quantifier.
pub(super) fn seeker(core: &Core, quantifier: NodeId) -> Player {
    Player::of((core.path_operator(quantifier) == Some(PathOperator::All)).into())
}

/// Of the states that an added start leads to, the one with the shortest path. A trace goes first.
fn best_start(model: &Model, found: &Found) -> Option<StateId> {
    let initial = added::initial_states(model);
    let starts = found
        .starts()
        .filter(|state| initial.binary_search(state).is_ok());
    starts.min_by_key(|&state| {
        let walk = found.walks(&[state]).remove(0);
        (walk.end != End::Open, walk.steps.len())
    })
}

/// Whether a play from the node `start` can take a step before it reaches the node `end`.
pub(super) fn is_after_a_step(core: &Core, start: NodeId, end: NodeId) -> bool {
    let (mut waiting, mut seen) = (vec![(start, false)], HashSet::new());
    while let Some((id, has_stepped)) = waiting.pop() {
        let node = &core.nodes()[id.0 as usize];
        let is_later = has_stepped || matches!(node, Node::Box(..) | Node::Diamond(..));
        if seen.insert((id, has_stepped)) {
            waiting.extend(node.operands().iter().map(|&operand| (operand, is_later)));
        }
    }
    seen.contains(&(end, true))
}

impl Paths<'_> {
    fn position(&self, hop: u32, is_after: bool) -> Position {
        Position(self.first + 2 * u64::from(hop) + u64::from(is_after))
    }
}

impl Extended<'_> {
    /// The paths and the step of a position on a path, and whether it is after that step.
    fn on_path(&self, Position(position): Position) -> Option<(&Paths<'_>, u32, bool)> {
        let paths = self.all_paths[..self
            .all_paths
            .partition_point(|paths| paths.first <= position)]
            .last()?;
        let offset = position - paths.first;
        Some((paths, (offset / 2) as u32, offset % 2 == 1))
    }

    fn point(&self, position: Position) -> Point {
        if let Some((paths, hop, is_after)) = self.on_path(position) {
            let (state, index) = paths.found.hop(hop).0;
            let step = self
                .model
                .successors(state)
                .get(index as usize)
                .filter(|_| is_after);
            let place = step.map_or(state, |transition| transition.target).0;
            return Point {
                place,
                node: paths.node,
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
        if let Some((paths, hop, is_after)) = self.on_path(position) {
            let ((state, index), next) = paths.found.hop(hop);
            let is_deadlock = self.model.successors(state).is_empty();
            if !is_after && !is_deadlock && self.needless != Some(position) {
                moves.push((paths.position(next.unwrap_or(hop), next.is_none()), index));
            }
            return;
        }
        let (state, node) = (self.game.state(position), self.game.node(position));
        match self.quantifiers.get(&node) {
            Some(&Some(paths)) => {
                let paths = &self.all_paths[paths];
                moves.push((paths.position(paths.found.first_hop(state), false), STAY));
            }
            Some(None) => {
                let targets = self.model.successors(state).iter();
                moves.extend(
                    targets
                        .map(|transition| self.game.position(transition.target, node))
                        .zip(0..),
                );
            }
            None => in_game(position, moves),
        }
    }
}
