//! From each case to the transition that it takes, and the situation after that. These moves are
//! a game in which the claimed loser picks the cases. The winner's choices are already made.

use crate::{CASE_STEPS, Circuit, Edge, LANES, Lanes, Literal, Situation, Specification};
use mucert_format::{Bits, Failure, Reason};
use mucert_kernel::{Game, Player, Position, check_strategy};
use mucert_text::{Error, limits};

/// The index of a situation, and the propositions that are fixed.
type Case = (usize, Vec<Literal>);

/// A transition that some case takes, between two situations.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Move {
    from: usize,
    to: usize,
    priority: u32,
}

struct Steps<'a> {
    specification: &'a Specification,
    circuit: Option<&'a Circuit<'a>>,
    situations: &'a [Situation],
    /// For each state, the indices of its situations.
    by_state: Vec<Vec<usize>>,
    /// What is sure of the specification's signals, and of the circuit's.
    labels: Lanes,
    wires: Lanes,
    /// Those of the cases so far. In the end they are sorted.
    moves: Vec<Move>,
    work: u64,
}

/// Reads the situations and their cases. Succeeds only if the moves that they give are won by the
/// circuit or, if there is none, by the environment. Returns that winner.
pub fn check(
    specification: &Specification,
    circuit: Option<&Circuit>,
    [listed, mut splits]: [Bits; 2],
) -> Result<Player, Failure> {
    let situations = &crate::situations(listed, specification, circuit)?;
    let mut steps = Steps {
        specification,
        circuit,
        situations,
        by_state: limits::filled(Vec::new(), specification.states().len())?,
        labels: Lanes::default(),
        wires: Lanes::default(),
        moves: Vec::new(),
        work: 0,
    };
    for (index, situation) in situations.iter().enumerate() {
        limits::push(&mut steps.by_state[situation.state], index)?;
    }
    // Before the first step, every latch is 0.
    let start = steps.situation(specification.header().start, Literal::is_negated);
    let start = start.ok_or_else(|| Reason::OpenRegion.because("no situation fits the start"))?;
    let mut batch = Vec::new();
    for (index, situation) in situations.iter().enumerate() {
        situation.cases(&mut splits, specification, |case| {
            batch.push((index, case));
            match batch.len() {
                LANES => steps.settle(&batch).map(|()| batch.clear()),
                _ => Ok(()),
            }
        })?;
    }
    splits.finish()?;
    steps.settle(&batch)?;
    steps.moves.sort_unstable();
    steps.moves.dedup();
    let start = Position(start as u64);
    let winner = steps.owner(start).other();
    // The winner owns no position, and so is never asked.
    check_strategy(&steps, winner, [start], |_, _| Ok(0)).map(|()| winner)
}

impl Steps<'_> {
    /// Adds the moves of some cases, each of which has a lane.
    fn settle(&mut self, cases: &[Case]) -> Result<(), Failure> {
        let aliases = &self.specification.header().aliases;
        self.labels.clear_before(aliases);
        for (lane, (_, literals)) in cases.iter().enumerate() {
            (literals.iter()).for_each(|&literal| self.labels.learn(literal, 1 << lane));
        }
        let impossible = (self.circuit).map_or(Ok(0), |circuit| self.simulate(circuit, cases))?;
        self.spend(aliases.size())?;
        self.labels.evaluate(aliases)?;
        for (lane, case) in cases.iter().enumerate() {
            let state = &self.specification.states()[self.situations[case.0].state];
            if lane == 0 || cases[lane - 1].0 != case.0 {
                self.spend(state.gates.size())?;
                self.labels.evaluate(&state.gates)?;
            }
            self.spend(state.edges.len() + case.1.len())?;
            if impossible >> lane & 1 == 0 {
                self.take_transition(&state.edges, case, 1 << lane)?;
            }
        }
        Ok(())
    }

    /// Learns the outputs. Returns the lanes whose case gives an output the other value.
    fn simulate(&mut self, circuit: &Circuit, cases: &[Case]) -> Result<u64, Error> {
        self.spend(circuit.gates.size() + LANES * circuit.latches.len())?;
        let header = self.specification.header();
        self.wires.clear_before(&circuit.gates);
        for (index, &input) in header.inputs.iter().enumerate() {
            let (wire, input) = (Literal::of(1 + index), Literal::of(input));
            self.wires.learn(wire, self.labels.sure(input));
            self.wires.learn(!wire, self.labels.sure(!input));
        }
        for (lane, (situation, _)) in cases.iter().enumerate() {
            for latch in &self.situations[*situation].latches {
                let wire = Literal::of(1 + header.inputs.len() + latch.signal());
                (self.wires).learn(wire.negated_if(latch.is_negated()), 1 << lane);
            }
        }
        self.wires.evaluate(&circuit.gates)?;
        let mut impossible = 0;
        for (&wire, &output) in circuit.outputs.iter().zip(&header.outputs) {
            let output = Literal::of(output);
            self.labels.learn(output, self.wires.sure(wire));
            self.labels.learn(!output, self.wires.sure(!wire));
            impossible |= self.labels.sure(output) & self.labels.sure(!output);
        }
        Ok(impossible)
    }

    /// Follows the transition that the circuit is sure to take, or the only one not ruled out.
    fn take_transition(&mut self, edges: &[Edge], case: &Case, lane: u64) -> Result<(), Failure> {
        let is_sure = |literal| self.labels.sure(literal) & lane != 0;
        let mut candidates = edges.iter().filter(|edge| match self.circuit {
            Some(_) => is_sure(edge.label),
            None => !is_sure(!edge.label),
        });
        let fault = match (candidates.next(), candidates.next()) {
            (Some(edge), None) => return self.follow(edge, case, lane),
            // The automaton has no run, which is what the environment wants.
            (None, _) if self.circuit.is_none() => return Ok(()),
            (None, _) => "the circuit is not sure to take any transition",
            (Some(first), Some(second)) if is_sure(first.label) && is_sure(second.label) => {
                let all = (1..=self.specification.header().names.len()).map(Literal::of);
                let literals = all.flat_map(|literal| [literal, !literal]);
                let known = Vec::from_iter(literals.filter(|&literal| is_sure(literal)));
                return Err(self.specification.overlap([first, second], &known).into());
            }
            _ => "more than one transition may be taken",
        };
        Err(self.rejection(Reason::OpenCase, case, fault))
    }

    /// Adds the move of a case that takes a transition.
    fn follow(&mut self, edge: &Edge, case: &Case, lane: u64) -> Result<(), Failure> {
        let (from, state, priority) = (case.0, edge.target as usize, edge.priority);
        let nexts = self.circuit.map_or(&[][..], |circuit| &circuit.latches);
        self.spend(self.by_state[state].len() * (1 + nexts.len()))?;
        let next = |latch: Literal| nexts[latch.signal()].negated_if(latch.is_negated());
        let is_sure = |latch| self.wires.sure(next(latch)) & lane != 0;
        let Some(to) = self.situation(state, is_sure) else {
            let fault =
                format!("the step leads to state {state}, where no situation is sure to fit");
            return Err(self.rejection(Reason::OpenRegion, case, &fault));
        };
        Ok(limits::push(&mut self.moves, Move { from, to, priority })?)
    }

    /// The first situation of a state that says nothing of the latches but what is sure.
    fn situation(&self, state: usize, is_sure: impl Fn(Literal) -> bool) -> Option<usize> {
        let latches = |index: usize| self.situations[index].latches.iter().copied();
        (self.by_state[state].iter().copied()).find(|&index| latches(index).all(&is_sure))
    }

    fn as_move(&self, position: Position) -> Option<Move> {
        let index = (position.0 as usize).checked_sub(self.situations.len())?;
        Some(self.moves[index])
    }

    fn spend(&mut self, steps: usize) -> Result<(), Error> {
        self.work += steps as u64;
        CASE_STEPS.check(self.work)
    }

    fn rejection(&self, reason: Reason, (situation, literals): &Case, fault: &str) -> Failure {
        let state = self.specification.title(self.situations[*situation].state);
        let case = self.specification.describe(literals);
        reason.because(format!("in {state}, if {case}, {fault}"))
    }
}

/// The positions are the situations, and after them the moves, which bear the priorities.
impl Game for Steps<'_> {
    fn position_bound(&self) -> u64 {
        (self.situations.len() + self.moves.len()) as u64
    }

    /// The claimed loser: with a circuit the environment, and else the controller.
    fn owner(&self, _: Position) -> Player {
        self.circuit.map_or(Player::Even, |_| Player::Odd)
    }

    fn priority(&self, position: Position) -> u32 {
        self.as_move(position).map_or(0, |taken| taken.priority)
    }

    fn moves(&self, position: Position, moves: &mut Vec<Position>) {
        if let Some(taken) = self.as_move(position) {
            return moves.push(Position(taken.to as u64));
        }
        let before = |from| self.moves.partition_point(|any| (any.from as u64) < from);
        let own = before(position.0)..before(position.0 + 1);
        moves.extend(own.map(|index| Position((self.situations.len() + index) as u64)));
    }

    fn describe(&self, position: Position) -> String {
        match self.as_move(position) {
            Some(taken) => self.specification.mark(taken.priority),
            None => (self.specification).title(self.situations[position.0 as usize].state),
        }
    }
}
