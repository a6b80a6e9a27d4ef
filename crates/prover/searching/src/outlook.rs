//! What the formula and the facts say of a node, whatever the marking.

use crate::board::Board;
use mucert_format::Failure;
use mucert_graphs::{Adjacency, ComponentSearch};
use mucert_kernel::Player;
use mucert_regions::{Arena, Node, NodeId};
use mucert_solving::parity::{Listed, solve};
use mucert_strategies::Work;

pub(crate) fn operands(node: &Node) -> &[NodeId] {
    match node {
        Node::Test(_) => &[],
        Node::Choice(_, all) => all,
        Node::Step(.., then) => std::slice::from_ref(then),
    }
}

/// Whether a cycle with this as its largest priority is won by a player.
pub(crate) fn is_good(priority: u32, player: Player) -> bool {
    priority > 0 && Player::of(priority) == player
}

/// A strongly connected component of the arena, with a cycle.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Component {
    index: u32,
    has_steps: [bool; 2],
}

impl Component {
    /// Whether a player takes steps that stay in it.
    pub fn has_steps_of(self, player: Player) -> bool {
        self.has_steps[player as usize]
    }
}

pub(crate) struct Outlook {
    components: Vec<Option<Component>>,
    hopes: Vec<[bool; 2]>,
}

impl Outlook {
    /// Both players have hope everywhere.
    pub fn new(arena: &Arena) -> Result<Self, Failure> {
        let (count, mut found) = (arena.nodes().len(), Adjacency::with_room(0, 0)?);
        let edge = |node, index: usize| Some(operands(arena.node(NodeId(node))).get(index)?.0);
        ComponentSearch::new(count)?.run(&[Arena::ROOT.0], edge, |_| true, &mut found)?;
        let mut components = vec![None; count];
        for (members, index) in found.iter().zip(0..) {
            let mut has_steps = [false; 2];
            for &member in members {
                if let Node::Step(owner, ..) = arena.node(NodeId(member)) {
                    has_steps[*owner as usize] = true;
                }
            }
            for &member in members {
                components[member as usize] = Some(Component { index, has_steps });
            }
        }
        let hopes = vec![[true; 2]; count];
        Ok(Outlook { components, hopes })
    }

    #[inline]
    pub fn component(&self, node: NodeId) -> Option<Component> {
        self.components[node.0 as usize]
    }

    /// False only if the player loses the node in every reachable marking. That alone does not give
    /// the other player a strategy.
    #[inline]
    pub fn has_hope(&self, player: Player, node: NodeId) -> bool {
        self.hopes[node.0 as usize][player as usize]
    }

    /// Solves the arena for each player, with every open test and every enabling in their favour.
    pub fn update(&mut self, board: &Board, work: &mut Work) -> Result<(), Failure> {
        for player in [Player::Even, Player::Odd] {
            let (mut labels, mut forward) = (Vec::new(), Adjacency::with_room(0, 0)?);
            for (node, id) in board.arena.nodes().iter().zip((0..).map(NodeId)) {
                let fact = board.facts(id).find(|(_, fact)| fact.region.is_empty());
                let (owner, moves) = match (fact, node) {
                    (Some((_, fact)), _) => (fact.winner.other(), &[][..]),
                    (_, Node::Test(test)) if test.form.terms().is_empty() => {
                        (Player::of((test.bound >= 0).into()), &[][..])
                    }
                    (_, Node::Choice(owner, all)) => (*owner, &all[..]),
                    (_, Node::Step(owner, among, _)) if *owner == player && among.is_empty() => {
                        (player, &[][..])
                    }
                    (_, Node::Step(owner, ..)) if *owner == player => (player, operands(node)),
                    _ => (player.other(), &[][..]),
                };
                labels.push((owner, board.arena.priority(id)));
                forward
                    .entries_mut()
                    .extend(moves.iter().map(|next| next.0));
                forward.end_list()?;
            }
            work.spend(3000 + 60 * labels.len() as u64);
            let winners = solve(&Listed::new(&labels, &forward)?)?.winner;
            for (hopes, winner) in self.hopes.iter_mut().zip(winners) {
                hopes[player as usize] = winner == player;
            }
        }
        Ok(())
    }
}
