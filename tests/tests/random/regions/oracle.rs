//! Solves an arena on the markings that the naive explorer lists, by Zielonka's recursion.
//!
//! Where the list is cut short, each step from its edge goes to the player who is being tested. So
//! whatever that player loses here, they lose on the net.

use crate::nets::Graph;
use mucert_inputs::Player;
use mucert_nets::PlaceId;
use mucert_regions::{Arena, Constraint, Lemmas, Node, NodeId};

struct Vertex {
    owner: Player,
    priority: u32,
    successors: Vec<usize>,
}

/// The positions that a player may win.
pub struct Oracle<'a> {
    graph: &'a Graph,
    nodes: usize,
    may_win: Vec<bool>,
}

pub fn meets(marking: &[u64], constraint: &Constraint) -> bool {
    let term = |&(PlaceId(place), weight): &(_, i32)| {
        i128::from(weight) * i128::from(marking[place as usize])
    };
    constraint.form.terms().iter().map(term).sum::<i128>() <= constraint.bound.into()
}

impl<'a> Oracle<'a> {
    pub fn new(arena: &Arena, graph: &'a Graph, player: Player) -> Self {
        let game = game(arena, graph, player);
        let mut predecessors = vec![Vec::new(); game.len()];
        for (source, vertex) in game.iter().enumerate() {
            (vertex.successors.iter()).for_each(|&target| predecessors[target].push(source));
        }
        let winners = Solver { game, predecessors }.solve_all();
        Oracle {
            graph,
            nodes: arena.nodes().len(),
            may_win: winners.into_iter().map(|own| own == player).collect(),
        }
    }

    pub fn may_win(&self, state: usize, node: NodeId) -> bool {
        self.may_win[state * self.nodes + node.0 as usize]
    }

    /// Whether no listed marking refutes an invariant or a claim.
    pub fn allows(&self, lemmas: &Lemmas) -> bool {
        (self.graph.markings.iter().enumerate()).all(|(state, marking)| {
            let holds = |constraint| meets(marking, constraint);
            let mut claims = lemmas.claims.iter();
            (lemmas.invariants.iter()).all(|own| holds(&own.constraint))
                && claims.all(|own| !own.region.iter().all(holds) || self.may_win(state, own.node))
        })
    }
}

/// The positions by state and node, and then for each player a loop that they win.
fn game(arena: &Arena, graph: &Graph, favoured: Player) -> Vec<Vertex> {
    let nodes = arena.nodes().len();
    let won_by = |player: Player| graph.markings.len() * nodes + player as usize;
    let mut game = Vec::new();
    for (state, marking) in graph.markings.iter().enumerate() {
        let steps = Vec::from_iter(graph.steps.iter().filter(|step| step[0] == state));
        for (node, id) in arena.nodes().iter().zip((0..).map(NodeId)) {
            let at = |state: usize, node: &NodeId| state * nodes + node.0 as usize;
            let (owner, mut successors) = match node {
                Node::Test(test) if meets(marking, test) => (Player::Odd, Vec::new()),
                Node::Test(_) => (Player::Even, Vec::new()),
                Node::Choice(owner, all) => {
                    (*owner, all.iter().map(|own| at(state, own)).collect())
                }
                Node::Step(..) if state >= graph.explored => (favoured.other(), Vec::new()),
                Node::Step(owner, among, then) => {
                    let fits =
                        |step: &&&[usize; 3]| among.iter().any(|id| id.0 as usize == step[1]);
                    let targets = steps.iter().filter(fits).map(|step| at(step[2], then));
                    (*owner, targets.collect())
                }
            };
            // A player may always give up.
            successors.push(won_by(owner.other()));
            let priority = arena.priority(id);
            game.push(Vertex {
                owner,
                priority,
                successors,
            });
        }
    }
    game.extend([Player::Even, Player::Odd].map(|owner| Vertex {
        owner,
        priority: owner as u32,
        successors: vec![won_by(owner)],
    }));
    game
}

struct Solver {
    game: Vec<Vertex>,
    predecessors: Vec<Vec<usize>>,
}

impl Solver {
    fn solve_all(&self) -> Vec<Player> {
        let mut winners = vec![Player::Even; self.game.len()];
        self.solve(Vec::from_iter(0..self.game.len()), &mut winners);
        winners
    }

    fn solve(&self, mut part: Vec<usize>, winners: &mut [Player]) {
        while let Some(top) = part.iter().map(|&own| self.game[own].priority).max() {
            let player = Player::of(top);
            let tops = part.iter().filter(|&&own| self.game[own].priority == top);
            let rest = self.unattracted(&part, player, tops.copied().collect());
            part.iter().for_each(|&own| winners[own] = player);
            self.solve(rest.clone(), winners);
            let lost = Vec::from_iter(rest.into_iter().filter(|&own| winners[own] != player));
            if lost.is_empty() {
                return;
            }
            part.iter().for_each(|&own| winners[own] = player.other());
            part = self.unattracted(&part, player.other(), lost);
        }
    }

    /// Those vertices of a part from which a player cannot force the play into a target.
    fn unattracted(&self, part: &[usize], player: Player, mut target: Vec<usize>) -> Vec<usize> {
        // For each vertex, how many more of its successors must be attracted.
        let (mut is_in, mut needed) = (vec![false; self.game.len()], vec![0; self.game.len()]);
        part.iter().for_each(|&own| is_in[own] = true);
        for &own in part {
            let vertex = &self.game[own];
            let ways = vertex.successors.iter().filter(|&&next| is_in[next]);
            needed[own] = if vertex.owner == player {
                1
            } else {
                ways.count()
            };
        }
        target.iter().for_each(|&own| needed[own] = 0);
        while let Some(own) = target.pop() {
            for &source in &self.predecessors[own] {
                target.extend((needed[source] == 1).then_some(source));
                needed[source] = needed[source].saturating_sub(1);
            }
        }
        Vec::from_iter(part.iter().copied().filter(|&own| needed[own] > 0))
    }
}
