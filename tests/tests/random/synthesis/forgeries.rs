//! No witness certifies a false claim, however it was made.

use super::automaton::Automaton;
use super::brute::{self, Game, Overlap};
use super::circuit::Circuit;
use super::{Trial, is_overlap};
use crate::dice::{Dice, cases};
use crate::forge::{Strings, Tally, alter, certificate, choose};
use mucert_check::{Certificate, Failure};

/// A state, with the values of the latches or of the inputs.
type Situation = (usize, Vec<Option<bool>>);

impl Trial {
    /// Whether a certificate with a right digest and checksum is accepted.
    /// Panics if it is, and its claim is false.
    fn accepts(&self, circuit: Option<&Circuit>, strings: &Strings, tally: &mut Tally) -> bool {
        let text = circuit.map(Circuit::text).unwrap_or_default();
        let digest = self.specification.digest();
        let outcome = match self.check(&certificate(64, digest, &text, strings)) {
            Err(Failure::Input(error)) => {
                let is_due = is_overlap(&error) && self.automaton.overlaps();
                assert!(is_due, "{error}\n{}", self.text);
                return false;
            }
            outcome => outcome.map_err(|failure| failure.reason().unwrap()),
        };
        let is_true = match outcome {
            Ok(true) => brute::meets(circuit.unwrap(), &self.automaton),
            Ok(false) => !brute::realizable(&self.automaton),
            Err(_) => true,
        };
        assert!(is_true, "{}\n{text}\n{strings:?}", self.text);
        tally.add(outcome);
        outcome.is_ok()
    }

    /// What the prover writes.
    fn honest(&self) -> (Option<Circuit>, Strings) {
        let proof = self.proof();
        let circuit = (proof.circuit()).map(|text| Circuit::read(text, &self.automaton).0);
        let certificate = Certificate::decode(proof.certificate()).unwrap();
        let [situations, cases] = certificate.choices.clone();
        let strings = [certificate.winners.clone(), situations, cases];
        (circuit, strings.map(Vec::from_iter))
    }
}

/// A witness whose cases are split, in any order, with this chance in percent while they can be.
fn witness(
    automaton: &Automaton,
    holds: bool,
    situations: &[Situation],
    (dice, chance): (&mut Dice, usize),
) -> Strings {
    let (mut listed, mut splits) = (Vec::new(), Vec::new());
    let (count, inputs) = (automaton.is_output.len(), automaton.propositions(false));
    for (state, values) in situations {
        listed.push(true);
        choose(&mut listed, *state, automaton.states.len());
        for value in values {
            listed.push(value.is_some());
            listed.extend(value);
        }
        let is_set =
            |at| !holds && (inputs.iter().zip(values)).any(|it| *it.0 == at && it.1.is_some());
        let mut waiting = vec![Vec::from_iter((0..count).filter(|&at| !is_set(at)))];
        while let Some(mut open) = waiting.pop() {
            let is_split = !open.is_empty() && dice.percent(chance);
            splits.push(is_split);
            if is_split {
                choose(&mut splits, open.remove(dice.below(open.len())), count);
                waiting.extend([open.clone(), open]);
            }
        }
    }
    listed.push(false);
    [vec![!holds], listed, splits]
}

fn values(bits: usize, count: usize) -> Vec<Option<bool>> {
    Vec::from_iter((0..count).map(|at| Some(bits >> at & 1 == 1)))
}

/// Each state and value of the latches that the circuit reaches.
fn reached(automaton: &Automaton, circuit: &Circuit) -> Vec<Situation> {
    let reached = Game::new(automaton, Some(circuit), Overlap::Chosen).reached;
    let situation = |(state, latches)| (state, values(latches, circuit.latch_count));
    reached.into_iter().map(situation).collect()
}

/// Any inputs in each state.
fn strategy(automaton: &Automaton, dice: &mut Dice) -> Vec<Situation> {
    let count = automaton.propositions(false).len();
    let situation = |state| (state, values(dice.below(32), count));
    (0..automaton.states.len()).map(situation).collect()
}

#[test]
fn a_fully_split_witness_is_accepted_exactly_for_a_circuit_that_is_right() {
    let mut tally = Tally::default();
    for mut dice in cases(100) {
        let trial = Trial::random(&mut dice);
        let automaton = &trial.automaton;
        let mut circuits = vec![Circuit::random(automaton, &mut dice)];
        if let (Some(mut circuit), _) = trial.honest() {
            circuits.push(circuit.clone());
            circuit.alter(&mut dice);
            circuits.push(circuit);
        }
        for circuit in &circuits {
            let situations = reached(automaton, circuit);
            let strings = witness(automaton, true, &situations, (&mut dice, 100));
            let accepted = trial.accepts(Some(circuit), &strings, &mut tally);
            let is_right = brute::meets(circuit, automaton);
            assert_eq!(accepted, is_right, "{}\n{}", trial.text, circuit.text());
        }
    }
    tally.assert_often("holds OpenCase LosingCycle");
}

#[test]
fn random_situations_and_cases_prove_nothing_false() {
    let mut tally = Tally::default();
    for mut dice in cases(400) {
        let dice = &mut dice;
        let mut automaton = Automaton::random(dice);
        (0..dice.below(3)).for_each(|_| automaton.alter(dice, true));
        let trial = Trial::new(automaton, dice);
        let automaton = &trial.automaton;
        for _ in 0..10 {
            let circuit = dice.flip().then(|| Circuit::random(automaton, dice));
            let mut situations = match &circuit {
                Some(circuit) => reached(automaton, circuit),
                None => strategy(automaton, dice),
            };
            let vagueness = dice.pick(&[0, 20, 100]);
            for value in situations.iter_mut().flat_map(|it| &mut it.1) {
                *value = value.filter(|_| !dice.percent(vagueness));
            }
            dice.shuffle(&mut situations);
            situations.truncate(situations.len() - usize::from(dice.percent(15)));
            let chance = dice.pick(&[0, 60, 90, 100, 100]);
            let strings = witness(automaton, circuit.is_some(), &situations, (dice, chance));
            trial.accepts(circuit.as_ref(), &strings, &mut tally);
        }
    }
    tally.assert_often("holds fails OpenCase OpenRegion LosingCycle");
}

#[test]
fn a_witness_that_is_altered_or_moved_proves_nothing_false() {
    let mut tally = Tally::default();
    for mut dice in cases(100) {
        let trial = Trial::random(&mut dice);
        let (circuit, honest) = trial.honest();
        assert!(trial.accepts(circuit.as_ref(), &honest, &mut Tally::default()));
        for _ in 0..5 {
            let mut automaton = trial.automaton.clone();
            let may_overlap = dice.flip();
            automaton.alter(&mut dice, may_overlap);
            let moved = Trial::new(automaton, &mut dice);
            moved.accepts(circuit.as_ref(), &honest, &mut tally);
            let strings = alter(&honest, &mut dice);
            for trial in [&trial, &moved] {
                trial.accepts(circuit.as_ref(), &strings, &mut tally);
            }
        }
    }
    tally.assert_often(
        "holds fails OpenCase OpenRegion LosingCycle NoSuchMove ChoiceMissing Damaged",
    );
}

#[test]
fn replies_prove_nothing_for_a_mealy_controller_and_its_circuit_nothing_false_for_moore() {
    let mut tally = Tally::default();
    for mut dice in cases(200) {
        let moore = Automaton::moore(&mut dice);
        let mealy = Automaton {
            is_moore: false,
            ..moore.clone()
        };
        let trials = [moore, mealy].map(|it| Trial::new(it, &mut dice));
        for (circuit, honest) in trials.iter().map(Trial::honest) {
            let altered = [(); 5].map(|()| alter(&honest, &mut dice));
            for strings in altered.iter().chain([&honest]) {
                for trial in &trials {
                    trial.accepts(circuit.as_ref(), strings, &mut tally);
                }
            }
        }
    }
    tally.assert_often("holds fails NoSuchMove OtherModel");
}
