//! What holds in a cell, and where its steps lead. Each answer is found when it is first needed.

use crate::partition::{CellId, Fork, Partition};
use mucert_abstracting::{Knowledge, Proof, Refutation};
use mucert_format::Failure;
use mucert_kernel::Player;
use mucert_nets::TransitionId;
use mucert_regions::{Arena, Constraint, Node, NodeId, Region};
use mucert_strategies::Work;
use rustc_hash::FxHashMap;

/// The work on whether a player wins an immediate node in a cell. If it takes more, the cell is split.
const EFFORT: u64 = 5_000_000;

/// What a transition does in a cell.
#[derive(Clone, Default)]
pub struct Step {
    /// The cells in which it may end. With none, it is never enabled.
    pub targets: Vec<CellId>,
    /// A guard that may fail. With none, this is a must move.
    pub doubt: Option<Constraint>,
}

pub struct Abstraction<'a> {
    pub arena: &'a Arena<'a>,
    pub partition: Partition,
    /// The winner of a node throughout a cell, with the claim that says so.
    pub proved: FxHashMap<(CellId, NodeId), (Player, usize)>,
    /// For immediate nodes.
    verdicts: FxHashMap<(CellId, NodeId), Option<(Player, Proof)>>,
    steps: FxHashMap<(CellId, TransitionId), Step>,
    /// By node, whether claims are made about it. The others are proved within those.
    is_anchor: Vec<bool>,
}

impl<'a> Abstraction<'a> {
    pub fn new(arena: &'a Arena<'a>) -> Self {
        Abstraction {
            arena,
            partition: Partition::new(),
            proved: FxHashMap::default(),
            verdicts: FxHashMap::default(),
            steps: FxHashMap::default(),
            is_anchor: anchors(arena),
        }
    }

    pub fn is_anchor(&self, node: NodeId) -> bool {
        self.is_anchor[node.0 as usize]
    }

    /// The winner and the claim, if a node is proved in a cell or in one that it was cut from.
    pub fn claim(&self, cell: CellId, node: NodeId) -> Option<(Player, usize)> {
        let mut above = self.partition.ancestors(cell);
        (self.is_anchor(node))
            .then(|| above.find_map(|id| self.proved.get(&(id, node)).copied()))?
    }

    /// Who is shown to win an immediate node throughout a cell.
    pub fn verdict(
        &mut self,
        cell: CellId,
        node: NodeId,
        knowledge: &mut Knowledge,
        work: &mut Work,
    ) -> Result<Option<Player>, Failure> {
        if !self.verdicts.contains_key(&(cell, node)) {
            let (mut verdict, region) = (
                self.proof(cell, node).cloned(),
                &self.partition.cell(cell).constraints,
            );
            for player in [Player::Even, Player::Odd] {
                if verdict.is_none() {
                    verdict = knowledge
                        .win((player, node, region), EFFORT, work)
                        .map(|proof| (player, proof));
                }
            }
            self.verdicts.insert((cell, node), verdict);
        }
        Ok(self.verdicts[&(cell, node)]
            .as_ref()
            .map(|verdict| verdict.0))
    }

    /// The verdict with its proof, if it has been found here or in a cell that this one was cut from.
    pub fn proof(&self, cell: CellId, node: NodeId) -> Option<&(Player, Proof)> {
        (self.partition.ancestors(cell)).find_map(|id| self.verdicts.get(&(id, node))?.as_ref())
    }

    /// What a transition does in a cell, by the cells as they are now.
    pub fn step(
        &mut self,
        cell: CellId,
        id: TransitionId,
        knowledge: &mut Knowledge,
        work: &mut Work,
    ) -> Result<&Step, Failure> {
        work.spend(40);
        let is_leaf = |&target: &CellId| self.partition.cell(target).halves.is_none();
        let own = self.steps.get(&(cell, id));
        if own.is_none_or(|step| !step.targets.iter().all(is_leaf)) {
            let step = self.find_step(cell, id, knowledge, work)?;
            self.steps.insert((cell, id), step);
        }
        Ok(&self.steps[&(cell, id)])
    }

    /// Narrows down what was last known of the step, here or in a cell that this one was cut from.
    fn find_step(
        &self,
        cell: CellId,
        id: TransitionId,
        knowledge: &mut Knowledge,
        work: &mut Work,
    ) -> Result<Step, Failure> {
        let (transition, whole) = (
            self.arena.net().transition(id),
            &self.partition.cell(cell).region,
        );
        let mut above = self.partition.ancestors(cell);
        let last = above.find_map(|old| Some((old, self.steps.get(&(old, id))?)));
        if last.is_some_and(|(_, step)| step.targets.is_empty()) {
            return Ok(Step::default());
        }
        let mut enabled = whole.clone();
        Constraint::guards(transition)
            .for_each(|guard| enabled.restrict(guard, knowledge.rules().bounds()));
        let (mut step, mut waiting) = (Step::default(), vec![(Partition::ALL, enabled)]);
        while let Some((at, region)) = waiting.pop() {
            work.spend(150);
            match self
                .partition
                .fork(at, &region, transition, knowledge.rules().bounds())?
            {
                _ if region.is_empty() => {}
                Fork::One(half) => waiting.push((half, region)),
                Fork::Both(constraint, [first, second]) => {
                    waiting.push((
                        second,
                        within(&region, constraint.negated(), knowledge, work),
                    ));
                    waiting.push((first, within(&region, constraint, knowledge, work)));
                }
                Fork::Leaf => {
                    let was_target = |old: &Step| {
                        self.partition
                            .ancestors(at)
                            .any(|id| old.targets.contains(&id))
                    };
                    let may_end_here = match last {
                        Some((_, old)) if !was_target(old) => false,
                        Some((own, old)) if own == cell && old.targets.contains(&at) => true,
                        _ => !is_empty(&region, knowledge, work)?,
                    };
                    step.targets.extend(may_end_here.then_some(at));
                }
            }
        }
        match last {
            Some((own, old)) if own == cell || old.doubt.is_none() => {
                step.doubt = old.doubt.clone()
            }
            _ if step.targets.is_empty() => {}
            _ => {
                for guard in Constraint::guards(transition) {
                    let failing = within(whole, guard.negated(), knowledge, work);
                    if !is_empty(&failing, knowledge, work)? {
                        step.doubt = Some(guard);
                        break;
                    }
                }
            }
        }
        Ok(step)
    }
}

fn within(
    region: &Region,
    constraint: Constraint,
    knowledge: &Knowledge,
    work: &mut Work,
) -> Region {
    work.spend(60 + 10 * region.size() as u64);
    let mut part = region.clone();
    part.restrict(constraint, knowledge.rules().bounds());
    part
}

fn is_empty(region: &Region, knowledge: &mut Knowledge, work: &mut Work) -> Result<bool, Failure> {
    Ok(region.is_empty() || matches!(knowledge.refute(region, work)?, Refutation::Refuted(_)))
}

/// The root, the nodes with a priority or after a step, and those that would be proved twice.
fn anchors(arena: &Arena) -> Vec<bool> {
    let count = arena.nodes().len();
    let (mut is_anchor, mut is_operand) = (vec![false; count], vec![false; count]);
    is_anchor[Arena::ROOT.0 as usize] = true;
    for (node, id) in arena.nodes().iter().zip((0..).map(NodeId)) {
        is_anchor[id.0 as usize] |= arena.priority(id) > 0;
        match node {
            Node::Step(.., then) if !arena.is_immediate(id) => is_anchor[then.0 as usize] = true,
            Node::Choice(_, all) => {
                for operand in all.iter().filter(|&&operand| !arena.is_immediate(operand)) {
                    let index = operand.0 as usize;
                    is_anchor[index] |= std::mem::replace(&mut is_operand[index], true);
                }
            }
            _ => {}
        }
    }
    is_anchor
}
