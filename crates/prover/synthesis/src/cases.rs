//! Splits cases until the checker's evaluation of the labels settles each.

use mucert_check::synthesis::{LANES, Lanes};
use mucert_graphs::members_of_word;
use mucert_inputs::synthesis::{Gates, Literal, State};
use mucert_inputs::{Error, Player, Specification, limits};
use mucert_solving::writer::BitString;

/// A case, in a forest whose roots come first.
struct Case {
    /// What is known in it. Dropped once it is settled or split.
    literals: Vec<Literal>,
    /// The proposition that splits it, and the index of the case for false. That for true is next.
    split: Option<(usize, usize)>,
}

pub(super) struct Splitter<'a> {
    specification: &'a Specification,
    winner: Player,
    cases: Vec<Case>,
    lanes: Lanes,
    /// For each signal, the lanes in which it is not known and keeps a label unsettled.
    needed: Vec<u64>,
    /// For each proposition and lane, the number of needed gates that wait for it.
    votes: Vec<[u32; LANES]>,
    total: u64,
}

impl<'a> Splitter<'a> {
    pub fn new(specification: &'a Specification, winner: Player) -> Self {
        Splitter {
            specification,
            winner,
            cases: Vec::new(),
            lanes: Lanes::default(),
            needed: Vec::new(),
            votes: Vec::new(),
            total: 0,
        }
    }

    /// Settles some cases of a state, in which only permitted transitions can be taken. Returns the
    /// targets of those that the checker will follow.
    pub fn settle(
        &mut self,
        state: &State,
        permitted: &[bool],
        roots: impl IntoIterator<Item = Vec<Literal>>,
    ) -> Result<Vec<u32>, Error> {
        let unsplit = |literals| Case {
            literals,
            split: None,
        };
        self.cases = roots.into_iter().map(unsplit).collect();
        let (mut done, mut is_taken) = (0, vec![false; permitted.len()]);
        while done < self.cases.len() {
            let batch = done..self.cases.len().min(done + LANES);
            done = batch.end;
            self.evaluate(state, batch.clone())?;
            let open = self.open_lanes(state, permitted, batch.len(), &mut is_taken);
            self.vote(state, permitted, open);
            for (lane, index) in batch.enumerate() {
                let literals = std::mem::take(&mut self.cases[index].literals);
                if open >> lane & 1 == 0 {
                    self.total += 1;
                    continue;
                }
                let signals = (1..self.votes.len()).filter(|&signal| self.votes[signal][lane] > 0);
                let signal = signals.rev().max_by_key(|&signal| self.votes[signal][lane]);
                let signal = signal.expect("an open case has a label that waits for a proposition");
                self.cases[index].split = Some((signal, self.cases.len()));
                for literal in [!Literal::of(signal), Literal::of(signal)] {
                    limits::push(
                        &mut self.cases,
                        unsplit([&literals[..], &[literal]].concat()),
                    )?;
                }
            }
            crate::bounds::CASES.check(self.total + (self.cases.len() - done) as u64)?;
        }
        let taken = state
            .edges
            .iter()
            .zip(is_taken)
            .filter(|&(_, is_taken)| is_taken);
        Ok(taken.map(|(edge, _)| edge.target).collect())
    }

    /// Writes the splits of one of the cases that were settled last.
    pub fn write(&self, root: usize, bits: &mut BitString) {
        let mut waiting = vec![root];
        while let Some(case) = waiting.pop() {
            let split = self.cases[case].split;
            self.write_node(split.map(|(signal, _)| signal), bits);
            waiting.extend(split.into_iter().flat_map(|(_, low)| [low + 1, low]));
        }
    }

    pub fn write_node(&self, split: Option<usize>, bits: &mut BitString) {
        bits.push(split.is_some().into(), 2);
        if let Some(signal) = split {
            bits.push(signal - 1, self.specification.header().names.len());
        }
    }

    fn evaluate(&mut self, state: &State, batch: std::ops::Range<usize>) -> Result<(), Error> {
        self.lanes
            .clear_before(&self.specification.header().aliases);
        for (lane, case) in self.cases[batch].iter().enumerate() {
            (case.literals.iter()).for_each(|&literal| self.lanes.learn(literal, 1 << lane));
        }
        self.lanes.evaluate(&self.specification.header().aliases)?;
        self.lanes.evaluate(&state.gates)
    }

    /// The lanes that are not settled. Marks the transitions of the others.
    fn open_lanes(
        &self,
        state: &State,
        permitted: &[bool],
        used: usize,
        is_taken: &mut [bool],
    ) -> u64 {
        let used = u64::MAX >> (LANES - used);
        let candidates = state.edges.iter().map(|edge| match self.winner {
            Player::Even => self.lanes.sure(edge.label),
            Player::Odd => !self.lanes.sure(!edge.label),
        });
        let (mut any, mut wrong) = (0, 0);
        for (lanes, &is_permitted) in candidates.clone().zip(permitted) {
            wrong |= if is_permitted { any & lanes } else { lanes };
            any |= lanes;
        }
        let open = if self.winner == Player::Even {
            !any
        } else {
            wrong
        };
        for (lanes, is_taken) in candidates.zip(is_taken) {
            *is_taken |= lanes & used & !open != 0;
        }
        open & used
    }

    /// Follows the unsettled labels back to the propositions that they wait for.
    fn vote(&mut self, state: &State, permitted: &[bool], open: u64) {
        if open == 0 {
            return;
        }
        self.needed.clear();
        self.needed.resize(state.gates.signals().end, 0);
        self.votes.clear();
        self.votes
            .resize(self.specification.header().names.len() + 1, [0; LANES]);
        for (edge, &is_permitted) in state.edges.iter().zip(permitted) {
            if is_permitted || self.winner == Player::Odd {
                self.need(edge.label, open);
            }
        }
        self.trace(&state.gates);
        self.trace(&self.specification.header().aliases);
    }

    fn trace(&mut self, gates: &Gates) {
        for signal in gates.signals().rev() {
            let lanes = self.needed[signal];
            if lanes != 0 {
                (gates.operands(signal).iter()).for_each(|&operand| self.need(operand, lanes));
            }
        }
    }

    fn need(&mut self, literal: Literal, lanes: u64) {
        let lanes = lanes & !(self.lanes.sure(literal) | self.lanes.sure(!literal));
        self.needed[literal.signal()] |= lanes;
        if let Some(votes) = self.votes.get_mut(literal.signal()) {
            members_of_word(0, lanes).for_each(|lane| votes[lane as usize] += 1);
        }
    }
}
