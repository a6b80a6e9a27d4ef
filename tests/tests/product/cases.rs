//! Small inputs of the kinds that users have reported against other tools.

use mucert_tests::{Scratch, root, rows};

#[test]
fn formulas_give_their_verdicts_and_messages() {
    let here = Scratch::copy_of("tests/cases");
    let mut messages = String::new();
    for [model, formula, verdict, why] in rows(&root().join("tests/cases/formulas.tsv")) {
        let code = ["holds", "fails", "error"]
            .iter()
            .position(|word| *word == verdict)
            .unwrap() as i32;
        let prove = |engine| {
            here.mucert(&[
                "prove", &model, "-e", &formula, "-o", "cert", "--engine", engine, "--allow", "all",
            ])
        };
        for engine in ["fixpoint", "auto"] {
            let proved = prove(engine).exits(code);
            // After an error, `cert` is an earlier row's: the inputs are refused before it matters.
            let checked = here.check(&["cert", &model, "-e", &formula]);
            if verdict == "error" {
                assert!(checked.code >= 2, "{checked:?}");
            } else {
                let checked = checked.exits(code).prints(&format!("certified: {verdict}"));
                assert!(
                    proved.without_hints().starts_with(&checked.stderr),
                    "the prover warns as the checker does"
                );
            }
            if engine == "auto" && !proved.stderr.is_empty() {
                messages += &format!("# {model}: {formula} ({why})\n{}\n", proved.stderr);
            }
        }
    }
    insta::assert_snapshot!(messages);
}

#[test]
fn games_give_their_winners_and_messages() {
    let here = Scratch::copy_of("tests/cases");
    let mut messages = String::new();
    for [game, winners, why] in rows(&root().join("tests/cases/games.tsv")) {
        let solved = here.mucert(&["solve", &game, "-o", "cert", "--solution", "sol"]);
        if winners == "error" {
            messages += &format!("# {game} ({why})\n{}\n", solved.exits(2).stderr);
            continue;
        }
        assert_eq!(solved.exits(0).stderr, "");
        let solution = String::from_utf8(here.read("sol")).unwrap();
        let found: String = solution
            .lines()
            .skip(1)
            .map(|line| &line.split(' ').nth(1).unwrap()[..1])
            .collect();
        assert_eq!(found, winners, "{game}");
        here.check(&["cert", &game]).exits(0);
        here.check(&["--solution", "sol", &game]).exits(0);
    }
    insta::assert_snapshot!(messages);
}

#[test]
fn a_solution_keeps_the_ids_of_the_game() {
    let here = Scratch::copy_of("tests/cases");
    let result = here
        .mucert(&["solve", "gaps.pg", "--solution", "sol", "--json"])
        .exits(0)
        .json();
    assert_eq!(
        here.read("sol"),
        b"paritysol 900;\n10 0 900;\n20 1 20;\n900 0;\n"
    );
    assert_eq!(result["even_region"], serde_json::json!([10, 900]));
}

#[test]
fn min_parity_is_part_of_the_claim() {
    let here = Scratch::copy_of("tests/cases");
    here.mucert(&["solve", "odd_top.pg", "--min-parity", "-o", "cert"])
        .exits(0)
        .prints("even wins 2");
    here.check(&["cert", "odd_top.pg", "--min-parity"])
        .exits(0)
        .prints("min-parity");
    here.check(&["cert", "odd_top.pg"])
        .exits(3)
        .complains("OtherParity");
}

#[test]
fn forged_solutions_are_rejected_and_right_ones_accepted() {
    let here = Scratch::copy_of("tests/cases");
    let check = |game: &str, kind: &str| {
        here.check(&[
            "--solution",
            &format!("{game}.{kind}.sol"),
            &format!("{game}.pg"),
        ])
    };
    for game in ["dawdle", "escape", "odd_top"] {
        check(game, "right").exits(0);
    }
    let forged = ["dawdle", "escape", "inner_cycle", "no_such_move", "odd_top"];
    let messages = forged.map(|game| format!("{game}: {}", check(game, "forged").exits(3).stderr));
    insta::assert_snapshot!(messages.concat());
}
