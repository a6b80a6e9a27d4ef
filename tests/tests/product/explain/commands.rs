//! `mucert explain`, and the counterexample that `prove` prints.

use mucert_tests::{Outcome, Scratch};
use serde_json::json;

/// Proves `formula` of the file `model` into `cert`, whatever the verdict, and explains it.
fn explain(here: &Scratch, formula: &str, options: &[&str]) -> Outcome {
    let proved = here.mucert(&["prove", "model", "-e", formula, "-o", "cert"]);
    assert!(proved.code < 2, "{proved:?}");
    here.mucert(&[&["explain", "cert", "model"], options].concat())
}

fn with_model(text: &str) -> Scratch {
    let here = Scratch::empty();
    here.write("model", text);
    here
}

fn text(here: &Scratch, name: &str) -> String {
    String::from_utf8(here.read(name)).unwrap()
}

/// `length` steps, and then the given last line.
fn chain(length: usize, last: &str) -> Scratch {
    let steps: String = (0..length)
        .map(|s| format!("({s},a,{})\n", s + 1))
        .collect();
    let count = length + last.lines().count();
    with_model(&format!("des (0,{count},{})\n{steps}{last}", length + 1))
}

#[test]
fn the_examples_are_told_in_the_users_terms() {
    let mut told = String::new();
    for (folder, arguments, code) in [
        ("mutex", "naive-exclusion.cert naive.aut", 1),
        (
            "mutex",
            "peterson-turns.cert peterson.aut --expect fails",
            0,
        ),
        ("mutex", "peterson-access.cert peterson.aut", 0),
        ("reachability", "reach.cert model.fsm --expect fails", 1),
        ("arbiter", "arbiter.cert arbiter.pg", 0),
        ("arbiter", "arbiter.cert arbiter.pg --from 4", 0),
    ] {
        let command = format!("mucert explain {arguments}");
        let outcome = Scratch::copy_of(&format!("certs/{folder}")).shell(&command);
        told += &format!("$ {command}\n{}\n", outcome.exits(code).stdout);
    }
    insta::assert_snapshot!(told);
}

#[test]
fn a_certificate_is_checked_before_anything_is_told_or_written() {
    let here = Scratch::copy_of("certs/rejected/bad-cycle-under-a-good-one");
    let outcome = here.mucert(&["explain", "claim.cert", "model.aut", "--html", "page"]);
    assert_eq!(outcome.exits(3).complains("cycle").stdout, "");
    assert!(!here.path("page").exists());
}

#[test]
fn wrong_usage_is_told_with_the_way_out() {
    let here = Scratch::copy_of("certs/mutex");
    let game = Scratch::copy_of("certs/arbiter");
    let (naive, arbiter) = ("naive-exclusion.cert naive.aut", "arbiter.cert arbiter.pg");
    for (place, files, options, message) in [
        (&here, "naive.aut naive-exclusion.cert", "", "swapped"),
        (&here, naive, "--from 3", "prove with --all-states"),
        (&here, naive, "--from 16", "from 0 to 15"),
        (&here, naive, "--aut naive.aut", "overwrite an input"),
        (&here, naive, "--dot x --html x", "two outputs"),
        (&game, arbiter, "--from 6", "no vertex 6"),
        (&game, arbiter, "--aut x", "use --dot or --html"),
        (&game, arbiter, "--expect fails", "leave it out"),
    ] {
        let outcome = place.shell(&format!("mucert explain {files} {options}"));
        outcome.exits(2).complains(message);
        assert!(!place.path("x").exists());
    }
}

#[test]
fn any_state_of_an_all_states_certificate_can_be_explained() {
    let here = with_model("des (1,4,4)\n(0,a,1)\n(1,b,1)\n(1,a,2)\n(3,c,3)\n");
    here.shell("mucert prove model -e '[true*]<true>true' --all-states -o cert")
        .exits(1)
        .prints("a trace of 1 step\n  start in state 1\n");
    here.shell("mucert explain cert model --from 0 --aut part")
        .exits(1)
        .prints("fails in state 0\ncounterexample: a trace of 2 steps");
    assert_eq!(
        text(&here, "part"),
        "des (0,2,3)\n(0,\"a\",1)\n(1,\"a\",2)\n"
    );
    here.shell("mucert explain cert model --from 3")
        .exits(0)
        .prints("holds in state 3\nwitness: a lasso");
}

#[test]
fn a_certificate_with_a_detour_is_told_by_the_shortest_way() {
    // Both certificates have one choice, in state 0, so the other one differs in a single bit.
    use sha2::{Digest, Sha256};
    let here = with_model("des (0,3,3)\n(0,slow,1)\n(0,fast,2)\n(1,slow,2)\n");
    let direct = explain(&here, "nu X. [true]X && <true>true", &[]).exits(1);
    assert!(!direct.stdout.contains("note:"));
    let mut bytes = here.read("cert");
    bytes.truncate(bytes.len() - 32);
    // The choices `[true]X`, `fast`, `<true>true` become `[true]X`, `slow`, `[true]X`, `<true>true`.
    assert_eq!(bytes.pop(), Some(0b1110));
    bytes.push(0b11000);
    bytes.extend(Sha256::digest(&bytes));
    here.write("cert", bytes);
    here.shell("mucert explain cert model")
        .exits(1)
        .prints("a trace of 1 step\n  start in state 0\n    1. fast -> state 2\n")
        .prints("note: The certificate takes a longer way");
}

#[test]
fn prove_cuts_a_trace_to_a_screenful_and_explain_does_not() {
    let here = chain(500, "");
    let proved = here.shell("mucert prove model -e '[true*]<true>true' -o cert");
    let proved = proved
        .exits(1)
        .prints("486 steps more")
        .prints("500. a -> state 500");
    assert!(proved.stdout.lines().count() <= 24);
    here.shell("mucert explain cert model")
        .prints("250. a -> state 250");

    let lasso = chain(500, "(500,b,250)\n").shell("mucert prove model -e 'mu X. [true]X'");
    let lasso = lasso.prints("243 steps more").prints("loop from state 250");
    assert!(lasso.prints("244 steps more").stdout.lines().count() <= 24);
}

#[test]
fn prove_follows_only_the_start_of_huge_evidence() {
    let here = chain(60_000, "");
    here.shell("mucert prove model -e '[true*]<true>true' -o cert")
        .exits(1)
        .prints("too large to follow here");
    here.shell("mucert explain cert model")
        .prints("a trace of 60000 steps")
        .prints("In state 60000, `<true>true` is false: there is no transition at all");
}

#[test]
fn json_has_the_counterexample_of_a_failure_only() {
    let here = with_model("des (0,2,2)\n(0,\"a\"b\u{1b}\",1)\n(1,c,1)\n");
    let result = here
        .shell("mucert prove model -e 'mu X. [true]X' --json")
        .json();
    let found = &result["counterexample"];
    assert_eq!(
        (&found["shape"], &found["loop_start"]),
        (&json!("lasso"), &json!(1))
    );
    assert_eq!(
        found["steps"],
        json!([{"from": 0, "label": "a\"b\u{1b}", "to": 1}, {"from": 1, "label": "c", "to": 1}])
    );
    let result = here.shell("mucert prove model -e true --json").json();
    assert!(result.get("counterexample").is_none());
}

#[test]
fn labels_stay_text() {
    let label = "</script><b>\u{1b}[31m\\N&lt;\", x=\"\\";
    let here = with_model(&format!("des (0,1,2)\n(0,\"{label}\",1)\n"));
    let outputs = ["--aut", "aut", "--dot", "dot", "--html", "html"];
    explain(&here, "[true]false", &outputs)
        .exits(1)
        .prints(r#"</script><b>\u{1b}[31m\N&lt;", x="\ -> state 1"#);
    assert_eq!(text(&here, "aut"), text(&here, "model"));
    let drawn = r#"0 -> 1 [label="1. </script><b>\\u{1b}[31m\\N&amp;lt;\", x=\"\\"];"#;
    assert!(text(&here, "dot").contains(drawn), "{}", text(&here, "dot"));
    let page = text(&here, "html");
    assert_eq!(page.matches("</script>").count(), 2);
    assert!(!page.contains("<b>") && !page.contains('\u{1b}'));
}

#[test]
fn state_parameters_need_an_fsm_file() {
    let parameters = "p(2) Bool \"false\" \"true\"\nn(1) Nat \"7\"\n";
    let states = "---\n0 0\n0 0\n1 0\n---\n";
    let here = with_model(&format!("{parameters}{states}1 2 \"b\"\n1 3 \"a\"\n"));
    for formula in ["<a>p", "<a>val(n == 7)"] {
        explain(&here, formula, &["--aut", "part.aut"])
            .exits(2)
            .complains("ends in .fsm");
        assert!(!here.path("part.aut").exists());
        explain(&here, formula, &["--aut", "part.fsm"])
            .prints("start in state 1 (p = false, n = 7)\n    1. a -> state 3 (p = true)\n");
        let expected = format!("{parameters}---\n0 0\n1 0\n---\n1 2 \"a\"\n");
        assert_eq!(text(&here, "part.fsm"), expected);
    }
    explain(&here, "<a>true", &["--aut", "part.aut"]).exits(0);
}
