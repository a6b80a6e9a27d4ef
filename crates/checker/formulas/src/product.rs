//! The model-checking game: a position is a state and a node of the core formula.

use crate::{Core, Node, NodeId, limits};
use mucert_kernel::{Game, Graph, Player, Position, Search};
use mucert_models::{Model, StateId};
use mucert_text::{Error, ErrorKind};

/// The game that the proponent, [`Player::Even`], wins where the formula holds.
#[derive(Debug)]
pub struct Product<'a> {
    model: &'a Model,
    core: &'a Core,
    /// A position has its state in this many low bits, and its node above them.
    state_bits: u32,
    /// For each node, whether its positions are junctions.
    junction: Vec<bool>,
    /// For each node and player, whether a cycle through the node can be that player's.
    may_cycle: Vec<[bool; 2]>,
}

impl<'a> Product<'a> {
    /// The game of a model and a formula that was instantiated for it. A formula with
    /// [path operators](Core::has_paths) has none.
    pub fn new(model: &'a Model, core: &'a Core) -> Result<Self, Error> {
        if core.has_paths() {
            let message = "a path formula has no game of its own: check it with `Checker::model`";
            return Err(Error::new(ErrorKind::Unsupported, message));
        }
        let (states, nodes) = (model.state_count() as u64, core.nodes().len() as u64);
        limits::POSITIONS.check(states * nodes)?;
        Ok(Product {
            model,
            core,
            state_bits: states.next_power_of_two().ilog2(),
            junction: junctions(core),
            may_cycle: cycles_by_player(core)?,
        })
    }

    /// The position that asks whether `node` holds in `state`.
    #[inline]
    pub fn position(&self, state: StateId, node: NodeId) -> Position {
        Position((u64::from(node.0) << self.state_bits) + u64::from(state.0))
    }

    /// The state of a position.
    #[inline]
    pub fn state(&self, position: Position) -> StateId {
        StateId((position.0 & ((1 << self.state_bits) - 1)) as u32)
    }

    /// The node of a position.
    #[inline]
    pub fn node(&self, position: Position) -> NodeId {
        NodeId((position.0 >> self.state_bits) as u32)
    }

    #[inline]
    fn subformula(&self, node: NodeId) -> &Node {
        &self.core.nodes()[node.0 as usize]
    }
}

impl Game for Product<'_> {
    fn position_bound(&self) -> u64 {
        (self.core.nodes().len() as u64) << self.state_bits
    }

    /// A proposition has no moves, so its owner is the player who is wrong about it.
    #[inline]
    fn owner(&self, position: Position) -> Player {
        match self.subformula(self.node(position)) {
            Node::Proposition(states) if states.contains(self.state(position).0) => Player::Odd,
            Node::And(_) | Node::Box(..) => Player::Odd,
            Node::Proposition(_) | Node::Or(_) | Node::Diamond(..) => Player::Even,
            Node::Mu(..) | Node::Nu(..) => Player::Even,
        }
    }

    #[inline]
    fn priority(&self, position: Position) -> u32 {
        priority(self.subformula(self.node(position))).unwrap_or(0)
    }

    #[inline(always)]
    fn moves(&self, position: Position, moves: &mut Vec<Position>) {
        let state = self.state(position);
        match self.subformula(self.node(position)) {
            Node::Box(labels, operand) | Node::Diamond(labels, operand) => {
                // `true` and `false` are the same in every state, so one move stands for all.
                let after = self.subformula(*operand);
                let constant = matches!(after, Node::And(none) | Node::Or(none) if none.is_empty());
                for transition in self.model.successors(state) {
                    if labels.contains(transition.label.0) {
                        moves.push(self.position(transition.target, *operand));
                        if constant {
                            break;
                        }
                    }
                }
            }
            node => {
                for &operand in node.operands() {
                    moves.push(self.position(state, operand));
                }
            }
        }
    }

    fn describe(&self, position: Position) -> String {
        let state = self.model.state_number(self.state(position));
        format!(
            "state {state} at `{}`",
            self.core.excerpt(self.node(position))
        )
    }

    #[inline]
    fn is_junction(&self, position: Position) -> bool {
        self.junction[self.node(position).0 as usize]
    }

    #[inline]
    fn prefetch(&self, position: Position) {
        std::hint::black_box(self.model.successors(self.state(position)).first().copied());
    }

    #[inline]
    fn may_cycle_for(&self, loser: Player, position: Position) -> bool {
        self.may_cycle[self.node(position).0 as usize][loser as usize]
    }
}

/// The priority of a fixpoint. It is above the 0 of all other nodes.
#[inline]
fn priority(node: &Node) -> Option<u32> {
    match node {
        Node::Mu(depth, _) => Some(2 * depth + 1),
        Node::Nu(depth, _) => Some(2 * depth),
        _ => None,
    }
}

/// Every cycle passes through a fixpoint, and only fixpoints have a priority, so it is sound for
/// them alone to be junctions. The other junctions are for speed: they are the nodes with moves
/// whose positions can be reached twice, by two transitions or as the operand of two nodes.
fn junctions(core: &Core) -> Vec<bool> {
    let nodes = core.nodes();
    let (mut seen, mut junction) = (vec![false; nodes.len()], vec![false; nodes.len()]);
    let mut entered = vec![(core.root(), true)];
    while let Some((NodeId(index), by_transition)) = entered.pop() {
        let node = &nodes[index as usize];
        let again = std::mem::replace(&mut seen[index as usize], true);
        let shared = (again || by_transition) && !node.operands().is_empty();
        junction[index as usize] = shared || priority(node).is_some();
        if !again {
            let modal = matches!(node, Node::Box(..) | Node::Diamond(..));
            entered.extend(node.operands().iter().map(|&operand| (operand, modal)));
        }
    }
    junction
}

/// A cycle of positions lies over a cycle of nodes, so within one strongly connected component
/// of the formula, and its largest priority is that of a fixpoint in this component. So no cycle
/// is the loser's that passes a node above all of the loser's fixpoints there.
fn cycles_by_player(core: &Core) -> Result<Vec<[bool; 2]>, Error> {
    let nodes = core.nodes();
    let mut graph = Graph::new();
    for node in nodes {
        graph
            .edges
            .extend(node.operands().iter().map(|operand| operand.0));
        graph.end_vertex()?;
    }
    let mut may_cycle = vec![[false; 2]; nodes.len()];
    let all: Vec<u32> = (0..nodes.len() as u32).collect();
    Search::new(&graph)?.cyclic_components(&all, |component| {
        let priority = |&node: &u32| priority(&nodes[node as usize]);
        let mut largest = [None; 2];
        for own in component.iter().filter_map(priority) {
            let largest = &mut largest[Player::of(own) as usize];
            *largest = Some(own).max(*largest);
        }
        for node in component {
            may_cycle[*node as usize] = largest.map(|own| own.is_some() && priority(node) <= own);
        }
        Ok::<_, Error>(())
    })?;
    Ok(may_cycle)
}
