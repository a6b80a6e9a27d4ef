//! Lists the positions below one position, breadth first, and solves the part that it has seen.
//!
//! A win is passed back along the edges as soon as it is known. Wins that rest on cycles are found
//! by a parity solver, in the game in which a player loses every position that is not yet expanded.

use crate::board::{Board, How, Position};
use crate::outlook::is_good;
use mucert_format::Failure;
use mucert_graphs::Adjacency;
use mucert_kernel::Player;
use mucert_regions::Node;
use mucert_solving::parity::{Listed, solve};
use mucert_strategies::Work;
use rustc_hash::FxHashMap;
use std::collections::VecDeque;
use std::ops::Range;

const NONE: u32 = u32::MAX;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Status {
    /// Not expanded, and nothing is known to depend on it.
    Dormant,
    Queued,
    Expanded,
    Won(Player),
}

struct Vertex {
    position: Position,
    status: Status,
    owner: Player,
    edges: Range<u32>,
    /// The edges whose target is undecided. The others lose for the owner.
    open: u32,
    /// The last edge that leads here.
    incoming: u32,
}

struct Edge {
    source: u32,
    target: u32,
    how: How,
    /// The edge before this one that has the same target.
    sibling: u32,
}

/// Vertex 0 is the root.
pub(crate) struct Graph {
    /// If there is one, only this player's wins are real: the other also gets what is given up.
    side: Option<Player>,
    numbers: FxHashMap<Position, u32>,
    vertices: Vec<Vertex>,
    edges: Vec<Edge>,
    /// Steps come last, so that all that a marking settles is known before the next step.
    queue: VecDeque<u32>,
    /// Decided vertices whose predecessors have not been told.
    news: VecDeque<u32>,
}

impl Graph {
    pub fn new(root: Position, side: Option<Player>) -> Self {
        let mut graph = Graph {
            side,
            numbers: FxHashMap::default(),
            vertices: Vec::new(),
            edges: Vec::new(),
            queue: VecDeque::from([0]),
            news: VecDeque::new(),
        };
        graph.number(root);
        graph.vertices[0].status = Status::Queued;
        graph
    }

    pub fn bytes(&self) -> usize {
        13 * self.numbers.capacity()
            + size_of::<Vertex>() * self.vertices.capacity()
            + size_of::<Edge>() * self.edges.capacity()
    }

    /// Who wins the root.
    pub fn winner(&self) -> Option<Player> {
        self.winner_of(0)
    }

    fn winner_of(&self, vertex: u32) -> Option<Player> {
        match self.vertices[vertex as usize].status {
            Status::Won(winner) => Some(winner),
            _ => None,
        }
    }

    /// A vertex to [expand](Self::expand) or to [settle](Self::settle).
    pub fn next(&mut self) -> Option<(u32, Position)> {
        while let Some(vertex) = self.queue.pop_front() {
            if self.vertices[vertex as usize].status != Status::Queued {
                continue;
            }
            let mut edge = self.vertices[vertex as usize].incoming;
            while edge != NONE && self.winner_of(self.edges[edge as usize].source).is_some() {
                edge = self.edges[edge as usize].sibling;
            }
            self.vertices[vertex as usize].status = Status::Dormant;
            if edge != NONE || vertex == 0 {
                return Some((vertex, self.vertices[vertex as usize].position));
            }
        }
        None
    }

    /// Gives a vertex to a player: one who has won it on the board, or who is not this graph's side.
    pub fn settle(&mut self, vertex: u32, winner: Player, board: &mut Board, work: &mut Work) {
        self.decide(vertex, winner, How::Anyhow, board);
        self.spread(board, work);
    }

    pub fn expand(
        &mut self,
        vertex: u32,
        board: &mut Board,
        work: &mut Work,
    ) -> Result<(), Failure> {
        let position = self.vertices[vertex as usize].position;
        work.spend(70);
        let outcome = match board.winner(position, work) {
            Some(winner) => Some((winner, How::Anyhow)),
            None => self.add_edges(vertex, board, work)?,
        };
        if let Some((winner, how)) = outcome {
            self.decide(vertex, winner, how, board);
            self.spread(board, work);
        }
        Ok(())
    }

    /// Returns the winner, if the moves show one.
    fn add_edges(
        &mut self,
        source: u32,
        board: &mut Board,
        work: &mut Work,
    ) -> Result<Option<(Player, How)>, Failure> {
        let (position, first) = (
            self.vertices[source as usize].position,
            self.edges.len() as u32,
        );
        let (owner, moves) = board.moves(position, work);
        let Some(moves) = moves else {
            return Ok(Some((owner, How::Anyhow)));
        };
        for how in moves {
            let next = board.after(position, how, work)?;
            let winner = match board.arena.is_immediate(next.1) {
                true => board.winner(next, work),
                false => self.add_edge(source, how, next, board),
            };
            work.spend(30 + 4 * u64::from(self.vertices.len().ilog2()));
            if winner == Some(owner) {
                return Ok(Some((owner, how)));
            }
        }
        let own = &mut self.vertices[source as usize];
        (own.status, own.owner) = (Status::Expanded, owner);
        own.edges = first..self.edges.len() as u32;
        own.open = own.edges.len() as u32;
        Ok((own.open == 0).then_some((owner.other(), How::Anyhow)))
    }

    /// Adds none to a position that is decided, and returns its winner.
    fn add_edge(&mut self, source: u32, how: How, next: Position, board: &Board) -> Option<Player> {
        let target = self.number(next);
        let own = &mut self.vertices[target as usize];
        match own.status {
            Status::Won(winner) => return Some(winner),
            Status::Dormant if target != source => {
                own.status = Status::Queued;
                match board.arena.node(next.1) {
                    Node::Step(..) => self.queue.push_back(target),
                    _ => self.queue.push_front(target),
                }
            }
            _ => {}
        }
        let sibling = std::mem::replace(&mut own.incoming, self.edges.len() as u32);
        self.edges.push(Edge {
            source,
            target,
            how,
            sibling,
        });
        None
    }

    fn number(&mut self, position: Position) -> u32 {
        *self.numbers.entry(position).or_insert_with(|| {
            self.vertices.push(Vertex {
                position,
                status: Status::Dormant,
                owner: Player::Even,
                edges: 0..0,
                open: 0,
                incoming: NONE,
            });
            self.vertices.len() as u32 - 1
        })
    }

    fn decide(&mut self, vertex: u32, winner: Player, how: How, board: &mut Board) {
        let own = &mut self.vertices[vertex as usize];
        own.status = Status::Won(winner);
        self.news.push_back(vertex);
        if self.side != Some(winner.other()) {
            board.decide(own.position, winner, how);
        }
    }

    /// Goes backwards breadth first, so that paths are shortest.
    fn spread(&mut self, board: &mut Board, work: &mut Work) {
        while let Some(vertex) = self.news.pop_front() {
            let (winner, mut edge) = (
                self.winner_of(vertex),
                self.vertices[vertex as usize].incoming,
            );
            work.spend(50);
            while let Some(&Edge {
                source,
                how,
                sibling,
                ..
            }) = self.edges.get(edge as usize)
            {
                let own = &mut self.vertices[source as usize];
                let owner = own.owner;
                if own.status == Status::Expanded {
                    own.open -= 1;
                    if winner == Some(owner) {
                        self.decide(source, owner, how, board);
                    } else if own.open == 0 {
                        self.decide(source, owner.other(), How::Anyhow, board);
                    }
                }
                work.spend(10);
                edge = sibling;
            }
        }
    }

    /// Decides all that the expanded vertices and the board decide, and queues exactly the other
    /// vertices on which the root still depends. If there are none, the root is decided.
    pub fn solve(&mut self, board: &mut Board, work: &mut Work) -> Result<(), Failure> {
        for vertex in 0..self.vertices.len() as u32 {
            if self.winner_of(vertex).is_none()
                && let Some(winner) = board.winner(self.vertices[vertex as usize].position, work)
            {
                self.settle(vertex, winner, board, work);
            }
        }
        for player in [Player::Even, Player::Odd] {
            if self.winner().is_none() && self.side != Some(player.other()) {
                self.solve_for(player, board, work)?;
            }
        }
        Ok(())
    }

    fn solve_for(
        &mut self,
        player: Player,
        board: &mut Board,
        work: &mut Work,
    ) -> Result<(), Failure> {
        let (mut members, mut indices) = (vec![0], vec![NONE; self.vertices.len()]);
        let (mut labels, mut forward) = (Vec::new(), Adjacency::with_room(0, 0)?);
        let mut is_complete = true;
        indices[0] = 0;
        while let Some(&vertex) = members.get(labels.len()) {
            let own = &self.vertices[vertex as usize];
            for edge in self
                .edges_of(vertex)
                .filter(|edge| self.winner_of(edge.target).is_none())
            {
                if indices[edge.target as usize] == NONE {
                    indices[edge.target as usize] = members.len() as u32;
                    members.push(edge.target);
                }
                forward.entries_mut().push(indices[edge.target as usize]);
            }
            forward.end_list()?;
            is_complete &= own.status == Status::Expanded;
            labels.push(match own.status {
                Status::Expanded => (own.owner, board.arena.priority(own.position.1)),
                _ => (player, 0),
            });
        }
        self.requeue(&members, &indices);
        let size = (members.len() + forward.entries().len()) as u64;
        work.spend(300 + 15 * size);
        if !is_complete && !labels.iter().any(|label| is_good(label.1, player)) {
            return Ok(());
        }
        work.spend(2000 + 25 * size);
        let regions = solve(&Listed::new(&labels, &forward)?)?;
        for (index, &vertex) in members.iter().enumerate() {
            let (winner, choice) = (regions.winner[index], regions.choice[index]);
            if winner == player || is_complete {
                let mut edges = self.edges_of(vertex).filter(|_| labels[index].0 == winner);
                let chosen = edges.find(|edge| indices[edge.target as usize] == choice);
                let how = chosen.map_or(How::Anyhow, |edge| edge.how);
                drop(edges);
                self.decide(vertex, winner, how, board);
            }
        }
        self.spread(board, work);
        Ok(())
    }

    fn edges_of(&self, vertex: u32) -> impl Iterator<Item = &Edge> {
        let Range { start, end } = self.vertices[vertex as usize].edges;
        self.edges[start as usize..end as usize].iter()
    }

    fn requeue(&mut self, members: &[u32], indices: &[u32]) {
        self.queue.retain(|&vertex| {
            let (own, is_member) = (
                &mut self.vertices[vertex as usize],
                indices[vertex as usize] != NONE,
            );
            if !is_member && own.status == Status::Queued {
                own.status = Status::Dormant;
            }
            is_member
        });
        for &vertex in members {
            let own = &mut self.vertices[vertex as usize];
            if own.status == Status::Dormant {
                own.status = Status::Queued;
                self.queue.push_back(vertex);
            }
        }
    }
}
