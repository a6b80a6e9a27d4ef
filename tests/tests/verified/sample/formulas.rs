//! The text of random formulas. Those without data get the constructs that the shared generators
//! lack by replacing words.

use crate::dice::Dice;
use crate::generate::{Generator, Language};
use crate::linear::{self, assumption, infix, prefix};
use crate::print;

/// Each stands for an operand of an action formula.
const ACTIONS: [&str; 16] = [
    "n(1)",
    "n(0)|a",
    "d(d1)",
    "two(1, 0)",
    "m(msg(0))",
    "\"a\"",
    "\"b|a\"",
    "\"a|b\"",
    "\"n(1)\"",
    "\"door open\"",
    "like \"*\"",
    "like \"n(*)\"",
    "like \"*a*\"",
    "(a && b)",
    "(a || !a)",
    "(!a && !b && !tau)",
];

/// Each stands for a proposition, in a model that has none.
const TESTS: [&str; 5] = [
    "(<a>true)",
    "([b]false)",
    "(<b>true)",
    "(<a><a>true)",
    "([true]false)",
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Logic {
    Branching,
    Linear,
    Data,
    /// A counter that only a model without cycles bounds.
    Counter,
}

pub fn random(dice: &mut Dice, logic: Logic, has_propositions: bool) -> String {
    let text = match logic {
        Logic::Data => return with_data(dice),
        Logic::Counter => return counter(dice),
        Logic::Linear => with_paths(dice),
        Logic::Branching if dice.percent(85) => branching(dice),
        Logic::Branching => {
            let [f, g, h] = [(); 3].map(|()| branching(dice));
            match dice.below(4) {
                0 => format!("({f}) <-> ({g})"),
                1 => format!("!(({f}) <-> ({g}))"),
                2 => format!("({f}) && ({g}) && ({h})"),
                _ => format!("({f}) || ({g}) || ({h})"),
            }
        }
    };
    vary(dice, &text, has_propositions)
}

fn branching(dice: &mut Dice) -> String {
    let (size, sort, nu) = (1 + dice.below(10), dice.below(10), dice.flip());
    let formula = match sort {
        0..3 => Generator::new(dice, Language::Ctl).formula(size, true),
        3..6 => Generator::new(dice, Language::Plain).formula(size, true),
        _ => Generator::new(dice, Language::Plain).alternating(sort - 5, nu),
    };
    print::formula(&formula, dice.percent(70))
}

fn with_paths(dice: &mut Dice) -> String {
    let size = 1 + dice.below(5);
    let formula = match dice.below(7) {
        0..3 => prefix(dice.pick(&["A", "E"]), linear::path(dice, size, 0)),
        3 => prefix(dice.pick(&["G", "F", "X"]), linear::path(dice, size, 0)),
        4 => prefix("A", infix("=>", assumption(dice), linear::path(dice, 2, 0))),
        _ => linear::state(dice, size + 1, 30),
    };
    formula.to_string()
}

fn with_data(dice: &mut Dice) -> String {
    let (size, depth) = (1 + dice.below(6), dice.pick(&[0, 0, 1, 2]));
    let mut generator = Generator::new(dice, Language::Decidable);
    let formula = match depth {
        0 => generator.formula(size, true),
        _ => generator.prenex(depth),
    };
    let text = print::formula(&formula, true);
    // The first three lack a value somewhere, and so need a cautious kind.
    match dice.below(12) {
        0 => format!("({text}) || val(1 div 0 == 0)"),
        1 => format!("({text}) && val(1 div 0 == 0)"),
        2 => format!("val(count > 0) && [n(Int2Nat(count - 1))]({text})"),
        3 => format!("E[F({{n(count)}} && ({text}))]"),
        4 => "forall k: Nat. G(n(k) => F(!{n(count)} || val(k > 0)))".into(),
        _ => text,
    }
}

fn counter(dice: &mut Dice) -> String {
    let bound = 1 + dice.below(2);
    match dice.flip() {
        true => format!("nu X(k: Nat = 0). val(k != {bound} || p) && [true]X(k + 1)"),
        false => format!("mu X(k: Nat = 0). val(k == {bound} && p) || <true>X(k + 1)"),
    }
}

/// Replaces some of the words `tau`, `absent`, `p` and `q`.
fn vary(dice: &mut Dice, text: &str, has_propositions: bool) -> String {
    let mut varied = String::new();
    for piece in text.split_inclusive(|c: char| !c.is_alphanumeric()) {
        let word = piece.trim_end_matches(|c: char| !c.is_alphanumeric());
        let after = &piece[word.len()..];
        let in_multi_action = varied.ends_with('|') || after == "|";
        let proposition = |dice: &mut Dice| match has_propositions {
            true => word,
            false => dice.pick(&TESTS),
        };
        match word {
            "tau" | "absent" if !in_multi_action && dice.percent(70) => {
                varied += dice.pick(&ACTIONS)
            }
            "p" | "q" if dice.percent(4) => {
                varied += &format!("({} <-> {})", proposition(dice), dice.pick(&TESTS));
            }
            "p" | "q" => varied += proposition(dice),
            _ => varied += word,
        }
        varied += after;
    }
    varied
}

/// The same formula, with other symbols, spacing and comments.
pub fn respelled(dice: &mut Dice, text: &str) -> String {
    let mut text = text.to_owned();
    for (usual, other) in [
        (" && ", "∧"),
        (" || ", " ∨\n"),
        (" => ", " ⇒ "),
        (" <-> ", " <=> "),
        (" R ", " V "),
        ("mu ", "μ"),
        ("nu ", "ν "),
        ("]", " % ] \"\n]"),
    ] {
        if dice.percent(20) {
            text = text.replace(usual, other);
        }
    }
    text
}
