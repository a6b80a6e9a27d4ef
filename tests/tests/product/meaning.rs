//! Small claims whose meaning is easy to get wrong, end to end.

use mucert_tests::{Scratch, root, rows};

#[test]
fn each_gets_its_verdict_or_is_refused_where_that_is_allowed() {
    let mut refusals = String::new();
    let cases = rows(&root().join("tests/meaning/expected.tsv"));
    assert_eq!(cases.len(), 49);
    for [case, verdict, may_refuse, _] in cases {
        let here = Scratch::copy_of(&format!("tests/meaning/{case}"));
        let data = if here.path("spec.mcrl2").exists() {
            "--data spec.mcrl2"
        } else {
            ""
        };
        for options in ["", "--all-states", "--engine fixpoint"] {
            let proved = here.shell(&format!(
                "mucert prove model.* formula.mcf {data} {options} -o cert"
            ));
            if proved.code == 2 && may_refuse == "yes" {
                let cause = format!("{case}: {}\n", proved.stderr.lines().next().unwrap());
                refusals.extend(options.is_empty().then_some(cause));
                continue;
            }
            let code = ["holds", "fails"].iter().position(|it| *it == verdict);
            let code = code.unwrap_or_else(|| panic!("{case}: {proved:?}")) as i32;
            assert_eq!(proved.code, code, "{case} {options}: {proved:?}");
            let certified = format!("certified: {verdict}");
            for auditor in ["", &format!("formula.mcf {data}")] {
                let checked = here.shell(&format!("mucert-check cert model.* {auditor}"));
                let checked = checked.exits(code).prints(&certified);
                let stated =
                    |text: &str| text.lines().filter(|it| it.starts_with("data: ")).count();
                assert_eq!(stated(&checked.stdout), stated(&proved.stdout), "{case}");
                assert_eq!(checked.stderr, proved.without_hints(), "{case}");
            }
            here.shell("mucert explain cert model.* --html page --dot graph")
                .exits(code)
                .prints(&certified);
        }
    }
    insta::assert_snapshot!(refusals);
}

/// A guard protects an undefined value in some states, and the verdicts of the states differ.
#[test]
fn a_cautious_claim_about_all_states_has_a_game_for_each_player() {
    let here = Scratch::copy_of("tests/release");
    let formula = "val(level > 0) && <drain(Int2Nat(level - 1) + 1)>val(6 div level < 4)";
    let prove = |formula| {
        here.mucert(&[
            "prove",
            "tank.fsm",
            "-e",
            formula,
            "--all-states",
            "--json",
            "-o",
            "cert",
        ])
    };
    let undecided = prove(formula).exits(2);
    assert!(undecided.stderr.contains("has no value"));
    let formula = "val(level > 0) && <drain(Int2Nat(level - 1) + 1)>true";
    assert_eq!(
        prove(formula).exits(1).json()["satisfying_states"],
        serde_json::json!([3, 4, 5])
    );
    assert_eq!(here.read("cert")[12], 9);
    here.check(&["cert", "tank.fsm"])
        .exits(1)
        .prints("states: 3 of 5");
    here.mucert(&["explain", "cert", "tank.fsm", "--from", "4"])
        .exits(0)
        .prints("drain(3)");
    here.mucert(&["explain", "cert", "tank.fsm", "--from", "2"])
        .exits(1);
}
