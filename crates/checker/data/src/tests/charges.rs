//! What instantiation is charged against its limits. A charge that rises can push a stored
//! certificate past a limit, and one that falls can let a runaway formula run for long.

use crate::WithData;
use mucert_formulas::{Bound, Budget, Exploration, Translation};
use mucert_linear::WithPaths;
use mucert_models::Model;
use mucert_text::Source;

const DATA: &str = "
    sort Colour = struct red | green | blue; Pair = struct pair(Colour, Bool, Colour);
         Chain = struct stop | link(Chain, Pair);
    map a_function_with_a_very_long_name_indeed_xx: Nat # Nat -> Nat; f: Bool -> Nat; f: Nat -> Nat;
    var m, n: Nat;
    eqn a_function_with_a_very_long_name_indeed_xx(m, n) = m + n; f(0) = 1;";

/// 9,000 states in a ring, each with a label of its own.
fn model() -> Model {
    let mut text = String::from("k(3) Nat \"0\" \"1\" \"2\"\n---\n");
    (0..9000).for_each(|state| text += &format!("{}\n", state % 3));
    text += "---\n1 1 \"b(link(link(stop, pair(red, true, red)), pair(red, true, red)))\"\n";
    text += "1 2 \"c(3)\"\n1 200 \"c(3)\"\n";
    (1..=9000).for_each(|state| text += &format!("{state} {} l{state}\n", state % 9000 + 1));
    Model::read("ring", text.as_bytes()).unwrap()
}

fn steps(model: &Model, formula: &str) -> usize {
    let (bound, budget) = (
        WithData::new::<WithPaths>([formula, DATA], Some(model)).unwrap(),
        Budget::default(),
    );
    let translation = Translation {
        source: &Source::new("", formula),
        model,
        budget: &budget,
        exploration: Exploration::Guided { all_states: false },
        against: None,
    };
    bound.core(translation).unwrap();
    budget.steps.get()
}

#[test]
fn charges_against_the_limits_stay_below_those_of_format_1() {
    let model = model();
    let table = [
        ("forall x: Chain. [b(x)]val(x != stop)", 403),
        ("forall p, q: Pair. val(p == q) => <c(3)>true", 12080),
        (
            "val(a_function_with_a_very_long_name_indeed_xx(f(0), 2) == 3)",
            32,
        ),
        (
            "forall i: Nat. (val(i + 1 > 0) || val(f(7) > 0) || true) && [c(i)]false",
            92,
        ),
        (
            "<c(3)>(exists i: Nat. val(i < 3) && <!l1 && !l2>val(k + k + k == i))",
            494,
        ),
        (
            "forall b: Bool. nu X(n: Nat = k). val(b || n < 2) && [c(3)]mu Y. (X(n) || <l1>Y)",
            1313,
        ),
        ("forall b: Bool. [exists i: Nat. c(i) && val(b)]false", 136),
    ];
    for (formula, released) in table {
        let steps = steps(&model, formula);
        assert!(
            (released / 4..=released).contains(&steps),
            "{formula}: {steps}"
        );
    }
}
