//! The ways in which a player can get from a node to their next step, within one marking.
//!
//! A walk is one play. So where the other player chooses, it follows one operand, and the others
//! become conditions and duties.

use crate::board::{Board, How};
use crate::outlook::Outlook;
use mucert_kernel::Player;
use mucert_regions::{Node, NodeId};
use rustc_hash::FxHashMap;
use std::ops::{Index, Range};

/// From one node, so many nodes are followed in all, and so many in a row.
const MOST_NODES: u32 = 2048;
const LONGEST: usize = 128;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum End {
    Won,
    /// At a node with a priority, in the same marking.
    Stay(NodeId),
    Step {
        node: NodeId,
        then: NodeId,
        is_free: bool,
    },
}

#[derive(Clone)]
pub(crate) struct Way {
    /// The choices that it passes.
    pub choices: Vec<(NodeId, How)>,
    /// The player must win these at a glance,
    pub conditions: Vec<NodeId>,
    /// and these by a search of their own.
    pub duties: Vec<NodeId>,
    pub end: End,
}

/// Made when they are first asked for.
#[derive(Default)]
pub(crate) struct Ways {
    all: Vec<Way>,
    ranges: FxHashMap<(Player, NodeId), Range<u32>>,
}

impl Index<u32> for Ways {
    type Output = Way;

    #[inline]
    fn index(&self, index: u32) -> &Way {
        &self.all[index as usize]
    }
}

impl Ways {
    #[inline]
    pub fn from(
        &mut self,
        player: Player,
        node: NodeId,
        board: &Board,
        outlook: &Outlook,
    ) -> Range<u32> {
        let range = self.ranges.entry((player, node)).or_insert_with(|| {
            let (start, all) = (self.all.len() as u32, &mut self.all);
            let (choices, conditions, duties) = Default::default();
            let way = Way {
                choices,
                conditions,
                duties,
                end: End::Won,
            };
            Finder {
                board,
                outlook,
                player,
                all,
                left: MOST_NODES,
            }
            .extend(way, node);
            start..self.all.len() as u32
        });
        range.clone()
    }
}

struct Finder<'s, 'a> {
    board: &'s Board<'a>,
    outlook: &'s Outlook,
    player: Player,
    all: &'s mut Vec<Way>,
    left: u32,
}

impl Finder<'_, '_> {
    fn extend(&mut self, mut way: Way, node: NodeId) {
        let (arena, player) = (self.board.arena, self.player);
        if self.left == 0 || way.choices.len() > LONGEST || !self.outlook.has_hope(player, node) {
            return;
        }
        self.left -= 1;
        let own_facts = || {
            self.board
                .facts(node)
                .filter(|(_, fact)| fact.winner == player)
        };
        if arena.is_immediate(node) || own_facts().next().is_some() {
            let mut won = way.clone();
            won.conditions.push(node);
            self.all.push(won);
            if arena.is_immediate(node) || own_facts().any(|(_, fact)| fact.region.is_empty()) {
                return;
            }
        }
        let component = self.outlook.component(node);
        match arena.node(node) {
            _ if component.is_some_and(|own| !own.has_steps_of(player)) => way.duties.push(node),
            _ if arena.priority(node) > 0 && !way.choices.is_empty() => way.end = End::Stay(node),
            Node::Choice(owner, all) if *owner == player => {
                for &operand in all {
                    let mut way = way.clone();
                    way.choices.push((node, How::Operand(operand)));
                    self.extend(way, operand);
                }
                return;
            }
            Node::Choice(_, all) => {
                let (conditions, mut others): (Vec<_>, Vec<_>) =
                    all.iter().partition(|&&id| arena.is_immediate(id));
                let is_inside =
                    |&id: &NodeId| component.is_some() && self.outlook.component(id) == component;
                let main = others
                    .iter()
                    .rposition(is_inside)
                    .or(others.len().checked_sub(1));
                let main = main.map(|index| others.remove(index));
                way.choices.push((node, How::Anyhow));
                way.conditions.extend(conditions);
                way.duties.extend(others);
                if let Some(main) = main {
                    return self.extend(way, main);
                }
            }
            &Node::Step(owner, _, then) if owner == player => {
                way.end = End::Step {
                    node,
                    then,
                    is_free: arena.is_free(node),
                };
            }
            _ => way.duties.push(node),
        }
        self.all.push(way);
    }
}
