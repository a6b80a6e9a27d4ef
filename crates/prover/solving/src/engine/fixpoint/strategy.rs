//! Σ: partial winning strategies, with their domain and their sum.

use super::states::States;
use mucert_inputs::formula::NodeId;
use mucert_inputs::{Error, Model, StateId, limits};

/// A value of Σ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Move {
    /// STAR: there is nothing to choose, and every move leads into the domain.
    Star,
    /// OR: this operand of a disjunction, counted from 0.
    Operand(u32),
    /// DIA: this successor.
    Successor(StateId),
}

/// A strategy whose positions all have one subformula: a summand in a clause of SEM.
pub(super) struct Summand {
    pub node: NodeId,
    pub states: States,
    pub moves: Moves,
}

/// The moves of a [`Summand`], for its states in ascending order.
pub(super) enum Moves {
    Star,
    Operands(Vec<u32>),
    Successors(Vec<u32>),
}

/// A partial function from positions to moves.
pub(super) struct Strategy {
    state_count: usize,
    /// By node.
    domain: Vec<States>,
    /// By node and, unlike in a summand, by state.
    moves: Vec<Moves>,
}

impl Strategy {
    /// The strategy that is undefined everywhere.
    pub fn empty(model: &Model, nodes: usize) -> Result<Self, Error> {
        let domain: Result<_, _> = (0..nodes).map(|_| States::none(model)).collect();
        Ok(Strategy {
            state_count: model.state_count(),
            domain: domain?,
            moves: (0..nodes).map(|_| Moves::Star).collect(),
        })
    }

    /// { s | (φ, s) ∈ dom(Σ) }.
    pub fn dom(&self, phi: NodeId) -> &States {
        &self.domain[phi.0 as usize]
    }

    /// dom(Σ), by node.
    pub fn domain(&self) -> &[States] {
        &self.domain
    }

    /// Σ(φ, s).
    pub fn get(&self, phi: NodeId, s: StateId) -> Option<Move> {
        let defined = self.dom(phi).contains(s);
        defined.then(|| match &self.moves[phi.0 as usize] {
            Moves::Star => Move::Star,
            Moves::Operands(by_state) => Move::Operand(by_state[s.0 as usize]),
            Moves::Successors(by_state) => Move::Successor(StateId(by_state[s.0 as usize])),
        })
    }

    /// Σ := Σ + Σ′. Where both are defined, Σ takes precedence: a later move might lead back
    /// to a position that was won through this one, and so close a losing cycle.
    pub fn plus(&mut self, summand: Summand) -> Result<(), Error> {
        let domain = &mut self.domain[summand.node.0 as usize];
        let moves = &mut self.moves[summand.node.0 as usize];
        if let Moves::Star = moves {
            *moves = match summand.moves {
                Moves::Star => Moves::Star,
                Moves::Operands(_) => Moves::Operands(limits::filled(0, self.state_count)?),
                Moves::Successors(_) => Moves::Successors(limits::filled(0, self.state_count)?),
            };
        }
        if let Moves::Operands(by_state) | Moves::Successors(by_state) = moves
            && let Moves::Operands(new) | Moves::Successors(new) = summand.moves
        {
            let pairs = summand.states.iter().zip(new);
            for (s, new) in pairs.filter(|&(s, _)| !domain.contains(s)) {
                by_state[s.0 as usize] = new;
            }
        }
        domain.insert_all(&summand.states);
        Ok(())
    }
}
