//! The markings that were met, and the positions whose winner is known.

use crate::cursor::Firing;
use mucert_format::Failure;
use mucert_kernel::Player;
use mucert_nets::{Markings, StateId, TransitionId};
use mucert_regions::{Arena, Node, NodeId};
use mucert_strategies::{Fact, Move, Moves, Steps, Work};
use rustc_hash::FxHashMap;

pub(crate) type Position = (StateId, NodeId);

/// How a position is won.
#[derive(Clone, Copy)]
pub(crate) enum How {
    /// The loser moves, or an immediate operand wins.
    Anyhow,
    Operand(NodeId),
    Step(TransitionId),
    /// An index into the runs.
    Run(u32),
    /// An index into the facts.
    Fact(u32),
}

/// The strategies of both players. They are closed: a play that follows the winner's strategy from
/// a decided position meets only decided positions, and is won. So no decision is ever replaced.
#[derive(Default)]
pub(crate) struct Decisions {
    won: FxHashMap<Position, (Player, How)>,
    runs: Vec<Vec<Steps>>,
    facts: Vec<Fact>,
}

impl Moves for Decisions {
    fn fact(&self, state: StateId, node: NodeId) -> Option<usize> {
        match self.won.get(&(state, node))?.1 {
            How::Fact(index) => Some(self.facts[index as usize].id),
            _ => None,
        }
    }

    fn choice(&self, state: StateId, node: NodeId) -> Option<Move> {
        match self.won.get(&(state, node))?.1 {
            How::Operand(operand) => Some(Move::Operand(operand)),
            How::Step(transition) => Some(Move::Step(transition)),
            How::Run(index) => Some(Move::Run(self.runs[index as usize].clone())),
            How::Anyhow | How::Fact(_) => None,
        }
    }
}

/// What all parts of the search share.
pub(crate) struct Board<'a> {
    pub arena: &'a Arena<'a>,
    pub markings: Markings<'a>,
    decisions: Decisions,
    /// For each node, the indices of the facts about it.
    facts_at: Vec<Vec<u32>>,
    /// For each immediate node, the work of evaluating it, or 0 before the first time.
    costs: Vec<u32>,
    /// The most bytes and markings.
    pub limit: (usize, usize),
}

impl<'a> Board<'a> {
    pub fn new(arena: &'a Arena<'a>) -> Result<Self, Failure> {
        Ok(Board {
            arena,
            markings: Markings::new(arena.net())?,
            decisions: Decisions::default(),
            facts_at: vec![Vec::new(); arena.nodes().len()],
            costs: vec![0; arena.nodes().len()],
            limit: (usize::MAX, usize::MAX),
        })
    }

    pub fn finish(self) -> (Markings<'a>, Decisions) {
        (self.markings, self.decisions)
    }

    pub fn bytes(&self) -> usize {
        self.markings.bytes() + 24 * self.decisions.won.capacity()
    }

    pub fn is_full(&self) -> bool {
        self.bytes() > self.limit.0 || self.markings.count() > self.limit.1
    }

    pub fn add(&mut self, marking: &[i64], work: &mut Work) -> Result<StateId, Failure> {
        work.spend(100 + 3 * marking.len() as u64);
        Ok(self.markings.add(marking)?)
    }

    /// The state after some firings that are possible. Those between are not stored.
    pub fn fire(
        &mut self,
        state: StateId,
        firings: &[Firing],
        work: &mut Work,
    ) -> Result<StateId, Failure> {
        match *firings {
            [] => Ok(state),
            [(transition, 1)] => {
                work.spend(60 + (self.markings.bytes() / self.markings.count() / 2) as u64);
                Ok(self.markings.fire(state, transition)?)
            }
            _ => {
                let mut marking = self.markings.get(state);
                for &(transition, times) in firings {
                    for link in &self.arena.net().transition(transition).links {
                        let tokens = &mut marking[link.place.0 as usize];
                        *tokens = link.after(*tokens)? + link.change * (times - 1);
                    }
                }
                self.add(&marking, work)
            }
        }
    }

    pub fn learn(&mut self, fact: Fact) {
        self.facts_at[fact.node.0 as usize].push(self.decisions.facts.len() as u32);
        self.decisions.facts.push(fact);
    }

    /// The facts about a node, each with its index.
    #[inline]
    pub fn facts(&self, node: NodeId) -> impl Iterator<Item = (u32, &Fact)> {
        let indices = self.facts_at[node.0 as usize].iter();
        indices.map(|&index| (index, &self.decisions.facts[index as usize]))
    }

    /// Who wins a position, if that takes no search.
    pub fn winner(&mut self, (state, node): Position, work: &mut Work) -> Option<Player> {
        if self.arena.is_immediate(node) {
            work.spend(self.cost(node).into());
            return Some(self.arena.winner(&self.markings, state, node));
        }
        work.spend(15);
        if let Some(&(winner, _)) = self.decisions.won.get(&(state, node)) {
            return Some(winner);
        }
        let tokens = |place| self.markings.tokens(state, place);
        let (index, fact) = self.facts(node).find(|(_, fact)| {
            work.spend(20);
            fact.region.iter().all(|own| own.holds(tokens))
        })?;
        let winner = fact.winner;
        self.decide((state, node), winner, How::Fact(index));
        Some(winner)
    }

    fn cost(&mut self, node: NodeId) -> u32 {
        if self.costs[node.0 as usize] == 0 {
            // A choice or a step is mostly settled by a few of its moves.
            self.costs[node.0 as usize] = match self.arena.node(node) {
                Node::Test(constraint) => 8 + 2 * constraint.form.terms().len() as u32,
                Node::Choice(_, all) => {
                    6 + all.iter().map(|&id| self.cost(id)).sum::<u32>() * 2 / 3
                }
                Node::Step(_, among, _) => 20 + among.len() as u32 / 2,
            };
        }
        self.costs[node.0 as usize]
    }

    /// The caller keeps the decisions closed.
    pub fn decide(&mut self, position: Position, winner: Player, how: How) {
        self.decisions.won.entry(position).or_insert((winner, how));
    }

    pub fn add_run(&mut self, run: Vec<Steps>) -> How {
        self.decisions.runs.push(run);
        How::Run(self.decisions.runs.len() as u32 - 1)
    }

    /// The owner of a position and their moves, or `None` for the moves if an immediate operand wins.
    /// Immediate operands that lose are left out.
    pub fn moves(
        &mut self,
        (state, node): Position,
        work: &mut Work,
    ) -> (Player, Option<Vec<How>>) {
        let arena = self.arena;
        match arena.node(node) {
            Node::Test(_) => (arena.winner(&self.markings, state, node), None),
            Node::Choice(owner, all) => {
                let mut immediate = all.iter().filter(|&&id| arena.is_immediate(id));
                let is_won = immediate.any(|&id| self.winner((state, id), work) == Some(*owner));
                let others = all.iter().filter(|&&id| !arena.is_immediate(id));
                let moves = (!is_won).then(|| others.map(|&id| How::Operand(id)).collect());
                (*owner, moves)
            }
            Node::Step(owner, among, _) => {
                let (mut enabled, count) = (Vec::new(), arena.net().transitions().len());
                self.markings.enabled(state, &mut enabled);
                work.spend((80 + count + 20 * enabled.len()) as u64);
                enabled.retain(|id| among.len() == count || among.binary_search(id).is_ok());
                (*owner, Some(enabled.into_iter().map(How::Step).collect()))
            }
        }
    }

    /// Where one of the [moves](Self::moves) of a position leads.
    pub fn after(
        &mut self,
        (state, node): Position,
        how: How,
        work: &mut Work,
    ) -> Result<Position, Failure> {
        Ok(match (how, self.arena.node(node)) {
            (How::Operand(operand), _) => (state, operand),
            (How::Step(transition), Node::Step(.., then)) => {
                (self.fire(state, &[(transition, 1)], work)?, *then)
            }
            _ => (state, node),
        })
    }
}
