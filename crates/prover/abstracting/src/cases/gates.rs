//! The values of a circuit's gates in the case at hand.
//!
//! The solver looks for a marking in which the top gate is false. A gate is *wanted* if the top one
//! would be true with it. So a wanted atom must be false, and a wanted gate that is true ends the case.

use super::circuit::{Circuit, Gate};
use super::cubes::Cube;
use super::rows::Rows;
use super::trail::{Literal, Reason, Trail};
use crate::{Knowledge, Proof};
use mucert_strategies::Work;
use rustc_hash::FxHashMap;

#[derive(Default)]
struct State {
    /// Its number in the circuit.
    gate: usize,
    is_all: bool,
    literal: Option<Literal>,
    inputs: Vec<usize>,
    outputs: Vec<usize>,
    value: Option<bool>,
    /// The inputs that are false and true.
    counts: [usize; 2],
    /// The input that gave it its value.
    cause: usize,
    /// The gate for which it is wanted. That is itself for the top one.
    wanted_for: Option<usize>,
}

enum Event {
    Value(usize, bool),
    Wanted(usize),
}

pub struct Gates {
    /// The top gate is the last.
    states: Vec<State>,
    /// For each variable, the atoms about it.
    atoms: FxHashMap<usize, Vec<usize>>,
    /// What has happened, each with its level, and how much of it has been followed up.
    events: Vec<(Event, usize)>,
    followed: usize,
    /// The wanted gates among the events before this one are false.
    justified: usize,
}

impl Gates {
    /// Those below a gate. Their forms become variables of the trail.
    pub fn new(
        (circuit, top): (&mut Circuit, usize),
        trail: &mut Trail,
        knowledge: &mut Knowledge,
        work: &mut Work,
    ) -> Self {
        let (mut numbers, mut waiting) = (FxHashMap::from_iter([(top, 0)]), vec![top]);
        while let Some(gate) = waiting.pop() {
            let inputs = circuit.inputs(gate).iter();
            waiting.extend(inputs.filter(|&&input| numbers.insert(input, 0).is_none()));
        }
        let mut below = Vec::from_iter(numbers.keys().copied());
        below.sort_unstable();
        let (mut states, mut atoms) = (Vec::<State>::new(), FxHashMap::<_, Vec<_>>::default());
        for (number, gate) in below.into_iter().enumerate() {
            work.spend(400);
            numbers.insert(gate, number);
            circuit.share(gate, knowledge);
            let mut state = State {
                gate,
                is_all: !matches!(circuit.gate(gate), Gate::Any(_)),
                inputs: circuit
                    .inputs(gate)
                    .iter()
                    .map(|own| numbers[own])
                    .collect(),
                ..State::default()
            };
            if let Gate::Atom(constraint, _) = circuit.gate(gate) {
                let literal = *state.literal.insert(trail.literal(constraint));
                atoms.entry(literal.side / 2).or_default().push(number);
            }
            (state.inputs.iter()).for_each(|&input| states[input].outputs.push(number));
            states.push(state);
        }
        Gates {
            states,
            atoms,
            events: Vec::new(),
            followed: 0,
            justified: 0,
        }
    }

    pub fn literals(&self) -> impl Iterator<Item = Literal> {
        self.states.iter().filter_map(|state| state.literal)
    }

    /// Takes in what holds from the start.
    pub fn start(&mut self, trail: &Trail) {
        for gate in 0..self.states.len() {
            match &self.states[gate] {
                state if state.literal.is_some() => self.look(gate, trail),
                state if state.inputs.is_empty() => self.settle(gate, state.is_all, gate, 0),
                _ => {}
            }
        }
        self.want(self.states.len() - 1, self.states.len() - 1, 0);
    }

    /// Takes in a new bound on a side.
    pub fn notice(&mut self, side: usize, trail: &Trail, work: &mut Work) {
        for index in 0..self.atoms.get(&(side / 2)).map_or(0, Vec::len) {
            work.spend(15);
            self.look(self.atoms[&(side / 2)][index], trail);
        }
    }

    fn look(&mut self, atom: usize, trail: &Trail) {
        if let Some(literal) = self.states[atom].literal.filter(|&own| !trail.is_open(own)) {
            self.settle(atom, trail.holds(literal), atom, trail.level());
        }
    }

    fn settle(&mut self, gate: usize, value: bool, cause: usize, level: usize) {
        let state = &mut self.states[gate];
        if state.value.is_none() {
            (state.value, state.cause) = (Some(value), cause);
            self.events.push((Event::Value(gate, value), level));
        }
    }

    fn want(&mut self, gate: usize, output: usize, level: usize) {
        if self.states[gate].wanted_for.is_none() {
            self.states[gate].wanted_for = Some(output);
            self.events.push((Event::Wanted(gate), level));
        }
    }

    /// Wants those inputs of a wanted gate that would make it true.
    fn want_inputs(&mut self, gate: usize, level: usize) {
        let state = &self.states[gate];
        if state.wanted_for.is_some()
            && (!state.is_all || state.counts[1] + 1 == state.inputs.len())
        {
            for index in 0..state.inputs.len() {
                let (is_all, input) = (self.states[gate].is_all, self.states[gate].inputs[index]);
                if !is_all || self.states[input].value != Some(true) {
                    self.want(input, gate, level);
                }
            }
        }
    }

    /// Follows up all events. Fails with a wanted gate that is true.
    pub fn propagate(
        &mut self,
        (trail, rows): (&mut Trail, &mut Rows),
        work: &mut Work,
    ) -> Result<(), usize> {
        while let Some(&(ref event, level)) = self.events.get(self.followed) {
            self.followed += 1;
            work.spend(30);
            let gate = match *event {
                Event::Value(gate, value) => {
                    for index in 0..self.states[gate].outputs.len() {
                        let output = self.states[gate].outputs[index];
                        let state = &mut self.states[output];
                        state.counts[usize::from(value)] += 1;
                        if state.is_all != value
                            || state.counts[usize::from(value)] == state.inputs.len()
                        {
                            self.settle(output, value, gate, level);
                        } else if value {
                            self.want_inputs(output, level);
                        }
                    }
                    gate
                }
                Event::Wanted(gate) => {
                    match self.states[gate].literal {
                        Some(own) if trail.is_open(own) => {
                            rows.set(trail, own.negated(), Reason::Gate(gate), work);
                        }
                        Some(_) => self.look(gate, trail),
                        None => self.want_inputs(gate, level),
                    }
                    gate
                }
            };
            if self.states[gate].value == Some(true) && self.states[gate].wanted_for.is_some() {
                return Err(gate);
            }
        }
        Ok(())
    }

    /// Takes back all that happened above a level.
    pub fn undo(&mut self, level: usize) {
        while let Some((event, _)) = self.events.pop_if(|(_, own)| *own > level) {
            match event {
                Event::Wanted(gate) => self.states[gate].wanted_for = None,
                Event::Value(gate, value) => {
                    self.states[gate].value = None;
                    for index in 0..self.states[gate].outputs.len() {
                        let output = self.states[gate].outputs[index];
                        let was_counted = self.events.len() < self.followed;
                        self.states[output].counts[usize::from(value)] -= usize::from(was_counted);
                    }
                }
            }
        }
        (self.followed, self.justified) = (self.followed.min(self.events.len()), 0);
    }

    /// An open literal that helps to make the top gate false. `None` if it is false.
    pub fn suggestion(&mut self, work: &mut Work) -> Option<Literal> {
        let is_open = |&gate: &usize| self.states[gate].value.is_none();
        loop {
            work.spend(4);
            match self.events.get(self.justified)? {
                &(Event::Wanted(mut gate), _) if self.states[gate].is_all && is_open(&gate) => {
                    while self.states[gate].literal.is_none() {
                        work.spend(self.states[gate].inputs.len() as u64);
                        gate = self.states[gate].inputs.iter().copied().find(is_open)?;
                    }
                    return self.states[gate].literal.map(Literal::negated);
                }
                _ => self.justified += 1,
            }
        }
    }

    /// Why the top gate is true with a wanted gate. If that is an atom which is not true, the cube
    /// leaves out its literal.
    pub fn explain(&self, mut gate: usize, circuit: &Circuit, work: &mut Work) -> Cube {
        let (mut literals, mut known) = (Vec::new(), FxHashMap::default());
        let mut proof = self.support(gate, circuit, (&mut literals, &mut known));
        if self.states[gate].value != Some(true) {
            literals.clear();
        }
        while let Some(output) = self.states[gate].wanted_for.filter(|&own| own != gate) {
            if let Gate::All(rule, _) = circuit.gate(self.states[output].gate) {
                let part = |&input: &usize| match input == gate {
                    true => proof.clone(),
                    false => self.support(input, circuit, (&mut literals, &mut known)),
                };
                let parts = self.states[output].inputs.iter().map(part).collect();
                proof = Proof::by(rule.clone(), parts);
            }
            gate = output;
        }
        work.spend(200 + 100 * known.len() as u64);
        Cube { literals, proof }
    }

    /// The proof of a true gate. It collects the literals on which that rests.
    fn support(
        &self,
        gate: usize,
        circuit: &Circuit,
        (literals, known): (&mut Vec<Literal>, &mut FxHashMap<usize, Proof>),
    ) -> Proof {
        if let Some(proof) = known.get(&gate) {
            return proof.clone();
        }
        let state = &self.states[gate];
        literals.extend(state.literal);
        let mut support = |&input: &usize| self.support(input, circuit, (literals, known));
        let proof = match circuit.gate(state.gate) {
            Gate::Given(proof) | Gate::Atom(_, proof) => proof.clone(),
            Gate::All(rule, _) => {
                Proof::by(rule.clone(), state.inputs.iter().map(support).collect())
            }
            Gate::Any(_) => support(&state.cause),
        };
        known.insert(gate, proof.clone());
        proof
    }
}
