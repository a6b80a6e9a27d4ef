//! The witness and the answers for a relation that fails.

use super::traces::Trace;
use super::truth::Truth;
use mucert_check::compare::{
    Difference, Formula, Literal, Modality, Point, Relation, Rules, Stage, check_rules,
};
use mucert_check::{Comparison, Failure};
use mucert_inputs::Error;
use mucert_solving::writer::BitString;
use rustc_hash::FxHashMap;

/// The formula that says that a model has a trace.
pub(super) fn of_trace(trace: &Trace, relation: Relation) -> Formula {
    let affirmed = true;
    let node = |(index, &action): (u32, &u32)| Modality {
        action: Some(action),
        guards: Vec::new(),
        sequel: Vec::from_iter(index.checked_sub(1).map(|node| Literal { node, affirmed })),
    };
    let nodes: Vec<_> = (0..).zip(trace.actions.iter().rev()).map(node).collect();
    let (node, affirmed) = (nodes.len() as u32 - 1, trace.start == 0);
    let root = Literal { node, affirmed };
    Formula {
        relation,
        nodes,
        root,
    }
}

/// The nodes that the root needs, as a certificate has them.
pub(super) fn witness(game: &Difference, comparison: &Comparison) -> BitString {
    let (Formula { nodes, root, .. }, relation) = (game.formula, game.formula.relation);
    let is_chain = matches!(relation, Relation::Trace | Relation::WeakTrace);
    let mut is_used = vec![false; root.node as usize + 1];
    is_used[root.node as usize] = true;
    for index in (0..is_used.len()).rev() {
        for literal in nodes[index].guards.iter().chain(&nodes[index].sequel) {
            is_used[literal.node as usize] |= is_used[index];
        }
    }
    let actions = game.union.action_count() as usize;
    let choices = actions + usize::from(relation == Relation::DivergentBranching);
    let (mut bits, mut numbers, mut earlier) = (BitString::default(), Vec::new(), 0);
    for (index, (node, is_used)) in (0..).zip(nodes.iter().zip(is_used)) {
        numbers.push(earlier);
        if !is_used {
            continue;
        }
        bits.push(
            node.action.map_or(actions, |action| action as usize),
            choices,
        );
        let guards = relation.is_branching().then_some(&node.guards);
        let sequel = (node.action.is_some() && !is_chain).then_some(&node.sequel);
        for list in guards.into_iter().chain(sequel) {
            for literal in list {
                bits.push(1, 2);
                bits.push(numbers[literal.node as usize], earlier);
                if relation != Relation::Sim {
                    bits.push(usize::from(!literal.affirmed), 2);
                }
            }
            bits.push(0, 2);
        }
        bits.push(usize::from(index != root.node), 2);
        earlier += 1;
    }
    if comparison.is_equivalence() {
        bits.push(usize::from(!root.affirmed), 2);
    }
    bits
}

/// Even's choices in the game of a formula on the models themselves.
pub(super) fn answers(
    game: &Difference,
    classes: &[u32],
    truth: &mut Truth,
) -> Result<BitString, Failure> {
    let mut player = Even {
        game,
        classes,
        truth,
        plans: FxHashMap::default(),
    };
    let mut bits = BitString::default();
    check_rules(game, |point, moves| {
        let choice = player.choose(point, moves)?;
        bits.push(choice, moves.len());
        Ok(choice)
    })?;
    Ok(bits)
}

struct Even<'a, 'q> {
    game: &'a Difference<'a>,
    classes: &'a [u32],
    truth: &'a mut Truth<'q>,
    /// The next point on a path of silent steps that comes to an end.
    plans: FxHashMap<Point, Point>,
}

impl Even<'_, '_> {
    /// If no move wins, the checker will say so.
    fn choose(&mut self, point: Point, moves: &[Point]) -> Result<usize, Error> {
        if matches!(point.2, Stage::Wait | Stage::Rest) {
            self.plan(point)?;
            let next = self.plans.get(&point);
            return Ok(moves
                .iter()
                .position(|target| Some(target) == next)
                .unwrap_or(0));
        }
        // A divergence is denied by a guard that fails, and by its step only if none does.
        let skipped = usize::from(point.2 == Stage::Guard && self.is_divergence(point));
        for (index, &next) in moves.iter().enumerate().skip(skipped) {
            if self.wins(next)? {
                return Ok(index);
            }
        }
        Ok(0)
    }

    fn is_divergence(&self, (_, claim, _): Point) -> bool {
        let node = &self.game.formula.nodes[claim.node as usize];
        node.action.is_none()
    }

    fn moves(&self, point: Point) -> Vec<Point> {
        let mut moves = Vec::new();
        self.game.moves(point, |next| moves.push(next));
        moves
    }

    /// The states of a class agree on all but whether they can take a step at once.
    fn wins(&mut self, point @ (state, claim, stage): Point) -> Result<bool, Error> {
        if !matches!(stage, Stage::Guard | Stage::Step) || self.is_divergence(point) {
            let class = self.classes[state as usize];
            return self.truth.wins(self.game, (class, claim, stage));
        }
        let is_own = (stage == Stage::Step) == claim.affirmed;
        for next in self.moves(point) {
            if self.wins(next)? == is_own {
                return Ok(is_own);
            }
        }
        Ok(!is_own)
    }

    /// Finds a shortest path to the next stage, or to a point that has a plan.
    fn plan(&mut self, start: Point) -> Result<(), Error> {
        let mut before = FxHashMap::from_iter([(start, start)]);
        let (mut found, mut done) = (vec![start], 0);
        while let Some(mut point) = found.get(done).copied() {
            done += 1;
            if point.2 != start.2 || self.plans.contains_key(&point) {
                while point != start {
                    self.plans.insert(before[&point], point);
                    point = before[&point];
                }
                break;
            }
            for next in self.moves(point) {
                if !before.contains_key(&next) && self.wins(next)? {
                    before.insert(next, point);
                    found.push(next);
                    if next.2 != start.2 {
                        done = found.len() - 1;
                        break;
                    }
                }
            }
        }
        Ok(())
    }
}
