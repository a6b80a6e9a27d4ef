//! The game on cells, as far as plays from the initial marking reach.

use crate::abstraction::Abstraction;
use crate::partition::CellId;
use crate::solution::Solution;
use mucert_abstracting::Knowledge;
use mucert_format::Failure;
use mucert_graphs::Adjacency;
use mucert_kernel::Player;
use mucert_nets::TransitionId;
use mucert_regions::{Arena, Node, NodeId};
use mucert_strategies::Work;
use rustc_hash::FxHashMap;

/// What a vertex is about, besides its cell and its node.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Stage {
    /// The position itself.
    At,
    /// A transition of a step has been taken. Chance picks the cell in which it ends.
    Fired(TransitionId),
    /// The owner of a step takes it if it can be taken, and else wins. Chance picks the transition.
    IfEnabled,
}

/// Who moves at a vertex. Chance always sides against the player whose hard game it is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mover {
    Player(Player),
    Chance,
    /// The play ends: a player has won, or the cell does not decide an immediate node.
    Nobody(Option<Player>),
}

#[derive(Clone, Copy)]
pub struct Vertex {
    pub cell: CellId,
    pub node: NodeId,
    pub stage: Stage,
    pub mover: Mover,
    pub priority: u32,
    /// The player who may not move here in their own hard game, because the transition may not be enabled.
    pub barred: Option<Player>,
}

/// Vertex 0 is the start.
pub struct Game {
    pub vertices: Vec<Vertex>,
    pub edges: Adjacency,
    numbers: FxHashMap<(CellId, NodeId, Stage), u32>,
    /// Those of the vertex that is being expanded, so far.
    pending: Vec<u32>,
    tried: usize,
}

impl Game {
    pub fn new(abstraction: &mut Abstraction) -> Self {
        let mut game = Game {
            vertices: Vec::new(),
            edges: Adjacency::default(),
            numbers: FxHashMap::default(),
            pending: Vec::new(),
            tried: 0,
        };
        let start = abstraction
            .partition
            .locate(&abstraction.arena.net().initial());
        game.number(start, Arena::ROOT, Stage::At);
        game
    }

    pub fn len(&self) -> usize {
        self.vertices.len()
    }

    pub fn vertex(&self, vertex: u32) -> &Vertex {
        &self.vertices[vertex as usize]
    }

    pub fn find(&self, cell: CellId, node: NodeId, stage: Stage) -> Option<u32> {
        self.numbers.get(&(cell, node, stage)).copied()
    }

    fn number(&mut self, cell: CellId, node: NodeId, stage: Stage) -> u32 {
        *self.numbers.entry((cell, node, stage)).or_insert_with(|| {
            self.vertices.push(Vertex {
                cell,
                node,
                stage,
                mover: Mover::Chance,
                priority: 0,
                barred: None,
            });
            self.vertices.len() as u32 - 1
        })
    }

    fn lead_to(&mut self, cell: CellId, node: NodeId, stage: Stage) -> u32 {
        let vertex = self.number(cell, node, stage);
        self.pending.push(vertex);
        vertex
    }

    /// Expands vertices while work is left. Returns whether all are.
    pub fn grow(
        &mut self,
        abstraction: &mut Abstraction,
        knowledge: &mut Knowledge,
        work: &mut Work,
    ) -> Result<bool, Failure> {
        while self.edges.len() < self.len() && work.is_left() {
            let index = self.edges.len();
            if let Some(mover) = self.expand(self.vertices[index], abstraction, knowledge, work)? {
                let vertex = &mut self.vertices[index];
                vertex.mover = mover;
                if let (Stage::At, Mover::Player(_)) = (vertex.stage, mover) {
                    vertex.priority = abstraction.arena.priority(vertex.node);
                }
                work.spend(120 + 40 * self.pending.len() as u64);
                self.edges.push(&self.pending)?;
                self.pending.clear();
                self.tried = 0;
            }
        }
        Ok(self.edges.len() == self.len())
    }

    /// Puts the successors of a vertex in `pending`. `None` if the work ran out among many transitions.
    fn expand(
        &mut self,
        Vertex {
            cell, node, stage, ..
        }: Vertex,
        abstraction: &mut Abstraction,
        knowledge: &mut Knowledge,
        work: &mut Work,
    ) -> Result<Option<Mover>, Failure> {
        let arena = abstraction.arena;
        Ok(Some(match (stage, arena.node(node)) {
            (Stage::At, _) if let Some((winner, _)) = abstraction.claim(cell, node) => {
                Mover::Nobody(Some(winner))
            }
            (Stage::At, Node::Choice(owner, all)) if !arena.is_immediate(node) => {
                for &operand in all.iter().filter(|&&operand| arena.is_immediate(operand)) {
                    if abstraction.verdict(cell, operand, knowledge, work)? == Some(*owner) {
                        self.lead_to(cell, operand, Stage::At);
                        return Ok(Some(Mover::Player(*owner)));
                    }
                }
                for &operand in all {
                    self.lead_to(cell, operand, Stage::At);
                    if has_stop(arena, *owner, operand, all) {
                        self.lead_to(cell, operand, Stage::IfEnabled);
                    }
                }
                Mover::Player(*owner)
            }
            (Stage::Fired(id), Node::Step(.., then)) => {
                for &target in &abstraction.step(cell, id, knowledge, work)?.targets {
                    self.lead_to(target, *then, Stage::At);
                }
                Mover::Chance
            }
            (_, Node::Step(owner, among, _)) if !arena.is_immediate(node) => {
                while let Some(&id) = among.get(self.tried) {
                    if !work.is_left() {
                        return Ok(None);
                    }
                    let step = abstraction.step(cell, id, knowledge, work)?;
                    if !step.targets.is_empty() {
                        let fired = self.lead_to(cell, node, Stage::Fired(id));
                        self.vertices[fired as usize].barred = step.doubt.as_ref().map(|_| *owner);
                    }
                    self.tried += 1;
                }
                match stage {
                    Stage::At => Mover::Player(*owner),
                    _ => Mover::Chance,
                }
            }
            _ => Mover::Nobody(abstraction.verdict(cell, node, knowledge, work)?),
        }))
    }

    /// The successors of a vertex in the hard game of a player.
    pub fn moves(&self, vertex: u32, player: Player) -> impl Iterator<Item = u32> {
        let mover = self.vertex(vertex).mover;
        self.edges
            .of(vertex)
            .iter()
            .copied()
            .filter(move |&next| match mover {
                Mover::Player(own) if own == player => self.vertex(next).barred != Some(player),
                Mover::Player(_) => self.vertex(next).stage != Stage::IfEnabled,
                _ => true,
            })
    }

    /// The anchors that a player newly wins, and that plays reach before any other that is won.
    pub fn first_won(
        &self,
        solutions: &[Solution; 2],
        player: Player,
        abstraction: &Abstraction,
    ) -> Vec<u32> {
        let (mut waiting, mut is_seen, mut first) = (vec![0], vec![false; self.len()], Vec::new());
        while let Some(id) = waiting.pop() {
            if std::mem::replace(&mut is_seen[id as usize], true) {
                continue;
            }
            let Vertex {
                cell, node, stage, ..
            } = *self.vertex(id);
            let is_anchor = stage == Stage::At && abstraction.is_anchor(node);
            match solutions.iter().find(|solution| solution.is_won(id)) {
                Some(solution) if is_anchor => {
                    let is_new = abstraction.claim(cell, node).is_none();
                    let is_worth = id == 0 || !abstraction.arena.is_immediate(node);
                    first.extend((solution.player == player && is_new && is_worth).then_some(id));
                }
                Some(_) => {}
                None => waiting.extend(self.edges.of(id)),
            }
        }
        first
    }
}

/// Whether an operand is a step of the owner's, beside one at which the other needs the same transitions.
fn has_stop(arena: &Arena, owner: Player, operand: NodeId, all: &[NodeId]) -> bool {
    let Node::Step(own, among, _) = arena.node(operand) else {
        return false;
    };
    let stops = |&id: &NodeId| matches!(arena.node(id), Node::Step(other, same, _) if *other != owner && same == among);
    *own == owner && !arena.is_immediate(operand) && all.iter().any(stops)
}
