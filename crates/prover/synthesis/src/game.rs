//! The parity game of a specification. In a state, the environment picks inputs, and with them an
//! *offer*: the moves that some outputs can then make. The controller picks one of those.
//!
//! With a Moore controller the two change places: its outputs make the offer, and the environment
//! picks.

use super::sets::{Set, Sets};
use indexmap::IndexSet;
use mucert_graphs::Adjacency;
use mucert_inputs::synthesis::{Edge, Literal};
use mucert_inputs::{Error, Player, Specification, limits};
use mucert_solving::parity::{self, Listed, Regions};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

/// An offer is passed over if it contains one of so many before it.
const RECENT_OFFERS: usize = 64;

/// The target and the priority of a transition: all that the game sees of it.
pub(super) type Move = (u32, u32);

/// What the environment picks if a Moore controller has left it a letter without a transition.
const BREACH: Move = (u32::MAX, 1);

pub(super) fn move_of(edge: &Edge) -> Move {
    (edge.target, edge.priority)
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Vertex {
    State(u32),
    /// The vertices of its moves.
    Offer(Vec<u32>),
    Move(Move),
}

/// The part of the game that the start reaches, solved.
pub(super) struct Solved {
    vertices: IndexSet<Vertex, FxBuildHasher>,
    successors: Adjacency,
    regions: Regions,
}

impl Solved {
    pub fn new(
        specification: &Specification,
        labels: &[Vec<Set>],
        sets: &mut Sets,
    ) -> Result<Self, Error> {
        let mut vertices = IndexSet::<_, FxBuildHasher>::default();
        vertices.insert(Vertex::State(specification.header().start as u32));
        let (mut kinds, mut successors, mut offers) =
            (Vec::new(), Adjacency::default(), Offers::default());
        let first = match specification.header().is_moore {
            true => Player::Even,
            false => Player::Odd,
        };
        while let Some(vertex) = vertices.get_index(kinds.len()).cloned() {
            let mut number = |vertex| vertices.insert_full(vertex).0 as u32;
            let (kind, nexts) = match vertex {
                Vertex::Offer(moves) => ((first.other(), 0), moves),
                Vertex::Move(BREACH) => ((Player::Even, 0), Vec::new()),
                Vertex::Move((target, priority)) => {
                    ((Player::Odd, priority), vec![number(Vertex::State(target))])
                }
                Vertex::State(state) => {
                    let state = state as usize;
                    let guards = guards(specification, state, &labels[state], sets)?;
                    let mut nexts = Vec::new();
                    for offer in offers.of(
                        guards.iter().map(|&(_, guard)| guard).collect(),
                        first,
                        sets,
                    )? {
                        let moves = offer.iter().map(|&at| Vertex::Move(guards[at].0));
                        let moves = Vec::from_iter(moves.map(&mut number));
                        nexts.push(number(Vertex::Offer(moves)));
                    }
                    ((first, 0), nexts)
                }
            };
            limits::push(&mut kinds, kind)?;
            successors.push(&nexts)?;
            limits::STORED_POSITIONS.check(successors.entries().len() as u64)?;
        }
        let regions = parity::solve(&Listed::new(&kinds, &successors)?)?;
        Ok(Solved {
            vertices,
            successors,
            regions,
        })
    }

    /// `None` for a state that no play needs.
    pub fn winner(&self, state: u32) -> Option<Player> {
        Some(self.regions.winner[self.vertices.get_index_of(&Vertex::State(state))?])
    }

    /// In a state that the player who goes second wins, the moves that it answers with.
    pub fn answers(&self, state: u32) -> FxHashSet<Move> {
        let offers = self.successors.of(self.vertex(state) as u32).iter();
        let answers = offers.map(|&offer| self.regions.choice[offer as usize]);
        answers.map(|answer| self.as_move(answer)).collect()
    }

    /// In a state that the player who goes first wins, the moves that it leaves the other.
    pub fn offer(&self, state: u32) -> FxHashSet<Move> {
        let offer = self.regions.choice[self.vertex(state)];
        let moves = self.successors.of(offer).iter();
        moves.map(|&vertex| self.as_move(vertex)).collect()
    }

    /// A letter whose first half, the inputs or a Moore controller's outputs, makes that offer.
    pub fn opening(
        &self,
        specification: &Specification,
        state: usize,
        labels: &[Set],
        sets: &mut Sets,
    ) -> Result<Vec<Literal>, Error> {
        let (offer, mut suitable) = (self.offer(state as u32), Set::ALL);
        for (other, guard) in guards(specification, state, labels, sets)? {
            if !offer.contains(&other) {
                suitable = sets.minus(suitable, guard)?;
            }
        }
        Ok(sets.letter(suitable).expect("some values make the offer"))
    }

    fn vertex(&self, state: u32) -> usize {
        let found = self.vertices.get_index_of(&Vertex::State(state));
        found.expect("the state has a winner")
    }

    fn as_move(&self, vertex: u32) -> Move {
        match self.vertices[vertex as usize] {
            Vertex::Move(found) => found,
            _ => unreachable!("an offer has only moves"),
        }
    }
}

/// For each move of a state, the values by which the player who goes first offers it.
fn guards(
    specification: &Specification,
    state: usize,
    labels: &[Set],
    sets: &mut Sets,
) -> Result<Vec<(Move, Set)>, Error> {
    let edges = specification.states()[state].edges.iter();
    let mut moves = Vec::from_iter(edges.map(move_of).zip(labels.iter().copied()));
    let guards = if specification.header().is_moore {
        let allowed = sets.union(labels)?;
        moves.push((BREACH, sets.minus(Set::ALL, allowed)?));
        sets.each(&moves, Sets::some_inputs)?
    } else {
        sets.each(&moves, Sets::some_outputs)?
    };
    sets.by_tag(&guards)
}

/// The offers that lists of guards make, as indices into each list.
#[derive(Default)]
struct Offers {
    known: FxHashMap<Vec<Set>, Vec<Vec<usize>>>,
    /// The guards that were looked at, in all cases together.
    work: u64,
}

impl Offers {
    /// The player who goes `first` gains nothing by a larger offer, so some of those are left out.
    fn of(
        &mut self,
        guards: Vec<Set>,
        first: Player,
        sets: &mut Sets,
    ) -> Result<&[Vec<usize>], Error> {
        if !self.known.contains_key(&guards) {
            let offers = self.find(&guards, first, sets)?;
            self.known.insert(guards.clone(), offers);
        }
        Ok(&self.known[&guards])
    }

    fn find(
        &mut self,
        guards: &[Set],
        first: Player,
        sets: &mut Sets,
    ) -> Result<Vec<Vec<usize>>, Error> {
        let mut waiting = vec![Vec::from_iter(guards.iter().copied().enumerate())];
        let (mut seen, mut offers) = (FxHashSet::default(), Vec::<Vec<usize>>::new());
        while let Some(case) = waiting.pop() {
            let sure = case.iter().filter(|&&(_, guard)| guard == Set::ALL);
            let sure = Vec::from_iter(sure.map(|&(index, _)| index));
            let is_within =
                |offer: &Vec<usize>| offer.iter().all(|index| sure.binary_search(index).is_ok());
            if offers.iter().rev().take(RECENT_OFFERS).any(is_within) || !seen.insert(case.clone())
            {
                continue;
            }
            self.work += 16 + case.len() as u64;
            crate::bounds::CASES.check(self.work / 16)?;
            let split = match first {
                Player::Odd => sets.first_input(case.iter().map(|&(_, guard)| guard)),
                Player::Even => sets.first_output(case.iter().map(|&(_, guard)| guard)),
            };
            let Some(split) = split else {
                offers.push(sure);
                continue;
            };
            for literal in [Literal::of(split), !Literal::of(split)] {
                waiting.push(sets.each_given(&case, literal)?);
            }
        }
        Ok(offers)
    }
}
