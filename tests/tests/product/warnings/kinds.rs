//! Each warning that the prover looks for: where it is given, and where it would cry wolf.

use mucert_tests::Scratch;

/// A model whose one state has a loop for each label.
fn loops(labels: &[&str]) -> String {
    let lines = labels.iter().map(|label| format!("(0,\"{label}\",0)\n"));
    format!("des (0,{},1)\n{}", labels.len(), String::from_iter(lines))
}

/// The names of the warnings, which must be what stops the command.
#[track_caller]
fn warnings(here: &Scratch, command: &str) -> String {
    let waived = here.shell(&format!("mucert {command} --allow all --json"));
    assert!(waived.code < 2, "{command}: {waived:?}");
    let names: Vec<String> = serde_json::from_value(waived.json()["waived"].take()).unwrap();
    let code = if names.is_empty() { waived.code } else { 2 };
    here.shell(&format!("mucert {command}")).exits(code);
    names.join(" ")
}

/// Both `prove` and a suite must give the warnings.
#[track_caller]
fn assert_warnings(model: &str, formula: &str, expected: &str) {
    let here = Scratch::empty();
    here.write("model", model);
    here.write("claim.mcf", formula);
    assert_eq!(
        warnings(&here, "prove model claim.mcf"),
        expected,
        "{formula} on {model}"
    );
    here.write(
        "claims.toml",
        "[[model]]\nfile = 'model'\nholds = ['claim.mcf']",
    );
    let suite = here.shell("mucert suite claims.toml -o archive");
    assert_eq!(
        suite.code == 2,
        !expected.is_empty(),
        "{formula}: {suite:?}"
    );
}

#[test]
fn a_declared_action_may_be_absent() {
    let model = loops(&["go", "send(d1)", "enter(0)"]);
    let data = "sort D = struct d1 | d2; act send: D; enter: Nat; crash, halt; move: D # (D -> D);";
    for (formula, expected) in [
        ("G !crash && G !\"halt\"", ""),
        ("[true*.crash|go]false", "absent-action=crash|go"),
        ("[true*.crash|halt]false", ""),
        ("G !send(d2) && G !enter(7)", ""),
        ("forall f: D -> D. [move(d1, f)]false", ""),
        ("forall n: Nat. val(n < 3) => G !enter(max(n mod 2, 5))", ""),
        ("G !crahs", "absent-action=crahs"),
        ("G !send", "absent-action=send"),
        ("G !crash(1)", "absent-action=crash(1)"),
        ("G !send(dl)", "absent-action=send(dl)"),
        ("G !send(1)", "absent-action=send(1)"),
    ] {
        assert_warnings(&model, &format!("{data}\nform {formula};"), expected);
    }
    assert_warnings(&model, "% act crash;\nG !crash", "absent-action=crash");
    assert_warnings(&model, "form G !crash; act crash;", "");
    assert_warnings(
        &model,
        "forall n: Nat. [enter(n)|go]false",
        "absent-action=enter(n)|go",
    );

    let here = Scratch::empty();
    here.write("model", &model);
    here.write("spec.mcrl2", "act go, crash; proc P = go.P; init P;");
    here.shell("mucert prove model -e 'G !crash' --data spec.mcrl2 --strict -o cert")
        .exits(0);
    here.shell("mucert explain cert model --data spec.mcrl2 --strict")
        .exits(0);
}

#[test]
fn a_label_like_one_that_the_formula_names() {
    for other in [
        "error(3)",
        "error|log",
        "log | error",
        "error [x > 1]",
        "Error",
        "ERROR(1)",
        "error / beep",
        "error !3",
        "error:3",
        "error 3",
        "error.3",
        "error{3}",
        "log; error",
        "{log, error}",
        "[x > 1] error",
        "coin/error",
    ] {
        let model = loops(&["error", other]);
        assert_warnings(&model, "G !error", "similar-label=error");
        assert_warnings(&model, "[true*.\"error\"]false", "similar-label=error");
        assert_warnings(&model, &format!("G !(error || \"{other}\")"), "");
    }
    for (labels, formula, expected) in [
        (["error", "errors"], "G !error", ""),
        (["error", "error_2"], "G !error", ""),
        (["door", "door open"], "G !door", ""),
        (["error", "log(error)"], "G !error", ""),
        (["error", "error(3)"], "G !like \"error*\" && F error", ""),
        (
            ["error", "error(3)"],
            "[error || exists n: Nat. error(n)]false",
            "",
        ),
        (["a(1)", "a(2)"], "G !a(1)", ""),
        (["a(1)", "a(2)|b"], "G !a(1)", ""),
        (["a(1)", "a(1)|b"], "G !a(1)", "similar-label=a(1)"),
        (
            ["a(1)", "a(2)|b"],
            "forall n: Nat. G !a(n)",
            "similar-label=a(n)",
        ),
        (["a/x", "a / x"], "G !\"a/x\"", "similar-label=a/x"),
    ] {
        assert_warnings(&loops(&labels), formula, expected);
    }
}

#[test]
fn declarations_tell_apart_only_the_labels_that_they_cover() {
    for (labels, actions, expected) in [
        (["error", "error(3)"], "error", ""),
        (["error", "Error"], "error", ""),
        (["go", "error(3)"], "error; error: Nat", ""),
        (["go", "error|log"], "error, log", ""),
        (["go", "error(3)"], "error", "similar-label=error"),
        (["go", "Error"], "error", "similar-label=error"),
        (["go", "coin/error"], "error", "similar-label=error"),
        (["error", "error [hot]"], "error", ""),
        (["error", "error [hot]"], "crash", "similar-label=error"),
    ] {
        let formula = format!("act {actions}; form G !error;");
        assert_warnings(&loops(&labels), &formula, expected);
    }
}

#[test]
fn a_remainder_that_takes_a_bracket_along_is_named_in_the_error() {
    let here = Scratch::empty();
    here.write("model", loops(&["a(1)"]));
    here.write("claim.mcf", "forall n: Nat. G(val(n % 2 == 0) => F a(n))");
    let manifest = "[[model]]\nfile = 'model'\nholds = ['claim.mcf']";
    here.write("claims.toml", manifest);
    for command in ["prove model claim.mcf", "suite claims.toml -o archive"] {
        let outcome = here.shell(&format!("mucert {command}")).exits(2);
        outcome.complains("for a remainder, write `mod`");
    }
}

#[test]
fn a_node_whose_name_another_node_shows() {
    let drawing = "digraph { __start -> 0; 0 -> 1 -> 2; 0 [label=1]; 1 [label=2]; 2 [label=3] }";
    assert_warnings(drawing, "G val(state != 1)", "name-clash=1");
    assert_warnings(drawing, "val(state == 0 && label == 1)", "");
}

#[test]
fn a_textbook_s_silent_step_is_no_tau() {
    let here = Scratch::empty();
    here.write("l", loops(&["a", "ε"]));
    here.write("r", loops(&["a"]));
    let compare = |options| warnings(&here, &format!("compare l r --equivalence {options}"));
    assert_eq!(compare("weak-trace"), "visible-epsilon=ε");
    assert_eq!(compare("bisim"), "");
    here.shell("mucert compare l r --equivalence weak-trace --tau ε")
        .exits(0);
}

#[test]
fn a_label_that_is_spelt_as_a_constant() {
    assert_warnings(&loops(&["False"]), "G !false", "constant-label=false");
    let model = loops(&["true", "false"]);
    for (formula, expected) in [
        ("[true*.false]false", "constant-label=false"),
        ("G !false", "constant-label=false"),
        ("<true>true", "constant-label=true"),
        ("[true*.\"false\"]false", ""),
        ("[true*]<\"true\">true", ""),
    ] {
        assert_warnings(&model, formula, expected);
    }
    assert_warnings(&loops(&["a"]), "<true>true && [false]false", "");
}

#[test]
fn a_past_operator_is_not_waived_as_an_absent_action() {
    let model = loops(&["req", "ack", "Z(1)"]);
    for name in ["O", "H", "Y"] {
        let expected = format!("past-operator={name}");
        assert_warnings(&model, &format!("G(ack -> {name}(req))"), &expected);
    }
    assert_warnings(&model, "F Z(1)", "");
}

#[test]
fn a_comment_in_place_of_a_remainder() {
    let model = "x(1) Nat \"1\"\nsize(1) Nat \"4\"\n---\n0 0\n---\n1 1 \"t(1)\"\n";
    for (formula, expected) in [
        ("G val(\n1 == x % 4\n)", "percent-comment"),
        ("G val(1 == (x + 0)%size\n)", "percent-comment"),
        ("G val(1 == x % 4 && x > 7\n)", "percent-comment"),
        ("<t(x % 2\n)>true", "percent-comment"),
        (
            "map f: Nat -> Nat; var n: Nat; eqn f(n) = n % 2\n; form val(f(x) == 1);",
            "percent-comment",
        ),
        ("G val(1 == x % the only value\n)", ""),
        ("G val(1 == x % positive\n)", ""),
        ("G val(1 == x % 4 is too many\n)", ""),
        ("G val(1 == x\n% 4\n)", ""),
        ("G(val(1 == x) % 1\n && t(1) % 2\n)", ""),
    ] {
        assert_warnings(model, formula, expected);
    }
}

#[test]
fn labels_that_evaluation_merges() {
    let (first, second) = ("book(2024-01-02)", "book(2024-02-01)");
    let merged = format!("merged-labels={first}");
    assert_warnings(&loops(&[first, second]), &format!("F {first}"), &merged);
    assert_warnings(&loops(&[first]), &format!("F {second}"), &merged);
    assert_warnings(&loops(&[first]), &format!("F {first}"), "");
    assert_warnings(&loops(&[first, second]), &format!("F \"{first}\""), "");
    assert_warnings(&loops(&["a(2)", "a(-1)"]), "F a(1 + 1)", "");
    let dates = "day(2) Date \"2024-01-02\" \"2024-02-01\"\n---\n0\n1\n---\n1 2 \"a\"\n";
    assert_warnings(
        dates,
        "G val(day == 2024-01-02)",
        "merged-labels=day(2024-01-02)",
    );

    for (left, right, options, expected) in [
        (first, second, "", &*merged),
        ("pin(007)", "pin(7)", "", "merged-labels=pin(007)"),
        ("a([max(1,2)])", "a([2])", "", "merged-labels=a([max(1,2)])"),
        (first, second, "--tau book", ""),
        ("a([1,2])|b", "b | a([1, 2])", "", ""),
    ] {
        let here = Scratch::empty();
        here.write("left", loops(&[left]));
        here.write("right", loops(&[right]));
        let command = format!("compare left right --equivalence bisim {options}");
        assert_eq!(warnings(&here, &command), expected);
        here.write("both", loops(&[left, right]));
        let command = format!("reduce both --equivalence bisim --aut out.aut {options}");
        assert_eq!(warnings(&here, &command), expected);
    }
}

#[test]
fn what_nothing_reaches() {
    let listed =
        |transitions| format!("p(2) Bool \"false\" \"true\"\n---\n0\n0\n1\n---\n{transitions}");
    assert_warnings(&listed("1 2 \"a\"\n"), "G !p", "unreached");
    assert_warnings(&listed("1 3 \"a\"\n3 2 \"a\"\n"), "G !p", "");
    let apart = "des (0,2,3)\n(0,\"go\",1)\n(2,\"error\",2)\n";
    assert_warnings(apart, "G !error", "unreached");
    assert_warnings(apart, "F go", "");
    assert_warnings(apart, "act error; form G !error;", "");
    assert_warnings(
        "des (2,2,3)\n(2,\"go\",0)\n(0,\"error\",1)\n",
        "G !error",
        "",
    );

    let here = Scratch::empty();
    here.write("shifted", "des (0,1,3)\n(1,\"a\",2)\n");
    here.write("whole", loops(&["a"]));
    for (command, expected) in [
        ("compare shifted shifted --equivalence bisim", "unreached"),
        ("compare shifted whole --preorder trace", "unreached"),
        (
            "reduce shifted --equivalence bisim --aut out.aut",
            "unreached",
        ),
    ] {
        assert_eq!(warnings(&here, command), expected);
    }
}

#[test]
fn assumptions_that_no_path_meets() {
    let model = "des (0,3,2)\n(0,\"req(1)\",1)\n(1,\"idle\",1)\n(1,\"ack\",0)\n";
    for (formula, is_impossible) in [
        ("GF ack && FG idle => F false", true),
        ("GF ack => (FG idle => G ack)", true),
        ("GF ack -> GF req(1)", false),
        ("ack => G idle", true),
        ("req(1) => X(idle || ack)", false),
        ("forall n: Nat. GF req(n) && FG idle => G ack", true),
        ("forall n: Nat. GF req(n) => GF ack", false),
        ("AG A[G ack => F idle]", true),
        ("AG A[G idle => G !ack]", false),
        ("(G ack => F idle) && F req(1)", true),
        ("G(ack && idle => F ack)", false),
    ] {
        let expected = if is_impossible {
            "impossible-assumption"
        } else {
            ""
        };
        assert_warnings(model, formula, expected);
    }
    let starts = "digraph { __start -> a; __start -> b; a -> b [label=x]; b -> a [label=y] }";
    assert_warnings(starts, "y => X x", "");
    assert_warnings(starts, "G y => X x", "impossible-assumption");
    assert_warnings(starts, "act crash; form G !crash;", "");
}
