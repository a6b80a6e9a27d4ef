//! Formulas with data.

use crate::dice::{Dice, cases};
use crate::generate::{Generator, Language};
use crate::syntax::{Action, Expression, Formula, Regular, Sort, Value};
use crate::system::{System, data_label, plain_label};
use crate::{assert_share, certify, must_certify, naive, print};
use mucert_inputs::ErrorKind;

fn case(dice: &mut Dice, language: Language) -> (System, String, Vec<bool>) {
    let (system, size) = (System::random(dice, 4, data_label), 1 + dice.below(7));
    let depth = dice.pick(&[0, 0, 0, 0, 1, 2, 2, 3]);
    let formula = match depth {
        0 => Generator::new(dice, language).formula(size, true),
        _ => Generator::new(dice, language).prenex(depth),
    };
    let expected = naive::evaluate(&system, &formula);
    (system, print::formula(&formula, dice.percent(70)), expected)
}

#[test]
fn what_the_rules_cover_is_decided_rightly() {
    let case = |mut dice| {
        let (system, text, expected) = case(&mut dice, Language::Decidable);
        must_certify(&system, &text, &expected);
        [": Nat.", ": Int.", ": Pos.", ": M."]
            .iter()
            .any(|sort| text.contains(sort))
    };
    assert_share(
        "have an infinite quantifier",
        &Vec::from_iter(cases(120).map(case)),
        40,
    );
}

#[test]
fn the_rest_is_decided_rightly_or_refused_with_a_guard() {
    let case = |mut dice| {
        let (system, text, expected) = case(&mut dice, Language::Data);
        let Err(refusal) = certify(&system, &text, &expected) else {
            return true;
        };
        let advises = refusal
            .to_string()
            .contains("for infinitely many values of");
        assert!(
            refusal.kind() == ErrorKind::Unsupported && advises,
            "{refusal}\n{text}"
        );
        false
    };
    assert_share("are decided", &Vec::from_iter(cases(120).map(case)), 70);
}

/// `QX(n: Nat = 0). val(n ~ c * p) * [a]X(n + 1) * [b]X(n)`, whose `n` only the model bounds.
#[test]
fn a_counter_is_followed_along_the_model() {
    for mut dice in cases(2) {
        let mut system = System::random(&mut dice, 8, plain_label);
        system
            .transitions
            .retain(|(from, label, to)| from < to || label[0].0 != "a" && from == to);
        let number = |n| Expression::Constant(Value::Number(n));
        let (n, all) = (|| Expression::Name("n"), dice.flip());
        let successor = Expression::Apply("+", vec![n(), number(1)]);
        let formula = |next: &Expression, test: &Expression, nu| {
            let after = |name, argument| {
                let step = Regular::Action(Action::Multi(vec![(name, Vec::new())]));
                Box::new(Formula::Modality(
                    all,
                    step,
                    Formula::Variable("X", vec![argument]).into(),
                ))
            };
            let operator = if all { "&&" } else { "||" };
            let steps = Formula::Infix(operator, after("a", next.clone()), after("b", n()));
            let body = Formula::Infix(operator, Formula::Val(test.clone()).into(), steps.into());
            Formula::Fixpoint(nu, "X", vec![("n", Sort::Nat, number(0))], body.into())
        };
        let test = Expression::Apply(
            if all { "!=" } else { "==" },
            vec![n(), number(dice.pick(&[1, 2, 3]))],
        );
        // With `p` in it, the test does not bound `n`.
        let test = Expression::Apply(
            if all { "||" } else { "&&" },
            vec![test, Expression::Name("p")],
        );
        // No path has 8 steps with `a`, so the naive evaluator may stop counting there.
        let (capped, nu) = (
            Expression::Apply("min", vec![successor.clone(), number(8)]),
            dice.flip(),
        );
        let expected = naive::evaluate(&system, &formula(&capped, &test, nu));
        must_certify(
            &system,
            &print::formula(&formula(&successor, &test, nu), true),
            &expected,
        );
    }
}
