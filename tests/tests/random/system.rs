//! Random transition systems, handed to the product as `.fsm` text.

use crate::dice::Dice;
use crate::syntax::{Name, Value};
use mucert_inputs::Model;
use std::fmt;

/// A multi-action.
pub type Label = Vec<(Name, Vec<Value>)>;

/// The state parameters, with their sorts and values.
const PARAMETERS: [(Name, Name, &[Value]); 4] = {
    use Value::*;
    [
        ("p", "Bool", &[Bool(false), Bool(true)]),
        ("q", "Bool", &[Bool(true), Bool(false)]),
        ("count", "Nat", &[Number(2), Number(0), Number(3)]),
        ("phase", "D", &[D(1), D(3)]),
    ]
};

pub struct System {
    pub initial: usize,
    /// For each state, the index of each parameter's value.
    vectors: Vec<[usize; 4]>,
    pub transitions: Vec<(usize, Label, usize)>,
}

impl System {
    /// With deadlocks, duplicate transitions and unreachable states. Some systems are long and
    /// thin, as those have the long traces and the small neighbourhoods.
    pub fn random(dice: &mut Dice, most_states: usize, label: fn(&mut Dice) -> Label) -> System {
        let size = 1 + dice.below(most_states);
        let (reach, deadlocks) = (dice.pick(&[3, 8, size]), dice.pick(&[0, 2, 20]));
        let (degree, rarity) = (dice.pick(&[2, 3, 5]), dice.pick(&[0, 50, 95]));
        let (common, mut transitions) = (label(dice), Vec::new());
        for from in 0..size {
            if dice.percent(deadlocks) {
                continue;
            }
            for _ in 0..=dice.below(degree) {
                let to = (from + size + dice.below(reach + 1) - 1) % size;
                let usual = size > 20 && dice.percent(rarity);
                let transition = (from, if usual { common.clone() } else { label(dice) }, to);
                if dice.percent(5) {
                    transitions.push(transition.clone());
                }
                transitions.insert(dice.below(transitions.len() + 1), transition);
            }
        }
        let vector = |_| PARAMETERS.map(|(_, _, values)| dice.below(values.len()));
        System {
            vectors: (0..size).map(vector).collect(),
            initial: dice.below(size),
            transitions,
        }
    }

    pub fn size(&self) -> usize {
        self.vectors.len()
    }

    pub fn parameter(&self, name: &str, state: usize) -> Value {
        let index = PARAMETERS.iter().position(|it| it.0 == name).unwrap();
        PARAMETERS[index].2[self.vectors[state][index]]
    }

    pub fn model(&self) -> Model {
        Model::read("model", self.to_string().as_bytes()).unwrap()
    }
}

pub fn plain_label(dice: &mut Dice) -> Label {
    let names: &[Name] = dice.pick(&[&["a"][..], &["a"], &["b"], &["b"], &["tau"], &["b", "a"]]);
    names.iter().map(|&name| (name, Vec::new())).collect()
}

/// The number 2 and the constant `d3` are in no label.
pub fn data_label(dice: &mut Dice) -> Label {
    let number = |dice: &mut Dice| Value::Number(dice.pick(&[-1, 0, 0, 1, 1, 3]));
    let action = |dice: &mut Dice| match dice.below(8) {
        0 => ("a", vec![]),
        1 => ("d", vec![Value::D(dice.pick(&[1, 2]))]),
        2 => (
            "m",
            vec![dice.pick(&[Value::Ack, Value::Msg(0), Value::Msg(3)])],
        ),
        3 => ("two", vec![number(dice), number(dice)]),
        _ => ("n", vec![number(dice)]),
    };
    (0..dice.pick(&[1, 1, 1, 1, 2]))
        .map(|_| action(dice))
        .collect()
}

impl fmt::Display for System {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (name, sort, values) in PARAMETERS {
            let quoted: Vec<_> = values.iter().map(|it| format!("\"{it}\"")).collect();
            writeln!(f, "{name}({}) {sort} {}", values.len(), quoted.join(" "))?;
        }
        writeln!(f, "---")?;
        for vector in &self.vectors {
            writeln!(f, "{}", vector.map(|index| index.to_string()).join(" "))?;
        }
        writeln!(f, "---")?;
        for (from, label, to) in &self.transitions {
            let label = crate::print::multi_action(label);
            writeln!(f, "{} {} \"{label}\"", from + 1, to + 1)?;
        }
        writeln!(f, "---\n{}", self.initial + 1)
    }
}
