//! What explanations say of atoms, parameters and names, and of what importers add to a model.

use mucert_tests::{Outcome, Scratch};

const VALVE: &str = r#"open(2) Bool "false" "true"
level(3) Nat "0" "1" "2"
__order(3) Nat "0" "1" "2"
---
0 0 0
1 1 1
1 2 2
---
1 2 "turn"
2 3 "fill"
3 3 "spill"
"#;

/// The initial states are 2, 3 and 4. From 2, `x` is 9 after three steps, and from 3 after one.
const STARTS: &str = r#"x(6) Nat "0" "1" "2" "3" "4" "9"
---
0
1
2
3
4
4
5
---
1 2 "__start"
1 3 "__start"
1 4 "__start"
2 5 "Far"
5 6 "Farther"
6 7 "Last"
3 7 "Near"
4 4 "__stutter"
7 7 "__stutter"
"#;

const NAMED: &str = "state(3) Node \"idle\" \"busy\" \"stuck\"\n---\n0\n1\n2\n---\n\
    1 2 \"req\"\n2 3 \"retry\"\n3 2 \"wait\"\n";

fn with_model(text: &str) -> Scratch {
    let here = Scratch::empty();
    here.write("model", text);
    here
}

/// Explains a formula, and writes the files `dot`, `html` and `part.fsm`.
fn explain(here: &Scratch, formula: &str, options: &[&str]) -> Outcome {
    let proved = here.mucert(
        &[
            &["prove", "model", "-e", formula, "-o", "cert", "--allow=all"],
            options,
        ]
        .concat(),
    );
    let files = "--dot dot --html html --aut part.fsm --allow all";
    let mut outcome = here.shell(&format!("mucert explain cert model {files}"));
    outcome
        .stdout
        .truncate(outcome.stdout.find("written:").unwrap_or(0));
    // `prove` tells the same, from the start of the path on.
    let told = outcome
        .stdout
        .split_once("  start in ")
        .filter(|_| proved.code == 1);
    let proved = proved.prints(told.map_or("verdict: holds", |it| it.1));
    outcome.exits(proved.code)
}

/// The drawing, and the data of the page.
fn files(here: &Scratch) -> [String; 2] {
    let [dot, html] = ["dot", "html"].map(|it| String::from_utf8(here.read(it)).unwrap());
    let data = html
        .lines()
        .find(|it| it.starts_with("<script id=\"data\""));
    [dot, data.unwrap().to_owned()]
}

#[test]
fn each_atom_has_its_truth_value_under_any_operator() {
    let here = with_model(VALVE);
    let told = [
        "AG(open => !val(level == 2))",
        "G(open => !val(level == 2))",
        "!EF(open && val(level > 1))",
        "[true*]!(<spill>true && ![fill]false || <turn>open)",
        "AG(open <-> !val(level == 0 || level == 2))",
        "G(!(open <-> X(fill)))",
        "!open => AF(val(level == 0) && open)",
        "!(nu X. [turn]false && <true>X || <turn>X)",
        "mu X. [!turn]X && [turn](mu Y. [!turn]Y)",
        "forall n: Nat. val(n < 2) => AG(val(level <= n))",
        "G(open => F(!open))",
        "!open W spill",
        "val(level < 5) => AX(!open)",
        "F(val(level > 5)) || G(<drain>true)",
        "E[open U val(level == 2)] || EF(!open && val(level == 1))",
        "EF(!<turn>true && !val(level == 1))",
    ];
    let told = told.map(|formula| explain(&here, formula, &[]).stdout);
    insta::assert_snapshot!(told.join("\n"));
}

#[test]
fn the_drawing_the_page_and_junit_have_the_truth_values_too() {
    let here = with_model(VALVE);
    let sentence = "`val(level == 2)` is true (level = 2), so `!val(level == 2)` is false.";
    explain(&here, "AG(open => !val(level == 2))", &[]).prints(sentence);
    for file in files(&here) {
        assert!(
            file.contains(sentence) && !file.contains("__order"),
            "{file}"
        );
    }
    here.write("f.mcf", "AG(open => !val(level == 2))");
    here.write(
        "claims.toml",
        "[[model]]\nfile = \"model\"\nholds = [\"f.mcf\"]\n",
    );
    here.shell("mucert suite claims.toml -o archive --junit junit.xml")
        .exits(1);
    assert!(
        String::from_utf8(here.read("junit.xml"))
            .unwrap()
            .contains(sentence)
    );
}

#[test]
fn no_value_is_cut_and_the_zeros_of_a_net_are_counted() {
    let long = format!("[{}]", ["record(a, b)"; 2000].join(", "));
    let places: String = (0..300)
        .map(|it| format!("p{it}(2) Nat \"0\" \"1\"\n"))
        .collect();
    let marking = |marked: std::ops::Range<usize>| -> String {
        (0..300)
            .map(|it| if marked.contains(&it) { " 1" } else { " 0" })
            .collect()
    };
    let (first, second) = (marking(280..300), marking(0..280));
    let head = format!("log(2) List(R) \"[]\" \"{long}\"\n{places}");
    let here = with_model(&format!("{head}---\n0{first}\n1{second}\n---\n1 2 \"t\"\n"));
    let told = explain(&here, "AG(val(p150 == 0))", &[])
        .prints("p299 = 1, the other 280 are 0)")
        .prints(&long)
        .prints("p279 = 1")
        .prints("p299 = 0)")
        .prints("`val(p150 == 0)` is false (p150 = 1)");
    let mut lines = told.stdout.lines();
    assert!(lines.all(|it| it.len() <= 100 || it.contains(&long)));
    let [dot, page] = files(&here);
    assert!(page.contains(&long) && dot.contains("p279 = 1"));
    assert_eq!(dot.matches("record(a,").count(), 2000);
    here.shell("! command -v dot || dot -Tcanon dot").exits(0);
}

#[test]
fn the_nodes_of_a_graph_keep_their_names() {
    let here = with_model(NAMED);
    explain(
        &here,
        "G(retry => F(val(state == idle)))",
        &["--all-states"],
    )
    .prints("fails in state idle\n")
    .prints("start in state idle\n    1. req -> state busy\n  loop from state busy")
    .prints("| 2. retry -> state stuck\n")
    .prints("In state busy and in every later one, `val(state == idle)` is false.");
    let [dot, page] = files(&here);
    assert!(dot.contains("2 [label=\"busy\"];"), "{dot}");
    assert!(page.contains("\"place\":\"busy\"") && !page.contains("state = "));
    here.shell("mucert explain cert model --from busy")
        .prints("fails in state busy\n");
    let unknown = here.shell("mucert explain cert model --from done");
    unknown.exits(2).complains("no state done");
    let json = here
        .shell("mucert prove model -e '[req]false' --json")
        .json();
    let names = serde_json::json!({"1": "idle", "2": "busy"});
    assert_eq!(json["counterexample"]["names"], names);

    let here = with_model(&NAMED.replace("stuck", "1"));
    explain(&here, "<wait>true", &["--all-states"]).exits(1);
    here.shell("mucert explain cert model --from 1")
        .prints("holds in state 1\n");
}

#[test]
fn the_vertices_of_a_game_keep_their_names() {
    let here = with_model("4 1 0 9 \"wait\";\n9 2 1 4 \"go <now>\";\n");
    here.shell("mucert solve model -o cert").exits(0);
    here.shell("gzip < model | mucert explain cert - --from 'go <now>' --dot dot --html html")
        .exits(0)
        .prints("even wins from vertex 9 \"go <now>\"\n")
        .prints("1. -> vertex 4 \"wait\" (priority 1, Even moves)");
    for file in files(&here) {
        assert!(file.contains(r#"4 \"wait\""#), "{file}");
    }
}

#[test]
fn an_added_start_is_not_seen_and_the_evidence_keeps_the_verdict() {
    let (here, mut told) = (with_model(STARTS), Vec::new());
    for own in [
        "A[G(val(x < 9))]",
        "AG(val(x < 9))",
        "A[F(val(x == 9))]",
        "val(x == 1) || val(x == 2)",
        "AG(val(x == 4) => A[G(val(x == 4))])",
        "AG(val(x > 0))",
        "A[F(val(x >= 3))]",
        "val(x > 10)",
        "val(x < 10)",
    ] {
        for (formula, options) in [
            (format!("[__start]({own})"), &[][..]),
            (
                format!("[__start*](<__start>true || ({own}))"),
                &["--all-states"],
            ),
        ] {
            let outcome = explain(&here, &formula, options);
            for text in files(&here).iter().chain([&outcome.stdout]) {
                let is_seen = ["__st", "state 1", "x = 0"]
                    .iter()
                    .any(|it| text.contains(it));
                assert!(!is_seen, "{formula}: {text}");
            }
            here.mucert(&["prove", "part.fsm", "-e", &formula])
                .exits(outcome.code);
            if told.last() != Some(&outcome.stdout) {
                told.push(outcome.stdout);
            }
        }
    }
    insta::assert_snapshot!(told.join("\n"));
}

#[test]
fn any_state_after_an_added_start_can_be_explained() {
    let here = with_model(STARTS);
    for own in ["A[G(val(x < 9))]", "AG(val(x < 9))"] {
        explain(
            &here,
            &format!("[__start*](<__start>true || {own})"),
            &["--all-states"],
        );
        here.shell("mucert explain cert model --from 5")
            .prints("fails in state 5\ncounterexample: a trace of 2 steps\n");
        here.shell("mucert explain cert model --from 4")
            .prints("holds in state 4\n");
    }
}

#[test]
fn a_long_list_of_reasons_keeps_its_atoms() {
    let formula = format!("{}!open", "<true>".repeat(40));
    let proved = with_model(VALVE).mucert(&["prove", "model", "-e", &formula]);
    let proved = proved.prints("\n  - In state 3, `open` is true, so `!open` is false.\n");
    assert!(proved.stdout.lines().count() <= 24);
}

#[test]
fn an_equivalence_that_starts_with_fairness_is_told_by_its_sides() {
    let here = with_model("des (0,2,1)\n(0,a,0)\n(0,b,0)\n");
    explain(&here, "WF{a} <-> b", &[])
        .prints("`WF{a}` is false")
        .prints("`b` happens");
}
