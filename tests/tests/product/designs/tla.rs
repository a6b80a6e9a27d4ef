//! State graphs as TLC dumps them.

use super::Design;
use serde_json::json;

/// The states are numbered from 1, and the first `initial` are initial.
fn dump(initial: usize, states: &[&str], steps: &[(u32, &str, u32)]) -> Design {
    let quoted = |text: &str| {
        text.replace('\\', "\\\\")
            .replace('"', "\\\"")
            .replace('\n', "\\n")
    };
    let mut text =
        "strict digraph DiskGraph {\nnodesep=0.35;\nsubgraph cluster_graph {\n".to_owned();
    for (index, state) in states.iter().enumerate() {
        let style = if index < initial {
            ",style = filled"
        } else {
            ""
        };
        text += &format!("-{} [label=\"{}\"{style}]\n", index + 1, quoted(state));
    }
    for (from, action, to) in steps {
        text += &format!(
            "-{from} -> -{to} [label=\"{}\",color=\"2\"];\n",
            quoted(action)
        );
    }
    text += "{rank = same; -1;}\n}\nsubgraph cluster_legend {graph[style=bold];label = \"Next State Actions\" \
             style=\"solid\"\nnode [ style=filled,shape=record ]\nInner:Step [label=\"Inner!Step\",fillcolor=2]\n}}";
    vouched(&text)
}

fn vouched(text: &str) -> Design {
    Design {
        waivers: &["--allow", "tlc-dump"],
        ..Design::new("states.dot", text)
    }
}

#[test]
fn variables_are_parameters() {
    let states = [
        "/\\ n = -1\n/\\ up = TRUE\n/\\ phase = \"1a\"\n/\\ who = p1\n/\\ q = <<>>\n/\\ s = 1..2",
        "/\\ n = 3\n/\\ up = FALSE\n/\\ phase = \"done\"\n/\\ who = p1\n/\\ q = <<p2, p1>>\n/\\ s = {}",
    ];
    dump(1, &states, &[(1, "Go", 2)])
        .certifies(
            "holds",
            "up && val(n < 0 && phase == _1a && who == p1 && q == [] && s == {2, 1})",
        )
        .certifies(
            "holds",
            "X val(n == 3 && !up && phase == done && #q == 2 && head(q) == p2 && #s == 0)",
        )
        .certifies("fails", "F val(who == p2)");
}

#[test]
fn functions_tuples_and_records_can_be_reached() {
    let state = |pc: &str, sent: &str| {
        format!(
            "/\\ pc = <<\"a\", \"{pc}\">>\n/\\ at = ( p1 :> [x |-> 1, y |-> TRUE] @@\n  p2 :> [y |-> FALSE, x |-> 2] )\n\
             /\\ link = (<<0, 1>> :> 5 @@ <<1, 0>> :> 6)\n/\\ sent = {{{sent}}}\n/\\ succ = (0 :> 0 @@ 1 :> 0)"
        )
    };
    let states = [state("a", ""), state("b", "<<1, \"a\">>, <<2, \"b\">>")];
    let design = dump(1, &[&states[0], &states[1]], &[(1, "Go", 2)]);
    design
        .certifies(
            "holds",
            "val(pc_2 == a && pc(2) == a) && X val(pc_2 == b && pc(2) == b)",
        )
        .certifies(
            "holds",
            "F exists i: Nat. val(1 <= i && i <= 2 && pc(i) == b)",
        )
        .certifies(
            "holds",
            "at_p1_y && val(at_p2_x == 2 && link_1_0 == 6 && succ'(1) == 0)",
        )
        .certifies("holds", "val(at(p2, {at(y, false), at(x, 2)}) in at)")
        .certifies(
            "holds",
            "X exists n: Nat. val(tuple(n, b) in sent && n == 2)",
        );
    design
        .prove("val(pc(3) != b)")
        .exits(2)
        .complains("has no value");
    design
        .prove("val(succ(1) == 2)")
        .complains("for that, write `succ'`");
}

#[test]
fn a_function_with_changing_keys_is_a_set_of_entries() {
    dump(
        1,
        &["f = <<>>", "f = <<7>>", "f = (2 :> 7)"],
        &[(1, "A", 2), (2, "B", 3)],
    )
    .certifies(
        "holds",
        "val(f == {}) && X(val(at(1, 7) in f) && X val(f == {at(2, 7)}))",
    );
}

#[test]
fn different_values_stay_different() {
    let states = ["/\\ x = \"a\"\n/\\ y = a", "/\\ x = \"y\"\n/\\ y = a"];
    let design = dump(1, &states, &[(1, "Go", 2)]);
    design.certifies(
        "holds",
        "G val(x != y) && val(x == a && y == a') && X val(x == y')",
    );
    design
        .prove("F val(x == y)")
        .exits(2)
        .complains("for that, write `y'`");
}

#[test]
fn a_variable_of_mixed_kinds_is_tested_with_in() {
    let design = dump(1, &["x = defaultInitValue", "x = 3"], &[(1, "Go", 2)]);
    design.certifies("holds", "val(x in {defaultInitValue}) && X val(x in {3})");
    design
        .prove("F val(x == 3)")
        .exits(2)
        .complains("test them with `x in {…}`");
}

#[test]
fn stuttering_ends_where_a_real_step_is_enabled() {
    let steps = [
        (1, "Wait", 1),
        (1, "Go", 2),
        (1, "Go", 2),
        (2, "Wait", 2),
        (2, "Done", 2),
    ];
    let design = dump(1, &["x = 0", "x = 1"], &steps);
    assert_eq!(design.transitions(), ["1 Go 2", "2 __stutter 2"]);
    design
        .certifies("holds", "[true*]<true>true")
        .certifies("holds", "F G val(x == 1)");
    let stuck = dump(1, &["x = 0", "x = 1"], &steps[..2]);
    stuck
        .certifies("fails", "[true*]<true>true")
        .certifies("holds", "F G val(x == 1)");
    stuck.prove("true").complains("1 state has no step");
}

#[test]
fn fairness_is_about_steps_that_change_a_variable() {
    // Where `Try` only stutters, it is not enabled, and that is no way to be fair to it.
    let steps = [
        (1, "Flip", 2),
        (2, "Flip", 1),
        (1, "Try", 3),
        (2, "Try", 2),
        (3, "Try", 3),
    ];
    dump(1, &["x = 0", "x = 1", "x = 2"], &steps)
        .certifies("fails", "WF{Try} => F val(x == 2)")
        .certifies("holds", "SF{Try} => F val(x == 2)");
}

#[test]
fn actions_keep_their_arguments() {
    let steps = [
        (1, "Put(\"d1\",1,<<2, 3>>)", 2),
        (2, "Inner!Step", 1),
        (2, "", 1),
    ];
    let design = dump(1, &["x = 0", "x = 1"], &steps);
    assert_eq!(
        design.transitions(),
        ["1 Put(d1, 1, [2, 3]) 2", "2 Inner!Step 1", "2 Next 1"]
    );
    design.certifies("holds", "<Put(d1, 1, [2, 3]).\"Inner!Step\">true");
}

pub fn two_starts() -> Design {
    dump(
        2,
        &["x = 0", "x = 1", "x = 2"],
        &[(1, "A", 3), (2, "B", 3), (3, "C", 3)],
    )
}

#[test]
fn a_property_must_hold_in_every_initial_state() {
    let design = two_starts();
    for formula in [
        "val(x == 0)",
        "val(x == 1)",
        "F val(x == 0)",
        "EF val(x == 1)",
        "<A>true",
        "{A}",
        "[true]false",
    ] {
        design.certifies("fails", formula);
    }
    for formula in [
        "val(x < 2)",
        "X val(x == 2)",
        "[true]val(x == 2)",
        "{A || B}",
        "[!A && !B]false",
    ] {
        design.certifies("holds", formula);
    }
    design.certifies(
        "holds",
        "map low: Int -> Bool; var n: Int; eqn low(n) = n < 2; form val(low(x));",
    );
    design
        .run("prove", &["-e", "X val(x == 2)", "--vacuity"])
        .exits(0);
    design.prove("<A>mu X. false || true").complains("warning:");
    design
        .run("prove", &["-e", "val(x == 1)", "--initial", "-2"])
        .exits(0);
}

#[test]
fn the_added_start_is_invisible() {
    let design = two_starts();
    let all = design.run("prove", &["-e", "val(x > 0)", "--all-states", "--json"]);
    assert_eq!(all.exits(1).json()["satisfying_states"], json!([2, 3]));
    let all = design.run(
        "prove",
        &[
            "-e",
            "val(x < 2)",
            "--all-states",
            "--vacuity",
            "--max-states",
            "3",
        ],
    );
    all.exits(0).prints("states: 2 of 3 satisfy");
    let told = design.prove("G !B").exits(1).stdout;
    let (_, story) = told.split_once("verdict: fails").unwrap();
    assert!(
        story.contains("x = 1") && !story.contains("__start"),
        "{told}"
    );
}

#[test]
fn the_converted_model_means_the_same() {
    let design = two_starts();
    design
        .run("convert", &["-o", "m.fsm"])
        .exits(0)
        .complains("[__start](φ)");
    design
        .here
        .mucert(&["prove", "m.fsm", "-e", "val(x == 0)", "-o", "c.cert"])
        .exits(1);
    design
        .here
        .check(&["c.cert", "m.fsm", "-e", "[__start]val(x == 0)"])
        .exits(1);
    design
        .here
        .mucert(&["prove", "m.fsm", "-e", "<__start>val(x == 0)"])
        .exits(0);
}

#[test]
fn old_and_new_versions_give_the_same_model() {
    let old = "digraph DiskGraph {\nrankdir=LR;\n5 [style = filled] [label=\"/\\ x = 0\n/\\ y = \\\"a\\\"\"]\n\
               5 -> 7;\n7 [label=\"/\\ x = 1\n/\\ y = \\\"a\\\"\"];\n}";
    let new = r#"strict digraph DiskGraph {
node [shape=box,style=rounded]
5 [label="/\\ y = \"a\"\n/\\ x = 0",style = filled]
5 -> 7 [label="",color="black",fontcolor="black"];
7 [label="/\\ x = 1",tooltip="/\\ y = \"a\"\n/\\ x = 1"];
7 -> 7 [style="dashed",color="lightgray"];
}"#;
    let [old, new] = [old, new].map(vouched);
    assert_eq!(old.model(), new.model());
    assert_eq!(new.transitions(), ["1 Next 2"]);
}

#[test]
fn what_is_not_a_whole_state_graph_is_refused() {
    for state in [
        "x = <<1, 2",
        "x = 1 y",
        "x = SUBSET 1",
        "x = [{1} -> 2]",
        "x = {1} \\cup",
    ] {
        dump(1, &[state], &[]).is_refused("4:11", "not a state as TLC prints it");
    }
    dump(1, &["x = 0", "y = 0"], &[]).is_refused("5:11", "other variables");
    dump(1, &["x = 0"], &[(1, "A", 2)]).is_refused("5:7", "does not give this state's variables");
    dump(1, &["x = 0"], &[(1, "[tf]", 1)]).is_refused("5:17", "not an action");
    dump(1, &["x = 0"], &[(1, "__stutter", 1)]).is_refused("5:17", "reserved");
    dump(0, &["x = 0"], &[]).is_refused("1:1", "no initial state");
    let outside = "digraph DiskGraph { 1 [label=\"x = 0\",style = filled, fillcolor=lightyellow] }";
    Design::new("states.dot", outside).is_refused("1:64", "constraints");
}

#[test]
fn a_dump_is_used_only_if_the_user_vouches_for_it() {
    let here = two_starts().here;
    for command in [
        "prove states.dot -e true",
        "convert states.dot",
        "compare states.dot states.dot --equivalence trace",
        "prove states.dot -e true --allow tlc-dump --strict",
    ] {
        let refused = here.shell(&format!("mucert {command}")).exits(2);
        assert_eq!(refused.stdout, "");
        refused
            .complains("[tlc-dump]")
            .complains("CONSTRAINT, ACTION_CONSTRAINT, SYMMETRY, VIEW")
            .complains("assumes WF_vars(Next)");
    }
}

#[test]
fn a_set_that_tlc_only_describes_equals_the_listed_one() {
    let table = r#"SUBSET 1..2 = {{}, {1}, {2}, {2, 1}}
        SUBSET (1..2) = SUBSET {2, 1}
        SUBSET SUBSET {} = {{}, {{}}}
        [1..2 -> {a}] = {<<a, a>>}
        [{"k"} -> 0..1] = {[k |-> 0], ("k" :> 1)}
        [{} -> {1}] = {<< >>}
        [{a} -> {}] = {}
        [k: {1, 2}, j: {TRUE}] = {[j |-> TRUE, k |-> 1], [k |-> 2, j |-> TRUE]}
        (1..2 \X {a} \X {b}) = {<<1, a, b>>, (1 :> 2 @@ 2 :> a @@ 3 :> b)}
        (({1} \X {2}) \X {3}) = {<< <<1, 2>>, 3>>}
        UNION({1..2, {5}}) = {1, 2, 5}
        {1} \cup 2..3 \cup {1} = 1..3
        1..5 \cap 4..9 = {4, 5}
        1..3 \ {2} = {1, 3}
        ({1} \cup {2} \X {a}) = {<<1, a>>, <<2, a>>}"#;
    for row in table.lines() {
        let (described, listed) = row.split_once(" = ").unwrap();
        let [described, listed] = [described, listed]
            .map(|it| dump(1, &[&format!("/\\ x = {it}\n/\\ y = 0")], &[]).model());
        assert_eq!(described, listed, "{row}");
    }
    dump(1, &["x = [1..11 -> {0, 1}]"], &[]).certifies("holds", "val(#x == 2048)");
}

#[test]
fn a_value_that_the_text_leaves_open_is_refused() {
    for state in [
        r"x = {1} \cup {2} \ {1}",
        r"x = {1} \ {1} \ {1}",
        r"x = SUBSET {1} \cup {{2}}",
        r"x = {n \in 1..3 : <expression line 1> }",
    ] {
        dump(1, &[state], &[]).is_refused("4:11", "dump without -terse");
    }
}

#[test]
fn a_limit_is_reported_as_one() {
    let deep = format!("x = {}", "{".repeat(100_000));
    for (state, limit) in [
        (&*deep, "100 levels"),
        ("x = 99999999999999999999", "64 bits"),
        ("x = {0..2000000000}", "1048576 values"),
        ("x = SUBSET (1..70)", "1048576 values"),
        ("x = [1..99 -> 1..99]", "1048576 values"),
    ] {
        dump(1, &[state], &[]).is_refused("4:11", &format!("past the limit of {limit}"));
    }
}

#[test]
fn the_empty_function_is_written_as_its_neighbours_are() {
    let states = [
        "/\\ r = [lock |-> << >>, queue |-> <<>>]\n/\\ seen = {<<>>}",
        "/\\ r = [lock |-> (p1 :> 1), queue |-> <<1>>]\n/\\ seen = {<<>>, [db |-> 1]}",
    ];
    let steps = [(1, "Put(<<>>,<<>>)", 2), (2, "Put([db |-> 1],<<1>>)", 1)];
    let design = dump(1, &states, &steps);
    design
        .certifies(
            "holds",
            "val(r_lock == {} && r_queue == [] && r_lock in seen)",
        )
        .certifies("holds", "val(r == {at(lock, {}), at(queue, [])})");
    assert_eq!(design.transitions()[0], "1 Put({}, []) 2");
}

/// Each refused formula is true in TLA+, and would be false of the model.
#[test]
fn equal_values_in_different_forms_are_never_compared() {
    let states = [
        "/\\ pc = <<1, 2>>\n/\\ h = {<<1, 2>>}\n/\\ f = <<7>>\n/\\ g = {<<7>>}\n/\\ q = <<>>",
        "/\\ pc = <<1, 3>>\n/\\ h = {}\n/\\ f = (2 :> 7)\n/\\ g = {}\n/\\ q = <<7>>",
    ];
    let design = dump(1, &states, &[(1, "Go", 2)]);
    for (test, advice) in [
        ("pc in h", "`[pc(1), pc(2)] in …`"),
        ("f in g", "compare their parts"),
        ("g == {f}", "compare their parts"),
        ("f in {[7]}", "write `{}` for `<<>>`"),
        ("q in {{}}", "write `[]` for `<<>>`"),
    ] {
        design
            .prove(&format!("val({test})"))
            .exits(2)
            .complains(advice);
    }
    design
        .certifies(
            "holds",
            "val([pc(1), pc(2)] in h && f == {at(1, 7)} && #q < #f)",
        )
        .certifies("holds", "X val(at(2, head(q)) in f && pc(1) in {1, 2})");
}

/// `f` starts as `<<7>>`, so each refused formula is true in TLA+, and would be false of the model.
#[test]
fn no_variable_or_action_carries_a_value_to_another_form() {
    let states = [
        "/\\ f = <<7>>\n/\\ g = {<<7>>}\n/\\ q = <<7>>",
        "/\\ f = (2 :> 7)\n/\\ g = {}\n/\\ q = <<>>",
    ];
    let design = dump(1, &states, &[(1, "Put(<<7>>)", 2)]);
    for formula in [
        "<Put(f)>true",
        "exists x: List(Nat). val(x in g && x in {f})",
        "exists x: List(Nat). <Put(x)>true && val(x in {f})",
        "val(if(#q > 0 && #g > 0, f, f) in g)",
    ] {
        design
            .prove(formula)
            .exits(2)
            .complains("compare their parts");
    }
    design.certifies("holds", "<Put(q)>true").certifies(
        "holds",
        "exists x: List(Nat). <Put(x)>true && val(x in g && #f == 1)",
    );
}

#[test]
fn an_alias_never_stands_in_for_a_variable() {
    let with = |first: &str, second: &str| {
        vouched(&format!(
            "strict digraph DiskGraph {{\n1 [label=\"{first}\",style = filled]\n1 -> 2;\n2 [{second}];\n}}"
        ))
    };
    with("n = 0", r#"label="n = 1",tooltip="n = 3""#).is_refused("4:10", "gives n another value");
    with("n = 0", r#"label="n = 0""#).is_refused("4:10", "remove ALIAS");
    let hiding = with(
        "n = 0",
        r#"label="n = 0",tooltip="/\\ up = TRUE\n/\\ n = 0""#,
    );
    hiding.certifies("holds", "G val(n == 0)");
    hiding
        .run("prove", &["-e", "G !up", "--allow", "all"])
        .exits(2)
        .complains("lack the variable up");
}

#[test]
fn the_legend_is_no_part_of_the_graph() {
    let graph = "strict digraph DiskGraph {\nsubgraph cluster_graph {\n1 [label=\"x = 0\",style = filled]\n}\n";
    let legend = "subgraph cluster_legend {graph[style=bold];label = \"Next State Actions\"\n\
        node [ style=filled,shape=record ]\nK!Up [label=\"K!Up\",fillcolor=2]\nEdge [label=\"Edge\"]\n}";
    let [plain, coloured] = ["", legend].map(|it| vouched(&format!("{graph}{it}}}")).model());
    assert_eq!(plain, coloured);
}
