//! Formulas without declarations.

use super::{counter, judge, model, parse, rows, verdicts};
use mucert_inputs::StateId;
use mucert_inputs::formula::Exploration;

#[test]
fn connectives_fixpoints_and_paths() {
    let table = "
        yes true
        no  false
        no  !true
        yes true || false && false
        yes false => false => false
        no  (false => false) => false
        yes !(<a>true => <b>true)
        no  !(<b>true || <a>true)
        yes !(<b>true && <a>true)
        no  [a]<a>true
        yes ![a]<a>true && !<a><a>true
        no  nu X. mu X. X
        yes mu X. nu X. X
        yes !(mu X. (X || mu X. X))
        no  mu Y. mu X. !Y => X
        yes nu X. mu Y. <a>X || <b>Y
        no  mu X. nu Y. <a>X || <b>Y
        yes !(mu X. nu Y. <a>X || <b>Y)
        no  nu X. <true*.c>X
        yes nu X. <true*.b>X
        no  mu X. [true*.b]X
        yes <a.b.a>true && [b.a]false
        yes <b + a>true
        no  [b + a]false
        yes <nil><a>true && <(nil + b).a>true
        yes <b*><a>true
        no  <b+><a>true
        yes <(a.b)+><a>true && [(a.b)+]<a>true
        yes <true+><a>true
        no  [true+]<b>true
        no  <true*>false
        yes [true*]<true>true
    ";
    verdicts(&model("0 a 1; 1 b 0"), "", table);
}

#[test]
fn action_formulas_are_sets_of_labels() {
    let model = model("0 a 1; 0 b 2; 0 c 3");
    let table = "
        true ~ abc
        false ~ -
        !a ~ bc
        !typo ~ abc
        !(a || b || c) ~ -
        a || b ~ ab
        (a || b) || (b || a) ~ ab
        (a || b) && (b || c) ~ b
        a && b ~ -
        a && true && !b ~ a
        a || false || true ~ abc
        (a || b) => a ~ ac
        val(true) => a ~ a
        a => val(false) ~ bc
        val(1 > 2) || c ~ c
    ";
    for row in rows(table) {
        let (action, expected) = row.split_once(" ~ ").unwrap();
        let test = |label| {
            format!(
                "{}<({action}) && {label}>true",
                if expected.contains(label) { "" } else { "!" }
            )
        };
        let formula = ["a", "b", "c"].map(test).join(" && ");
        assert!(super::holds(&model, &formula, ""), "{formula}");
    }
}

#[test]
fn an_action_matches_a_label_as_a_term() {
    let model = model(
        r#"0 put ( k1 ,7 ) 1; 0 log|get(k1) 1; 0 twice|twice 1; 0 door open 1; 0 say "hi" 1;
           0 n(- 3, true, false, f(g(1), 2)) 1; 0 list([1, 2], {3}, (4)) 1; 0 half(1 / 2) 1;
           0 x%y 1; 0 open(1 1; 0 shut([1)) 1; 0 more(1)) 1; 0 neg(-k) 1; 0 7 1; 0 i 1;
           0 odd(1]) 1; 0 cut([ 1; 0 bar| 1"#,
    );
    let table = r#"
        yes <put(k1, 7)>true && <put(k1, 3 + 4)>true
        no  <put(k1, 8) || put(k1) || put || put(7, k1)>true
        yes <get(k1)|log>true && <log|get(k1)>true && <twice|twice>true
        no  <log || twice || log|get(k1)|log>true
        no  <dooropen || door || x || open(1) || shut(1) || more(1) || tau || bar>true
        yes <"door open">true && <"say ""hi""">true && <"7">true && <"half(1 / 2)">true
        no  <"put(k1,7)" || "door" || "">true
        yes <n(-3, true, false, f(g(1), 2))>true
        no  <n(3, true, false, f(g(1), 2)) || n(-3, true, true, f(g(1), 2))>true
        no  <half(1) || neg(k) || odd(1) || list(1, 3, 4)>true
        no  <exists n: Int. half(n) || list(n, n, n) || odd(n) || cut(n)>true
    "#;
    verdicts(&model, "", table);
}

#[test]
fn ctl_is_over_maximal_paths() {
    // 0 may loop, or go by 1 to the deadlock 2. 3 must reach the loop at 4.
    let model = model("0 a 0; 0 b 1; 1 c 2; 3 c 4; 4 d 4");
    let table = "
        EX <c>true ~ 10000
        AX <d>true ~ 00111
        EF <c>true ~ 11010
        AF <c>true ~ 01010
        AF false ~ 00000
        AF [true]false ~ 01100
        EG true ~ 11111
        EG [d]false ~ 11100
        EG <true>true ~ 10011
        AG <true>true ~ 00011
        AG [d]false ~ 11100
        E[<a>true U <c>true] ~ 11010
        E[<c>true U [true]false] ~ 01100
        A[<a>true U <c>true] ~ 01010
        A[true U <d>true] ~ 00011
        A[false U <d>true] ~ 00001
        nu X. EX EF (<a>true && X) ~ 10000
    ";
    let states: Vec<_> = (0..5).map(StateId).collect();
    for row in rows(table) {
        let (formula, expected) = row.split_once(" ~ ").unwrap();
        for (sign, digit) in [("", '1'), ("!", '0')] {
            let property = parse(&format!("{sign}({formula})"), "").unwrap();
            let core = property.instantiate(&model, Exploration::PLAIN).unwrap();
            let expected: Vec<_> = expected.chars().map(|c| c == digit).collect();
            assert_eq!(
                judge::holds(&core, &model, &states),
                expected,
                "{sign}{formula}"
            );
        }
    }
}

#[test]
fn state_parameters_are_propositions_and_data() {
    let table = "
        yes !done && <true.true>done && [true]!done
        yes old && [true]!old
        yes [true*]val(count <= 2 && done == (count == 2))
        no  [true*]val(count < 2)
        no  <true*>val(count > 2)
        yes val(phase == idle) && <true>val(phase == busy(low) && count == 1 && !done)
        no  <true*>val(phase == busy(high) && !done)
        yes [true*](done || <tick(count)>true)
        no  <true*.tick(count + 1)>true
        no  <true>[tick(count)]false
        yes <true>(nu X(n: Nat = count). [tick(1)]val(count == n + 1))
        yes [true*](forall n: Nat. val(count == n) => [!go(up1)]val(count <= n + 1))
        no  [true*](forall n: Nat. val(count == n) => [true]val(count == n + 1))
        no  <tick(count(1)) || count>true
    ";
    verdicts(&counter(), "", table);
    let data = "sort Phase = struct idle | busy(level: Level)?is_busy; Level = struct low | high;";
    let table = "
        yes [true*]val(is_busy(phase) => level(phase) >= low)
        yes <true*>val(phase > busy(low))
    ";
    verdicts(&counter(), data, table);
}

#[test]
fn a_constructor_may_have_the_name_of_a_state_parameter() {
    verdicts(
        &super::counter(),
        "",
        "yes val(count == 0) && <tick(count)>true && [tick(count(1))]false",
    );
}
