//! A winning strategy on cells, as claims with their proofs.

use crate::abstraction::Abstraction;
use crate::game::{Game, Stage};
use crate::partition::{CellId, Fork, Partition};
use crate::solution::Solution;
use mucert_abstracting::{Knowledge, Proof, Refutation};
use mucert_format::Failure;
use mucert_nets::TransitionId;
use mucert_regions::{Constraint, Goal, Node, NodeId, Rule};
use mucert_strategies::{Fact, Work};
use rustc_hash::FxHashMap;

/// Why a strategy was not turned into a proof.
enum Gap {
    /// The solver did not find again what it had found for a larger region.
    Unproved,
    Failed(Failure),
}

impl From<Failure> for Gap {
    fn from(failure: Failure) -> Self {
        Gap::Failed(failure)
    }
}

struct Prover<'p, 'a, 'k> {
    game: &'p Game,
    solution: &'p Solution,
    abstraction: &'p Abstraction<'a>,
    knowledge: &'p mut Knowledge<'k>,
    work: &'p mut Work,
    /// The vertices of the new claims, whose ids start at `first`.
    claimed: Vec<u32>,
    ids: FxHashMap<u32, usize>,
    first: usize,
}

/// Proves that the player wins some anchors, and all that their plays reach. Returns the facts for `roots`.
pub fn prove(
    game: &Game,
    solution: &Solution,
    roots: &[u32],
    abstraction: &mut Abstraction,
    knowledge: &mut Knowledge,
    work: &mut Work,
) -> Result<Vec<Fact>, Failure> {
    if roots.is_empty() {
        return Ok(Vec::new());
    }
    let (first, winner) = (knowledge.next_id(), solution.player);
    let mut prover = Prover {
        game,
        solution,
        abstraction,
        knowledge,
        work,
        claimed: roots.to_vec(),
        ids: roots.iter().copied().zip(first..).collect(),
        first,
    };
    let claims = match prover.all() {
        Ok(claims) => claims,
        Err(Gap::Unproved) => return Ok(Vec::new()),
        Err(Gap::Failed(failure)) => return Err(failure),
    };
    let claimed = prover.claimed;
    let fact = |((node, region, _), id): (&(NodeId, Vec<Constraint>, Proof), usize)| Fact {
        id,
        node: *node,
        winner,
        region: region.clone(),
    };
    let facts = claims
        .iter()
        .zip(first..)
        .take(roots.len())
        .map(fact)
        .collect();
    knowledge.add(winner, claims, solution.ranks.clone());
    for (vertex, id) in claimed.into_iter().map(|id| game.vertex(id)).zip(first..) {
        (abstraction.proved).insert((vertex.cell, vertex.node), (winner, id));
    }
    Ok(facts)
}

impl Prover<'_, '_, '_> {
    fn all(&mut self) -> Result<Vec<(NodeId, Vec<Constraint>, Proof)>, Gap> {
        let mut claims = Vec::new();
        while let Some(&id) = self.claimed.get(claims.len()) {
            let vertex = self.game.vertex(id);
            let region = self
                .abstraction
                .partition
                .cell(vertex.cell)
                .constraints
                .clone();
            let goal = self.knowledge.rules().goal(vertex.node, &region)?;
            claims.push((
                vertex.node,
                region,
                self.play(&goal, vertex.cell, vertex.node)?,
            ));
        }
        Ok(claims)
    }

    /// Applies a rule, and proves the goals that it leaves: an empty region by the solver, and any other
    /// by `then`, which is given its index too.
    fn by(
        &mut self,
        goal: &Goal,
        rule: Rule,
        mut then: impl FnMut(&mut Self, usize, &Goal, NodeId) -> Result<Proof, Gap>,
    ) -> Result<Proof, Gap> {
        let left = self
            .knowledge
            .rules()
            .apply(self.solution.player, &[], goal, &rule)?;
        let mut parts = Vec::new();
        for (index, next) in left.iter().enumerate() {
            self.work.spend(100 + 10 * next.region.size() as u64);
            parts.push(match next.node {
                Some(node) if !next.region.is_empty() => then(self, index, next, node)?,
                _ => self.refute(next)?,
            });
        }
        Ok(Proof::by(rule, parts))
    }

    fn refute(&mut self, goal: &Goal) -> Result<Proof, Gap> {
        match self.knowledge.refute(&goal.region, self.work)? {
            Refutation::Refuted(proof) => Ok(proof),
            Refutation::Open(_) => Err(Gap::Unproved),
        }
    }

    /// Makes the moves of the strategy at a node, within a cell.
    fn play(&mut self, goal: &Goal, cell: CellId, node: NodeId) -> Result<Proof, Gap> {
        let (arena, player) = (self.abstraction.arena, self.solution.player);
        if arena.is_immediate(node) {
            return Ok(self
                .abstraction
                .proof(cell, node)
                .ok_or(Gap::Unproved)?
                .1
                .clone());
        }
        let vertex = self.game.find(cell, node, Stage::At).ok_or(Gap::Unproved)?;
        let chosen = || *self.game.vertex(self.solution.choice(vertex));
        let stay = |this: &mut Self, _, goal: &Goal, node| match this.abstraction.is_anchor(node) {
            true if !arena.is_immediate(node) => this.cover(cell, node),
            _ => this.play(goal, cell, node),
        };
        let fire = |step| {
            move |this: &mut Self, _, goal: &Goal, then| {
                let targets = this.targets(cell, step, goal.fired[0]);
                this.arrive(goal, Partition::ALL, goal.fired[0], &targets, then)
            }
        };
        match arena.node(node) {
            Node::Choice(owner, all) if *owner == player && all.len() > 1 => {
                let chosen = chosen();
                let index = all
                    .iter()
                    .position(|&own| own == chosen.node)
                    .ok_or(Gap::Unproved)?;
                match chosen.stage {
                    Stage::At => self.by(goal, Rule::Choose(index), stay),
                    _ => self.by(goal, Rule::StepOrStop(index), fire(chosen.node)),
                }
            }
            Node::Step(owner, ..) if *owner == player => match chosen().stage {
                Stage::Fired(id) => self.by(goal, Rule::Choose(id.0 as usize), fire(node)),
                _ => Err(Gap::Unproved),
            },
            Node::Step(..) => self.by(goal, Rule::Follow, fire(node)),
            _ => self.by(goal, Rule::Follow, stay),
        }
    }

    /// The cells in which a transition of a step may end.
    fn targets(&self, cell: CellId, step: NodeId, id: TransitionId) -> Vec<CellId> {
        let fired = self.game.find(cell, step, Stage::Fired(id));
        let next = fired.map_or(&[][..], |fired| self.game.edges.of(fired));
        next.iter().map(|&id| self.game.vertex(id).cell).collect()
    }

    /// Follows the cuts below `at` to the cells in which a transition ends.
    fn arrive(
        &mut self,
        goal: &Goal,
        mut at: CellId,
        id: TransitionId,
        targets: &[CellId],
        node: NodeId,
    ) -> Result<Proof, Gap> {
        let (partition, transition) = (
            &self.abstraction.partition,
            self.abstraction.arena.net().transition(id),
        );
        if targets.is_empty()
            && let Refutation::Refuted(proof) = self.knowledge.refute(&goal.region, self.work)?
        {
            return Ok(proof);
        }
        loop {
            match partition.fork(
                at,
                &goal.region,
                transition,
                self.knowledge.rules().bounds(),
            )? {
                Fork::One(half) => at = half,
                Fork::Leaf if targets.contains(&at) => return self.cover(at, node),
                Fork::Leaf => return self.refute(goal),
                Fork::Both(constraint, halves) => {
                    return self.by(goal, Rule::Split(constraint), |this, side, goal, _| {
                        let is_below =
                            |&own: &CellId| partition.ancestors(own).any(|id| id == halves[side]);
                        let below = Vec::from_iter(targets.iter().copied().filter(is_below));
                        this.arrive(goal, halves[side], id, &below, node)
                    });
                }
            }
        }
    }

    /// Hands a goal over to the claim about a cell, which is made if there is none yet.
    fn cover(&mut self, cell: CellId, node: NodeId) -> Result<Proof, Gap> {
        let id = match self.abstraction.claim(cell, node) {
            Some((_, id)) => id,
            None => {
                let vertex = self.game.find(cell, node, Stage::At).ok_or(Gap::Unproved)?;
                let id = self.ids.entry(vertex).or_insert_with(|| {
                    self.claimed.push(vertex);
                    self.first + self.claimed.len() - 1
                });
                *id
            }
        };
        Ok(Proof::cover(id))
    }
}
