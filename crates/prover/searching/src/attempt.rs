//! One try, within a budget, to win a position for a player.
//!
//! What a try has won stays on the board, and the rest is forgotten. Each try draws its own orders and
//! shares, so no subgoal can take all the work for long.

use crate::board::{Board, How, Position};
use crate::cursor::Cursor;
use crate::glance::{Glance, View};
use crate::graph::Graph;
use crate::guides::Guides;
use crate::outlook::{Component, Outlook};
use crate::ways::Ways;
use fastrand::Rng;
use mucert_format::Failure;
use mucert_kernel::Player;
use mucert_nets::StateId;
use mucert_regions::{Node, NodeId};
use mucert_strategies::{Wish, Work};
use rustc_hash::FxHashMap;

/// Tries are nested only so deep.
const DEPTH: u32 = 24;
/// A position is remembered as too large, and wished for, once this much work did not exhaust it.
const LARGE: u64 = 50_000;

/// What is kept from one try to the next.
pub(crate) struct Tools<'a> {
    pub cursor: Cursor<'a>,
    pub outlook: Outlook,
    pub glance: Glance,
    pub ways: Ways,
    pub guides: Guides,
    pub random: Rng,
    pub wishes: Vec<Wish>,
    /// The largest budget that did not exhaust a position.
    tried: FxHashMap<(Player, Position), u64>,
    /// The budget behind the last wish for a node.
    wished: FxHashMap<(Player, NodeId), u64>,
}

impl<'a> Tools<'a> {
    pub fn new(board: &Board<'a>) -> Result<Self, Failure> {
        let mut cursor = Cursor::new(board.arena.net())?;
        Ok(Tools {
            outlook: Outlook::new(board.arena)?,
            glance: Glance::new(board, &mut cursor),
            cursor,
            ways: Ways::default(),
            guides: Guides::default(),
            random: Rng::with_seed(0),
            wishes: Vec::new(),
            tried: FxHashMap::default(),
            wished: FxHashMap::default(),
        })
    }

    /// Takes in the facts on the board.
    pub fn update(&mut self, board: &Board, work: &mut Work) -> Result<(), Failure> {
        self.glance = Glance::new(board, &mut self.cursor);
        self.ways = Ways::default();
        self.guides.forget_goals();
        self.tried.clear();
        self.outlook.update(board, work)
    }
}

pub(crate) struct Attempt<'s, 'a> {
    pub board: &'s mut Board<'a>,
    pub tools: &'s mut Tools<'a>,
    pub work: &'s mut Work,
    pub depth: u32,
    /// A walk that keeps coming nearer to its goal may overdraw its budget until then.
    pub latest: u64,
}

impl Attempt<'_, '_> {
    #[inline]
    pub fn is_before(&mut self, deadline: u64) -> bool {
        self.work.spend(self.tools.cursor.take_effort());
        self.work.spent() < deadline && !self.work.is_stopped()
    }

    /// Whether the player has won the position. The cursor ends anywhere.
    pub fn prove(
        &mut self,
        player: Player,
        position: Position,
        budget: u64,
    ) -> Result<bool, Failure> {
        let (state, node) = position;
        if let Some(winner) = self.board.winner(position, self.work) {
            return Ok(winner == player);
        } else if !self.tools.outlook.has_hope(player, node) {
            return Ok(false);
        }
        let Tools {
            cursor,
            glance,
            outlook,
            ..
        } = &mut *self.tools;
        cursor.load(&self.board.markings.get(state));
        self.work
            .spend(100 + 2 * cursor.marking().len() as u64 + cursor.take_effort());
        if let Some(winner) = glance.winner(
            View {
                board: self.board,
                outlook,
                cursor,
            },
            node,
            self.work,
        ) {
            glance.record(position, self.board, self.work);
            return Ok(winner == player);
        } else if budget == 0 || self.depth == DEPTH {
            return Ok(false);
        }
        let component = outlook.component(node);
        let walks = match (component, self.board.arena.node(node)) {
            (Some(own), _) if !own.has_steps_of(player) => false,
            (Some(own), _) => !own.has_steps_of(player.other()) || self.tools.random.bool(),
            (None, Node::Step(owner, ..)) => *owner == player && self.tools.random.u8(..4) > 0,
            _ => false,
        };
        self.depth += 1;
        let is_won = match component {
            _ if walks => self.walk(player, position, budget),
            Some(component) => self.exhaust(player, position, component, budget),
            None => self.branch(player, position, budget),
        };
        self.depth -= 1;
        is_won
    }

    /// Each node gets the budget.
    pub fn prove_all(
        &mut self,
        player: Player,
        state: StateId,
        nodes: &[NodeId],
        budget: u64,
    ) -> Result<bool, Failure> {
        for &node in nodes {
            if !self.prove(player, (state, node), budget)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// At a node that is on no cycle.
    fn branch(&mut self, player: Player, position: Position, budget: u64) -> Result<bool, Failure> {
        let deadline = self.work.spent() + budget;
        let (owner, moves) = self.board.moves(position, self.work);
        // Had an immediate operand won, a glance would have shown it.
        let (mut moves, is_own) = (moves.unwrap_or_default(), owner == player);
        if is_own {
            let outlook = &self.tools.outlook;
            moves.retain(|how| !matches!(how, How::Operand(id) if !outlook.has_hope(player, *id)));
        }
        self.tools.random.shuffle(&mut moves);
        let parts = if is_own {
            self.tools.random.usize(1..=moves.len().max(1))
        } else {
            1
        };
        for how in moves {
            if !self.is_before(deadline) || matches!(how, How::Step(_)) && self.board.is_full() {
                return Ok(false);
            }
            let next = self.board.after(position, how, self.work)?;
            let share = (budget / parts as u64).min(deadline.saturating_sub(self.work.spent()));
            match (is_own, self.prove(player, next, share)?) {
                (true, true) => self.board.decide(position, player, how),
                (false, false) => {}
                _ => continue,
            }
            return Ok(is_own);
        }
        if !is_own {
            self.board.decide(position, player, How::Anyhow);
        }
        Ok(!is_own)
    }

    /// Lists the positions of a component. What leaves it gets a try of its own, and else counts as lost.
    fn exhaust(
        &mut self,
        player: Player,
        position: Position,
        component: Component,
        budget: u64,
    ) -> Result<bool, Failure> {
        let (deadline, other) = (self.work.spent() + budget, player.other());
        if self
            .tools
            .tried
            .get(&(player, position))
            .is_some_and(|&tried| budget < 2 * tried)
        {
            return Ok(false);
        }
        // One play of the other player's is much cheaper than all of them.
        let can_refute =
            component.has_steps_of(other) && self.tools.outlook.has_hope(other, position.1);
        if can_refute && self.walk(other, position, budget / 4)? {
            return Ok(false);
        }
        let (mut graph, parts) = (
            Graph::new(position, Some(player)),
            self.tools.random.u32(..6),
        );
        while graph.winner().is_none() && self.is_before(deadline) && !self.board.is_full() {
            match graph.next() {
                None => graph.solve(self.board, self.work)?,
                Some((vertex, next)) if self.tools.outlook.component(next.1) == Some(component) => {
                    graph.expand(vertex, self.board, self.work)?;
                }
                Some((vertex, next)) => {
                    let share = deadline.saturating_sub(self.work.spent()) >> parts;
                    let winner = if self.prove(player, next, share)? {
                        player
                    } else {
                        other
                    };
                    graph.settle(vertex, winner, self.board, self.work);
                }
            }
        }
        if graph.winner().is_none() && component.has_steps_of(player) {
            graph.solve(self.board, self.work)?;
        }
        if graph.winner().is_none() && budget >= LARGE {
            self.tools.tried.insert((player, position), budget);
            self.wish(player, position, budget);
        }
        Ok(graph.winner() == Some(player))
    }

    /// Each wish for a node has withstood twice the work of the last.
    fn wish(&mut self, winner: Player, (state, node): Position, budget: u64) {
        let last = self.tools.wished.entry((winner, node)).or_default();
        if budget >= 2 * *last {
            *last = budget;
            let marking = self.board.markings.get(state);
            self.tools.wishes.push(Wish {
                marking,
                node,
                winner,
            });
        }
    }
}
