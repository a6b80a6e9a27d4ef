//! `mucert compare` and `mucert reduce`, and the other commands on their certificates.

use mucert_tests::{Outcome, Scratch};
use serde_json::json;

/// Writes a model that starts in state 0, from transitions such as `0 a 1; 1 b 0`.
fn model(here: &Scratch, name: &str, transitions: &str) {
    let (mut lines, mut states) = (Vec::new(), 1);
    for transition in transitions.split(';') {
        let (from, rest) = transition.trim().split_once(' ').unwrap();
        let (label, to) = rest.rsplit_once(' ').unwrap();
        states = states.max(1 + from.parse::<u32>().unwrap().max(to.parse().unwrap()));
        lines.push(format!("({from},\"{label}\",{to})\n"));
    }
    here.write(
        name,
        format!("des (0,{},{states})\n{}", lines.len(), lines.concat()),
    );
}

fn pair(left: &str, right: &str) -> Scratch {
    let here = Scratch::empty();
    model(&here, "left.aut", left);
    model(&here, "right.aut", right);
    here
}

/// The choice is made after `coin` in LEFT, and with it in RIGHT.
fn machines() -> Scratch {
    pair(
        "0 coin 1; 1 tea 2; 1 soup 2",
        "0 coin 1; 0 coin 2; 1 tea 3; 2 soup 3",
    )
}

fn compare(here: &Scratch, options: &str) -> Outcome {
    here.shell(&format!("mucert compare left.aut right.aut {options}"))
}

fn check(here: &Scratch, options: &str) -> Outcome {
    here.shell(&format!("mucert-check c.cert left.aut right.aut {options}"))
}

fn assert_formula_tells_apart(here: &Scratch, relation: &str, hiding: &str) {
    compare(here, &format!("{relation} {hiding} --formula f.mcf")).exits(1);
    for (side, code) in [("left", 0), ("right", 1)] {
        let convert = format!("mucert convert {side}.aut {hiding}");
        (here.shell(&format!("{convert} | mucert prove - f.mcf --allow all"))).exits(code);
    }
}

#[test]
fn both_verdicts_are_certified_and_expect_sets_the_exit_code() {
    let here = machines();
    for (relation, verdict) in [
        ("--equivalence trace", "holds"),
        ("--preorder sim", "fails"),
    ] {
        for expected in ["holds", "fails"] {
            let (options, code) = (
                format!("{relation} --expect {expected}"),
                i32::from(expected != verdict),
            );
            let proved = compare(&here, &format!("{options} -o c.cert")).exits(code);
            proved.prints(&format!("verdict: {verdict}\n"));
            let lines = format!(
                "relation: {}\nhidden: (none)\ncertified: {verdict}\n",
                &relation[2..]
            );
            assert_eq!(check(&here, &options).exits(code).stdout, lines);
        }
    }
}

#[test]
fn the_checker_takes_only_the_claim_that_it_is_given() {
    let here = machines();
    compare(&here, "--equivalence trace --tau tea,soup -o c.cert").exits(0);
    check(&here, "--equivalence=trace --tau 'soup, tea,tea'")
        .exits(0)
        .prints("hidden: soup,tea\n");
    for other in [
        "--equivalence trace",
        "--preorder trace --tau tea,soup",
        "--equivalence trace --tau tea",
    ] {
        check(&here, other).exits(3).complains("(OtherProperty)");
    }
    for (line, code, text) in [
        (
            "c.cert right.aut left.aut --equivalence trace --tau tea,soup",
            3,
            "(OtherModel)",
        ),
        (
            "c.cert left.aut",
            3,
            "(OtherModel): the certificate is for two models",
        ),
        (
            "c.cert left.aut right.aut",
            2,
            "give --equivalence or --preorder",
        ),
        (
            "c.cert left.aut right.aut --tau tea",
            2,
            "either --equivalence or --preorder",
        ),
        (
            "c.cert left.aut right.aut --equivalence trace --preorder trace",
            2,
            "either",
        ),
        (
            "c.cert left.aut --equivalence trace",
            2,
            "no kind of claim takes",
        ),
        (
            "c.cert left.aut right.aut --equivalence trace -e true",
            2,
            "no kind of claim takes",
        ),
        (
            "c.cert left.aut right.aut --equivalence sim",
            2,
            "no equivalence called `sim`",
        ),
    ] {
        let outcome = here
            .shell(&format!("mucert-check {line}"))
            .exits(code)
            .complains(text);
        assert!(!outcome.stdout.contains("certified"));
    }
}

#[test]
fn a_shortest_trace_is_shown_with_its_owner() {
    let here = pair(
        "0 a 1; 1 a 2; 2 a 3; 3 x 0; 0 b 4",
        "0 a 1; 1 a 2; 2 a 3; 0 tau 4; 4 tau 5; 5 b 6; 6 tau 7; 7 y 0",
    );
    let found = |options: &str| compare(&here, options).exits(1).json()["counterexample"].clone();
    let of_right =
        json!({ "trace": ["b", "y"], "trace_of": "right", "formula": "[tau*.b.tau*.y]false" });
    assert_eq!(found("--equivalence branching-bisim --json"), of_right);
    assert_eq!(
        found("--preorder weak-trace --json")["trace"],
        json!(["a", "a", "a", "x"])
    );
    assert_eq!(found("--preorder sim --json")["trace"], json!(["b"]));
    (compare(&here, "--equivalence weak-trace").exits(1))
        .prints("RIGHT has a trace that LEFT has not (2 steps, without the silent ones):\n   1. b\n   2. y\n");
}

#[test]
fn without_a_trace_a_formula_is_shown() {
    let here = machines();
    let result = compare(&here, "--preorder sim --json --formula f.mcf")
        .exits(1)
        .json();
    let formula = "<coin>(<tea>true && <soup>true)";
    let expected = json!({ "trace": null, "trace_of": null, "formula": formula });
    assert_eq!(
        (&result["counterexample"], &result["formula_file"]),
        (&expected, &json!("f.mcf"))
    );
    compare(&here, "--equivalence trace --formula f.mcf")
        .exits(0)
        .complains("f.mcf is not written");
    assert!(
        here.read("f.mcf")
            .ends_with(format!(".\n{formula}\n").as_bytes())
    );
}

#[test]
fn any_label_can_be_in_a_formula() {
    for label in [
        "true",
        "nil",
        "mu",
        "val(1)",
        "door open",
        "a.b",
        "say \"hi\"",
        "a(1.5)",
        "a({1})",
        "e @ 2",
        "b|h(1)",
        "AG",
        "a(-1,[x])",
    ] {
        let here = pair(
            &format!("0 h 1; 1 {label} 2; 0 other 2"),
            "0 h 1; 0 other 2",
        );
        assert_formula_tells_apart(&here, "--equivalence weak-bisim", "--tau h");
    }
    // One action has two spellings, and neither is a term that a formula can hold.
    let here = pair("0 nil(1,2) 1; 1 b 2", "0 nil(1, 2) 1; 0 nil(1,2) 3; 3 b 2");
    assert_formula_tells_apart(&here, "--equivalence bisim", "");
}

#[test]
fn labels_are_compared_as_terms() {
    for (left, right, hiding, code) in [
        ("a(1,f(x))", "a( 01, f( x ) )", "", 0),
        ("a|b(1+1)", "b(2) | a", "", 0),
        ("a|h(1)|h(2)", "a", "--tau h", 0),
        ("h(1)|g", "tau", "--tau g,h", 0),
        ("door open", "tau", "--tau 'door open'", 0),
        ("a|a", "a", "", 1),
        ("a(f(1.5))", "a(f(2.5))", "", 1),
        ("door open", "door  open", "", 1),
        ("hide", "tau", "--tau h", 1),
        ("i", "tau", "", 1),
    ] {
        let here = pair(&format!("0 {left} 1"), &format!("0 {right} 1"));
        compare(&here, &format!("--equivalence bisim {hiding} --allow all")).exits(code);
    }
    let timed = pair("0 h @ 1 1", "0 tau 1");
    compare(&timed, "--equivalence bisim --tau h")
        .exits(2)
        .complains("timed models are not supported");
}

#[test]
fn doubts_about_the_silent_steps_need_a_waiver() {
    let here = pair("0 i 1; 1 a 2", "0 a 1");
    for (hiding, warning) in [
        ("", "add --tau i"),
        ("--tau i,typo", "--tau typo hides nothing"),
    ] {
        let options = format!("--preorder weak-trace {hiding}");
        let code = i32::from(hiding.is_empty());
        compare(&here, &format!("{options} -o c.cert --allow all"))
            .exits(code)
            .complains(warning);
        check(&here, &options).exits(code).complains(warning);
        check(&here, &format!("{options} --strict")).exits(2);
        compare(&here, &format!("{options} -o doubted.cert")).exits(2);
        assert!(!here.path("doubted.cert").exists());
    }
    assert_eq!(
        compare(&here, "--preorder weak-trace --tau i --strict")
            .exits(0)
            .stderr,
        ""
    );
}

#[test]
fn a_name_is_hidden_as_ltscompare_finds_it() {
    let here = pair(
        "0 ch.put 1; 1 ch.put(1) 2; 2 ch.put(f(x|y))|a 3; 3 ch.putt 4",
        "0 a 1; 1 ch.putt 2",
    );
    let options = "--equivalence weak-trace --tau ch.put";
    compare(&here, &format!("{options} -o c.cert")).exits(0);
    check(&here, options).exits(0);

    let here = pair("0 G 1; 1 G!1 2", "0 G 1");
    compare(&here, "--equivalence weak-trace --tau G")
        .exits(2)
        .complains("leaves the label \"G!1\" visible")
        .complains("[partly-hidden=G]");
    compare(
        &here,
        "--equivalence weak-trace --tau G --allow partly-hidden",
    )
    .exits(1);
    compare(&here, "--equivalence weak-trace --tau G,G!1").exits(0);
}

#[test]
fn designs_and_streams_are_compared() {
    let here = machines();
    here.write(
        "m.dot",
        "digraph { __start -> s; s -> t [label=coin]; t -> u [label=tea]; t -> u [label=soup] }",
    );
    let line = "gzip -c left.aut | mucert compare m.dot - --equivalence bisim -o c.cert";
    here.shell(line).exits(0).prints("converted: from");
    here.shell("mucert convert m.dot | mucert-check c.cert - left.aut --equivalence bisim")
        .exits(0);
    here.write(
        "two.dot",
        "digraph { __start -> s; __start -> t; s -> t [label=coin] }",
    );
    (here
        .shell("mucert compare two.dot left.aut --preorder trace")
        .exits(2))
    .complains("only LEFT has several initial states");
}

#[test]
fn bad_input_is_named_and_nothing_is_lost() {
    let here = machines();
    here.write("cut.aut", "des (0,2,2)\n(0,a,1)\n");
    here.write("game.pg", "0 0 0 0;");
    let before = here.read("left.aut");
    for (line, text) in [
        ("compare left.aut right.aut", "--equivalence"),
        (
            "compare left.aut right.aut --preorder bisim",
            "take one of sim, trace, weak-trace",
        ),
        (
            "compare left.aut right.aut --equivalence bisim --tau a,,b",
            "no list of actions",
        ),
        ("compare left.aut cut.aut --equivalence bisim", "cut.aut"),
        (
            "compare left.aut game.pg --equivalence bisim",
            "game.pg is a parity game",
        ),
        (
            "compare - - --equivalence bisim",
            "only one file can be `-`",
        ),
        (
            "compare left.aut right.aut --equivalence bisim --formula left.aut",
            "overwrite an input",
        ),
        (
            "reduce left.aut --equivalence bisim --aut left.aut",
            "overwrite an input",
        ),
        (
            "reduce left.aut --equivalence bisim --aut q.aut -o q.aut",
            "two outputs",
        ),
        (
            "reduce left.aut --equivalence trace --aut q.aut",
            "cannot be reduced by `trace`",
        ),
        (
            "reduce left.aut --equivalence bisim --aut q.aut --max-states 2",
            "past the limit of 2",
        ),
    ] {
        here.shell(&format!("mucert {line}"))
            .exits(2)
            .complains(text);
    }
    assert_eq!(here.read("left.aut"), before);
    assert!(!here.path("q.aut").exists());
}

#[test]
fn a_quotient_has_the_reachable_classes_and_its_certificate() {
    let here = Scratch::empty();
    model(
        &here,
        "m.aut",
        "0 x 0; 1 a 2; 2 h(1) 3; 3 h(2) 2; 3 b|h(3) 4; 4 a 3",
    );
    here.shell("sed -i 's/des (0/des (1/' m.aut").exits(0);
    for (equivalence, quotient) in [
        (
            "bisim",
            "des (0,5,4)\n(0,\"a\",1)\n(1,\"tau\",2)\n(2,\"tau\",1)\n(2,\"b\",3)\n(3,\"a\",2)\n",
        ),
        ("branching-bisim", "des (0,2,2)\n(0,\"a\",1)\n(1,\"b\",0)\n"),
        (
            "dpbranching-bisim",
            "des (0,3,2)\n(0,\"a\",1)\n(1,\"tau\",1)\n(1,\"b\",0)\n",
        ),
    ] {
        let options = format!("--equivalence {equivalence} --tau h");
        for file in ["q.aut", "q.fsm"] {
            here.shell(&format!(
                "mucert reduce m.aut {options} --aut {file} -o q.cert"
            ))
            .exits(0);
            here.shell(&format!("mucert-check q.cert m.aut {file} {options}"))
                .exits(0);
        }
        assert_eq!(String::from_utf8(here.read("q.aut")).unwrap(), quotient);
    }
    let line =
        "mucert reduce m.aut --equivalence branching-bisim --tau h --aut q.aut --json --threads 1";
    let mut result = here.shell(line).exits(0).json();
    assert!(result["certificate_bytes"].take().as_u64() > Some(100));
    let expected = json!({
        "relation": "branching-bisim", "relation_kind": "equivalence", "hidden": ["h"],
        "verdict": "holds", "model": { "states": 5, "transitions": 6 }, "states": 2, "transitions": 2,
        "aut": "q.aut", "checked": true, "certificate": null, "certificate_bytes": null, "warnings": [],
        "waived": [],
    });
    assert_eq!(result, expected);
}

/// These take one round of signatures for each state, so the single splits finish them.
#[test]
fn long_chains_and_ladders_are_reduced() {
    let (here, length) = (Scratch::empty(), 3000);
    for labels in [["a", "a"], ["a", "tau"]] {
        let rung = |at: u32| {
            labels
                .map(|label| format!("{at} {label} {}", at + 1))
                .join(";")
        };
        model(
            &here,
            "m.aut",
            &Vec::from_iter((0..length).map(rung)).join(";"),
        );
        let line = "mucert reduce m.aut --equivalence branching-bisim --aut q.aut --json";
        assert_eq!(here.shell(line).exits(0).json()["states"], length + 1);
    }
}

/// It is large enough for the contraction and the sweeps to take a second thread.
#[test]
fn any_number_of_threads_gives_the_same_bytes() {
    let (here, states) = (Scratch::empty(), 40_000);
    let steps = |at: u32| {
        let label = ["a", "b", "tau"][(at % 20 % 3) as usize];
        let (near, far) = ((at + 1) % states, (at * 7 + 3) % states);
        format!("{at} {label} {near}; {at} tau {far}")
    };
    let all = Vec::from_iter((0..states).map(steps));
    model(&here, "m.aut", &all.join(";"));
    for equivalence in ["bisim", "dpbranching-bisim"] {
        let [one, two] = [1, 2].map(|threads| {
            let options = format!("--equivalence {equivalence} --threads {threads}");
            let line = format!("mucert reduce m.aut {options} --aut q.aut -o q.cert --json");
            let classes = here.shell(&line).exits(0).json()["states"].as_u64();
            // The steps of a state depend only on its number modulo 20.
            assert!(classes <= Some(20), "{classes:?}");
            (here.read("q.aut"), here.read("q.cert"))
        });
        assert!(one == two, "{equivalence}");
    }
}

/// The classes are parted by single splits, and the models have the same traces.
#[test]
fn a_difference_at_the_end_of_a_long_path_has_a_formula() {
    let step = |at: u32| format!("{at} {} {}", ["a", "a", "tau"][at as usize % 3], at + 1);
    let path = Vec::from_iter((0..301).map(step)).join(";");
    let here = pair(
        &format!("{path}; 301 b 302; 301 c 302"),
        &format!("{path}; 301 b 302; 300 a 303; 303 c 302"),
    );
    for name in [
        "bisim",
        "branching-bisim",
        "dpbranching-bisim",
        "weak-bisim",
    ] {
        assert_formula_tells_apart(&here, &format!("--equivalence {name}"), "");
    }
}

#[test]
fn inspect_and_explain_know_comparisons() {
    let here = machines();
    compare(&here, "--preorder sim --tau soup -o c.cert").exits(1);
    let claim = "relation: preorder sim\nhidden: soup\nclaim: the relation fails\n";
    here.mucert(&["inspect", "c.cert"]).exits(0).prints(claim);
    let result = here.mucert(&["inspect", "c.cert", "--json"]).json();
    let fields = ["kind", "relation", "hidden", "verdict", "property"].map(|it| result[it].clone());
    assert_eq!(
        json!(fields),
        json!(["comparison", "sim", ["soup"], "fails", null])
    );

    let explain = |rest: &str| here.shell(&format!("mucert explain c.cert {rest}"));
    let told = explain("left.aut right.aut --aut e.aut --html e.html").exits(1);
    told.prints("certified: fails\nthis formula holds in LEFT and fails in RIGHT:\n  <coin>(");
    assert!(
        String::from_utf8(here.read("e.aut"))
            .unwrap()
            .contains("\"tau\"")
    );
    explain("right.aut left.aut")
        .exits(3)
        .complains("(OtherModel)");
    explain("left.aut")
        .exits(2)
        .complains("give LEFT and RIGHT");
    explain("left.aut right.aut --from 1")
        .exits(2)
        .complains("leave out --from");

    compare(&here, "--equivalence trace -o c.cert").exits(0);
    explain("left.aut right.aut")
        .exits(0)
        .prints("   2. LEFT 2; RIGHT 3\n");
    explain("left.aut right.aut --expect fails").exits(1);
    explain("left.aut right.aut --dot e.dot")
        .exits(2)
        .complains("this relation holds");
}

#[test]
fn hiding_keeps_the_state_parameters() {
    let here = Scratch::empty();
    here.write(
        "m.fsm",
        "p(2) Bool \"false\" \"true\"\n---\n0\n1\n---\n1 2 \"h(1)\"\n",
    );
    here.shell("mucert convert m.fsm --tau h | mucert prove - -e '<tau>p'")
        .exits(0);
}
