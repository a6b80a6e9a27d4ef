//! Where to split: at the places where a hopeful strategy relies on luck.

use crate::abstraction::Abstraction;
use crate::game::{Game, Mover, Stage, Vertex};
use crate::partition::CellId;
use crate::solution::Solution;
use mucert_abstracting::Knowledge;
use mucert_format::Failure;
use mucert_regions::{Constraint, Node, NodeId};
use mucert_strategies::Work;
use std::collections::{BTreeMap, VecDeque};

/// What a hopeful strategy relies on. The first kinds have only finitely many cuts, and are mended first.
/// So ranks get their chance before a counter is unrolled.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Luck {
    /// An immediate node that the cell does not decide.
    Atom,
    /// A transition that may not be enabled.
    Guard,
    /// A step that may end where the other player wins.
    Escape,
    /// A step that may end in several cells.
    Target,
}

/// The cells to split for the next round, each with its cut.
pub fn choose(
    game: &Game,
    solutions: &[Solution; 2],
    abstraction: &mut Abstraction,
    knowledge: &mut Knowledge,
    work: &mut Work,
) -> Result<BTreeMap<CellId, Constraint>, Failure> {
    let (mut cuts, most) = (BTreeMap::new(), 1 + abstraction.partition.leaves() / 8);
    work.spend(20 * (game.len() + game.edges.entries().len()) as u64);
    for [own, other] in [[0, 1], [1, 0]].map(|pair| pair.map(|side| &solutions[side])) {
        let mut doubts = doubts(game, own, other);
        doubts.sort_by_key(|&(luck, _)| luck);
        let (before, mut kind) = (cuts.len(), None);
        for (luck, id) in doubts {
            let Vertex {
                cell, node, stage, ..
            } = *game.vertex(id);
            if cuts.len() == before + most || kind.is_some_and(|kind| kind != luck) {
                break;
            } else if cuts.contains_key(&cell) {
                kind = Some(luck);
                continue;
            }
            let cut = match stage {
                Stage::Fired(fired) if luck == Luck::Guard => abstraction
                    .step(cell, fired, knowledge, work)?
                    .doubt
                    .clone(),
                Stage::Fired(fired) => {
                    // The best and the worst that chance can do.
                    let ends = game.edges.of(id).iter().copied();
                    let worth =
                        |&end: &u32| (own.is_won(end), !other.is_won(end), end == other.choice(id));
                    let [worst, best] = [ends.clone().min_by_key(worth), ends.max_by_key(worth)];
                    let [worst, best] =
                        [worst, best].map(|end| game.vertex(end.unwrap_or(id)).cell);
                    let cut = abstraction.partition.between(worst, best);
                    cut.map(|cut| cut.before(abstraction.arena.net().transition(fired)))
                        .transpose()?
                }
                _ => open_constraint(cell, node, abstraction, knowledge, work)?,
            };
            if let Some(cut) = cut {
                kind = Some(luck);
                cuts.insert(cell, cut);
            }
        }
    }
    Ok(cuts)
}

/// Follows a player's hopeful strategy, which wins the other's hard game, against all may moves.
/// Returns the vertices at which it relies on luck, the nearest first.
fn doubts(game: &Game, own: &Solution, other: &Solution) -> Vec<(Luck, u32)> {
    let (mut waiting, mut is_seen, mut doubts) =
        (VecDeque::from([0]), vec![false; game.len()], Vec::new());
    while let Some(id) = waiting.pop_front() {
        if std::mem::replace(&mut is_seen[id as usize], true) || own.is_won(id) {
            continue;
        }
        let (vertex, next) = (game.vertex(id), game.edges.of(id));
        let is_hopeful = |next: &&u32| !other.is_won(**next);
        match (vertex.mover, vertex.stage) {
            (Mover::Nobody(_), _) => doubts.push((Luck::Atom, id)),
            (_, Stage::Fired(_)) => {
                let may_escape = !next.iter().all(|end| is_hopeful(&end));
                if vertex.barred == Some(own.player) || may_escape && vertex.barred.is_some() {
                    doubts.push((Luck::Guard, id));
                }
                if next.len() > 1 {
                    doubts.push((
                        if may_escape {
                            Luck::Escape
                        } else {
                            Luck::Target
                        },
                        id,
                    ));
                }
                waiting.extend(next.iter().filter(is_hopeful));
            }
            (Mover::Player(mover), _) if mover == own.player => waiting.push_back(other.choice(id)),
            _ => waiting.extend(
                next.iter()
                    .filter(|&&end| game.vertex(end).stage != Stage::IfEnabled),
            ),
        }
    }
    doubts
}

/// A constraint that an immediate node depends on, and that a cell does not decide.
fn open_constraint(
    cell: CellId,
    node: NodeId,
    abstraction: &mut Abstraction,
    knowledge: &mut Knowledge,
    work: &mut Work,
) -> Result<Option<Constraint>, Failure> {
    if abstraction.verdict(cell, node, knowledge, work)?.is_some() {
        return Ok(None);
    }
    match abstraction.arena.node(node) {
        Node::Test(constraint) => return Ok(Some(constraint.clone())),
        Node::Choice(_, all) => {
            for &operand in all {
                if let Some(open) = open_constraint(cell, operand, abstraction, knowledge, work)? {
                    return Ok(Some(open));
                }
            }
        }
        Node::Step(_, among, _) => {
            for &id in among.iter() {
                if let Some(guard) = &abstraction.step(cell, id, knowledge, work)?.doubt {
                    return Ok(Some(guard.clone()));
                }
            }
        }
    }
    Ok(None)
}
