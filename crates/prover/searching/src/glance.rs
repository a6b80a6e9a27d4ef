//! Who wins a node in the cursor's marking, as far as that shows without a step.

use crate::board::{Board, How, Position};
use crate::cursor::Cursor;
use crate::outlook::{Outlook, operands};
use mucert_kernel::Player;
use mucert_regions::{Node, NodeId};
use mucert_strategies::Work;

/// Nodes that are not immediate are followed only so deep.
const DEPTH: u32 = 64;

#[derive(Clone, Copy)]
struct Entry {
    /// The cursor's, when this was found.
    epoch: u64,
    winner: Option<Player>,
    /// The operand that wins for the owner of a choice.
    operand: NodeId,
}

/// What a glance reads.
#[derive(Clone, Copy)]
pub(crate) struct View<'s, 'a> {
    pub board: &'s Board<'a>,
    pub outlook: &'s Outlook,
    pub cursor: &'s Cursor<'a>,
}

pub(crate) struct Glance {
    entries: Vec<Entry>,
}

impl Glance {
    /// Makes the cursor watch all that the nodes and the facts read.
    pub fn new(board: &Board, cursor: &mut Cursor) -> Self {
        let arena = board.arena;
        for (node, id) in arena.nodes().iter().zip((0..).map(NodeId)) {
            let (test, among) = match node {
                Node::Test(test) => (Some(test), &[][..]),
                Node::Step(_, among, _) if among.len() < arena.net().transitions().len() => {
                    (None, &among[..])
                }
                _ => (None, &[][..]),
            };
            let tests = board
                .facts(id)
                .flat_map(|(_, fact)| &fact.region)
                .chain(test);
            cursor.watch(
                tests.flat_map(|test| test.form.terms()).map(|term| term.0),
                among,
            );
        }
        let unknown = Entry {
            epoch: 0,
            winner: None,
            operand: NodeId(0),
        };
        Glance {
            entries: vec![unknown; arena.nodes().len()],
        }
    }

    #[inline]
    pub fn winner(&mut self, view: View, node: NodeId, work: &mut Work) -> Option<Player> {
        self.within(DEPTH, &view, node, work)
    }

    #[inline]
    fn within(&mut self, depth: u32, view: &View, node: NodeId, work: &mut Work) -> Option<Player> {
        let (index, epoch) = (node.0 as usize, view.cursor.epoch());
        if self.entries[index].epoch != epoch {
            // A cycle within one marking comes back to this entry, and finds nothing.
            (self.entries[index].epoch, self.entries[index].winner) = (epoch, None);
            self.entries[index].winner = self.evaluate(depth, view, node, work);
        }
        self.entries[index].winner
    }

    fn evaluate(
        &mut self,
        mut depth: u32,
        view: &View,
        node: NodeId,
        work: &mut Work,
    ) -> Option<Player> {
        let View {
            board,
            outlook,
            cursor,
        } = *view;
        let (arena, tokens) = (board.arena, |place| cursor.tokens(place));
        work.spend(9);
        if arena.is_immediate(node) {
            let mut players = [Player::Even, Player::Odd].into_iter();
            if let Some(loser) = players.find(|&player| !outlook.has_hope(player, node)) {
                return Some(loser.other());
            }
        } else {
            depth = depth.checked_sub(1)?;
            for (_, fact) in board.facts(node) {
                work.spend(10);
                if fact.region.iter().all(|test| test.holds(tokens)) {
                    return Some(fact.winner);
                }
            }
        }
        match arena.node(node) {
            Node::Test(test) => {
                work.spend(test.form.terms().len() as u64);
                Some(Player::of((!test.holds(tokens)).into()))
            }
            Node::Choice(owner, all) => {
                let mut winner = Some(owner.other());
                for &operand in all {
                    match self.within(depth, view, operand, work) {
                        Some(own) if own == *owner => {
                            self.entries[node.0 as usize].operand = operand;
                            return Some(own);
                        }
                        Some(_) => {}
                        None => winner = None,
                    }
                }
                winner
            }
            Node::Step(owner, among, then) => {
                let can_move = if among.len() == arena.net().transitions().len() {
                    !cursor.enabled().is_empty()
                } else {
                    let first = among.iter().position(|&id| cursor.is_enabled(id));
                    work.spend(first.unwrap_or(among.len()) as u64);
                    first.is_some()
                };
                match can_move {
                    true if arena.is_immediate(node) => self.within(depth, view, *then, work),
                    true => None,
                    false => Some(owner.other()),
                }
            }
        }
    }

    /// Puts on the board how a position is won. The last glance was at it, and showed its winner.
    pub fn record(&self, (state, node): Position, board: &mut Board, work: &mut Work) {
        let (arena, entry) = (board.arena, self.entries[node.0 as usize]);
        let Some(winner) = entry.winner else { return };
        if arena.is_immediate(node) || board.winner((state, node), work).is_some() {
            return;
        }
        let (how, below) = match arena.node(node) {
            Node::Choice(owner, _) if *owner == winner => {
                (How::Operand(entry.operand), &[entry.operand][..])
            }
            choice @ Node::Choice(..) => (How::Anyhow, operands(choice)),
            _ => (How::Anyhow, &[][..]),
        };
        below
            .iter()
            .for_each(|&operand| self.record((state, operand), board, work));
        board.decide((state, node), winner, how);
    }
}
