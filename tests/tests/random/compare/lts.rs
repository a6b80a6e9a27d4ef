//! Random labelled transition systems, and pairs of them that are nearly alike.

use crate::dice::Dice;
use mucert_inputs::{Model, StateId};
use std::fmt;

pub const TAU: &str = "tau";
const PLAIN: [&str; 5] = [TAU, TAU, "a", "a", "b"];
const RICH: [&str; 8] = [TAU, "a", "a", "c(1)", "h", "h(2)", "a|h", "h|a"];

/// Source, label, target.
pub type Step = (usize, &'static str, usize);

fn known(label: &str) -> &'static str {
    PLAIN.iter().chain(&RICH).find(|it| **it == label).unwrap()
}

/// The one spelling of a label's action, with `h` hidden if that is asked.
pub fn action(label: &str, hides: bool) -> &'static str {
    match (label, hides) {
        ("h" | "h(2)", true) => TAU,
        ("a|h" | "h|a", true) => "a",
        ("h|a", false) => "a|h",
        _ => known(label),
    }
}

#[derive(Clone)]
pub struct Lts {
    pub states: usize,
    pub initial: usize,
    pub steps: Vec<Step>,
}

impl Lts {
    /// Most states are reachable, as each tends to have a step from an earlier one.
    pub fn random(dice: &mut Dice, most: usize) -> Self {
        let states = 1 + dice.below(most).max(dice.below(most));
        let labels: &[_] = if dice.percent(25) { &RICH } else { &PLAIN };
        let mut steps = Vec::new();
        for state in 1..states {
            if dice.percent(90) {
                steps.push((dice.below(state), dice.pick(labels), state));
            }
        }
        for _ in 0..dice.below(states + 2) {
            steps.push((dice.below(states), dice.pick(labels), dice.below(states)));
        }
        Lts {
            states,
            initial: 0,
            steps,
        }
    }

    /// A chain, or two with rungs between them, of 100 to 300 states.
    pub fn long(dice: &mut Dice) -> Self {
        let (states, width) = (100 + dice.below(201), 1 + dice.below(2));
        let rails = dice.pick(&[&[TAU][..], &["a"], &[TAU, TAU, TAU, "a"], &PLAIN]);
        let rungs = dice.pick(&[&[TAU][..], &["b"], &PLAIN]);
        let mut steps = vec![(states - 1, "c(1)", dice.pick(&[0, states - 1]))];
        for state in 0..states - width {
            steps.push((state, dice.pick(rails), state + width));
            if state % width == 1 || dice.percent(2) {
                steps.push((state.saturating_sub(1), dice.pick(rungs), state));
            }
        }
        Lts {
            states,
            initial: 0,
            steps,
        }
    }

    /// The same, with actions for labels.
    pub fn seen(&self, hides: bool) -> Self {
        let steps = self.steps.iter().map(|&(s, a, t)| (s, action(a, hides), t));
        Lts {
            steps: steps.collect(),
            ..*self
        }
    }

    pub fn of(model: &Model) -> Self {
        let (states, mut steps) = (model.state_count(), Vec::new());
        for source in 0..states {
            for it in model.successors(StateId(source as u32)) {
                let label = known(&model.labels()[it.label.0 as usize]);
                steps.push((source, label, it.target.0 as usize));
            }
        }
        Lts {
            states,
            initial: model.initial().0 as usize,
            steps,
        }
    }

    pub fn model(&self) -> Model {
        Model::read("model", self.to_string().as_bytes()).unwrap()
    }

    /// The states and the steps in another order.
    pub fn shuffle(&mut self, dice: &mut Dice) {
        let mut names: Vec<usize> = (0..self.states).collect();
        (0..names.len()).for_each(|at| names.swap(at, dice.below(at + 1)));
        (0..self.steps.len()).for_each(|at| self.steps.swap(at, dice.below(at + 1)));
        self.initial = names[self.initial];
        for step in &mut self.steps {
            *step = (names[step.0], step.1, names[step.2]);
        }
    }

    /// Adds, removes or changes one step.
    pub fn mutate(&mut self, dice: &mut Dice) {
        let (source, target) = (dice.below(self.states), dice.below(self.states));
        let (label, at) = (dice.pick(&PLAIN), dice.below(self.steps.len().max(1)));
        match if self.steps.is_empty() {
            0
        } else {
            dice.below(5)
        } {
            0 | 1 => self.steps.push((source, label, target)),
            2 => drop(self.steps.remove(at)),
            3 => self.steps[at].1 = label,
            _ => self.steps[at].2 = target,
        }
    }

    /// Has one state spin silently for ever, in place of all that it did.
    pub fn trap(&mut self, dice: &mut Dice) {
        let (state, new) = (dice.below(self.states), self.states);
        self.steps.retain(|step| step.0 != state);
        self.steps.extend([(state, TAU, new), (new, TAU, state)]);
        self.states += 1;
    }

    /// Makes a change that keeps the relation with this name, and often no finer one.
    pub fn vary(&mut self, dice: &mut Dice, relation: &str) {
        if self.steps.is_empty() {
            return;
        }
        let (at, new) = (dice.below(self.steps.len()), self.states);
        let (source, label, target) = self.steps[at];
        let onward = self.steps.iter().filter(|step| step.0 == target);
        let onward: Vec<Step> = onward.copied().collect();
        let copy = |step: &Step| (new, step.1, step.2);
        self.states += 1;
        match relation {
            "bisim" => {
                self.steps[at].2 = new;
                self.steps.extend(onward.iter().map(copy));
            }
            "dpbranching-bisim" => {
                self.steps[at].2 = new;
                self.steps.push((new, TAU, target));
                self.steps
                    .extend(onward.iter().filter(|_| dice.flip()).map(copy));
            }
            // A silent cycle, whose states share out the steps.
            "branching-bisim" => {
                let moved = self.steps.iter_mut().filter(|step| step.0 == source);
                moved.for_each(|step| step.0 = dice.pick(&[source, new]));
                self.steps.extend([(source, TAU, new), (new, TAU, source)]);
            }
            // A short cut past a silent step.
            "weak-bisim" => {
                self.states -= 1;
                for &(_, next, end) in onward.iter().filter(|step| label == TAU || step.1 == TAU) {
                    self.steps
                        .push((source, if label == TAU { next } else { label }, end));
                }
            }
            // A choice that is made one step early.
            "trace" => {
                self.states += 1;
                self.steps[at].2 = new;
                self.steps.push((source, label, new + 1));
                let shared = onward.iter().zip([new, new + 1].into_iter().cycle());
                self.steps
                    .extend(shared.map(|(step, state)| (state, step.1, step.2)));
            }
            // A choice that may be put off by one step. The result simulates the original.
            "sim" => {
                let siblings = self
                    .steps
                    .iter()
                    .filter(|it| (it.0, it.1) == (source, label));
                let siblings: Vec<usize> = siblings.map(|step| step.2).collect();
                let merged = self.steps.iter().filter(|it| siblings.contains(&it.0));
                let merged: Vec<Step> = merged.map(copy).collect();
                self.steps.push((source, label, new));
                self.steps.extend(merged);
            }
            "weak-trace" => {
                self.steps[at].0 = new;
                self.steps.push((source, TAU, new));
            }
            _ => unreachable!(),
        }
    }
}

impl fmt::Display for Lts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(
            f,
            "des ({},{},{})",
            self.initial,
            self.steps.len(),
            self.states
        )?;
        (self.steps.iter()).try_for_each(|(s, a, t)| writeln!(f, "({s},\"{a}\",{t})"))
    }
}

/// LEFT and RIGHT, and whether `h` is hidden.
#[derive(Clone)]
pub struct Pair {
    pub sides: [Lts; 2],
    pub hides: bool,
}

impl Pair {
    /// Two relatives of a system: up to `changes` variations, and perhaps a mutation.
    pub fn around(dice: &mut Dice, lts: Lts, changes: usize) -> Self {
        let kinds = [
            "bisim",
            "dpbranching-bisim",
            "branching-bisim",
            "weak-bisim",
            "trace",
            "sim",
            "weak-trace",
        ];
        let (mut sides, usual) = ([lts.clone(), lts], dice.pick(&kinds));
        for _ in 0..=dice.below(changes) {
            let kind = if dice.percent(70) {
                usual
            } else {
                dice.pick(&kinds)
            };
            sides[dice.below(2)].vary(dice, kind);
        }
        if dice.percent(40) {
            sides[dice.below(2)].mutate(dice);
        }
        sides.iter_mut().for_each(|side| side.shuffle(dice));
        Pair {
            sides,
            hides: dice.flip(),
        }
    }

    pub fn random(dice: &mut Dice, most: usize, changes: usize) -> Self {
        let lts = Lts::random(dice, most);
        Pair::around(dice, lts, changes)
    }
}

impl fmt::Display for Pair {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [left, right] = &self.sides;
        write!(f, "h is hidden: {}\n{left}{right}", self.hides)
    }
}
