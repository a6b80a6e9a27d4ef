//! Tests on state parameters.

use super::{core, refusals, verdicts};
use mucert_inputs::formula::Node;
use mucert_inputs::{Model, StateId};

/// A ring whose state `s` gives parameter `p` the value of digit `p % 12` of `s` in base 3, less 1.
fn ring(states: usize, parameters: usize) -> Model {
    let mut text = String::new();
    (0..parameters).for_each(|p| text += &format!("p{p}(3) Int \"-1\" \"0\" \"1\"\n"));
    text += "---\n";
    for state in 0..states {
        (0..parameters)
            .for_each(|p| text += &format!("{} ", state / 3_usize.pow(p as u32 % 12) % 3));
        text += "\n";
    }
    text += "---\n";
    (1..=states).for_each(|state| text += &format!("{state} {} a\n", state % states + 1));
    Model::read("ring", text.as_bytes()).unwrap()
}

#[test]
fn each_operator_gives_the_states_that_arithmetic_does() {
    let model = ring(5000, 8);
    type Test = fn(&[i64]) -> bool;
    let table: [(&str, Test); 12] = [
        ("p0 + p1 - p7 * p2 == 1", |p| p[0] + p[1] - p[7] * p[2] == 1),
        ("p0 != p7 && p1 < p2 && p3 <= p4", |p| {
            p[0] != p[7] && p[1] < p[2] && p[3] <= p[4]
        }),
        ("p0 > p7 || p1 >= p2 || false", |p| {
            p[0] > p[7] || p[1] >= p[2]
        }),
        ("!(p0 == 1) => p7 == 0", |p| p[0] == 1 || p[7] == 0),
        ("if(p0 < 0, p1, -p2) == 1", |p| {
            if p[0] < 0 { p[1] == 1 } else { p[2] == -1 }
        }),
        ("min(p0, p1) + max(p2, abs(p3)) > 0", |p| {
            p[0].min(p[1]) + p[2].max(p[3].abs()) > 0
        }),
        ("(p0 + p7) mod 2 == p1 div 2", |p| {
            (p[0] + p[7]).rem_euclid(2) == p[1].div_euclid(2)
        }),
        ("(p0 < 0) < (p7 < 0)", |p| p[0] >= 0 && p[7] < 0),
        ("[p0, p1] < [p2, p7] && p3 in {1}", |p| {
            [p[0], p[1]] < [p[2], p[7]] && p[3] == 1
        }),
        ("exists n: Nat. n == p0 + p7", |p| p[0] + p[7] >= 0),
        ("p0 > 0 && p1 div p0 == 1", |p| p[0] > 0 && p[1] == 1),
        ("p0 < 1 && 9223372036854775807 + p0 > 0", |p| p[0] < 1),
    ];
    for (text, test) in table {
        let core = core(&model, &format!("val({text})"), "").unwrap();
        let [Node::Proposition(set)] = core.nodes() else {
            panic!("{text}")
        };
        for state in 0..5000 {
            let values = Vec::from_iter((0..8).map(|p| model.value(StateId(state), p) as i64 - 1));
            assert_eq!(set.contains(state), test(&values), "{text} in {values:?}");
        }
    }
    let table = "
        val(p0 + (p1 < 0) > 0) ~ Invalid f:1:5: the sorts do not fit
        val(p0 == (p1 < 0)) ~ Invalid f:1:5: the sorts do not fit
        val(p0 && p1 < 0) ~ Invalid f:1:5: `p0` is not of sort Bool
        val(if(p0, 1, 2) == 1) ~ Invalid f:1:8: `p0` is not of sort Bool
        val(p0 + p1) ~ Invalid f:1:5: `p0 + p1` is not of sort Bool
        val(9223372036854775807 + p0 > 0) ~ Unsupported f:1:5: `9223372036854775807 + 1` has no value
        eqn 1 + 1 = 3; form val(p0 + p1 < 3); ~ Invalid f:1:25: `1 + 1` is ambiguous
    ";
    refusals(&model, "", table);
}

#[test]
fn a_large_model_brings_no_formula_nearer_to_a_limit() {
    let sum = Vec::from_iter((0..120).map(|p| format!("p{p}"))).join(" + ");
    let tests = Vec::from_iter((0..12).map(|n| format!("val({sum} <= {})", 120 + n)));
    // The second has an undefined part, so each state is evaluated on its own.
    let table = format!(
        "yes {}\nyes val(p0 < 1 || {sum} div p0 <= 120)",
        tests.join(" && ")
    );
    verdicts(&ring(20_000, 120), "", &table);
}

#[test]
fn their_values_are_data_expressions() {
    let text = r#"q(2) List(Nat) "[]" "[1, 2]"
        s(2) Set(Nat) "{ n: Nat | n < 3 }" "{ x: Nat | (lambda n: Nat. n < 3)(x) != x in {7} }"
        f(2) Nat -> Nat "zero" "zero[1 -> 2]"
        g(2) D -> Bool "lambda d: D. false" "(lambda d: D. false)[d1 -> true]"
        d(2) D "d2" "d1"
        e(1) D "d1"
        r(2) Real "1 / 2" "c(1.5)"
        ---
        0 0 0 0 0 0 0
        1 1 1 1 1 0 1
        ---
        1 2 "a"
    "#;
    let model = Model::read("m", text.as_bytes()).unwrap();
    let data = "sort D = struct d2 | d1; map zero: Nat -> Nat; var n: Nat; eqn zero(n) = 0;";
    let table = "
        yes val(q == [] && !(7 in s) && f(1) == 0 && !g(e) && d < e)
        yes <a>val(#q == 2 && s == {0, 1, 2, 7} && f(1) == 2 && g(d) && d == e)
        yes <a>exists n: Nat. val(n in q && f(n) == 2)
    ";
    verdicts(&model, data, table);
    let table = "val(r == 1) ~ Unsupported f:1:5: `r == 1` needs the value of `1 / 2`, but it is undefined, a real";
    refusals(&model, data, table);
}
