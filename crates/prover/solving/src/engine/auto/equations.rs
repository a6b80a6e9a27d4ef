//! The core formula as equations, each with one owner, grouped into blocks.
//!
//! A run of connectives with one owner, such as `[a]X && ([b]Y && Z)`, is one equation with three
//! terms. That leaves far fewer positions than there are in the checker's game.

use mucert_check::{Game, Product};
use mucert_inputs::formula::{Core, Node, NodeId, Set};
use mucert_inputs::{Player, StateId};
use petgraph::graph::DiGraph;
use std::collections::HashMap;

/// A deeper run of connectives is cut into several equations, which bounds the recursion.
const MERGED_DEPTH: u32 = 32;

/// Where a move leads.
#[derive(Clone, Debug)]
pub(super) enum Target {
    Won(Player),
    Proposition(Set),
    Equation(usize),
}

/// The moves to `target`: one in the same state, or one for each transition with these labels.
#[derive(Clone, Debug)]
pub(super) struct Term<T = Target> {
    pub labels: Option<Set>,
    pub target: T,
}

/// A term between two equations of one block.
pub(super) type Link = Term<usize>;

#[derive(Debug)]
pub(super) struct Equation {
    pub owner: Player,
    pub priority: u32,
    pub terms: Vec<Term>,
    pub block: usize,
    /// The terms that stay in the block.
    pub inner: Vec<Link>,
    /// The `inner` terms that lead here, reversed.
    pub users: Vec<Link>,
    /// Whether a play from here can go on for ever.
    pub recursive: bool,
}

/// Who can win by staying in a block for ever.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Staying {
    Impossible,
    Wins(Player),
    Alternates,
}

/// A strongly connected set of equations.
#[derive(Debug)]
pub(super) struct Block {
    pub members: Vec<usize>,
    pub staying: Staying,
}

/// Where the operands of a core node went.
#[derive(Clone, Debug, Default)]
pub(super) struct Placement {
    pub equation: usize,
    /// For each operand of `&&` or `||`, the index after its last term. Empty for a modality.
    pub ends: Vec<usize>,
}

#[derive(Debug)]
pub(super) struct Equations {
    pub all: Vec<Equation>,
    /// A block comes after those that it uses.
    pub blocks: Vec<Block>,
    pub root: Target,
    /// By core node.
    pub placements: Vec<Placement>,
    /// The most transitions that a play can take from an equation that is not recursive.
    pub lookahead: usize,
}

/// A move from an equation: a term, and one of the states that it leads to.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Move {
    pub term: u32,
    pub nth: u32,
}

impl Move {
    pub fn new(term: usize, nth: usize) -> Self {
        let (term, nth) = (term as u32, nth as u32);
        Move { term, nth }
    }
}

impl Equations {
    pub fn new(core: &Core, game: &Product) -> Self {
        let mut builder = Builder {
            nodes: core.nodes(),
            game,
            heads: Vec::new(),
            index: HashMap::new(),
            placements: vec![Placement::default(); core.nodes().len()],
        };
        let root = builder.target(core.root());
        let mut all = Vec::new();
        while all.len() < builder.heads.len() {
            all.push(builder.equation(all.len()));
        }
        let mut equations = Equations {
            all,
            blocks: Vec::new(),
            root,
            placements: builder.placements,
            lookahead: 0,
        };
        equations.find_blocks();
        equations
    }

    fn links(&self, index: usize) -> Vec<Link> {
        let link = |term: &Term| match term.target {
            Target::Equation(target) => Some(Term {
                labels: term.labels.clone(),
                target,
            }),
            _ => None,
        };
        self.all[index].terms.iter().filter_map(link).collect()
    }

    fn find_blocks(&mut self) {
        let mut graph = DiGraph::<(), (), usize>::default();
        let vertices: Vec<_> = self.all.iter().map(|_| graph.add_node(())).collect();
        for (index, &vertex) in vertices.iter().enumerate() {
            for link in self.links(index) {
                graph.add_edge(vertex, vertices[link.target], ());
            }
        }
        let mut depths = vec![0; self.all.len()];
        for (block, component) in petgraph::algo::kosaraju_scc(&graph).into_iter().enumerate() {
            let mut members: Vec<usize> = component.iter().map(|vertex| vertex.index()).collect();
            members.sort_unstable();
            for &member in &members {
                self.all[member].block = block;
            }
            for &member in &members {
                self.connect(member, &mut depths);
            }
            let staying = self.staying(&members);
            self.blocks.push(Block { members, staying });
        }
    }

    /// Fills in what follows from the blocks. All blocks below are complete.
    fn connect(&mut self, member: usize, depths: &mut [usize]) {
        let terms = &self.all[member].terms;
        depths[member] = usize::from(terms.iter().any(|term| term.labels.is_some()));
        for link in self.links(member) {
            let inner = self.all[link.target].block == self.all[member].block;
            self.all[member].recursive |= inner || self.all[link.target].recursive;
            let depth = depths[link.target] + usize::from(link.labels.is_some());
            depths[member] = depths[member].max(depth);
            if inner {
                let labels = link.labels.clone();
                self.all[link.target].users.push(Term {
                    labels,
                    target: member,
                });
                self.all[member].inner.push(link);
            }
        }
        if !self.all[member].recursive {
            self.lookahead = self.lookahead.max(depths[member]);
        }
    }

    fn staying(&self, members: &[usize]) -> Staying {
        let priorities = members.iter().map(|&member| self.all[member].priority);
        let mut players = priorities.filter(|&priority| priority > 0).map(Player::of);
        match players.next() {
            Some(_) if self.all[members[0]].inner.is_empty() => Staying::Impossible,
            Some(first) if players.all(|player| player == first) => Staying::Wins(first),
            Some(_) => Staying::Alternates,
            None => Staying::Impossible,
        }
    }
}

struct Builder<'a> {
    nodes: &'a [Node],
    game: &'a Product<'a>,
    /// The top node of each equation, and the reverse.
    heads: Vec<NodeId>,
    index: HashMap<NodeId, usize>,
    placements: Vec<Placement>,
}

impl Builder<'_> {
    fn target(&mut self, node: NodeId) -> Target {
        match &self.nodes[node.0 as usize] {
            Node::And(none) if none.is_empty() => Target::Won(Player::Even),
            Node::Or(none) if none.is_empty() => Target::Won(Player::Odd),
            Node::Proposition(states) => Target::Proposition(states.clone()),
            _ => Target::Equation(*self.index.entry(node).or_insert_with(|| {
                self.heads.push(node);
                self.heads.len() - 1
            })),
        }
    }

    /// The owner of a connective that has no other user, and so can join its user's equation.
    fn private_owner(&self, node: NodeId) -> Option<Player> {
        let position = self.game.position(StateId(0), node);
        let leaf = self.nodes[node.0 as usize].operands().is_empty();
        (!leaf && !self.game.is_junction(position)).then(|| self.game.owner(position))
    }

    fn equation(&mut self, index: usize) -> Equation {
        let head = self.heads[index];
        let position = self.game.position(StateId(0), head);
        let owner = match self.nodes[head.0 as usize] {
            Node::Mu(_, body) | Node::Nu(_, body) => self.private_owner(body),
            _ => None,
        };
        let mut equation = Equation {
            owner: owner.unwrap_or(self.game.owner(position)),
            priority: self.game.priority(position),
            terms: Vec::new(),
            block: usize::MAX,
            inner: Vec::new(),
            users: Vec::new(),
            recursive: false,
        };
        self.merge(head, index, &mut equation, 0);
        equation
    }

    fn merge(&mut self, node: NodeId, index: usize, equation: &mut Equation, depth: u32) {
        let mut ends = Vec::new();
        match &self.nodes[node.0 as usize] {
            Node::Box(labels, operand) | Node::Diamond(labels, operand) => {
                let (labels, target) = (Some(labels.clone()), self.target(*operand));
                equation.terms.push(Term { labels, target });
            }
            connective => {
                for &operand in connective.operands() {
                    if depth < MERGED_DEPTH && self.private_owner(operand) == Some(equation.owner) {
                        self.merge(operand, index, equation, depth + 1);
                    } else {
                        let target = self.target(operand);
                        equation.terms.push(Term {
                            labels: None,
                            target,
                        });
                    }
                    ends.push(equation.terms.len());
                }
            }
        }
        self.placements[node.0 as usize] = Placement {
            equation: index,
            ends,
        };
    }
}
