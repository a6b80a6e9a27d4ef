//! Random CTL* formulas, and their text.

use crate::dice::Dice;
use std::fmt;

#[derive(Clone)]
pub enum Formula {
    Proposition(&'static str),
    /// Whether the next step has one of these labels.
    Takes(Actions),
    Enabled(Actions),
    /// `WF` or `SF`.
    Fair(&'static str, Actions),
    /// `!`, `X`, `F`, `G`, `A` or `E`.
    Prefix(&'static str, Box<Formula>),
    /// `&&`, `||`, `=>`, `<->`, `U`, `R` or `W`.
    Infix(&'static str, Box<Formula>, Box<Formula>),
    /// `<true>φ`.
    Successor(Box<Formula>),
    /// `mu Z. φ || <true>Z`.
    Reaches(Box<Formula>),
}

use Formula::*;

/// An action formula, and the labels that it matches.
pub type Actions = (&'static str, &'static [&'static str]);

const ACTIONS: [Actions; 7] = [
    ("a", &["a"]),
    ("b", &["b"]),
    ("a || b", &["a", "b"]),
    ("!a", &["b", "tau", "b|a"]),
    ("true", &["a", "b", "tau", "b|a"]),
    ("like \"b*\"", &["b", "b|a"]),
    ("tau", &["tau"]),
];

pub fn prefix(operator: &'static str, operand: Formula) -> Formula {
    Prefix(operator, operand.into())
}

pub fn infix(operator: &'static str, left: Formula, right: Formula) -> Formula {
    Infix(operator, left.into(), right.into())
}

/// What one step settles.
pub fn letter(dice: &mut Dice) -> Formula {
    match dice.below(9) {
        0..3 => Proposition(dice.pick(&["p", "q"])),
        3..6 => Takes(dice.pick(&ACTIONS)),
        6 => Enabled(dice.pick(&ACTIONS)),
        7 => prefix("!", letter(dice)),
        _ => infix(
            dice.pick(&["&&", "||"]),
            Proposition("p"),
            Takes(dice.pick(&ACTIONS)),
        ),
    }
}

pub fn recurring(formula: Formula) -> Formula {
    prefix("G", prefix("F", formula))
}

/// A formula whose value depends only on the steps that recur.
pub fn assumption(dice: &mut Dice) -> Formula {
    match dice.below(6) {
        0 | 1 => Fair("WF", dice.pick(&ACTIONS)),
        2 | 3 => Fair("SF", dice.pick(&ACTIONS)),
        4 => infix("=>", recurring(letter(dice)), recurring(letter(dice))),
        _ => infix(
            "=>",
            prefix("F", prefix("G", letter(dice))),
            recurring(letter(dice)),
        ),
    }
}

/// `nested` is the chance in percent of a state formula with a quantifier of its own.
pub fn path(dice: &mut Dice, size: usize, nested: usize) -> Formula {
    let Some(size) = size.checked_sub(1) else {
        return letter(dice);
    };
    let split = dice.below(size + 1);
    match dice.below(12) {
        _ if dice.percent(nested) => state(dice, size, nested),
        0 if (2..4).contains(&size) => infix(
            dice.pick(&["&&", "||", "=>"]),
            assumption(dice),
            path(dice, size - 2, nested),
        ),
        0..6 => prefix(
            dice.pick(&["!", "X", "F", "G", "F", "G"]),
            path(dice, size, nested),
        ),
        _ => {
            let operator = dice.pick(&["&&", "||", "=>", "<->", "U", "U", "R", "W"]);
            infix(
                operator,
                path(dice, split, nested),
                path(dice, size - split, nested),
            )
        }
    }
}

pub fn state(dice: &mut Dice, size: usize, nested: usize) -> Formula {
    match dice.below(9) {
        0 => Successor(state(dice, size, nested).into()),
        1 => Reaches(state(dice, size, nested).into()),
        2 => prefix("!", state(dice, size, nested)),
        3 if size > 1 => {
            let operator = dice.pick(&["&&", "||", "<->"]);
            infix(
                operator,
                state(dice, size / 2, nested),
                state(dice, size / 2, nested),
            )
        }
        _ => prefix(dice.pick(&["A", "E"]), path(dice, size, nested)),
    }
}

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Proposition(name) | Takes((name @ ("a" | "b"), _)) => f.write_str(name),
            Takes((action, _)) => write!(f, "{{{action}}}"),
            Enabled((action, _)) => write!(f, "<{action}>true"),
            Fair(kind, (action, _)) => write!(f, "{kind}{{{action}}}"),
            Prefix(operator @ ("A" | "E"), operand) => write!(f, "{operator}[{operand}]"),
            Prefix(operator, operand) => write!(f, "{operator} {operand}"),
            Infix(operator, left, right) => write!(f, "({left} {operator} {right})"),
            Successor(operand) => write!(f, "<true>{operand}"),
            Reaches(operand) => write!(f, "(mu Z. {operand} || <true>Z)"),
        }
    }
}
